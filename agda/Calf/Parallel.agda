{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- Parallel pairs.
module Calf.Parallel (costMonoid : CostMonoid) (parCostMonoid : ParCostMonoid costMonoid) where

open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite
open import Agda.Builtin.Sigma

open CostMonoid costMonoid using (ℂ; 𝟘)
open ParCostMonoid parCostMonoid using (_⊗_)
open import Calf.Metalanguage costMonoid
open import Calf.Prelude
open import Calf.Step costMonoid

infix 5 _&_
postulate
  _&_ : {A B : tp⁺} → cmp (F A) → cmp (F B) → cmp (F (A ×⁺ B))

  &/join : {A B : tp⁺} {c d : ℂ} {a : val A} {b : val B} →
           step (F A) c (ret {A} a) & step (F B) d (ret {B} b) ≡
           step (F (A ×⁺ B)) (c ⊗ d) (ret {A ×⁺ B} (a , b))

-- step/0 erases a step of cost 𝟘 before &/join can match it, so those instances are rules too.
-- Their proofs use no rewriting, so they hold in a model as they stand.

&/join/𝟘ˡ : {A B : tp⁺} {d : ℂ} {a : val A} {b : val B} →
            ret {A} a & step (F B) d (ret {B} b) ≡ step (F (A ×⁺ B)) (𝟘 ⊗ d) (ret {A ×⁺ B} (a , b))
&/join/𝟘ˡ {A} {B} {d} {a} {b} =
  transport (λ e → e & step (F B) d (ret {B} b) ≡ step (F (A ×⁺ B)) (𝟘 ⊗ d) (ret {A ×⁺ B} (a , b)))
            (step/0 {F A} {ret {A} a}) (&/join {A} {B} {𝟘} {d} {a} {b})

&/join/𝟘ʳ : {A B : tp⁺} {c : ℂ} {a : val A} {b : val B} →
            step (F A) c (ret {A} a) & ret {B} b ≡ step (F (A ×⁺ B)) (c ⊗ 𝟘) (ret {A ×⁺ B} (a , b))
&/join/𝟘ʳ {A} {B} {c} {a} {b} =
  transport (λ e → step (F A) c (ret {A} a) & e ≡ step (F (A ×⁺ B)) (c ⊗ 𝟘) (ret {A ×⁺ B} (a , b)))
            (step/0 {F B} {ret {B} b}) (&/join {A} {B} {c} {𝟘} {a} {b})

&/join/𝟘 : {A B : tp⁺} {a : val A} {b : val B} →
           ret {A} a & ret {B} b ≡ step (F (A ×⁺ B)) (𝟘 ⊗ 𝟘) (ret {A ×⁺ B} (a , b))
&/join/𝟘 {A} {B} {a} {b} =
  transport (λ e → ret {A} a & e ≡ step (F (A ×⁺ B)) (𝟘 ⊗ 𝟘) (ret {A ×⁺ B} (a , b)))
            (step/0 {F B} {ret {B} b}) (&/join/𝟘ˡ {A} {B} {𝟘} {a} {b})

-- The commonest case comes last, so that Agda tries it first (see Calf.Sequencing).
{-# REWRITE &/join/𝟘ˡ &/join/𝟘ʳ &/join/𝟘 &/join #-}
