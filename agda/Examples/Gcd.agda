{-# OPTIONS --prop --rewriting #-}

-- Euclid's algorithm: the whole case study, and closed runs with their exact costs.
module Examples.Gcd where

open import Data.Product using (_,_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl)

open import Calf.CostMonoids using (ℕ-CostMonoid)
open import Calf ℕ-CostMonoid
open import Examples.Gcd.Clocked public
open import Examples.Gcd.Fibonacci public
open import Examples.Gcd.Refine public
open import Examples.Gcd.Spec public

gcd[1071,462] : gcd (1071 , 462) ≡ step (F nat) 3 (ret 21)
gcd[1071,462] = refl

gcd[7,0] : gcd (7 , 0) ≡ ret 7
gcd[7,0] = refl

-- The worst case: Fib 12 = 144 and Fib 11 = 89.
gcd[Fib12,Fib11] : gcd (Fib 12 , Fib 11) ≡ step (F nat) 10 (ret 1)
gcd[Fib12,Fib11] = refl

gcd/cost/closed[Fib12] : gcd/cost/closed (Fib 12) ≡ 13
gcd/cost/closed[Fib12] = refl

-- With x < y, the first `mod` only swaps the arguments.
gcd[Fib11,Fib12] : gcd (Fib 11 , Fib 12) ≡ step (F nat) 11 (ret 1)
gcd[Fib11,Fib12] = refl

-- The bound is attained at x = 0, so its `+ 1` cannot be dropped.
gcd[0,5] : gcd (0 , 5) ≡ step (F nat) 1 (ret 5)
gcd[0,5] = refl

gcd/cost/closed[0] : gcd/cost/closed 0 ≡ 1
gcd/cost/closed[0] = refl
