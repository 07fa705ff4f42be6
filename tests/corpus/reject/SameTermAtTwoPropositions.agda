-- reject: termination
-- One closed function proves both `P 0` and `P 1`, whose smallest derivations differ in size.
-- As a pattern at the first and an argument at the second, it is not the same size.
{-# OPTIONS --prop #-}
module SameTermAtTwoPropositions where
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit
open import Agda.Builtin.Equality

data False : Prop where
data P (n : Nat) : Prop where
  base : n ≡ 0 → P n
  step : (⊤ → P 0) → P n
data Box : Set where box : (⊤ → P 0) → Box

{-# TERMINATING #-}
f : (y : Box) → y ≡ box (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → base refl)))))))))))))) → False
g : (⊤ → P 1) → False
h : P 1 → False
f y refl = g (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → step (λ _ → base refl))))))))))))))
g p = h (p tt)
h (base ())
h (step p) = f (box p) refl

bad : False
bad = h (step (λ _ → base refl))
