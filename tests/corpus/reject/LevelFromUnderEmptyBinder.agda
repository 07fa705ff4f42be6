-- reject: universe
-- The level of `(x : Empty) → B o x` reduces, under x, to an ill-typed level that does not mention x.
-- Outside the binder it would equal both a large level and a small one, and so put Set in Set.
{-# OPTIONS --rewriting --type-in-type #-}
module LevelFromUnderEmptyBinder where
open import Agda.Primitive
open import Agda.Builtin.Bool
open import Agda.Builtin.Unit
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

data ⊥ : Set where
data One : Set where one : One
record Empty : Set where
  constructor hide
  field .hidden : ⊥

L : One → Bool → Level
L one true = lzero
L one false = lsuc lzero

K : One → Empty → Set
K one _ = Bool

K-vacuous : (o : One) (x : Empty) → _≡_ {lsuc lzero} (K o x) ⊤
K-vacuous o (hide ())
{-# REWRITE K-vacuous #-}

abstract
  feed : (o : One) (x : Empty) → (K o x → Level) → Level
  feed o x f = f tt

B : (o : One) (x : Empty) → Set (feed one x (L o))
B o (hide ())

Shrink : (o : One) → Set (L o false) → Set (L o true)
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
