//! Sizes that are written, and the places where a `cofun` may split one.

use std::rc::Rc;

use super::Context;
use super::context::LocalMeaning;
use crate::module::evaluation::{Head, Kind, Value};
use crate::module::messages::TypeError;
use crate::module::sizes::{Origin, Size, SizeVariable};
use crate::module::surface::{Clause, Expr, ExprKind, Path, PatternKind};
use crate::module::term::Term;
use crate::module::{Elaborator, Result};
use crate::source::Span;

/// The inside of a `case size { ($ part) -> ... }` that inference may add.
pub struct Site {
    pub size: Size,
    pub part: SizeVariable,
    pub context: Context,
    pub expected: Value,
}

impl Context {
    /// Whether `expr` can be nothing but a size.
    pub(super) fn is_size(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Infinity | ExprKind::Successor(_))
            || self.as_size_variable(expr).is_some()
    }

    pub(super) fn as_size_variable(&self, expr: &Expr) -> Option<Size> {
        let ExprKind::Name(path) = &expr.kind else { return None };
        if let Some(LocalMeaning::Size(size)) = self.local(path) { Some(size) } else { None }
    }
}

impl Elaborator {
    /// `s ::= i | # | $s | max s s | _`
    pub(super) fn check_size(&mut self, context: &Context, expr: &Expr) -> Result<Size> {
        match &expr.kind {
            ExprKind::Infinity => return Ok(Size::Infinity),
            ExprKind::Wildcard => return Ok(self.sizes.fresh(context.sizes)),
            ExprKind::Successor(inner) => return Ok(self.check_size(context, inner)?.plus(1)),
            ExprKind::Apply(head, parts) if is_max(head) => {
                let parts = parts.iter().map(|it| self.check_size(context, &it.value));
                return parts.collect::<Result<Vec<Size>>>().map(Size::max);
            }
            ExprKind::Name(path) => match context.local(path) {
                Some(LocalMeaning::Size(size)) => return Ok(size),
                Some(_) => {}
                None => drop(self.scope.resolve(path, &self.evaluator.globals)?),
            },
            _ => {}
        }
        Err(TypeError::NotASize.at(expr.span).into())
    }

    pub(super) fn may_be_size(&self, context: &Context, expr: &Expr) -> bool {
        let is_unknown = |it: &Path| {
            it.qualifier.is_none() && context.local(it).is_none() && !self.scope.is_bound(&it.text)
        };
        match &expr.kind {
            ExprKind::Wildcard => true,
            ExprKind::Apply(head, _) => is_max(head),
            ExprKind::Name(path) if is_unknown(path) => true,
            _ => context.is_size(expr),
        }
    }

    /// ```text
    /// Γ, j : Size, i = $j ⊢ e ⇐ A    A is codata at i
    /// ------------------------------------------------
    ///         Γ ⊢ case i { ($ j) -> e } ⇐ A
    /// ```
    pub(super) fn check_size_case(
        &mut self,
        context: &Context,
        span: Span,
        size: Size,
        branches: &[Clause],
        expected: &Value,
    ) -> Result<Rc<Term>> {
        let (Size::Variable(whole, 0), [Clause { patterns, body: Some(body), .. }]) =
            (&size, branches)
        else {
            return Err(TypeError::SizeCase.at(span).into());
        };
        let PatternKind::Successor(name) = &patterns[0].value.kind else {
            return Err(TypeError::SizeCase.at(patterns[0].value.span).into());
        };
        let mut inner = context.clone();
        let part = self.sizes.bind(&mut inner.sizes, Some(name.clone()), Origin::Split(*whole));
        inner.name_size(name, Size::Variable(part, 0));
        let body = self.check(&inner, body, expected)?;
        Ok(Rc::new(Term::At(span, Rc::new(Term::CaseSize(size, part, body)))))
    }

    /// Where a `cofun` builds codata or looks at something on the way, it may need to know that the
    /// size is a successor. Whether it does is decided when the sizes are solved.
    pub(super) fn split_site(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: &Value,
    ) -> Option<Site> {
        let globals = &self.evaluator.globals;
        let (data, size, arguments) =
            expected.as_data().filter(|it| globals.data_types[it.0].is_codata())?;
        let size = size.filter(|it| it.predecessor().is_none() && !self.is_split_already(it))?;
        let head = if let ExprKind::Apply(head, _) = &expr.kind { head } else { expr };
        let may_need_it = match &head.kind {
            ExprKind::Case { scrutinee, .. } => context.as_size_variable(scrutinee).is_none(),
            ExprKind::Let { .. } => true,
            ExprKind::Name(path) => {
                let meanings = self.scope.meanings(path.qualifier.as_deref(), &path.text, globals);
                meanings.iter().any(|it| it.as_constructor().is_some())
            }
            _ => false,
        };
        if !may_need_it || !globals.functions[*self.block.first()?].is_cofun {
            return None;
        }
        let mut context = context.clone();
        let demand = self.sizes.metas.next_key();
        let part =
            self.sizes.bind(&mut context.sizes, None, Origin::Site { bound: size.clone(), demand });
        let demand = self.sizes.fresh(context.sizes);
        let expected = Value::new(Kind::Applied(Head::Data(data, Some(demand)), arguments.clone()));
        Some(Site { size: size.clone(), part, context, expected })
    }

    fn is_split_already(&self, size: &Size) -> bool {
        match *size {
            Size::Variable(variable, _) => self.sizes.clause_split.is_some_and(|it| it.0 == variable),
            Size::Meta(meta, _) => self.sizes.metas[meta].is_some_and(|scope| {
                matches!(self.sizes.variables[scope].origin, Origin::Site { demand, .. } if demand == meta)
            }),
            _ => false,
        }
    }
}

fn is_max(head: &Expr) -> bool {
    matches!(&head.kind, ExprKind::Name(it) if &*it.text == "max")
}
