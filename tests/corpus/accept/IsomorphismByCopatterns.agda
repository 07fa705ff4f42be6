-- accept
-- Both maps and both laws of an isomorphism are recursive fields of one definition.
-- A law calls the earlier fields on larger arguments, and itself on smaller ones.
module IsomorphismByCopatterns where

open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Unit

cong : {A B : Set} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

record Iso (A B : Set) : Set where
  field
    to : A → B
    from : B → A
    to-from : ∀ b → to (from b) ≡ b
    from-to : ∀ a → from (to a) ≡ a
open Iso

tally : Iso Nat (List ⊤)
tally .to zero = []
tally .to (suc n) = tt ∷ tally .to n
tally .from [] = 0
tally .from (_ ∷ xs) = suc (tally .from xs)
tally .to-from [] = refl
tally .to-from (_ ∷ xs) = cong (tt ∷_) (tally .to-from xs)
tally .from-to zero = refl
tally .from-to (suc n) = cong suc (tally .from-to n)
