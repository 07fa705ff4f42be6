//! Feeds blocks to the kernel on rayon, each once the blocks that it depends on are done.
//!
//! The kernel trusts only what has passed, so a mistake here can refuse a program but not verify one.
//! A block's outcome depends only on the outcomes of the blocks that it waits for, never on timing.

use crate::kernel::{
    Case, ConstId, Declaration, Environment, Error, Failure, Limits, Program, Quoted, TermId, Verified, Workspace,
};
use rayon::prelude::*;
use std::collections::{BinaryHeap, HashSet};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// The stack that one level of the kernel's recursion may need, with room to spare.
const STACK_PER_LEVEL: usize = 2048;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// With the rewrite rules that fired.
    Checked {
        rules: Vec<ConstId>,
    },
    Failed(Failure),
    /// It depends on a block that did not pass.
    Dependent,
    /// It comes after a block that reached a limit.
    Skipped,
}

pub struct Run<'p> {
    /// One for each block.
    pub outcomes: Vec<Outcome>,
    /// For each block, the declarations that it mentions, in order.
    pub mentions: Vec<Vec<ConstId>>,
    environment: Environment<'p>,
    limits: Limits,
}

impl Run<'_> {
    pub fn verified(&self) -> Option<Verified> {
        self.environment.verified()
    }

    pub fn normalise(&self, id: ConstId) -> Result<Quoted, Error> {
        pool(1, self.limits)?.install(|| self.environment.normalise(id))
    }
}

fn pool(jobs: usize, limits: Limits) -> Result<rayon::ThreadPool, Error> {
    let stack = (limits.depth as usize).saturating_mul(STACK_PER_LEVEL).saturating_add(1 << 20);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).stack_size(stack).build();
    // The stacks are sized for the depth limit, so that is the limit to lower.
    pool.map_err(|_| Error::Limit(crate::kernel::Limit::Depth))
}

/// Checks every block on `jobs` threads, or one for each core if that is zero. `progress` is called once a block.
pub fn check<'p>(
    program: &'p Program,
    limits: Limits,
    jobs: usize,
    progress: &(dyn Fn() + Sync),
) -> Result<Run<'p>, Error> {
    let environment = Environment::new(program, limits)?;
    let pool = pool(jobs, limits)?;
    let (mentions, sizes): (Vec<_>, Vec<_>) =
        pool.install(|| (0..program.blocks.len()).into_par_iter().map(|block| survey(program, block)).unzip());
    let plan = Plan::new(program, &mentions, &sizes);
    let queue = Queue { state: Mutex::new(State::new(&plan)), changed: Condvar::new(), plan };
    pool.broadcast(|_| queue.work(&environment, progress));
    let state = queue.state.into_inner().unwrap_or_else(PoisonError::into_inner);
    let outcomes = state.outcomes.into_iter().enumerate();
    let outcomes = outcomes.map(|(block, outcome)| outcome.filter(|_| block <= state.last).unwrap_or(Outcome::Skipped));
    Ok(Run { outcomes: outcomes.collect(), mentions, environment, limits })
}

/// The declarations that a block mentions, and the number of its distinct terms.
fn survey(program: &Program, block: usize) -> (Vec<ConstId>, u64) {
    let range = &program.blocks[block].declarations;
    let (mut mentions, mut pending): (Vec<ConstId>, Vec<TermId>) = (Vec::new(), Vec::new());
    for declaration in &program.declarations[range.start as usize..range.end as usize] {
        pending.extend(declaration.ty());
        match declaration {
            Declaration::Rule { proof, .. } => pending.push(*proof),
            Declaration::Function { cases, .. } => {
                for case in cases {
                    match case {
                        Case::Body(body) => pending.push(*body),
                        Case::Compare(_, branches, _) => pending.extend(branches.iter().map(|branch| branch.0)),
                        Case::Split(_, branches) => mentions.extend(branches.iter().map(|branch| branch.constructor)),
                        Case::Cosplit(fields) => mentions.extend(fields.iter().map(|field| field.0)),
                        Case::Intro(..) | Case::Absurd => {}
                    }
                }
            }
            _ => {}
        }
    }
    let mut seen: HashSet<TermId, foldhash::fast::FixedState> = HashSet::default();
    while let Some(id) = pending.pop() {
        if program.terms.mentions_from(id, ConstId(0)) && seen.insert(id) {
            let term = program.terms.get(id);
            mentions.extend(term.constant());
            pending.extend(program.terms.children(term).map(|(child, _)| child));
        }
    }
    mentions.sort_unstable();
    mentions.dedup();
    (mentions, seen.len() as u64)
}

struct Plan {
    /// The earlier blocks that each block mentions.
    needs: Vec<Vec<usize>>,
    /// The latest rule before each block. Rules act without being mentioned, so each waits for the one before.
    previous_rule: Vec<Option<usize>>,
    /// The blocks that wait for each block.
    waiters: Vec<Vec<usize>>,
    /// The size of the heaviest chain of work that starts at each block. The heaviest starts first.
    weights: Vec<u64>,
    is_rule: Vec<bool>,
}

