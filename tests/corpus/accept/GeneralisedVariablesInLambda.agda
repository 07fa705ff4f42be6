-- accept
-- A pattern lambda or a module application inside a generalised signature takes
-- the variables as one record, which Agda stores in Set however large they are.
{-# OPTIONS --safe #-}
module GeneralisedVariablesInLambda where

open import Agda.Primitive
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality

private variable
  ℓ : Level
  A : Set ℓ

choose : Bool → A → A → A
choose true  x y = x
choose false x y = y

select : Bool → (Bool → A) → A
select b f = f b

sameChoice : (x : A) (b : Bool) → choose b x x ≡ select b λ { true → x ; false → x }
sameChoice x true  = refl
sameChoice x false = refl

module Twice {B : Set ℓ} (f : B → B) where
  twice : B → B
  twice x = f (f x)

unfolds : (f : A → A) (open Twice f) (x : A) → twice x ≡ f (f x)
unfolds f x = refl
