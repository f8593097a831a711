//! Decides what follows from the tests on a path. Every answer is "proved" or "unknown".
//!
//! A claim is proved by refuting its opposite. Linear arithmetic does most of it, given
//! `0 <= a - b * (a / b) < b` for each quotient. Two more steps deal with products:
//!
//! - An equation is solved for one factor, which is then replaced everywhere.
//! - A quotient is compared with what it may be close to, such as another quotient by the same
//!   divisor. If only a few differences are possible, each is tried as an equation. This is the
//!   uniqueness of quotient and remainder.

use std::rc::Rc;

use num_traits::{One, Signed};

use super::linear::is_infeasible;
use super::{Budget, Condition, Division, Factor, Polynomial, Tag, Value, witness};

/// How many equations a refutation may discover in a row.
const DEPTH: u32 = 6;
/// The largest difference that is tried between a quotient and what it may be close to.
const NEAR: i64 = 2;

#[derive(Clone, Debug, Default)]
pub struct Hypotheses {
    /// Each is at least 0.
    inequalities: Vec<Polynomial>,
    /// Whether a value is, or is not, built by a constructor.
    tags: Vec<(Value, Tag, bool)>,
}

impl Hypotheses {
    pub fn assume(&mut self, condition: &Condition, outcome: bool) {
        match condition {
            Condition::AtLeastZero(number) => {
                let number = number.tightened();
                self.inequalities.push(if outcome { number } else { number.complement() });
            }
            Condition::Is(subject, tag) => self.tags.push((subject.clone(), *tag, outcome)),
        }
    }

    pub fn count(&self) -> usize {
        self.inequalities.len() + self.tags.len()
    }

    pub fn with(&self, condition: &Condition, outcome: bool) -> Hypotheses {
        let mut facts = self.clone();
        facts.assume(condition, outcome);
        facts
    }

    /// Whether earlier tests show that `subject` is, or is not, built by this constructor.
    pub fn tag_of(&self, subject: &Value, wanted: Tag) -> Option<bool> {
        let mut excluded = 0;
        for (_, tag, outcome) in self.tags.iter().filter(|(tested, ..)| tested == subject) {
            if *outcome || *tag == wanted {
                return Some(*outcome && *tag == wanted);
            }
            excluded += 1;
        }
        (excluded > 0 && excluded + 1 == wanted.choices).then_some(true)
    }

    /// Which of the two constructors of a type builds `subject`, if it has been tested for either.
    pub fn one_of(&self, subject: &Value, tags: [Tag; 2]) -> Option<Tag> {
        let test = self.tags.iter().find(|test| test.0 == *subject && tags.contains(&test.1))?;
        Some(tags[usize::from((test.1 == tags[0]) != test.2)])
    }

    /// Whether linear arithmetic alone shows that these cannot all be at least 0.
    pub fn exclude(&self, numbers: &[Polynomial], budget: &Budget) -> bool {
        is_infeasible(&with_axioms([&self.inequalities, numbers].concat()), budget)
    }

    /// Whether linear arithmetic alone shows that a whole number is at least 0.
    pub fn plainly_imply(&self, number: &Polynomial, budget: &Budget) -> bool {
        number.is_plainly_natural()
            || self.inequalities.contains(number)
            || self.exclude(&[number.numerator().complement()], budget)
    }

    /// Whether a number is at least 0.
    pub fn imply(&self, number: &Polynomial, budget: &Budget) -> bool {
        let opposite = number.numerator().complement();
        number.is_plainly_natural() || refute(extended(&self.inequalities, opposite), DEPTH, budget)
    }

    pub fn imply_zero(&self, number: &Polynomial, budget: &Budget) -> bool {
        number.is_zero() || self.imply(&-number, budget) && self.imply(number, budget)
    }

    pub fn are_absurd(&self, budget: &Budget) -> bool {
        refute(self.inequalities.clone(), DEPTH, budget)
    }
}

fn extended(facts: &[Polynomial], fact: Polynomial) -> Vec<Polynomial> {
    facts.iter().cloned().chain([fact]).collect()
}

fn quotients_in(facts: &[Polynomial]) -> Vec<Rc<Division>> {
    let mut found: Vec<Rc<Division>> = Vec::new();
    for fact in facts {
        fact.walk(&mut |factor| match factor {
            Factor::Quotient(division) if !found.contains(division) => found.push(division.clone()),
            _ => {}
        });
    }
    found
}

/// Adds what defines each quotient.
fn with_axioms(mut facts: Vec<Polynomial>) -> Vec<Polynomial> {
    for division in quotients_in(&facts) {
        let quotient = Polynomial::from(Factor::Quotient(division.clone()));
        let remainder = &division.dividend - &(&division.divisor * &quotient);
        let largest = division.divisor.clone() - 1;
        for axiom in [&largest - &remainder, remainder, largest] {
            if !facts.contains(&axiom) {
                facts.push(axiom);
            }
        }
    }
    facts
}

