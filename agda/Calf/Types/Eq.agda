{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- The equality type imports Agda's, so only the uniqueness of its computations is postulated.
module Calf.Types.Eq (costMonoid : CostMonoid) where

open import Agda.Builtin.Equality

open import Calf.Metalanguage costMonoid
open import Calf.Phase

eq : (A : tp⁺) → val A → val A → tp⁺
eq A a b = U (meta (a ≡ b))

self : {A : tp⁺} {a b : val A} → a ≡ b → val (eq A a b)
self p = p

ref : {A : tp⁺} {a b : val A} → cmp (F (eq A a b)) → a ≡ b
ref {A} {a} {b} e = bind {eq A a b} (meta (a ≡ b)) e (λ p → p)

postulate
  uni : {A : tp⁺} {a b : val A} (p q : cmp (F (eq A a b))) → ◯ (p ≡ q)
