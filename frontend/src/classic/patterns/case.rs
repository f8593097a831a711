//! `case` on a value, and on a size.

use std::rc::Rc;

use super::pattern::{LeftSide, Place};
use crate::classic::evaluation::{Rollback, Value};
use crate::classic::sizes::{Discontinuity, Rules, SizeError};
use crate::classic::termination::Guard;
use crate::classic::typing::{Level, Origin};
use crate::classic::{Elaborator, Result};
use crate::core::{Clause, Copattern, Mode, Pattern, Polarity, Term};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, Name, PatternKind};

impl Elaborator {
    /// ```text
    /// Γ under * ⊢ e ⇒ A    for each branch: p : A binds Δ, and Γ, Δ, e ↦ p ⊢ b ⇐ T
    /// -----------------------------------------------------------------------------
    ///                         Γ ⊢ case e { p -> b; ... } ⇐ T
    /// ```
    /// The pattern variables are unrestricted, so the scrutinee must be too.
    ///
    /// In a branch `e` equals `p` as an untyped term, whatever `A` is. The variables of `p` may
    /// then stand where their types do not say, which is why eta needs evidence.
    pub fn check_case(&mut self, expr: &Expr, expected: &Value, guard: Guard) -> Result<Rc<Term>> {
        let ExprKind::Case { scrutinee, ty, branches } = &expr.kind else {
            unreachable!("the caller has looked at the expression");
        };
        if let (ExprKind::Local(_), None, [branch]) = (&scrutinee.kind, ty, &branches[..])
            && let [ast::Pattern { kind: PatternKind::Successor(inner), .. }] = &branch.patterns[..]
            && let (PatternKind::Variable(name), Some(body)) = (&inner.kind, &branch.body)
        {
            return self.check_size_case(scrutinee, name, body, expected, expr.span);
        }
        let (term, ty) = self.under(Polarity::Unrestricted, |this| match ty {
            None => this.infer(scrutinee),
            Some(ty) => {
                this.check_annotated(scrutinee, Some(ty)).map(|(term, ty)| (term, this.value(&ty)))
            }
        })?;
        if self.semantics.is_codata(&ty) {
            self.semantics.settle_holes_in(&ty);
        }
        let (value, mode) = (self.value(&term), self.semantics.mode(Polarity::Unrestricted, &ty));
        let clauses = branches.iter().map(|branch| {
            self.scoped(|this| {
                let mut left = LeftSide::new(Origin::Branch, this.context.depth());
                let place = Place { ty: ty.clone(), polarity: Polarity::Unrestricted };
                let (pattern, matched) =
                    this.check_pattern(&mut left, &branch.patterns[0], place)?;
                this.finish_left_side(&mut left)?;
                this.semantics.rewrite(&value, &matched);
                this.report_trusted(branch.patterns[0].span);
                let body = branch.body.as_ref().map(|body| {
                    this.recovering(body.span, |this| this.check_at(body, expected, guard))
                });
                let patterns = vec![Copattern::Argument(mode, pattern)];
                Ok(Clause { patterns, body: body.transpose()?, span: branch.span })
            })
        });
        let clauses = clauses.collect::<Result<_>>()?;
        let head = expr.span.to(scrutinee.span);
        Ok(Rc::new(Term::Case(mode, term, Rc::new(self.compile_case(&value, &ty, clauses, head)?))))
    }

    /// ```text
    /// T is coinductive in i    Γ, j < i, i ↦ $j ⊢ b ⇐ T
    /// the variables in b have types that are lower semi-continuous in i
    /// -----------------------------------------------------------------
    ///                  Γ ⊢ case i { $j -> b } ⇐ T
    /// ```
    /// At 0 any term is a `T`. At a limit, all that is at hand exists at each large enough
    /// successor below it, so `b` is a `T` at those, and so at the limit.
    fn check_size_case(
        &mut self,
        scrutinee: &Expr,
        name: &Name,
        body: &Expr,
        expected: &Value,
        span: Span,
    ) -> Result<Rc<Term>> {
        let term = self.under(Polarity::Erased, |this| this.check_size(scrutinee))?;
        let value = self.value(&term);
        let size =
            self.semantics.size(&value).as_atom().filter(|it| it.as_variable().is_some()).cloned();
        let Some(size) = size else {
            let size = &self.semantics.show(&value);
            return Err(SizeError::CaseNeedsVariable { size }.at(scrutinee.span).into());
        };
        let shown = self.semantics.show(&size);
        let refuse = |this: &mut Self, fault: Discontinuity| {
            let fault = this.semantics.show_discontinuity(&fault, &shown);
            SizeError::CannotSplit { size: &shown, fault }.at(span.to(scrutinee.span))
        };
        let family = self.semantics.abstract_over(expected, &size);
        let shape =
            self.semantics.check_coinductive(&shown, &family).map_err(|it| refuse(self, it))?;
        let level = size.as_variable().and_then(|variable| variable.level);
        let polarity =
            level.map_or(Polarity::Unrestricted, |it| self.context.local(Level(it)).polarity);
        self.trust_recursive_type(&shape, polarity, expected, span.to(scrutinee.span));
        let body = self.scoped(|this| {
            let predecessor =
                this.bind(name, &this.semantics.size_type(), Polarity::Erased, Origin::Branch)?;
            this.require_room(&predecessor, true, &size, name.span)?;
            predecessor.as_variable().inspect(|variable| variable.is_finite.set(true));
            this.semantics.solve(&size, predecessor.successor());
            this.check(body, expected)
        })?;
        let used = self.levels_in(&body, 1).into_iter();
        self.require_lower_continuous(Rules::Containers, used, &size, &shown)
            .map_err(|it| refuse(self, it))?;
        self.trust_unused_context(&size, span.to(scrutinee.span));
        let pattern = Pattern::Successor(Box::new(Pattern::Variable(name.text.clone())), shape);
        let clause = Clause {
            patterns: vec![Copattern::Argument(Mode::Erased, pattern)],
            body: Some(body),
            span,
        };
        let branches =
            self.compile_case(&value, &self.semantics.size_type(), vec![clause], span)?;
        Ok(Rc::new(Term::Case(Mode::Erased, term, Rc::new(branches))))
    }
}
