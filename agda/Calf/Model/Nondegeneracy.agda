{-# OPTIONS --prop #-}

open import Calf.CostMonoid

-- A step of nonzero cost is silent only in the extensional phase.
module Calf.Model.Nondegeneracy (costMonoid : CostMonoid) where

open import Agda.Builtin.Sigma
open import Data.Empty using (⊥)
open import Relation.Binary.PropositionalEquality.Core

open import Calf.Model.Phase

open CostMonoid costMonoid

module AnyPhase (phase : Phase) where
  open import Calf.Model.Algebra phase costMonoid using (_+●_; +●/η)
  open import Calf.Model.Counting phase costMonoid using (tp⁺; U; F; step)
  open import Calf.Funext using (funext)
  open Closed phase
  open Phase phase

  degenerate⇒●⊥ : {A : tp⁺} {c : ℂ} → c ≢ 𝟘 → (e : U (F A)) → step (F A) c e ≡ e → ● ⊥
  degenerate⇒●⊥ {c = c} c≢𝟘 (k , _) silent =
    ind (λ k → η c +● k ≡ k → ● ⊥) counted (λ u _ → ∗ u)
        (λ _ u → funext λ _ → collapse u _ _) k (cong fst silent)
    where
    counted : ∀ d → η c +● η d ≡ η d → ● ⊥
    counted d absorbed = do
      c+d≡d ← lex (trans (sym (+●/η c d)) absorbed)
      η (c≢𝟘 (+-cancelʳ d c 𝟘 (trans c+d≡d (sym (+-identityˡ d)))))

open import Calf.Model.Intensional using (tp⁺; U; F; step)

-- With the phase false, ● ⊥ is ⊥.
nondegenerate : {A : tp⁺ costMonoid} {c : ℂ} → c ≢ 𝟘 → (e : U costMonoid (F costMonoid A)) →
                step costMonoid (F costMonoid A) c e ≢ e
nondegenerate = AnyPhase.degenerate⇒●⊥ false-phase
