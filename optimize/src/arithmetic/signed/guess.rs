//! Guesses that what a function does for arguments that are not negative, it does for all.

use num_traits::{One, Signed as _};

use super::Integers;
use super::formula::{Formula, Term};
use crate::arithmetic::symbolic::{Condition, Factor, Head, Polynomial, Tree, Value};
use miniagdac_ir::{Comparison, Rounding, Signed};

/// In terms. A polynomial that has been multiplied out may be slower than the original.
const LARGEST_FORMULA: usize = 16;

/// The positions of the parameters whose sign is tested.
pub fn integer_parameters(tree: &Tree, integers: Integers) -> Vec<u32> {
    let conditions = tree.routes().into_iter().flat_map(|route| route.0);
    let mut positions: Vec<u32> = conditions
        .filter_map(|(condition, _)| match condition {
            Condition::Is(subject, tag) if integers.has(tag.constructor) => position(&subject),
            _ => None,
        })
        .collect();
    positions.sort_unstable();
    positions.dedup();
    positions
}

pub fn position(value: &Value) -> Option<u32> {
    match value.as_factor()? {
        Factor::Symbol(position) => Some(*position),
        Factor::Opaque(_) | Factor::Quotient(_) => None,
    }
}

/// The smallest come first. Each branch is a guess of its own, since a test may only set apart a
/// special case, such as a divisor of 0.
pub fn formulas(tree: &Tree, integers: Integers, parameters: &[u32]) -> Vec<Formula> {
    let mut guesses = Vec::new();
    for rounding in [Rounding::TowardZero, Rounding::Down, Rounding::Euclidean] {
        Guesser { integers, parameters, rounding }.tree(tree, &mut guesses);
    }
    guesses.sort_by_cached_key(Formula::size);
    guesses
}

struct Guesser<'a> {
    integers: Integers,
    parameters: &'a [u32],
    rounding: Rounding,
}

fn operation(operator: Signed) -> impl Fn(Term, Term) -> Term {
    move |left, right| Term::Operation(operator, Box::new([left, right]))
}

impl Guesser<'_> {
    fn tree(&self, tree: &Tree, guesses: &mut Vec<Formula>) -> Option<Formula> {
        let formula = match tree {
            Tree::Leaf(value) => self.value(value)?,
            Tree::Split(Condition::Is(_, tag), yes, no) => {
                let taken = if tag.constructor == self.integers.natural { yes } else { no };
                return self.integers.has(tag.constructor).then(|| self.tree(taken, guesses))?;
            }
            Tree::Split(Condition::AtLeastZero(number), yes, no) => {
                let [yes, no] = [yes, no].map(|branch| self.tree(branch, guesses));
                self.test(number, yes?, no?)?
            }
        };
        let is_small = formula.size() <= LARGEST_FORMULA;
        if is_small && !guesses.contains(&formula) {
            guesses.push(formula.clone());
        }
        is_small.then_some(formula)
    }

    fn test(&self, number: &Polynomial, yes: Formula, no: Formula) -> Option<Formula> {
        let (negative, [then, otherwise]) = match number.constant_term().is_negative() {
            _ if yes == no => return Some(yes),
            true => (number.complement(), [yes, no]),
            false => (number.clone(), [no, yes]),
        };
        let operands = self.sides(&negative)?.map(|side| side.unwrap_or(Term::Literal(0.into())));
        let test = |by, branches| Formula::If(by, operands.clone(), Box::new(branches));
        Some(match otherwise {
            Formula::If(Comparison::SignedLess, [left, right], branches)
                if [&right, &left] == operands.each_ref() =>
            {
                let [greater, equal] = *branches;
                let is_symmetric = greater == then;
                let rest = test(Comparison::Equal, [equal, greater]);
                if is_symmetric { rest } else { test(Comparison::SignedLess, [then, rest]) }
            }
            _ => test(Comparison::SignedLess, [then, otherwise]),
        })
    }

    fn value(&self, value: &Value) -> Option<Formula> {
        let node = match value {
            _ if let Some(at) = position(value).filter(|at| self.parameters.contains(at)) => {
                return Some(Formula::Integer(Term::Integer(at)));
            }
            Value::Scalar(number) => return self.term(number).map(Formula::Magnitude),
            Value::Node(node) => node,
        };
        match node.head {
            Head::Dummy => Some(Formula::Dummy),
            Head::Constructor(_) if let Some(integer) = self.integers.value_of(node) => {
                self.term(&integer).map(Formula::Integer)
            }
            Head::Constructor(tag) if !self.integers.has(tag.constructor) => {
                let fields = node.children.iter().map(|field| self.value(field));
                Some(Formula::Construct(tag.constructor, fields.collect::<Option<_>>()?))
            }
            _ => None,
        }
    }

    fn term(&self, number: &Polynomial) -> Option<Term> {
        let [added, subtracted] = self.sides(number)?;
        let added = added.unwrap_or(Term::Literal(0.into()));
        Some(subtracted.into_iter().fold(added, operation(Signed::Subtract)))
    }

    /// The sum of its positive terms, and that of its negative ones, if there are any.
    fn sides(&self, number: &Polynomial) -> Option<[Option<Term>; 2]> {
        let mut sides = [Vec::new(), Vec::new()];
        let (constant, others): (Vec<_>, Vec<_>) =
            number.terms().iter().partition(|term| term.factors.is_empty());
        for term in others.into_iter().chain(constant) {
            let factors = term.factors.iter().map(|factor| self.factor(factor));
            let mut factors: Vec<Term> = factors.collect::<Option<_>>()?;
            if factors.is_empty() || !term.coefficient.magnitude().is_one() {
                factors.push(Term::Literal(term.coefficient.abs()));
            }
            let product = factors.into_iter().reduce(operation(Signed::Multiply));
            sides[usize::from(term.coefficient.is_negative())].extend(product);
        }
        let sums = sides.map(|side| side.into_iter().reduce(operation(Signed::Add)));
        number.denominator().is_one().then_some(sums)
    }

    fn factor(&self, factor: &Factor) -> Option<Term> {
        match factor {
            Factor::Symbol(at) => Some(Term::Natural(*at)),
            Factor::Opaque(node) => match node.head {
                Head::Field(tag, _) if tag.constructor == self.integers.natural => {
                    position(&node.children[0]).map(Term::Integer)
                }
                _ => None,
            },
            Factor::Quotient(division) => {
                let divide = operation(Signed::Divide(self.rounding));
                Some(divide(self.term(&division.dividend)?, self.term(&division.divisor)?))
            }
        }
    }
}
