//! Identities of signed arithmetic, and the integers that are known to be natural numbers.
//!
//! ```text
//! z = n difference 0; if signed z < 5   =>   if n < 5
//! m = signed 0 - b; signed a + m        =>   signed a - b
//! ```

use num_traits::{Signed as _, ToPrimitive};

use super::facts::Facts;
use miniagdac_ir::{Atom, Comparison, Expr, Operator, Signed};

fn small(atom: &Atom) -> Option<i64> {
    match atom {
        Atom::Number(encoding) => Signed::decode(encoding).to_i64(),
        _ => None,
    }
}

impl Facts {
    /// The natural number that an integer is known to equal.
    fn as_natural(&self, integer: &Atom) -> Option<Atom> {
        match (integer, self.definition(integer)) {
            _ if self.is_at_most(integer, Signed::MAX_PLAIN) => Some(integer.clone()),
            (Atom::Number(encoding), _) => {
                let value = Signed::decode(encoding);
                (!value.is_negative()).then(|| Atom::Number(value.into_parts().1.into()))
            }
            (_, Some(Expr::Arithmetic(Operator::Signed(Signed::Difference), natural, zero))) => {
                (*zero == Atom::number(0)).then(|| self.resolve(natural))
            }
            _ => None,
        }
    }

    /// The same test on natural numbers, if both operands are such.
    pub fn unsigned_test(&self, by: Comparison, left: &Atom, right: &Atom) -> Option<(Atom, Atom)> {
        (by == Comparison::SignedLess).then(|| self.as_natural(left).zip(self.as_natural(right)))?
    }

    pub fn decide_signed(&self, left: &Atom, right: &Atom) -> Option<bool> {
        match (left, right) {
            (Atom::Number(left), Atom::Number(right)) => {
                Some(Signed::decode(left) < Signed::decode(right))
            }
            _ => (left == right).then_some(false),
        }
    }

    /// At most one operand is a literal.
    pub fn signed_arithmetic(&self, operator: Signed, left: &Atom, right: &Atom) -> Option<Expr> {
        use Signed::*;
        let apply = |operator, left: &Atom, right: &Atom| {
            Some(Expr::Arithmetic(Operator::Signed(operator), left.clone(), self.resolve(right)))
        };
        match (operator, small(right)) {
            (Add | Multiply, _) if left.as_var().is_none() && right.as_var().is_some() => {
                apply(operator, right, left)
            }
            (Difference, _) => {
                let is_plain =
                    *right == Atom::number(0) && self.is_at_most(left, Signed::MAX_PLAIN);
                is_plain.then(|| Expr::Atom(left.clone()))
            }
            (Distance, Some(0)) => self.as_natural(left).map(Expr::Atom),
            (Add | Subtract, Some(0)) | (Multiply | Divide(_), Some(1)) => {
                Some(Expr::Atom(left.clone()))
            }
            (Multiply | Divide(_), Some(0)) => Some(Expr::Atom(Atom::integer(0))),
            (Add | Subtract, _) => match self.definition(right)? {
                Expr::Arithmetic(Operator::Signed(Subtract), zero, negated)
                    if small(zero) == Some(0) =>
                {
                    apply(if operator == Add { Subtract } else { Add }, left, negated)
                }
                _ => None,
            },
            (Distance | Multiply | Divide(_), _) => None,
        }
    }
}
