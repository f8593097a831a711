//! Identities of arithmetic, and comparisons that earlier ones decide.
//!
//! ```text
//! m = n - 1; return m + 1       =>   return n
//! if a < b: if b < a: A else B  =>   if a < b: B
//! ```

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use super::facts::Facts;
use miniagdac_ir::{Atom, Comparison, Expr, Operator};

/// A literal past this size costs more to fold and to store than to compute when it is needed.
pub const FOLD_BITS: u64 = 4096;

/// The result, unless it is too long to be worth having as a literal.
fn calculate(operator: Operator, left: &BigUint, right: &BigUint) -> Option<BigUint> {
    operator.evaluate(left, right).filter(|result| result.bits() <= FOLD_BITS)
}

/// Both ends are included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    lower: u64,
    upper: Option<u64>,
}

impl Bounds {
    pub fn of(number: &BigUint) -> Bounds {
        Bounds { lower: number.to_u64().unwrap_or(u64::MAX), upper: number.to_u64() }
    }

    pub fn union(self, other: Bounds) -> Bounds {
        let upper = self.upper.zip(other.upper).map(|(a, b)| a.max(b));
        Bounds { lower: self.lower.min(other.lower), upper }
    }

    fn intersection(self, other: Bounds) -> Bounds {
        let upper = self.upper.into_iter().chain(other.upper).min();
        Bounds { lower: self.lower.max(other.lower), upper }
    }

    fn after(self, operator: Operator, right: Bounds) -> Bounds {
        let uppers = self.upper.zip(right.upper);
        let (lower, upper) = match operator {
            Operator::Add => {
                (self.lower.saturating_add(right.lower), uppers.and_then(|(a, b)| a.checked_add(b)))
            }
            Operator::Multiply => {
                (self.lower.saturating_mul(right.lower), uppers.and_then(|(a, b)| a.checked_mul(b)))
            }
            Operator::Subtract | Operator::SubtractSmaller => (
                right.upper.map_or(0, |most| self.lower.saturating_sub(most)),
                self.upper.map(|most| most.saturating_sub(right.lower)),
            ),
            Operator::Signed(_) => (0, None),
            Operator::Divide => (0, self.upper.map(|most| most / right.lower.max(1))),
            Operator::Remainder => {
                let below_divisor = right.upper.filter(|_| right.lower > 0);
                (0, self.upper.into_iter().chain(below_divisor.map(|d| d.saturating_sub(1))).min())
            }
        };
        Bounds { lower, upper }
    }

    fn orderings(self, other: Bounds) -> Orderings {
        let less = other.upper.is_none_or(|most| self.lower < most);
        let greater = self.upper.is_none_or(|most| other.lower < most);
        let common = self.intersection(other);
        Orderings { less, equal: common.upper.is_none_or(|most| common.lower <= most), greater }
    }

    /// What is left when the number stands in one of these orderings to another.
    fn narrowed(self, orderings: Orderings, other: Bounds) -> Bounds {
        let gap = u64::from(!orderings.equal);
        let mut narrowed = self.intersection(Bounds {
            lower: if orderings.less { 0 } else { other.lower.saturating_add(gap) },
            upper: other.upper.filter(|_| !orderings.greater).map(|most| most.saturating_sub(gap)),
        });
        if !orderings.equal && other.exact() == Some(narrowed.lower) {
            narrowed.lower = narrowed.lower.saturating_add(1);
        }
        narrowed
    }

    fn exact(self) -> Option<u64> {
        self.upper.filter(|&upper| upper == self.lower)
    }
}

/// The ways in which one number may still compare with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orderings {
    less: bool,
    equal: bool,
    greater: bool,
}

impl Orderings {
    pub const ANY: Orderings = Orderings { less: true, equal: true, greater: true };
    const NONE: Orderings = Orderings { less: false, equal: false, greater: false };

    fn when(comparison: Comparison, holds: bool) -> Orderings {
        let is_less = comparison == Comparison::Less;
        Orderings { less: is_less == holds, equal: is_less != holds, greater: !holds }
    }

    pub fn reversed(self) -> Orderings {
        Orderings { less: self.greater, greater: self.less, ..self }
    }

    fn and(self, other: Orderings) -> Orderings {
        Orderings {
            less: self.less && other.less,
            equal: self.equal && other.equal,
            greater: self.greater && other.greater,
        }
    }
}

fn literal(number: BigUint) -> Atom {
    Atom::Number(Rc::new(number))
}

