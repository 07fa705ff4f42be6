-- accept
-- A with function continues its parent's clause, and is irrelevant when that
-- clause is. An irrelevant projection keeps its parameters in Agda's syntax.
{-# OPTIONS --irrelevant-projections #-}
module IrrelevantWithFunctions where

open import Agda.Builtin.Nat
open import Agda.Builtin.Bool

record Hidden (A : Set) : Set where
  constructor hide
  field .secret : A
open Hidden

.reveal : {A : Set} → Bool → Hidden A → Hidden A → A
reveal b x y with b
... | true  = secret x
... | false = secret y

bump : Nat → Hidden Nat → Hidden Nat
secret (bump n h) with n
... | zero  = secret h
... | suc _ = suc (secret h)
