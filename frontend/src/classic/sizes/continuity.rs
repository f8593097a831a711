//! Whether a type behaves well at limit sizes.
//!
//! Recursion that treats only successor sizes says nothing about a limit such as `#`, unless the
//! type at the limit follows from the types below it. `T` is *lower semi-continuous* in `i` if a
//! member at a limit is a member at some smaller size, and *upper semi-continuous* if a member at
//! all smaller sizes is one at the limit. It is *coinductive* if it is also trivial at size 0.

use super::normal::NormalSize;
use crate::classic::conversion::Relation;
use crate::classic::evaluation::{Closure, Kind, Quantifier, Semantics, Sort, Value};
use crate::classic::trust::Trusted;
use crate::classic::typing::Side;
use crate::core::{ConstructorId, DataId, Mode, Polarity, Shape};

/// The part of a type that is at fault.
pub struct Discontinuity {
    pub part: Value,
    pub wanted: Property,
}

#[derive(Clone, Copy)]
pub enum Property {
    LowerContinuous,
    UpperContinuous,
    Coinductive,
    Antitone,
    PositiveParameter,
    StrictlyBelow,
}

type Outcome<T> = Result<T, Discontinuity>;

/// How many types count as continuous.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    /// Those of the language, which decide where `#` and `$i` may stand.
    Basic,
    /// Also sums and recursive containers of continuous types. These serve the checks that the
    /// reference implementation lacks, so that they refuse as little as possible.
    Containers,
}

/// One question about the variable `size`.
struct Test<'a> {
    semantics: &'a mut Semantics,
    rules: Rules,
    size: Value,
    /// The data types whose constructors are being looked into, with their arguments.
    open: Vec<Value>,
    /// A type defined by a `cofun` may go on for ever, so only so many parts are looked at.
    parts_left: u32,
}

const MOST_PARTS: u32 = 2000;

impl Semantics {
    /// `T ≤ T[$i/i]`, or for `is_antitone` the converse.
    ///
    /// Subtyping proves that by polarities alone, so it holds for any two sizes in order. Only a
    /// type that is made by a successor pattern could tell `$i` from a limit.
    pub fn varies_with(&mut self, ty: &Value, size: &Value, is_antitone: bool) -> bool {
        let family = self.abstract_over(ty, size);
        if !family.body.mentions(0) {
            return true;
        }
        let (now, next) =
            (self.instantiate(&family, size), self.instantiate(&family, &size.successor()));
        let (low, high) = if is_antitone { (next, now) } else { (now, next) };
        self.holds(Relation::Below, &low, &high)
    }

    /// What a binder's body needs for the size `#`: to be upper semi-continuous in a function, and
    /// lower semi-continuous in a pair.
    pub fn check_continuous(
        &mut self,
        side: Side,
        rules: Rules,
        name: &str,
        family: &Closure,
    ) -> Outcome<()> {
        self.test_family(rules, name, family, |test, ty| match side {
            Side::Function => test.upper(ty, false).map(drop),
            Side::Pair => test.lower(ty),
        })
    }

    /// The same for `ty` as a family in its variable `size`.
    pub fn check_continuous_in(
        &mut self,
        side: Side,
        rules: Rules,
        ty: &Value,
        size: &Value,
        name: &str,
    ) -> Outcome<()> {
        let family = self.abstract_over(ty, size);
        if family.body.mentions(0) {
            self.check_continuous(side, rules, name, &family)
        } else {
            Ok(())
        }
    }

    /// For a type that the language does not ask to be lower semi-continuous, though it must be.
    pub fn trust_unless_lower_continuous(&mut self, ty: &Value, size: &Value) {
        if self.check_continuous_in(Side::Pair, Rules::Containers, ty, size, "i").is_err() {
            self.trust_limit(ty);
        }
    }

    /// Whether `size` occurs in `value` other than in the erased parts of its constructors and pairs.
    pub fn keeps(&mut self, value: &Value, size: &Value) -> bool {
        if !self.budget.spend(16) {
            return false;
        }
        let value = self.resolve(value);
        match value.kind() {
            Kind::Construct(id, parts) => {
                self.kept(*id, parts).into_iter().any(|part| self.keeps(part, size))
            }
            Kind::Pair(mode, first, second) => {
                mode.is_kept() && self.keeps(first, size) || self.keeps(second, size)
            }
            _ => self.mentions(&value, size),
        }
    }

