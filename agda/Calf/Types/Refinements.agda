{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- hasCost and IsBounded are the values of calf types, written here as the paper writes them.
module Calf.Types.Refinements (costMonoid : CostMonoid) where

open import Agda.Builtin.Equality

open import Calf costMonoid

hasCost⁺ : (A : tp⁺) → cmp (F A) → cmp cost → tp⁺
hasCost⁺ A e c = Σ⁺⁺ A λ a → eq (U (F A)) e (step (F A) c (ret a))

isBounded⁺ : (A : tp⁺) → cmp (F A) → cmp cost → tp⁺
isBounded⁺ A e c = Σ⁺⁺ (U cost) λ c′ → ◯⁺ (U (c′ ≤ᶜ c)) ×⁺ hasCost⁺ A e c′

hasCost⁺/decode : ∀ A e c → val (hasCost⁺ A e c) ≡ hasCost A e c
hasCost⁺/decode _ _ _ = refl

isBounded⁺/decode : ∀ A e c → val (isBounded⁺ A e c) ≡ IsBounded A e c
isBounded⁺/decode _ _ _ = refl
