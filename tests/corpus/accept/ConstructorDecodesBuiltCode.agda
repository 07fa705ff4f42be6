-- accept
-- A constructor's type may decode a code that it builds from an earlier field.
-- That call reaches the clause for lists only, which descends.
module ConstructorDecodesBuiltCode where

open import Agda.Builtin.List
open import Agda.Builtin.Nat

data Code : Set
El : Code → Set

data Code where
  nat : Code
  list : Code → Code
  overLists : (a : Code) → (El (list a) → Code) → Code

El nat = Nat
El (list a) = List (El a)
El (overLists a b) = (xs : List (El a)) → El (b xs)
