{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- The open (extensional) and closed (intensional) modalities on value types.
module Calf.Modalities (costMonoid : CostMonoid) where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

open import Calf.Metalanguage costMonoid
open import Calf.Phase
open import Calf.Prelude

postulate
  ◯⁺        : tp⁺ → tp⁺
  ◯⁺/decode : {A : tp⁺} → val (◯⁺ A) ≡ ◯ (val A)
{-# REWRITE ◯⁺/decode #-}

-- ● A is A, collapsed to the point ∗ in the extensional phase.
postulate
  ●    : tp⁺ → tp⁺
  η●   : {A : tp⁺} → val A → val (● A)
  ∗    : {A : tp⁺} → ext → val (● A)
  η●≡∗ : {A : tp⁺} (a : val A) (u : ext) → η● {A} a ≡ ∗ {A} u

-- The two branches of an induction agree over η●≡∗.
Coherent : {A : tp⁺} (X : val (● A) → tp⁻) →
           ((a : val A) → cmp (X (η● {A} a))) → ((u : ext) → cmp (X (∗ {A} u))) → Set
Coherent {A} X x₀ x₁ =
  (a : val A) (u : ext) → transport (λ z → cmp (X z)) (η●≡∗ {A} a u) (x₀ a) ≡ x₁ u

postulate
  ind● : {A : tp⁺} (z : val (● A)) (X : val (● A) → tp⁻)
         (x₀ : (a : val A) → cmp (X (η● {A} a))) (x₁ : (u : ext) → cmp (X (∗ {A} u))) →
         Coherent {A} X x₀ x₁ → cmp (X z)

  ind●/η : {A : tp⁺} {a : val A} {X : val (● A) → tp⁻}
           {x₀ : (b : val A) → cmp (X (η● {A} b))} {x₁ : (u : ext) → cmp (X (∗ {A} u))}
           {h : Coherent {A} X x₀ x₁} →
           ind● {A} (η● {A} a) X x₀ x₁ h ≡ x₀ a
  ind●/∗ : {A : tp⁺} {u : ext} {X : val (● A) → tp⁻}
           {x₀ : (a : val A) → cmp (X (η● {A} a))} {x₁ : (v : ext) → cmp (X (∗ {A} v))}
           {h : Coherent {A} X x₀ x₁} →
           ind● {A} (∗ {A} u) X x₀ x₁ h ≡ x₁ u
{-# REWRITE ind●/η ind●/∗ #-}
