//! Termination: the calls of a block, and the size-change principle applied to them.
//!
//! Typing visits every subterm and notes each use of the block's functions, so no call is missed. A call's
//! arguments are compared with the caller's patterns in both of the measures of `size.rs`.

use super::block::{Blamed, blame};
use super::checker::Checker;
use super::reduce::Reached;
use super::size::{Role, Size};
use super::size_change::{Edge, Graph};
use super::value::{Args, Node, Val};
use super::{Case, ConstId, Declaration, Error, Result, Term, TermId};

/// How far sizes are counted, in turn. Counting is needed only when some call rebuilds its argument.
const DEPTHS: [i32; 3] = [1, 4, 32];

pub(super) struct Call {
    pub caller: ConstId,
    pub callee: ConstId,
    pub graph: Graph,
    /// For the message.
    pub value: Val,
}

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
        let patterns = if uses.is_empty() { Vec::new() } else { self.sizes(spine, Role::Pattern)? };
        for value in uses {
            let Node::Const(callee, args, _) = self.node(value) else { continue };
            if self.ends_at_once(callee, args)? {
                continue;
            }
            let mut edges = Vec::new();
            for (to, argument) in (0..).zip(self.sizes(args, Role::Argument)?) {
                for (from, pattern) in (0..).zip(&patterns) {
                    for (measure, descent) in (0..).zip(self.descents(&argument, pattern)?) {
                        edges.extend(descent.map(|descent| Edge {
                            from: 2 * from + measure,
                            to: 2 * to + measure,
                            descent,
                        }));
                    }
                }
            }
            self.calls.push(Call { caller, callee, graph: Graph::new(edges), value });
        }
        Ok(())
    }

    fn sizes(&mut self, spine: Args, role: Role) -> Result<Vec<Size>> {
        let mut items = self.heap.items(spine).to_vec();
        items.retain(|&item| !matches!(self.node(item), Node::Project(_)));
        items.into_iter().map(|item| self.size(item, role)).collect()
    }

    /// A call leads to no further call if it can reach only leaves that do not mention the block.
    fn ends_at_once(&mut self, callee: ConstId, args: Args) -> Result<bool> {
        let Declaration::Function { ty, cases, .. } = self.declaration(callee)? else { return Ok(false) };
        let first = ConstId(self.block.start);
        let mut pending = match self.speculate(|k| k.select_case(cases, args))? {
            Some(Reached::Leaf(case, ..) | Reached::Partial(case)) if !self.terms.mentions_from(*ty, first) => {
                vec![case]
            }
            _ => return Ok(false),
        };
        while let Some(case) = pending.pop().and_then(|case| cases.get(case.0 as usize)) {
            self.charge(1)?;
            if matches!(case, Case::Body(body) if self.terms.mentions_from(*body, first)) {
                return Ok(false);
            }
            pending.extend(case.children());
        }
        Ok(true)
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
