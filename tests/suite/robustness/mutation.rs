//! Mutants of real certificates, through the whole checker.
//!
//! `CALF_MUTANTS` sets their number and `CALF_SEED` the seed. If `CALF_SURVIVORS` names a folder, the changed module of
//! each mutant that verifies is kept there, beside its original.

use super::draft::{Draft, ModuleFile, Slot, items, only, slots, term_slots, walk};
use super::mutator::{CHANGES, Change, Mutator};
use crate::support::{corpus, corpus_certificate, write};
use calf_verify::report::{ProblemKind, Report, Style, Verdict};
use calf_verify::{Options, verify};
use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{env, fs, thread};
use tempfile::TempDir;

/// Far longer than any check within the limits takes.
const HANG: Duration = Duration::from_secs(60);

pub fn setting(variable: &str, default: u64) -> u64 {
    env::var(variable).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{variable} is not a number")))
}

/// Checks certificates in this process, on a thread that is watched.
pub struct Checker {
    requests: mpsc::Sender<Box<Path>>,
    reports: mpsc::Receiver<Report>,
}

impl Checker {
    pub fn new() -> Self {
        let ((requests, folders), (answers, reports)) = (mpsc::channel::<Box<Path>>(), mpsc::channel());
        let mut options = Options { jobs: 1, ..Options::default() };
        (options.limits.kernel.steps, options.limits.kernel.depth) = (200_000, 2_000);
        // Other tests keep rayon's global pool waiting for Agda.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let serve = move || {
            for folder in folders {
                let report = verify(&folder, &options, &|_| {}).unwrap();
                assert!(report.to_text(Style::default()).contains(&report.verdict().to_string()));
                answers.send(report).unwrap();
            }
        };
        thread::spawn(move || pool.install(serve));
        Self { requests, reports }
    }

    pub fn check(&self, folder: &Path, label: &str) -> Report {
        self.requests.send(folder.into()).unwrap();
        self.reports.recv_timeout(HANG).unwrap_or_else(|cause| panic!("{label} panics or hangs: {cause}"))
    }

    /// Checks a written draft with one module replaced. If the check fails to end, the folder stays as it is.
    pub fn check_mutant(&self, original: &mut Original, position: usize, mutant: &ModuleFile, label: &str) -> Report {
        let file = original.folder.path().join(original.draft.file_name(position));
        let saved = fs::read(&file).unwrap();
        fs::write(&file, serde_json::to_vec(&mutant.0).unwrap()).unwrap();
        original.folder.disable_cleanup(true);
        let report = self.check(original.folder.path(), &format!("{label}, in {},", file.display()));
        original.folder.disable_cleanup(false);
        fs::write(&file, saved).unwrap();
        report
    }
}

pub struct Original {
    name: String,
    pub draft: Draft,
    folder: TempDir,
    /// The false statements that it claims to prove.
    falsehoods: Vec<Value>,
}

impl Original {
    pub fn new(name: &str, draft: Draft) -> Self {
        let is_false = |name: &&str| name.ends_with(".boom") || name.ends_with(".falsity");
        let theorems = draft.names().filter(is_false).map(|name| draft.tree(name));
        let falsehoods = theorems.filter_map(|theorem| statement(&draft, theorem)).collect();
        Self { name: name.to_owned(), folder: draft.write(), draft, falsehoods }
    }

    /// Whether any declaration of a mutant has one of the false statements.
    fn is_refuted_by(&self, mutant: &Draft) -> bool {
        let trees = mutant.modules.iter().flat_map(|module| module.places().into_iter().map(|at| module.tree_at(at)));
        trees.filter_map(|tree| statement(mutant, tree)).any(|stated| self.falsehoods.contains(&stated))
    }
}

/// A declaration's type, with the datatypes that it mentions. `None` if it mentions anything else, for then its
/// meaning would depend on more. The corpus states falsity as an empty datatype, or as `0 ≡ 1`.
fn statement(draft: &Draft, mut declaration: Value) -> Option<Value> {
    let mut ty = declaration.get_mut("type")?.take();
    let mut pending = mentions(&mut ty);
    let mut datatypes = BTreeMap::new();
    while let Some(name) = pending.pop() {
        if let Entry::Vacant(entry) = datatypes.entry(name) {
            let name = entry.key();
            let mut data = draft.find(name).map(|_| draft.tree(name)).filter(|tree| tree["kind"] == "data")?;
            pending.extend(only(Slot::Term, slots(&mut data)).into_iter().flat_map(mentions));
            let constructors: Vec<_> =
                items(&data["constructors"]).iter().map(|it| [&it["name"], &it["type"]]).collect();
            entry.insert(json!([data["type"], data["parameters"], constructors]));
        }
    }
    Some(json!([ty, datatypes]))
}

