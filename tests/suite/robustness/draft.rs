//! A real certificate, open for editing. A declaration is handed out as a *tree*: its JSON, with each name, binder and
//! term in place of its index.

use crate::support::{read_json, repository, scratch, write};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, LazyLock};
use tempfile::TempDir;

/// What a place in a declaration or a term holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Name,
    Binder,
    Term,
    Case,
    Variable,
    Count,
    Literal,
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

pub fn items_mut(list: &mut Value) -> &mut Vec<Value> {
    list.as_array_mut().unwrap()
}

pub fn index(number: &Value) -> usize {
    number.as_u64().unwrap() as usize
}

/// The slots of a declaration, or of any part of one.
pub fn slots(part: &mut Value) -> Vec<(Slot, &mut Value)> {
    let in_case = part.get("then").is_some();
    match part {
        Value::Array(parts) => parts.iter_mut().flat_map(slots).collect(),
        Value::Object(fields) => (fields.iter_mut())
            .flat_map(|(key, value)| match key.as_str() {
                "name" | "field" => vec![(Slot::Name, value)],
                "constructor" if in_case => vec![(Slot::Name, value)],
                "binders" | "fields" if in_case => items_mut(value).iter_mut().map(|it| (Slot::Binder, it)).collect(),
                "type" | "body" | "proof" | "literal" => vec![(Slot::Term, value)],
                "then" | "default" => vec![(Slot::Case, value)],
                "variable" => vec![(Slot::Variable, value)],
                "parameters" => vec![(Slot::Count, value)],
                _ => slots(value),
            })
            .collect(),
        _ => Vec::new(),
    }
}

pub fn term_slots(term: &mut Value) -> Vec<(Slot, &mut Value)> {
    let (first, rest) = match term[0].as_str().unwrap() {
        "var" => (Slot::Variable, Slot::Term),
        "def" | "con" | "proj" => (Slot::Name, Slot::Term),
        "lam" | "pi" | "arrow" => (Slot::Binder, Slot::Term),
        "set" | "prop" | "level" | "lzero" | "lsuc" | "lmax" => (Slot::Term, Slot::Term),
        "omega" => (Slot::Count, Slot::Count),
        _ => (Slot::Name, Slot::Literal),
    };
    std::iter::once(first).chain(std::iter::repeat(rest)).zip(&mut items_mut(term)[1..]).collect()
}

pub fn only(wanted: Slot, slots: Vec<(Slot, &mut Value)>) -> Vec<&mut Value> {
    slots.into_iter().filter(|(slot, _)| *slot == wanted).map(|(_, value)| value).collect()
}

/// Visits a term's tree, parents first.
pub fn walk(term: &mut Value, visit: &mut dyn FnMut(&mut Value)) {
    visit(term);
    only(Slot::Term, term_slots(term)).into_iter().for_each(|child| walk(child, visit));
}

/// Visits every term of a declaration's tree.
pub fn walk_declaration(declaration: &mut Value, visit: &mut dyn FnMut(&mut Value)) {
    only(Slot::Term, slots(declaration)).into_iter().for_each(|term| walk(term, visit));
}

/// The JSON of one module file.
#[derive(Clone, PartialEq)]
pub struct ModuleFile(pub Value);

impl ModuleFile {
    /// The index of a row of a table, which is appended if it is new.
    pub fn row(&mut self, table: &str, row: Value) -> usize {
        let rows = items_mut(&mut self.0[table]);
        rows.iter().position(|other| *other == row).unwrap_or_else(|| {
            rows.push(row);
            rows.len() - 1
        })
    }

    /// The block of each declaration, and its position there.
    pub fn places(&self) -> Vec<(usize, usize)> {
        let blocks = items(&self.0["blocks"]).iter().enumerate();
        blocks.flat_map(|(block, members)| (0..items(members).len()).map(move |member| (block, member))).collect()
    }

    pub fn name_at(&self, (block, member): (usize, usize)) -> &str {
        self.0["names"][index(&self.0["blocks"][block][member]["name"])].as_str().unwrap()
    }

    pub fn tree_at(&self, (block, member): (usize, usize)) -> Value {
        let mut declaration = self.0["blocks"][block][member].clone();
        self.expand(slots(&mut declaration));
        declaration
    }

    fn expand(&self, slots: Vec<(Slot, &mut Value)>) {
        for (slot, value) in slots {
            let Some(table) = table_of(slot) else { continue };
            *value = self.0[table][index(value)].clone();
            if slot == Slot::Term {
                self.expand(term_slots(value));
            }
        }
    }

