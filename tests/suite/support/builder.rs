//! Builds certificates without Agda, for the tests and the benchmark. Terms and names are given by their indices.

use serde_json::{Value, json};
use std::collections::HashMap;
use std::path::Path;
use std::{fs, io};

/// A module under construction. Its only binder, 0, is an explicit `x`.
pub struct Module {
    module: String,
    names: Table,
    terms: Table,
    blocks: Vec<String>,
}

/// Distinct rows of JSON, numbered in order of first use.
#[derive(Default)]
struct Table(HashMap<String, usize>);

impl Table {
    fn add(&mut self, row: &Value) -> usize {
        let next = self.0.len();
        *self.0.entry(row.to_string()).or_insert(next)
    }

    fn rows(&self) -> String {
        let mut rows = vec![""; self.0.len()];
        self.0.iter().for_each(|(row, &index)| rows[index] = row);
        rows.join(",\n")
    }
}

impl Module {
    pub fn new(name: &str) -> Self {
        Self { module: name.into(), names: Table::default(), terms: Table::default(), blocks: Vec::new() }
    }

    pub fn name(&mut self, name: &str) -> usize {
        self.names.add(&name.into())
    }

    /// Any term, as the format writes it.
    pub fn term(&mut self, node: Value) -> usize {
        self.terms.add(&node)
    }

    fn applied(&mut self, tag: &str, head: usize, spine: &[usize]) -> usize {
        self.term([json!(tag), json!(head)].into_iter().chain(spine.iter().map(|&item| item.into())).collect())
    }

    pub fn var(&mut self, index: usize, spine: &[usize]) -> usize {
        self.applied("var", index, spine)
    }

    pub fn def(&mut self, name: &str, spine: &[usize]) -> usize {
        let name = self.name(name);
        self.applied("def", name, spine)
    }

    pub fn con(&mut self, name: &str, fields: &[usize]) -> usize {
        let name = self.name(name);
        self.applied("con", name, fields)
    }

    pub fn arrow(&mut self, domain: usize, codomain: usize) -> usize {
        self.term(json!(["arrow", 0, domain, codomain]))
    }

    pub fn pi(&mut self, domain: usize, codomain: usize) -> usize {
        self.term(json!(["pi", 0, domain, codomain]))
    }

    pub fn set(&mut self) -> usize {
        let level = self.term(json!(["lzero"]));
        self.term(json!(["set", level]))
    }

    /// Adds a mutual block of declarations, as the format writes them.
    pub fn block(&mut self, declarations: &[Value]) {
        self.blocks.push(Value::from(declarations).to_string());
    }

    /// A function's declaration, for a [`Self::block`].
    pub fn function(&mut self, name: &str, ty: usize, cases: Value) -> Value {
        json!({"kind": "function", "name": self.name(name), "type": ty, "cases": cases})
    }

    /// Adds `name : ty`, defined as `body`.
    pub fn define(&mut self, name: &str, ty: usize, body: usize) {
        let function = self.function(name, ty, json!([{"body": body}]));
        self.block(&[function]);
    }

    pub fn data(&mut self, name: &str, ty: usize, parameters: usize, constructors: &[(impl AsRef<str>, usize)]) {
        let constructors: Vec<_> =
            constructors.iter().map(|(name, ty)| json!({"name": self.name(name.as_ref()), "type": ty})).collect();
        let name = self.name(name);
        self.block(&[
            json!({"kind": "data", "name": name, "type": ty, "parameters": parameters, "constructors": constructors}),
        ]);
    }

    /// Adds `Base.ℕ`, with `Base.zero` and `Base.suc`.
    pub fn declare_naturals(&mut self) {
        let (set, nat) = (self.set(), self.def("Base.ℕ", &[]));
        let successor = self.arrow(nat, nat);
        self.data("Base.ℕ", set, 0, &[("Base.zero", nat), ("Base.suc", successor)]);
    }

    /// Adds `Base._≡_ (A : Set) (x : A) : A → Set`, with `Base.refl`.
    pub fn declare_equality(&mut self) {
        let (set, inner, outer) = (self.set(), self.var(0, &[]), self.var(1, &[]));
        let family = self.arrow(inner, set);
        let relation = self.arrow(inner, family);
        let (ty, reflexive) = (self.pi(set, relation), self.def("Base._≡_", &[outer, inner, inner]));
        self.data("Base._≡_", ty, 2, &[("Base.refl", reflexive)]);
    }

    /// `Base.suc`, applied `count` times.
    pub fn successors(&mut self, count: usize, start: usize) -> usize {
        (0..count).fold(start, |number, _| self.con("Base.suc", &[number]))
    }

    /// The case tree that splits one natural. In `on_successor`, variable 0 is the predecessor.
    pub fn cases_on_natural(&mut self, on_zero: usize, on_successor: usize) -> Value {
        json!([
            {"body": on_zero},
            {"body": on_successor},
            {"split": {"variable": 0, "branches": [
                {"constructor": self.name("Base.zero"), "fields": [], "then": 0},
                {"constructor": self.name("Base.suc"), "fields": [0], "then": 1},
            ]}},
            {"intro": {"binders": [0], "then": 2}},
        ])
    }

    fn text(&self) -> String {
        let (module, names, terms, blocks) =
            (json!(self.module), self.names.rows(), self.terms.rows(), self.blocks.join(",\n"));
        format!(
            "{{\"module\":{module},\n\"names\":[{names}],\n\"binders\":[{{\"name\":\"x\"}}],\n\
             \"terms\":[{terms}],\n\"blocks\":[{blocks}]}}\n"
        )
    }
}

/// Writes `NAME.json` for each module. Each imports the one before it, and the last is the root.
pub fn write_certificate(folder: &Path, modules: &[Module]) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut previous = Vec::new();
    let mut entries = Vec::new();
    for module in modules {
        let file = format!("{}.json", module.module);
        fs::write(folder.join(&file), module.text())?;
        entries.push(json!({"name": module.module, "file": file, "library": false, "imports": previous}));
        previous = vec![&module.module];
    }
    let manifest = json!({"format": "calf-verify-certificate", "version": 1, "agda": "none", "roots": previous, "modules": entries});
    fs::write(folder.join("manifest.json"), manifest.to_string())
}
