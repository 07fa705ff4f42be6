-- accept
-- A law is proved by a local lemma, whose statement mentions an earlier, recursive field.
-- That field never calls the law.
module LawProvedInWhere where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

record Zeroing : Set where
  field
    run : Nat → Nat
    law : ∀ n → run n ≡ 0
open Zeroing

down : Zeroing
down .run zero = 0
down .run (suc n) = down .run n
down .law = lemma
  where
  lemma : ∀ n → down .run n ≡ 0
  lemma zero = refl
  lemma (suc n) = lemma n
