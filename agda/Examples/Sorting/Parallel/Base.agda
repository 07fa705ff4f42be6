{-# OPTIONS --prop --rewriting #-}

-- calf over work and span, with cost-free lists, and two refinements that describe a result.
module Examples.Sorting.Parallel.Base where

open import Data.List.Base using (List)
open import Data.Nat.Base using (z≤n)
open import Data.Product using (_×_; _,_)
open import Function.Base using (_∘_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl)

open import Calf.CostMonoid
open import Calf.CostMonoids public
open import Calf ℕ²-CostMonoid public
open import Calf.Parallel ℕ²-CostMonoid ℕ²-ParCostMonoid public using (_&_)

open CostMonoid ℕ²-CostMonoid public using ()
  renaming (≤-refl to ≤²-refl; ≤-trans to ≤²-trans; +-mono-≤ to ⊕-mono-≤²)
open ParCostMonoid ℕ²-ParCostMonoid public using () renaming (⊗-mono-≤ to ⊗-mono-≤²)

list : tp⁺ → tp⁺
list A = U (meta (List (val A)))

-- e returns a value that satisfies P, at no cost. Under ◯, where steps are silent, only P is left.
record Returns (A : tp⁺) (e : cmp (F A)) (P : val A → Set) : Set where
  constructor returns
  field
    value    : val A
    equation : e ≡ ret {A} value
    property : P value

returns/ret : ∀ {A P a} → P a → Returns A (ret {A} a) P
returns/ret Pa = returns _ refl Pa

returns/map : ∀ {A e P Q} → (∀ {a} → P a → Q a) → Returns A e P → Returns A e Q
returns/map P⇒Q (returns a e≡a Pa) = returns a e≡a (P⇒Q Pa)

returns/bind : ∀ {A B e P Q} {f : val A → cmp (F B)} →
               Returns A e P → (∀ a → P a → Returns B (f a) Q) →
               Returns B (bind {A} (F B) e f) Q
returns/bind (returns a refl Pa) f-returns = f-returns a Pa

returns/par : ∀ {A B e₁ e₂ P Q} → Returns A e₁ P → Returns B e₂ Q →
              Returns (A ×⁺ B) (e₁ & e₂) (λ (a , b) → P a × Q b)
returns/par (returns a refl Pa) (returns b refl Qb) = returns (a , b) refl (Pa , Qb)

-- IsBounded, with a property of the result: the cost of what follows depends on a list's length.
record BoundedWith (A : tp⁺) (e : cmp (F A)) (P : val A → Set) (c : ℕ²) : Set where
  constructor bounded
  field
    exact    : ℕ²
    within   : ◯ (exact ≤² c)
    value    : val A
    equation : e ≡ step (F A) exact (ret {A} value)
    property : P value

isBounded : ∀ {A e P c} → BoundedWith A e P c → IsBounded A e c
isBounded (bounded c′ c′≤c a e≡a _) = c′ , c′≤c , a , e≡a

bounded/ret : ∀ {A P c a} → P a → BoundedWith A (ret {A} a) P c
bounded/ret Pa = bounded (0 , 0) (λ _ → z≤n , z≤n) _ refl Pa

bounded/relax : ∀ {A e P c d} → c ≤² d → BoundedWith A e P c → BoundedWith A e P d
bounded/relax c≤d (bounded c′ c′≤c a e≡a Pa) = bounded c′ (λ u → ≤²-trans (c′≤c u) c≤d) a e≡a Pa

bounded/weaken : ∀ {A e P Q c} → (∀ {a} → P a → Q a) → BoundedWith A e P c → BoundedWith A e Q c
bounded/weaken P⇒Q (bounded c′ c′≤c a e≡a Pa) = bounded c′ c′≤c a e≡a (P⇒Q Pa)

bounded/step : ∀ {A e P c d} c′ → ◯ (c′ ≤² c) → BoundedWith A e P d →
               BoundedWith A (step (F A) c′ e) P (c ⊕ d)
bounded/step c′ c′≤c (bounded d′ d′≤d a refl Pa) =
  bounded (c′ ⊕ d′) (λ u → ⊕-mono-≤² (c′≤c u) (d′≤d u)) a refl Pa

bounded/bind : ∀ {A B e P Q c d} {f : val A → cmp (F B)} →
               BoundedWith A e P c → (∀ a → P a → BoundedWith B (f a) Q d) →
               BoundedWith B (bind {A} (F B) e f) Q (c ⊕ d)
bounded/bind (bounded c′ c′≤c a refl Pa) f-bounded = bounded/step c′ c′≤c (f-bounded a Pa)

bounded/map : ∀ {A B e P Q c} {g : val A → val B} →
              BoundedWith A e P c → (∀ a → P a → Q (g a)) →
              BoundedWith B (bind {A} (F B) e (ret {B} ∘ g)) Q c
bounded/map {g = g} (bounded c′ c′≤c a refl Pa) P⇒Q = bounded c′ c′≤c (g a) refl (P⇒Q a Pa)

bounded/par : ∀ {A B e₁ e₂ P Q c₁ c₂} → BoundedWith A e₁ P c₁ → BoundedWith B e₂ Q c₂ →
              BoundedWith (A ×⁺ B) (e₁ & e₂) (λ (a , b) → P a × Q b) (c₁ ⊗ c₂)
bounded/par (bounded c₁′ ≤c₁ a refl Pa) (bounded c₂′ ≤c₂ b refl Qb) =
  bounded (c₁′ ⊗ c₂′) (λ u → ⊗-mono-≤² (≤c₁ u) (≤c₂ u)) (a , b) refl (Pa , Qb)
