-- accept
-- A pragma inside a parameterised module abstracts over parameters that its
-- lemma never takes. The rule must fire all the same, inside and outside.
{-# OPTIONS --rewriting #-}
module RuleDeclaredUnderParameters where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

module Counting (start : Nat) where
  count : Nat → Nat
  count zero    = start
  count (suc n) = count n

  constant : ∀ n → count n ≡ start
  constant zero    = refl
  constant (suc n) = constant n

  module Client (A : Set) (unused : A) where
    {-# REWRITE constant #-}

    inside : ∀ n → count n ≡ start
    inside n = refl

outside : ∀ m n → Counting.count m n ≡ m
outside m n = refl
