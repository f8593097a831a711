//! What a path demands of its arguments. A closed form may demand no more than the original.
//!
//! Equal results are not enough. `mul zero huge` must not compute `huge`, and with dependent types
//! the second argument of `add zero y = y` need not be a number at all.

use super::symbolic::{Condition, Factor, Head, Polynomial, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Need {
    /// An argument is evaluated, or an opaque computation is run.
    Value(Factor),
    /// It is an operand of arithmetic or of a comparison.
    Number(Factor),
    /// Its constructor is tested.
    Data(Factor),
}

#[derive(Clone, Debug, Default)]
pub struct Needs(Vec<Need>);

/// What a closed form may demand even where the original does not.
#[derive(Clone, Copy)]
pub struct Licence {
    /// Whether the arguments are evaluated before the call.
    pub is_strict: bool,
    /// A bit for each argument that is a number by its type.
    pub numbers: u64,
}

impl Needs {
    pub fn add(&mut self, need: Need) {
        if !self.0.contains(&need) {
            self.0.push(need);
        }
    }

    /// A bit for each argument that is evaluated.
    pub fn arguments(&self) -> u64 {
        let bit = |need: &Need| match need {
            Need::Value(Factor::Symbol(position)) => 1u64.unbounded_shl(*position),
            Need::Value(_) | Need::Number(_) | Need::Data(_) => 0,
        };
        self.0.iter().map(bit).sum()
    }

    /// Renames the opaque results, so that equal ones can be made identical.
    pub fn rename(&mut self, mut rename: impl FnMut(&Factor) -> Option<Factor>) {
        for Need::Value(factor) | Need::Number(factor) | Need::Data(factor) in &mut self.0 {
            if let Some(renamed) = rename(factor) {
                *factor = renamed;
            }
        }
    }

    /// Whether code with these needs may replace code with the `original` ones.
    pub fn fit(&self, original: &Needs, licence: Licence) -> bool {
        let is_licensed = |need: &Need| match need {
            Need::Value(Factor::Symbol(_)) => licence.is_strict,
            Need::Number(Factor::Symbol(position)) => {
                licence.numbers.unbounded_shr(*position) & 1 == 1
            }
            Need::Value(_) | Need::Number(_) | Need::Data(_) => false,
        };
        // An opaque call may reach a missing clause, so it must still be made.
        let may_fail = |need: &&Need| match need {
            Need::Value(Factor::Opaque(node)) => !matches!(node.head, Head::Field(..)),
            Need::Value(_) | Need::Number(_) | Need::Data(_) => false,
        };
        self.0.iter().all(|need| original.0.contains(need) || is_licensed(need))
            && original.0.iter().filter(may_fail).all(|need| self.0.contains(need))
    }

    /// Adds what the code for a test will need.
    pub fn add_condition(&mut self, condition: &Condition) {
        match condition {
            Condition::AtLeastZero(number) => self.add_number(number),
            Condition::Is(subject, _) => {
                self.add_value(subject);
                subject.as_factor().into_iter().for_each(|f| self.add(Need::Data(f.clone())));
            }
        }
    }

    /// Adds what the code for a value will need.
    pub fn add_value(&mut self, value: &Value) {
        match value {
            Value::Scalar(scalar) => match scalar.as_factor() {
                Some(factor) => self.add_factor(factor),
                None => self.add_number(scalar),
            },
            Value::Node(node) => node.children.iter().for_each(|child| self.add_value(child)),
        }
    }

    fn add_number(&mut self, number: &Polynomial) {
        for factor in number.factors() {
            self.add_factor(factor);
            if !matches!(factor, Factor::Quotient(_)) {
                self.add(Need::Number(factor.clone()));
            }
        }
    }

    fn add_factor(&mut self, factor: &Factor) {
        match factor {
            Factor::Symbol(_) => self.add(Need::Value(factor.clone())),
            Factor::Opaque(node) => {
                self.add(Need::Value(factor.clone()));
                node.children.iter().for_each(|child| self.add_value(child));
            }
            Factor::Quotient(division) => {
                self.add_number(&division.dividend);
                self.add_number(&division.divisor);
            }
        }
    }
}
