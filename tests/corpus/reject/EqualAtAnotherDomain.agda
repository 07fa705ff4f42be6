-- reject: typing
-- Under an empty binder two closed functions are compared with ⊥ for their domain, which lets a rule fire.
-- That answer must not be reused outside the binder, where their domain is Bool.
{-# OPTIONS --rewriting #-}
module EqualAtAnotherDomain where
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

data ⊥ : Set where
data One : Set where one : One
data Pair (A B : Set) : Set where _,_ : A → B → Pair A B

same : Bool → Bool
same b = b

K : One → ⊥ → Set
K one _ = ⊥

K-vacuous : (o : One) (x : ⊥) → K o x ≡ Bool
K-vacuous o ()
{-# REWRITE K-vacuous #-}

smuggle : (o : One) → Bool → (x : ⊥) → K o x
smuggle o z x = z

wrap : (o : One) (x : ⊥) → (One → Bool → Bool) → Pair (One → K o x → Bool) One
wrap o x f = f , one

G : One → (⊥ → ⊥) → Bool
G one _ = true

G-vacuous : (o : One) (p : ⊥) → G o (λ _ → p) ≡ false
G-vacuous o ()
{-# REWRITE G-vacuous #-}

both : Pair
  ((x : ⊥) → wrap one x (λ o z → same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (G o (smuggle one z)))))))))))))))))))))))))))) ≡ wrap one x (λ o z → same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (false))))))))))))))))))))))))))))
  (_≡_ {A = One → Bool → Bool} (λ o z → same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (G o (smuggle one z)))))))))))))))))))))))))))) (λ o z → same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (false))))))))))))))))))))))))))))
both = (λ x → refl) , refl

apart : {f g : One → Bool → Bool} {A : Set} → Pair A (f ≡ g) → f one true ≡ g one true
apart (_ , refl) = refl

clash : true ≡ false → ⊥
clash ()

bad : ⊥
bad = clash (apart both)
