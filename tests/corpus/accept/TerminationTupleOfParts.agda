-- accept
-- A call may pack separate parts of its argument into a tuple, or one part
-- twice. The tuple is smaller than the argument, though it is no part of it.
{-# OPTIONS --safe #-}
module TerminationTupleOfParts where

open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

data Tree : Set where
  leaf   : Tree
  fork   : Tree → Tree → Tree
  mirror : Tree → Tree

leaves : Tree → Nat
both   : Σ Tree (λ _ → Tree) → Nat
leaves leaf       = 1
leaves (fork l r) = both (l , r)
leaves (mirror t) = both (t , t)
both (l , r) = leaves l + leaves r

computes : leaves (mirror (fork leaf (mirror leaf))) ≡ 6
computes = refl
