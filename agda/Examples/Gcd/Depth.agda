{-# OPTIONS --safe #-}

-- The recursion depth of Euclid's algorithm. It is cost-free, so it is plain Agda.

module Examples.Gcd.Depth where

open import Data.Nat.Base
open import Data.Nat.DivMod using (_%_; m%n<n)
open import Data.Nat.Properties using (≤-refl; ≤-trans; ≤-pred)
open import Data.Product using (_×_; _,_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; cong)

-- Recursion on an upper bound k for y, unlike recursion on an accessibility
-- proof, evaluates in time proportional to the depth.
depth-within : (k x y : ℕ) → ℕ
depth-within k       x zero    = 0
depth-within zero    x (suc y) = 0
depth-within (suc k) x (suc y) = suc (depth-within k (suc y) (x % suc y))

gcd/depth : ℕ × ℕ → ℕ
gcd/depth (x , y) = depth-within y x y

m%[1+n]≤n : ∀ m n → m % suc n ≤ n
m%[1+n]≤n m n = ≤-pred (m%n<n m n)

depth-within-stable : ∀ {j k} x y → y ≤ j → y ≤ k → depth-within j x y ≡ depth-within k x y
depth-within-stable x zero    _         _         = refl
depth-within-stable x (suc y) (s≤s y≤j) (s≤s y≤k) = cong suc
  (depth-within-stable (suc y) (x % suc y)
    (≤-trans (m%[1+n]≤n x y) y≤j)
    (≤-trans (m%[1+n]≤n x y) y≤k))

-- The paper's recurrence.
gcd/depth/zero : ∀ x → gcd/depth (x , 0) ≡ 0
gcd/depth/zero x = refl

gcd/depth/suc : ∀ x y → gcd/depth (x , suc y) ≡ suc (gcd/depth (suc y , x % suc y))
gcd/depth/suc x y = cong suc (depth-within-stable (suc y) (x % suc y) (m%[1+n]≤n x y) ≤-refl)

-- Induction along the recursive calls of Euclid's algorithm.
euclid-induction : (P : ℕ → ℕ → Set) →
  (∀ x → P x 0) →
  (∀ x y → P (suc y) (x % suc y) → P x (suc y)) →
  ∀ x y → P x y
euclid-induction P base next x y = within x y ≤-refl
  where
  within : ∀ {k} x y → y ≤ k → P x y
  within x zero    _         = base x
  within x (suc y) (s≤s y≤k) =
    next x y (within (suc y) (x % suc y) (≤-trans (m%[1+n]≤n x y) y≤k))
