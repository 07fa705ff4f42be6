-- The parameters of Σ_calf. Neither record has η, so that a rewrite rule that meets a cost monoid
-- twice compares two names and not two lists of proofs.
module Calf.CostMonoid where

open import Agda.Builtin.Equality

-- A cancellative monoid with a compatible preorder.
record CostMonoid : Set₁ where
  no-eta-equality
  infixl 6 _+_
  infix 4 _≤_
  field
    ℂ   : Set
    𝟘   : ℂ
    _+_ : ℂ → ℂ → ℂ
    _≤_ : ℂ → ℂ → Set

    +-assoc     : (a b c : ℂ) → (a + b) + c ≡ a + (b + c)
    +-identityˡ : (c : ℂ) → 𝟘 + c ≡ c
    +-identityʳ : (c : ℂ) → c + 𝟘 ≡ c
    +-cancelˡ   : (c a b : ℂ) → c + a ≡ c + b → a ≡ b
    +-cancelʳ   : (c a b : ℂ) → a + c ≡ b + c → a ≡ b

    ≤-refl   : {c : ℂ} → c ≤ c
    ≤-trans  : {a b c : ℂ} → a ≤ b → b ≤ c → a ≤ c
    +-mono-≤ : {a b c d : ℂ} → a ≤ b → c ≤ d → a + c ≤ b + d

-- A parallel cost monoid also gives the cost of running two computations side by side.
record ParCostMonoid (costMonoid : CostMonoid) : Set where
  no-eta-equality
  open CostMonoid costMonoid using (ℂ; _≤_)
  infixl 7 _⊗_
  field
    _⊗_      : ℂ → ℂ → ℂ
    ⊗-mono-≤ : {a b c d : ℂ} → a ≤ b → c ≤ d → a ⊗ c ≤ b ⊗ d
