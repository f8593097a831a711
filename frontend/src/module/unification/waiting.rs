//! Work that waits for a metavariable, and the defaults for when nothing else moves.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Equation, Relation};
use crate::module::evaluation::{MetaId, Purpose, Role, Value};
use crate::module::scope::Meaning;
use crate::module::standard::Known;
use crate::module::surface::{Expr, ExprKind};
use crate::module::term::Term;
use crate::module::typing::{Branches, Context, Overload, Typed};
use crate::module::{Elaborator, Result};
use crate::source::Span;

pub enum Problem {
    Equation(Equation),
    /// An expression that cannot be checked yet. The placeholder stands for it meanwhile.
    Task {
        task: Task,
        context: Context,
        expected: Value,
        placeholder: MetaId,
    },
}

pub enum Task {
    /// A lambda, a pair or a numeral, whose type is not known.
    Form(Rc<Expr>),
    Branches(Branches),
    Overload(Overload),
    /// A command, of which it is not known whether it must be an `IO`.
    Coercion(Typed),
    /// The type of an argument that a lambda ignores, such as the result of a statement.
    Ignored,
}

/// The order in which defaults are tried. Numerals wait until only unknown types are left.
#[derive(Clone, Copy)]
enum Urgency {
    Command,
    Shape,
    Equation,
    Numeral,
    OwnConstructor,
    UnknownTypes,
    Ignored,
}

#[derive(Default)]
pub struct Waiting {
    /// A problem is taken out when it is woken.
    problems: Vec<Option<Problem>>,
    blocked_by: FxHashMap<MetaId, Vec<usize>>,
    woken: VecDeque<usize>,
    defaults: [VecDeque<usize>; Urgency::Ignored as usize + 1],
    /// Unknown types that several branches or fields must have.
    shared: FxHashSet<MetaId>,
    /// Unknown types of what stands left of a `>>=`.
    statements: FxHashSet<MetaId>,
}

impl Waiting {
    fn add(&mut self, problem: Problem, blockers: &[MetaId], urgency: Urgency) {
        let number = self.problems.len();
        self.problems.push(Some(problem));
        blockers.iter().for_each(|meta| self.blocked_by.entry(*meta).or_default().push(number));
        self.defaults[urgency as usize].push_back(number);
    }

    pub fn note_shared(&mut self, ty: MetaId) {
        self.shared.insert(ty);
    }

    pub fn is_shared(&self, ty: MetaId) -> bool {
        self.shared.contains(&ty)
    }

    pub fn note_statement(&mut self, ty: MetaId) {
        self.statements.insert(ty);
    }

    pub fn is_statement(&self, ty: MetaId) -> bool {
        self.statements.contains(&ty)
    }

    pub(super) fn count_for(&self, blocker: MetaId) -> usize {
        self.blocked_by.get(&blocker).map_or(0, Vec::len)
    }

    pub(super) fn mark(&self) -> usize {
        self.problems.len()
    }

    pub(super) fn forget_since(&mut self, mark: usize) {
        self.problems[mark..].fill_with(|| None);
    }

    pub fn unsolved(&mut self) -> Vec<Problem> {
        std::mem::take(self).problems.into_iter().flatten().collect()
    }
}

impl Elaborator {
    pub(super) fn wait_for_equation(&mut self, equation: Equation, blockers: &[MetaId]) {
        let is_bare = |it: &Value| it.as_meta().is_some_and(|it| it.2.is_empty());
        let are_unknown = is_bare(&equation.left) && is_bare(&equation.right);
        let urgency = if are_unknown { Urgency::UnknownTypes } else { Urgency::Equation };
        self.waiting.add(Problem::Equation(equation), blockers, urgency);
    }

    /// Gives a placeholder for what `task` will yield once one of `blockers` is solved.
    pub(in crate::module) fn postpone(
        &mut self,
        context: &Context,
        span: Span,
        task: Task,
        expected: &Value,
        blockers: &[MetaId],
    ) -> Rc<Term> {
        let urgency = match &task {
            Task::Coercion(_) => Urgency::Command,
            Task::Form(form) if matches!(form.kind, ExprKind::Numeral(_)) => Urgency::Numeral,
            Task::Form(_) | Task::Branches(_) => Urgency::Shape,
            Task::Overload(_) => Urgency::OwnConstructor,
            Task::Ignored => Urgency::Ignored,
        };
        let placeholder = self.new_meta(context, span, Role::Placeholder, Purpose::Wildcard);
        let problem = Problem::Task {
            task,
            context: context.clone(),
            expected: expected.clone(),
            placeholder,
        };
        self.waiting.add(problem, blockers, urgency);
        context.meta_term(placeholder)
    }

