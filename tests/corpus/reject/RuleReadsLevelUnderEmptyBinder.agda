-- reject: typing|universe
-- A rule reads a level off the sort of `(x : Empty) → B o x`, which mentions x.
-- That level equals both a small level and a large one, so the rule would equate those two.
{-# OPTIONS --rewriting --type-in-type #-}
module RuleReadsLevelUnderEmptyBinder where
open import Agda.Primitive
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

data ⊥ : Set where
data One : Set where one : One
record Empty : Set where
  constructor hide
  field .hidden : ⊥

F : One → (⊥ → Empty) → Bool
F one _ = false

L : One → Bool → Level
L one true = lzero
L one false = lsuc (lsuc lzero)

B : (o : One) (x : Empty) → Set (L o (F o (λ _ → x)))
B o (hide ())

vacuous : (o : One) (x : Empty) → F o (λ _ → x) ≡ true
vacuous o (hide ())
{-# REWRITE vacuous #-}

rank : ∀ {c} → One → Set c → Level
rank {c} one _ = c

rankOfArrow : ∀ {a} o (A : Set a) → rank {a ⊔ lsuc lzero} o (A → Set) ≡ a ⊔ lsuc lzero
rankOfArrow one A = refl
{-# REWRITE rankOfArrow #-}

large : ∀ o → rank {L o true ⊔ lsuc lzero} o (((x : Empty) → B o x) → Set) ≡ L o (F o (λ z → hide z)) ⊔ lsuc lzero
large o = refl
