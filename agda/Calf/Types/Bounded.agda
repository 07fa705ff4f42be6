{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- The quantitative refinement rules.
module Calf.Types.Bounded (costMonoid : CostMonoid) where

open import Data.Product using (_,_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; sym; subst)

open CostMonoid costMonoid
open import Calf.Metalanguage costMonoid
open import Calf.Parallel costMonoid using (_&_)
open import Calf.Phase
open import Calf.Refinement costMonoid
open import Calf.Sequencing costMonoid using ()
open import Calf.Step costMonoid

bound/exact : ∀ {A e c} → hasCost A e c → IsBounded A e c
bound/exact {c = c} e-costs-c = c , (λ _ → ≤-refl) , e-costs-c

bound/ret : ∀ {A} (a : val A) → IsBounded A (ret a) 𝟘
bound/ret a = bound/exact (a , refl)

bound/step : ∀ {A e c} (d : ℂ) → IsBounded A e c → IsBounded A (step (F A) d e) (d + c)
bound/step d (c′ , c′≤c , a , refl) = d + c′ , (λ u → +-mono-≤ ≤-refl (c′≤c u)) , a , refl

-- The inequality need only hold in the extensional phase, where behavioural facts are at hand.
bound/relax : ∀ {A e c d} → ◯ (c ≤ d) → IsBounded A e c → IsBounded A e d
bound/relax c≤d (c′ , c′≤c , e-costs-c′) = c′ , (λ u → ≤-trans (c′≤c u) (c≤d u)) , e-costs-c′

-- The continuation needs a bound only on the value that e returns.
bound/bind/result : ∀ {A B e c d} {f : val A → cmp (F B)} →
                    IsBounded A e c →
                    (∀ a → ◯ (e ≡ ret a) → IsBounded B (f a) d) →
                    IsBounded B (bind (F B) e f) (c + d)
bound/bind/result {A} (c′ , c′≤c , a , refl) f-bounded =
  bound/relax (λ u → +-mono-≤ (c′≤c u) ≤-refl)
    (bound/step c′ (f-bounded a (step/ext (F A) c′ (ret a))))

bound/bind/const : ∀ {A B e c d} {f : val A → cmp (F B)} →
                   IsBounded A e c →
                   (∀ a → IsBounded B (f a) d) →
                   IsBounded B (bind (F B) e f) (c + d)
bound/bind/const e-bounded f-bounded = bound/bind/result e-bounded λ a _ → f-bounded a

bound/bind : ∀ {A B e c} {f : val A → cmp (F B)} (d : val A → ℂ) →
             IsBounded A e c →
             (∀ a → IsBounded B (f a) (d a)) →
             IsBounded B (bind (F B) e f) (bind cost e λ a → c + d a)
bound/bind {c = c} d (c′ , c′≤c , a , refl) f-bounded =
  bound/relax silent (bound/step c′ (f-bounded a))
  where
  silent : ◯ (c′ + d a ≤ step cost c′ (c + d a))
  silent u = subst (c′ + d a ≤_) (sym (step/ext cost c′ (c + d a) u)) (+-mono-≤ (c′≤c u) ≤-refl)

bound/par : (par : ParCostMonoid costMonoid) → ∀ {A B e₁ e₂ c₁ c₂} →
            IsBounded A e₁ c₁ →
            IsBounded B e₂ c₂ →
            IsBounded (A ×⁺ B) (_&_ par e₁ e₂) (ParCostMonoid._⊗_ par c₁ c₂)
bound/par par (c₁′ , c₁′≤c₁ , a , refl) (c₂′ , c₂′≤c₂ , b , refl) =
  c₁′ ⊗ c₂′ , (λ u → ⊗-mono-≤ (c₁′≤c₁ u) (c₂′≤c₂ u)) , (a , b) , refl
  where open ParCostMonoid par