    pub fn trust_limit(&mut self, part: &Value) {
        let part = self.show(part);
        self.trust(Trusted::Limit { part });
    }

    /// For a coinductive type, also says where the delay goes.
    pub fn check_coinductive(&mut self, name: &str, family: &Closure) -> Outcome<Shape> {
        self.test_family(Rules::Basic, name, family, |test, ty| test.upper(ty, true))
    }

    fn test_family<T>(
        &mut self,
        rules: Rules,
        name: &str,
        family: &Closure,
        question: impl FnOnce(&mut Test, &Value) -> T,
    ) -> T {
        self.trial(|semantics| {
            let size = Value::fresh(&name.into(), Some(semantics.size_type()));
            let ty = semantics.instantiate(family, &size);
            question(
                &mut Test { semantics, rules, size, open: Vec::new(), parts_left: MOST_PARTS },
                &ty,
            )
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
        self.semantics.size(value).as_atom().is_some_and(|atom| atom.is(&self.size))
    }

    /// The language counts `ty` as continuous, but the argument for that needs a `condition`.
    fn trust_unless(&mut self, condition: bool, ty: &Value) {
        if !condition {
            self.semantics.trust_limit(ty);
        }
    }

    fn is_free_of_size(&mut self, value: &Value) -> bool {
        !self.semantics.mentions(value, &self.size)
    }

    fn binding(&mut self, binder: &Quantifier) -> Binding {
        let domain = self.semantics.whnf(&binder.domain);
        let Kind::Below { is_strict, bound } = domain.kind() else { return Binding::Other };
        let predecessor = self.semantics.size(bound).predecessor().map(|it| it.value());
        match (self.is_the_size(bound), is_strict) {
            (true, true) => Binding::Below,
            (true, false) => Binding::UpTo,
            (false, true) if predecessor.is_some_and(|it| self.is_the_size(&it)) => Binding::UpTo,
            _ => Binding::Other,
        }
    }

    fn enter(&mut self, binder: &Quantifier) -> (Value, Value) {
        let variable = self.semantics.generic(binder);
        let body = self.semantics.instantiate(&binder.body, &variable);
        (variable, body)
    }

    /// Asks the same question about another size.
    fn about<T>(&mut self, size: Value, question: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.size, size);
        let answer = question(self);
        self.size = outer;
        answer
    }

    /// The form of `ty`, past measures, singletons and bounds that do not concern the size.
    fn expose(&mut self, ty: &Value) -> Option<Value> {
        self.parts_left =
            self.parts_left.checked_sub(1).filter(|_| self.semantics.budget.spend(16))?;
        if let Kind::Singleton(value, inner) = self.semantics.force(ty).kind()
            && !self.is_free_of_size(value)
            && !self.semantics.has_only_terms(inner)
        {
            self.semantics.trust_limit(ty);
        }
        let ty = self.semantics.without_singletons(ty);
        match ty.kind() {
            Kind::Bounded(bound, _)
                if !bound.left.iter().chain(&bound.right).all(|it| self.is_free_of_size(it)) =>
            {
                None
            }
            Kind::Bounded(_, body) | Kind::Measured(_, body) => self.expose(body),
            _ => Some(ty),
        }
    }

    fn inside<T>(&mut self, ty: &Value, question: impl FnOnce(&mut Self) -> T) -> T {
        self.open.push(ty.clone());
        let answer = question(self);
        self.open.pop();
        answer
    }

    /// If the constructors of this recursive type are being looked into: whether at the same arguments.
    fn recurrence(&mut self, ty: &Value) -> Option<bool> {
        let constructors = &self.semantics.program[ty.as_data()?.0].constructors;
        constructors.iter().find(|id| self.semantics.constructor(**id).is_recursive)?;
        let same_head =
            |other: &&Value| other.as_data().map(|it| it.0) == ty.as_data().map(|it| it.0);
        let earlier: Vec<Value> = self.open.iter().filter(same_head).cloned().collect();
        let is_same =
            earlier.iter().any(|it| self.semantics.relate(Relation::Equal, it, ty, None).is_ok());
        (is_same || self.rules == Rules::Basic && !earlier.is_empty()).then_some(is_same)
    }

    /// A member of an antitone type is one at all smaller sizes. A bounded witness lies below some
    /// smaller size too. Finitely many parts that each have a smaller size have a common one.
    fn lower(&mut self, ty: &Value) -> Outcome<()> {
        let fault = || Discontinuity { part: ty.clone(), wanted: Property::LowerContinuous };
        if self.semantics.varies_with(ty, &self.size, true) {
            return Ok(());
        }
        let forced = self.expose(ty).ok_or_else(fault)?;
        if let Kind::Sigma(sigma) = forced.kind() {
            let binding = self.binding(sigma);
            let (variable, body) = self.enter(sigma);
            match binding {
                Binding::Below => {}
                Binding::UpTo => {
                    self.trust_unless(sigma.polarity.is_erased(), ty);
                    self.about(variable, |test| test.lower(&body))?
                }
                Binding::Other => self.lower(&sigma.domain)?,
            }
            return self.lower(&body);
        }
        let (data, arguments) = forced.as_data().ok_or_else(fault)?;
        let facts = self.semantics.data(data);
        if facts.is_sized || facts.is_like_sized && self.rules == Rules::Containers {
            return self.lower_sized(ty, data, &arguments).ok_or_else(fault)?;
        }
        let is_inductive = !self.semantics.program[data].is_coinductive;
        if let Some(is_same) = self.recurrence(&forced) {
            // Through codata, an inductive type holds infinitely many elements.
            let is_codata = |it: &Value| {
                it.as_data().is_some_and(|it| self.semantics.program[it.0].is_coinductive)
            };
            let mut cycle =
                self.open.iter().skip_while(|it| it.as_data().is_none_or(|it| it.0 != data));
            let is_inductive = is_inductive && !cycle.any(is_codata);
            return (is_same && is_inductive && self.rules == Rules::Containers)
                .then_some(())
                .ok_or_else(fault);
        }
        let constructors = self.plain_constructors(data, &arguments).ok_or_else(fault)?;
        self.inside(&forced, |test| {
            constructors.into_iter().try_for_each(|(_, mut rest)| {
                while let Kind::Pi(pi) = rest.clone().kind() {
                    if test.binding(pi) != Binding::Below {
                        test.lower(&pi.domain)?;
                    }
                    rest = test.enter(pi).1;
                }
                Ok(())
            })
        })
    }

    /// Nothing if it is not sized data at the size in question.
    fn lower_sized(
        &mut self,
        ty: &Value,
        data: DataId,
        arguments: &[Value],
    ) -> Option<Outcome<()>> {
        let facts = self.semantics.data(data);
        let (is_first_order, has_finite_heights) =
            (facts.is_first_order, facts.is_finitely_branching && facts.is_sized);
        let is_finitary = facts.is_finitary;
        let size = self.semantics.size(&arguments[facts.parameter_count]);
        let is_the_size = size.as_atom().is_some_and(|atom| atom.is(&self.size));
        // Where every value has a finite height, any size that grows with `i` is continuous.
        let grows = self.rules == Rules::Containers
            && has_finite_heights
            && size.atoms().all(Value::is_variable_or_meta);
        ((is_the_size || grows) && !self.semantics.program[data].is_coinductive).then(|| {
            self.trust_unless(is_the_size || is_finitary, ty);
            // Infinitely many elements could each need a larger size than the one before.
            self.parameters(data, arguments, |test, parameter| match is_first_order {
                true => {
                    let is_antitone = test.semantics.varies_with(parameter, &test.size, true);
                    test.trust_unless(is_finitary || is_antitone, ty);
                    test.lower(parameter)
                }
                false if test.semantics.varies_with(parameter, &test.size, true) => Ok(()),
                false => Err(Discontinuity { part: parameter.clone(), wanted: Property::Antitone }),
            })
        })
    }

    /// The possible constructors with their types, unless a target constrains the size: an index
    /// can say anything of it, such as that it equals `#`. In terms, sizes are erased.
    fn plain_constructors(
        &mut self,
        data: DataId,
        arguments: &[Value],
    ) -> Option<Vec<(ConstructorId, Value)>> {
        self.semantics.data(data).is_complete.then_some(())?;
        let domains = self.semantics.domains(data);
        let constructors =
            self.semantics.possible_constructors(data, arguments).into_iter().map(|id| {
                let signature = self.semantics.general_constructor_type(id, arguments);
                let (_, target) = self.semantics.open_constructor(&signature).1.as_data()?;
                let facts = self.semantics.constructor(id);
                let first =
                    if facts.parameter_patterns.is_some() { 0 } else { facts.parameter_count };
                (first..domains.len())
                    .all(|at| {
                        self.semantics.passes_for_terms(&domains[at])
                            || self
                                .semantics
                                .relate(Relation::Equal, &target[at], &arguments[at], None)
                                .is_ok()
                            || self.is_free_of_size(&target[at])
                                && self.is_free_of_size(&arguments[at])
                    })
                    .then_some((id, signature))
            });
        constructors.collect()
    }

    /// A value is a member at every smaller size by the same constructors, so sums and recursion
    /// keep upper semi-continuity. An erased witness does not: it may differ from size to size.
    fn upper_container(&mut self, ty: &Value) -> Option<()> {
        if let Kind::Sigma(sigma) = ty.kind() {
            let second = self.enter(sigma).1;
            (!sigma.polarity.is_erased()).then_some(())?;
            return self.upper(&sigma.domain, false).and(self.upper(&second, false)).ok().map(drop);
        }
        let (data, arguments) = ty.as_data()?;
        if self.recurrence(ty).is_some() {
            // A tree may be well founded at each size, and not once it branches at the limit.
            let is_tame = self.semantics.program[data].is_coinductive
                || self.semantics.data(data).is_finitely_branching;
            self.trust_unless(is_tame, ty);
            return Some(());
        }
        let constructors = self.plain_constructors(data, &arguments)?;
        self.inside(ty, |test| {
            constructors.into_iter().try_for_each(|(id, signature)| {
                let facts = test.semantics.constructor(id).arguments.clone();
                let (values, _) = test.semantics.open_constructor(&signature);
                values.iter().enumerate().try_for_each(|(at, value)| {
                    let is_kept = test.semantics.is_kept(id, at);
                    (is_kept || facts[at].is_forced && !facts[at].is_size).then_some(())?;
                    test.trust_unless(is_kept || facts[at].is_determined, ty);
                    test.upper(value.as_variable()?.ty.as_ref()?, false).ok().map(drop)
                })
            })
        })
    }

    /// Puts `question` to each strictly positive type parameter that mentions the size. No other
    /// parameter that is a type or a size may mention it.
    fn parameters(
        &mut self,
        data: DataId,
        arguments: &[Value],
        mut question: impl FnMut(&mut Self, &Value) -> Outcome<()>,
    ) -> Outcome<()> {
        let facts = self.semantics.data(data);
        let (count, polarities) = (facts.parameter_count, facts.polarities.clone());
        let domains = self.semantics.domains(data);
        for (position, argument) in arguments.iter().enumerate() {
            if position == count
                || polarities[position].is_erased()
                || self.is_free_of_size(argument)
                || self.semantics.passes_for_terms(&domains[position])
            {
                continue;
            }
            match polarities[position] {
                Polarity::StrictlyPositive => {
                    let rules = std::mem::replace(&mut self.rules, Rules::Containers);
                    let answer = question(self, argument);
                    self.rules = rules;
                    answer?;
                }
                _ => {
                    let wanted = Property::PositiveParameter;
                    return Err(Discontinuity { part: argument.clone(), wanted });
                }
            }
        }
        Ok(())
    }

    /// `Stream (i + i)` is as trivial at 0 as `Stream i` is, but `Stream (i + k)` is not.
    fn vanishes_with_size(&self, size: &NormalSize) -> bool {
        size.atoms().next().is_some()
            && size.sums().iter().all(|sum| sum.offset.bits() == 0)
            && size.atoms().all(|atom| atom.is(&self.size))
    }

    /// The shape means something only for `is_coinductive`.
    ///
    /// A member of a monotone type is one at all larger sizes. Sized codata at a limit is by
    /// definition the intersection below it, and a record is in an intersection if its fields are.
    fn upper(&mut self, ty: &Value, is_coinductive: bool) -> Outcome<Shape> {
        if !is_coinductive && self.semantics.varies_with(ty, &self.size, false) {
            return Ok(Shape::Type);
        }
        let wanted = if is_coinductive { Property::Coinductive } else { Property::UpperContinuous };
        let fault = || Discontinuity { part: ty.clone(), wanted };
        let forced = self.expose(ty).ok_or_else(fault)?;
        let is_singleton = matches!(self.semantics.force(ty).kind(), Kind::Singleton(..));
        self.trust_unless(!(is_coinductive && is_singleton), ty);
        match forced.kind() {
            Kind::Pi(pi) => return self.upper_function(&forced, pi, is_coinductive),
            Kind::Sort(Sort::CoSet(size)) if self.is_the_size(size) => return Ok(Shape::Type),
            _ => {}
        }
        let sized_codata =
            forced.as_data().filter(|(data, _)| self.semantics.is_sized_codata(*data));
        if let Some((data, arguments)) = sized_codata {
            let size = self.semantics.size(&arguments[self.semantics.data(data).parameter_count]);
            if !self.vanishes_with_size(&size) {
                return Err(fault());
            }
            // Without erased witnesses, all sizes from the first limit on are alike.
            let is_tame = self.semantics.data(data).is_witness_free;
            self.trust_unless(is_tame || size.as_atom().is_some(), ty);
            self.parameters(data, &arguments, |test, it| {
                let is_monotone = test.semantics.varies_with(it, &test.size, false);
                test.trust_unless(is_tame || is_monotone, ty);
                test.upper(it, false).map(drop)
            })?;
            return Ok(Shape::Codata);
        }
        if self.rules == Rules::Containers {
            return self.upper_container(&forced).map(|()| Shape::Type).ok_or_else(fault);
        }
        let (data, arguments) = forced.as_data().ok_or_else(fault)?;
        if !self.semantics.data(data).is_record_like || self.recurrence(&forced).is_some() {
            return Err(fault());
        }
        let subject = Value::fresh(&"_".into(), Some(forced.clone()));
        let instance =
            self.semantics.record_instance(data, &arguments, &subject).ok_or_else(fault)?;
        let binders = self.semantics.program[instance.constructor].arguments.clone();
        let shapes = self.inside(&forced, |test| {
            let fields = binders.iter().zip(&instance.types);
            let shape = fields.map(|(binder, ty)| match binder.mode {
                Mode::Kept => test.upper(ty, is_coinductive).map(Some),
                _ => Ok(None),
            });
            shape.collect::<Outcome<_>>()
        })?;
        // The fields are all that has been looked at. So the rest must not involve the size, and must
        // be there at the size 0, where no clause gives it.
        let mut forced = binders.iter().zip(&instance.types).filter(|it| !it.0.mode.is_kept());
        let is_tame = forced.all(|(_, ty)| self.is_free_of_size(ty))
            && self.plain_constructors(data, &arguments).is_some()
            && !(is_coinductive && self.semantics.misfit_in(&instance, &arguments).is_some());
        self.trust_unless(is_tame, ty);
        Ok(Shape::Record(instance.constructor, shapes))
    }

    /// An argument at the limit exists at large enough smaller sizes, where the result is known. So
    /// does a size `j < i`, of which there is none at 0.
    fn upper_function(
        &mut self,
        ty: &Value,
        pi: &Quantifier,
        is_coinductive: bool,
    ) -> Outcome<Shape> {
        let binding = self.binding(pi);
        let (variable, body) = self.enter(pi);
        let mode = self.semantics.mode(pi.polarity, &pi.domain);
        let mut body = self.semantics.force(&body);
        let mut is_bounded = binding == Binding::Below;
        if let Kind::Bounded(bound, inner) = body.clone().kind()
            && let ([low], true, [high]) = (&bound.left[..], bound.is_strict, &bound.right[..])
            && self.semantics.size(low).as_atom().is_some_and(|atom| atom.is(&variable))
            && self.is_the_size(high)
        {
            (is_bounded, body) = (true, inner.clone());
        }
        if is_bounded {
            let is_tame = binding != Binding::Other
                || self.semantics.varies_with(&pi.domain, &self.size, true);
            self.trust_unless(is_tame, ty);
            if !self.is_free_of_size(&body) {
                self.upper(&body, false)?;
            }
            return Ok(Shape::Bounded);
        }
        let result = if binding == Binding::UpTo {
            self.trust_unless(pi.polarity.is_erased(), ty);
            self.upper(&body, false)?;
            self.about(variable, |test| test.upper(&body, is_coinductive))?
        } else {
            self.lower(&pi.domain)?;
            self.upper(&body, is_coinductive)?
        };
        Ok(Shape::Function(mode, Box::new(result)))
    }
}
