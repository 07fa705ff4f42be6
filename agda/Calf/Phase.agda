{-# OPTIONS --prop #-}

-- The extensional phase and its open modality.
module Calf.Phase where

open import Agda.Primitive

-- In Prop, any two proofs of the phase are equal by definition.
postulate
  ext : Prop

◯ : {ℓ : Level} → Set ℓ → Set ℓ
◯ A = ext → A
