//! Rewrite rules. A rule is a proof of `∀ Γ → lhs ≡ rhs`, so every instance of it is a true equation.
//!
//! The left side serves as the pattern. Matching binds each variable of `Γ` where it first stands alone, or
//! applied to distinct bound variables. Whatever is not a pattern is compared by conversion afterwards.
//! A rule fires only with all its variables bound, since the type of one that is not might be empty.

use super::checker::Checker;
use super::environment::FieldKind;
use super::reduce::Step;
use super::substitute::Target;
use super::value::{Args, Node, Val};
use super::{ConstId, Error, Result, Term, TermId, Terms};

/// The parts of a rule's statement. They mean nothing until the rule is checked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    id: ConstId,
    pub module: u32,
    pub head: ConstId,
    variables: u32,
    /// Whether the statement has a premise, which no match can supply.
    has_premise: bool,
    /// The relation's argument before the two sides.
    carrier: Option<TermId>,
    left: TermId,
    right: TermId,
}

impl Rule {
    pub fn read(terms: &Terms, id: ConstId, module: u32, mut ty: TermId) -> Option<Self> {
        let (mut variables, mut has_premise) = (0, false);
        while let Term::Pi(pi) = terms.get(ty) {
            variables += u32::from(pi.binds);
            has_premise |= !pi.binds;
            ty = pi.codomain;
        }
        let Term::Const(_, spine) = terms.get(ty) else { return None };
        let [before @ .., left, right] = terms.spine(spine) else { return None };
        let (Term::Const(head, _) | Term::Con(head, _)) = terms.get(*left) else { return None };
        Some(Self {
            id,
            module,
            head,
            variables,
            has_premise,
            carrier: before.last().copied(),
            left: *left,
            right: *right,
        })
    }
}

#[derive(Default)]
struct Match {
    /// The value of each variable of the rule, by its de Bruijn index.
    bindings: Vec<Option<Val>>,
    /// The variables bound inside the pattern, outermost first.
    bound: Vec<Val>,
    /// A part of the pattern, the variables bound around it, the value that it must equal, and their type.
    postponed: Vec<(TermId, Args, Val, Val)>,
    /// The parts in irrelevant positions. Anything matches there, and binds only what nothing else does.
    irrelevant: Vec<(TermId, Vec<Val>, Val)>,
}

impl Match {
    fn set_aside(&mut self, pattern: TermId, value: Val) -> bool {
        self.irrelevant.push((pattern, self.bound.clone(), value));
        true
    }
}

