-- reject: termination
-- One field uses another before the argument that it splits on. One of those
-- clauses is not recursive, but the other comes back to the first field.
module LoopThroughPartialFieldCall where

open import Agda.Builtin.Bool

data ⊥ : Set where

Goal : Bool → Set
Goal true  = Bool
Goal false = ⊥

record Knot : Set where
  field
    choose : (b : Bool) → Goal b
    result : ⊥
open Knot

atFalse : ((b : Bool) → Goal b) → ⊥
atFalse f = f false

{-# TERMINATING #-}
knot : Knot
knot .choose true  = true
knot .choose false = knot .result
knot .result       = atFalse (knot .choose)

boom : ⊥
boom = knot .result
