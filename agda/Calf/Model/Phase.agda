{-# OPTIONS --prop #-}

-- A phase for the counting model: a proposition with its closed modality. Agda has no quotients,
-- so the pushout that defines ● is a part of the phase, and each instance exhibits it.
module Calf.Model.Phase where

open import Agda.Builtin.Unit
open import Relation.Binary.PropositionalEquality.Core using (_≡_; refl; sym; trans)

open import Calf.Prelude using (transport)

≡-unique : {A : Set} {x y : A} (p q : x ≡ y) → p ≡ q
≡-unique refl refl = refl

record Phase : Set₁ where
  no-eta-equality
  field
    ext : Prop
    ●   : Set → Set
    η   : {A : Set} → A → ● A
    ∗   : {A : Set} → ext → ● A
    η≡∗ : {A : Set} (a : A) (u : ext) → η a ≡ ∗ u

    ind : {A : Set} (P : ● A → Set) (x₀ : ∀ a → P (η a)) (x₁ : ∀ u → P (∗ u)) →
          (∀ a u → transport P (η≡∗ a u) (x₀ a) ≡ x₁ u) → ∀ z → P z
    ind/η : ∀ {A : Set} (P : ● A → Set) x₀ x₁ h a → ind P x₀ x₁ h (η a) ≡ x₀ a
    ind/∗ : ∀ {A : Set} (P : ● A → Set) x₀ x₁ h u → ind P x₀ x₁ h (∗ u) ≡ x₁ u

    -- ● is left exact.
    lex : {A : Set} {a b : A} → η a ≡ η b → ● (a ≡ b)

module Closed (phase : Phase) where
  open Phase phase

  -- In the extensional phase ● A is a point.
  collapse : {A : Set} → ext → (x y : ● A) → x ≡ y
  collapse {A} u x y = trans (≡∗ x) (sym (≡∗ y))
    where
    ≡∗ : (z : ● A) → z ≡ ∗ u
    ≡∗ = ind (_≡ ∗ u) (λ a → η≡∗ a u) (λ _ → refl) (λ _ _ → ≡-unique _ _)

  -- Maps between closed types are equal if they agree on η.
  by-η : {A B : Set} (f g : ● A → ● B) → (∀ a → f (η a) ≡ g (η a)) → ∀ z → f z ≡ g z
  by-η f g agree = ind (λ z → f z ≡ g z) agree (λ u → collapse u _ _) (λ _ _ → ≡-unique _ _)

  infixl 1 _>>=_
  _>>=_ : {A B : Set} → ● A → (A → ● B) → ● B
  _>>=_ {B = B} z f = ind (λ _ → ● B) f ∗ (λ _ u → collapse u _ _) z

  lift₂ : {A : Set} → (A → A → A) → ● A → ● A → ● A
  lift₂ _∙_ x y = x >>= λ a → y >>= λ b → η (a ∙ b)

  lift₂/η : {A : Set} (_∙_ : A → A → A) (a b : A) → lift₂ _∙_ (η a) (η b) ≡ η (a ∙ b)
  lift₂/η _∙_ a b = trans (ind/η _ _ _ _ a) (ind/η _ _ _ _ b)

data False : Prop where

record True : Prop where
  constructor trivial

-- Costs are kept: ● A is A.
false-phase : Phase
false-phase .Phase.ext              = False
false-phase .Phase.● A              = A
false-phase .Phase.η a              = a
false-phase .Phase.∗ ()
false-phase .Phase.η≡∗ _ ()
false-phase .Phase.ind _ x₀ _ _     = x₀
false-phase .Phase.ind/η _ _ _ _ _  = refl
false-phase .Phase.ind/∗ _ _ _ _ ()
false-phase .Phase.lex a≡b          = a≡b

-- Costs are erased: ● A is a point.
true-phase : Phase
true-phase .Phase.ext             = True
true-phase .Phase.● _             = ⊤
true-phase .Phase.η _             = tt
true-phase .Phase.∗ _             = tt
true-phase .Phase.η≡∗ _ _         = refl
true-phase .Phase.ind _ _ x₁ _ _  = x₁ trivial
true-phase .Phase.ind/η _ _ _ h a = sym (h a trivial)
true-phase .Phase.ind/∗ _ _ _ _ _ = refl
true-phase .Phase.lex _           = tt
