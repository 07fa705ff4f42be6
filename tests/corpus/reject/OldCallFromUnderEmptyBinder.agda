-- reject: typing
-- Under an empty binder `mk o` seems to reach only the harmless leaf of h, but `mk one` reaches `bad`.
-- That call is closed and shared, and is evaluated before the match, so its age does not vouch for it.
{-# OPTIONS --rewriting #-}
module OldCallFromUnderEmptyBinder where
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Equality.Rewrite

data ⊥ : Set where
data One : Set where one : One

k : One → ⊥ → Bool
k one _ = false

k-vacuous : (o : One) (x : ⊥) → k o x ≡ true
k-vacuous o ()
{-# REWRITE k-vacuous #-}

G : One → (⊥ → ⊥) → Bool
G one _ = true

G-vacuous : (o : One) (p : ⊥) → G o (λ _ → p) ≡ false
G-vacuous o ()
{-# REWRITE G-vacuous #-}

same again : ⊥ → ⊥
same x = x
again x = x

-- Its first two arguments are compared, and so evaluated, before the rule is tried.
clash : (f g : ⊥ → ⊥) → f ≡ g → ((o : One) → G o f ≡ false) → ⊥
clash f _ _ e with e one
... | ()

{-# TERMINATING #-}
bad : ⊥
h : Bool → Bool → ⊥ → ⊥
mk mk′ : One → ⊥ → ⊥
h true _ x = x
h false true x = same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (bad))))))))))))))))))))))))))
h false false x = bad
mk o x = h (k o x) true x
mk′ o x = h (k o x) false x
bad = clash (mk one) (mk′ one) refl (λ o → refl)

twin : ⊥
twin = again (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (same (bad))))))))))))))))))))))))))
