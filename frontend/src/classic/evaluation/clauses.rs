//! Matching values against clauses.

use num_bigint::BigUint;
use num_traits::Zero;

use super::Semantics;
use super::environment::Environment;
use super::value::{Elimination, Kind, Value};
use crate::core::{ConstructorId, Copattern, DataId, Match, Mode, Pattern};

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
                    (Copattern::Argument(mode, _), Elimination::Apply(given, _))
                        if !given.meets(*mode) =>
                    {
                        return None;
                    }
                    (Copattern::Argument(mode, pattern), Elimination::Apply(_, value)) => {
                        self.match_at(*mode, pattern, value, &mut environment)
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

    /// Erased values are all equal, so none of them may send a call on to a later clause.
    fn match_at(
        &mut self,
        mode: Mode,
        pattern: &Pattern,
        value: &Value,
        environment: &mut Environment,
    ) -> Outcome {
        let outcome = self.match_pattern(pattern, value, environment);
        if mode.is_kept() { outcome } else { outcome.min(Outcome::Stuck) }
    }

    /// Whether nothing is built by both. Eta makes any term at all an application of the only
    /// constructor of a type, so that one differs from no other.
    pub fn are_distinct(&self, a: ConstructorId, b: ConstructorId) -> bool {
        a != b
            && [a, b].iter().all(|id| self.program[self.program[*id].data].constructors.len() > 1)
    }

    fn mismatch(&self, found: ConstructorId, wanted: ConstructorId) -> Outcome {
        if self.are_distinct(found, wanted) { Outcome::Clash } else { Outcome::Stuck }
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
                match (self.builder(&value), value.kind()) {
                    (Some(found), _) if found != *id => self.mismatch(found, *id),
                    (_, Kind::Construct(_, values)) => {
                        self.match_all(*id, arguments, values, environment)
                    }
                    _ => self.match_indirectly(*id, arguments, &value, environment),
                }
            }
            Pattern::Pair(mode, first, second) => match self.force(value).kind() {
                Kind::Pair(same, left, right) if same == mode => {
                    match self.match_at(*mode, first, left, environment) {
                        Outcome::Clash => Outcome::Clash,
                        outcome => outcome.max(self.match_pattern(second, right, environment)),
                    }
                }
                _ => Outcome::Stuck,
            },
            Pattern::Numeral(data, number) => self.match_numeral(*data, number, value),
            Pattern::Successor(inner, _) => match self.size(value).predecessor() {
                Some(predecessor) => self.match_pattern(inner, &predecessor.value(), environment),
                None => Outcome::Stuck,
            },
        }
    }

    fn match_all(
        &mut self,
        id: ConstructorId,
        patterns: &[Pattern],
        values: &[Value],
        environment: &mut Environment,
    ) -> Outcome {
        let mut outcome = Outcome::Matched;
        for (position, (pattern, value)) in patterns.iter().zip(values).enumerate() {
            let mode = self.program[id].arguments[position].mode;
            outcome = outcome.max(self.match_at(mode, pattern, value, environment));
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
                self.match_all(wanted, patterns, &values, environment)
            }
            Some((found, _)) => self.mismatch(found, wanted),
            None => Outcome::Stuck,
        }
    }

    #[inline(never)]
    fn match_numeral(&mut self, data: DataId, number: &BigUint, value: &Value) -> Outcome {
        let (mut wanted, mut value) = (number.clone(), self.force(value));
        loop {
            let predecessor = match value.kind() {
                _ if self.builder(&value).is_some_and(|id| self.program[id].data != data) => {
                    return Outcome::Stuck;
                }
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
