//! Each cache is asked twice about one term, in situations that differ only in what its key must hold.

use super::{Kind::*, refuses, separates};

/// Wraps a term until it is large and costly enough for every cache.
fn padded(ty: &str, term: &str) -> String {
    (0..24).fold(term.into(), |inner, _| format!("(id {ty} {inner})"))
}

const ID: &str = "def id : (A : Set) → A → A = λ A x → x";

#[test]
fn a_comparison_is_not_reused_at_another_type() {
    let [first, second] = ["x", "y"].map(|result| format!("(λ n k x y → k {} {result})", padded("Nat", "n")));
    let [first, second] = [first, second.replace("(id Nat n)", "(id Nat (id Nat n))")];
    let at = |ty: &str| format!("(Nat → (Nat → {ty} → Nat) → {ty} → {ty} → Nat)");
    let (unit, other) = (at("⊤"), at("«⊤ ¦ Nat»"));
    let source =
        format!("{ID} def p : Σ (Eq {unit} {first} {second}) (λ q → Eq {other} {first} {second}) = pair refl refl");
    separates("p", Mismatch, &source);
}

#[test]
fn a_comparison_is_not_reused_in_another_branch() {
    let term = padded("Bool", "b");
    let source =
        format!("{ID} def p : (b : Bool) → Eq Bool {term} «b ¦ false» = λ b → case b {{ false → refl | true → refl }}");
    separates("p", Mismatch, &source);
}

#[test]
fn a_reduction_is_not_reused_in_another_branch() {
    separates(
        "p",
        Mismatch,
        "def p : (b : Bool) → Eq Bool (not (not b)) «b ¦ false» = λ b → case b { false → refl | true → refl }",
    );
}

#[test]
fn a_stuck_call_reduces_once_its_leaf_is_accepted() {
    separates("p", Mismatch, "mutual { def p : Eq Nat n «0 ¦ 1» = refl  def n : Nat = 0 }");
}

#[test]
fn a_suspension_is_not_shared_between_environments() {
    let term = padded("Nat", "n");
    let source = format!(
        "{ID} def f : Nat → Two Nat = λ n → two {term} {term}
         def p : Eq Nat (f 0 .left) (f «0 ¦ 1» .right) = refl"
    );
    separates("p", Mismatch, &source);
}

#[test]
fn a_typing_is_not_reused_at_another_type() {
    separates(
        "p",
        Mismatch,
        "def p : Σ (Nat → Nat → Nat) (λ f → Nat → «Nat ¦ Bool» → Nat) = pair (λ x y → y) (λ x y → y)",
    );
}

#[test]
fn a_typing_is_not_reused_in_another_context() {
    separates(
        "p",
        Mismatch,
        "def p : Σ (Nat → Nat) (λ f → «Nat ¦ Bool» → Nat) = pair (λ x → pred (pred x)) (λ x → suc (pred (pred x)))",
    );
}

#[test]
fn a_typing_is_not_reused_in_another_branch() {
    separates(
        "f",
        Mismatch,
        "def T : Bool → Set = λ b → case b { false → Nat | true → «Nat ¦ Bool» }
         def f : (b : Bool) → T b → Nat = λ b x → case b { false → pred (pred x) | true → pred (pred x) }",
    );
}

#[test]
fn a_typing_in_an_irrelevant_position_is_not_reused_in_a_relevant_one() {
    separates(
        "f",
        IrrelevantUse,
        "def f : « ¦ .»(n : Nat) → Σ (Squash Nat) (λ s → Nat) = λ n → pair (squash (pred (pred n))) (pred (pred n))",
    );
    separates(
        "p",
        IrrelevantUse,
        "« ¦ irrelevant» def n : Nat = 0
         def p : Σ (Squash Nat) (λ s → Nat) = pair (squash (pred (pred n))) (pred (pred n))",
    );
}

#[test]
fn a_typing_under_an_empty_binder_is_not_reused_outside_it() {
    let source = format!(
        "{ID} def keep : False → False = λ z → z
         def F : One → (False → False) → Set = λ o h → case o {{ one → ⊥ }}
         def anything : (A : Set₁) → False → A = λ A p → absurd
         rule r : (o : One) (p : False) → Eq₁ Set (F o (λ z → p)) ⊤ = λ o p → anything (Eq₁ Set (F o (λ z → p)) ⊤) p
         def forged : (o : One) → Σ ((x : False) → F o (λ z → x)) (λ g → F o keep) =
           λ o → pair (λ x → id ⊤ tt) (id ⊤ tt)"
    );
    refuses("forged", Mismatch, &source);
}

#[test]
fn a_remembered_typing_hides_no_call() {
    // The same call descends where `n` is a successor of `m`, and not where it equals `m`.
    separates(
        "f",
        NonTerminating,
        "data Step (m : Nat) : Nat → Set = down : Step m (suc m) | stay : Step m «(suc (suc m)) ¦ m»
         def f : (n : Nat) → ((m : Nat) → Step m m) → (m : Nat) → Step m n → Nat =
           λ n all m s → case s { down → f m all m (all m) | stay → f m all m (all m) }",
    );
}

#[test]
fn a_polarity_is_not_reused_for_another_argument() {
    separates(
        "p",
        Mismatch,
        "def f : One → Nat → Nat → Nat = λ o x y → case o { one → y }
         def p : (o : One) → Eq Nat (f o 0 0) (f o 1 «0 ¦ 1») = λ o → refl",
    );
}

#[test]
fn nothing_is_remembered_from_one_block_to_the_next() {
    let term = format!("(λ b → {})", padded("Bool", "(same b b)"));
    let statement = format!("Eq (Bool → Bool) {term} (λ b → true) = refl");
    let source = format!(
        "{ID} module rule r : (b : Bool) → Eq Bool (same b b) true = same-refl
         def p : {statement} « ¦ module» def q : {statement}"
    );
    separates("q", Mismatch, &source);
}
