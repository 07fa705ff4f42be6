{-# OPTIONS --rewriting #-}

-- A user's own postulates, and models of them that are right and wrong.
module Counter where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat

module Axioms where
  postulate
    Counter    : Set
    start      : Counter
    next       : Counter → Counter
    read       : Counter → Nat
    read/start : read start ≡ 0
    read/next  : (c : Counter) → read (next c) ≡ suc (read c)
  {-# REWRITE read/start read/next #-}

  two : read (next (next start)) ≡ 2
  two = refl

  private
    helper : read (next (next start)) ≡ 2
    helper = two

  again : read (next (next start)) ≡ 2
  again = helper

unrelated : 1 + 1 ≡ 2
unrelated = refl

module Numbers (_ : Nat) where
  Counter : Set
  Counter = Nat

  start : Counter
  start = 0

  next read : Nat → Nat
  next = suc
  read c = c

  read/start : read start ≡ 0
  read/start = refl

module Right where
  open Numbers 0 public

  read/next : (c : Counter) → read (next c) ≡ suc (read c)
  read/next _ = refl

module Lacking where
  open Numbers 0 public

module Weaker where
  open Numbers 0 public

  read/next : (c : Counter) → c ≡ 0 → read (next c) ≡ suc (read c)
  read/next _ _ = refl

module Leaning where
  open Numbers 0 public

  read/next : (c : Counter) → read (next c) ≡ suc (read c)
  read/next _ with Axioms.start
  ... | _ = refl
