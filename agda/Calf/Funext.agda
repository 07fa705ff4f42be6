{-# OPTIONS --prop #-}

-- Function extensionality: the one postulate that the model assumes too.
module Calf.Funext where

open import Agda.Builtin.Equality
open import Agda.Primitive

postulate
  funext : {a b : Level} {A : Set a} {B : A → Set b} {f g : (x : A) → B x} →
           ((x : A) → f x ≡ g x) → f ≡ g

private
  record Proof (P : Prop) : Set where
    constructor proof
    field evidence : P

funext/Prop : {b : Level} {P : Prop} {B : P → Set b} {f g : (u : P) → B u} →
              ((u : P) → f u ≡ g u) → f ≡ g
funext/Prop {P = P} {B} f≗g = unwrap (funext λ p → f≗g (Proof.evidence p))
  where
  unwrap : {f g : (p : Proof P) → B (Proof.evidence p)} →
           f ≡ g → (λ u → f (proof u)) ≡ (λ u → g (proof u))
  unwrap refl = refl