impl Checker<'_> {
    pub fn check_rule(&mut self, id: ConstId, ty: TermId, proof: TermId) -> Result<()> {
        let (statement, _) = self.check_type(ty, Val::NONE)?;
        self.check(proof, Val::NONE, statement)?;
        let rule = Rule::read(self.terms, id, self.module, ty);
        let rule = rule.ok_or(Error::BadRule("its left side does not start with a definition or a constructor"))?;
        let mut relation = self.force(statement)?;
        while let Some(function) = self.view_function_type(relation) {
            relation = self.enter(function).and_then(|(_, rest)| self.force(rest))?;
        }
        // The relation must be the datatype itself, so that its last two arguments are the two sides.
        if self.unfold(relation)? != Step::Stuck || !self.is_identity_type(relation)? {
            return Err(Error::BadRule("its relation is not the identity type").into());
        }
        let spine = self.spine(relation);
        let sides = self.alloc(Node::ArgumentType(relation, spine.len - 1));
        if matches!(self.terms.get(rule.left), Term::Con(..))
            && (spine.len < 3 || !self.convertible(self.heap.at(spine, spine.len - 3), sides, Val::NONE)?)
        {
            return Err(Error::BadRule("it starts with a constructor, and does not name the type of its sides").into());
        }
        Ok(())
    }

    /// Whether a type in weak head normal form has an element only if its last two arguments are equal.
    pub fn is_identity_type(&mut self, ty: Val) -> Result<bool> {
        let Some(data) = self.as_inductive(ty)?.filter(|data| data.constructors == 1) else { return Ok(false) };
        let (_, built) = self.enter_constructor(data.first(), data.parameters, &[], false)?;
        let built = self.whnf(built)?;
        let Some(left) = self.spine(ty).len.checked_sub(2) else { return Ok(false) };
        for instance in [ty, built] {
            let [first, second] = [left, left + 1].map(|position| self.alloc(Node::ArgumentType(instance, position)));
            if self.is_irrelevant_argument(instance, left)?
                || self.is_irrelevant_argument(instance, left + 1)?
                || !self.convertible(first, second, Val::NONE)?
            {
                return Ok(false);
            }
        }
        self.has_equal_sides(built)
    }

    /// Whether the last two arguments of an identity type are convertible.
    pub fn has_equal_sides(&mut self, ty: Val) -> Result<bool> {
        let spine = self.spine(ty);
        let Some(left) = spine.len.checked_sub(2) else { return Ok(false) };
        let sides = self.alloc(Node::ArgumentType(ty, left));
        self.convertible(self.heap.at(spine, left), self.heap.at(spine, left + 1), sides)
    }

    /// Tries the rules of a head in Agda's order, which puts the current module first.
    /// A constructor has no parameters, so it comes with its type.
    pub fn rewrite(&mut self, head: ConstId, value: Val, ty: Val) -> Result<Step> {
        let mut otherwise = Step::Stuck;
        let (rules, module) = (self.environment.rules(head).iter(), self.module);
        for rule in rules.clone().filter(|rule| rule.module == module).chain(rules.filter(|rule| rule.module != module))
        {
            self.charge(1)?;
            let in_scope = rule.id.0 < self.block.start && self.environment.sees(self.module, rule.module);
            if in_scope && !rule.has_premise && self.facts(rule.id).is_ok() {
                match self.nested(|k| k.try_rule(rule, value, ty))? {
                    Step::Stuck => {}
                    Step::Partial => otherwise = Step::Partial,
                    reduced => return Ok(reduced),
                }
            }
        }
        Ok(otherwise)
    }

    fn try_rule(&mut self, rule: &Rule, value: Val, ty: Val) -> Result<Step> {
        let mut state = Match { bindings: vec![None; rule.variables as usize], ..Match::default() };
        self.charge((rule.variables / 8).into())?;
        let (matched, rest) = match (self.terms.get(rule.left), self.node(value), rule.carrier) {
            (Term::Const(_, patterns), Node::Const(_, args, _), _) => {
                let patterns = self.terms.spine(patterns);
                if patterns.len() > args.len as usize {
                    return Ok(Step::Partial);
                }
                (self.match_spine(patterns, value, &mut state)?, args.skip(patterns.len() as u32))
            }
            (Term::Con(constructor, patterns), Node::Con(_, fields), Some(carrier)) if ty != Val::NONE => {
                let matched = self.match_pattern(carrier, ty, Val::NONE, &mut state)?
                    && self.match_fields(constructor, self.terms.spine(patterns), fields, ty, &mut state)?;
                (matched, Args::default())
            }
            _ => return Ok(Step::Stuck),
        };
        for (pattern, bound, value) in std::mem::take(&mut state.irrelevant) {
            state.bound = bound;
            self.try_binding(pattern, value, &mut state)?;
        }
        let bindings: Option<Vec<Val>> = state.bindings.into_iter().rev().collect();
        let Some(bindings) = bindings.filter(|_| matched) else { return Ok(Step::Stuck) };
        let bindings = self.heap.run(&bindings);
        let env = self.alloc(Node::Frame(Val::NONE, bindings));
        for (pattern, bound, value, ty) in state.postponed {
            let inner = self.alloc(Node::Frame(env, bound));
            let instance = self.delay(pattern, inner)?;
            if !self.convertible(instance, value, ty)? {
                return Ok(Step::Stuck);
            }
        }
        self.fired.insert(rule.id);
        let result = self.evaluate(rule.right, env)?;
        self.apply(result, rest).map(Step::Reduced)
    }

    fn match_spine(&mut self, patterns: &[TermId], neutral: Val, state: &mut Match) -> Result<bool> {
        for (position, &pattern) in (0..).zip(patterns) {
            let item = self.heap.at(self.spine(neutral), position);
            let matched = match (self.terms.get(pattern), self.node(item)) {
                (Term::Project(expected), found) => found == Node::Project(expected),
                (_, Node::Project(_)) => false,
                _ if self.is_declared_irrelevant(neutral, position)? => state.set_aside(pattern, item),
                _ => {
                    let ty = self.alloc(Node::ArgumentType(neutral, position));
                    self.match_pattern(pattern, item, ty, state)?
                }
            };
            if !matched {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn match_fields(
        &mut self,
        constructor: ConstId,
        patterns: &[TermId],
        fields: Args,
        ty: Val,
        state: &mut Match,
    ) -> Result<bool> {
        let whole = self.alloc(Node::Con(constructor, fields));
        for (position, &pattern) in (0..).zip(patterns) {
            let field = self.heap.at(fields, position);
            let matched = if self.field_kind(constructor, position)? == FieldKind::Irrelevant {
                state.set_aside(pattern, field)
            } else {
                let field_type = self.alloc(Node::FieldType(ty, whole, position));
                self.match_pattern(pattern, field, field_type, state)?
            };
            if !matched {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn match_pattern(&mut self, pattern: TermId, value: Val, ty: Val, state: &mut Match) -> Result<bool> {
        self.nested(|k| match k.try_binding(pattern, value, state)? {
            Some(matched) => Ok(matched),
            None => k.match_rigid(pattern, value, ty, state),
        })
    }

    /// If the pattern is an unbound variable of the rule, applied to distinct bound ones, whether it matches.
    fn try_binding(&mut self, pattern: TermId, value: Val, state: &mut Match) -> Result<Option<bool>> {
        let Term::Var(index, spine) = self.terms.get(pattern) else { return Ok(None) };
        let slot = (index as usize).checked_sub(state.bound.len()).and_then(|index| state.bindings.get_mut(index));
        let Some(slot @ None) = slot else { return Ok(None) };
        let mut parameters = Vec::new();
        for &argument in self.terms.spine(spine) {
            let Term::Var(index, spine) = self.terms.get(argument) else { return Ok(None) };
            match state.bound.iter().rev().nth(index as usize) {
                Some(variable) if self.terms.spine(spine).is_empty() && !parameters.contains(variable) => {
                    parameters.push(*variable);
                }
                _ => return Ok(None),
            }
        }
        for &variable in state.bound.iter().filter(|variable| !parameters.contains(variable)) {
            if self.depends_on(value, Target::Bound(variable))? {
                return Ok(Some(false));
            }
        }
        *slot =
            Some(parameters.iter().rev().fold(value, |body, &variable| self.alloc(Node::Abstraction(variable, body))));
        Ok(Some(true))
    }

    fn match_rigid(&mut self, pattern: TermId, value: Val, ty: Val, state: &mut Match) -> Result<bool> {
        let term = self.terms.get(pattern);
        let inner = |index: u32| state.bound.iter().rev().nth(index as usize).copied();
        let is_rigid = match term {
            Term::Var(index, _) => inner(index).is_some(),
            Term::Const(..) | Term::Con(..) | Term::Lambda(..) | Term::Pi(_) | Term::Sort(..) => true,
            _ => false,
        };
        if !is_rigid {
            state.postponed.push((pattern, self.heap.run(&state.bound), value, ty));
            return Ok(true);
        }
        let mut value = self.whnf(value)?;
        while let Node::Con(constructor, _) = self.node(value)
            && let Step::Reduced(next) = self.rewrite(constructor, value, ty)?
        {
            value = self.whnf(next)?;
        }
        match (term, self.node(value)) {
            (Term::Var(index, spine), Node::Var { .. } | Node::Rigid(..)) => {
                let head = if let Node::Rigid(head, _) = self.node(value) { head } else { value };
                let patterns = self.terms.spine(spine);
                let alike = inner(index) == Some(head) && patterns.len() == self.spine(value).len as usize;
                Ok(alike && self.match_spine(patterns, value, state)?)
            }
            (Term::Const(expected, spine), Node::Const(found, args, _)) => {
                let patterns = self.terms.spine(spine);
                Ok(expected == found
                    && patterns.len() == args.len as usize
                    && self.match_spine(patterns, value, state)?)
            }
            (Term::Con(constructor, spine), _) => {
                let fields = match self.as_constructor(value)? {
                    Some((found, fields)) if found == constructor => fields,
                    None if self.facts(constructor)?.eta && self.eta_constructor(ty)? == Some(constructor) => {
                        self.expand(value, constructor)?
                    }
                    _ => return Ok(false),
                };
                self.match_fields(constructor, self.terms.spine(spine), fields, ty, state)
            }
            (Term::Lambda(_, body), _) => {
                let Some(function) = self.as_function_type(ty)? else { return Ok(false) };
                let (variable, codomain) = self.enter(function)?;
                let applied = self.apply_to(value, variable)?;
                self.match_under(Some(variable), body, applied, codomain, state)
            }
            (Term::Pi(pi), Node::Pi(..)) => {
                let Some(function) = self.view_function_type(value) else { return Ok(false) };
                let (variable, codomain) = self.enter(function)?;
                Ok(pi.irrelevant == function.pi.irrelevant
                    && self.match_pattern(pi.domain, function.domain, Val::NONE, state)?
                    && (pi.binds || !self.depends_on(codomain, Target::Bound(variable))?)
                    && self.match_under(pi.binds.then_some(variable), pi.codomain, codomain, Val::NONE, state)?)
            }
            (Term::Sort(expected, pattern), Node::Sort(found, level)) => {
                Ok(expected == found && self.match_pattern(pattern, level, Val::LEVEL_TYPE, state)?)
            }
            _ => Ok(false),
        }
    }

    fn match_under(
        &mut self,
        variable: Option<Val>,
        pattern: TermId,
        value: Val,
        ty: Val,
        state: &mut Match,
    ) -> Result<bool> {
        let outside = state.bound.len();
        state.bound.extend(variable);
        let matched = self.match_pattern(pattern, value, ty, state);
        state.bound.truncate(outside);
        matched
    }
}
