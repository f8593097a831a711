//! Forming types, and the universes that they lie in.

use std::rc::Rc;

use cranelift_entity::EntityRef;

use super::Context;
use super::context::Binding;
use crate::module::evaluation::{Kind, Renaming, Value};
use crate::module::messages::TypeError;
use crate::module::sizes::{Origin, Size, SizeVariable};
use crate::module::surface::{ANONYMOUS, Expr, ExprKind, Group, Mark};
use crate::module::term::{Binder, Level, Mode, Passing, Term};
use crate::module::unification::Relation;
use crate::module::{Elaborator, Result};

/// Binders, each with its domain. A size is the domain of its own binder.
pub struct Telescope {
    pub binders: Vec<(Binder, Rc<Term>)>,
    /// Inside all of them.
    pub context: Context,
    /// The highest level of a domain.
    pub level: u32,
    metas_before: usize,
}

/// Whether binders may be of sizes, as only those on the spine of a signature may.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SizeBinders {
    Allowed,
    Refused,
}

impl Elaborator {
    /// `Γ ⊢ A ⇒ Set n`
    pub(super) fn infer_type(
        &mut self,
        context: &Context,
        expr: &Rc<Expr>,
    ) -> Result<(Rc<Term>, u32)> {
        match expr.kind {
            ExprKind::Pi(..) | ExprKind::Sigma(..) | ExprKind::Set(_) => {
                return self.type_former(context, expr);
            }
            ExprKind::Wildcard | ExprKind::Hole(_) | ExprKind::SizeType => {
                return Ok((self.check(context, expr, &Value::new(Kind::Set(0)))?, 0));
            }
            _ => {}
        }
        let (term, sort) = self.infer(context, expr)?;
        let (shape, blockers) = self.evaluator.whnf_or_blocked(&context.definitions, &sort);
        match shape.kind() {
            Kind::Set(level) => Ok((term, *level)),
            _ if blockers.is_empty() => {
                Err(TypeError::NotAType { found: self.show(context, &sort) }.at(expr.span).into())
            }
            _ => {
                self.require(
                    context,
                    expr.span,
                    Relation::Subtype,
                    &sort,
                    &Value::new(Kind::Set(0)),
                )?;
                Ok((term, 0))
            }
        }
    }

    /// ```text
    ///                        Γ ⊢ A ⇒ Set m    Γ, x : A ⊢ B ⇒ Set n
    /// -------------------    --------------------------------------
    /// Set n ⇒ Set (n + 1)    Γ ⊢ (x : A) -> B ⇒ Set (max m n)
    /// ```
    pub(super) fn type_former(
        &mut self,
        context: &Context,
        expr: &Expr,
    ) -> Result<(Rc<Term>, u32)> {
        match &expr.kind {
            ExprKind::Set(level) => Ok((Rc::new(Term::Set(*level)), level + 1)),
            ExprKind::Sigma(first, second) => self.pair_former(context, expr.span, first, second),
            ExprKind::Pi(groups, result) => {
                let telescope = self.telescope(context, groups, SizeBinders::Refused)?;
                let (result, level) = self.infer_type(&telescope.context, result)?;
                let level = level.max(telescope.level);
                Ok((self.close_telescope(telescope, result), level))
            }
            _ => unreachable!("only these form types"),
        }
    }

