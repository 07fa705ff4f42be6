-- accept
-- Agda stores tag (untag x) as x, although the two differ in a parameter that
-- no field depends on. The stored term is ill typed until it is expanded again.
{-# OPTIONS --safe #-}
module PhantomParameterContracted where

open import Agda.Primitive
open import Agda.Builtin.Nat
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

record Tagged (unit : Bool) : Set where
  constructor tag
  field untag : Nat
open Tagged

retag : Tagged true → Tagged false
retag x = tag (untag x)

underLambda : (Nat → Tagged true) → Nat → Tagged false
underLambda f = λ n → tag (untag (f n))

Quantity : Nat → Set
Quantity zero    = Tagged true
Quantity (suc _) = Nat

afterUnfolding : Quantity 0 → Tagged false
afterUnfolding x = tag (untag x)

record Lift ℓ (A : Set) : Set ℓ where
  constructor lift
  field lower : A

relift : ∀ {a b} {A : Set} → Lift a A → Lift b A
relift x = lift (Lift.lower x)

computes : untag (retag (tag 3)) ≡ 3
computes = refl
