-- Statements for the printer. The test has the text that each should get.
module Notation where

open import Agda.Builtin.Bool
open import Agda.Builtin.Char
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.String
open import Agda.Primitive

infix 0 if_then_else_
if_then_else_ : {A : Set} → Bool → A → A → A
if true  then a else _ = a
if false then _ else b = b

⟦_⟧ : Nat → Nat
⟦ n ⟧ = n

data Shown {ℓ} {A : Set ℓ} : A → Set where
  shown : {a : A} → Shown a

module One where
  size : Nat
  size = 1

module Two where
  size : Nat
  size = 2

  _+′_ : Nat → Nat → Nat
  _+′_ = _+_

secret : {n : Nat} → Nat
secret {n} = n

precedence : ∀ a b c → Shown ((a + b) * c + a * (b * c) - (a - b))
precedence _ _ _ = shown

mixfix : ∀ b → Shown (if b then ⟦ 1 + 2 ⟧ ∷ [] else [])
mixfix _ = shown

section : Shown (_+_ 1)
section = shown

namesakes : Shown (One.size + Two.size)
namesakes = shown

shadowing : (n : Nat) → Shown n → Shown (λ (n′ : Nat) → n′ + n) → (n : Nat) → Shown n
shadowing _ _ _ _ = shown

capture : (⟦_⟧′ : Nat) → let global = secret {1} in (secret : Nat) → Shown (global + secret + ⟦_⟧′)
capture _ _ = shown

binders : ∀ {ℓ} {A B : Set ℓ} → .A → {{_ : B}} → (A → B) → Shown (Set (lsuc ℓ ⊔ ℓ))
binders _ _ = shown

projection : (p : Σ Nat λ _ → Nat → Nat) → Shown (snd p (fst p))
projection _ = shown

literals : Shown ('a' ∷ '\n' ∷ []) → Shown "two\nlines\x202e"
literals _ = shown
