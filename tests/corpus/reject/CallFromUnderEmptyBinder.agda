-- reject: typing
-- Under an empty binder `mk o` seems to reach only the harmless leaf of h, but `mk one` reaches `bad`.
-- A rule must not take that call out from under the binder, where termination has not counted it.
{-# OPTIONS --rewriting #-}
module CallFromUnderEmptyBinder where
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

clash : (f : ⊥ → ⊥) → ((o : One) → G o f ≡ false) → ⊥
clash f e with e one
... | ()

{-# TERMINATING #-}
bad : ⊥
h : Bool → ⊥ → ⊥
mk : One → ⊥ → ⊥
h true x = x
h false x = bad
mk o x = h (k o x) x
bad = clash (mk one) (λ o → refl)
