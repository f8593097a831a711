//! Computes a recurrence on small arguments.

use rustc_hash::FxHashMap;

use super::Recurrence;
use crate::arithmetic::report::Obstacle;
use crate::arithmetic::symbolic::{Condition, Factor, Head, Node, Polynomial, Value};

const MOST_PARAMETERS: usize = 5;
const SAMPLE_COUNT: usize = 160;
const LARGEST_ARGUMENT: u64 = 24;
/// No polynomial that could be fitted gets this large on such arguments.
const LARGEST_RESULT: i64 = 1 << 26;
const DEEPEST_CALL: usize = 150;
const MOST_CALLS: usize = 4_000;

/// A concrete value. An opaque computation is left as it stands, like a constructor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Number(i64),
    Node(Head, Vec<Datum>),
}

pub struct Sample {
    pub point: Vec<i64>,
    pub result: Datum,
}

impl Sample {
    pub fn value_of(&self, number: &Polynomial) -> Option<i64> {
        number.evaluate(&mut |factor| match factor {
            Factor::Symbol(position) => self.point.get(*position as usize).copied(),
            Factor::Quotient(division) => {
                Some(divide(self.value_of(&division.dividend)?, self.value_of(&division.divisor)?))
            }
            Factor::Opaque(_) => None,
        })
    }
}

fn divide(dividend: i64, divisor: i64) -> i64 {
    if divisor > 0 { dividend.div_euclid(divisor) } else { 0 }
}

pub struct Oracle<'a> {
    group: &'a [Recurrence],
    results: FxHashMap<(usize, Vec<Datum>), Datum>,
    depth: usize,
    /// Why the current sample has no result, when it is not for want of a guess.
    is_too_large: bool,
}

impl<'a> Oracle<'a> {
    pub fn new(group: &'a [Recurrence]) -> Result<Self, Obstacle> {
        // Small arguments show nothing of a large divisor.
        let mut is_in_reach = group.iter().all(|recurrence| recurrence.arity <= MOST_PARAMETERS);
        let mut inspect = |factor: &Factor| {
            if let Factor::Quotient(division) = factor {
                is_in_reach &= division.divisor.constant_term() <= LARGEST_ARGUMENT.into();
            }
        };
        group.iter().for_each(|recurrence| recurrence.tree.walk(&mut inspect));
        let oracle = Oracle { group, results: FxHashMap::default(), depth: 0, is_too_large: false };
        is_in_reach.then_some(oracle).ok_or(Obstacle::NoGuess)
    }

    pub fn samples(&mut self, routine: usize) -> Result<Vec<Sample>, Obstacle> {
        let points = points(self.group[routine].arity);
        let sample = |point: Vec<i64>| match self
            .call(routine, point.iter().copied().map(Datum::Number).collect())
        {
            Some(result) => Ok(Sample { point, result }),
            None if self.is_too_large => Err(Obstacle::Grows),
            None => Err(Obstacle::NoGuess),
        };
        points.into_iter().map(sample).collect()
    }

    fn call(&mut self, routine: usize, arguments: Vec<Datum>) -> Option<Datum> {
        let key = (routine, arguments);
        if let Some(result) = self.results.get(&key) {
            return Some(result.clone());
        }
        self.is_too_large |= self.depth == DEEPEST_CALL || self.results.len() > MOST_CALLS;
        (!self.is_too_large).then_some(())?;
        self.depth += 1;
        let mut is_stuck = false;
        let leaf = self.group[routine].tree.follow(|condition| {
            let outcome = if is_stuck { None } else { self.holds(condition, &key.1) };
            is_stuck |= outcome.is_none();
            outcome == Some(true)
        });
        let result = if is_stuck { None } else { self.value(leaf, &key.1) }?;
        self.depth -= 1;
        self.results.insert(key, result.clone());
        Some(result)
    }

    fn holds(&mut self, condition: &Condition, arguments: &[Datum]) -> Option<bool> {
        match condition {
            Condition::AtLeastZero(number) => Some(self.number(number, arguments)? >= 0),
            Condition::Is(subject, tag) => match self.value(subject, arguments)? {
                Datum::Node(Head::Constructor(own), _) => Some(own == *tag),
                Datum::Node(..) | Datum::Number(_) => None,
            },
        }
    }

    fn value(&mut self, value: &Value, arguments: &[Datum]) -> Option<Datum> {
        match value {
            Value::Scalar(scalar) => match scalar.as_factor() {
                Some(factor) => self.factor(factor, arguments),
                None => self.number(scalar, arguments).map(Datum::Number),
            },
            Value::Node(node) => self.node(node, arguments),
        }
    }

    fn number(&mut self, number: &Polynomial, arguments: &[Datum]) -> Option<i64> {
        let result = number.evaluate(&mut |factor| match self.factor(factor, arguments)? {
            Datum::Number(number) => Some(number),
            Datum::Node(..) => None,
        })?;
        self.is_too_large |= result.unsigned_abs() > LARGEST_RESULT as u64;
        (!self.is_too_large).then_some(result)
    }

    fn factor(&mut self, factor: &Factor, arguments: &[Datum]) -> Option<Datum> {
        match factor {
            Factor::Symbol(position) => arguments.get(*position as usize).cloned(),
            Factor::Opaque(node) => self.node(node, arguments),
            Factor::Quotient(division) => {
                let dividend = self.number(&division.dividend, arguments)?;
                Some(Datum::Number(divide(dividend, self.number(&division.divisor, arguments)?)))
            }
        }
    }

    fn node(&mut self, node: &Node, arguments: &[Datum]) -> Option<Datum> {
        let children = node.children.iter().map(|child| self.value(child, arguments));
        let children: Vec<Datum> = children.collect::<Option<_>>()?;
        match (&node.head, &children[..]) {
            (Head::Recursion(routine), _) => self.call(*routine, children),
            (Head::Field(_, position), [Datum::Node(Head::Constructor(_), fields)]) => {
                fields.get(*position as usize).cloned()
            }
            // Data that nests grows with the arguments.
            _ if children
                .iter()
                .any(|child| matches!(child, Datum::Node(_, c) if is_nested(c))) =>
            {
                None
            }
            (head, _) => Some(Datum::Node(head.clone(), children)),
        }
    }
}

fn is_nested(children: &[Datum]) -> bool {
    children.iter().any(|child| matches!(child, Datum::Node(_, inner) if !inner.is_empty()))
}

/// A fixed scatter of arguments, thick where cases tend to change: near 0 and near each other.
fn points(arity: usize) -> Vec<Vec<i64>> {
    if arity == 1 {
        return (0..=2 * LARGEST_ARGUMENT as i64).map(|n| vec![n * 19 % 49]).collect();
    }
    let mut seed = 1u64;
    let mut below = |bound: u64| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((seed >> 33) % bound) as i64
    };
    let mut points: Vec<Vec<i64>> = Vec::new();
    for _ in 0..SAMPLE_COUNT {
        let mut point: Vec<i64> = Vec::new();
        while point.len() < arity {
            point.push(match below(10) {
                0 => 0,
                1 | 2 => below(3),
                3 if !point.is_empty() => {
                    (point[below(point.len() as u64) as usize] + below(3) - 1).max(0)
                }
                3..=5 => below(8),
                _ => below(LARGEST_ARGUMENT),
            });
        }
        points.push(point);
    }
    points.push(vec![0; arity]);
    let mut seen = rustc_hash::FxHashSet::default();
    points.retain(|point| seen.insert(point.clone()));
    points
}
