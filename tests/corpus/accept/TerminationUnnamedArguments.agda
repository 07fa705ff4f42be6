-- accept
-- A clause may pass its last arguments on without naming them, or bind them
-- with a lambda. They still count as unchanged.
{-# OPTIONS --safe #-}
module TerminationUnnamedArguments where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

count : Bool → Nat → Nat
relay : Nat → Nat
step  : Nat → Nat
count true  = relay
count false = λ n → step n
relay = step
step zero    = 0
step (suc n) = suc (count true n + count false n)

computes : count true 3 ≡ 7
computes = refl