/// Whether these cannot all be at least 0.
fn refute(facts: Vec<Polynomial>, depth: u32, budget: &Budget) -> bool {
    if depth == DEPTH && witness::exists(&facts) {
        return false;
    }
    let mut facts = with_axioms(facts);
    if is_infeasible(&facts, budget) {
        return true;
    }
    if depth == 0 || facts.iter().all(|fact| fact.degree() < 2) && quotients_in(&facts).is_empty() {
        return false;
    }
    if let Some(solved) = use_implied_equation(&facts, budget) {
        return refute(solved, depth - 1, budget);
    }
    let known = facts.len();
    for difference in quotient_differences(&facts) {
        let greatest = upper_bound(&facts, &difference, budget);
        let least = upper_bound(&facts, &-&difference, budget).map(|bound| -bound);
        if let (Some(least), Some(greatest)) = (least, greatest) {
            return (least..=greatest).all(|value| {
                use_equation(&facts, &(difference.clone() - value))
                    .is_some_and(|solved| refute(solved, depth - 1, budget))
            });
        }
        facts.extend(greatest.map(|greatest| -&difference + greatest));
        facts.extend(least.map(|least| difference - least));
    }
    facts.len() > known && is_infeasible(&facts, budget)
}

/// Finds something that is at least 0 and cannot be more, and solves that equation.
fn use_implied_equation(facts: &[Polynomial], budget: &Budget) -> Option<Vec<Polynomial>> {
    let mut symbols = Vec::new();
    for fact in facts {
        fact.walk(&mut |factor| match factor {
            Factor::Symbol(_) if !symbols.contains(factor) => symbols.push(factor.clone()),
            _ => {}
        });
    }
    let symbols = symbols.into_iter().map(Polynomial::from);
    let mut candidates = symbols.chain(facts.iter().map(Polynomial::tightened));
    let is_forced = |zero: &Polynomial| is_infeasible(&extended(facts, zero.clone() - 1), budget);
    use_equation(facts, &candidates.find(|zero| solve(zero).is_some() && is_forced(zero))?)
}

/// Solves `zero = 0` for a factor whose coefficient is 1 or -1, a quotient if there is one.
fn solve(zero: &Polynomial) -> Option<(&Factor, Polynomial)> {
    zero.terms().iter().rev().find_map(|term| {
        let [factor] = &term.factors[..] else { return None };
        let (rest, slope) = zero.as_linear_in(factor)?;
        let slope = slope.as_constant().filter(|slope| slope.magnitude().is_one())?;
        Some((factor, if slope.is_positive() { -&rest } else { rest }))
    })
}

/// The facts given `zero = 0`, with one factor fewer.
fn use_equation(facts: &[Polynomial], zero: &Polynomial) -> Option<Vec<Polynomial>> {
    let (factor, solution) = solve(zero)?;
    if !facts.iter().all(|fact| fact.can_take(&solution)) {
        return None;
    }
    let replaced = facts.iter().map(|fact| fact.replace(factor, &solution));
    let mut facts: Vec<Polynomial> = replaced.filter(|fact| !fact.is_plainly_natural()).collect();
    if factor.is_plainly_natural() {
        facts.push(solution);
    }
    Some(facts)
}

/// Each quotient, less each thing that it may be close to.
fn quotient_differences(facts: &[Polynomial]) -> Vec<Polynomial> {
    let mut differences = Vec::new();
    for division in quotients_in(facts) {
        let quotient = Polynomial::from(Factor::Quotient(division.clone()));
        let mut rivals = vec![Polynomial::constant(0)];
        for fact in facts {
            let (multiple, _) = fact.reduce(&division.divisor);
            let singles = multiple.terms().iter().filter(|term| term.factors.len() == 1);
            rivals.extend(singles.map(|term| Polynomial::from(term.factors[0].clone())));
        }
        for difference in rivals.iter().map(|rival| &quotient - rival) {
            let is_known = differences.contains(&difference) || differences.contains(&-&difference);
            if !is_known && solve(&difference).is_some() {
                differences.push(difference);
            }
        }
    }
    differences
}

/// The least upper bound on a number that linear arithmetic finds near 0.
fn upper_bound(facts: &[Polynomial], number: &Polynomial, budget: &Budget) -> Option<i64> {
    let is_bound =
        |bound: &i64| is_infeasible(&extended(facts, number.clone() - (bound + 1)), budget);
    (-NEAR..=NEAR).rev().take_while(is_bound).last()
}
