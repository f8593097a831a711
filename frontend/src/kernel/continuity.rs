//! Whether a type behaves well at limit sizes.
//!
//! Recursion that treats only successor sizes says nothing about a limit such as `#`, unless the
//! type at the limit follows from the types below it. `T` is *lower semi-continuous* in `i` if a
//! member at a limit is a member at some smaller size, and *upper semi-continuous* if a member at
//! all smaller sizes is one at the limit. It is *coinductive* if it is also trivial at size 0.

use super::{Closure, Kernel, Kind, NormalSize, Quantifier, Relation, Sort, Value};
use crate::core::{DataId, Mode, Polarity, Shape};

/// The part of a type that is at fault.
pub struct Discontinuity {
    pub part: Value,
    pub wanted: &'static str,
}

type Outcome<T> = Result<T, Discontinuity>;

/// One question about the variable `size`.
struct Test<'a> {
    kernel: &'a mut Kernel,
    size: Value,
    /// The data types whose constructors are being looked into.
    open: Vec<DataId>,
    /// A type defined by a `cofun` may go on for ever, so only so many parts are looked at.
    parts_left: u32,
}

const MOST_PARTS: u32 = 2000;

impl Kernel {
    /// `T ≤ T[$i/i]`, or for `is_antitone` the converse.
    pub fn varies_with(&mut self, ty: &Value, size: &Value, is_antitone: bool) -> bool {
        let family = self.abstract_over(ty, size);
        if !family.body.mentions(0) {
            return true;
        }
        let (now, next) =
            (self.instantiate(&family, size), self.instantiate(&family, &size.successor()));
        let (low, high) = if is_antitone { (next, now) } else { (now, next) };
        self.trial(|kernel| kernel.relate(Relation::Below, &low, &high, None).is_ok())
    }

    pub fn check_lower_continuous(&mut self, name: &str, family: &Closure) -> Outcome<()> {
        self.test_family(name, family, |test, ty| test.lower(ty))
    }

    pub fn check_upper_continuous(&mut self, name: &str, family: &Closure) -> Outcome<()> {
        self.test_family(name, family, |test, ty| test.upper(ty, false).map(drop))
    }

    /// For a coinductive type, also says where the delay goes.
    pub fn check_coinductive(&mut self, name: &str, family: &Closure) -> Outcome<Shape> {
        self.test_family(name, family, |test, ty| test.upper(ty, true))
    }

    fn test_family<T>(
        &mut self,
        name: &str,
        family: &Closure,
        question: impl FnOnce(&mut Test, &Value) -> T,
    ) -> T {
        self.trial(|kernel| {
            let size = Value::fresh(&name.into(), Some(kernel.size_type()));
            let ty = kernel.instantiate(family, &size);
            question(&mut Test { kernel, size, open: Vec::new(), parts_left: MOST_PARTS }, &ty)
        })
    }
}

/// How a bounded domain relates to the size in question.
#[derive(PartialEq)]
enum Binding {
    /// `j < i`
    Below,
    /// `j <= i` or `j < $i`
    UpTo,
    Other,
}

