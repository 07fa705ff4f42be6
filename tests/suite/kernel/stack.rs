//! A short program can make the kernel recurse deeply. On each path, the depth limit comes before the stack's end.

use super::{Kind, read};
use calf_verify::kernel::Limits;
use calf_verify::schedule::{Outcome, check};

/// `tower A f x n` applies `f` to `x`, `n` times.
const TOWER: &str = "
    def tower : (ℓ : Level) (A : SetAt ℓ) → (A → A) → A → Nat → A =
      λ ℓ A f x n → case n { zero → x | suc m → f (tower ℓ A f x m) }
    def deep : (A : Set) → (A → A) → A → A = λ A f x → tower lzero A f x 1000000
    def deeper : (A : Set) → (A → A) → A → A = λ A f x → tower lzero A f x 1000001
    def Deep : (Set → Set) → Set → Set = λ F A → tower (lsuc lzero) Set F A 1000000
    def Deeper : (Set → Set) → Set → Set = λ F A → tower (lsuc lzero) Set F A 1000001";

const PATHS: [(&str, &str); 12] = [
    ("splitting", "def p : Eq Bool (deep Bool not true) true = refl"),
    ("spines", "def p : (f : Nat → Nat) → Eq Nat (deep Nat f 0) (deeper Nat f 0) = λ f → refl"),
    ("calls", "postulate f : Nat → Nat  def p : Eq Nat (deep Nat f 0) (deeper Nat f 0) = refl"),
    ("domains", "def p : Eq₁ Set (Deep (λ A → A → ⊥) ⊤) (Deeper (λ A → A → ⊥) ⊤) = refl₁"),
    ("singletons", "def p : (x y : Deep Two ⊤) → Eq (Deep Two ⊤) x y = λ x y → refl"),
    ("emptiness", "def p : Deep Two ⊥ → ⊥ = λ x → absurd"),
    ("positivity", "data D : Set = c : Deep Two D → D"),
    (
        "levels",
        "postulate f : Level → Level
         def p : Eq Level (deep Level (λ ℓ → lsuc (f ℓ)) lzero) (deeper Level (λ ℓ → lsuc (f ℓ)) lzero) = refl",
    ),
    (
        "matching",
        "postulate f : Nat → Nat  postulate law : (n : Nat) → Eq Nat (f (suc n)) (suc n)
         rule r : (n : Nat) → Eq Nat (f (suc n)) (suc n) = law
         def p : Eq Nat (deep Nat f 1) 1 = refl",
    ),
    (
        "repeated variables",
        "postulate f : Nat → Nat → Nat  postulate law : (n : Nat) → Eq Nat (f n n) n
         rule r : (n : Nat) → Eq Nat (f n n) n = law
         def p : Eq Nat (deep Nat (f 1) 1) 1 = refl",
    ),
    (
        "arithmetic",
        "def add hint add : Nat → Nat → Nat = λ m n → case m { zero → n | suc i → suc (add i n) }
         def p : Eq Nat (deep Nat (add 0) 0) 0 = refl",
    ),
    (
        "primitives",
        "postulate String holds string : Set  primitive primStringAppend : String → String → String
         def p : Eq String (deep String (primStringAppend \"\") \"\") \"\" = refl",
    ),
];

#[test]
fn deep_computation_reaches_the_depth_limit() {
    let limits = Limits { depth: 20_000, ..Limits::default() };
    for (path, source) in PATHS {
        let (program, _) = read(&format!("{TOWER} {source}"));
        let outcomes = check(&program, limits, 1, &|| {}).unwrap().outcomes;
        let Some(Outcome::Failed(failure)) = outcomes.last() else { panic!("{path}: {:?}", outcomes.last()) };
        assert_eq!(Kind::of(&failure.error), Kind::Depth, "{path}");
    }
}
