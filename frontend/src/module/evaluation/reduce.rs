//! Reduction to weak head normal form, by need.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::value::Reduct;
use super::{Definitions, Environment, Evaluator, Head, Kind, MetaId, Spine, Value};
use crate::module::globals::{ConstructorId, FunctionId};
use crate::module::term::{Clause, Mode, Passing, Pattern};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Matches,
    Stuck,
    Fails,
}

impl Evaluator {
    /// A call of a `cofun` is a normal form.
    pub fn whnf(&mut self, definitions: &Definitions, value: &Value) -> Value {
        self.reduce(definitions, value, false)
    }

    /// Also unfolds a `cofun`, for a match or a comparison with a constructor.
    pub fn observe(&mut self, definitions: &Definitions, value: &Value) -> Value {
        let value = self.whnf(definitions, value);
        if self.is_cofun_call(&value) { self.reduce(definitions, &value, true) } else { value }
    }

    /// The weak head normal form, and the metavariables whose solution may take it further.
    pub fn whnf_or_blocked(
        &mut self,
        definitions: &Definitions,
        value: &Value,
    ) -> (Value, Vec<MetaId>) {
        let before = self.blockers.len();
        let value = self.whnf(definitions, value);
        let mut blockers = self.blockers.split_off(before);
        if !matches!(
            value.kind(),
            Kind::Applied(Head::Meta(..) | Head::Function(_) | Head::Case(_), _)
        ) {
            blockers.clear();
        }
        (value, blockers)
    }

    pub fn is_cofun_call(&self, value: &Value) -> bool {
        value.as_function().is_some_and(|(id, _)| self.globals.functions[id].is_cofun)
    }

    fn reduce(&mut self, definitions: &Definitions, value: &Value, unfolds_cofun: bool) -> Value {
        let is_redex = match value.kind() {
            Kind::Applied(Head::Function(_), _) => unfolds_cofun || !self.is_cofun_call(value),
            Kind::Applied(Head::Variable(_) | Head::Meta(..) | Head::Case(_), _) => true,
            _ => false,
        };
        if !is_redex {
            return value.clone();
        }
        let known = value.reduct().borrow().clone();
        if let Some(known) = known.filter(|it| it.under.is_none_or(|it| it == definitions.stamp()))
        {
            self.lookups += u64::from(known.under.is_some());
            return known.value.unwrap_or_else(|| value.clone());
        }
        let (lookups, blockers) = (self.lookups, self.blockers.len());
        let mut reduct: Option<Value> = None;
        while let Some(next) = self.unfold(definitions, reduct.as_ref().unwrap_or(value)) {
            // A loop runs in constant stack, but a node that others can see remembers its own result.
            let is_cofun_call = self.is_cofun_call(&next);
            if next.is_shared() || is_cofun_call && !unfolds_cofun {
                reduct = Some(match unfolds_cofun {
                    true => self.observe(definitions, &next),
                    false => self.whnf(definitions, &next),
                });
                break;
            }
            reduct = Some(next);
        }
        if self.blockers.len() == blockers && !self.is_exhausted() {
            let under = (self.lookups != lookups).then(|| definitions.stamp());
            value.reduct().replace(Some(Reduct { value: reduct.clone(), under }));
        }
        reduct.unwrap_or_else(|| value.clone())
    }

    /// One step at the head.
    pub fn unfold(&mut self, definitions: &Definitions, value: &Value) -> Option<Value> {
        let Kind::Applied(head, spine) = value.kind() else { return None };
        if !self.step() {
            return None;
        }
        let (function, rest) = match head {
            Head::Variable(level) => {
                self.lookups += 1;
                (definitions.get(*level)?.clone(), &spine[..])
            }
            Head::Meta(meta, _) if self.metas[*meta].solution.is_none() => {
                self.blockers.push(*meta);
                return None;
            }
            Head::Meta(..) => return Some(self.resolve(value)),
            Head::Function(id) => self.call(definitions, *id, spine)?,
            Head::Case(case) => {
                let scrutinee =
                    [(Passing { is_hidden: false, mode: case.mode }, case.scrutinee.clone())];
                (
                    self.select(definitions, &case.branches, &case.environment, &scrutinee)?,
                    &spine[..],
                )
            }
            Head::Data(..) | Head::Constructor(_) | Head::Unknown => return None,
        };
        Some(self.apply(function, rest))
    }

