{-# OPTIONS --prop --rewriting #-}

-- In the extensional phase, `gcd` computes the greatest common divisor.
module Examples.Gcd.Spec where

open import Data.Nat.Base using (suc)
open import Data.Nat.Divisibility using (∣n∣m%n⇒∣m; %-presˡ-∣)
open import Data.Nat.DivMod using (_%_)
open import Data.Nat.GCD using (GCD; module GCD)
open import Data.Product using (∃; _×_; _,_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; trans; module ≡-Reasoning)

open import Calf.CostMonoids using (ℕ-CostMonoid)
open import Calf ℕ-CostMonoid
open import Examples.Gcd.Clocked
open import Examples.Gcd.Depth using (euclid-induction)

gcd≡spec/zero : ∀ x → ◯ (gcd (x , 0) ≡ ret x)
gcd≡spec/zero x u = refl

gcd≡spec/suc : ∀ x y → ◯ (gcd (x , suc y) ≡ gcd (suc y , x % suc y))
gcd≡spec/suc x y u = begin
  gcd (x , suc y)                           ≡⟨ gcd/suc x y ⟩
  step (F nat) 1 (gcd (suc y , x % suc y))  ≡⟨ step/ext (F nat) 1 _ u ⟩
  gcd (suc y , x % suc y)                   ∎
  where open ≡-Reasoning

GCD-mod : ∀ {x y d} → GCD (suc y) (x % suc y) d → GCD x (suc y) d
GCD-mod (GCD.is (d∣y , d∣r) greatest) =
  GCD.is (∣n∣m%n⇒∣m d∣y d∣r , d∣y) λ (c∣x , c∣y) → greatest (c∣y , %-presˡ-∣ c∣x c∣y)

-- The two equations determine the result: a common divisor that every common divisor divides.
gcd/correct : ∀ x y → ∃ λ d → GCD x y d × ◯ (gcd (x , y) ≡ ret d)
gcd/correct = euclid-induction _
  (λ x → x , GCD.sym GCD.base , gcd≡spec/zero x)
  (λ x y (d , is-gcd , returns) → d , GCD-mod is-gcd , λ u → trans (gcd≡spec/suc x y u) (returns u))
