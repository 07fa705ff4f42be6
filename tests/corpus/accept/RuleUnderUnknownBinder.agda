-- accept
-- A rule takes a value out from under a binder whose type may be empty. The
-- value does not mention the bound variable, and is well typed without it.
{-# OPTIONS --rewriting #-}
module RuleUnderUnknownBinder where

open import Agda.Builtin.Nat
open import Agda.Builtin.List
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

map : ∀ {b} {A : Set} {B : Set b} → (A → B) → List A → List B
map f []       = []
map f (x ∷ xs) = f x ∷ map f xs

fill : ∀ {b} {A : Set} {B : Set b} → B → List A → List B
fill c []       = []
fill c (_ ∷ xs) = c ∷ fill c xs

mapConstant : ∀ {b} {A : Set} {B : Set b} (c : B) (xs : List A) → map (λ _ → c) xs ≡ fill c xs
mapConstant c [] = refl
mapConstant c (_ ∷ xs) rewrite mapConstant c xs = refl
{-# REWRITE mapConstant #-}

module _ {A : Set} (xs : List A) where
  variableOnly : (n : Nat) → map (λ _ → n) xs ≡ fill n xs
  variableOnly n = refl

  compound : (p : Σ Nat λ _ → Nat) → map (λ _ → fst p + 1 ∷ []) xs ≡ fill (fst p + 1 ∷ []) xs
  compound p = refl

  function : map (λ _ (n : Nat) → n * n) xs ≡ fill (λ n → n * n) xs
  function = refl

  type : map (λ _ → (n : Nat) → n ≡ n) xs ≡ fill ((n : Nat) → n ≡ n) xs
  type = refl

  first : Nat → A → Nat
  first n _ = n

  reducesAway : (n : Nat) → map (λ x → first n x) xs ≡ fill n xs
  reducesAway n = refl
