-- accept
-- The rule's levels occur on its left side only as `a ⊔ b`, which is no pattern.
-- They are read off the sorts of the function type's domain and codomain.
{-# OPTIONS --rewriting #-}
module RuleLevelOnlyInSort where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

wait : ∀ {a} {A : Set a} → Nat → A → A
wait zero x = x
wait (suc n) x = wait n x

wait-apply : ∀ {a b} {A : Set a} {B : A → Set b} n (f : (x : A) → B x) x → wait n f x ≡ f x
wait-apply zero f x = refl
wait-apply (suc n) f x = wait-apply n f x
{-# REWRITE wait-apply #-}

check : ∀ n → wait n suc 1 ≡ 2
check n = refl
