-- accept
-- The function that the rule wants constant mentions its argument, but only before reduction.
-- The mention is below the head of the body.
{-# OPTIONS --rewriting #-}
module RuleShedsBinderDeepInside where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.List
open import Agda.Builtin.Nat

subst : {A : Set} (P : A → Set) {x y : A} → x ≡ y → P x → P y
subst P refl p = p

subst-const : {A B : Set} {x y : A} (e : x ≡ y) (b : B) → subst (λ _ → B) e b ≡ b
subst-const refl b = refl
{-# REWRITE subst-const #-}

first : {A : Set} → A → Set
first _ = Nat

check : {A : Set} {x y : A} (e : x ≡ y) (ns : List Nat) → subst (λ a → List (first a)) e ns ≡ ns
check e ns = refl
