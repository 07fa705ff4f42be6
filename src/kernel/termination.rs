//! Termination: how the arguments of each call compare in size with the caller's patterns.
//!
//! The size of a constructor with stored fields is one more than the natural sum of their sizes. The size
//! of a function is the supremum of the sizes of its results, and the size of a proof is that of its
//! smallest derivation. Anything else has size zero. Typing finds the calls, so none is missed.

use super::block::{Blamed, blame};
use super::checker::{Checker, Map};
use super::environment::FieldKind;
use super::reduce::Reached;
use super::size_change::{Edge, Graph};
use super::value::{Args, Node, Val};
use super::{Case, ConstId, Declaration, Error, Literal, Result, Term, TermId};

/// How far sizes are counted, in turn. Counting is needed only when some call rebuilds its argument.
const DEPTHS: [i32; 3] = [1, 4, 32];

pub(super) struct Call {
    pub caller: ConstId,
    pub callee: ConstId,
    pub graph: Graph,
    /// For the message.
    pub value: Val,
}

type Known = Map<(Val, Val), Option<i32>>;

impl Checker<'_> {
    /// A type is made of calls too. Each part of it is like a leaf whose patterns are the arguments before it.
    pub fn record_calls_in_type(&mut self, function: ConstId, mut ty: TermId) -> Result<()> {
        if self.uses.is_empty() {
            return Ok(());
        }
        let (mut env, mut arguments) = (Val::NONE, Args::default());
        loop {
            let pi = if let Term::Pi(pi) = self.terms.get(ty) { Some(pi) } else { None };
            self.next_epoch();
            self.uses.clear();
            let (part, _) = self.check_type(pi.map_or(ty, |pi| pi.domain), env)?;
            self.record_calls(function, arguments)?;
            let Some(pi) = pi else { return Ok(()) };
            let variable = self.alloc(Node::Var { ty: part, binder: pi.binder, irrelevant: pi.irrelevant });
            self.heap.push(&mut arguments, variable);
            env = if pi.binds { self.alloc(Node::Bind(env, variable)) } else { env };
            ty = pi.codomain;
        }
    }

    /// Turns the uses that typing has just met into calls, while the leaf's solutions are in force.
    pub fn record_calls(&mut self, caller: ConstId, spine: Args) -> Result<()> {
        let uses = std::mem::take(&mut self.uses);
        let patterns = if uses.is_empty() { Vec::new() } else { self.arguments(spine)? };
        let mut known = Known::default();
        for value in uses {
            let Node::Const(callee, args, _) = self.node(value) else { continue };
            if self.ends_at_once(callee, args)? {
                continue;
            }
            let mut edges = Vec::new();
            for (to, argument) in (0..).zip(self.arguments(args)?) {
                for (from, &pattern) in (0..).zip(&patterns) {
                    if let Some(descent) = self.descent(argument, pattern, &mut known)? {
                        edges.push(Edge { from, to, descent });
                    }
                }
            }
            self.calls.push(Call { caller, callee, graph: Graph::new(edges), value });
        }
        Ok(())
    }

    fn arguments(&mut self, spine: Args) -> Result<Vec<Val>> {
        let mut items = self.heap.items(spine).to_vec();
        items.retain(|&item| !matches!(self.node(item), Node::Project(_)));
        items.into_iter().map(|item| self.shape(item)).collect()
    }

    /// A call that selects a leaf with no mention of the block leads to no further call.
    fn ends_at_once(&mut self, callee: ConstId, args: Args) -> Result<bool> {
        let Declaration::Function { cases, .. } = self.declaration(callee)? else { return Ok(false) };
        let Some(Reached::Leaf(leaf, ..)) = self.speculate(|k| k.select_case(cases, args))? else { return Ok(false) };
        let first = ConstId(self.block.start);
        let is_plain = |term| !self.terms.mentions_from(term, first);
        Ok(matches!(cases.get(leaf.0 as usize), Some(&Case::Body(body)) if is_plain(body))
            && self.declaration(callee)?.ty().is_some_and(is_plain))
    }

    /// The weak head normal form if it is cheap. An argument may be far too costly to run.
    fn shape(&mut self, value: Val) -> Result<Val> {
        let value = self.force(value)?;
        Ok(self.speculate(|k| k.whnf(value))?.unwrap_or(value))
    }

    /// A `d` such that `size(argument) + d ≤ size(pattern)`. Both values are shapes.
    fn descent(&mut self, argument: Val, pattern: Val, known: &mut Known) -> Result<Option<i32>> {
        self.charge(1)?;
        match (self.node(argument), self.node(pattern)) {
            _ if argument == pattern => return Ok(Some(0)),
            (Node::Var { .. }, Node::Var { .. }) => return Ok(None),
            _ => {}
        }
        if let Some(&descent) = known.get(&(argument, pattern)) {
            return Ok(descent);
        }
        let descent = self.nested(|k| {
            let from_pattern = k.descent_into_pattern(argument, pattern, known)?;
            Ok(from_pattern.max(k.descent_from_argument(argument, pattern, known)?))
        })?;
        known.insert((argument, pattern), descent);
        Ok(descent)
    }

    /// A pattern is larger than each stored field, and is compared field by field with its own constructor.
    fn descent_into_pattern(&mut self, argument: Val, pattern: Val, known: &mut Known) -> Result<Option<i32>> {
        if let (Some(Literal::Nat(a)), Some(Literal::Nat(p))) =
            (self.heap.literal(argument), self.heap.literal(pattern))
        {
            return Ok((a <= p).then(|| i32::from(a < p)));
        }
        let is_literal = matches!(self.node(pattern), Node::Literal(..));
        if is_literal && !matches!(self.node(argument), Node::Con(..)) {
            return Ok(None);
        }
        let Some((constructor, patterns)) = self.as_constructor(pattern)? else { return Ok(None) };
        // Only a split chooses the smallest derivation of a proof.
        if self.facts(constructor)?.in_prop && !self.split_proofs.contains(&pattern) {
            return Ok(None);
        }
        let alike = self.as_constructor(argument)?.filter(|found| found.0 == constructor);
        let (mut best, mut sum) = (None, alike.map(|_| 0i32));
        for position in self.stored_fields(constructor)? {
            let part = self.shape(self.heap.at(patterns, position))?;
            if !is_literal {
                best = best.max(self.descent(argument, part, known)?.map(|descent| descent.saturating_add(1)));
            }
            if let (Some((_, fields)), Some(so_far)) = (alike, sum) {
                let field = self.shape(self.heap.at(fields, position))?;
                sum = self.descent(field, part, known)?.and_then(|descent| so_far.checked_add(descent));
            }
        }
        Ok(best.max(sum))
    }

    /// Applying or projecting makes nothing larger, and a constructor with one stored field adds one.
    fn descent_from_argument(&mut self, argument: Val, pattern: Val, known: &mut Known) -> Result<Option<i32>> {
        match (self.node(argument), self.node(pattern)) {
            (Node::Con(constructor, fields), _) => match self.stored_fields(constructor)?.as_slice() {
                [] => Ok(Some(0)),
                &[position] => {
                    let field = self.shape(self.heap.at(fields, position))?;
                    Ok(self.descent(field, pattern, known)?.and_then(|descent| descent.checked_sub(1)))
                }
                _ => Ok(None),
            },
            (Node::Literal(..), _) => {
                Ok(matches!(self.heap.literal(argument), Some(Literal::Nat(n)) if n.bits() == 0).then_some(0))
            }
            (Node::Rigid(x, _), Node::Var { .. }) if x == pattern => self.eliminates(argument, pattern),
            (Node::Rigid(x, _), Node::Rigid(y, _)) if x == y => self.eliminates(argument, pattern),
            (Node::Const(f, ..), Node::Const(g, ..)) if f == g => self.eliminates(argument, pattern),
            _ => Ok(None),
        }
    }

    /// Zero if the argument is the pattern, which has the same head, with more of a spine after it.
    fn eliminates(&mut self, argument: Val, pattern: Val) -> Result<Option<i32>> {
        let (spine, shared) = (self.spine(argument), self.spine(pattern).len);
        for position in shared..spine.len {
            if let Node::Project(field) = self.node(self.heap.at(spine, position))
                && self.locate_field(field)?.2 != FieldKind::Stored
            {
                return Ok(None);
            }
        }
        let prefix = match self.node(argument) {
            _ if shared == 0 => return Ok(Some(0)),
            Node::Const(id, ..) => Node::Const(id, spine.take(shared), Val::NONE),
            Node::Rigid(variable, _) => Node::Rigid(variable, spine.take(shared)),
            _ => return Ok(None),
        };
        let prefix = self.alloc(prefix);
        Ok((self.speculate(|k| k.convertible_spines(prefix, pattern))? == Some(true)).then_some(0))
    }

    /// This has steps of its own, because a loop may have used up the block's.
    pub fn check_termination(&mut self) -> Blamed<()> {
        let calls = std::mem::take(&mut self.calls);
        let edges: Vec<_> = calls.iter().map(|call| (call.caller.0, call.callee.0, &call.graph)).collect();
        let rebuilds = calls.iter().any(|call| call.graph.has_growth());
        let mut fuel = self.environment.limits.steps;
        let mut culprit = None;
        for depth in DEPTHS.into_iter().take(if rebuilds { DEPTHS.len() } else { 1 }) {
            match super::size_change::find_loop(&edges, depth, &mut fuel) {
                Ok(None) => return Ok(()),
                Ok(Some(position)) => culprit = culprit.or(Some(position)),
                Err(error) if culprit.is_none() => return blame(ConstId(self.block.start), Err(error)),
                Err(_) => break,
            }
        }
        let Some(call) = culprit.and_then(|position| calls.get(position)) else {
            return blame(ConstId(self.block.start), Err(Error::Malformed("a call is missing").into()));
        };
        blame(call.caller, Err(self.non_terminating(call.caller, call.value)))
    }
}