/// The definitions and the types of literals in a term. Constructors come with their types.
fn mentions(term: &mut Value) -> Vec<String> {
    let mut names = Vec::new();
    walk(term, &mut |term| {
        if term[0] != "con" {
            names.extend(only(Slot::Name, term_slots(term)).into_iter().map(|name| name.as_str().unwrap().to_owned()));
        }
    });
    names
}

fn originals(part: &str) -> Vec<Original> {
    let read = |file: String| Original::new(&file, Draft::read(&corpus_certificate(&file).unwrap()));
    corpus(part).into_iter().map(read).collect()
}

/// A mutant of the root module, or now and then of another. The kind of change is chosen first, so that none is rare.
fn mutant(originals: &[Original], rng: &mut Rng) -> (usize, usize, Change, ModuleFile) {
    let change = rng.choice(CHANGES).unwrap();
    loop {
        let original = rng.usize(..originals.len());
        let modules = &originals[original].draft.modules;
        let position = if rng.u8(..16) == 0 { rng.usize(..modules.len()) } else { modules.len() - 1 };
        let Some(place) = rng.choice(modules[position].places()) else { continue };
        if let Some(module) = Mutator::mutate(&modules[position], place, change, rng.u8(..3) == 0, rng) {
            return (original, position, change, module);
        }
    }
}

/// How many mutants ended in each way, by the kind of their first problem.
type Tally = BTreeMap<String, u64>;

fn run(mut originals: Vec<Original>, part: &str) -> Tally {
    let (count, seed, checker) = (setting("CALF_MUTANTS", 4_000) / 2, setting("CALF_SEED", 1), Checker::new());
    let mut tally = Tally::new();
    let mut rng = Rng::with_seed(seed);
    for number in 0..count {
        let (original, position, change, module) = mutant(&originals, &mut rng);
        let original = &mut originals[original];
        let label = format!("mutant {number} of seed {seed} ({change:?} in {})", original.name);
        let report = checker.check_mutant(original, position, &module, &label);
        assert_eq!(report.problems.is_empty(), report.verdict() == Verdict::Verified, "{label}");
        *tally.entry(report.problems.first().map_or("verified".into(), |it| it.kind.to_string())).or_default() += 1;
        if report.verdict() != Verdict::Verified {
            continue;
        }
        if let Some(folder) = env::var_os("CALF_SURVIVORS") {
            let (folder, file) = (Path::new(&folder).join(&original.name), original.draft.file_name(position));
            write(folder.join(file), original.draft.modules[position].0.to_string());
            write(folder.join(format!("{number}-{change:?}-{file}")), module.0.to_string());
        }
        if !original.falsehoods.is_empty() {
            let mut survivor = original.draft.clone();
            survivor.modules[position] = Arc::new(module);
            assert!(
                !original.is_refuted_by(&survivor),
                "{label} proves falsity: {}",
                survivor.write().keep().display()
            );
        }
    }
    println!("{count} mutants of {} {part} certificates, seed {seed}: {tally:?}", originals.len());
    tally
}

/// The mutants must get past the decoder, and reach every judgement.
#[track_caller]
fn assert_reaches(tally: &Tally, outcomes: &[&str]) {
    let total: u64 = tally.values().sum();
    assert!(outcomes.iter().all(|&outcome| tally.contains_key(outcome)) && tally["format"] < total / 4, "{tally:?}");
}

#[test]
fn mutants_of_valid_certificates_get_a_verdict() {
    let mut originals = originals("accept");
    let calf = ["Calf.Sequencing", "Calf.Parallel", "Calf.Types.List"];
    originals.extend(calf.map(|root| Original::new(root, Draft::exports().up_to(root))));
    let checker = Checker::new();
    // A few compute for longer than a mutant may.
    originals.retain(|original| {
        let report = checker.check(original.folder.path(), &original.name);
        assert!(report.problems.iter().all(|problem| problem.kind == ProblemKind::Limit), "{}", original.name);
        report.verdict() == Verdict::Verified
    });
    let outcomes = ["verified", "typing", "universe", "termination", "coverage", "irrelevance", "axiom"];
    assert_reaches(&run(originals, "valid"), &outcomes);
}

#[test]
fn no_mutant_of_a_false_proof_verifies_while_it_states_the_falsehood() {
    let mut originals = originals("reject");
    originals.retain(|original| !original.falsehoods.is_empty());
    assert!(originals.len() >= 80 && originals.iter().all(|original| original.is_refuted_by(&original.draft)));
    let outcomes = ["typing", "universe", "positivity", "termination", "coverage", "unification", "rewrite"];
    assert_reaches(&run(originals, "false"), &outcomes);
}