    /// Such a type is `Unit` if nothing else determines it, as after `exit 1` in a `do`.
    pub(in crate::module) fn note_ignored(&mut self, context: &Context, span: Span, ty: &Value) {
        let has_unit = self.evaluator.globals.standard.data(Known::Unit).is_some();
        if let Some((meta, ..)) = self.evaluator.resolve(ty).as_meta().filter(|_| has_unit) {
            self.postpone(context, span, Task::Ignored, ty, &[meta]);
        }
    }

    /// Tries again whatever waited for a metavariable that has been solved since.
    pub(in crate::module) fn wake(&mut self) -> Result<()> {
        loop {
            for meta in self.evaluator.metas.newly_solved.drain(..) {
                self.waiting
                    .woken
                    .extend(self.waiting.blocked_by.remove(&meta).into_iter().flatten());
            }
            let Some(number) = self.waiting.woken.pop_front() else { return Ok(()) };
            match self.waiting.problems[number].take() {
                None => {}
                Some(Problem::Equation(equation)) => self.attempt(equation)?,
                Some(Problem::Task { task, context, expected, placeholder }) => {
                    let term = match task {
                        Task::Form(form) => self.check(&context, &form, &expected)?,
                        Task::Branches(branches) => {
                            self.check_branches_when_known(&context, branches, &expected)?
                        }
                        Task::Overload(overload) => {
                            self.choose_meaning(&context, overload, &expected)?
                        }
                        Task::Coercion(given) => self.subsume(&context, given, &expected)?,
                        Task::Ignored => {
                            self.note_ignored(
                                &context,
                                self.evaluator.metas[placeholder].span,
                                &expected,
                            );
                            continue;
                        }
                    };
                    self.fill(placeholder, &context, term);
                }
            }
        }
    }

    /// A task that waits again keeps its placeholder. Solving that by a new one would count as
    /// progress, and two tasks could wake each other for ever.
    fn fill(&mut self, placeholder: MetaId, context: &Context, term: Rc<Term>) {
        if let Term::Meta(new, ..) = *term
            && let Some(Some(Problem::Task { placeholder: last, .. })) =
                self.waiting.problems.last_mut()
            && *last == new
        {
            *last = placeholder;
            return self.evaluator.metas.solve(new, context.meta_term(placeholder));
        }
        self.evaluator.metas.solve(placeholder, term);
    }

    /// Works until nothing moves, not even by a default.
    pub(in crate::module) fn settle(&mut self) -> Result<()> {
        loop {
            self.wake()?;
            let next = self.waiting.defaults.iter_mut().find_map(VecDeque::pop_front);
            let Some(number) = next.filter(|_| self.evaluator.step()) else { return Ok(()) };
            if let Some(problem) = self.waiting.problems[number].take() {
                self.waiting.problems[number] = self.take_default(problem)?;
            }
        }
    }

    /// Gives the problem back if it has no default.
    fn take_default(&mut self, problem: Problem) -> Result<Option<Problem>> {
        let (term, placeholder) = match &problem {
            Problem::Equation(equation) => {
                let has_moved = self.guess(equation).map_err(|clash| self.explain_clash(&clash))?;
                return Ok((!has_moved).then_some(problem));
            }
            Problem::Task { task: Task::Form(form), context, expected, placeholder } => {
                (self.check_at_default_type(context, form, expected)?, placeholder)
            }
            Problem::Task { task: Task::Branches(branches), context, expected, placeholder } => {
                (Some(self.check_branches(context, branches, expected)?), placeholder)
            }
            Problem::Task { task: Task::Overload(overload), context, expected, placeholder } => {
                let mut own = overload.clone();
                own.meanings = self.own_meanings(overload);
                let is_constructor = matches!(own.meanings[..], [Meaning::Constructor(_)]);
                let choice = is_constructor.then(|| self.choose_meaning(context, own, expected));
                (choice.transpose()?, placeholder)
            }
            Problem::Task { task: Task::Coercion(given), context, expected, placeholder } => {
                self.require(context, given.span, Relation::Subtype, &given.ty, expected)?;
                (Some(given.term.clone()), placeholder)
            }
            Problem::Task { task: Task::Ignored, context, expected, placeholder } => {
                let span = self.evaluator.metas[*placeholder].span;
                let unit = self.evaluator.globals.standard.data(Known::Unit);
                let unit =
                    self.value(context, &unit.map_or(Term::Unknown, |it| Term::Data(it, None)));
                return self
                    .require(context, span, Relation::Subtype, &unit, expected)
                    .map(|()| None);
            }
        };
        let Some(term) = term else { return Ok(Some(problem)) };
        self.evaluator.metas.solve(*placeholder, term);
        Ok(None)
    }
}
