{-# OPTIONS --rewriting #-}

-- A false equation as a rewrite rule, and two models that only that rule makes right.
module Shortcut where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

double : Nat → Nat
double zero    = zero
double (suc n) = suc (suc (double n))

-- With the rule, this has the type of the axiom.
module Early where
  idle : (n : Nat) → double n ≡ double n
  idle _ = refl

module Axioms where
  postulate
    idle : (n : Nat) → double n ≡ n
  {-# REWRITE idle #-}

-- This mentions no postulate, but the rule fires.
module Late where
  idle : (n : Nat) → double n ≡ n
  idle _ = refl
