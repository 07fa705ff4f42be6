{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- Unit, booleans, sums and naturals are imported from Agda, so their equations are theorems and
-- programs may match on their values.
module Calf.Types.Data (costMonoid : CostMonoid) where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

open CostMonoid costMonoid using (ℂ)
open import Calf.Metalanguage costMonoid
open import Calf.Prelude
open import Calf.Step costMonoid

unit : tp⁺
unit = U (meta ⊤)

triv : val unit
triv = tt

unit/η : {u v : val unit} → u ≡ v
unit/η = refl

bool : tp⁺
bool = U (meta Bool)

infixr 1 _+⁺_
_+⁺_ : tp⁺ → tp⁺ → tp⁺
A +⁺ B = U (meta (Either (val A) (val B)))

case : (A B : tp⁺) (s : val (A +⁺ B)) (X : val (A +⁺ B) → tp⁻) →
       ((a : val A) → cmp (X (inl a))) → ((b : val B) → cmp (X (inr b))) → cmp (X s)
case A B (inl a) X e₀ e₁ = e₀ a
case A B (inr b) X e₀ e₁ = e₁ b

case/step : {A B : tp⁺} {X : val (A +⁺ B) → tp⁻} {c : ℂ}
            {e₀ : (a : val A) → cmp (X (inl a))} {e₁ : (b : val B) → cmp (X (inr b))}
            (s : val (A +⁺ B)) →
            step (X s) c (case A B s X e₀ e₁) ≡
            case A B s X (λ a → step (X (inl a)) c (e₀ a)) (λ b → step (X (inr b)) c (e₁ b))
case/step (inl a) = refl
case/step (inr b) = refl
{-# REWRITE case/step #-}

nat : tp⁺
nat = U (meta Nat)

rec : (n : val nat) (X : val nat → tp⁻) →
      cmp (X zero) → ((m : val nat) → cmp (X m) → cmp (X (suc m))) → cmp (X n)
rec zero    X e₀ e₁ = e₀
rec (suc n) X e₀ e₁ = e₁ n (rec n X e₀ e₁)