    /// The body of the clause that matches, and the arguments that are left. Conversion ignores
    /// sizes, so all those of the body are `#`.
    fn call<'a>(
        &mut self,
        definitions: &Definitions,
        function: FunctionId,
        spine: &'a Spine,
    ) -> Option<(Value, &'a [(Passing, Value)])> {
        self.met_failed_function |= self.globals.functions[function].has_failed;
        let definition = self.globals.functions[function].definition.as_ref()?;
        let clauses = definition.clauses.clone();
        let (arguments, rest) = spine.split_at_checked(clauses.first()?.patterns.len())?;
        if let Some(shared) = definition.shared.get() {
            return Some((shared.clone(), rest));
        }
        let body =
            self.select(definitions, &clauses, &Environment::of_global(Rc::default()), arguments)?;
        if clauses[0].patterns.iter().all(|it| it.0.mode == Mode::Size) && !self.is_exhausted() {
            self.globals.functions[function]
                .definition
                .as_ref()?
                .shared
                .get_or_init(|| body.clone());
        }
        Some((body, rest))
    }

    fn select(
        &mut self,
        definitions: &Definitions,
        clauses: &[Clause],
        environment: &Environment,
        arguments: &[(Passing, Value)],
    ) -> Option<Value> {
        for clause in clauses {
            let mut environment = environment.clone();
            match self.match_all(definitions, &clause.patterns, arguments, false, &mut environment)
            {
                Outcome::Matches => return Some(self.eval(&environment, clause.body.as_ref()?)),
                Outcome::Stuck => return None,
                Outcome::Fails => {}
            }
        }
        None
    }

    fn match_all(
        &mut self,
        definitions: &Definitions,
        patterns: &[(Passing, Pattern)],
        values: &[(Passing, Value)],
        is_erased: bool,
        environment: &mut Environment,
    ) -> Outcome {
        let mut outcome =
            if patterns.len() == values.len() { Outcome::Matches } else { Outcome::Stuck };
        for ((passing, pattern), (_, value)) in patterns.iter().zip(values) {
            let is_erased = is_erased || passing.mode != Mode::Kept;
            outcome =
                outcome.max(self.match_one(definitions, pattern, value, is_erased, environment));
            if outcome == Outcome::Fails {
                break;
            }
        }
        outcome
    }

    fn match_one(
        &mut self,
        definitions: &Definitions,
        pattern: &Pattern,
        value: &Value,
        is_erased: bool,
        environment: &mut Environment,
    ) -> Outcome {
        match pattern {
            Pattern::Size(_) | Pattern::Successor(_) => Outcome::Matches,
            Pattern::Absurd => Outcome::Stuck,
            Pattern::Variable(_) => {
                environment.push(value.clone());
                Outcome::Matches
            }
            Pattern::Named(_, inner) => {
                environment.push(value.clone());
                self.match_one(definitions, inner, value, is_erased, environment)
            }
            Pattern::Constructor(..) | Pattern::Numeral(..) if is_erased => {
                (0..pattern.width()).for_each(|_| environment.push(Value::unknown()));
                Outcome::Matches
            }
            Pattern::Constructor(wanted, _, patterns) => {
                let value = self.observe(definitions, value);
                match self.as_constructor(&value) {
                    Some((found, fields)) if found == *wanted => {
                        self.match_all(definitions, patterns, &fields, false, environment)
                    }
                    Some(_) => Outcome::Fails,
                    None => Outcome::Stuck,
                }
            }
            Pattern::Numeral(_, wanted, _) => self.match_numeral(definitions, wanted, value),
        }
    }

    fn match_numeral(
        &mut self,
        definitions: &Definitions,
        wanted: &BigUint,
        value: &Value,
    ) -> Outcome {
        let (mut successors, mut value) = (BigUint::zero(), self.observe(definitions, value));
        loop {
            let total = match (value.kind(), self.as_constructor(&value)) {
                (Kind::Numeral(_, rest, _), _) => successors + rest,
                (_, Some((_, fields))) if fields.is_empty() => successors,
                (_, Some(_)) if successors == *wanted => return Outcome::Fails,
                (_, Some((_, fields))) => {
                    successors += 1u8;
                    value = self.observe(definitions, &fields[0].1);
                    continue;
                }
                (_, None) => return Outcome::Stuck,
            };
            return if total == *wanted { Outcome::Matches } else { Outcome::Fails };
        }
    }

    /// A constructor and its fields, without its size. A numeral is one too.
    pub fn as_constructor(&self, value: &Value) -> Option<(ConstructorId, Spine)> {
        match value.kind() {
            Kind::Applied(Head::Constructor(id), spine) => {
                Some((*id, spine.iter().filter(|it| it.0.mode != Mode::Size).cloned().collect()))
            }
            Kind::Numeral(data, number, size) => {
                let constructors = self.globals.data_types[*data].number?;
                if number.is_zero() {
                    return Some((constructors.zero, Spine::new()));
                }
                let predecessor = Value::new(Kind::Numeral(*data, number - 1u8, size.clone()));
                Some((constructors.successor, vec![(Passing::PLAIN, predecessor)]))
            }
            _ => None,
        }
    }
}
