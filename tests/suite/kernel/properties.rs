//! Seeded properties: levels against numbers, and fast arithmetic against the unary definitions.

use super::{Kind, accepts, failures, limits, read, refuses};
use fastrand::Rng;

/// A level in the variables `a`, `b` and `c`, with its value at each of some assignments.
fn level(rng: &mut Rng, depth: u32, assignments: &[[u32; 3]]) -> (String, Vec<u32>) {
    match rng.usize(..if depth == 0 { 4 } else { 12 }) {
        3 => ("lzero".into(), vec![0; assignments.len()]),
        variable @ 0..3 => (["a", "b", "c"][variable].into(), assignments.iter().map(|at| at[variable]).collect()),
        4..7 => {
            let (text, values) = level(rng, depth - 1, assignments);
            (format!("(lsuc {text})"), values.iter().map(|value| value + 1).collect())
        }
        _ => {
            let (left, right) = (level(rng, depth - 1, assignments), level(rng, depth - 1, assignments));
            (format!("(lmax {} {})", left.0, right.0), left.1.iter().zip(&right.1).map(|(a, b)| *a.max(b)).collect())
        }
    }
}

/// Checks claims that are one block each. Those marked false, and no others, must be refused with this kind.
#[track_caller]
fn decides(definitions: &str, claims: &[(String, bool)], kind: Kind) {
    let true_ones = claims.iter().filter(|claim| claim.1).count();
    assert!(true_ones >= 20 && claims.len() - true_ones >= 20, "{true_ones} of {} claims hold", claims.len());
    let texts: Vec<_> = (0..).zip(claims).map(|(number, claim)| claim.0.replace('#', &format!("{number}"))).collect();
    let (program, _) = read(&format!("{definitions} {}", texts.join(" ")));
    let failures = failures(&program, limits()).unwrap();
    for (block, (text, holds)) in program.blocks[program.blocks.len() - claims.len()..].iter().zip(claims) {
        let failure = failures.iter().find(|failure| block.declarations.contains(&failure.declaration.0));
        assert_eq!(failure.map(|failure| Kind::of(&failure.error)), (!holds).then_some(kind), "{text}");
    }
}

#[test]
fn levels_compare_as_their_values_do() {
    // No offset exceeds 3, so a variable at 9 outweighs all the rest.
    let assignments: Vec<[u32; 3]> = (0..27).map(|n| [n % 3, n / 3 % 3, n / 9].map(|at| [0, 1, 9][at])).collect();
    let mut rng = Rng::with_seed(1);
    let levels: Vec<_> = (0..300).map(|_| level(&mut rng, 3, &assignments)).collect();
    let (mut equalities, mut bounds) = (Vec::new(), Vec::new());
    for (position, (left, lower)) in levels.iter().enumerate() {
        let alike = levels.iter().find(|(text, values)| values == lower && text != left);
        for (right, upper) in [&levels[(position + 1) % levels.len()]].into_iter().chain(alike) {
            let equality = format!("def p# : (a b c : Level) → Eq Level {left} {right} = λ a b c → refl");
            equalities.push((equality, lower == upper));
            let bound = format!("data D# (a b c : Level) (A : SetAt {left}) : SetAt {right} = c# : A → D# a b c A");
            bounds.push((bound, lower.iter().zip(upper).all(|(lower, upper)| lower <= upper)));
        }
    }
    decides("", &equalities, Kind::Mismatch);
    decides("", &bounds, Kind::FieldTooLarge);
}

/// Each operation's hint, arity and result type.
const OPERATIONS: [(&str, usize, &str); 7] = [
    ("add", 2, "Nat"),
    ("subtract", 2, "Nat"),
    ("multiply", 2, "Nat"),
    ("div-helper", 4, "Nat"),
    ("mod-helper", 4, "Nat"),
    ("equal", 2, "Bool"),
    ("less", 2, "Bool"),
];

