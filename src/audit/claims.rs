//! Claims: statements, locked together with every definition that they mention, transitively.
//!
//! Each entry has a digest of its own syntax alone, so a change to one definition changes one entry.

use super::digest::{Digest, Digests};
use super::graph::{Condensation, Edges, closure, owner};
use super::{Audit, read_versioned};
use crate::certificate::LoadError;
use crate::kernel::{ConstId, Declaration};
use crate::report::explain::{blame, with_rows};
use crate::report::print::escape;
use crate::report::print::view::is_copy;
use crate::report::{ClaimsSummary, Problem, ProblemKind, counted, some_of};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::path::Path;

const FORMAT: &str = "calf-verify-claims";
const VERSION: u64 = 1;

/// The changed definitions that one message shows in full.
const CHANGES_SHOWN: usize = 3;

/// A lock file. `schema/claims.schema.json` describes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claims {
    format: String,
    version: u64,
    claims: Vec<Entry>,
    definitions: Vec<Entry>,
    /// The axioms outside the built-in signatures. As rewrite rules they can act on a statement that never names them.
    assumptions: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    /// For reading. Only the digest is checked.
    text: Vec<String>,
    digest: Digest,
}

impl Claims {
    pub fn read(file: &Path, max_bytes: u64) -> Result<Self, LoadError> {
        let claims: Self = read_versioned(file, FORMAT, VERSION, max_bytes)?;
        for entries in [&claims.claims, &claims.definitions, &claims.assumptions] {
            let mut seen = std::collections::HashSet::new();
            if let Some(entry) = entries.iter().find(|entry| !seen.insert(&entry.name)) {
                return Err(LoadError::format(format_args!("`{}` is listed twice", entry.name)).in_file(file.display()));
            }
        }
        if claims.claims.is_empty() {
            return Err(LoadError::format("the file has no claims").in_file(file.display()));
        }
        Ok(claims)
    }

    /// The number of locked statements.
    pub fn count(&self) -> usize {
        self.claims.len()
    }

    pub fn to_json(&self) -> String {
        crate::report::to_json(self)
    }
}

fn old_and_new(sentence: &str, old: &[String], new: &[String]) -> String {
    let old: Vec<_> = old.iter().map(|line| escape::line(line)).collect();
    let unseen = if old == new { ", in an implicit argument, a fixity or a module's parameter" } else { "" };
    with_rows(&format!("{sentence}{unseen}"), ["old", "new"], [&old, new].map(|lines| lines.join("\n       ")))
}

