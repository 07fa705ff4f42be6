-- What Σ_calf needs beyond Agda's builtins. There is no postulate here, so the model shares it.
module Calf.Prelude where

open import Agda.Builtin.Equality

transport : {A : Set} (P : A → Set) {x y : A} → x ≡ y → P x → P y
transport P refl p = p

data Either (A B : Set) : Set where
  inl : A → Either A B
  inr : B → Either A B
