-- accept
-- A rule's variable stands first in an irrelevant position, where anything
-- matches. It takes its value from the relevant position that follows.
{-# OPTIONS --rewriting #-}
module RuleIrrelevantPosition where

open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

copy : .Nat → Nat → Nat
copy _ zero    = zero
copy m (suc n) = suc (copy m n)

copySame : ∀ n → copy n n ≡ n
copySame zero = refl
copySame (suc n) rewrite copySame n = refl
{-# REWRITE copySame #-}

fires : ∀ m n → copy m n ≡ n
fires m n = refl
