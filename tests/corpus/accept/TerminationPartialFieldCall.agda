-- accept
-- One field uses another with fewer arguments than that field's clause takes.
-- The clause is not recursive, so the call leads nowhere however it is completed.
{-# OPTIONS --safe #-}
module TerminationPartialFieldCall where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

record Operations : Set where
  field
    once  : Nat → Nat → Nat
    twice : Nat → Nat
open Operations

iterate : (Nat → Nat) → Nat → Nat
iterate f n = f (f n)

adding : Nat → Operations
adding k .once m n = k + m + n
adding k .twice    = iterate (adding k .once 1)

computes : adding 2 .twice 4 ≡ 10
computes = refl
