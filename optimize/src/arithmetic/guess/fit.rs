//! Fits a formula to samples: a polynomial, perhaps plus multiples of one quotient and remainder.
//!
//! The linear algebra is modulo a prime, which keeps it exact and in machine words.

use num_bigint::BigInt;

use super::samples::Sample;
use crate::arithmetic::symbolic::{Budget, Polynomial};

const PRIME: u64 = (1 << 31) - 1;
/// Every coefficient is sought as a small multiple of one over this.
const DENOMINATOR: i64 = 120;
const LARGEST_NUMERATOR: i64 = 1 << 20;
/// How many more samples than unknowns are used to find a fit. All are used to check it.
const SPARE_ROWS: usize = 10;

/// The formulas that a fit combines.
pub struct Features {
    monomials: Vec<Polynomial>,
    /// A quotient, and its product with the divisor.
    quotients: Vec<[Polynomial; 2]>,
}

impl Features {
    /// `quotients` has dividends and divisors.
    pub fn new(arity: usize, quotients: &[(Polynomial, Polynomial)]) -> Features {
        let highest_degree = match arity {
            1 => 5,
            2 | 3 => 3,
            _ => 2,
        };
        let mut monomials = vec![Polynomial::constant(1)];
        for _ in 0..highest_degree {
            for lower in monomials.clone() {
                for product in (0..arity as u32).map(|n| &lower * &Polynomial::symbol(n)) {
                    if !monomials.contains(&product) {
                        monomials.push(product);
                    }
                }
            }
        }
        let pair = |(dividend, divisor): &(Polynomial, Polynomial)| {
            let quotient = dividend.quotient(divisor);
            let product = &quotient * divisor;
            [quotient, product]
        };
        Features { monomials, quotients: quotients.iter().map(pair).collect() }
    }

    /// A formula that gives each sample its target.
    pub fn fit(&self, samples: &[&Sample], targets: &[i64], budget: &Budget) -> Option<Polynomial> {
        let rows = &samples[..samples.len().min(self.monomials.len() + SPARE_ROWS)];
        let is_right = |formula: &Polynomial| {
            samples.iter().zip(targets).all(|(s, target)| s.value_of(formula) == Some(*target))
        };
        let width = self.monomials.len() + 2;
        let mut span = Span { rows, width, features: Vec::new(), basis: Vec::new() };
        self.monomials.iter().for_each(|monomial| span.push(monomial));
        if let Some(formula) = span.express(targets) {
            return is_right(&formula).then_some(formula);
        }
        let known = span.basis.len();
        self.quotients.iter().take_while(|_| budget.spend(rows.len() / 2)).find_map(|pair| {
            span.features.truncate(known);
            span.basis.truncate(known);
            pair.iter().for_each(|feature| span.push(feature));
            span.express(targets).filter(is_right)
        })
    }
}

/// Independent features in echelon form. A vector holds values at the rows, and then how much of
/// each feature went into them.
struct Span<'a> {
    rows: &'a [&'a Sample],
    /// The most features that it will have.
    width: usize,
    features: Vec<&'a Polynomial>,
    /// Each has 1 at its pivot.
    basis: Vec<(usize, Vec<u64>)>,
}

impl<'a> Span<'a> {
    fn reduced(&self, values: impl Iterator<Item = i64>, own: Option<usize>) -> Vec<u64> {
        let mut vector: Vec<u64> = values.map(|v| v.rem_euclid(PRIME as i64) as u64).collect();
        vector.extend((0..self.width).map(|position| u64::from(own == Some(position))));
        for (pivot, basis) in &self.basis {
            let times = PRIME - vector[*pivot];
            vector
                .iter_mut()
                .zip(basis)
                .for_each(|(own, other)| *own = (*own + times * other) % PRIME);
        }
        vector
    }

    fn push(&mut self, feature: &'a Polynomial) {
        let values = self.rows.iter().map(|row| row.value_of(feature).unwrap_or(0));
        let mut vector = self.reduced(values, Some(self.features.len()));
        if let Some(pivot) = vector[..self.rows.len()].iter().position(|entry| *entry != 0) {
            let inverse = inverse(vector[pivot]);
            vector.iter_mut().for_each(|entry| *entry = *entry * inverse % PRIME);
            self.features.push(feature);
            self.basis.push((pivot, vector));
        }
    }

    fn express(&self, targets: &[i64]) -> Option<Polynomial> {
        let vector = self.reduced(targets[..self.rows.len()].iter().copied(), None);
        let (residue, weights) = vector.split_at(self.rows.len());
        residue.iter().all(|entry| *entry == 0).then_some(())?;
        let mut sum = Polynomial::constant(0);
        for (feature, weight) in self.features.iter().zip(weights) {
            let numerator = ((PRIME - weight) * DENOMINATOR as u64 % PRIME) as i64;
            let signed = [numerator, numerator - PRIME as i64];
            let numerator = signed.into_iter().find(|n| n.abs() <= LARGEST_NUMERATOR)?;
            sum = &sum + &(*feature * &Polynomial::constant(numerator));
        }
        Some(sum.over(&BigInt::from(DENOMINATOR)))
    }
}

/// By Fermat's little theorem.
fn inverse(number: u64) -> u64 {
    (0..31).rev().fold(1, |power, bit| {
        let square = power * power % PRIME;
        if (PRIME - 2) >> bit & 1 == 1 { square * number % PRIME } else { square }
    })
}
