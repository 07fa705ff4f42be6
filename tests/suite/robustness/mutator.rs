//! Changes one thing in a module file. Most changes keep the file well formed, so that they reach the kernel.

use super::draft::{ModuleFile, Slot, index, items, items_mut, only, slots, term_slots};
use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Variable,
    Constant,
    Constructor,
    Level,
    Literal,
    /// An argument is dropped, repeated or moved.
    Argument,
    Subterm,
    /// A function type gains or loses its irrelevance, its hiding or its dependency.
    Binder,
    Branch,
    /// A constructor or a field is dropped, repeated or moved, or the parameters are miscounted.
    Member,
    Flag,
    Hint,
    /// Blocks or their members are moved, merged or split.
    Order,
    RuleSide,
    /// Any number of a declaration, with no regard for the format.
    Index,
}

pub const CHANGES: [Change; 15] = {
    use Change::*;
    [
        Variable,
        Constant,
        Constructor,
        Level,
        Literal,
        Argument,
        Subterm,
        Binder,
        Branch,
        Member,
        Flag,
        Hint,
        Order,
        RuleSide,
        Index,
    ]
};

const HINTS: [&str; 7] = ["add", "subtract", "multiply", "div-helper", "mod-helper", "equal", "less"];

pub struct Mutator<'a> {
    module: ModuleFile,
    rng: &'a mut Rng,
    /// Whether a changed term changes wherever it occurs, or in one place.
    everywhere: bool,
}

fn pick<T>(rng: &mut Rng, mut options: Vec<T>) -> Option<T> {
    (!options.is_empty()).then(|| options.swap_remove(rng.usize(..options.len())))
}

fn nearby(rng: &mut Rng, number: usize) -> usize {
    let distance = if rng.bool() { 1 } else { rng.usize(1..4) };
    number.checked_sub(distance).filter(|_| rng.bool()).unwrap_or(number + distance)
}

/// Drops, repeats or moves one of the items from `start` on.
fn disturb(rng: &mut Rng, list: &mut Vec<Value>, start: usize) -> Option<()> {
    let (one, other) = (rng.choice(start..list.len())?, rng.choice(start..list.len())?);
    match rng.u8(..4) {
        0 => _ = list.remove(one),
        1 => list.insert(one, list[other].clone()),
        _ => list.swap(one, other),
    }
    Some(())
}

/// Copies the case tree under a node, so that each case again has exactly one parent.
fn regrow(cases: &[Value], root: usize, grown: &mut Vec<Value>) -> usize {
    let mut case = cases[root].clone();
    for child in only(Slot::Case, slots(&mut case)) {
        *child = regrow(cases, index(child), grown).into();
    }
    grown.push(case);
    grown.len() - 1
}

impl<'a> Mutator<'a> {
    /// The module with one change at a declaration, or `None` if this try finds nothing of that kind to change.
    pub fn mutate(
        original: &ModuleFile,
        (block, member): (usize, usize),
        change: Change,
        everywhere: bool,
        rng: &'a mut Rng,
    ) -> Option<ModuleFile> {
        let mut declaration = original.0["blocks"][block][member].clone();
        if (change == Change::RuleSide && declaration["kind"] != "rule")
            || (matches!(change, Change::Branch | Change::Hint) && declaration["kind"] != "function")
        {
            return None;
        }
        let mut mutator = Self { module: original.clone(), rng, everywhere };
        if change == Change::Order {
            mutator.reorder(block)?;
        } else {
            mutator.change_declaration(&mut declaration, change)?;
            if declaration != original.0["blocks"][block][member] {
                mutator.module.0["blocks"][block][member] = declaration;
            }
        }
        (mutator.module.0["blocks"] != original.0["blocks"]).then_some(mutator.module)
    }

    fn reorder(&mut self, block: usize) -> Option<()> {
        let blocks = items_mut(&mut self.module.0["blocks"]);
        match self.rng.u8(..4) {
            0 => {
                let moved = blocks.remove(block);
                blocks.insert(self.rng.usize(..=blocks.len()), moved);
            }
            1 => {
                let previous = block.checked_sub(1)?;
                let mut merged = blocks.remove(block);
                items_mut(&mut blocks[previous]).append(items_mut(&mut merged));
            }
            2 => {
                let members = items_mut(&mut blocks[block]);
                let rest = members.split_off(self.rng.choice(1..members.len())?);
                blocks.insert(block + 1, rest.into());
            }
            _ => self.rng.shuffle(items_mut(&mut blocks[block])),
        }
        Some(())
    }

