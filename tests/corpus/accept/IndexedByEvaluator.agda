-- accept
-- A type theory indexed by its own evaluator, which takes one more argument under each application.
-- Positivity must not seek its polarities at ever later positions.
module IndexedByEvaluator where
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit
data Cx : Set₁
Env : Cx → Set
data Cx where
  ε : Cx
  _,,_ : (Γ : Cx) → (Env Γ → Set) → Cx
Env ε = ⊤
Env (Γ ,, A) = Σ (Env Γ) A
data Tm : (Γ : Cx) → (Env Γ → Set) → Set₁
ev : ∀ {Γ A} → Tm Γ A → (γ : Env Γ) → A γ
data Tm where
  lam : ∀ {Γ A} {B : (γ : Env Γ) → A γ → Set} → Tm (Γ ,, A) (λ γ → B (fst γ) (snd γ)) → Tm Γ (λ γ → (a : A γ) → B γ a)
  app : ∀ {Γ A} {B : (γ : Env Γ) → A γ → Set} → Tm Γ (λ γ → (a : A γ) → B γ a) → (t : Tm Γ A) → Tm Γ (λ γ → B γ (ev t γ))
ev (lam t) γ a = ev t (γ , a)
ev (app f t) γ = ev f γ (ev t γ)