impl Plan {
    fn new(program: &Program, mentions: &[Vec<ConstId>], sizes: &[u64]) -> Self {
        let blocks = program.blocks.iter().enumerate();
        let owners: Vec<usize> =
            blocks.flat_map(|(position, block)| block.declarations.clone().map(move |_| position)).collect();
        let first = |block: &crate::kernel::Block| program.declarations.get(block.declarations.start as usize);
        let is_rule: Vec<bool> =
            program.blocks.iter().map(|block| matches!(first(block), Some(Declaration::Rule { .. }))).collect();
        let (mut needs, mut previous_rule) = (Vec::new(), Vec::new());
        let mut waiters = vec![Vec::new(); mentions.len()];
        let mut latest_rule = None;
        for (block, mentioned) in mentions.iter().enumerate() {
            let owners = mentioned.iter().filter_map(|id| owners.get(id.0 as usize).copied());
            let mut earlier: Vec<usize> = owners.filter(|&owner| owner < block).collect();
            earlier.dedup();
            earlier.iter().chain(&latest_rule).for_each(|&needed| waiters[needed].push(block));
            needs.push(earlier);
            previous_rule.push(latest_rule);
            latest_rule = if is_rule[block] { Some(block) } else { latest_rule };
        }
        let mut weights = sizes.to_vec();
        for block in (0..weights.len()).rev() {
            weights[block] += waiters[block].iter().map(|&waiter| weights[waiter]).max().unwrap_or(0);
        }
        Self { needs, previous_rule, waiters, weights, is_rule }
    }
}

struct State {
    ready: BinaryHeap<(u64, std::cmp::Reverse<usize>)>,
    /// How many blocks each block still waits for.
    waiting: Vec<usize>,
    outcomes: Vec<Option<Outcome>>,
    /// The blocks of the rules that did not pass.
    failed_rules: Vec<usize>,
    running: usize,
    idle: usize,
    /// The first block that reached a limit. Nothing after it is reported, so one limit ends the run.
    last: usize,
}

impl State {
    fn new(plan: &Plan) -> Self {
        let waiting: Vec<usize> =
            plan.needs.iter().zip(&plan.previous_rule).map(|(needs, rule)| needs.len() + rule.iter().len()).collect();
        let ready = (0..waiting.len()).filter(|&block| waiting[block] == 0);
        let ready = ready.map(|block| (plan.weights[block], std::cmp::Reverse(block))).collect();
        let outcomes = vec![None; waiting.len()];
        Self { ready, waiting, outcomes, failed_rules: Vec::new(), running: 0, idle: 0, last: usize::MAX }
    }
}

struct Queue {
    plan: Plan,
    state: Mutex<State>,
    changed: Condvar,
}

impl Queue {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, environment: &Environment, progress: &(dyn Fn() + Sync)) {
        let mut workspace = Workspace::default();
        let mut state = self.lock();
        loop {
            let Some((_, std::cmp::Reverse(block))) = state.ready.pop() else {
                if state.running == 0 {
                    return self.changed.notify_all();
                }
                state.idle += 1;
                state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.idle -= 1;
                continue;
            };
            if block > state.last {
                continue;
            }
            let passed = |&needed: &usize| matches!(state.outcomes[needed], Some(Outcome::Checked { .. }));
            let can_start = self.plan.needs[block].iter().all(passed);
            let lacks_rule = state.failed_rules.iter().any(|&rule| rule < block && environment.block_sees(block, rule));
            state.running += 1;
            drop(state);
            let outcome =
                if can_start { run(environment, block, lacks_rule, &mut workspace) } else { Outcome::Dependent };
            progress();
            state = self.lock();
            state.running -= 1;
            self.finish(&mut state, block, outcome);
        }
    }

    fn finish(&self, state: &mut State, block: usize, outcome: Outcome) {
        if matches!(outcome, Outcome::Failed(Failure { error: Error::Limit(_), .. })) {
            state.last = state.last.min(block);
        }
        if self.plan.is_rule[block] && !matches!(outcome, Outcome::Checked { .. }) {
            state.failed_rules.push(block);
        }
        state.outcomes[block] = Some(outcome);
        for &waiter in &self.plan.waiters[block] {
            state.waiting[waiter] -= 1;
            if state.waiting[waiter] == 0 {
                state.ready.push((self.plan.weights[waiter], std::cmp::Reverse(waiter)));
            }
        }
        // This thread takes one ready block itself.
        if state.ready.len() > 1 && state.idle > 0 {
            self.changed.notify_all();
        }
    }
}

/// A type that fails to match may only miss a rule that did not pass, and then is not to blame.
fn run(environment: &Environment, block: usize, lacks_rule: bool, workspace: &mut Workspace) -> Outcome {
    match environment.check(block, workspace) {
        Ok(checked) => Outcome::Checked { rules: checked.rules().to_vec() },
        Err(Failure { error: Error::Mismatch { .. } | Error::WrongFormer { .. }, .. }) if lacks_rule => {
            Outcome::Dependent
        }
        Err(failure) => Outcome::Failed(failure),
    }
}
