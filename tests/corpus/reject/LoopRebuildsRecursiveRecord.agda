-- reject: termination
-- The field of a recursive record is smaller than the record, but the record
-- that is built again around that field is not.
module LoopRebuildsRecursiveRecord where

open import Agda.Builtin.List

data ⊥ : Set where

record Rose : Set where
  inductive
  eta-equality
  constructor rose
  field children : List Rose

{-# TERMINATING #-}
down : Rose → ⊥
up   : List Rose → ⊥
down (rose cs) = up cs
up cs = down (rose cs)

boom : ⊥
boom = up []
