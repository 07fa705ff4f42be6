-- accept
-- A field may call an earlier field that is itself recursive, at the same arguments.
-- No chain of calls returns to the later field.
module FieldCallsRecursiveField where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat

not : Bool → Bool
not true = false
not false = true

record Eq (A : Set) : Set where
  field same differ : A → A → Bool
open Eq

naturals : Eq Nat
naturals .same zero zero = true
naturals .same (suc m) (suc n) = naturals .same m n
naturals .same _ _ = false
naturals .differ m n = not (naturals .same m n)

record Three : Set where
  field first second third : Nat
open Three

counting : Three
counting .first = 1
counting .second = suc (counting .first)
counting .third = suc (counting .second)
