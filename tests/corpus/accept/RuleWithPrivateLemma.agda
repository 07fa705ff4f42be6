-- accept
-- Agda's interface keeps a rule but drops its lemma when that is private and
-- has no other use. The certificate still needs the proof, and what it rests on.
{-# OPTIONS --rewriting #-}
module RuleWithPrivateLemma where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

private
  successors : ∀ {m n} → m ≡ n → suc m ≡ suc n
  successors refl = refl

  plusZero : ∀ n → n + 0 ≡ n
  plusZero zero    = refl
  plusZero (suc n) = successors (plusZero n)

{-# REWRITE plusZero #-}

twice : ∀ n → n + 0 + 0 ≡ n
twice n = refl
