{-# OPTIONS --prop --rewriting #-}

open import Examples.Sorting.Parallel.Comparable

-- Insertion sort. Nothing runs in parallel, so its work and span have one bound.
module Examples.Sorting.Parallel.InsertionSort (M : Comparable) where

open import Data.Bool.Base using (if_then_else_)
open import Data.List.Base using ([]; _∷_; length)
open import Data.List.Relation.Binary.Permutation.Propositional using (↭-refl; prep; swap)
open import Data.List.Relation.Unary.All using ([]; _∷_)
open import Data.List.Relation.Unary.AllPairs using ([]; _∷_)
open import Data.Nat.Base hiding (_≤ᵇ_)
open import Data.Nat.Properties
open import Data.Product using (_,_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; cong)

open import Examples.Sorting.Parallel.Base

open Comparable M

insert : cmp (A ⇒ list A ⇒ F (list A))
insert x []       = ret (x ∷ [])
insert x (y ∷ ys) =
  bind (F (list A)) (x ≤ᵇ y) λ b →
  if b then ret (x ∷ y ∷ ys)
       else bind (F (list A)) (insert x ys) λ l → ret (y ∷ l)

sort : cmp (list A ⇒ F (list A))
sort []       = ret []
sort (x ∷ xs) = bind (F (list A)) (sort xs) (insert x)

-- Cost

insert≤insert/cost : ∀ x l →
  BoundedWith (list A) (insert x l) (λ l′ → length l′ ≡ suc (length l)) (length l , length l)
insert≤insert/cost x []       = bounded/ret refl
insert≤insert/cost x (y ∷ ys) =
  bounded/compare x y (bounded/ret refl) (bounded/map (insert≤insert/cost x ys) λ _ → cong suc)

comparisons : ℕ → ℕ
comparisons zero    = 0
comparisons (suc n) = comparisons n + n

sort/cost : ℕ → ℕ²
sort/cost n = comparisons n , comparisons n

sort≤sort/cost : ∀ l →
  BoundedWith (list A) (sort l) (λ l′ → length l′ ≡ length l) (sort/cost (length l))
sort≤sort/cost []       = bounded/ret refl
sort≤sort/cost (x ∷ xs) = bounded/bind (sort≤sort/cost xs) insertion
  where
  insertion : ∀ {n} l → length l ≡ n →
              BoundedWith (list A) (insert x l) (λ l′ → length l′ ≡ suc n) (n , n)
  insertion l refl = insert≤insert/cost x l

comparisons≤n² : ∀ n → comparisons n ≤ n ^ 2
comparisons≤n² zero    = z≤n
comparisons≤n² (suc n) = begin
  comparisons n + n  ≤⟨ +-monoˡ-≤ n (comparisons≤n² n) ⟩
  n ^ 2 + n          ≡⟨ +-comm (n ^ 2) n ⟩
  n + n * n ^ 1      ≡˘⟨ *-suc n (n ^ 1) ⟩
  n * suc n ^ 1      ≤⟨ *-monoˡ-≤ (suc n ^ 1) (n≤1+n n) ⟩
  suc n ^ 2          ∎
  where open ≤-Reasoning

sort/cost/closed : ℕ → ℕ²
sort/cost/closed n = n ^ 2 , n ^ 2

sort/cost≤sort/cost/closed : ∀ n → sort/cost n ≤² sort/cost/closed n
sort/cost≤sort/cost/closed n = comparisons≤n² n , comparisons≤n² n

sort≤sort/cost/closed : ∀ l → IsBounded (list A) (sort l) (sort/cost/closed (length l))
sort≤sort/cost/closed l =
  bound/relax (λ _ → sort/cost≤sort/cost/closed (length l)) (isBounded (sort≤sort/cost l))

-- Correctness

module _ (O : Ordered M) where
  open Ordered O

  insert/correct : ∀ x l → Sorted l → ◯ (Returns (list A) (insert x l) (SortedOf (x ∷ l)))
  insert/correct x []       []              u = returns/ret (↭-refl , [] ∷ [])
  insert/correct x (y ∷ ys) (y≼ys ∷ sorted) u = returns/compare x y u
    (λ x≼y → returns/ret (↭-refl , ≤*-∷ x≼y y≼ys ∷ y≼ys ∷ sorted))
    (λ y≼x → returns/bind (insert/correct x ys sorted u) λ _ sortedOf →
             returns/ret (sortedOf/↭ (swap x y ↭-refl) (sortedOf/∷ (y≼x ∷ y≼ys) sortedOf)))

  sort/correct : IsSort sort
  sort/correct []       u = returns/ret (↭-refl , [])
  sort/correct (x ∷ xs) u = returns/bind (sort/correct xs u) λ l (xs↭l , sorted) →
    returns/map (sortedOf/↭ (prep x xs↭l)) (insert/correct x l sorted u)