/// `@` stands for a prefix of each name.
const DEFINITIONS: &str = "
    def @add hint add : Nat → Nat → Nat = λ m n → case m { zero → n | suc i → suc (@add i n) }
    def @subtract hint subtract : Nat → Nat → Nat =
      λ m n → case n { zero → m | suc j → case m { zero → zero | suc i → @subtract i j } }
    def @multiply hint multiply : Nat → Nat → Nat = λ m n → case m { zero → zero | suc i → @add n (@multiply i n) }
    def @div-helper hint div-helper : Nat → Nat → Nat → Nat → Nat = λ k m n j →
      case n { zero → k | suc i → case j { zero → @div-helper (suc k) m i m | suc l → @div-helper k m i l } }
    def @mod-helper hint mod-helper : Nat → Nat → Nat → Nat → Nat = λ k m n j →
      case n { zero → k | suc i → case j { zero → @mod-helper zero m i m | suc l → @mod-helper (suc k) m i l } }
    def @equal hint equal : Nat → Nat → Bool = λ m n → case m {
      zero → case n { zero → true | suc j → false } | suc i → case n { zero → false | suc j → @equal i j } }
    def @less hint less : Nat → Nat → Bool =
      λ m n → case n { zero → false | suc j → case m { zero → true | suc i → @less i j } }
";

/// The operations as `fast-…`, with their hints, and as `slow-…`, without.
fn fast_and_slow(definitions: &str) -> String {
    let slow =
        OPERATIONS.iter().fold(definitions.to_owned(), |text, (hint, ..)| text.replace(&format!("hint {hint}"), ""));
    definitions.replace('@', "fast-") + &slow.replace('@', "slow-")
}

fn agreement(rng: &mut Rng, rounds: usize) -> Vec<(String, bool)> {
    let mut claims = Vec::new();
    for (name, arity, ty) in OPERATIONS {
        for _ in 0..rounds {
            let mut numeral = || [format!(" {}", rng.u8(..12)), format!(" (suc {})", rng.u8(..3)), " zero".into()];
            let choices: Vec<_> = (0..arity).map(|_| numeral()).collect();
            let arguments: String =
                choices.iter().map(|forms| forms[rng.usize(..6).saturating_sub(3)].as_str()).collect();
            let (holds, slow) = (rng.u8(..4) > 0, format!("(slow-{name} {arguments})"));
            let right = if holds { slow } else { format!("({} {slow})", if ty == "Nat" { "suc" } else { "not" }) };
            claims.push((format!("def p# : Eq {ty} (fast-{name} {arguments}) {right} = refl"), holds));
        }
    }
    claims
}

#[test]
fn fast_arithmetic_agrees_with_the_unary_definitions() {
    decides(&fast_and_slow(DEFINITIONS), &agreement(&mut Rng::with_seed(2), 80), Kind::Mismatch);
}

#[test]
fn a_hint_on_a_slightly_different_definition_changes_no_result() {
    let changes = [
        ("{ zero → n |", "{ zero → suc n |"),
        ("suc (@add i n)", "suc (suc (@add i n))"),
        ("{ zero → m |", "{ zero → zero |"),
        ("{ zero → zero | suc i → @subtract", "{ zero → j | suc i → @subtract"),
        ("@subtract i j", "@subtract m j"),
        ("{ zero → zero | suc i → @add", "{ zero → n | suc i → @add"),
        ("@add n (", "@add m ("),
        ("{ zero → k |", "{ zero → j |"),
        ("m i m", "m i k"),
        ("m i l", "m i j"),
        ("suc j → false }", "suc j → @equal m j }"),
        ("{ zero → false | suc j → @equal", "{ zero → true | suc j → @equal"),
        ("@equal i j", "@equal i n"),
        ("@less i j", "@less m j"),
    ];
    for (from, to) in changes {
        assert!(DEFINITIONS.contains(from), "{from}");
        let definitions = fast_and_slow(&DEFINITIONS.replace(from, to));
        decides(&definitions, &agreement(&mut Rng::with_seed(3), 16), Kind::Mismatch);
    }
}

#[test]
fn only_the_hinted_operations_run_on_large_numbers() {
    let claims = [
        "Eq Nat (@add 1000000000000 1) 1000000000001",
        "Eq Nat (@subtract 1000000000000 999999999999) 1",
        "Eq Nat (@multiply 1000000000000 0) 0",
        "Eq Nat (@div-helper 0 6 1000000000000 6) 142857142857",
        "Eq Nat (@mod-helper 0 6 1000000000000 6) 1",
        "Eq Bool (@equal 1000000000000 1000000000000) true",
        "Eq Bool (@less 1000000000000 1000000000001) true",
    ];
    let program =
        |claim: &str, prefix| format!("{} def p : {} = refl", fast_and_slow(DEFINITIONS), claim.replace('@', prefix));
    claims.iter().for_each(|claim| accepts(&program(claim, "fast-")));
    refuses("p", Kind::Steps, &program(claims[5], "slow-"));
}
