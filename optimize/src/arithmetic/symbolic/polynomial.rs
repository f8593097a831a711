//! Polynomials in normal form, so that equal terms are identical.
//!
//! Besides symbols, a factor may be an opaque result or a quotient. There is no factor for a
//! remainder: `a % b` is `a - b * (a / b)`.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use smallvec::{SmallVec, smallvec};

use super::Node;

/// The most terms that replacing the factors of one term may multiply out to.
const MOST_PRODUCTS: usize = 2_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Factor {
    Symbol(u32),
    Opaque(Rc<Node>),
    /// Rounds down, also below zero. Its divisor is positive on any path that holds it.
    Quotient(Rc<Division>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Division {
    pub dividend: Polynomial,
    pub divisor: Polynomial,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    /// Sorted, with repeats for powers.
    pub factors: SmallVec<[Factor; 2]>,
    pub coefficient: BigInt,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial {
    /// By rising degree, so the constant comes first and the leading term last.
    terms: Rc<[Term]>,
    /// Positive, and coprime to the coefficients. A sum such as `(n * n + n) / 2` needs one.
    denominator: BigInt,
}

fn by_degree(left: &Term, right: &Term) -> Ordering {
    left.factors.len().cmp(&right.factors.len()).then_with(|| left.factors.cmp(&right.factors))
}

impl Term {
    fn times(&self, other: &Term) -> Term {
        let mut factors: SmallVec<_> = self.factors.iter().chain(&other.factors).cloned().collect();
        factors.sort();
        Term { factors, coefficient: &self.coefficient * &other.coefficient }
    }

    fn scaled(&self, by: &BigInt) -> Term {
        let coefficient =
            if by.is_one() { self.coefficient.clone() } else { &self.coefficient * by };
        Term { factors: self.factors.clone(), coefficient }
    }

    fn negated(&self) -> Term {
        Term { factors: self.factors.clone(), coefficient: -&self.coefficient }
    }

    /// How often `divisor` goes into this term, with the coefficient rounded down.
    fn divided_by(&self, divisor: &Term) -> Option<Term> {
        let mut factors = self.factors.clone();
        for factor in &divisor.factors {
            factors.remove(factors.iter().position(|own| own == factor)?);
        }
        let coefficient = self.coefficient.div_floor(&divisor.coefficient);
        (!coefficient.is_zero()).then_some(Term { factors, coefficient })
    }
}

impl Polynomial {
    fn new(mut terms: Vec<Term>, mut denominator: BigInt) -> Self {
        terms.sort_by(by_degree);
        terms.dedup_by(|later, first| {
            let is_alike = later.factors == first.factors;
            if is_alike {
                first.coefficient += &later.coefficient;
            }
            is_alike
        });
        terms.retain(|term| !term.coefficient.is_zero());
        if !denominator.is_one() {
            let common = terms.iter().fold(denominator.clone(), |gcd, t| gcd.gcd(&t.coefficient));
            terms.iter_mut().for_each(|term| term.coefficient /= &common);
            denominator /= common;
        }
        Polynomial { terms: terms.into(), denominator }
    }

    pub fn from_terms(terms: impl IntoIterator<Item = Term>) -> Self {
        Self::new(terms.into_iter().collect(), BigInt::one())
    }

    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::from_terms([Term { factors: SmallVec::new(), coefficient: value.into() }])
    }

    pub fn symbol(index: u32) -> Self {
        Factor::Symbol(index).into()
    }

    /// The terms of the numerator.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub fn numerator(&self) -> Self {
        Polynomial { terms: self.terms.clone(), denominator: BigInt::one() }
    }

    /// Exact division by a positive number.
    pub fn over(&self, denominator: &BigInt) -> Self {
        Self::new(self.terms.to_vec(), &self.denominator * denominator)
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.terms.last().map_or(0, |term| term.factors.len())
    }

    pub fn as_constant(&self) -> Option<BigInt> {
        (self.degree() == 0 && self.denominator.is_one()).then(|| self.constant_term())
    }

    pub fn constant_term(&self) -> BigInt {
        let constant = self.terms.first().filter(|term| term.factors.is_empty());
        constant.map_or_else(BigInt::zero, |term| term.coefficient.clone())
    }

    pub fn as_factor(&self) -> Option<&Factor> {
        match &self.terms[..] {
            [Term { factors, coefficient }] if coefficient.is_one() => match &factors[..] {
                [factor] if self.denominator.is_one() => Some(factor),
                _ => None,
            },
            _ => None,
        }
    }

    /// The outermost factors, with repeats.
    pub fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.terms.iter().flat_map(|term| &term.factors)
    }

    /// Visits every factor at any depth, inner ones first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Factor)) {
        for factor in self.factors() {
            match factor {
                Factor::Symbol(_) => {}
                Factor::Opaque(node) => node.children.iter().for_each(|child| child.walk(visit)),
                Factor::Quotient(division) => {
                    division.dividend.walk(visit);
                    division.divisor.walk(visit);
                }
            }
            visit(factor);
        }
    }

    pub fn mentions(&self, wanted: &Factor) -> bool {
        let mut is_found = false;
        self.walk(&mut |factor| is_found |= factor == wanted);
        is_found
    }

    /// Roughly the length of its text.
    pub fn size(&self) -> usize {
        let words = |term: &Term| 1 + term.coefficient.bits() as usize / 16;
        let mut size = self.terms.iter().map(words).sum();
        self.walk(&mut |_| size += 1);
        size
    }

    /// Whether it stays of a workable size with `part` in the place of its factors.
    pub fn can_take(&self, part: &Self) -> bool {
        part.terms.len().saturating_pow(self.degree() as u32) <= MOST_PRODUCTS
    }

    /// Whether it is a sum of products of natural numbers.
    pub fn is_plainly_natural(&self) -> bool {
        let is_natural = |term: &Term| term.factors.iter().all(Factor::is_plainly_natural);
        self.terms.iter().all(|term| term.coefficient.is_positive() && is_natural(term))
    }

    /// Writes it as `rest + slope * factor`, where neither part mentions the factor.
    pub fn as_linear_in(&self, factor: &Factor) -> Option<(Self, Self)> {
        let (rest, slope) = self.factor_out(factor);
        (!rest.mentions(factor) && !slope.mentions(factor)).then_some((rest, slope))
    }

    /// Writes it as `rest + multiple * factor`, where no term of `rest` has the factor.
    pub fn factor_out(&self, factor: &Factor) -> (Self, Self) {
        let (mut rest, mut multiple) = (Vec::new(), Vec::new());
        for mut term in self.terms.iter().cloned() {
            match term.factors.iter().position(|own| own == factor) {
                Some(position) => {
                    term.factors.remove(position);
                    multiple.push(term);
                }
                None => rest.push(term),
            }
        }
        (Self::new(rest, self.denominator.clone()), Self::new(multiple, self.denominator.clone()))
    }

    /// The simplest polynomial that is at least 0 exactly where this one is.
    pub fn tightened(&self) -> Self {
        let variable = self.terms.iter().filter(|term| !term.factors.is_empty());
        if variable.clone().any(|term| term.coefficient.magnitude().is_one()) {
            return self.numerator();
        }
        let common = variable.fold(BigInt::zero(), |gcd, term| gcd.gcd(&term.coefficient));
        if common.is_zero() {
            return self.numerator();
        }
        let divisor = Term { factors: SmallVec::new(), coefficient: common };
        Self::from_terms(self.terms.iter().filter_map(|term| term.divided_by(&divisor)))
    }

    /// At least 0 exactly where this whole number is not.
    pub fn complement(&self) -> Self {
        -self - 1
    }

    /// Long division of numerators: `self = multiple * divisor + rest`, in that order.
    pub fn reduce(&self, divisor: &Self) -> (Self, Self) {
        let (mut multiple, mut rest) = (Self::constant(0), self.numerator());
        let Some(leading) = divisor.terms.last() else { return (multiple, rest) };
        while let Some(step) = rest.terms.iter().rev().find_map(|term| term.divided_by(leading)) {
            let step = Self::from_terms([step]);
            rest = &rest - &(&step * &divisor.numerator());
            multiple = &multiple + &step;
        }
        (multiple, rest)
    }

    /// The quotient by a divisor that is known to be positive. Whole multiples move out of the
    /// dividend, so `(a - b) / b + 1` and `a / b` are the same polynomial.
    pub fn quotient(&self, divisor: &Self) -> Self {
        if divisor.as_constant().is_some_and(|divisor| divisor.is_one())
            && self.denominator.is_one()
        {
            return self.clone();
        }
        let scaled = |of: &Self, by: &Self| {
            Self::from_terms(of.terms.iter().map(|term| term.scaled(&by.denominator)))
        };
        let (dividend, divisor) = (scaled(self, divisor), scaled(divisor, self));
        let constant = divisor.as_constant();
        if constant.as_ref().is_some_and(|constant| !constant.is_positive()) {
            return Self::constant(0);
        }
        let (multiple, rest) = dividend.reduce(&divisor);
        let fraction = match constant {
            _ if rest.is_zero() => rest,
            Some(_) if rest.degree() == 0 => Self::constant(0),
            Some(constant) if rest.is_always_multiple_of(&constant) => rest.over(&constant),
            None if divisor.is_plainly_natural() && (-&rest).is_plainly_natural() => {
                rest.complement().quotient(&divisor).complement()
            }
            // One factor serves for both halves of a number.
            Some(constant) if constant == 2.into() && rest.constant_term().is_one() => {
                let even = rest - 1;
                &even - &even.quotient(&divisor)
            }
            _ => Factor::Quotient(Rc::new(Division { dividend: rest, divisor })).into(),
        };
        &multiple + &fraction
    }

    /// A polynomial of degree *d* is a sum of binomial coefficients, weighted by differences of
    /// its values where each factor is at most *d*. So those values decide divisibility.
    fn is_always_multiple_of(&self, divisor: &BigInt) -> bool {
        let mut factors: Vec<&Factor> = self.factors().collect();
        factors.sort();
        factors.dedup();
        if self.degree() < 2 || factors.len() > 4 {
            return false;
        }
        let base = self.degree() + 1;
        (0..base.pow(factors.len() as u32)).all(|point| {
            let mut digit = |factor: &Factor| {
                let position = factors.binary_search(&factor).ok()?;
                Some((point / base.pow(position as u32) % base) as i64)
            };
            self.evaluate(&mut digit)
                .is_some_and(|value| BigInt::from(value).is_multiple_of(divisor))
        })
    }

    /// Its value, unless that overflows or is not whole.
    pub fn evaluate(&self, value_of: &mut dyn FnMut(&Factor) -> Option<i64>) -> Option<i64> {
        let mut sum = 0i64;
        for term in self.terms.iter() {
            let mut product = term.coefficient.to_i64()?;
            for factor in &term.factors {
                product = product.checked_mul(value_of(factor)?)?;
            }
            sum = sum.checked_add(product)?;
        }
        let denominator = self.denominator.to_i64()?;
        (sum % denominator == 0).then_some(sum / denominator)
    }

    /// Replaces each outermost factor.
    pub fn map_factors(&self, replace: &mut dyn FnMut(&Factor) -> Self) -> Self {
        if let Some(factor) = self.as_factor() {
            return replace(factor);
        }
        if self.degree() == 0 {
            return self.clone();
        }
        let (mut terms, mut fractions) = (Vec::with_capacity(2 * self.terms.len()), Vec::new());
        for term in self.terms.iter() {
            let scaled = |part: &Term| part.scaled(&term.coefficient);
            match term.factors.iter().map(&mut *replace).reduce(|product, next| &product * &next) {
                None => terms.push(term.clone()),
                Some(whole) if whole.denominator.is_one() => {
                    terms.extend(whole.terms.iter().map(scaled))
                }
                Some(fraction) => {
                    let denominator = &fraction.denominator * &self.denominator;
                    fractions
                        .push(Self::new(fraction.terms.iter().map(scaled).collect(), denominator));
                }
            }
        }
        fractions.iter().fold(Self::new(terms, self.denominator.clone()), |sum, next| &sum + next)
    }

    /// `self + sign * other`
    fn plus(&self, sign: i64, other: &Self) -> Self {
        if other.is_zero() {
            return self.clone();
        }
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        if self.denominator == other.denominator {
            terms.extend_from_slice(&self.terms);
            terms.extend(
                other.terms.iter().map(|term| if sign < 0 { term.negated() } else { term.clone() }),
            );
            return Self::new(terms, self.denominator.clone());
        }
        terms.extend(self.terms.iter().map(|term| term.scaled(&other.denominator)));
        terms.extend(other.terms.iter().map(|term| term.scaled(&(&self.denominator * sign))));
        Self::new(terms, &self.denominator * &other.denominator)
    }

    /// Replaces one factor, also inside quotients.
    pub fn replace(&self, old: &Factor, new: &Self) -> Self {
        if !self.mentions(old) {
            return self.clone();
        }
        self.map_factors(&mut |factor| match factor {
            _ if factor == old => new.clone(),
            Factor::Quotient(division) => {
                division.dividend.replace(old, new).quotient(&division.divisor.replace(old, new))
            }
            _ => factor.clone().into(),
        })
    }
}

