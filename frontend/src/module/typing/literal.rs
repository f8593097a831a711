//! Numerals and strings.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Context;
use crate::module::evaluation::Value;
use crate::module::globals::DataId;
use crate::module::messages::ScopeError;
use crate::module::scope::Meaning;
use crate::module::sizes::Size;
use crate::module::standard::Known;
use crate::module::term::{Passing, Term};
use crate::module::unification::Relation;
use crate::module::{Elaborator, Failure, Result};
use crate::source::Span;

/// A larger numeral has the size `#`.
const LARGEST_SIZED_NUMERAL: u32 = 1 << 16;
/// So has a longer string, each of whose cells would spell out a size of its own.
const LONGEST_SIZED_STRING: usize = 32;

/// How far the size of a numeral lies above that of its zero.
pub fn height(number: &BigUint) -> Option<u32> {
    number.to_u32().filter(|it| *it <= LARGEST_SIZED_NUMERAL).map(|it| it + 1)
}

impl Elaborator {
    /// Whether a type in weak head normal form is this one of `Std`.
    pub(in crate::module) fn is_standard(&self, shape: &Value, known: Known) -> bool {
        let wanted = self.evaluator.globals.standard.data(known);
        shape.as_data().is_some_and(|it| Some(it.0) == wanted)
    }

    /// The head of an application.
    fn standard(&self, known: Known, span: Span) -> Result<Rc<Term>> {
        Ok(Rc::new(match self.evaluator.globals.standard.get(known) {
            Some(Meaning::Function(id)) => Term::Function(id),
            Some(Meaning::Data(id)) => Term::Data(id, None),
            Some(Meaning::Constructor(id)) => Term::Constructor(id),
            _ => return Err(ScopeError::NeedsStd.at(span).into()),
        }))
    }

    /// A constructor of `Std` whose one field is a `Nat`.
    fn of_number(&self, known: Known, number: BigUint, span: Span) -> Result<Rc<Term>> {
        let head = self.standard(known, span)?;
        let nat = self.evaluator.globals.standard.data(Known::Nat).ok_or(Failure::Echo)?;
        let number = Rc::new(Term::Numeral(nat, number, Some(Size::Infinity)));
        Ok(Term::apply(head, vec![(Passing::PLAIN, number)]))
    }

    pub(super) fn number_type(
        &mut self,
        context: &Context,
        span: Span,
        shape: &Value,
        expected: &Value,
    ) -> Result<DataId> {
        let types = &self.evaluator.globals.data_types;
        match shape.as_data().map(|it| it.0) {
            Some(data) if types[data].number.is_some() => Ok(data),
            Some(data) if types[data].accepted.is_none() && !self.errors.is_empty() => {
                Err(Failure::Echo)
            }
            _ => Err(self.unexpected(context, span, "a numeral", expected)),
        }
    }

    /// ```text
    /// D is number-like    s + n + 1 ≤ t
    /// ---------------------------------    ---------------------
    ///      Γ ⊢ n ⇐ D @t ↝ n @s             Γ ⊢ n ⇐ Int ↝ toInt n
    /// ```
    pub(super) fn check_numeral(
        &mut self,
        context: &Context,
        span: Span,
        number: &BigUint,
        expected: &Value,
        shape: &Value,
    ) -> Result<Rc<Term>> {
        if self.is_standard(shape, Known::Int) {
            return self.of_number(Known::ToInt, number.clone(), span);
        }
        let data = self.number_type(context, span, shape, expected)?;
        let size = shape.as_data().and_then(|it| it.1).map(|limit| {
            let height = height(number).filter(|_| !limit.is_infinite());
            let zero =
                if height.is_some() { self.sizes.fresh(context.sizes) } else { Size::Infinity };
            self.sizes.require(&zero.plus(height.unwrap_or(0)), limit, span);
            zero
        });
        Ok(Rc::new(Term::Numeral(data, number.clone(), size)))
    }

    /// `Std`'s `Nat`. In a program without that, the only number-like type in scope.
    pub(super) fn default_number_type(&mut self, context: &Context) -> Option<Value> {
        let globals = &self.evaluator.globals;
        let types = &globals.data_types;
        let data = globals.standard.data(Known::Nat).or_else(|| {
            let is_number =
                |it: &DataId| types[*it].number.is_some() && types[*it].positive.is_empty();
            let mut numbers = self.scope.data_types().filter(is_number);
            numbers.next().filter(|first| numbers.all(|it| it == *first))
        })?;
        let size = types[data].is_sized().then(|| self.sizes.fresh(context.sizes));
        Some(self.value(context, &Term::Data(data, size)))
    }

    /// ```text
    ///          List @(s + n + 1) Char ≤ A
    /// ---------------------------------------------
    /// Γ ⊢ "c₁…cₙ" ⇐ A ↝ 'c₁' :: … :: 'cₙ' :: nil @s
    /// ```
    pub(super) fn check_string(
        &mut self,
        context: &Context,
        span: Span,
        text: &str,
        expected: &Value,
        shape: &Value,
    ) -> Result<Rc<Term>> {
        let character = self.standard(Known::Char, span)?;
        let (nil, cons) = (self.standard(Known::Nil, span)?, self.standard(Known::Cons, span)?);
        let list = self.evaluator.globals.standard.data(Known::List).ok_or(Failure::Echo)?;
        let length = text.chars().count();
        let is_sized = length <= LONGEST_SIZED_STRING
            && self.is_standard(shape, Known::List)
            && shape.as_data().and_then(|it| it.1).is_some_and(|it| !it.is_infinite());
        let least = if is_sized { self.sizes.fresh(context.sizes) } else { Size::Infinity };
        let found = match self.standard(Known::String, span) {
            Ok(string) if !is_sized => string,
            _ => {
                let list = Term::Data(list, Some(least.plus(length as u32 + 1)));
                Term::apply(Rc::new(list), vec![(Passing::PLAIN, character)])
            }
        };
        let found = self.value(context, &found);
        self.require(context, span, Relation::Subtype, &found, expected)?;

        let size = |above| (Passing::HIDDEN_SIZE, Rc::new(Term::Size(least.plus(above))));
        let mut term = Term::apply(nil, vec![size(0)]);
        for (above, character) in (1..).zip(text.chars().rev()) {
            let first = self.of_number(Known::FromCode, u32::from(character).into(), span)?;
            let fields = vec![size(above), (Passing::PLAIN, first), (Passing::PLAIN, term)];
            term = Term::apply(cons.clone(), fields);
        }
        Ok(Rc::new(Term::At(span, term)))
    }
}