impl Audit<'_> {
    /// What the statement of a claim mentions. That of a type includes its constructors and fields.
    fn in_statement(&self, id: ConstId) -> Edges {
        match self.declaration(id) {
            Some(Declaration::Function { .. } | Declaration::Postulate { .. } | Declaration::Primitive { .. }) => {
                self.graph.in_type(id)
            }
            _ => [owner(&self.certificate.program, id)].into(),
        }
    }

    /// What the meaning of a definition depends on.
    fn in_meaning(&self, id: ConstId) -> Edges {
        if self.is_mere_proof(id) { self.graph.in_type(id) } else { self.graph.mentions(id) }
    }

    fn meaning_digest(&self, digests: &mut Digests, id: ConstId) -> Digest {
        digests.local(id, !self.is_mere_proof(id))
    }

    fn meaning_text(&self, id: ConstId) -> Vec<String> {
        if self.is_mere_proof(id) { vec![self.printer.heading(id)] } else { self.printer.definition(id) }
    }

    fn statement_text(&self, id: ConstId) -> Vec<String> {
        vec![self.printer.statement(id).with_monoids()]
    }

    /// Locks some statements, or by default every public one of the development.
    pub(crate) fn lock(&self, mut ids: Vec<ConstId>) -> Claims {
        if ids.is_empty() {
            ids = self.public().collect();
        }
        let mut digests = Digests::new(self.certificate);
        let assumed = |id: &ConstId| self.pins.axioms.get(id).is_none_or(|signature| !signature.is_built_in());
        let assumptions: Vec<_> = self.axioms().filter(assumed).collect();
        let roots: Vec<_> = ids.iter().chain(&assumptions).flat_map(|&id| self.in_statement(id).to_vec()).collect();
        let definitions = closure(roots, |id| self.in_meaning(id));
        let entries = |mut ids: Vec<ConstId>, entry: &mut dyn FnMut(ConstId) -> (Vec<String>, Digest)| {
            ids.sort_by_key(|&id| self.certificate.name(id));
            ids.dedup();
            let named = |id, (text, digest)| Entry { name: self.certificate.name(id).to_owned(), text, digest };
            ids.into_iter().map(|id| named(id, entry(id))).collect()
        };
        let mut statement = |id| (self.statement_text(id), digests.of_type(id));
        let (claims, assumptions) = (entries(ids, &mut statement), entries(assumptions, &mut statement));
        // A copy prints as what it stands for, wherever it is used.
        let text = |id| if is_copy(self.certificate, id) { Vec::new() } else { self.meaning_text(id) };
        let definitions = entries(definitions, &mut |id| (text(id), self.meaning_digest(&mut digests, id)));
        Claims { format: FORMAT.to_owned(), version: VERSION, claims, definitions, assumptions }
    }

    pub(super) fn check_claims(&self, claims: &Claims, warnings: &mut Vec<String>) -> (Vec<Problem>, ClaimsSummary) {
        let mut digests = Digests::new(self.certificate);
        let problem = |id, detail: &str| blame(self.certificate, ProblemKind::Claim, id, detail);
        let (mut problems, mut unchanged, mut reworded) = (Vec::new(), Vec::new(), Vec::new());
        // An assumption that is gone or proved is no loss.
        let assumed = |entry: &&Entry| self.certificate.lookup(&entry.name).is_some_and(|id| self.is_axiom(id));
        let assumptions = claims.assumptions.iter().filter(assumed).map(|entry| (entry, false));
        for (entry, is_claim) in claims.claims.iter().map(|entry| (entry, true)).chain(assumptions) {
            let Some(id) = self.certificate.lookup(&entry.name) else {
                let (name, old) = (escape::name(&entry.name), escape::line(&entry.text.join(" ")));
                let message = with_rows(&format!("{name}: this locked claim is missing"), ["old"], [old]);
                problems.push(Problem { declaration: Some(name), ..Problem::general(ProblemKind::Claim, message) });
                continue;
            };
            let text = self.statement_text(id);
            if digests.of_type(id) == entry.digest {
                unchanged.push((id, is_claim));
                reworded.extend((is_claim && text != entry.text).then(|| self.printer.full_name(id)));
            } else {
                let sentence = if is_claim { "the statement has changed" } else { "this assumption has changed" };
                problems.push(problem(id, &old_and_new(sentence, &entry.text, &text)));
            }
        }

        let locked: HashMap<_, _> = claims.definitions.iter().map(|entry| (&*entry.name, entry)).collect();
        let mut changed = FxHashMap::default();
        let roots = unchanged.iter().flat_map(|&(id, _)| self.in_statement(id).to_vec());
        // What only a changed definition mentions is no further change.
        let graph = Condensation::new(roots, |id| match locked.get(self.certificate.name(id)) {
            Some(entry) if entry.digest == self.meaning_digest(&mut digests, id) => self.in_meaning(id),
            entry => {
                changed.insert(id, entry);
                Edges::default()
            }
        });
        let mut changed_ids: Vec<_> = changed.keys().copied().collect();
        changed_ids.sort_unstable();
        let users = graph.users();
        let any_change = users.chains_to(changed_ids.iter().copied());
        let describe = |&id: &ConstId| {
            let name = self.printer.full_name(id);
            let change = match changed[&id] {
                Some(entry) => old_and_new(&format!("{name} has changed"), &entry.text, &self.meaning_text(id)),
                None => format!("{name} is not in the claims file"),
            };
            (id, format!("\n{change}").replace('\n', "\n  "))
        };
        let descriptions: FxHashMap<_, _> = changed_ids.iter().map(describe).collect();
        let mut held = 0;
        for (id, is_claim) in unchanged {
            let mut causes: Vec<_> = self.in_statement(id).iter().filter_map(|&it| any_change.goal(it)).collect();
            causes.sort_unstable();
            causes.dedup();
            if causes.is_empty() {
                held += usize::from(is_claim);
                continue;
            }
            let mut detail = "a definition that the statement depends on has changed".to_owned();
            causes.iter().take(CHANGES_SHOWN).for_each(|cause| detail += &descriptions[cause]);
            if causes.len() > CHANGES_SHOWN {
                detail += &format!("\n  and {}", some_of(&self.names(causes.split_off(CHANGES_SHOWN)), 5));
            }
            problems.push(problem(id, &detail));
        }
        if problems.is_empty() && !reworded.is_empty() {
            warnings.push(format!(
                "The claims file words {} otherwise than this report does, as it would after a renaming: {}. \
                 Only its digests are checked; `lock` writes it afresh.",
                counted(reworded.len(), "statement"),
                some_of(&reworded, 3)
            ));
        }
        (problems, ClaimsSummary { locked: claims.claims.len(), held })
    }
}