impl Test<'_> {
    fn is_the_size(&mut self, value: &Value) -> bool {
        self.kernel.size(value).as_atom().is_some_and(|atom| atom.is(&self.size))
    }

    fn is_free_of_size(&mut self, value: &Value) -> bool {
        !self.kernel.mentions(value, &self.size)
    }

    fn binding(&mut self, binder: &Quantifier) -> Binding {
        let domain = self.kernel.whnf(&binder.domain);
        let Kind::Below { is_strict, bound } = domain.kind() else { return Binding::Other };
        let predecessor = self.kernel.size(bound).predecessor().map(|it| it.value());
        match (self.is_the_size(bound), is_strict) {
            (true, true) => Binding::Below,
            (true, false) => Binding::UpTo,
            (false, true) if predecessor.is_some_and(|it| self.is_the_size(&it)) => Binding::UpTo,
            _ => Binding::Other,
        }
    }

    fn enter(&mut self, binder: &Quantifier) -> (Value, Value) {
        let variable = self.kernel.generic(binder);
        let body = self.kernel.instantiate(&binder.body, &variable);
        (variable, body)
    }

    /// Asks the same question about another size.
    fn about<T>(&mut self, size: Value, question: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.size, size);
        let answer = question(self);
        self.size = outer;
        answer
    }

    fn may_go_on(&mut self) -> bool {
        self.parts_left = self.parts_left.saturating_sub(1);
        self.parts_left > 0 && self.kernel.budget.spend(16)
    }

    fn inside<T>(&mut self, data: DataId, question: impl FnOnce(&mut Self) -> T) -> T {
        self.open.push(data);
        let answer = question(self);
        self.open.pop();
        answer
    }

    fn lower(&mut self, ty: &Value) -> Outcome<()> {
        let fault = || Discontinuity { part: ty.clone(), wanted: "lower semi-continuous" };
        if self.kernel.varies_with(ty, &self.size, true) {
            return Ok(());
        }
        let forced = self.kernel.carrier(ty);
        if !self.may_go_on() {
            return Err(fault());
        }
        if let Kind::Sigma(sigma) = forced.kind() {
            let binding = self.binding(sigma);
            let (variable, body) = self.enter(sigma);
            match binding {
                Binding::Below if self.is_free_of_size(&body) => return Ok(()),
                Binding::Below => {}
                Binding::UpTo => self.about(variable, |test| test.lower(&body))?,
                Binding::Other => self.lower(&sigma.domain)?,
            }
            return self.lower(&body);
        }
        let (data, arguments) = forced.as_data().ok_or_else(fault)?;
        let facts = self.kernel.data(data);
        let is_inductive = !self.kernel.program[data].is_coinductive;
        if facts.is_sized {
            let (count, is_finite) = (facts.parameter_count, facts.is_first_order);
            // Where every value has a finite height, `D (i + n)` is continuous too.
            let has_finite_heights = facts.is_finitely_branching;
            let size = self.kernel.size(&arguments[count]);
            let is_the_size = size.as_sum().is_some_and(|sum| {
                sum.only_atom().is_some_and(|atom| atom.is(&self.size))
                    && (has_finite_heights || sum.offset.bits() == 0)
            });
            if !is_inductive || !is_the_size {
                return Err(fault());
            }
            // Infinitely many elements could each need a larger size than the one before.
            return self.parameters(data, &arguments, |test, parameter| match is_finite {
                true => test.lower(parameter),
                false if test.kernel.varies_with(parameter, &test.size, true) => Ok(()),
                false => Err(fault()),
            });
        }
        let constructors = self.kernel.possible_constructors(data, &arguments);
        let is_recursive = constructors.iter().any(|id| self.kernel.constructor(*id).is_recursive);
        let count = self.kernel.data(data).parameter_count;
        if self.open.contains(&data)
            || !is_inductive && is_recursive
            || !self.kernel.data(data).is_complete
            || !self.has_plain_indices(data, &arguments[count..])
        {
            return Err(fault());
        }
        self.inside(data, |test| {
            constructors.into_iter().try_for_each(|id| {
                let mut rest = test.kernel.general_constructor_type(id, &arguments);
                while let Kind::Pi(pi) = rest.clone().kind() {
                    let is_bound = test.binding(pi) == Binding::Below;
                    if !is_bound {
                        test.lower(&pi.domain)?;
                    }
                    rest = test.enter(pi).1;
                }
                Ok(())
            })
        })
    }

    /// An index can say anything of a size, such as that it equals `#`. Only terms, in which sizes
    /// are erased, may mention the size in question.
    fn has_plain_indices(&mut self, data: DataId, indices: &[Value]) -> bool {
        let (variables, _) = self.kernel.open_constructor(&self.kernel.data(data).ty.clone());
        let domains = variables[variables.len() - indices.len()..].iter();
        domains
            .zip(indices)
            .all(|(variable, index)| self.is_free_of_size(index) || !self.is_type_or_size(variable))
    }

    fn is_type_or_size(&mut self, variable: &Value) -> bool {
        let ty = variable.as_variable().and_then(|it| it.ty.clone());
        ty.is_some_and(|ty| self.kernel.yields_types_or_sizes(&ty))
    }

    /// Puts `question` to each strictly positive type parameter that mentions the size. No other
    /// parameter that is a type or a size may mention it.
    fn parameters(
        &mut self,
        data: DataId,
        arguments: &[Value],
        mut question: impl FnMut(&mut Self, &Value) -> Outcome<()>,
    ) -> Outcome<()> {
        let facts = self.kernel.data(data);
        let (count, polarities, ty) =
            (facts.parameter_count, facts.polarities.clone(), facts.ty.clone());
        let (variables, _) = self.kernel.open_constructor(&ty);
        for (position, argument) in arguments.iter().enumerate() {
            if position == count
                || polarities[position].is_erased()
                || self.is_free_of_size(argument)
                || !self.is_type_or_size(&variables[position])
            {
                continue;
            }
            match polarities[position] {
                Polarity::StrictlyPositive => question(self, argument)?,
                _ => {
                    let wanted = "a strictly positive parameter, or free of the size";
                    return Err(Discontinuity { part: argument.clone(), wanted });
                }
            }
        }
        Ok(())
    }

    /// `Stream (i + i)` is as trivial at 0 as `Stream i` is, but `Stream (i + k)` is not.
    fn vanishes_with_size(&self, size: &NormalSize) -> bool {
        !size.is_infinite()
            && size.sums().iter().all(|sum| sum.offset.bits() == 0)
            && size.atoms().all(|atom| atom.is(&self.size))
    }

    /// The shape means something only for `is_coinductive`.
    fn upper(&mut self, ty: &Value, is_coinductive: bool) -> Outcome<Shape> {
        if !is_coinductive && self.kernel.varies_with(ty, &self.size, false) {
            return Ok(Shape::Type);
        }
        let wanted = if is_coinductive { "coinductive" } else { "upper semi-continuous" };
        let fault = || Discontinuity { part: ty.clone(), wanted };
        let forced = self.kernel.carrier(ty);
        if !self.may_go_on() {
            return Err(fault());
        }
        match forced.kind() {
            Kind::Pi(pi) => return self.upper_function(pi, is_coinductive),
            Kind::Sort(Sort::CoSet(size)) if self.is_the_size(size) => return Ok(Shape::Type),
            _ => {}
        }
        let (data, arguments) = forced.as_data().ok_or_else(fault)?;
        let facts = self.kernel.data(data);
        if facts.is_sized && self.kernel.program[data].is_coinductive {
            let size = self.kernel.size(&arguments[self.kernel.data(data).parameter_count]);
            if !self.vanishes_with_size(&size) {
                return Err(fault());
            }
            self.parameters(data, &arguments, |test, it| test.upper(it, false).map(drop))?;
            return Ok(Shape::Codata);
        }
        if !facts.is_record_like || self.open.contains(&data) {
            return Err(fault());
        }
        let subject = Value::fresh(&"_".into(), Some(forced.clone()));
        let instance = self.kernel.record_instance(data, &arguments, &subject).ok_or_else(fault)?;
        let binders = self.kernel.program[instance.constructor].arguments.clone();
        let shapes = self.inside(data, |test| {
            let fields = binders.iter().zip(&instance.types);
            let shape = fields.map(|(binder, ty)| match binder.mode {
                Mode::Kept => test.upper(ty, is_coinductive).map(Some),
                _ => Ok(None),
            });
            shape.collect::<Outcome<_>>()
        })?;
        Ok(Shape::Record(instance.constructor, shapes))
    }

    fn upper_function(&mut self, pi: &Quantifier, is_coinductive: bool) -> Outcome<Shape> {
        let binding = self.binding(pi);
        let (variable, body) = self.enter(pi);
        let mode = self.kernel.mode(pi.polarity, &pi.domain);
        let mut body = self.kernel.force(&body);
        let mut is_bounded = binding == Binding::Below;
        if let Kind::Bounded(bound, inner) = body.clone().kind() {
            if let ([low], true, [high]) = (&bound.left[..], bound.is_strict, &bound.right[..])
                && self.kernel.size(low).as_atom().is_some_and(|atom| atom.is(&variable))
                && self.is_the_size(high)
            {
                (is_bounded, body) = (true, inner.clone());
            } else if !bound.left.iter().chain(&bound.right).all(|it| self.is_free_of_size(it)) {
                return Err(Discontinuity { part: body, wanted: "free of bounds on the size" });
            }
        }
        if is_bounded {
            if !self.is_free_of_size(&body) {
                self.upper(&body, false)?;
            }
            return Ok(Shape::Bounded);
        }
        let result = if binding == Binding::UpTo {
            self.upper(&body, false)?;
            self.about(variable, |test| test.upper(&body, is_coinductive))?
        } else {
            self.lower(&pi.domain)?;
            self.upper(&body, is_coinductive)?
        };
        Ok(Shape::Function(mode, Box::new(result)))
    }
}