fn small(atom: &Atom) -> Option<i64> {
    match atom {
        Atom::Number(number) => number.to_u32().map(i64::from),
        _ => None,
    }
}

/// `base + offset`, which is known not to be negative.
fn shifted(base: Atom, offset: i64) -> Expr {
    let distance = Atom::number(offset.unsigned_abs());
    match offset {
        0 => Expr::Atom(base),
        1.. => Expr::Arithmetic(Operator::Add, base, distance),
        _ => Expr::Arithmetic(Operator::SubtractSmaller, base, distance),
    }
}

impl Facts {
    /// The atom as a variable and a small signed offset from it.
    fn offset(&self, atom: &Atom) -> (Atom, i64) {
        if let Some(Expr::Arithmetic(operator, base @ Atom::Var(_), right)) = self.definition(atom)
            && let Some(distance) = small(right)
        {
            match operator {
                Operator::Add => return (base.clone(), distance),
                Operator::SubtractSmaller => return (base.clone(), -distance),
                _ => {}
            }
        }
        (atom.clone(), 0)
    }

    fn bounds(&self, atom: &Atom) -> Bounds {
        let own = self.knowledge(atom).bounds;
        match self.definition(atom) {
            // The operands may be better known here than where the number was computed.
            Some(Expr::Arithmetic(operator, left, right)) => {
                own.intersection(self.result_bounds(*operator, left, right))
            }
            _ => own,
        }
    }

    pub fn is_at_most(&self, atom: &Atom, limit: u64) -> bool {
        self.bounds(atom).upper.is_some_and(|most| most <= limit)
    }

    pub fn result_bounds(&self, operator: Operator, left: &Atom, right: &Atom) -> Bounds {
        self.knowledge(left).bounds.after(operator, self.knowledge(right).bounds)
    }

    fn possible_orderings(&self, left: &Atom, right: &Atom) -> Orderings {
        let exactly = |ordering: std::cmp::Ordering| Orderings {
            less: ordering.is_lt(),
            equal: ordering.is_eq(),
            greater: ordering.is_gt(),
        };
        let ((left_base, left_offset), (right_base, right_offset)) =
            (self.offset(left), self.offset(right));
        let by_bounds = self.bounds(left).orderings(self.bounds(right));
        match (left, right) {
            (Atom::Number(left), Atom::Number(right)) => exactly(left.cmp(right)),
            _ if left_base == right_base => exactly(left_offset.cmp(&right_offset)),
            (Atom::Var(left), Atom::Var(right)) => by_bounds.and(self.orderings(*left, *right)),
            _ => by_bounds,
        }
    }

    pub fn decide(&self, comparison: Comparison, left: &Atom, right: &Atom) -> Option<bool> {
        if comparison == Comparison::SignedLess {
            return self.decide_signed(left, right);
        }
        let possible = self.possible_orderings(left, right);
        let is_ruled_out =
            |holds| possible.and(Orderings::when(comparison, holds)) == Orderings::NONE;
        [false, true].into_iter().find(|&holds| is_ruled_out(!holds))
    }

    pub fn assume(&mut self, comparison: Comparison, left: &Atom, right: &Atom, holds: bool) {
        if comparison == Comparison::SignedLess {
            return;
        }
        let orderings =
            self.possible_orderings(left, right).and(Orderings::when(comparison, holds));
        if let (Atom::Var(left), Atom::Var(right)) = (left, right) {
            self.set_orderings(*left, *right, orderings);
        }
        for (atom, orderings, other) in
            [(left, orderings, right), (right, orderings.reversed(), left)]
        {
            if let Atom::Var(var) = atom {
                let bounds = self.bounds(atom).narrowed(orderings, self.bounds(other));
                self.learn(*var, |knowledge| {
                    knowledge.is_number = true;
                    knowledge.bounds = bounds;
                    knowledge.equal = bounds.exact().map(Atom::number);
                });
            }
        }
    }

    /// The variable that this is the successor of.
    pub fn predecessor(&self, atom: &Atom) -> Option<Atom> {
        let (base, offset) = self.offset(atom);
        (offset == 1).then(|| self.resolve(&base))
    }

