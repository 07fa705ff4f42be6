-- reject: termination
-- The argument that a clause leaves unnamed arrives second, not first. The
-- first is a constant, and that is the one that the partner makes smaller.
module LoopShiftsUnnamedArgument where

open import Agda.Builtin.Nat

data ⊥ : Set where

Goal : Nat → Set
Goal zero    = Nat
Goal (suc _) = ⊥

{-# TERMINATING #-}
restart : Nat → ⊥
descend : (m : Nat) → Nat → Goal m
restart = descend 1
descend zero    _ = zero
descend (suc m) _ = restart m

boom : ⊥
boom = restart 0
