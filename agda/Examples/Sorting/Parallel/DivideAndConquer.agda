{-# OPTIONS --prop --rewriting #-}

open import Examples.Sorting.Parallel.Base
open import Examples.Sorting.Parallel.Comparable

-- Merge sort around any merge: sort the two halves in parallel, then merge them.
module Examples.Sorting.Parallel.DivideAndConquer
  (M : Comparable) (let open Comparable M using (A))
  (merge : cmp (list A ⇒ list A ⇒ F (list A)))
  where

open import Data.List.Base using (length)
open import Data.List.Relation.Binary.Permutation.Propositional
  using (↭-refl; ↭-reflexive; ↭-trans)
open import Data.List.Relation.Binary.Permutation.Propositional.Properties using (++⁺)
open import Data.Nat.Base
open import Data.Nat.Properties using (⌊n/2⌋+⌈n/2⌉≡n)
open import Data.Product using (_,_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; sym; trans)

open import Examples.Sorting.Log2
open import Examples.Sorting.Split

sort/clocked : cmp (nat ⇒ list A ⇒ F (list A))
sort/clocked zero    l = ret l
sort/clocked (suc k) l =
  bind (F (list A)) (sort/clocked k (firstHalf l) & sort/clocked k (secondHalf l)) λ (l₁ , l₂) →
  merge l₁ l₂

-- The recursion depth is ⌈log₂ |l|⌉; sort/correct shows that this clock is safe.
sort : cmp (list A ⇒ F (list A))
sort l = sort/clocked ⌈log₂ length l ⌉ l

-- The recurrence, from a bound on merging lists of lengths m and n.
module Cost
  (merge/cost : (m n : ℕ) → ℕ²)
  (merge≤merge/cost : ∀ l₁ l₂ →
     BoundedWith (list A) (merge l₁ l₂) (λ l → length l ≡ length l₁ + length l₂)
                 (merge/cost (length l₁) (length l₂)))
  where

  sort/clocked/cost : (k n : ℕ) → ℕ²
  sort/clocked/cost zero    n = 0 , 0
  sort/clocked/cost (suc k) n =
    sort/clocked/cost k ⌊ n /2⌋ ⊗ sort/clocked/cost k ⌈ n /2⌉ ⊕ merge/cost ⌊ n /2⌋ ⌈ n /2⌉

  sort/clocked≤sort/clocked/cost : ∀ k l {n} → length l ≡ n →
    BoundedWith (list A) (sort/clocked k l) (λ l′ → length l′ ≡ n) (sort/clocked/cost k n)
  sort/clocked≤sort/clocked/cost zero    l refl = bounded/ret refl
  sort/clocked≤sort/clocked/cost (suc k) l refl =
    bounded/bind
      (bounded/par (sort/clocked≤sort/clocked/cost k (firstHalf l) (firstHalf/length l))
                   (sort/clocked≤sort/clocked/cost k (secondHalf l) (secondHalf/length l)))
      λ (l₁ , l₂) (length₁ , length₂) →
      bounded/weaken (λ sum → trans sum (⌊n/2⌋+⌈n/2⌉≡n (length l))) (merging l₁ l₂ length₁ length₂)
    where
    merging : ∀ l₁ l₂ {m n} → length l₁ ≡ m → length l₂ ≡ n →
              BoundedWith (list A) (merge l₁ l₂) (λ l′ → length l′ ≡ m + n) (merge/cost m n)
    merging l₁ l₂ refl refl = merge≤merge/cost l₁ l₂

  sort/cost : ℕ → ℕ²
  sort/cost n = sort/clocked/cost ⌈log₂ n ⌉ n

  sort≤sort/cost : ∀ l → IsBounded (list A) (sort l) (sort/cost (length l))
  sort≤sort/cost l = isBounded (sort/clocked≤sort/clocked/cost ⌈log₂ length l ⌉ l refl)

module Correct (O : Ordered M) (merge/correct : Ordered.IsMerge O merge) where
  open Ordered O

  sort/clocked/correct : ∀ k l → length l ≤ 2 ^ k →
                         ◯ (Returns (list A) (sort/clocked k l) (SortedOf l))
  sort/clocked/correct zero    l safe u = returns/ret (↭-refl , sorted/short l safe)
  sort/clocked/correct (suc k) l safe u =
    returns/bind
      (returns/par (sort/clocked/correct k (firstHalf l) (firstHalf/≤ l safe) u)
                   (sort/clocked/correct k (secondHalf l) (secondHalf/≤ l safe) u))
      λ (l₁ , l₂) ((perm₁ , sorted₁) , (perm₂ , sorted₂)) →
      returns/map (sortedOf/↭ (↭-trans (↭-reflexive (sym (halves/++ l))) (++⁺ perm₁ perm₂)))
                  (merge/correct l₁ l₂ sorted₁ sorted₂ u)

  sort/correct : IsSort sort
  sort/correct l = sort/clocked/correct ⌈log₂ length l ⌉ l (n≤2^⌈log₂n⌉ (length l))
