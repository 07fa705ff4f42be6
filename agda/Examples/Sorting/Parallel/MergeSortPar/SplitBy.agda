{-# OPTIONS --prop --rewriting #-}

open import Examples.Sorting.Parallel.Comparable

-- Cutting a sorted list at a pivot, by binary search.
module Examples.Sorting.Parallel.MergeSortPar.SplitBy (M : Comparable) where

open import Data.Bool.Base using (if_then_else_)
open import Data.List.Base using (List; []; _∷_; _++_; length)
open import Data.List.Properties using (++-assoc)
open import Data.List.Relation.Unary.All using ([]; _∷_)
open import Data.List.Relation.Unary.All.Properties using (++⁺)
open import Data.Nat.Base using (zero; suc; _+_; _^_; _<_; s≤s)
open import Data.Product using (_×_; _,_)
open import Relation.Binary.PropositionalEquality

open import Examples.Sorting.Log2
open import Examples.Sorting.Parallel.Base
open import Examples.Sorting.Split

open Comparable M

pair : tp⁺
pair = list A ×⁺ list A

splitBy/clocked : cmp (nat ⇒ A ⇒ list A ⇒ F pair)
splitBy/clocked zero    p l        = ret ([] , l)
splitBy/clocked (suc k) p []       = ret ([] , [])
splitBy/clocked (suc k) p (x ∷ xs) =
  bind (F pair) (p ≤ᵇ middle x xs) λ b →
  if b then (bind (F pair) (splitBy/clocked k p (before x xs)) λ (l₁ , l₂) →
             ret (l₁ , l₂ ++ middle x xs ∷ after x xs))
       else (bind (F pair) (splitBy/clocked k p (after x xs)) λ (l₁ , l₂) →
             ret (before x xs ++ middle x xs ∷ l₁ , l₂))

splitBy : cmp (A ⇒ list A ⇒ F pair)
splitBy p l = splitBy/clocked ⌈log₂ length l + 1 ⌉ p l

Cuts : List (val A) → val pair → Set
Cuts l (l₁ , l₂) = l₁ ++ l₂ ≡ l

module _ (x : val A) (xs l₁ l₂ : List (val A)) where
  open ≡-Reasoning

  cuts/before : Cuts (before x xs) (l₁ , l₂) → Cuts (x ∷ xs) (l₁ , l₂ ++ middle x xs ∷ after x xs)
  cuts/before cuts = begin
    l₁ ++ l₂ ++ middle x xs ∷ after x xs     ≡˘⟨ ++-assoc l₁ l₂ _ ⟩
    (l₁ ++ l₂) ++ middle x xs ∷ after x xs   ≡⟨ cong (_++ middle x xs ∷ after x xs) cuts ⟩
    before x xs ++ middle x xs ∷ after x xs  ≡⟨ middle/++ x xs ⟩
    x ∷ xs                                   ∎

  cuts/after : Cuts (after x xs) (l₁ , l₂) → Cuts (x ∷ xs) (before x xs ++ middle x xs ∷ l₁ , l₂)
  cuts/after cuts = begin
    (before x xs ++ middle x xs ∷ l₁) ++ l₂  ≡⟨ ++-assoc (before x xs) _ l₂ ⟩
    before x xs ++ middle x xs ∷ l₁ ++ l₂    ≡⟨ cong (λ l → before x xs ++ middle x xs ∷ l) cuts ⟩
    before x xs ++ middle x xs ∷ after x xs  ≡⟨ middle/++ x xs ⟩
    x ∷ xs                                   ∎

-- Cost: one comparison for each tick of the clock

splitBy/clocked≤clock : ∀ k p l → BoundedWith pair (splitBy/clocked k p l) (Cuts l) (k , k)
splitBy/clocked≤clock zero    p l        = bounded/ret refl
splitBy/clocked≤clock (suc k) p []       = bounded/ret refl
splitBy/clocked≤clock (suc k) p (x ∷ xs) = bounded/compare p (middle x xs)
  (bounded/map (splitBy/clocked≤clock k p (before x xs)) λ (l₁ , l₂) → cuts/before x xs l₁ l₂)
  (bounded/map (splitBy/clocked≤clock k p (after x xs)) λ (l₁ , l₂) → cuts/after x xs l₁ l₂)

splitBy≤splitBy/cost : ∀ p l →
  BoundedWith pair (splitBy p l) (Cuts l) (⌈log₂ length l + 1 ⌉ , ⌈log₂ length l + 1 ⌉)
splitBy≤splitBy/cost p l = splitBy/clocked≤clock ⌈log₂ length l + 1 ⌉ p l

-- Correctness

module _ (O : Ordered M) where
  open Ordered O

  CutsAt : val A → List (val A) → val pair → Set
  CutsAt p l (l₁ , l₂) = Cuts l (l₁ , l₂) × l₁ *≤ p × p ≤* l₂

  splitBy/clocked/correct : ∀ k p l → length l < 2 ^ k → Sorted l →
                            ◯ (Returns pair (splitBy/clocked k p l) (CutsAt p l))
  splitBy/clocked/correct zero    p []       _    _      u = returns/ret (refl , [] , [])
  splitBy/clocked/correct zero    p (x ∷ xs) (s≤s ())
  splitBy/clocked/correct (suc k) p []       _    _      u = returns/ret (refl , [] , [])
  splitBy/clocked/correct (suc k) p (x ∷ xs) safe sorted u =
    let (sorted₁ , before≼m) , (sorted₂ , m≼after) = sorted/middle x xs sorted in
    returns/compare p (middle x xs) u
      (λ p≼m → returns/bind (splitBy/clocked/correct k p _ (before/< x xs safe) sorted₁ u)
               λ (l₁ , l₂) (cuts , l₁≼p , p≼l₂) →
               returns/ret (cuts/before x xs l₁ l₂ cuts , l₁≼p , ++⁺ p≼l₂ (≤*-∷ p≼m m≼after)))
      (λ m≼p → returns/bind (splitBy/clocked/correct k p _ (after/< x xs safe) sorted₂ u)
               λ (l₁ , l₂) (cuts , l₁≼p , p≼l₂) →
               returns/ret (cuts/after x xs l₁ l₂ cuts ,
                            ++⁺ (*≤-trans before≼m m≼p) (m≼p ∷ l₁≼p) , p≼l₂))

  splitBy/correct : ∀ p l → Sorted l → ◯ (Returns pair (splitBy p l) (CutsAt p l))
  splitBy/correct p l =
    splitBy/clocked/correct ⌈log₂ length l + 1 ⌉ p l (n<2^⌈log₂[n+1]⌉ (length l))
