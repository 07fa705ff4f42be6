-- accept
-- Records that are recursive only through a datatype may have eta, also when
-- one of them holds another directly, or holds itself inside a pair.
{-# OPTIONS --safe #-}
module EtaMutualRecords where

open import Agda.Builtin.Nat
open import Agda.Builtin.List
open import Agda.Builtin.Sigma
open import Agda.Builtin.Equality

record Labelled : Set
record Node : Set
record Labelled where
  inductive
  eta-equality
  constructor labelled
  field
    label : Nat
    node  : Node
record Node where
  inductive
  eta-equality
  constructor branch
  field children : List Labelled

childrenOf : Labelled → List Labelled
childrenOf (labelled _ (branch cs)) = cs

onVariable : ∀ l → childrenOf l ≡ Node.children (Labelled.node l)
onVariable l = refl

record Rose : Set where
  inductive
  eta-equality
  constructor rose
  field content : Σ Nat λ _ → List Rose

rebuilt : ∀ r → r ≡ rose (fst (Rose.content r) , snd (Rose.content r))
rebuilt r = refl
