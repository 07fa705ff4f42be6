{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- What a cost theorem says.
module Calf.Refinement (costMonoid : CostMonoid) where

open import Agda.Builtin.Equality
open import Agda.Builtin.Sigma

open CostMonoid costMonoid using (ℂ; _≤_)
open import Calf.Metalanguage costMonoid
open import Calf.Phase
open import Calf.Step costMonoid

-- e returns a value at a cost of exactly c.
hasCost : (A : tp⁺) → cmp (F A) → ℂ → Set
hasCost A e c = Σ (val A) (λ a → e ≡ step (F A) c (ret {A} a))

-- e has some cost that is, extensionally, at most c.
IsBounded : (A : tp⁺) → cmp (F A) → ℂ → Set
IsBounded A e c = Σ ℂ (λ c′ → Σ (◯ (c′ ≤ c)) (λ _ → hasCost A e c′))
