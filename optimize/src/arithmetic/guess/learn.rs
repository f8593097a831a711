//! Learns a decision tree from samples.
//!
//! A formula is fitted where cases are least likely to mix. Then the test that best separates the
//! samples that it explains from the others divides the problem in two.

use num_traits::Zero;

use super::Recurrence;
use super::fit::Features;
use super::samples::{Datum, Sample};
use crate::arithmetic::report::Obstacle;
use crate::arithmetic::symbolic::{Budget, Condition, Factor, Head, Polynomial, Tree, Value};

const DEEPEST_TREE: usize = 6;

pub fn learn(
    samples: &[Sample],
    recurrence: &Recurrence,
    budget: &Budget,
) -> Result<Tree, Obstacle> {
    let quotients = likely_quotients(recurrence);
    let mut learner = Learner {
        features: Features::new(recurrence.arity, &quotients),
        tests: likely_tests(recurrence, &quotients),
        formulas: Vec::new(),
        budget,
    };
    learner.tree(&samples.iter().collect::<Vec<_>>(), DEEPEST_TREE).ok_or(Obstacle::NoGuess)
}

fn parameters(recurrence: &Recurrence) -> Vec<Polynomial> {
    (0..recurrence.arity as u32).map(Polynomial::symbol).collect()
}

/// Each two different members, in both orders.
fn pairs<T>(members: &[T]) -> impl Iterator<Item = (&T, &T)> {
    let all = members.iter().flat_map(move |left| members.iter().map(move |right| (left, right)));
    all.filter(|(left, right)| !std::ptr::eq(*left, *right))
}

fn has_no_calls(number: &Polynomial) -> bool {
    let mut has_calls = false;
    number.walk(&mut |factor| has_calls |= matches!(factor, Factor::Opaque(_)));
    !has_calls
}

/// Dividends and divisors: those in the recurrence, and the simplest others.
fn likely_quotients(recurrence: &Recurrence) -> Vec<(Polynomial, Polynomial)> {
    let parameters = parameters(recurrence);
    let mut divisors = Vec::from([2, 3].map(Polynomial::constant));
    let mut dividends = parameters.clone();
    recurrence.tree.walk(&mut |factor| {
        if let Factor::Quotient(division) = factor {
            divisors.push(division.divisor.clone());
            dividends.push(division.dividend.clone());
        }
    });
    divisors.extend(parameters.iter().flat_map(|own| [own.clone(), own.clone() + 1]));
    dividends.extend(parameters.iter().flat_map(|own| [own.clone() + 1, own.clone() - 1]));
    dividends.extend(pairs(&parameters).filter(|(x, y)| x < y).map(|(x, y)| x + y));
    let mut quotients = Vec::new();
    for dividend in dividends.iter().filter(|dividend| has_no_calls(dividend)) {
        for divisor in divisors.iter().filter(|divisor| has_no_calls(divisor)) {
            let quotient = (dividend.clone(), divisor.clone());
            if !divisor.factors().any(|f| dividend.mentions(f)) && !quotients.contains(&quotient) {
                quotients.push(quotient);
            }
        }
    }
    quotients
}

/// Numbers to compare with 0, the plainest first.
fn likely_tests(
    recurrence: &Recurrence,
    quotients: &[(Polynomial, Polynomial)],
) -> Vec<Polynomial> {
    let parameters = parameters(recurrence);
    let mut tests: Vec<Polynomial> = parameters.iter().map(|own| own.clone() - 1).collect();
    tests.extend(pairs(&parameters).map(|(x, y)| x - y));
    for (condition, _) in recurrence.tree.routes().into_iter().flat_map(|(route, _)| route) {
        match condition {
            Condition::AtLeastZero(test) if has_no_calls(&test) && !tests.contains(&test) => {
                tests.push(test);
            }
            Condition::AtLeastZero(_) | Condition::Is(..) => {}
        }
    }
    tests.extend(parameters.iter().map(|own| own.clone() - 2));
    tests.extend(pairs(&parameters).map(|(x, y)| x - y + 1));
    let is_plain = |(dividend, divisor): &&(Polynomial, Polynomial)| {
        parameters.contains(dividend) || divisor.degree() == 0 && dividend.constant_term().is_zero()
    };
    for (dividend, divisor) in quotients.iter().filter(is_plain) {
        let remainder = dividend - &(divisor * &dividend.quotient(divisor));
        tests.extend([remainder.clone() - 1, remainder - 2]);
    }
    tests
}

struct Learner<'a> {
    features: Features,
    tests: Vec<Polynomial>,
    /// Those fitted so far.
    formulas: Vec<Value>,
    budget: &'a Budget,
}

