-- accept
-- A lazy accumulator is a chain of 100,000 suspended additions.
-- Forcing it is ordinary computation, however deep.
module LongAccumulator where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat

sum : Nat → Nat → Nat
sum zero total = total
sum (suc n) total = sum n (total + n)

check : sum 100000 0 ≡ 4999950000
check = refl
