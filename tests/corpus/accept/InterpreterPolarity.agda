-- accept
-- An interpreter passes its recursive call one more argument than it was given itself.
-- The polarities of its arguments must not be sought at ever later positions.
module InterpreterPolarity where
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality

data Ty : Set where
  nat : Ty
  _⇒_ : Ty → Ty → Ty

⟦_⟧ : Ty → Set
⟦ nat ⟧ = Nat
⟦ a ⇒ b ⟧ = ⟦ a ⟧ → ⟦ b ⟧

data Tm : Ty → Set where
  var : Tm nat
  succ : Tm (nat ⇒ nat)
  app : ∀ {a b} → Tm (a ⇒ b) → Tm a → Tm b

eval : ∀ {a} → Tm a → Nat → ⟦ a ⟧
eval var n = n
eval succ n = suc
eval (app f t) n = eval f n (eval t n)

data Pair : Set where _,_ : Nat → Nat → Pair

same : (t : Tm nat) (m n : Nat) → _≡_ {A = Pair} (eval t m , m) (eval t n , n) → m ≡ n
same t m .m refl = refl