    fn intern(&mut self, slots: Vec<(Slot, &mut Value)>) {
        for (slot, value) in slots {
            let Some(table) = table_of(slot) else { continue };
            if slot == Slot::Term {
                self.intern(term_slots(value));
            }
            *value = self.row(table, value.take()).into();
        }
    }
}

fn table_of(slot: Slot) -> Option<&'static str> {
    match slot {
        Slot::Name => Some("names"),
        Slot::Binder => Some("binders"),
        Slot::Term => Some("terms"),
        Slot::Case | Slot::Variable | Slot::Count | Slot::Literal => None,
    }
}

#[derive(Clone)]
pub struct Draft {
    manifest: Value,
    /// In the manifest's order.
    pub modules: Vec<Arc<ModuleFile>>,
}

impl Draft {
    pub fn read(folder: &Path) -> Self {
        let manifest = read_json(folder.join("manifest.json"));
        let read = |entry: &Value| Arc::new(ModuleFile(read_json(folder.join(entry["file"].as_str().unwrap()))));
        Self { modules: items(&manifest["modules"]).iter().map(read).collect(), manifest }
    }

    /// The committed `exports/`.
    pub fn exports() -> Self {
        static EXPORTS: LazyLock<Draft> = LazyLock::new(|| Draft::read(&repository("exports")));
        EXPORTS.clone()
    }

    /// One module, with those that it imports.
    pub fn up_to(mut self, root: &str) -> Self {
        let mut needed = BTreeSet::from([root.to_owned()]);
        for entry in items(&self.manifest["modules"]).iter().rev() {
            if needed.contains(entry["name"].as_str().unwrap()) {
                needed.extend(items(&entry["imports"]).iter().map(|name| name.as_str().unwrap().to_owned()));
            }
        }
        items_mut(&mut self.manifest["modules"]).retain(|entry| needed.contains(entry["name"].as_str().unwrap()));
        self.modules.retain(|module| needed.contains(module.0["module"].as_str().unwrap()));
        self.manifest["roots"] = [root].into();
        self
    }

    pub fn file_name(&self, module: usize) -> &str {
        self.manifest["modules"][module]["file"].as_str().unwrap()
    }

    pub fn write(&self) -> TempDir {
        let folder = scratch();
        write(folder.path().join("manifest.json"), self.manifest.to_string());
        for (position, module) in self.modules.iter().enumerate() {
            write(folder.path().join(self.file_name(position)), serde_json::to_vec(&module.0).unwrap());
        }
        folder
    }

    /// The name of every declaration, constructors and fields aside.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.modules.iter().flat_map(|module| module.places().into_iter().map(|place| module.name_at(place)))
    }

    /// The module that declares a name, and the place there.
    pub fn find(&self, name: &str) -> Option<(usize, (usize, usize))> {
        self.modules.iter().enumerate().find_map(|(position, module)| {
            Some((position, module.places().into_iter().find(|&place| module.name_at(place) == name)?))
        })
    }

    #[track_caller]
    fn locate(&self, name: &str) -> (usize, (usize, usize)) {
        self.find(name).unwrap_or_else(|| panic!("{name} is not declared"))
    }

    pub fn tree(&self, name: &str) -> Value {
        let (module, place) = self.locate(name);
        self.modules[module].tree_at(place)
    }

    /// Edits a declaration's tree, which must change.
    #[track_caller]
    pub fn edit(mut self, name: &str, edit: impl FnOnce(&mut Value)) -> Self {
        let (position, (block, member)) = self.locate(name);
        let mut tree = self.tree(name);
        edit(&mut tree);
        assert!(tree != self.tree(name), "the edit leaves {name} as it was");
        let module = Arc::make_mut(&mut self.modules[position]);
        module.intern(slots(&mut tree));
        module.0["blocks"][block][member] = tree;
        self
    }

    /// Adds a declaration's tree as a block, `offset` blocks after the start of that of `neighbour`.
    pub fn insert(mut self, neighbour: &str, offset: usize, mut tree: Value) -> Self {
        let (position, (block, _)) = self.locate(neighbour);
        let module = Arc::make_mut(&mut self.modules[position]);
        module.intern(slots(&mut tree));
        items_mut(&mut module.0["blocks"]).insert(block + offset, [tree].into());
        self
    }
}
