-- accept
-- A constant function holds a recursive call, and a rule takes that call out from under the binder.
-- The call descends, and never mentions the binder.
{-# OPTIONS --rewriting #-}
module RuleBindsCallOfOwnBlock where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

iterate : {A : Set} → (A → Nat) → A → Nat → Nat
iterate f a zero = f a
iterate f a (suc n) = iterate f a n

iterate-const : {A : Set} (c : Nat) (a : A) (n : Nat) → iterate (λ _ → c) a n ≡ c
iterate-const c a zero = refl
iterate-const c a (suc n) = iterate-const c a n
{-# REWRITE iterate-const #-}

count : {A : Set} → A → Nat → Nat → Nat
count-≡ : {A : Set} (a : A) (k n : Nat) → iterate (λ _ → count a k n) a k ≡ count a k n

count a k zero = 0
count a k (suc n) = suc (count a k n)
count-≡ a k n = refl
