{-# OPTIONS --prop --rewriting #-}

open import Examples.Sorting.Parallel.Comparable

-- Merge sort with a parallel merge, for a polylogarithmic span.
module Examples.Sorting.Parallel.MergeSortPar (M : Comparable) where

open import Data.List.Base using (length)
open import Data.Nat.Base
open import Data.Nat.Properties
open import Data.Product using (_,_; proj₁; proj₂)
open import Relation.Binary.PropositionalEquality using (cong)

open import Examples.Sorting.Log2
open import Examples.Sorting.Parallel.Base
open import Examples.Sorting.Parallel.MergeSortPar.Merge M
import Examples.Sorting.Parallel.DivideAndConquer M merge as Skeleton

open Comparable M using (A)
open Skeleton.Cost merge/cost merge≤merge/cost
open ≤-Reasoning

sort : cmp (list A ⇒ F (list A))
sort = Skeleton.sort

sort/correct : (O : Ordered M) → Ordered.IsSort O sort
sort/correct O = Skeleton.Correct.sort/correct O (merge/correct O)

-- The recurrence in closed form, for any d that bounds the depth of every search and merge

work span : (k n : ℕ) → ℕ
work k n = proj₁ (sort/clocked/cost k n)
span k n = proj₂ (sort/clocked/cost k n)

private
  module Halves (n : ℕ) {d : ℕ} (depth : ⌈log₂ n + 1 ⌉ ≤ d) where
    n₁ n₂ : ℕ
    n₁ = ⌊ n /2⌋
    n₂ = ⌈ n /2⌉

    depth₁ : ⌈log₂ n₁ + 1 ⌉ ≤ d
    depth₁ = ≤-trans (⌈log₂[+1]⌉-mono (⌊n/2⌋≤n n)) depth

    depth₂ : ⌈log₂ n₂ + 1 ⌉ ≤ d
    depth₂ = ≤-trans (⌈log₂[+1]⌉-mono (⌈n/2⌉≤n n)) depth

work/closed : ∀ k n {d} → ⌈log₂ n + 1 ⌉ ≤ d → work k n ≤ k * d * n
work/closed zero    n     _     = z≤n
work/closed (suc k) n {d} depth = begin
  work k n₁ + work k n₂ + n₁ * ⌈log₂ n₂ + 1 ⌉
    ≤⟨ +-mono-≤ (+-mono-≤ (work/closed k n₁ depth₁) (work/closed k n₂ depth₂))
                (*-mono-≤ (⌊n/2⌋≤n n) depth₂) ⟩
  k * d * n₁ + k * d * n₂ + n * d  ≡˘⟨ cong (_+ n * d) (*-distribˡ-+ (k * d) n₁ n₂) ⟩
  k * d * (n₁ + n₂) + n * d        ≡⟨ cong (λ m → k * d * m + n * d) (⌊n/2⌋+⌈n/2⌉≡n n) ⟩
  k * d * n + n * d                ≡⟨ +-comm (k * d * n) (n * d) ⟩
  n * d + k * d * n                ≡⟨ cong (_+ k * d * n) (*-comm n d) ⟩
  d * n + k * d * n                ≡˘⟨ *-distribʳ-+ n d (k * d) ⟩
  suc k * d * n                    ∎
  where open Halves n depth

span/closed : ∀ k n {d} → ⌈log₂ n + 1 ⌉ ≤ d → span k n ≤ k * d ^ 2
span/closed zero    n     _     = z≤n
span/closed (suc k) n {d} depth = begin
  (span k n₁ ⊔ span k n₂) + ⌈log₂ n₁ + 1 ⌉ * ⌈log₂ n₂ + 1 ⌉
    ≤⟨ +-mono-≤ (⊔-lub (span/closed k n₁ depth₁) (span/closed k n₂ depth₂))
                (*-mono-≤ depth₁ depth₂) ⟩
  k * d ^ 2 + d * d  ≡˘⟨ cong (λ m → k * d ^ 2 + d * m) (*-identityʳ d) ⟩
  k * d ^ 2 + d ^ 2  ≡⟨ +-comm (k * d ^ 2) (d ^ 2) ⟩
  suc k * d ^ 2      ∎
  where open Halves n depth

sort/cost/closed : ℕ → ℕ²
sort/cost/closed n = ⌈log₂ n + 1 ⌉ ^ 2 * n , ⌈log₂ n + 1 ⌉ ^ 3

sort/cost≤sort/cost/closed : ∀ n → sort/cost n ≤² sort/cost/closed n
sort/cost≤sort/cost/closed n =
  (begin
    work k n   ≤⟨ work/closed k n ≤-refl ⟩
    k * d * n  ≤⟨ *-monoˡ-≤ n (*-monoˡ-≤ d k≤d) ⟩
    d * d * n  ≡˘⟨ cong (λ m → d * m * n) (*-identityʳ d) ⟩
    d ^ 2 * n  ∎) ,
  (begin
    span k n   ≤⟨ span/closed k n ≤-refl ⟩
    k * d ^ 2  ≤⟨ *-monoˡ-≤ (d ^ 2) k≤d ⟩
    d ^ 3      ∎)
  where
  k = ⌈log₂ n ⌉
  d = ⌈log₂ n + 1 ⌉

  k≤d : k ≤ d
  k≤d = ⌈log₂⌉-mono (m≤m+n n 1)

sort≤sort/cost/closed : ∀ l → IsBounded (list A) (sort l) (sort/cost/closed (length l))
sort≤sort/cost/closed l =
  bound/relax (λ _ → sort/cost≤sort/cost/closed (length l)) (sort≤sort/cost l)
