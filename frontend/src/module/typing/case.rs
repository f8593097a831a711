//! `case`, and so also `if` and the patterns of lambdas and `let`s.

use std::rc::Rc;

use super::Context;
use super::pattern::Matching;
use crate::module::evaluation::Value;
use crate::module::surface::{self, Expr};
use crate::module::term::{Clause, Mode, Passing, Term};
use crate::module::unification::Task;
use crate::module::{Elaborator, Result};
use crate::source::Span;

/// A `case` whose scrutinee has been elaborated.
pub struct Branches {
    span: Span,
    scrutinee: Rc<Term>,
    ty: Value,
    branches: Rc<[surface::Clause]>,
}

impl Elaborator {
    pub(super) fn check_case(
        &mut self,
        context: &Context,
        span: Span,
        scrutinee: &Rc<Expr>,
        ty: Option<&Rc<Expr>>,
        branches: &Rc<[surface::Clause]>,
        expected: &Value,
    ) -> Result<Rc<Term>> {
        if let Some(size) = context.as_size_variable(scrutinee) {
            return self.check_size_case(context, span, size, branches, expected);
        }
        let (scrutinee, ty) = match ty {
            None => self.infer(context, scrutinee)?,
            Some(ty) => {
                let (term, ty) = self.annotation(context, ty)?;
                (Rc::new(Term::Annotated(self.check(context, scrutinee, &ty)?, term)), ty)
            }
        };
        self.check_branches_when_known(
            context,
            Branches { span, scrutinee, ty, branches: branches.clone() },
            expected,
        )
    }

    /// Patterns may be overloaded at any depth, so they wait for the whole of their type.
    pub(in crate::module) fn check_branches_when_known(
        &mut self,
        context: &Context,
        branches: Branches,
        expected: &Value,
    ) -> Result<Rc<Term>> {
        let mut blockers = Vec::new();
        self.evaluator.quote(context.depth, &branches.ty).for_each(&mut |term| {
            if let Term::Meta(meta, ..) = term {
                blockers.push(*meta);
            }
        });
        match blockers.is_empty() {
            true => self.check_branches(context, &branches, expected),
            false => Ok(self.postpone(
                context,
                branches.span,
                Task::Branches(branches),
                expected,
                &blockers,
            )),
        }
    }

    /// ```text
    /// Γ ⊢ e ⇒ A    for each branch:  Γ ⊢ p : A ⊣ Δ    Δ, e = p if e is a variable ⊢ b ⇐ B
    /// ------------------------------------------------------------------------------------
    ///                          Γ ⊢ case e { p -> b; ... } ⇐ B
    /// ```
    pub(in crate::module) fn check_branches(
        &mut self,
        context: &Context,
        case: &Branches,
        expected: &Value,
    ) -> Result<Rc<Term>> {
        let mode = if needs_erased(context, &case.scrutinee) { Mode::Erased } else { Mode::Kept };
        self.probe_branches(context, case.span, &case.branches, &case.ty);
        if case.branches.len() > 1
            && let Some((meta, ..)) = self.shape(context, expected).as_meta()
        {
            self.waiting.note_shared(meta);
        }
        let mut clauses = Vec::new();
        for branch in case.branches.iter() {
            let mut matching = Matching::new(context.clone());
            let is_erased = mode == Mode::Erased;
            let (pattern, value) =
                self.check_pattern(&mut matching, &branch.patterns[0].value, &case.ty, is_erased)?;
            if let Some(value) = value {
                self.refine(&mut matching.context, &case.scrutinee, value);
            }
            let body = self.check_body(matching, branch, expected)?;
            clauses.push(Clause {
                span: branch.span,
                patterns: vec![(Passing { is_hidden: false, mode }, pattern)],
                body,
            });
        }
        Ok(Rc::new(Term::At(
            case.span,
            Rc::new(Term::Case(mode, case.scrutinee.clone(), clauses.into())),
        )))
    }

    fn refine(&mut self, context: &mut Context, scrutinee: &Term, pattern: Value) {
        let mut variable = match scrutinee.bare() {
            Term::Variable(variable) => *variable,
            Term::Annotated(scrutinee, _) => return self.refine(context, scrutinee, pattern),
            _ => return,
        };
        while let Some(definition) = context.definitions.get(variable) {
            let Some(other) = definition.as_variable() else { return };
            variable = other;
        }
        if !self.mentions(context, &pattern, variable) {
            self.evaluator.define(&mut context.definitions, variable, pattern);
        }
    }
}

/// Whether a scrutinee cannot be computed at run time, so that the match must be an erased one.
fn needs_erased(context: &Context, term: &Term) -> bool {
    match term.bare() {
        Term::Variable(variable) => context.lacks(*variable),
        Term::Annotated(term, _) => needs_erased(context, term),
        Term::Apply(head, arguments) => {
            let mut kept = arguments.iter().filter(|it| it.0.mode == Mode::Kept);
            needs_erased(context, head) || kept.any(|it| needs_erased(context, &it.1))
        }
        _ => false,
    }
}
