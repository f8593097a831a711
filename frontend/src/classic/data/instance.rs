//! Constructors at a given type: their parameters, which are possible, and eta for records.

use crate::classic::conversion::{Relation, Solvable, Unified, Unifier};
use crate::classic::evaluation::{Environment, Kind, Quantifier, Role, Semantics, Value};
use crate::classic::sizes::Rules;
use crate::classic::trust::Trusted;
use crate::classic::typing::Side;
use crate::core::{ConstructorId, DataId, Field, Pattern};

/// A record, taken apart: the value and the type of each argument of its constructor.
pub struct Instance {
    pub constructor: ConstructorId,
    pub values: Vec<Value>,
    pub types: Vec<Value>,
}

impl Semantics {
    /// The type of a constructor from its first argument on, where its data type has `arguments`.
    /// Fails with the position of a parameter that is not evidently of the form that it needs.
    pub fn constructor_type(
        &mut self,
        id: ConstructorId,
        arguments: &[Value],
    ) -> Result<Value, usize> {
        let mut values = Vec::new();
        for (position, bound) in self.match_parameters(id, arguments, true) {
            values.push(Some(bound.ok_or(position)?));
        }
        Ok(self.instantiate_parameters(id, values))
    }

    /// The same, with new variables for the parts of the parameters that are not evident.
    pub fn general_constructor_type(&mut self, id: ConstructorId, arguments: &[Value]) -> Value {
        let bound = self.match_parameters(id, arguments, false).into_iter();
        self.instantiate_parameters(id, bound.map(|(_, value)| value).collect())
    }

    fn instantiate_parameters(&mut self, id: ConstructorId, values: Vec<Option<Value>>) -> Value {
        let mut ty = self.eval(&Environment::default(), &self.program[id].ty.clone());
        for value in values {
            let Kind::Pi(pi) = ty.kind() else { break };
            let value = value.unwrap_or_else(|| Value::fresh(&"_".into(), Some(pi.domain.clone())));
            ty = self.instantiate(&pi.body.clone(), &value);
        }
        ty
    }

    /// Only binds variables, each with the position of its parameter. Whether the parameters fit
    /// is settled later, when the constructor's target meets the type.
    fn match_parameters(
        &mut self,
        id: ConstructorId,
        arguments: &[Value],
        trusts_claims: bool,
    ) -> Vec<(usize, Option<Value>)> {
        let facts = self.constructor(id);
        let Some(patterns) = facts.parameter_patterns.clone() else {
            let parameters = arguments.iter().take(facts.parameter_count);
            return parameters.cloned().map(Some).enumerate().collect();
        };
        let mut all = Vec::new();
        for (position, (pattern, actual)) in patterns.iter().zip(arguments).enumerate() {
            let mut bound = Vec::new();
            self.match_parameter(pattern, actual, trusts_claims, &mut bound);
            all.extend(bound.into_iter().map(|value| (position, value)));
        }
        all
    }

    fn match_parameter(
        &mut self,
        pattern: &Pattern,
        actual: &Value,
        trusts_claims: bool,
        bound: &mut Vec<Option<Value>>,
    ) {
        let parts: Vec<&Pattern> = match pattern {
            Pattern::Variable(_) => return bound.push(Some(actual.clone())),
            // A repeated variable: the constructor's type refers to its first occurrence.
            Pattern::Dot => return bound.push(Some(Value::new(Kind::Unknown))),
            Pattern::Constructor { arguments, .. } => arguments.iter().collect(),
            Pattern::Pair(_, first, second) => vec![first, second],
            _ => return,
        };
        let mut actual = self.force(actual);
        let claim = actual.as_variable().and_then(|variable| variable.claim.clone());
        if let Some(claim) = claim.filter(|_| trusts_claims) {
            actual = claim;
        }
        let values = match (pattern, actual.kind()) {
            (Pattern::Pair(..), Kind::Pair(_, first, second)) => {
                Some(vec![first.clone(), second.clone()])
            }
            (Pattern::Constructor { id, .. }, _) => self
                .as_constructor(&actual)
                .or_else(|| self.expand_for_matching(*id, &actual))
                .and_then(|(found, values)| (found == *id).then_some(values)),
            _ => None,
        };
        for (position, part) in parts.into_iter().enumerate() {
            match &values {
                Some(values) => self.match_parameter(part, &values[position], trusts_claims, bound),
                None => bound.extend(std::iter::repeat_n(None, part.variable_count())),
            }
        }
    }

    /// Puts new variables for a constructor's arguments. Returns them, and the target.
    pub fn open_constructor(&mut self, ty: &Value) -> (Vec<Value>, Value) {
        let (mut variables, mut ty) = (Vec::new(), self.whnf(ty));
        while let Kind::Pi(pi) = ty.kind() {
            let (variable, next) = self.open(pi);
            variables.push(variable);
            ty = self.whnf(&next);
        }
        (variables, ty)
    }

