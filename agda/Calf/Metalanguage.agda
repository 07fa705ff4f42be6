{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- Dependent call-by-push-value. Each isomorphism of the paper is an equation between Agda types
-- here, so thunk, force, lam, ap, pair and unpair are all the identity.
module Calf.Metalanguage (costMonoid : CostMonoid) where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Sigma

-- The types of types are large: `meta` would make Set a retract of a small one.
postulate
  tp⁺ : Set₁
  tp⁻ : Set₁
  val : tp⁺ → Set
  U   : tp⁻ → tp⁺
  F   : tp⁺ → tp⁻

cmp : tp⁻ → Set
cmp X = val (U X)

-- Sequencing, whose laws are in Calf.Sequencing

postulate
  ret   : {A : tp⁺} → val A → cmp (F A)
  bind  : {A : tp⁺} (X : tp⁻) → cmp (F A) → (val A → cmp X) → cmp X
  tbind : {A : tp⁺} → cmp (F A) → (val A → tp⁻) → tp⁻
  dbind : {A : tp⁺} (X : val A → tp⁻) (e : cmp (F A)) → ((a : val A) → cmp (X a)) → cmp (tbind {A} e X)

-- Dependent products and sums, and the import of Agda types

postulate
  Π    : (A : tp⁺) → (val A → tp⁻) → tp⁻
  Σ⁺⁺  : (A : tp⁺) → (val A → tp⁺) → tp⁺
  Σ⁺⁻  : (A : tp⁺) → (val A → tp⁻) → tp⁻
  meta : Set → tp⁻

  Π/decode    : {A : tp⁺} {X : val A → tp⁻} → val (U (Π A X)) ≡ ((a : val A) → cmp (X a))
  Σ⁺⁺/decode  : {A : tp⁺} {B : val A → tp⁺} → val (Σ⁺⁺ A B) ≡ Σ (val A) (λ a → val (B a))
  Σ⁺⁻/decode  : {A : tp⁺} {X : val A → tp⁻} → val (U (Σ⁺⁻ A X)) ≡ Σ (val A) (λ a → cmp (X a))
  meta/decode : {S : Set} → val (U (meta S)) ≡ S
{-# REWRITE Π/decode Σ⁺⁺/decode Σ⁺⁻/decode meta/decode #-}

infixr 2 _×⁺_
_×⁺_ : tp⁺ → tp⁺ → tp⁺
A ×⁺ B = Σ⁺⁺ A (λ _ → B)

infixr 0 _⇒_
_⇒_ : tp⁺ → tp⁻ → tp⁻
A ⇒ X = Π A (λ _ → X)
