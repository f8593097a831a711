//! Heads applied to arguments and projections.

use std::rc::Rc;

use super::context::Level;
use super::errors::{TypeError, Unprojectable, suggest_erased_argument};
use super::expression::{spine, uninferable};
use crate::classic::declarations::Occurrence;
use crate::classic::evaluation::{Elimination, Kind, Quantifier, Value};
use crate::classic::sizes::SizeError;
use crate::classic::termination::{Guard, Passed};
use crate::classic::{Elaborator, Failure, Global, Result};
use crate::core::{ConstructorId, DataId, Field, Term, Type};
use crate::source::Span;
use crate::syntax::ast::{Argument, Expr, ExprKind};

/// An argument: as written, or the variable of an eta-expansion.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Written(&'a Expr),
    /// Written, where it may be a kind.
    Large(&'a Expr),
    Variable(Level, Span),
}

impl Operand<'_> {
    pub fn written(argument: &Argument) -> Option<Operand<'_>> {
        match argument {
            Argument::Value(expr) => Some(Operand::Written(expr)),
            Argument::Projection(..) => None,
        }
    }

    fn span(self) -> Span {
        match self {
            Operand::Written(expr) | Operand::Large(expr) => expr.span,
            Operand::Variable(_, span) => span,
        }
    }
}

/// Whether a binder is instantiated by applying a function or by building a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Function,
    Pair,
}

impl Elaborator {
    pub fn infer_application(&mut self, expr: &Expr, guard: Guard) -> Result<(Rc<Term>, Value)> {
        let (head, mut arguments) = spine(expr);
        let (mut term, mut ty) = match &head.kind {
            ExprKind::Local(id) => self.infer_variable(self.context.level(*id), head.span)?,
            ExprKind::Global(id) => {
                let global = *self.globals.get(id).ok_or(Failure::Echo)?;
                self.infer_global(global, head.span)
            }
            ExprKind::Projection(name) => {
                self.infer_prefix_projection(name, &mut arguments, expr)?
            }
            ExprKind::Constructor { .. } => self.infer_constructor(head, &mut arguments, expr)?,
            _ => self.infer(head)?,
        };
        let callee = match (&head.kind, &*term) {
            (ExprKind::Global(_), Term::Function(id)) => Some(*id),
            _ => None,
        };
        let mut passed = Vec::new();
        for argument in arguments {
            ty = self.discharge_bounds(&ty, expr.span)?;
            (term, ty) = match argument {
                Argument::Value(value) => self.apply(term, &ty, value, head.span, &mut passed)?,
                Argument::Projection(name, span) => {
                    let (field, ty) = self.project(&term, &ty, name, *span)?;
                    passed.push(Passed::Projection(field));
                    (Rc::new(Term::Project(term, field)), ty)
                }
            };
        }
        ty = self.discharge_bounds(&ty, expr.span)?;
        if let Some(callee) = callee {
            self.require_finite_arguments(callee, &passed, expr.span);
            if self.record_call(callee, &passed, guard, expr) && self.semantics.is_codata(&ty) {
                term = Rc::new(Term::Guarded(term));
            }
        }
        Ok((term, ty))
    }

    fn infer_global(&mut self, global: Global, span: Span) -> (Rc<Term>, Value) {
        if let Some(inside) = self.block.current.filter(|_| self.block.members.contains(&global)) {
            let polarity = self.context.demand();
            self.findings.occurrences.push(Occurrence { inside, of: global, polarity, span });
        }
        match global {
            Global::Data(id) => {
                (Rc::new(Term::Type(Type::Data(id))), self.semantics.data(id).ty.clone())
            }
            Global::Function(id) => {
                self.semantics.recursion.has_uncounted_call |=
                    self.semantics.recursion.includes(id)
                        && self.block.caller.is_none()
                        && self.semantics.recursion.measure.is_none();
                let measured = self.block.measured_types.get(&id);
                let ty = measured.unwrap_or(&self.semantics.function(id).ty).clone();
                (Rc::new(Term::Function(id)), ty)
            }
        }
    }

