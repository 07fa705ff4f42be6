{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- Cost as an effect.
module Calf.Step (costMonoid : CostMonoid) where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Sigma

open CostMonoid costMonoid using (ℂ; 𝟘; _+_; _≤_)
open import Calf.Metalanguage costMonoid
open import Calf.Phase

-- The cost monoid and its order as calf types.

cost : tp⁻
cost = meta ℂ

infix 4 _≤ᶜ_
_≤ᶜ_ : cmp cost → cmp cost → tp⁻
c ≤ᶜ d = meta (c ≤ d)

postulate
  step : (X : tp⁻) → ℂ → cmp X → cmp X

  step/0 : {X : tp⁻} {e : cmp X} →
           step X 𝟘 e ≡ e
  step/+ : {X : tp⁻} {c d : ℂ} {e : cmp X} →
           step X c (step X d e) ≡ step X (c + d) e

  lam/step : {A : tp⁺} {X : val A → tp⁻} {c : ℂ} {f : cmp (Π A X)} →
             step (Π A X) c f ≡ (λ (a : val A) → step (X a) c (f a))
  pair/step : {A : tp⁺} {X : val A → tp⁻} {c : ℂ} {e : cmp (Σ⁺⁻ A X)} →
              step (Σ⁺⁻ A X) c e ≡ (fst e , step (X (fst e)) c (snd e))
{-# REWRITE step/0 step/+ lam/step pair/step #-}

-- In the extensional phase a step is silent.
postulate
  step/ext : (X : tp⁻) (c : ℂ) (e : cmp X) → ◯ (step X c e ≡ e)
