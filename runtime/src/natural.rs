//! Natural numbers of any size: the slow path of arithmetic.

use core::cmp::Ordering;
use core::fmt;

use num_bigint::BigUint;

use crate::heap::Heap;
use crate::heap::object::Object;
use crate::layout::{Header, Kind, Value};
use crate::tables::Operator;

/// A number outside the heap. Products of two words are common, and need no vector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Natural {
    Wide(u128),
    Big(BigUint),
}

impl Natural {
    pub fn load(value: Value) -> Natural {
        let Some(object) = Object::of(value) else {
            return Natural::Wide(u128::from(value.0 >> 1));
        };
        if object.limbs().len() <= 2 {
            return Natural::Wide(
                object.limbs().rfold(0, |high, low| high << 64 | u128::from(low)),
            );
        }
        Natural::Big(BigUint::from_slice(object.half_limbs()))
    }

    /// The text must be decimal digits.
    pub fn parse(digits: &str) -> Option<Natural> {
        let big = || BigUint::parse_bytes(digits.as_bytes(), 10).map(Natural::Big);
        digits.parse().ok().map(Natural::Wide).or_else(big)
    }

    /// Gives a small number wherever that fits. It may collect.
    pub fn store(&self, heap: &mut Heap) -> Value {
        match *self {
            Natural::Wide(number) => {
                let limbs = [number as u64, (number >> 64) as u64];
                store_limbs(heap, limbs[..1 + usize::from(limbs[1] != 0)].iter().copied())
            }
            Natural::Big(ref number) => store_limbs(heap, number.iter_u64_digits()),
        }
    }

    pub fn calculate(self, operator: Operator, right: Natural) -> Natural {
        if let (&Natural::Wide(left), &Natural::Wide(right)) = (&self, &right) {
            let result = match operator {
                Operator::Add => left.checked_add(right),
                Operator::Subtract => Some(left.saturating_sub(right)),
                Operator::Multiply => left.checked_mul(right),
                Operator::Divide => Some(left.checked_div(right).unwrap_or(0)),
                Operator::Remainder => Some(left.checked_rem(right).unwrap_or(left)),
            };
            if let Some(result) = result {
                return Natural::Wide(result);
            }
        }
        let (left, right) = (self.into_big(), right.into_big());
        Natural::Big(match operator {
            Operator::Add => left + right,
            Operator::Subtract if left < right => BigUint::ZERO,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide if right == BigUint::ZERO => right,
            Operator::Divide => left / right,
            Operator::Remainder if right == BigUint::ZERO => left,
            Operator::Remainder => left % right,
        })
    }

    fn into_big(self) -> BigUint {
        match self {
            Natural::Wide(number) => number.into(),
            Natural::Big(number) => number,
        }
    }
}

fn store_limbs(heap: &mut Heap, limbs: impl ExactSizeIterator<Item = u64>) -> Value {
    let count = limbs.len();
    let mut limbs = limbs.peekable();
    if let (0 | 1, Some(small)) = (count, Value::small(*limbs.peek().unwrap_or(&0))) {
        return small;
    }
    let object = heap.allocate(Header::new(Kind::Big, 0, 1), 1 + count);
    for (index, word) in [count as u64].into_iter().chain(limbs).enumerate() {
        object.field(index).set(Value(word));
    }
    object.value()
}

pub fn compare(left: Value, right: Value) -> Ordering {
    match (Object::of(left), Object::of(right)) {
        (None, None) => left.0.cmp(&right.0),
        (None, Some(_)) => Ordering::Less,
        (Some(_), None) => Ordering::Greater,
        (Some(left), Some(right)) => {
            let by_length = left.limbs().len().cmp(&right.limbs().len());
            by_length.then_with(|| left.limbs().rev().cmp(right.limbs().rev()))
        }
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Natural::Wide(number) => number.fmt(formatter),
            Natural::Big(number) => number.fmt(formatter),
        }
    }
}
