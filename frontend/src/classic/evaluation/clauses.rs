//! Matching values against clauses.

use num_bigint::BigUint;
use num_traits::Zero;

use super::Semantics;
use super::environment::Environment;
use super::value::{Elimination, Kind, Value};
use crate::core::{ConstructorId, Copattern, DataId, Match, Pattern};

/// Ordered so that the outcome for several patterns is the greatest of theirs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Matched,
    Stuck,
    Clash,
}

impl Semantics {
    /// The first clause that matches, applied. A clause is passed over only after a clash: were a
    /// stuck one skipped, the result would not survive instantiating the variable.
    pub fn run_clauses(
        &mut self,
        clauses: &Match,
        outer: &Environment,
        eliminations: &[Elimination],
    ) -> Option<Value> {
        for clause in &clauses.clauses {
            let Some(body) = &clause.body else { continue };
            let mut environment = outer.clone();
            let has_enough = eliminations.len() >= clause.patterns.len();
            let mut outcome = if has_enough { Outcome::Matched } else { Outcome::Stuck };
            for pair in clause.patterns.iter().zip(eliminations) {
                outcome = outcome.max(match pair {
                    (Copattern::Argument(_, pattern), Elimination::Apply(_, value)) => {
                        self.match_pattern(pattern, value, &mut environment)
                    }
                    (Copattern::Project(wanted), Elimination::Project(field))
                        if wanted == field =>
                    {
                        Outcome::Matched
                    }
                    _ => Outcome::Clash,
                });
                if outcome == Outcome::Clash {
                    break;
                }
            }
            match outcome {
                Outcome::Clash => {}
                Outcome::Stuck => return None,
                Outcome::Matched => {
                    let result = self.eval(&environment, body);
                    return Some(result.eliminate(&eliminations[clause.patterns.len()..]));
                }
            }
        }
        None
    }

    fn match_pattern(
        &mut self,
        pattern: &Pattern,
        value: &Value,
        environment: &mut Environment,
    ) -> Outcome {
        match pattern {
            Pattern::Variable(_) | Pattern::Dot | Pattern::Absurd => {
                *environment = environment.with(value.clone());
                Outcome::Matched
            }
            Pattern::Constructor { id, arguments, .. } => {
                let value = self.force(value);
                match value.kind() {
                    Kind::Construct(found, _) if found != id => Outcome::Clash,
                    Kind::Construct(_, values) => self.match_all(arguments, values, environment),
                    Kind::Numeral(data, number)
                        if self.numeral_constructor(*data, number) != *id =>
                    {
                        Outcome::Clash
                    }
                    _ => self.match_indirectly(*id, arguments, &value, environment),
                }
            }
            Pattern::Pair(_, first, second) => match self.force(value).kind() {
                Kind::Pair(_, left, right) => match self.match_pattern(first, left, environment) {
                    Outcome::Clash => Outcome::Clash,
                    outcome => outcome.max(self.match_pattern(second, right, environment)),
                },
                _ => Outcome::Stuck,
            },
            Pattern::Numeral(_, number) => self.match_numeral(number, value),
            Pattern::Successor(inner, _) => match self.size(value).predecessor() {
                Some(predecessor) => self.match_pattern(inner, &predecessor.value(), environment),
                None => Outcome::Stuck,
            },
        }
    }

    fn match_all(
        &mut self,
        patterns: &[Pattern],
        values: &[Value],
        environment: &mut Environment,
    ) -> Outcome {
        let mut outcome = Outcome::Matched;
        for (pattern, value) in patterns.iter().zip(values) {
            outcome = outcome.max(self.match_pattern(pattern, value, environment));
            if outcome == Outcome::Clash {
                break;
            }
        }
        outcome
    }

    /// Matches a value that is not written as a constructor: a numeral, or a record by eta.
    #[inline(never)]
    fn match_indirectly(
        &mut self,
        wanted: ConstructorId,
        patterns: &[Pattern],
        value: &Value,
        environment: &mut Environment,
    ) -> Outcome {
        let opened = match value.kind() {
            Kind::Numeral(data, number) => Some(self.open_numeral(*data, number)),
            _ => self.expand_for_matching(wanted, value),
        };
        match opened {
            Some((found, values)) if found == wanted => {
                self.match_all(patterns, &values, environment)
            }
            Some(_) => Outcome::Clash,
            None => Outcome::Stuck,
        }
    }

    #[inline(never)]
    fn match_numeral(&mut self, number: &BigUint, value: &Value) -> Outcome {
        let (mut wanted, mut value) = (number.clone(), self.force(value));
        loop {
            let predecessor = match value.kind() {
                Kind::Numeral(_, found) if *found == wanted => return Outcome::Matched,
                Kind::Numeral(..) => return Outcome::Clash,
                Kind::Construct(..) => self.predecessor(&value),
                _ => return Outcome::Stuck,
            };
            match (predecessor, wanted.is_zero()) {
                (None, true) => return Outcome::Matched,
                (Some(predecessor), false) => value = self.force(&predecessor),
                _ => return Outcome::Clash,
            }
            wanted -= 1u8;
        }
    }

    fn numeral_constructor(&self, data: DataId, number: &BigUint) -> ConstructorId {
        let shape = self.program[data].number.expect("a numeral has a number-like type");
        if number.is_zero() { shape.zero } else { shape.predecessor.constructor }
    }

    /// The outermost constructor of a numeral, and its arguments.
    pub fn open_numeral(&self, data: DataId, number: &BigUint) -> (ConstructorId, Vec<Value>) {
        let id = self.numeral_constructor(data, number);
        let arguments = self.program[id].arguments.iter().zip(&self.constructor(id).arguments);
        let values = arguments.map(|(binder, facts)| match binder.mode.is_kept() {
            true => Value::numeral(data, number - 1u8),
            false if facts.is_size => self.infinity(),
            false => Value::new(Kind::Unknown),
        });
        (id, values.collect())
    }

    /// For a value in weak head normal form: its constructor and arguments, numerals included.
    pub fn as_constructor(&self, value: &Value) -> Option<(ConstructorId, Vec<Value>)> {
        match value.kind() {
            Kind::Construct(id, arguments) => Some((*id, arguments.to_vec())),
            Kind::Numeral(data, number) => Some(self.open_numeral(*data, number)),
            _ => None,
        }
    }

    /// The same, without the arguments.
    pub fn builder(&self, value: &Value) -> Option<ConstructorId> {
        match value.kind() {
            Kind::Construct(id, _) => Some(*id),
            Kind::Numeral(data, number) => Some(self.numeral_constructor(*data, number)),
            _ => None,
        }
    }

    /// For a successor of a number-like type, in weak head normal form: the number before it.
    pub fn predecessor(&self, value: &Value) -> Option<Value> {
        match value.kind() {
            Kind::Numeral(data, number) if !number.is_zero() => {
                Some(Value::numeral(*data, number - 1u8))
            }
            Kind::Construct(id, arguments) => {
                let field = self.program[self.program[*id].data].number?.predecessor;
                (field.constructor == *id).then(|| arguments[field.position as usize].clone())
            }
            _ => None,
        }
    }
}