    /// A bound at the start of an inferred type must hold, and a measure must have decreased.
    pub fn discharge_bounds(&mut self, ty: &Value, span: Span) -> Result<Value> {
        let reduced = self.semantics.force(ty);
        let (outcome, body) = match reduced.kind() {
            Kind::Bounded(bound, body) => (self.semantics.prove_bound(bound), body),
            Kind::Measured(sizes, body) => (self.semantics.prove_measure(sizes), body),
            Kind::Singleton(_, inner) => {
                return self.discharge_bounds(inner, span).map(|_| ty.clone());
            }
            _ => return Ok(ty.clone()),
        };
        if let Err(mismatch) = outcome {
            self.fail_with(SizeError::UnprovedBound.at(span), mismatch)?;
        }
        self.discharge_bounds(body, span)
    }

    /// ```text
    /// Γ ⊢ f ⇒ p(x : A) -> B    Γ under p ⊢ e ⇐ A
    /// ------------------------------------------
    ///              Γ ⊢ f e ⇒ B[e/x]
    /// ```
    /// A function maps each member of `A` into `B`. If `x` is erased, it lies in `B` for all of
    /// them.
    fn apply(
        &mut self,
        function: Rc<Term>,
        ty: &Value,
        argument: &Expr,
        head: Span,
        passed: &mut Vec<Passed>,
    ) -> Result<(Rc<Term>, Value)> {
        let forced = self.semantics.carrier(ty);
        let Kind::Pi(pi) = forced.kind() else {
            let (ty, taken) = (&self.semantics.show(ty), passed.len());
            return Err(TypeError::TooManyArguments { ty, head, taken }.at(argument.span).into());
        };
        let mut operand = Operand::Written(argument);
        if let Kind::Sort(_) = pi.domain.kind() {
            operand = self.as_argument_of(function.application().0, passed.len(), pi, operand);
        }
        let (argument, result) = self
            .check_argument(operand, pi, Side::Function, Guard::Unguarded)
            .map_err(|failure| self.hint_at_left_out(failure, pi, argument.span))?;
        passed.push(match self.semantics.is_size_type(&pi.domain) {
            true => Passed::Size(self.value(&argument)),
            false => Passed::Term(argument.clone()),
        });
        let mode = self.semantics.mode(pi.polarity, &pi.domain);
        Ok((Rc::new(Term::Apply(function, mode, argument)), result))
    }