    /// The same test on operands that are known sooner: `n - 1 == 0` is `n == 1`.
    pub fn earlier_operands(&self, left: &Atom, right: &Atom) -> Option<(Atom, Atom)> {
        let against = |atom: &Atom, limit: &Atom| {
            let (base, offset) = Some(self.offset(atom)).filter(|found| found.1 != 0)?;
            let limit = u64::try_from(small(limit)? - offset).ok()?;
            Some((self.resolve(&base), Atom::number(limit)))
        };
        let ((left_base, left_offset), (right_base, right_offset)) =
            (self.offset(left), self.offset(right));
        if left_offset == right_offset && left_offset != 0 {
            return Some((self.resolve(&left_base), self.resolve(&right_base)));
        }
        against(left, right).or_else(|| against(right, left).map(|(right, left)| (left, right)))
    }

    /// A simpler expression for the same number, if there is one.
    pub fn arithmetic(&self, operator: Operator, left: &Atom, right: &Atom) -> Option<Expr> {
        use Operator::*;
        let zero = Expr::Atom(Atom::number(0));
        match (operator, left, right) {
            (_, Atom::Number(a), Atom::Number(b)) => {
                calculate(operator, a, b).map(|result| Expr::Atom(literal(result)))
            }
            (Signed(operator), ..) => self.signed_arithmetic(operator, left, right),
            (Add | Multiply, Atom::Number(_), _) => {
                Some(Expr::Arithmetic(operator, right.clone(), left.clone()))
            }
            (_, Atom::Number(a), _) if a.is_zero() => Some(zero),
            (Multiply | Divide, _, Atom::Number(b)) if b.is_zero() => Some(zero),
            (_, _, Atom::Number(b)) if b.is_zero() => Some(Expr::Atom(left.clone())),
            (Multiply | Divide, _, Atom::Number(b)) if b.is_one() => Some(Expr::Atom(left.clone())),
            (Remainder, _, Atom::Number(b)) if b.is_one() => Some(zero),
            (Subtract | SubtractSmaller, ..)
                if let Some(divisor) = self.rounds_down(right, left) =>
            {
                Some(Expr::Arithmetic(Remainder, left.clone(), self.resolve(divisor)))
            }
            (Subtract, ..) => match self.possible_orderings(left, right) {
                Orderings { greater: false, .. } => Some(zero),
                Orderings { less: false, .. } => {
                    Some(Expr::Arithmetic(SubtractSmaller, left.clone(), right.clone()))
                }
                _ => self.reassociate(operator, left, right),
            },
            (Divide | Remainder, ..)
                if self.decide(Comparison::Less, left, right) == Some(true) =>
            {
                Some(if operator == Divide { zero } else { Expr::Atom(left.clone()) })
            }
            (SubtractSmaller, _, Atom::Var(_)) => {
                let ((left, offset), (right, other)) = (self.offset(left), self.offset(right));
                (offset == other && offset != 0)
                    .then(|| Expr::Arithmetic(operator, self.resolve(&left), self.resolve(&right)))
            }
            (Add | SubtractSmaller, ..) => {
                let (base, offset) = Some(self.offset(left)).filter(|found| found.1 != 0)?;
                let step = if operator == Add { small(right)? } else { -small(right)? };
                Some(shifted(self.resolve(&base), offset + step))
            }
            (Multiply | Divide | Remainder, ..) => self.reassociate(operator, left, right),
        }
    }

    /// The `d` for which `multiple` is `number / d * d`.
    fn rounds_down(&self, multiple: &Atom, number: &Atom) -> Option<&Atom> {
        let Expr::Arithmetic(Operator::Multiply, a, b) = self.definition(multiple)? else {
            return None;
        };
        [(a, b), (b, a)].into_iter().find_map(|(quotient, divisor)| {
            let division = Expr::Arithmetic(Operator::Divide, number.clone(), divisor.clone());
            (self.definition(quotient) == Some(&division)).then_some(divisor)
        })
    }

    /// `(x * a) * b` is `x * (a * b)`, and likewise for quotients and truncated differences.
    fn reassociate(&self, operator: Operator, left: &Atom, right: &Atom) -> Option<Expr> {
        let (Expr::Arithmetic(inner, base, Atom::Number(a)), Atom::Number(b)) =
            (self.definition(left)?, right)
        else {
            return None;
        };
        let combined = match (*inner, operator) {
            (Operator::Multiply, Operator::Multiply) | (Operator::Divide, Operator::Divide) => {
                calculate(Operator::Multiply, a, b)?
            }
            (Operator::Subtract, Operator::Subtract) => calculate(Operator::Add, a, b)?,
            _ => return None,
        };
        Some(Expr::Arithmetic(operator, self.resolve(base), literal(combined)))
    }
}
