-- reject: termination
-- One call shrinks a component of a pair, and the other repeats a component.
-- The first lowers the sum and the second keeps the maximum, but neither measure falls on the way round.
module LoopMixesTwoMeasures where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma

data ⊥ : Set where

Pair : Set
Pair = Σ Nat λ _ → Nat

data Positive : Nat → Set where
  positive : (n : Nat) → Positive (suc n)

{-# TERMINATING #-}
shrink : (p : Pair) → Positive (fst p) → Positive (snd p) → ⊥
repeat : (p : Pair) → Positive (snd p) → ⊥
shrink (suc m , n) _ q = repeat (m , n) q
repeat p q = shrink (snd p , snd p) q q

boom : ⊥
boom = repeat (0 , 1) (positive 0)
