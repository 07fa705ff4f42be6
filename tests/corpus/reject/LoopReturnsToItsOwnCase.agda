-- reject: termination
-- Each call is sure to reach one case. The first leads to the second, and a
-- local function leads from the second back to the first.
module LoopReturnsToItsOwnCase where

open import Agda.Builtin.Nat

data ⊥ : Set where

{-# TERMINATING #-}
spin : Nat → ⊥
spin zero    = spin 1
spin (suc n) = back
  where
  back : ⊥
  back = spin zero

boom : ⊥
boom = spin zero
