-- reject: universe
-- The level of `(x : Empty) → B o x` mentions x, where true rules need not be confluent.
-- Outside the binder it would equal both a large level and a small one, and so put Set in Set.
{-# OPTIONS --rewriting --type-in-type #-}
module LevelEscapesEmptyBinder where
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
L one false = lsuc lzero

B : (o : One) (x : Empty) → Set (L o (F o (λ _ → x)))
B o (hide ())

vacuous : (o : One) (x : Empty) → F o (λ _ → x) ≡ true
vacuous o (hide ())
{-# REWRITE vacuous #-}

Shrink : (o : One) → Set (L o (F o (λ z → hide z))) → Set (L o true)
Shrink o C = ((x : Empty) → B o x) → C

Small : Set
Small = Shrink one Set

-- Russell's paradox, with Small for Set.
none : (x : Empty) → B one x
none (hide ())

data V : Set where sup : (A : Small) → (A none → V) → V

data Σ (A : Set) (P : A → Set) : Set where _,_ : (a : A) → P a → Σ A P

_∈_ : V → V → Set
x ∈ sup A f = Σ (A none) (λ a → x ≡ f a)

member : Σ V (λ x → x ∈ x → ⊥) → V
member (x , _) = x

R : V
R = sup (λ _ → Σ V (λ x → x ∈ x → ⊥)) member

normal : (x : V) → x ∈ R → x ∈ x → ⊥
normal x ((_ , p) , refl) = p

bad : ⊥
bad = normal R (r , refl) (r , refl) where
  r = R , λ p → normal R p p