    /// `operand` as the argument of `head` at `position`, for this `binder`.
    fn as_argument_of<'a>(
        &mut self,
        head: &Term,
        position: usize,
        binder: &Quantifier,
        operand: Operand<'a>,
    ) -> Operand<'a> {
        let global = match head {
            Term::Function(id) => Global::Function(*id),
            Term::Type(Type::Data(id)) => Global::Data(*id),
            _ => return operand,
        };
        match operand {
            Operand::Written(expr)
                if self.semantics.takes_kind(global, position, &binder.domain) =>
            {
                Operand::Large(expr)
            }
            _ => operand,
        }
    }

    /// A mismatch at an erased type or size most often means that it was left out.
    fn hint_at_left_out(&mut self, failure: Failure, binder: &Quantifier, span: Span) -> Failure {
        let is_implicit_elsewhere =
            binder.polarity.is_erased() && self.semantics.yields_types_or_sizes(&binder.domain);
        match failure {
            Failure::Error(error) if is_implicit_elsewhere && error.primary.span == span => {
                let domain = self.semantics.show(&binder.domain);
                suggest_erased_argument(*error, &binder.name, &domain).into()
            }
            other => other,
        }
    }

    /// Checks the value for a binder under its polarity. Returns it, and the binder's body at it.
    ///
    /// A bound, and a binder of a level, are checked here, since their variables rely on them.
    pub fn check_argument(
        &mut self,
        operand: Operand,
        binder: &Quantifier,
        side: Side,
        guard: Guard,
    ) -> Result<(Rc<Term>, Value)> {
        let domain = self.semantics.whnf(&binder.domain);
        let is_bounded = matches!(domain.kind(), Kind::Below { is_strict: true, .. });
        let expected = if is_bounded { self.semantics.size_type() } else { binder.domain.clone() };
        let term = self.under(binder.polarity, |this| match operand {
            Operand::Written(expr) => this.check_at(expr, &expected, guard),
            Operand::Large(expr) => this.check_allowing_kind(expr, &expected),
            Operand::Variable(level, span) => {
                let (term, found) = this.infer_variable(level, span)?;
                let value = this.value(&term);
                this.require_subtype(&value, &found, &expected, span).map(|()| term)
            }
        })?;
        let value = self.value(&term);
        if is_bounded {
            self.require_strictly_below(&value, &domain, binder, side, operand.span())?;
        }
        if binder.is_level {
            self.require_level(&value, operand.span())?;
        }
        Ok((term, self.semantics.instantiate(&binder.body, &value)))
    }

    /// The field called `name` of `subject : ty`, and its type.
    fn project(
        &mut self,
        subject: &Rc<Term>,
        ty: &Value,
        name: &str,
        span: Span,
    ) -> Result<(Field, Value)> {
        let subject = self.value(subject);
        self.find_field(&subject, ty, name, span)
    }

    /// ```text
    /// e : D args    only the target of c matches args    c is projectable, with the field p : A
    /// -----------------------------------------------------------------------------------------
    ///                    e .p : A, with projections of e for the earlier fields
    /// ```
    /// The target matches with no equation dropped and overlaps no other, so `c` built `e`.
    pub fn find_field(
        &mut self,
        subject: &Value,
        ty: &Value,
        name: &str,
        span: Span,
    ) -> Result<(Field, Value)> {
        self.semantics.settle_holes_in(ty);
        let data = self.semantics.carrier(ty).as_data();
        let instance =
            data.as_ref().and_then(|(id, it)| self.semantics.record_instance(*id, it, subject));
        if let Some(mut instance) = instance
            && let Some(field) = self.field_named(instance.constructor, name)
        {
            return Ok((field, instance.types.swap_remove(field.position as usize)));
        }
        let ty = &self.semantics.show(ty);
        let owners =
            data.map_or(Vec::new(), |(id, _)| self.semantics.program[id].constructors.clone());
        let owner = owners.into_iter().find(|id| self.field_named(*id, name).is_some());
        let reason = owner.map(|id| {
            let constructor = &self.semantics.program[id];
            match self.semantics.constructor(id).is_projectable {
                true if self.semantics.data(constructor.data).is_sized => {
                    Unprojectable::SizeMayBeZero
                }
                true => Unprojectable::NotEvident(&constructor.name),
                false => Unprojectable::NoProjections(&constructor.name),
            }
        });
        Err(TypeError::NoField { name, ty, reason }.at(span).into())
    }

    pub fn field_named(&self, constructor: ConstructorId, name: &str) -> Option<Field> {
        let arguments = &self.semantics.program[constructor].arguments;
        let position = arguments.iter().position(|it| it.mode.is_kept() && &*it.name == name)?;
        Some(Field { constructor, position: position as u32 })
    }

    /// `p` at a function type is `\ x -> x .p`.
    pub fn expand_projection(
        &mut self,
        name: &str,
        pi: &Quantifier,
        span: Span,
    ) -> Result<Rc<Term>> {
        self.abstraction(&"x".into(), span, pi, |this, result| {
            let (subject, ty) = this.infer_variable(this.context.last_level(), span)?;
            let (field, ty) = this.project(&subject, &ty, name, span)?;
            let term = Rc::new(Term::Project(subject, field));
            let value = this.value(&term);
            this.require_subtype(&value, &ty, result, span).map(|()| term)
        })
    }

    /// `p e`, or in the paper's dialect `p params indices e`. Takes those from `arguments`.
    fn infer_prefix_projection(
        &mut self,
        name: &Rc<str>,
        arguments: &mut &[Argument],
        whole: &Expr,
    ) -> Result<(Rc<Term>, Value)> {
        let operands: Vec<Operand> = arguments.iter().map_while(Operand::written).collect();
        let Some(&Operand::Written(first)) = operands.first() else {
            return Err(uninferable(whole).into());
        };
        let owner = self.projections.get(name).copied();
        let skipped = owner.map_or(0, |id| self.semantics.data(id).polarities.len());
        let (subject, ty, used) = match owner {
            Some(data)
                if 0 < skipped && skipped < operands.len() && !self.may_be_subject(first, name) =>
            {
                let Operand::Written(subject) = operands[skipped] else {
                    unreachable!("all are written")
                };
                let (subject, ty) = self.check_subject(data, &operands[..skipped], subject)?;
                (subject, ty, skipped + 1)
            }
            _ => self.infer(first).map(|(subject, ty)| (subject, ty, 1))?,
        };
        *arguments = &arguments[used..];
        let (field, ty) = self.project(&subject, &ty, name, spine(whole).0.span)?;
        Ok((Rc::new(Term::Project(subject, field)), ty))
    }

    /// The subject of a projection that is given parameters and indices. It has its own indices, if
    /// its type can be inferred: the paper writes `tail A i s` for `s : Stream A $i`.
    fn check_subject(
        &mut self,
        data: DataId,
        operands: &[Operand],
        subject: &Expr,
    ) -> Result<(Rc<Term>, Value)> {
        let mut given = self.data_arguments(data, operands)?;
        let head = self.semantics.data_head(data);
        if !matches!(
            spine(subject).0.kind,
            ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Projection(_)
        ) {
            let ty = head.eliminate(&given);
            return Ok((self.check(subject, &ty)?, ty));
        }
        let (term, found) = self.infer(subject)?;
        let own = self.semantics.carrier(&found);
        if own.as_data().is_some_and(|(id, arguments)| id == data && arguments.len() == given.len())
        {
            let count = self.semantics.data(data).parameter_count;
            given[count..].clone_from_slice(&own.spine().1[count..]);
        }
        let (value, ty) = (self.value(&term), head.eliminate(&given));
        self.require_subtype(&value, &found, &ty, subject.span).map(|()| (term, ty))
    }

    /// Tells the subject of a projection from a parameter by its head alone, so that no argument
    /// is checked twice.
    fn may_be_subject(&mut self, expr: &Expr, field: &str) -> bool {
        let (head, arguments) = spine(expr);
        let ty = match &head.kind {
            ExprKind::Local(id) => self.context.local(self.context.level(*id)).ty.clone(),
            ExprKind::Global(id) => match self.globals.get(id) {
                Some(Global::Function(id)) => self.semantics.function(*id).ty.clone(),
                Some(Global::Data(_)) => return false,
                None => return true,
            },
            kind => return matches!(kind, ExprKind::Projection(_)),
        };
        let result = self.semantics.final_result(&ty);
        match result.as_data() {
            _ if arguments.iter().any(|it| matches!(it, Argument::Projection(..))) => true,
            Some((data, _)) => {
                let constructors = &self.semantics.program[data].constructors;
                constructors.iter().any(|id| self.field_named(*id, field).is_some())
            }
            None => !matches!(result.kind(), Kind::Sort(_) | Kind::Below { .. }),
        }
    }

    /// The first arguments of a data type, which the paper's dialect spells out. They leave no trace.
    pub fn data_arguments(
        &mut self,
        data: DataId,
        operands: &[Operand],
    ) -> Result<Vec<Elimination>> {
        let (mut arguments, mut ty) = (Vec::new(), self.semantics.data(data).ty.clone());
        for operand in operands {
            let function = self.semantics.whnf(&ty);
            let Kind::Pi(pi) = function.kind() else { break };
            let head = Term::Type(Type::Data(data));
            let operand = self.as_argument_of(&head, arguments.len(), pi, *operand);
            let argument;
            (argument, ty) = self
                .aside(|this| this.check_argument(operand, pi, Side::Function, Guard::Unguarded))?;
            let mode = self.semantics.mode(pi.polarity, &pi.domain);
            arguments.push(Elimination::Apply(mode, self.value(&argument)));
        }
        Ok(arguments)
    }
}
