{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- How tbind, dbind and bind act on ret, on step and on bind.
module Calf.Sequencing (costMonoid : CostMonoid) where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

open CostMonoid costMonoid using (ℂ)
open import Calf.Metalanguage costMonoid
open import Calf.Prelude
open import Calf.Step costMonoid

postulate
  tbind/ret : {A : tp⁺} {X : val A → tp⁻} {a : val A} →
              tbind {A} (ret {A} a) X ≡ X a
  tbind/step : {A : tp⁺} {X : val A → tp⁻} {c : ℂ} {e : cmp (F A)} →
               tbind {A} (step (F A) c e) X ≡ tbind {A} e X
  tbind/assoc : {A B : tp⁺} {X : val B → tp⁻} {e : cmp (F A)} {f : val A → cmp (F B)} →
                tbind {B} (bind {A} (F B) e f) X ≡ tbind {A} e (λ a → tbind {B} (f a) X)
{-# REWRITE tbind/assoc tbind/step tbind/ret #-}

postulate
  dbind/ret : {A : tp⁺} {X : val A → tp⁻} {a : val A} {f : (x : val A) → cmp (X x)} →
              dbind {A} X (ret {A} a) f ≡ f a
  dbind/step : {A : tp⁺} {X : val A → tp⁻} {c : ℂ} {e : cmp (F A)} {f : (a : val A) → cmp (X a)} →
               dbind {A} X (step (F A) c e) f ≡ step (tbind {A} e X) c (dbind {A} X e f)
{-# REWRITE dbind/step dbind/ret #-}

postulate
  bind/ret : {A : tp⁺} {X : tp⁻} {a : val A} {f : val A → cmp X} →
             bind {A} X (ret {A} a) f ≡ f a
  bind/step : {A : tp⁺} {X : tp⁻} {c : ℂ} {e : cmp (F A)} {f : val A → cmp X} →
              bind {A} X (step (F A) c e) f ≡ step X c (bind {A} X e f)
  bind/assoc : {A B : tp⁺} {X : tp⁻} {e : cmp (F A)} {f : val A → cmp (F B)} {g : val B → cmp X} →
               bind {B} X (bind {A} (F B) e f) g ≡ bind {A} X e (λ a → bind {B} X (f a) g)

bind/step/ret : {A : tp⁺} {X : tp⁻} {c : ℂ} {a : val A} {f : val A → cmp X} →
                bind {A} X (step (F A) c (ret {A} a)) f ≡ step X c (f a)
bind/step/ret {A} {X} {c} {a} {f} =
  transport (λ e → bind {A} X (step (F A) c (ret {A} a)) f ≡ step X c e)
            (bind/ret {A} {X} {a} {f}) (bind/step {A} {X} {c} {ret {A} a} {f})

-- Agda tries a module's last rule first, and evaluates the argument afresh for each rule. A closed
-- program matches bind/step/ret at once; without it, the time is exponential in the depth of binds.
{-# REWRITE bind/assoc bind/step bind/ret bind/step/ret #-}
