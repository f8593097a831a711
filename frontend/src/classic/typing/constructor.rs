//! Building values of data types: constructors and records.

use std::rc::Rc;

use super::application::{Operand, Side};
use super::errors::{Found, TypeError};
use super::expression::uninferable;
use crate::classic::evaluation::{Elimination, Kind, Role, Value};
use crate::classic::report::Class;
use crate::classic::termination::Guard;
use crate::classic::trust::Trusted;
use crate::classic::{Elaborator, Failure, Global, Result};
use crate::core::{ConstructorId, Mode, Polarity, Term};
use crate::source::Span;
use crate::syntax::ast::{Argument, Expr, ExprKind, Name};

impl Elaborator {
    /// The constructor called `name` of the type `ty`, and that type's arguments.
    pub fn find_constructor(
        &mut self,
        name: &str,
        ty: &Value,
        span: Span,
    ) -> Result<(ConstructorId, Vec<Value>)> {
        let Some((data, arguments)) = self.semantics.carrier(ty).as_data() else {
            return Err(self.unexpected(span, Found::Constructor(name), ty).into());
        };
        let (facts, declared) = (self.semantics.data(data), &self.semantics.program[data]);
        if !facts.is_complete {
            if !self.block.members.contains(&Global::Data(data)) {
                return Err(Failure::Echo);
            }
            return Err(TypeError::NoConstructorsYet { data: &declared.name }.at(span).into());
        }
        if let Some(&id) = facts.by_name.get(name) {
            self.record_choice(span, id);
            return Ok((id, arguments));
        }
        let expected = &self.semantics.show(ty);
        let found = Found::NotOneOf(name, data, &self.semantics.program);
        Err(TypeError::Mismatch { expected, found }.at(span).into())
    }

    /// How many of the `given` arguments are parameters of the data type, which the paper's
    /// dialect spells out: all or none.
    pub fn written_parameters(&self, id: ConstructorId, given: usize, span: Span) -> Result<usize> {
        let (constructor, facts) = (&self.semantics.program[id], self.semantics.constructor(id));
        let own = constructor.arguments.len();
        if given == own
            || facts.parameter_patterns.is_none() && given == own + facts.parameter_count
        {
            return Ok(given - own);
        }
        Err(TypeError::ConstructorArity { constructor, given }.at(span).into())
    }

    pub fn signature_at(
        &mut self,
        id: ConstructorId,
        arguments: &[Value],
        span: Span,
    ) -> Result<Value> {
        self.semantics.constructor_type(id, arguments).map_err(|position| {
            let parameter = &self.semantics.show(&arguments[position]);
            let name = &self.semantics.program[id].name;
            TypeError::ParameterMisfit { name, parameter }.at(span).into()
        })
    }

    /// ```text
    /// c : (x1 : A1) -> ... -> T at the parameters in args    Γ ⊢ ek ⇐ Ak    T ≤ D args
    /// --------------------------------------------------------------------------------
    ///                             Γ ⊢ c e1 ... en ⇐ D args
    /// ```
    /// At a function type the constructor is eta-expanded first.
    ///
    /// A data type is closed under its constructors. For sized data at `#`, `check_closure` has
    /// shown that.
    pub fn check_constructor(
        &mut self,
        head: &Expr,
        mut operands: Vec<Operand>,
        expected: &Value,
        span: Span,
        guard: Guard,
    ) -> Result<Rc<Term>> {
        let ExprKind::Constructor { data: qualifier, text } = &head.kind else {
            unreachable!("the caller has looked at the head");
        };
        if let Kind::Pi(pi) = self.semantics.force(expected).kind() {
            let name = if &*pi.name == "_" { "x".into() } else { pi.name.clone() };
            return self.abstraction(&name, span, pi, |this, result| {
                operands.push(Operand::Variable(this.context.last_level(), span));
                this.check_constructor(head, operands, result, span, guard)
            });
        }
        let (id, mut arguments) = self.find_constructor(text, expected, head.span)?;
        let data = self.semantics.program[id].data;
        if qualifier.is_some_and(|it| self.globals.get(&it) != Some(&Global::Data(data))) {
            return Err(self.unexpected(head.span, Found::ForeignConstructor, expected).into());
        }
        let (parameters, operands) =
            operands.split_at(self.written_parameters(id, operands.len(), span)?);
        if !parameters.is_empty() {
            arguments = Elimination::arguments(&self.data_arguments(data, parameters)?);
        }
        let (term, found) = self.apply_constructor(id, &arguments, operands, span, guard)?;
        let value = self.value(&term);
        self.require_subtype(&value, &found, expected, span)?;
        Ok(term)
    }