impl Factor {
    pub fn is_plainly_natural(&self) -> bool {
        match self {
            Factor::Symbol(_) | Factor::Opaque(_) => true,
            Factor::Quotient(division) => division.dividend.is_plainly_natural(),
        }
    }
}

impl From<Factor> for Polynomial {
    fn from(factor: Factor) -> Self {
        Self::from_terms([Term { factors: smallvec![factor], coefficient: BigInt::one() }])
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: &Polynomial) -> Polynomial {
        self.plus(1, other)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        let terms = self.terms.iter().map(Term::negated);
        Polynomial { terms: terms.collect(), denominator: self.denominator.clone() }
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: &Polynomial) -> Polynomial {
        self.plus(-1, other)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: &Polynomial) -> Polynomial {
        let rows = self.terms.iter().map(|left| other.terms.iter().map(|right| left.times(right)));
        Polynomial::new(rows.flatten().collect(), &self.denominator * &other.denominator)
    }
}

impl Add<i64> for Polynomial {
    type Output = Polynomial;
    fn add(self, constant: i64) -> Polynomial {
        &self + &Polynomial::constant(constant)
    }
}

impl Sub<i64> for Polynomial {
    type Output = Polynomial;
    fn sub(self, constant: i64) -> Polynomial {
        &self + &Polynomial::constant(-constant)
    }
}
