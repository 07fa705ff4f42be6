-- reject: termination
-- A field may call an earlier one on the same arguments. Here the earlier field
-- calls the later one back, on a larger number than the later one passed down.
module LoopThroughLaterField where

open import Agda.Builtin.Nat

data ⊥ : Set where

Goal : Nat → Set
Goal zero    = Nat
Goal (suc _) = ⊥

record Knot : Set where
  field
    earlier : Nat → ⊥
    later   : (n : Nat) → Goal n
open Knot

{-# TERMINATING #-}
knot : Knot
knot .earlier n     = knot .later (suc n)
knot .later zero    = zero
knot .later (suc n) = knot .earlier n

boom : ⊥
boom = knot .earlier 0
