//! Computing with closed types and their indices.

use std::rc::Rc;

use super::super::value::{Thunk, Value};
use super::super::with_room;
use super::{Sample, Sampler};
use crate::core::{Domain, Mode, Term, Type};

/// A sample as later types see it. What they cannot be trusted to compute with is unknown.
pub(super) fn value_of<'p>(sample: &Sample) -> Thunk<'p> {
    Thunk::from(match sample {
        Sample::Infinity => Value::infinity(),
        Sample::Type(id) => Value::Data(*id, Rc::new([])),
        Sample::Number(data, number) => Value::Number(*data, Rc::new(number.clone())),
        Sample::Construct(id, arguments) => {
            Value::Construct(*id, arguments.iter().map(value_of).collect())
        }
        Sample::Pair(mode, first, second) => Value::Pair(*mode, value_of(first), value_of(second)),
        Sample::Lambda(_, body) => Value::Constant(value_of(body)),
        Sample::Cycle(_, body) => return value_of(body),
        Sample::Forced | Sample::Variable(_) | Sample::IfEqual(..) | Sample::Again { .. } => {
            Value::Unknown
        }
    })
}

impl<'p> Sampler<'p, '_> {
    pub(super) fn evaluate(&mut self, thunk: &Thunk<'p>) -> Option<Value<'p>> {
        self.machine.stack.clear();
        self.machine.evaluate(thunk.clone()).ok()
    }

    /// A type, without the measures and bounds in front of it.
    pub(super) fn head(&mut self, ty: &Thunk<'p>) -> Option<Value<'p>> {
        match self.evaluate(ty)? {
            Value::Closure(
                Term::Type(Type::Measured(_, body) | Type::Bounded { body, .. }),
                environment,
            ) => self.head(&Thunk::of(body, &environment)),
            other => Some(other),
        }
    }

    pub(super) fn mode(&mut self, domain: &Domain, ty: &Thunk<'p>) -> Mode {
        match self.head(ty) {
            Some(Value::Closure(Term::Type(Type::Below { is_strict: true, .. }), _)) => {
                Mode::Bounded
            }
            Some(Value::Closure(Term::Type(Type::Below { .. }), _)) => Mode::Erased,
            _ if domain.polarity.is_erased() => Mode::Erased,
            _ => Mode::Kept,
        }
    }

    pub(super) fn is_size(&mut self, thunk: &Thunk<'p>) -> bool {
        matches!(self.evaluate(thunk), Some(Value::Closure(Term::Size(_), _)))
    }

    /// Whether they are sure to be equal. All sizes are.
    pub(super) fn are_equal(&mut self, left: &Thunk<'p>, right: &Thunk<'p>) -> bool {
        if left.is(right) {
            return true;
        }
        let Some(values) = self.evaluate(left).zip(self.evaluate(right)) else { return false };
        match values {
            (Value::Closure(Term::Size(_), _), Value::Closure(Term::Size(_), _)) => true,
            (Value::Closure(term, left), Value::Closure(other, right)) => {
                std::ptr::eq(term, other) && self.are_all_equal(left.values().zip(right.values()))
            }
            (Value::Data(id, left), Value::Data(other, right)) => {
                id == other && self.are_all_equal(left.iter().zip(&*right))
            }
            (Value::Number(_, left), Value::Number(_, right)) => left == right,
            (Value::Construct(id, fields), other) | (other, Value::Construct(id, fields)) => {
                let Some(others) = self.machine.arguments_of(&other, id) else { return false };
                let pairs = fields.iter().zip(&*others).zip(&self.machine.program[id].arguments);
                self.are_all_equal(pairs.filter(|it| it.1.mode.is_kept()).map(|it| it.0))
            }
            (Value::Pair(_, first, second), Value::Pair(_, other_first, other_second)) => {
                self.are_all_equal([(&first, &other_first), (&second, &other_second)].into_iter())
            }
            _ => false,
        }
    }

    fn are_all_equal<'a>(
        &mut self,
        mut pairs: impl Iterator<Item = (&'a Thunk<'p>, &'a Thunk<'p>)>,
    ) -> bool
    where
        'p: 'a,
    {
        with_room(|| pairs.all(|(left, right)| self.are_equal(left, right)))
    }

    /// Reads off the variables that a constructor's target must have to be `actual`. Gives nothing
    /// on a clash. Whatever is no pattern is left to a comparison afterwards.
    pub(super) fn solve(
        &mut self,
        target: &Term,
        actual: &Thunk<'p>,
        variables: &mut [Option<Thunk<'p>>],
    ) -> Option<()> {
        let (head, mut parts) = target.application();
        let actuals: Rc<[Thunk]> = match (head, self.evaluate(actual)) {
            (Term::Variable(index), _) if parts.is_empty() => {
                variables[variables.len() - 1 - index.0 as usize]
                    .get_or_insert_with(|| actual.clone());
                return Some(());
            }
            (Term::Type(Type::Data(_)), Some(Value::Data(_, arguments))) => arguments,
            (Term::Construct(id, arguments), value) => {
                parts.extend(arguments);
                self.machine.arguments_of(&value?, *id)?
            }
            (Term::Pair(_, first, second), Some(Value::Pair(_, left, right))) => {
                parts.extend([first, second]);
                Rc::new([left, right])
            }
            _ => return Some(()),
        };
        parts
            .into_iter()
            .zip(&*actuals)
            .try_for_each(|(part, actual)| self.solve(part, actual, variables))
    }

    /// A finite, first-order value as a sample.
    pub(super) fn quote(&mut self, thunk: &Thunk<'p>, mode: Mode) -> Option<Sample> {
        let program = self.machine.program;
        let sample = with_room(|| match self.evaluate(thunk)? {
            Value::Closure(Term::Size(_), _) => Some(Sample::Infinity),
            Value::Data(id, arguments) if arguments.is_empty() => Some(Sample::Type(id)),
            Value::Number(data, number) => Some(Sample::Number(data, (*number).clone())),
            value @ Value::Construct(id, _) if program[program[id].data].number.is_some() => {
                Some(Sample::Number(program[id].data, self.machine.count(value).ok()?))
            }
            Value::Construct(id, arguments) => {
                let arguments = arguments.iter().zip(&program[id].arguments);
                let samples = arguments.map(|(argument, binder)| self.quote(argument, binder.mode));
                Some(Sample::Construct(id, samples.collect::<Option<_>>()?))
            }
            Value::Pair(mode, first, second) => {
                let (first, second) = (self.quote(&first, mode)?, self.quote(&second, Mode::Kept)?);
                Some(Sample::Pair(mode, Box::new(first), Box::new(second)))
            }
            _ => None,
        });
        sample.or((!mode.is_kept()).then_some(Sample::Forced))
    }
}
