{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- Cost-aware lists: the recursor of `L c A` charges c for each cons that it takes apart.
module Calf.Types.List (costMonoid : CostMonoid) where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

open CostMonoid costMonoid using (ℂ)
open import Calf.Metalanguage costMonoid
open import Calf.Step costMonoid

postulate
  L    : ℂ → tp⁺ → tp⁺
  nil  : {c : ℂ} {A : tp⁺} → val (L c A)
  cons : {c : ℂ} {A : tp⁺} → val A → val (L c A) → val (L c A)

-- The branch of a recursion for cons: from the head, the tail and the recursive call.
ConsBranch : (c : ℂ) (A : tp⁺) → (val (L c A) → tp⁻) → Set
ConsBranch c A X = (a : val A) (l : val (L c A)) → cmp (X l) → cmp (X (cons {c} {A} a l))

postulate
  list/rec : {c : ℂ} {A : tp⁺} (l : val (L c A)) (X : val (L c A) → tp⁻) →
             cmp (X (nil {c} {A})) → ConsBranch c A X → cmp (X l)

  list/rec/nil : {c : ℂ} {A : tp⁺} {X : val (L c A) → tp⁻}
                 {e₀ : cmp (X (nil {c} {A}))} {e₁ : ConsBranch c A X} →
                 list/rec {c} {A} (nil {c} {A}) X e₀ e₁ ≡ e₀
  list/rec/cons : {c : ℂ} {A : tp⁺} {a : val A} {l : val (L c A)} {X : val (L c A) → tp⁻}
                  {e₀ : cmp (X (nil {c} {A}))} {e₁ : ConsBranch c A X} →
                  list/rec {c} {A} (cons {c} {A} a l) X e₀ e₁ ≡
                  step (X (cons {c} {A} a l)) c (e₁ a l (list/rec {c} {A} l X e₀ e₁))
{-# REWRITE list/rec/nil list/rec/cons #-}
