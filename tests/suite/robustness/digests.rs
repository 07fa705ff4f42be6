//! A digest ignores the names of bound variables, and notices any other change. The pins of calf are the digests here.

use super::draft::{Draft, Slot, items, items_mut, only, slots, walk_declaration};
use super::mutation::{Checker, Original, setting};
use super::mutator::{CHANGES, Mutator};
use crate::support::{read_json, repository};
use calf_verify::report::{ProblemKind, Verdict};
use fastrand::Rng;
use serde_json::Value;
use std::sync::Arc;

const ROOTS: [&str; 5] = ["Calf.Sequencing", "Calf.Parallel", "Calf.Refinement", "Calf.Modalities", "Calf.Types.List"];

/// A declaration's tree, without what a digest is documented to ignore.
fn content(mut tree: Value) -> Value {
    only(Slot::Binder, slots(&mut tree)).into_iter().for_each(|binder| *binder = Value::Null);
    walk_declaration(&mut tree, &mut |term| {
        if term[0] == "lam" {
            term[1] = Value::Null;
        } else if term[0] == "pi" || term[0] == "arrow" {
            term[1] = [term[1]["hiding"].take(), (term[1]["irrelevant"] == true).into()].into();
        }
    });
    tree.as_object_mut().unwrap().retain(|key, _| !matches!(key.as_str(), "line" | "visibility" | "arithmetic"));
    tree
}

#[test]
fn renaming_bound_variables_changes_no_digest() {
    let (mut rng, checker) = (Rng::with_seed(setting("CALF_SEED", 1)), Checker::new());
    for root in ROOTS.repeat(4) {
        let mut draft = Draft::exports().up_to(root);
        for binder in draft.modules.iter_mut().flat_map(|module| items_mut(&mut Arc::make_mut(module).0["binders"])) {
            binder["name"] = (0..rng.usize(1..3)).map(|_| rng.char('a'..='e')).collect::<String>().into();
        }
        let report = checker.check(draft.write().path(), root);
        assert!(report.verdict() == Verdict::Verified && !report.axioms.is_empty(), "{:?}", report.problems);
    }
}

#[test]
fn a_digest_changes_exactly_when_the_content_does() {
    let (mut rng, checker) = (Rng::with_seed(setting("CALF_SEED", 1)), Checker::new());
    let signature = read_json(repository("signatures/calf.json"));
    let pins = items(&signature["axioms"]).iter().chain(items(&signature["definitions"]));
    let pinned: Vec<_> = pins.map(|pin| pin["name"].as_str().unwrap()).collect();
    let mut originals = ROOTS.map(|root| Original::new(root, Draft::exports().up_to(root)));
    let (mut changed, mut unchanged) = (0, 0);
    while changed < 500 || unchanged < 20 {
        let (original, name) = (&mut originals[rng.usize(..ROOTS.len())], *rng.choice(&pinned).unwrap());
        let Some((position, place)) = original.draft.find(name) else { continue };
        let (module, change) = (original.draft.modules[position].clone(), rng.choice(CHANGES).unwrap());
        let Some(mutant) = Mutator::mutate(&module, place, change, false, &mut rng) else { continue };
        let label = format!("{change:?} in {name}");
        let report = checker.check_mutant(original, position, &mutant, &label);
        // A declaration that moves may leave the scope of its users, and then they are not audited.
        if report.certificate.is_none() || mutant.places() != module.places() || mutant.name_at(place) != name {
            continue;
        }
        let differs = content(mutant.tree_at(place)) != content(module.tree_at(place));
        let is_noticed = report.problems.iter().any(|problem| problem.kind == ProblemKind::Signature);
        assert_eq!(is_noticed, differs, "{label}: {}\n{:?}", mutant.tree_at(place), report.problems);
        *(if differs { &mut changed } else { &mut unchanged }) += 1;
    }
}
