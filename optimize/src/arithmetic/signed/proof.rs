//! Proves that a function computes a formula, on each path through it and for each sign.

use super::Integers;
use super::formula::{Formula, Term};
use super::guess::position;
use crate::arithmetic::execute::{Setting, Stop};
use crate::arithmetic::needs::{Licence, Need, Needs};
use crate::arithmetic::report::Obstacle;
use crate::arithmetic::routine::Routine;
use crate::arithmetic::symbolic::{
    Budget, Factor, Head, Hypotheses, Node, Path, Polynomial, Tag, Value, explore,
};
use miniagdac_ir::{Comparison, Exit, Rounding, Signed};

pub fn holds(
    setting: Setting,
    routine: &Routine,
    integers: Integers,
    formula: &Formula,
    budget: &Budget,
) -> bool {
    // With dependent types, an argument is known to be of its kind only where the original uses it so.
    let mut needs = Needs::default();
    for term in formula.terms() {
        match *term {
            Term::Integer(at) => needs.add(Need::Data(Factor::Symbol(at))),
            Term::Natural(at) => needs.add(Need::Number(Factor::Symbol(at))),
            Term::Literal(_) | Term::Operation(..) => {}
        }
    }
    let paths = explore(&Hypotheses::default(), budget, |path| {
        let run = setting.run_original(routine, path)?;
        let agrees = is_ruled_out(&run.value)
            || needs.fit(&run.needs, Licence { is_strict: true, numbers: 0 })
                && Prover { integers, path }.agrees(formula, &run.value) == Some(true);
        if agrees || path.is_absurd() { Ok(()) } else { Err(Stop::Obstacle(Obstacle::Unproved)) }
    });
    paths.is_ok()
}

fn is_ruled_out(value: &Value) -> bool {
    matches!(value, Value::Node(node)
        if matches!(&node.head, Head::Fail(message) if Exit::Fail(message.clone()).is_unreachable()))
}

impl Integers {
    /// The integer that a constructor stands for, if it is one of these.
    pub(super) fn value_of(self, node: &Node) -> Option<Polynomial> {
        match (&node.head, &node.children[..]) {
            (Head::Constructor(tag), [Value::Scalar(field)]) if self.has(tag.constructor) => {
                Some(if tag.constructor == self.natural {
                    field.clone()
                } else {
                    field.complement()
                })
            }
            _ => None,
        }
    }
}

struct Prover<'p, 'b> {
    integers: Integers,
    path: &'p mut Path<'b>,
}

impl Prover<'_, '_> {
    fn agrees(&mut self, formula: &Formula, value: &Value) -> Option<bool> {
        let (claimed, actual) = match (formula, value) {
            (Formula::If(comparison, [left, right], branches), _) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                let is_less = self.path.is_less(&left, &right);
                let holds = match comparison {
                    Comparison::Equal => !is_less && !self.path.is_less(&right, &left),
                    Comparison::Less | Comparison::SignedLess => is_less,
                };
                return self.agrees(&branches[usize::from(!holds)], value);
            }
            (Formula::Dummy, Value::Node(node)) => return Some(node.head == Head::Dummy),
            (Formula::Construct(id, fields), Value::Node(node)) => {
                let is_same = matches!(node.head, Head::Constructor(tag) if tag.constructor == *id);
                let mut pairs = fields.iter().zip(&node.children);
                return Some(is_same && pairs.all(|(a, b)| self.agrees(a, b) == Some(true)));
            }
            (Formula::Integer(term), Value::Node(node)) => {
                (self.term(term)?, self.integers.value_of(node)?)
            }
            (Formula::Integer(term), Value::Scalar(_)) => {
                (self.term(term)?, self.argument(position(value)?)?)
            }
            (Formula::Magnitude(term), Value::Scalar(number)) => {
                let integer = self.term(term)?;
                (self.sign_and_magnitude(integer).1, number.clone())
            }
            _ => return None,
        };
        Some(self.path.are_equal(&claimed.into(), &actual.into()))
    }

    /// Nothing, unless the original has found it to be an integer.
    fn argument(&mut self, position: u32) -> Option<Polynomial> {
        let subject = Value::symbol(position as usize);
        let tags = [self.integers.natural, self.integers.negative]
            .map(|constructor| Tag { constructor, choices: 2 });
        let tag = self.path.facts.one_of(&subject, tags)?;
        let field = self.path.opaque(Head::Field(tag, 0), vec![subject]);
        self.integers.value_of(&Node { head: Head::Constructor(tag), children: vec![field] })
    }

    fn term(&mut self, term: &Term) -> Option<Polynomial> {
        let (operator, [left, right]) = match term {
            Term::Integer(at) => return self.argument(*at),
            Term::Natural(at) => return Some(Polynomial::symbol(*at)),
            Term::Literal(literal) => return Some(Polynomial::constant(literal.clone())),
            Term::Operation(operator, operands) => (operator, &**operands),
        };
        let (left, right) = (self.term(left)?, self.term(right)?);
        match *operator {
            Signed::Add => Some(&left + &right),
            Signed::Subtract => Some(&left - &right),
            Signed::Multiply => Some(&left * &right),
            Signed::Divide(rounding) => Some(self.divide(left, right, rounding)),
            Signed::Difference | Signed::Distance => None,
        }
    }

    /// Whether it is negative, and its absolute value.
    fn sign_and_magnitude(&mut self, integer: Polynomial) -> (bool, Polynomial) {
        if self.path.is_at_least_zero(&integer) { (false, integer) } else { (true, -&integer) }
    }

    fn divide(&mut self, left: Polynomial, right: Polynomial, rounding: Rounding) -> Polynomial {
        let (is_left_negative, dividend) = self.sign_and_magnitude(left);
        let (is_right_negative, divisor) = self.sign_and_magnitude(right);
        let is_negative = is_left_negative != is_right_negative;
        let rounds_away = match rounding {
            Rounding::TowardZero => false,
            Rounding::Down => is_negative,
            Rounding::Euclidean => is_left_negative,
        };
        let dividend = if rounds_away { &dividend + &divisor - 1 } else { dividend };
        let magnitude = self.path.divide(&dividend, &divisor);
        if is_negative { -&magnitude } else { magnitude }
    }
}
