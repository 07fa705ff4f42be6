{-# OPTIONS --prop --rewriting #-}

open import Examples.Sorting.Parallel.Comparable

-- The parallel merge. The middle of the first list is a pivot that cuts the second; the parts below
-- it and the parts above it are merged in parallel.
module Examples.Sorting.Parallel.MergeSortPar.Merge (M : Comparable) where

open import Data.List.Base using ([]; _∷_; _++_; length)
open import Data.List.Properties using (length-++)
open import Data.List.Relation.Binary.Permutation.Propositional
  using (_↭_; ↭-refl; ↭-trans; prep; module PermutationReasoning)
open import Data.List.Relation.Binary.Permutation.Propositional.Properties
  using (++⁺ˡ; ++-assoc; shifts; ↭-length) renaming (++⁺ to ↭-++⁺)
open import Data.List.Relation.Unary.All.Properties using (++⁺)
open import Data.Nat.Base
open import Data.Nat.Properties
open import Data.Product using (_,_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; sym; trans; cong; subst)

open import Examples.Sorting.Log2
open import Examples.Sorting.Parallel.Base
open import Examples.Sorting.Parallel.MergeSortPar.SplitBy M
open import Examples.Sorting.Split

open Comparable M using (A)

merge/clocked : cmp (nat ⇒ list A ⇒ list A ⇒ F (list A))
merge/clocked zero    l₁       l₂ = ret (l₁ ++ l₂)
merge/clocked (suc k) []       l₂ = ret l₂
merge/clocked (suc k) (x ∷ xs) l₂ =
  bind (F (list A)) (splitBy (middle x xs) l₂) λ (below , above) →
  bind (F (list A))
       (merge/clocked k (before x xs) below & merge/clocked k (after x xs) above) λ (r₁ , r₂) →
  ret (r₁ ++ middle x xs ∷ r₂)

merge : cmp (list A ⇒ list A ⇒ F (list A))
merge l₁ l₂ = merge/clocked ⌈log₂ length l₁ + 1 ⌉ l₁ l₂

regroup : ∀ x xs below above {l} → Cuts l (below , above) →
          (x ∷ xs) ++ l ↭ (before x xs ++ below) ++ middle x xs ∷ after x xs ++ above
regroup x xs below above refl = begin
  (x ∷ xs) ++ below ++ above           ≡˘⟨ cong (_++ below ++ above) (middle/++ x xs) ⟩
  (front ++ back) ++ below ++ above    ↭⟨ ++-assoc front back _ ⟩
  front ++ back ++ below ++ above      ↭⟨ ++⁺ˡ front (shifts back below) ⟩
  front ++ below ++ back ++ above      ↭˘⟨ ++-assoc front below _ ⟩
  (front ++ below) ++ back ++ above    ∎
  where
  open PermutationReasoning
  front = before x xs
  back  = middle x xs ∷ after x xs

-- Cost: each element of the first list is the pivot of one search, and the searches lie k deep

merge/clocked/cost : (k m search : ℕ) → ℕ²
merge/clocked/cost k m search = m * search , k * search

merge/clocked/recurrence : ∀ k m₁ m₂ {m} s → m₁ + m₂ ≡ m →
  (s , s) ⊕ merge/clocked/cost k m₁ s ⊗ merge/clocked/cost k m₂ s ≤²
  merge/clocked/cost (suc k) (suc m) s
merge/clocked/recurrence k m₁ m₂ s refl =
  +-monoʳ-≤ s (≤-reflexive (sym (*-distribʳ-+ s m₁ m₂))) , +-monoʳ-≤ s (⊔-lub ≤-refl ≤-refl)

merge/clocked≤merge/clocked/cost : ∀ k l₁ l₂ {n} → length l₂ ≤ n →
  BoundedWith (list A) (merge/clocked k l₁ l₂) (l₁ ++ l₂ ↭_)
              (merge/clocked/cost k (length l₁) ⌈log₂ n + 1 ⌉)
merge/clocked≤merge/clocked/cost zero    l₁       l₂ _ = bounded/ret ↭-refl
merge/clocked≤merge/clocked/cost (suc k) []       l₂ _ = bounded/ret ↭-refl
merge/clocked≤merge/clocked/cost (suc k) (x ∷ xs) l₂ {n} l₂≤n =
  bounded/relax
    (merge/clocked/recurrence k (length (before x xs)) (length (after x xs)) ⌈log₂ n + 1 ⌉
                              (before+after/length x xs))
    (bounded/bind
      (bounded/relax (search≤ , search≤) (splitBy≤splitBy/cost (middle x xs) l₂))
      λ (below , above) cuts →
      let parts≤n = subst (_≤ n) (trans (cong length (sym cuts)) (length-++ below)) l₂≤n in
      bounded/map
        (bounded/par (merge/clocked≤merge/clocked/cost k (before x xs) below (m+n≤o⇒m≤o _ parts≤n))
                     (merge/clocked≤merge/clocked/cost k (after x xs) above (m+n≤o⇒n≤o _ parts≤n)))
        λ _ (perm₁ , perm₂) →
        ↭-trans (regroup x xs below above cuts) (↭-++⁺ perm₁ (prep (middle x xs) perm₂)))
  where
  search≤ = ⌈log₂[+1]⌉-mono l₂≤n

merge/cost : (m n : ℕ) → ℕ²
merge/cost m n = merge/clocked/cost ⌈log₂ m + 1 ⌉ m ⌈log₂ n + 1 ⌉

merge≤merge/cost : ∀ l₁ l₂ →
  BoundedWith (list A) (merge l₁ l₂) (λ l → length l ≡ length l₁ + length l₂)
              (merge/cost (length l₁) (length l₂))
merge≤merge/cost l₁ l₂ =
  bounded/weaken (λ perm → trans (sym (↭-length perm)) (length-++ l₁))
                 (merge/clocked≤merge/clocked/cost ⌈log₂ length l₁ + 1 ⌉ l₁ l₂ ≤-refl)

-- Correctness

module _ (O : Ordered M) where
  open Ordered O

  merge/clocked/correct : ∀ k l₁ l₂ → length l₁ < 2 ^ k → Sorted l₁ → Sorted l₂ →
                          ◯ (Returns (list A) (merge/clocked k l₁ l₂) (SortedOf (l₁ ++ l₂)))
  merge/clocked/correct zero    []       l₂ _    _       sorted₂ u = returns/ret (↭-refl , sorted₂)
  merge/clocked/correct zero    (x ∷ xs) l₂ (s≤s ())
  merge/clocked/correct (suc k) []       l₂ _    _       sorted₂ u = returns/ret (↭-refl , sorted₂)
  merge/clocked/correct (suc k) (x ∷ xs) l₂ safe sorted₁ sorted₂ u =
    returns/bind (splitBy/correct O (middle x xs) l₂ sorted₂ u)
    λ (below , above) (cuts , below≼p , p≼above) →
    let (before/sorted , before≼p) , (after/sorted , p≼after) = sorted/middle x xs sorted₁
        below/sorted , above/sorted = sorted/++⁻ below (subst Sorted (sym cuts) sorted₂)
    in
    returns/bind
      (returns/par
        (merge/clocked/correct k _ below (before/< x xs safe) before/sorted below/sorted u)
        (merge/clocked/correct k _ above (after/< x xs safe) after/sorted above/sorted u))
    λ _ (sortedOf₁ , sortedOf₂) →
    returns/ret (sortedOf/↭ (regroup x xs below above cuts)
                  (sortedOf/pivot (++⁺ before≼p below≼p) (++⁺ p≼after p≼above) sortedOf₁ sortedOf₂))

  merge/correct : IsMerge merge
  merge/correct l₁ l₂ =
    merge/clocked/correct ⌈log₂ length l₁ + 1 ⌉ l₁ l₂ (n<2^⌈log₂[n+1]⌉ (length l₁))