    /// The same for the type `ty` of `id`. It stops opening once the budget has run out, and still
    /// each argument gets a variable.
    pub fn open_arguments(&mut self, id: ConstructorId, ty: &Value) -> (Vec<Value>, Value) {
        let (mut variables, target) = self.open_constructor(ty);
        let rest = self.program[id].arguments.iter().skip(variables.len());
        variables.extend(rest.map(|it| Value::fresh(&it.name, None)));
        (variables, target)
    }

    /// The type of each parameter and index of `data`, at variables for the earlier ones.
    pub fn domains(&mut self, data: DataId) -> Vec<Value> {
        let (variables, _) = self.open_constructor(&self.data(data).ty.clone());
        // Once the budget has run out, the signature no longer opens.
        let unknown = std::iter::repeat_with(|| Value::new(Kind::Unknown));
        let domains = variables.iter().filter_map(Value::variable_type).chain(unknown);
        domains.take(self.data(data).polarities.len()).collect()
    }

    /// Assumes that a value of `D arguments` is built by `id`, refining any variable. Returns the
    /// constructor's arguments, or nothing if two constructors clash.
    pub fn assume_constructor(
        &mut self,
        id: ConstructorId,
        arguments: &[Value],
    ) -> Option<Vec<Value>> {
        let ty = self.general_constructor_type(id, arguments);
        let (variables, target) = self.open_arguments(id, &ty);
        match Unifier::new(self, Solvable::Any).learn_from_target(&target, arguments, None) {
            Unified::Clash => None,
            Unified::Done | Unified::Stuck(_) => Some(variables),
        }
    }

    /// `ty` as a data type, if each of its members is surely built by one of its constructors. That
    /// is not so under a bound that may fail, or for sized codata whose size may be 0.
    pub fn as_constructed(&mut self, ty: &Value) -> Option<(DataId, Vec<Value>)> {
        let (data, arguments) = self.without_singletons(ty).as_data()?;
        let size = self.is_sized_codata(data).then(|| &arguments[self.data(data).parameter_count]);
        let has_depth = size.is_none_or(|size| self.size(size).predecessor().is_some());
        (has_depth && self.data(data).is_complete).then_some((data, arguments))
    }

    /// The constructors that no clash rules out at `data arguments`.
    ///
    /// This errs only towards too many, which is the safe side for each of its uses.
    pub fn possible_constructors(
        &mut self,
        data: DataId,
        arguments: &[Value],
    ) -> Vec<ConstructorId> {
        let mut all = self.program[data].constructors.clone();
        all.retain(|id| {
            self.trial(|semantics| semantics.assume_constructor(*id, arguments).is_some())
        });
        all
    }

    /// If the constructor's target matches `arguments` as they stand: its arguments, with the
    /// forced ones filled in.
    pub fn forced_arguments(
        &mut self,
        id: ConstructorId,
        arguments: &[Value],
    ) -> Option<Vec<Option<Value>>> {
        let facts = self.constructor(id);
        if facts.parameter_patterns.is_none() && arguments.len() == facts.parameter_count {
            return Some(vec![None; facts.arguments.len()]);
        }
        let ty = self.constructor_type(id, arguments).ok()?;
        self.trial(|semantics| {
            let (variables, target) = semantics.open_arguments(id, &ty);
            semantics.check_target(&target, arguments, &variables).then_some(())?;
            // To open a value, the type must also lie below the target: `S $j <= S 0` shows no field.
            let own = semantics.whnf(&target).as_data()?.1;
            let polarities = semantics.data(semantics.program[id].data).polarities.clone();
            for ((own, wanted), polarity) in own.iter().zip(arguments).zip(polarities) {
                if polarity.is_variant()
                    && !own.is(wanted)
                    && matches!(semantics.whnf(own).kind(), Kind::Size(_))
                {
                    semantics.relate(Relation::Equal, own, wanted, None).ok()?;
                }
            }
            Some(variables.iter().map(Value::solution).collect())
        })
    }

    /// `subject`, of the type with these `arguments`, as the constructor `id` applied to its
    /// forced indices and to the projections of `subject`.
    pub fn instance(
        &mut self,
        id: ConstructorId,
        arguments: &[Value],
        subject: &Value,
    ) -> Option<Instance> {
        let forced = self.forced_arguments(id, arguments)?;
        let mut ty = self.constructor_type(id, arguments).ok()?;
        let mut instance = Instance { constructor: id, values: Vec::new(), types: Vec::new() };
        for (position, forced) in (0..).zip(forced) {
            let Kind::Pi(pi) = ty.kind() else { return None };
            let value = match self.constructor(id).arguments[position as usize].is_forced {
                true => forced
                    .unwrap_or_else(|| Value::fresh_as(Role::Unfinished, &pi.name, &pi.domain)),
                false => subject.project(Field { constructor: id, position }),
            };
            instance.types.push(pi.domain.clone());
            ty = self.instantiate(&pi.body.clone(), &value);
            instance.values.push(value);
        }
        Some(instance)
    }

