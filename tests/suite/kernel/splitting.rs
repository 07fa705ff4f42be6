//! Coverage and unification: a case is left out only if it is impossible. Also the literals and primitives.

use super::{Kind::*, refuses, separates};

const TEXT: &str = "postulate Char holds char : Set  postulate String holds string : Set";

#[test]
fn an_absurd_case_needs_an_empty_variable() {
    separates("f", MissingCase, "def f : Eq Nat 0 «1 ¦ 0» → ⊥ = λ p → absurd");
    separates("f", MissingCase, "def f : Two «⊥ ¦ One» → ⊥ = λ p → absurd");
}

#[test]
fn every_field_is_defined() {
    separates("t", MissingCase, "def t : Two Nat = fields { left → 0 «| right → 0 ¦ » }");
}

#[test]
fn a_comparison_with_literals_has_a_default() {
    let source = format!("{TEXT} def f : Char → Nat = λ c → compare c {{ 'a' → 0 «| else → 1 ¦ » }}");
    separates("f", MissingCase, &source);
}

#[test]
fn a_default_does_not_compute_on_a_variable() {
    let source = format!(
        "{TEXT} def f : Char → Nat = λ c → compare c {{ 'a' → 0 | else → 1 }}
         def p : (c : Char) → Eq Nat (f «'b' ¦ c») 1 = λ c → refl"
    );
    separates("p", Mismatch, &source);
}

#[test]
fn a_solution_does_not_outlive_its_branch() {
    refuses("f", Mismatch, "def f : (b : Bool) → Eq Bool b false = λ b → case b { false → refl | true → refl }");
}

#[test]
fn only_a_cycle_through_constructors_is_impossible() {
    separates("f", MissingCase, "def f : (n : Nat) → Eq Nat n (suc «n ¦ (pred n)») → ⊥ = λ n p → absurd");
}

#[test]
fn functions_and_type_formers_are_not_injective() {
    refuses("f", MissingCase, "def f : (g : Nat → Nat) → Eq Nat (g 0) (g 1) → ⊥ = λ g p → absurd");
    refuses(
        "f",
        UnificationStuck,
        "data I (F : Set → Set) : Set
         def f : (F G : Set → Set) → Eq₁ Set (I F) (I G) → Eq₁ (Set → Set) F G = λ F G p → case p { refl₁ → refl₁ }",
    );
}

#[test]
fn proofs_and_irrelevant_fields_do_not_conflict() {
    separates(
        "f",
        MissingCase,
        "data Either : «Set ¦ Prop» = this : Either | that : Either
         data Is : Either → Set = is : Is this
         def f : Is that → ⊥ = λ p → absurd",
    );
    separates(
        "f",
        MissingCase,
        "data Box : Set = box : « ¦ .»(b : Bool) → Box  def f : Eq Box (box true) (box false) → ⊥ = λ p → absurd",
    );
    separates("f", MissingCase, "data Is : « ¦ .»(b : Bool) → Set = is : Is true  def f : Is false → ⊥ = λ p → absurd");
}

#[test]
fn constructors_of_different_types_do_not_conflict() {
    separates(
        "f",
        MissingCase,
        "data Bit : Set = off : Bit | on : Bit
         data Same (A : Set) (x : A) : (B : Set) → B → Set₁ = itself : Same A x A x
         def f : Same Bool true «Bool false ¦ Bit off» → ⊥ = λ p → absurd",
    );
}

#[test]
fn an_oversized_field_is_not_injective() {
    separates(
        "f",
        UnificationStuck,
        "data Tag : Set → «Set₁ ¦ Set» = tag : (A : Set) → Tag A
         data Same (A : «Set₁ ¦ Set») (x : A) : (B : «Set₁ ¦ Set») → B → Setω = itself : Same A x A x
         def f : (A B : Set) → Same (Tag A) (tag A) (Tag B) (tag B) → Eq₁ Set A B =
           λ A B p → case p { itself → refl₁ }",
    );
}

#[test]
fn a_refuted_branch_does_not_compute() {
    refuses(
        "p",
        Mismatch,
        "def f : Eq Nat 0 1 → Nat = λ p → case p { refl → 7 }
         def p : (q : Eq Nat 0 1) → Eq Nat (f q) 7 = λ q → refl",
    );
}

#[test]
fn a_type_is_not_empty_while_its_constructors_are_unchecked() {
    refuses(
        "none",
        MissingCase,
        "mutual {
           def none : D → ⊥ = λ d → absurd
           data D : Set = c : T → D
           def T : Set = ⊤ }",
    );
}

#[test]
fn a_literal_needs_a_type_that_holds_it() {
    separates("s", WrongFormer, "postulate String «holds string ¦ » : Set  def s : String = \"a\"");
    separates("s", WrongFormer, "postulate String holds «string ¦ char» : Set  def s : String = \"a\"");
    separates("P", WrongFormer, "postulate P holds string : «Set ¦ Prop»");
}

#[test]
fn a_primitive_computes_to_refl_only_on_equal_sides() {
    separates(
        "p",
        Mismatch,
        "primitive primEraseEquality : (x y : Nat) → Eq Nat x y → Eq Nat x y
         def cast : (x y : Nat) → Eq Nat x y → Nat = λ x y p → case p { refl → 7 }
         def p : (x y : Nat) (q : Eq Nat x «x ¦ y») → Eq Nat (cast x «x ¦ y» (primEraseEquality x «x ¦ y» q)) 7 =
           λ x y q → refl",
    );
}

#[test]
fn a_primitive_computes_only_at_its_declared_type() {
    let source = format!(
        "{TEXT} primitive primStringAppend : String → String → «String ¦ Char»
         def f : «String ¦ Char» → Nat = λ s → compare s {{ else → 0 }}
         def p : Eq Nat (f (primStringAppend \"a\" \"b\")) 0 = refl"
    );
    separates("p", Mismatch, &source);
}