    fn change_declaration(&mut self, declaration: &mut Value, change: Change) -> Option<()> {
        match change {
            Change::Branch => self.change_cases(&mut declaration["cases"])?,
            Change::Member if self.rng.u8(..4) == 0 => {
                let parameters = declaration.get_mut("parameters")?;
                *parameters = nearby(self.rng, index(parameters)).into();
            }
            Change::Member => {
                let key = if declaration["kind"] == "data" { "constructors" } else { "fields" };
                disturb(self.rng, items_mut(declaration.get_mut(key)?), 0)?;
            }
            Change::Flag => self.change_flag(declaration)?,
            Change::Hint => declaration["arithmetic"] = self.rng.choice(HINTS)?.into(),
            Change::Index => {
                let (_, number) = pick(self.rng, slots(declaration))?;
                *number = if self.rng.u8(..8) == 0 { u32::MAX.into() } else { nearby(self.rng, index(number)).into() };
            }
            _ => {
                let root = pick(self.rng, only(Slot::Term, slots(declaration)))?;
                self.change_within(root, change)?;
            }
        }
        Some(())
    }

    fn change_flag(&mut self, declaration: &mut Value) -> Option<()> {
        let is_function = declaration["kind"] == "function";
        let is_postulate = declaration["kind"] == "postulate";
        match self.rng.u8(..8) {
            0 => declaration["visibility"] = self.rng.choice(["private", "generated"])?.into(),
            1 if is_postulate => declaration["literals"] = self.rng.choice(["char", "string", "word"])?.into(),
            1 if is_function => {
                *declaration = json!({"kind": "postulate", "name": declaration["name"], "type": declaration["type"]});
            }
            2 => declaration["fixity"] = json!({"associativity": "left", "level": self.rng.u8(..10)}),
            _ if is_function || is_postulate => declaration["irrelevant"] = (declaration["irrelevant"] != true).into(),
            _ => return None,
        }
        Some(())
    }

    fn change_cases(&mut self, table: &mut Value) -> Option<()> {
        let cases = items_mut(table);
        let position = self.rng.choice(0..cases.len())?;
        let case = &mut cases[position];
        match self.rng.u8(..8) {
            0 => *case = json!("absurd"),
            1 => *pick(self.rng, only(Slot::Case, slots(case)))? = self.rng.choice(0..position)?.into(),
            2 => {
                let child = index(pick(self.rng, only(Slot::Case, slots(case)))?);
                cases[position] = cases[child].clone();
            }
            3 | 4 => {
                let variable = pick(self.rng, only(Slot::Variable, slots(case)))?;
                *variable = nearby(self.rng, index(variable)).into();
            }
            5 => *pick(self.rng, only(Slot::Name, slots(case)))? = self.name_used_as("con")?,
            _ => {
                let lists =
                    ["/split/branches", "/split/branches/0/fields", "/compare/branches", "/cosplit", "/intro/binders"];
                let present = lists.into_iter().filter(|list| case.pointer(list).is_some()).collect();
                let list = case.pointer_mut(pick(self.rng, present)?)?;
                disturb(self.rng, items_mut(list), 0)?;
            }
        }
        let mut grown = Vec::new();
        regrow(cases, cases.len() - 1, &mut grown);
        *cases = grown;
        Some(())
    }

    fn term(&self, term: usize) -> Value {
        self.module.0["terms"][term].clone()
    }

    /// Changes a node on a random path down from a root.
    fn change_within(&mut self, root: &mut Value, change: Change) -> Option<()> {
        // Each step is a term, and which of its children comes next.
        let (mut path, mut current) = (Vec::new(), index(root));
        loop {
            let mut term = self.term(current);
            let children = only(Slot::Term, term_slots(&mut term));
            let child = match change {
                Change::RuleSide => children.len().checked_sub(1),
                _ => self.rng.choice(0..children.len()),
            };
            path.push((current, child.unwrap_or(0)));
            let Some(child) = child else { break };
            current = index(children[child]);
        }
        let mut depths: Vec<_> = (0..path.len()).collect();
        if change != Change::RuleSide {
            self.rng.shuffle(&mut depths);
        }
        let (depth, changed) =
            depths.into_iter().find_map(|depth| Some((depth, self.changed(path[depth].0, change)?)))?;
        let mut new = self.module.row("terms", changed);
        if self.everywhere {
            self.replace_everywhere(path[depth].0, new);
        } else {
            for &(parent, child) in path[..depth].iter().rev() {
                let mut term = self.term(parent);
                *only(Slot::Term, term_slots(&mut term))[child] = new.into();
                new = self.module.row("terms", term);
            }
            *root = new.into();
        }
        Some(())
    }