    /// `subject : data arguments` taken apart, if a projectable constructor's target matches.
    /// Such a target overlaps no other, so there is at most one.
    pub fn record_instance(
        &mut self,
        data: DataId,
        arguments: &[Value],
        subject: &Value,
    ) -> Option<Instance> {
        self.program[data].constructors.clone().into_iter().find_map(|id| {
            self.constructor(id).is_projectable.then(|| self.instance(id, arguments, subject))?
        })
    }

    /// A record or a numeral takes its forced arguments from the type. Each must be a member of its
    /// binder's domain, which may be smaller than that of the index. A strict bound may be met at
    /// `#` only where the rest of the type is continuous.
    ///
    /// No such argument is written, so no other rule sees it. Without evidence that it is a member,
    /// and that it does not wait for the definition in hand, it is trusted.
    pub fn fits_forced(&mut self, value: &Value, binder: &Quantifier) -> bool {
        let domain = self.whnf(&binder.domain);
        let (fits, is_evident) = match domain.kind() {
            Kind::Below { is_strict, bound } => {
                let least = if *is_strict { value.successor() } else { value.clone() };
                let fits = self.prove_size(&least, false, bound).is_ok()
                    && (!is_strict
                        || self.is_finite_size(value)
                        || self
                            .check_continuous(
                                Side::Function,
                                Rules::Basic,
                                &binder.name,
                                &binder.body,
                            )
                            .is_ok());
                (fits, true)
            }
            _ if self.evidently_fits(value, binder) => (true, true),
            _ => (self.seems_to_fit(value, &domain), false),
        };
        if fits && !(is_evident && self.is_finished(value)) {
            let value = self.show(value);
            self.trust(Trusted::MadeUp { value });
        }
        fits
    }

    fn seems_to_fit(&mut self, value: &Value, domain: &Value) -> bool {
        let value = self.whnf(value);
        domain
            .as_data()
            .is_some_and(|(data, arguments)| arguments.is_empty() && !self.is_empty(data))
            || self.type_of(&value).is_some_and(|ty| self.subsume(&value, &ty, domain).is_ok())
    }

    /// The first forced argument of `instance`, at `arguments`, that does not fit, with its domain.
    pub fn misfit_in(
        &mut self,
        instance: &Instance,
        arguments: &[Value],
    ) -> Option<(Value, Value)> {
        let mut rest = self.general_constructor_type(instance.constructor, arguments);
        for value in &instance.values {
            let Kind::Pi(pi) = rest.kind() else { break };
            if pi.polarity.is_erased() && !self.fits_forced(value, pi) {
                return Some((value.clone(), pi.domain.clone()));
            }
            rest = self.instantiate(&pi.body.clone(), value);
        }
        None
    }

    /// Eta for a stuck value that meets the pattern `wanted`. It holds for recursive records only
    /// if they are coinductive: an inductive one would unfold a recursion on it for ever.
    ///
    /// A match on the only constructor tests nothing, so it holds for any term. Choosing one of
    /// several by the type needs evidence. So does a circular value at indices: a recursion that relies
    /// on what they say of sizes would never end.
    pub fn expand_for_matching(
        &mut self,
        wanted: ConstructorId,
        value: &Value,
    ) -> Option<(ConstructorId, Vec<Value>)> {
        let data = self.program[wanted].data;
        if let Kind::Record(id, fields) = value.kind() {
            let known = |it: &Option<Value>| it.clone().unwrap_or(Value::new(Kind::Unknown));
            let may_open = self.program[data].is_coinductive || !self.constructor(*id).is_recursive;
            return may_open.then(|| (*id, fields.iter().map(known).collect()));
        }
        if !self.data(data).is_record_like {
            return None;
        }
        let ty = self.type_of(value)?;
        let (found, arguments) = self.carrier(&ty).as_data()?;
        let instance = self.record_instance(found, &arguments, value)?;
        if !self.program[found].is_coinductive
            && self.constructor(instance.constructor).is_recursive
        {
            return None;
        }
        let has_indices = arguments.len() > self.data(found).parameter_count
            || self.constructor(instance.constructor).parameter_patterns.is_some();
        if has_indices && self.may_be_circular(value) {
            self.trust_eta(&ty);
        } else if self.program[found].constructors.len() > 1 {
            self.rely_on_own_type(value, &ty);
        }
        self.is_provisional = true;
        Some((instance.constructor, instance.values))
    }
}
