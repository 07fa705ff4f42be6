{-# OPTIONS --prop --rewriting #-}

-- Cost-free observations of computations and of cost-aware lists, for use in specifications.
--
-- A step at Σ⁺⁻ A X charges only the second component. So a computation run at that type has a
-- first component that no step reaches, and no axiom beyond Σ_calf is needed to measure a list.
module Examples.Queue.CostFree where

open import Data.List.Base using (List; []; _∷_; length)
open import Data.Nat.Base using (ℕ)
open import Data.Product using (_,_; proj₁)
open import Data.Unit.Base using (⊤; tt)
open import Relation.Binary.PropositionalEquality using (_≡_; refl)

open import Calf.CostMonoids using (ℕ-CostMonoid)
open import Calf ℕ-CostMonoid

cost-free : Set → tp⁻
cost-free S = Σ⁺⁻ (U (meta S)) λ _ → meta ⊤

-- result (step c (ret a)) computes to a.
result : {A : tp⁺} → cmp (F A) → val A
result {A} e = proj₁ (bind {A} (cost-free (val A)) e λ a → a , tt)

hasCost⇒runs : ∀ {A e} c → hasCost A e c → e ≡ step (F A) c (ret (result e))
hasCost⇒runs c (a , refl) = refl

result/map : ∀ {A B e} c (f : val A → val B) → hasCost A e c →
             result {B} (bind {A} (F B) e λ a → ret (f a)) ≡ f (result e)
result/map c f (a , refl) = refl

-- The fold of a list, without the charge for each cons.
fold : ∀ {c A} {S : Set} → S → (val A → S → S) → val (L c A) → S
fold {S = S} z f l = proj₁ (list/rec l (λ _ → cost-free S) (z , tt) λ a _ (s , _) → f a s , tt)

elements : ∀ {c A} → val (L c A) → List (val A)
elements = fold [] _∷_

len : ∀ {c A} → val (L c A) → ℕ
len l = length (elements l)

fromList : ∀ {c A} → List (val A) → val (L c A)
fromList []       = nil
fromList (a ∷ as) = cons a (fromList as)

list/ind : ∀ {c A} (P : val (L c A) → Set) → P nil → (∀ a l → P l → P (cons a l)) → ∀ l → P l
list/ind P base next l = list/rec l (λ l → meta (P l)) base next

-- L is postulated, so a proof by cases matches on the shape of a list instead.
data Shape {c : ℕ} {A : tp⁺} : val (L c A) → Set where
  is-nil  : Shape nil
  is-cons : ∀ a l → Shape (cons a l)

shape : ∀ {c A} (l : val (L c A)) → Shape l
shape = list/ind Shape is-nil λ a l _ → is-cons a l
