{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- The extensional part of a program cannot see the intensional part of its input.
module Calf.Noninterference (costMonoid : CostMonoid) where

open import Data.Product using (Σ-syntax; _,_; proj₁; proj₂)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; cong)

open CostMonoid costMonoid using (ℂ)
open import Calf costMonoid

oblivious : ∀ {A B} (f : cmp (F A) → val (◯⁺ B)) (c : ℂ) (e : cmp (F A)) →
            f (step (F A) c e) ≡ f e
oblivious {A} f c e = funext/Prop λ u → cong (λ e′ → f e′ u) (step/ext (F A) c e u)

-- In the extensional phase ● A is a point.
●/collapse : ∀ {A} (z : val (● A)) (u : ext) → z ≡ ∗ u
●/collapse {A} z u =
  ind● z (λ z → meta (z ≡ ∗ u)) (λ a → η●≡∗ a u) (λ _ → refl) (λ _ _ → unique _ _)
  where
  unique : {x y : val (● A)} (p q : x ≡ y) → p ≡ q
  unique refl refl = refl

constant : ∀ {A B} (f : val (● A) → val (◯⁺ B)) → Σ[ b ∈ val (◯⁺ B) ] f ≡ λ _ → b
constant f =
  (λ u → f (∗ u) u) , funext λ z → funext/Prop λ u → cong (λ z′ → f z′ u) (●/collapse z u)

optimization : ∀ {C B} {A : val C → tp⁺} (f : val (Σ⁺⁺ C λ c → ● (A c)) → val (◯⁺ B)) →
               Σ[ f′ ∈ (val C → val (◯⁺ B)) ] ∀ c a → f (c , a) ≡ f′ c
optimization {B = B} f = (λ c → proj₁ (at c)) , λ c a → cong (λ g → g a) (proj₂ (at c))
  where
  at : ∀ c → Σ[ b ∈ val (◯⁺ B) ] (λ a → f (c , a)) ≡ λ _ → b
  at c = constant {B = B} λ a → f (c , a)
