//! The evaluator's one shortcut. A clause such as `equal (succ m) (succ n) = equal m n` is chosen
//! again and again until one of the numbers is 0, so those rounds are taken at once. Otherwise
//! comparing two characters would take a round for each unit of their codes.

use std::rc::Rc;

use super::machine::Machine;
use super::value::{Environment, Thunk, Value};
use crate::core::{Body, Clause, Copattern, Match, Pattern, Term};

/// An argument that such a clause counts down.
struct Counter {
    column: usize,
    /// Where its predecessor is among the clause's variables, from the left.
    variable: usize,
}

impl<'p> Machine<'p, '_> {
    /// The bindings of the last round, given those of the first. Nothing is evaluated for this, so
    /// the program stays as lazy as it was.
    pub(super) fn count_down(
        &self,
        clauses: &Match,
        chosen: usize,
        bindings: &Environment<'p>,
    ) -> Option<Environment<'p>> {
        let owner = bindings.owner;
        if !matches!(&self.program[owner].body, Body::Match(own) if std::ptr::eq(&**own, clauses)) {
            return None;
        }
        let counters = self.counters(&clauses.clauses[chosen], bindings)?;
        let waits_for_zero = |earlier: &Clause| {
            counters
                .iter()
                .any(|it| earlier.patterns.get(it.column).is_some_and(|it| self.is_zero(it)))
        };
        if !clauses.clauses[..chosen].iter().all(waits_for_zero) {
            return None;
        }
        let mut values: Vec<Thunk> = bindings.values().cloned().collect();
        values.reverse();
        let number = |it: &Counter| match values[it.variable].value()? {
            Value::Number(data, number) => Some((data, number)),
            _ => None,
        };
        let numbers: Vec<_> = counters.iter().map(number).collect::<Option<_>>()?;
        let rounds = numbers.iter().map(|it| &*it.1).min()?;
        for (counter, (data, number)) in counters.iter().zip(&numbers) {
            values[counter.variable] = Value::Number(*data, Rc::new(&**number - rounds)).into();
        }
        let mut last = Environment::new(owner);
        values.into_iter().for_each(|it| last.push(it));
        Some(last)
    }

    /// If the clause only calls its function, with each kept argument as it came or one less.
    fn counters(&self, clause: &Clause, bindings: &Environment) -> Option<Vec<Counter>> {
        let (mut head, mut arguments) = (clause.body.as_deref()?, Vec::new());
        while let Term::Apply(function, _, argument) = head {
            arguments.push(&**argument);
            head = function;
        }
        let is_own_call = matches!(head, Term::Function(id) if *id == bindings.owner);
        if !is_own_call || arguments.len() != clause.patterns.len() {
            return None;
        }
        let is_variable = |it: &Pattern| matches!(it, Pattern::Variable(_));
        let (mut counters, mut bound, total) = (Vec::new(), 0, bindings.values().count());
        for (column, (pattern, argument)) in
            clause.patterns.iter().zip(arguments.iter().rev()).enumerate()
        {
            let Copattern::Argument(mode, pattern) = pattern else { return None };
            let (variable, width) = match pattern {
                Pattern::Variable(_) => (bound, 1),
                Pattern::Constructor { id, arguments: fields, .. }
                    if mode.is_kept() && fields.iter().all(is_variable) =>
                {
                    let predecessor = self.program[self.program[*id].data].number?.predecessor;
                    let variable = bound + predecessor.position as usize;
                    counters.push(
                        (predecessor.constructor == *id).then_some(Counter { column, variable })?,
                    );
                    (variable, fields.len())
                }
                _ => return None,
            };
            let is_passed_on = matches!(argument, Term::Variable(index) if index.0 as usize + variable + 1 == total);
            if mode.is_kept() && !is_passed_on {
                return None;
            }
            bound += width;
        }
        Some(counters)
    }

    fn is_zero(&self, pattern: &Copattern) -> bool {
        match pattern {
            Copattern::Argument(_, Pattern::Numeral(_, number)) => number.bits() == 0,
            Copattern::Argument(_, Pattern::Constructor { id, .. }) => {
                self.program[self.program[*id].data].number.is_some_and(|it| it.zero == *id)
            }
            _ => false,
        }
    }
}
