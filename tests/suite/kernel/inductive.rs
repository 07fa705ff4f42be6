//! Datatypes and records: positivity, the sizes of fields, and η.

use super::{Kind::*, refuses, separates};

#[test]
fn positivity_is_strict() {
    separates("D", NotPositive, "data D : Set = c : «(Nat → D) ¦ ((D → Bool) → Bool)» → D");
    separates("R", NotPositive, "record R : Set = c (field : «Nat → R ¦ R → ⊥»)");
    separates("D", NotPositive, "data D : Set = c : .(f : «Nat → D ¦ D → ⊥») → D");
}

#[test]
fn positivity_looks_through_earlier_types() {
    separates("D", NotPositive, "data F (A : Set) : Set = f : «(⊥ → A) ¦ (A → ⊥)» → F A  data D : Set = c : F D → D");
}

#[test]
fn positivity_looks_through_stuck_functions() {
    separates(
        "D",
        NotPositive,
        "def F : Nat → Set → Set → Set = λ n A B → case n { zero → A → B | suc m → F m «A B ¦ B A» }
         data D : Set = c : (n : Nat) → F n ⊥ D → D",
    );
}

#[test]
fn positivity_looks_through_the_functions_of_the_block() {
    separates(
        "D",
        NotPositive,
        "mutual {
           data D : Set = c : (b : Bool) → T b → D
           def T : Bool → Set = λ b → case b { false → ⊥ | true → «⊥ → D ¦ D → ⊥» } }",
    );
}

#[test]
fn nothing_is_positive_in_a_postulate_a_variable_or_an_index() {
    refuses("D", NotPositive, "postulate F : Set → Set  data D : Set = c : F D → D");
    refuses("D", NotPositive, "data D (F : Set → Set) : Set = c : F (D F) → D F");
    refuses("D", NotPositive, "data Not : Set → Set = no : (A : Set) → (A → ⊥) → Not A  data D : Set = c : Not D → D");
}

#[test]
fn what_a_function_splits_on_is_not_positive() {
    separates(
        "D",
        NotPositive,
        "data Code : Set₁ = code : Set → Code
         def Open : One → Code → Set = λ o c → case o { one → case c { code A → A → ⊥ } }
         data D : Set = c : (o : One) → Open o (code «Nat ¦ D») → D",
    );
}

#[test]
fn a_universe_may_be_inductive_recursive_but_not_contain_itself() {
    separates(
        "U",
        NotPositive,
        "mutual {
           data U : Set = base : U | pi : (a : U) → (El a → U) → U
           def El : U → Set = λ u → case u { base → «Nat ¦ U» | pi a b → (x : El a) → El (b x) } }",
    );
}

#[test]
fn a_constructor_builds_its_own_type_at_its_own_parameters() {
    separates("c", WrongFormer, "data D : Set = c : «D ¦ ⊥»");
    separates("c", WrongFormer, "data D (A : Set) : Set = c : D «A ¦ Nat»");
    separates("x", WrongFormer, "def x : «⊤ ¦ ⊥» = tt");
}

#[test]
fn the_sort_of_a_type_does_not_depend_on_an_index() {
    separates("D", WrongFormer, "data D «(ℓ : Level) : ¦ : (ℓ : Level) →» SetAt ℓ");
}

#[test]
fn a_large_field_must_be_forced_by_a_relevant_index() {
    separates("c", FieldTooLarge, "data D : Set → Set = c : (A : Set) → D «A ¦ (A → A)»");
    separates("c", FieldTooLarge, "data D : « ¦ .»(A : Set) → Set = c : (A : Set) → D A");
    separates(
        "c",
        FieldTooLarge,
        "data Code : «Set₁ ¦ PropAt (lsuc lzero)» = code : Set → Code
         data D : Code → Set = c : (A : Set) → D (code A)",
    );
    separates(
        "c",
        FieldTooLarge,
        "data Code : Set₁ = code : « ¦ .»(A : Set) → Code  data D : Code → Set = c : (A : Set) → D (code A)",
    );
}

#[test]
fn a_field_that_is_merely_equal_to_an_index_is_not_forced() {
    separates("c", FieldTooLarge, "data D (A : Set) : «Set₁ ¦ Set» = c : (B : Set) → Eq₁ Set A B → D A");
}

#[test]
fn a_record_has_eta_when_its_recursion_passes_through_a_datatype() {
    separates(
        "p",
        Mismatch,
        "data Maybe (A : Set) : Set = nothing : Maybe A | just : A → Maybe A
         record R : Set = make (next : «Maybe ¦ Two» R)
         def p : (r : R) → Eq R r (make (r .next)) = λ r → refl",
    );
}

#[test]
fn a_recursive_record_is_neither_a_singleton_nor_empty_by_eta() {
    let record = "data Maybe (A : Set) : Set = nothing : Maybe A | just : A → Maybe A
                  record R : Set = make (next : Maybe R)";
    refuses("p", Mismatch, &format!("{record} def p : (r s : R) → Eq R r s = λ r s → refl"));
    refuses("f", MissingCase, &format!("{record} def f : R → ⊥ = λ r → absurd"));
    let recursion = "def f : R → Nat = λ r → case r { make m → case m { nothing → 0 | just s → f «s ¦ (make m)» } }";
    separates("f", NonTerminating, &format!("{record} {recursion}"));
}

#[test]
fn a_datatype_has_no_eta() {
    separates("p", Mismatch, "def p : (x : «⊤ ¦ One») → Eq «⊤ ¦ One» x «tt ¦ one» = λ x → refl");
}
