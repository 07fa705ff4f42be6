{-# OPTIONS --prop --rewriting #-}

-- One theorem for each thing that the audit looks for. The tests edit this text, so keep its lines as they are.
module Study where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat using (Nat; zero; suc; _+_; _*_)
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit
open import Data.Nat.Base using (_≤_; z≤n; s≤s)
open import Data.Nat.Properties using (≤-refl; n≤1+n)

open import Calf.CostMonoids using (ℕ-CostMonoid)
open import Calf ℕ-CostMonoid
import Calf.Parallel

tick : cmp (F unit)
tick = step (F unit) 1 (ret tt)

count : Nat → cmp (F nat)
count zero    = ret 0
count (suc n) = bind {unit} (F nat) tick λ _ → bind {nat} (F nat) (count n) λ m → ret (suc m)

count/runs : ∀ n → count n ≡ step (F nat) n (ret n)
count/runs zero = refl
count/runs (suc n) rewrite count/runs n = refl

count/cost : ∀ n → hasCost nat (count n) n
count/cost n = n , count/runs n

count/bound : ∀ n → IsBounded nat (count n) n
count/bound n = bound/exact (count/cost n)

three : cmp (F nat)
three = count 3

-- Hypotheses

Small : Nat → Set
Small n = {m : Nat} → .(m ≤ n) → {{_ : Bool}} → IsBounded nat (count n) n

behind-abbreviation : ∀ n → Small n
behind-abbreviation n _ = count/bound n

in-calf : cmp (Π nat λ n → meta (IsBounded nat (count n) n))
in-calf = count/bound

-- Empty claims

extensional : ◯ (IsBounded nat three 0)
extensional u = bound/exact (3 , step/ext (F nat) 3 (ret 3) u)

record Innocent : Set where
  field reason : ⊤ → ext

extensional-in-record : Innocent → IsBounded nat three 0
extensional-in-record innocent = extensional (Innocent.reason innocent tt)

free : Nat → cmp (F nat)
free n = bind {nat} (F nat) (ret n) λ m → ret (m + 2 * (m + 1))

free/bound : ∀ n → IsBounded nat (free n) n
free/bound n = 0 , (λ _ → z≤n) , _ , refl

free/zero : ∀ n → IsBounded nat (free n) 0
free/zero n = 0 , (λ _ → z≤n) , _ , refl

given : (e : cmp (F nat)) → ◯ (1 ≤ 2) → IsBounded nat e 2 → IsBounded nat e 2
given e _ bounded = bounded

-- Only the list's recursor charges here.
drain : val (L 1 unit) → cmp (F unit)
drain l = list/rec l (λ _ → F unit) (ret tt) λ _ _ rest → rest

drain/one : hasCost unit (drain (cons {1} {unit} tt nil)) 1
drain/one = tt , refl

module Fake where
  IsBounded′ : (A : tp⁺) → cmp (F A) → Nat → Set
  IsBounded′ A e c = c ≡ c

  forged : IsBounded′ nat three 0
  forged = refl

-- Claims: each theorem has definitions of its own.

weakened : IsBounded unit tick 1
weakened = 1 , (λ _ → ≤-refl) , tt , refl

strengthened : IsBounded unit tick 1
strengthened = weakened

twice : cmp (F unit)
twice = step (F unit) 2 (ret tt)

twice/bound : IsBounded unit twice 2
twice/bound = _ , (λ _ → s≤s (s≤s z≤n)) , tt , refl

limit budget : Nat
limit = 4
budget = limit

within-budget : IsBounded unit tick budget
within-budget = 1 , (λ _ → s≤s z≤n) , tt , refl

dropped : 1 ≡ 1
dropped = refl

one≤two : 1 ≤ 2
one≤two = s≤s z≤n

guarded : 1 ≤ 2 → cmp (F unit)
guarded _ = tick

guarded/bound : IsBounded unit (guarded one≤two) 1
guarded/bound = weakened
