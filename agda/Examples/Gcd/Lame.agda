{-# OPTIONS --safe #-}

-- Lamé's theorem: a deep run of Euclid's algorithm needs arguments as large as
-- Fibonacci numbers, and consecutive Fibonacci numbers are the worst case.

module Examples.Gcd.Lame where

open import Data.Nat.Base
open import Data.Nat.DivMod
open import Data.Nat.Properties
open import Data.Product using (_,_)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; cong)

open import Examples.Gcd.Depth
open import Examples.Gcd.Fibonacci

open ≤-Reasoning

n+m%n≤m : ∀ m n → suc n ≤ m → suc n + m % suc n ≤ m
n+m%n≤m m n 1+n≤m with ≤⇒≤″ 1+n≤m
... | less-than-or-equal {k} refl = +-monoʳ-≤ (suc n) (begin
  (suc n + k) % suc n  ≡⟨ cong (_% suc n) (+-comm (suc n) k) ⟩
  (k + suc n) % suc n  ≡⟨ [m+n]%n≡m%n k n ⟩
  k % suc n            ≤⟨ m%n≤m k n ⟩
  k                    ∎)

-- What a run of depth d says of its arguments x > y.
data Large (x : ℕ) : (y d : ℕ) → Set where
  stops     : Large x 0 0
  continues : ∀ {y d} → Fib (3 + d) ≤ x → Fib (2 + d) ≤ y → Large x y (suc d)

large-step : ∀ {x y r d} → 0 < y → y < x → y + r ≤ x → Large y r d → Large x y (suc d)
large-step 0<y y<x _     stops                   = continues (≤-trans (s≤s 0<y) y<x) 0<y
large-step _   _   y+r≤x (continues Fib≤y Fib≤r) =
  continues (≤-trans (+-mono-≤ Fib≤y Fib≤r) y+r≤x) Fib≤y

lamé : ∀ x y → y < x → Large x y (gcd/depth (x , y))
lamé = euclid-induction _ (λ _ _ → stops) next
  where
  next : ∀ x y →
    (x % suc y < suc y → Large (suc y) (x % suc y) (gcd/depth (suc y , x % suc y))) →
    suc y < x → Large x (suc y) (gcd/depth (x , suc y))
  next x y ih y<x rewrite gcd/depth/suc x y =
    large-step (s≤s z≤n) y<x (n+m%n≤m x y (<⇒≤ y<x)) (ih (m%n<n x y))

-- After one division the arguments are in order and the second is at most x,
-- so nothing need be assumed of x and y.
Fib[depth∸1]≤x : ∀ x y → Fib (gcd/depth (x , y) ∸ 1) ≤ x
Fib[depth∸1]≤x x zero    = z≤n
Fib[depth∸1]≤x x (suc y) = begin
  Fib (gcd/depth (x , suc y) ∸ 1)      ≡⟨ cong (λ d → Fib (d ∸ 1)) (gcd/depth/suc x y) ⟩
  Fib (gcd/depth (suc y , x % suc y))  ≤⟨ second (lamé (suc y) (x % suc y) (m%n<n x y)) ⟩
  x % suc y                            ≤⟨ m%n≤m x y ⟩
  x                                    ∎
  where
  second : ∀ {m n d} → Large m n d → Fib d ≤ n
  second stops                       = z≤n
  second (continues {d = d} _ Fib≤n) = ≤-trans (Fib[n]≤Fib[1+n] (suc d)) Fib≤n

gcd/depth[y+r,y] : ∀ y r → r < y → gcd/depth (y + r , y) ≡ suc (gcd/depth (y , r))
gcd/depth[y+r,y] (suc y) r (s≤s r≤y) = begin-equality
  gcd/depth (suc y + r , suc y)                  ≡⟨ gcd/depth/suc (suc y + r) y ⟩
  suc (gcd/depth (suc y , (suc y + r) % suc y))  ≡⟨ cong (λ n → suc (gcd/depth (suc y , n))) remainder ⟩
  suc (gcd/depth (suc y , r))                    ∎
  where
  remainder : (suc y + r) % suc y ≡ r
  remainder = begin-equality
    (suc y + r) % suc y  ≡⟨ cong (_% suc y) (+-comm (suc y) r) ⟩
    (r + suc y) % suc y  ≡⟨ [m+n]%n≡m%n r y ⟩
    r % suc y            ≡⟨ m≤n⇒m%n≡m r≤y ⟩
    r                    ∎

gcd/depth/Fib : ∀ n → gcd/depth (Fib (3 + n) , Fib (2 + n)) ≡ 1 + n
gcd/depth/Fib zero    = refl
gcd/depth/Fib (suc n) = begin-equality
  gcd/depth (Fib (4 + n) , Fib (3 + n))        ≡⟨ gcd/depth[y+r,y] _ _ (Fib[2+n]<Fib[3+n] n) ⟩
  suc (gcd/depth (Fib (3 + n) , Fib (2 + n)))  ≡⟨ cong suc (gcd/depth/Fib n) ⟩
  2 + n                                        ∎
