//! Natural numbers of any size: the slow path of arithmetic, and decimal text.

mod limbs;
mod runs;
pub mod signed;
#[cfg(test)]
mod tests;

use core::cmp::Ordering;
use core::fmt;

use dashu_int::UBig;

use crate::heap::Heap;
use crate::heap::object::{Object, Slot};
use crate::layout::Value;
use crate::tables::Operator;

pub use runs::run;

/// Writes the result of two operands into the first slice.
type Algorithm = fn(&mut [u64], &[u64], &[u64]);

/// A number outside the heap, on its way from or to text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Natural(UBig);

impl Natural {
    pub fn load(value: Value) -> Natural {
        Natural(UBig::from_words(Operand::of(value).limbs()))
    }

    pub fn parse(digits: &str) -> Option<Natural> {
        let digits = Some(digits).filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()))?;
        UBig::from_str_radix(digits, 10).ok().map(Natural)
    }

    pub fn successor(&self) -> Natural {
        Natural(&self.0 + UBig::ONE)
    }

    pub fn predecessor(&self) -> Option<Natural> {
        (!self.0.is_zero()).then(|| Natural(&self.0 - UBig::ONE))
    }

    pub fn as_word(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// It may collect.
    pub fn store(&self, heap: &mut Heap) -> Value {
        store(heap, self.0.as_words())
    }
}

impl From<u32> for Natural {
    fn from(number: u32) -> Natural {
        Natural(number.into())
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.as_word() {
            Some(word) => word.fmt(formatter),
            None => self.0.fmt(formatter),
        }
    }
}

/// A number where it lies, until the next collection.
enum Operand {
    Small([u64; 1]),
    Big(&'static [u64]),
}

impl Operand {
    #[inline(always)]
    fn of(value: Value) -> Operand {
        match value.as_small() {
            Some(number) => Operand::Small([number]),
            // SAFETY: each operand is read from a root, and again after making room for a result.
            None => Operand::Big(unsafe { Object::of(value) }.map_or(&[], Object::limbs)),
        }
    }

    fn limbs(&self) -> &[u64] {
        match self {
            Operand::Small(limb) => &limb[..usize::from(limb[0] != 0)],
            Operand::Big(limbs) => limbs,
        }
    }
}

pub fn compare(left: Value, right: Value) -> Ordering {
    limbs::compare(Operand::of(left).limbs(), Operand::of(right).limbs())
}

/// The operands are roots, since making room for the result may move them.
fn calculate(heap: &mut Heap, operator: Operator, operands: [Slot; 2]) -> Value {
    if let Operator::Signed { operator } = operator {
        return signed::calculate(heap, operator, operands);
    }
    let values = operands.map(|slot| slot.get());
    let [left, right] = values.map(Operand::of);
    let (left, right) = (left.limbs(), right.limbs());
    if let Some(result) = calculate_wide(operator, left, right) {
        return store(heap, &[result as u64, (result >> 64) as u64]);
    }
    let is_less = || limbs::compare(left, right).is_lt();
    let (length, algorithm): (usize, Algorithm) = match operator {
        Operator::Add | Operator::Subtract | Operator::Remainder if right.is_empty() => {
            return values[0];
        }
        Operator::Multiply | Operator::Divide if right == [1] => return values[0],
        Operator::Multiply | Operator::Divide if left.is_empty() || right.is_empty() => {
            return Value::ZERO;
        }
        Operator::Subtract | Operator::Divide if is_less() => return Value::ZERO,
        Operator::Remainder if is_less() => return values[0],
        Operator::Add => (left.len().max(right.len()) + 1, limbs::add),
        Operator::Subtract => (left.len(), limbs::subtract),
        Operator::Multiply => (left.len() + right.len(), limbs::multiply),
        Operator::Divide => (left.len() - right.len() + 1, limbs::divide),
        Operator::Remainder => (right.len(), limbs::remainder),
        Operator::Signed { .. } => unreachable!("it has been served"),
    };
    heap.build_number(length, |result| {
        let [left, right] = operands.map(|slot| Operand::of(slot.get()));
        algorithm(result, left.limbs(), right.limbs());
        limbs::trimmed(result).len()
    })
}

/// Products of two words are common, and need no loop.
fn calculate_wide(operator: Operator, left: &[u64], right: &[u64]) -> Option<u128> {
    let wide = |limbs: &[u64]| match *limbs {
        [] => Some(0),
        [low] => Some(low.into()),
        [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
        _ => None,
    };
    let (left, right) = (wide(left)?, wide(right)?);
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => Some(left.saturating_sub(right)),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => Some(left.checked_div(right).unwrap_or(0)),
        Operator::Remainder => Some(left.checked_rem(right).unwrap_or(left)),
        Operator::Signed { .. } => None,
    }
}

/// The limbs must lie outside the heap.
#[inline(always)]
fn store(heap: &mut Heap, number: &[u64]) -> Value {
    heap.build_number(number.len(), |result| {
        result.copy_from_slice(number);
        limbs::trimmed(number).len()
    })
}