    fn apply_constructor(
        &mut self,
        id: ConstructorId,
        parameters: &[Value],
        operands: &[Operand],
        span: Span,
        guard: Guard,
    ) -> Result<(Rc<Term>, Value)> {
        let data = self.semantics.program[id].data;
        let guards =
            self.semantics.program[data].is_coinductive && !self.semantics.data(data).is_sized;
        let guard =
            if guards && guard != Guard::Unguarded { Guard::Guarded } else { Guard::Unguarded };
        let (mut ty, mut terms) = (self.signature_at(id, parameters, span)?, Vec::new());
        let mut calls_before_infinity = None;
        for operand in operands {
            let Kind::Pi(pi) = ty.kind() else { return Err(Failure::Echo) };
            let (term, rest) = self.check_argument(*operand, pi, Side::Function, guard)?;
            if guard == Guard::Guarded
                && self.semantics.mode(pi.polarity, &pi.domain) == Mode::Bounded
            {
                let size = self.value(&term);
                if !self.semantics.is_finite_size(&size) {
                    calls_before_infinity.get_or_insert(self.findings.calls.len());
                }
            }
            terms.push(term);
            ty = rest;
        }
        // Continuity finds a size below `#` for finished values only.
        if calls_before_infinity.is_some_and(|calls| calls < self.findings.calls.len()) {
            self.trust(Trusted::GuardAtInfinity, span);
        }
        Ok((Rc::new(Term::Construct(id, terms)), ty))
    }

    /// A constructor that is given its type's parameters needs no expected type.
    pub fn infer_constructor(
        &mut self,
        head: &Expr,
        arguments: &mut &[Argument],
        whole: &Expr,
    ) -> Result<(Rc<Term>, Value)> {
        let ExprKind::Constructor { data: qualifier, text } = &head.kind else {
            unreachable!("the caller has looked at the head")
        };
        let operands: Vec<Operand> = arguments.iter().map_while(Operand::written).collect();
        let data = match qualifier.and_then(|it| self.globals.get(&it)) {
            Some(Global::Data(data)) => *data,
            _ => *self.constructors.get(text).ok_or_else(|| uninferable(whole))?,
        };
        let id = *self.semantics.data(data).by_name.get(text).ok_or_else(|| uninferable(whole))?;
        let Ok(count @ 1..) = self.written_parameters(id, operands.len(), whole.span) else {
            return Err(uninferable(whole).into());
        };
        self.record_choice(head.span, id);
        *arguments = &arguments[operands.len()..];
        let parameters = Elimination::arguments(&self.data_arguments(data, &operands[..count])?);
        self.apply_constructor(id, &parameters, &operands[count..], whole.span, Guard::Unguarded)
    }

    /// For a record that is built by its fields alone.
    pub fn require_forced_arguments(&mut self, ty: &Value, span: Span) -> Result<()> {
        let Some((data, arguments)) = self.semantics.carrier(ty).as_data() else { return Ok(()) };
        let subject = Value::fresh_as(Role::Unfinished, &"record".into(), ty);
        let Some(instance) = self.semantics.record_instance(data, &arguments, &subject) else {
            return Ok(());
        };
        if let Some((index, domain)) = self.semantics.misfit_in(&instance, &arguments) {
            let (index, domain) = (&self.semantics.show(&index), &self.semantics.show(&domain));
            return Err(TypeError::IndexMisfit { index, domain }.at(span).into());
        }
        self.report_trusted(span);
        Ok(())
    }

    /// Each listed field is checked at its type, in which earlier fields are unknown values.
    ///
    /// It is the constructor at those fields and at forced arguments that fit. A field that suits
    /// any earlier ones suits those that are given.
    pub fn check_record(
        &mut self,
        fields: &[(Name, Expr)],
        expected: &Value,
        span: Span,
    ) -> Result<Rc<Term>> {
        let subject = Value::fresh_as(Role::Unfinished, &"record".into(), expected);
        let data = expected.as_data();
        let Some(instance) =
            data.and_then(|(id, it)| self.semantics.record_instance(id, &it, &subject))
        else {
            return Err(self.unexpected(span, Found::Record, expected).into());
        };
        self.require_forced_arguments(expected, span)?;
        let mut terms = vec![None; instance.types.len()];
        for (name, value) in fields {
            let (field, ty) = self.find_field(&subject, expected, &name.text, name.span)?;
            let term = self.under(Polarity::Parametric, |this| this.check(value, &ty))?;
            if terms[field.position as usize].replace(term).is_some() {
                return Err(TypeError::FieldTwice { name: &name.text }.at(name.span).into());
            }
        }
        let binders = self.semantics.program[instance.constructor].arguments.iter().zip(&terms);
        let missing = binders.filter(|(binder, term)| binder.mode.is_kept() && term.is_none());
        let names: Vec<&str> = missing.map(|(binder, _)| &*binder.name).collect();
        if !names.is_empty() {
            self.report(TypeError::MissingFields { names }.at(span), Class::Unsafe);
        }
        Ok(Rc::new(Term::Record(instance.constructor, terms)))
    }
}