impl Learner<'_> {
    fn tree(&mut self, samples: &[&Sample], depth: usize) -> Option<Tree> {
        let formula = self.best_formula(samples)?;
        let is_explained: Vec<bool> =
            samples.iter().map(|s| gives(&formula, &s.result, s)).collect();
        if !is_explained.contains(&false) {
            return Some(Tree::Leaf(formula));
        }
        if depth == 0 || !self.budget.spend(samples.len() * self.tests.len() / 16) {
            return None;
        }
        let scored = self
            .tests
            .iter()
            .filter_map(|test| Some((impurity(test, samples, &is_explained)?, test)));
        let test = scored.min_by_key(|(impurity, _)| *impurity)?.1.clone();
        let (yes, no): (Vec<_>, Vec<_>) = samples.iter().partition(|sample| passes(&test, sample));
        let (yes, no) = (self.tree(&yes, depth - 1)?, self.tree(&no, depth - 1)?);
        Some(Tree::split(Condition::AtLeastZero(test), yes, no))
    }

    /// A formula for all the samples, or failing that for many.
    fn best_formula(&mut self, samples: &[&Sample]) -> Option<Value> {
        let score =
            |formula: &Value| samples.iter().filter(|s| gives(formula, &s.result, s)).count();
        let known = self.formulas.iter().rev().max_by_key(|formula| score(formula)).cloned();
        let known_score = known.as_ref().map_or(0, score);
        if known_score == samples.len() {
            return known;
        }
        let formula = match self.fit(samples) {
            None if 3 * known_score >= samples.len() => return known,
            None => self.fit_part(samples)?,
            Some(formula) => formula,
        };
        self.formulas.push(formula.clone());
        Some(formula)
    }

    /// Fits the samples that are away from 0, or those of them on one side of a test. A constant
    /// constructor needs no fitting.
    fn fit_part(&self, samples: &[&Sample]) -> Option<Value> {
        if matches!(&samples.first()?.result, Datum::Node(_, children) if children.is_empty()) {
            return self.fit(&samples[..1]);
        }
        let varies = |position: usize| samples.iter().any(|sample| sample.point[position] > 1);
        let is_away = |s: &&Sample| (0..s.point.len()).all(|n| s.point[n] > 1 || !varies(n));
        let away: Vec<&Sample> = samples.iter().copied().filter(is_away).collect();
        let sides = self.tests.iter().flat_map(|test| [(test, true), (test, false)]);
        let parts = sides.map(|(test, outcome)| {
            Vec::from_iter(away.iter().copied().filter(|sample| passes(test, sample) == outcome))
        });
        let mut parts =
            parts.filter(|part| part.len() < away.len() && 3 * part.len() >= away.len());
        self.fit(&away).or_else(|| parts.by_ref().take(8).find_map(|part| self.fit(&part)))
    }

    fn fit(&self, samples: &[&Sample]) -> Option<Value> {
        self.fit_data(samples, &samples.iter().map(|sample| &sample.result).collect::<Vec<_>>())
    }

    fn fit_data(&self, samples: &[&Sample], data: &[&Datum]) -> Option<Value> {
        let Datum::Node(head, children) = data.first()? else {
            let numbers = data.iter().map(|datum| match datum {
                Datum::Number(number) => Some(*number),
                Datum::Node(..) => None,
            });
            let numbers: Vec<i64> = numbers.collect::<Option<_>>()?;
            return self.features.fit(samples, &numbers, self.budget).map(Value::from);
        };
        let rows = data.iter().map(|datum| children_of(datum, head, children.len()));
        let rows: Vec<&[Datum]> = rows.collect::<Option<_>>()?;
        let column =
            |n: usize| self.fit_data(samples, &rows.iter().map(|row| &row[n]).collect::<Vec<_>>());
        Some(Value::new(head.clone(), (0..children.len()).map(column).collect::<Option<_>>()?))
    }
}

fn children_of<'a>(datum: &'a Datum, head: &Head, count: usize) -> Option<&'a [Datum]> {
    match datum {
        Datum::Node(own, children) if own == head && children.len() == count => Some(children),
        Datum::Node(..) | Datum::Number(_) => None,
    }
}

fn gives(formula: &Value, datum: &Datum, sample: &Sample) -> bool {
    let node = match formula {
        Value::Node(node) => node,
        Value::Scalar(scalar) => match scalar.as_factor() {
            Some(Factor::Opaque(node)) => node,
            _ => {
                return sample.value_of(scalar).is_some_and(|value| Datum::Number(value) == *datum);
            }
        },
    };
    children_of(datum, &node.head, node.children.len()).is_some_and(|children| {
        node.children.iter().zip(children).all(|(formula, datum)| gives(formula, datum, sample))
    })
}

fn passes(test: &Polynomial, sample: &Sample) -> bool {
    sample.value_of(test).is_some_and(|value| value >= 0)
}

/// Gini's measure of how mixed the two sides of a test are, if it has two.
fn impurity(test: &Polynomial, samples: &[&Sample], is_explained: &[bool]) -> Option<usize> {
    let mut counts = [[0usize; 2]; 2];
    for (sample, is_explained) in samples.iter().zip(is_explained) {
        counts[usize::from(passes(test, sample))][usize::from(*is_explained)] += 1;
    }
    counts
        .iter()
        .map(|[other, explained]| (1024 * other * explained).checked_div(other + explained))
        .sum()
}