    fn replace_everywhere(&mut self, old: usize, new: usize) {
        let mut replacements: Vec<_> = (0..items(&self.module.0["terms"]).len()).collect();
        replacements[old] = new;
        for position in old + 1..replacements.len() {
            let mut term = self.term(position);
            only(Slot::Term, term_slots(&mut term)).into_iter().for_each(|it| *it = replacements[index(it)].into());
            if term != self.module.0["terms"][position] {
                replacements[position] = self.module.row("terms", term);
            }
        }
        for root in only(Slot::Term, slots(&mut self.module.0["blocks"])) {
            *root = replacements[index(root)].into();
        }
    }

    /// Mostly a name that some term has under this tag, and sometimes any name.
    fn name_used_as(&mut self, tag: &str) -> Option<Value> {
        if self.rng.u8(..8) == 0 {
            return Some(self.rng.choice(0..items(&self.module.0["names"]).len())?.into());
        }
        pick(self.rng, items(&self.module.0["terms"]).iter().filter(|term| term[0] == tag).collect())
            .map(|term| term[1].clone())
    }

    /// Another node in place of this one, if the change applies to it.
    fn changed(&mut self, position: usize, change: Change) -> Option<Value> {
        let mut term = self.term(position);
        let tag = term[0].as_str()?.to_owned();
        match (change, tag.as_str()) {
            (Change::Variable, "var") | (Change::Level, "omega") => term[1] = nearby(self.rng, index(&term[1])).into(),
            (Change::Constant, "def" | "proj") | (Change::Constructor, "con") => term[1] = self.name_used_as(&tag)?,
            (Change::Level, "set" | "prop") => match self.rng.u8(..4) {
                0 => term = json!(["omega", 0]),
                1 => term[0] = if tag == "set" { "prop" } else { "set" }.into(),
                _ => term[1] = self.module.row("terms", json!(["lsuc", term[1]])).into(),
            },
            (Change::Level, "lzero") => term = json!(["lsuc", position]),
            (Change::Level, "lsuc" | "lmax") => {
                let operand = index(self.rng.choice(&items(&term)[1..])?);
                term = self.term(operand);
            }
            (Change::Literal, "nat" | "char" | "word") => {
                term[2] = nearby(self.rng, term[2].as_str()?.parse().unwrap_or(0) % (1 << 30)).to_string().into();
            }
            (Change::Literal, "string") => term[2] = format!("{}x", term[2].as_str()?).into(),
            (Change::Argument, "var" | "def" | "con") => disturb(self.rng, items_mut(&mut term), 2)?,
            (Change::Subterm, _) => {
                let other = self.rng.choice(0..items(&self.module.0["terms"]).len())?;
                let child = pick(self.rng, only(Slot::Term, term_slots(&mut term))).map(|child| index(child));
                let replacement = child.filter(|_| self.rng.bool()).unwrap_or(other);
                term = self.term(replacement);
            }
            (Change::Binder, "pi" | "arrow") => {
                let mut binder = self.module.0["binders"][index(&term[1])].clone();
                match self.rng.u8(..8) {
                    0 => binder["hiding"] = json!("instance"),
                    1 | 2 => term[0] = if tag == "pi" { "arrow" } else { "pi" }.into(),
                    _ => binder["irrelevant"] = (binder["irrelevant"] != true).into(),
                }
                term[1] = self.module.row("binders", binder).into();
            }
            (Change::RuleSide, "def") => {
                let [_, _, .., left, right] = &mut items_mut(&mut term)[..] else { return None };
                match self.rng.u8(..5) {
                    0 => std::mem::swap(left, right),
                    1 => *right = left.clone(),
                    choice => {
                        let inner = self.rng.choice([Change::Variable, Change::Constant, Change::Subterm])?;
                        let everywhere = std::mem::replace(&mut self.everywhere, false);
                        let changed = self.change_within(if choice == 2 { left } else { right }, inner);
                        self.everywhere = everywhere;
                        changed?;
                    }
                }
            }
            _ => return None,
        }
        (term != self.module.0["terms"][position]).then_some(term)
    }
}