    pub(super) fn telescope(
        &mut self,
        context: &Context,
        groups: &[Group],
        sizes: SizeBinders,
    ) -> Result<Telescope> {
        let is_size = |group: &Group| {
            sizes == SizeBinders::Allowed && matches!(group.ty.kind, ExprKind::SizeType)
        };
        // The sizes of a signature have the first numbers.
        let (mut scope, mut next_size) = (context.sizes, self.sizes.variables.len());
        for name in groups.iter().filter(|it| is_size(it)).flat_map(|it| &it.names) {
            self.sizes.bind(&mut scope, Some(name.text.clone()), Origin::Signature);
        }
        let metas_before = self.evaluator.metas.count();
        let (mut binders, mut context, mut level) = (Vec::new(), context.clone(), 0);
        for group in groups {
            let is_hidden = group.mark == Mark::Hidden;
            if is_size(group) {
                for name in &group.names {
                    let size = Size::variable(next_size);
                    context.sizes = Some(SizeVariable::new(next_size));
                    next_size += 1;
                    context.name_size(&name.text, size.clone());
                    let binder =
                        Binder::new(name.text.clone(), Passing { is_hidden, mode: Mode::Size });
                    binders.push((binder, Rc::new(Term::Size(size))));
                }
                continue;
            }
            let mode =
                if is_hidden || group.mark == Mark::Erased { Mode::Erased } else { Mode::Kept };
            let (term, own_level) = self.infer_type(&context, &group.ty)?;
            let (domain, mut written) = (self.value(&context, &term), Some(term));
            level = level.max(own_level);
            for name in &group.names {
                let term =
                    written.take().unwrap_or_else(|| self.evaluator.quote(context.depth, &domain));
                binders.push((Binder::new(name.text.clone(), Passing { is_hidden, mode }), term));
                context.bind(
                    Binding { name: &name.text, is_written: true, is_erased: false },
                    &domain,
                );
                if &*name.text != ANONYMOUS {
                    self.note_binder(name.span, &context);
                    self.note_erasure(Level(context.depth.0 - 1), mode != Mode::Kept);
                }
            }
        }
        Ok(Telescope { binders, context, level, metas_before })
    }

    /// The function type from `telescope` to `result`. A hidden argument is erased, unless the
    /// result is a type, which may depend on it.
    pub(super) fn close_telescope(&mut self, telescope: Telescope, result: Rc<Term>) -> Rc<Term> {
        let Telescope { mut binders, context, metas_before, .. } = telescope;
        let is_hidden_term = |it: &Binder| it.passing == Passing::HIDDEN;
        let yields_type =
            binders.iter().any(|it| is_hidden_term(&it.0)) && self.ends_in_set(&context, &result);
        let has_metas = self.evaluator.metas.count() > metas_before;
        let terms = binders.iter_mut().filter(|it| it.0.passing.mode != Mode::Size);
        for ((binder, _), level) in terms.rev().zip((0..context.depth.0).rev()) {
            binder.is_dependent = has_metas || &*binder.name != ANONYMOUS;
            if yields_type && is_hidden_term(binder) {
                binder.passing.mode = Mode::Kept;
                self.note_erasure(Level(level), false);
            }
        }
        Term::pis(binders, result)
    }

    fn ends_in_set(&mut self, context: &Context, ty: &Term) -> bool {
        let mut ty = self.value(context, ty);
        loop {
            match self.shape(context, &ty).kind() {
                Kind::Pi(_, _, rest) => ty = self.evaluator.instantiate(rest, Value::unknown()),
                kind => return matches!(kind, Kind::Set(_)),
            }
        }
    }

    /// A type that is written in an expression, and its value.
    pub(super) fn annotation(
        &mut self,
        context: &Context,
        ty: &Rc<Expr>,
    ) -> Result<(Rc<Term>, Value)> {
        let (term, _) = self.infer_type(&context.erased(), ty)?;
        let term = self.with_unknown_sizes(context, term);
        Ok((term.clone(), self.value(context, &term)))
    }

    /// Leaves the sizes that an erased type omits to the constraints.
    pub(super) fn with_unknown_sizes(&mut self, context: &Context, ty: Rc<Term>) -> Rc<Term> {
        if context.sizes.is_none() {
            return ty;
        }
        let (value, renaming) = (
            self.value(context, &ty),
            Renaming::identity(context.depth, context.definitions.clone()),
        );
        let mut has_omitted = false;
        let resized = self.evaluator.resize(&renaming, &value, &mut |_, _, size, _| {
            has_omitted |= *size == Size::Omitted;
            (*size == Size::Omitted).then(|| self.sizes.fresh(context.sizes))
        });
        resized.ok().filter(|_| has_omitted).unwrap_or(ty)
    }
}
