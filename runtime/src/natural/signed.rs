//! Integers of any size, in the natural numbers that encode them.
//!
//! A small number is an integer in two's complement. The lowest limb of a big one is 1 if it is
//! negative, and the others are its magnitude, which the algorithms read and write where it lies.

use alloc::vec;
use core::cmp::Ordering;

use super::{Operand, limbs};
use crate::heap::Heap;
use crate::heap::object::Slot;
use crate::layout::Value;
use crate::tables::Signed;

struct Integer {
    is_negative: bool,
    magnitude: Operand,
}

impl Integer {
    fn decode(value: Value) -> Integer {
        match Operand::of(value) {
            Operand::Big([sign, magnitude @ ..]) => {
                Integer { is_negative: sign & 1 == 1, magnitude: Operand::Big(magnitude) }
            }
            _ => {
                let small = value.0 as i64 >> 1;
                Integer {
                    is_negative: small < 0,
                    magnitude: Operand::Small([small.unsigned_abs()]),
                }
            }
        }
    }

    fn operand(operator: Signed, slot: Slot) -> Integer {
        match operator {
            Signed::Difference => {
                Integer { is_negative: false, magnitude: Operand::of(slot.get()) }
            }
            _ => Integer::decode(slot.get()),
        }
    }
}

pub fn compare(left: Value, right: Value) -> Ordering {
    let [left, right] = [left, right].map(Integer::decode);
    let order = limbs::compare(left.magnitude.limbs(), right.magnitude.limbs());
    let order = if left.is_negative { order.reverse() } else { order };
    right.is_negative.cmp(&left.is_negative).then(order)
}

/// The operands are roots, since making room for the result may move them.
pub fn calculate(heap: &mut Heap, operator: Signed, operands: [Slot; 2]) -> Value {
    let read = || operands.map(|slot| Integer::operand(operator, slot));
    let [left, right] = read().map(|operand| operand.magnitude.limbs().len());
    let length = if operator == Signed::Multiply { left + right } else { left.max(right) } + 1;
    heap.build_number(1 + length, |result| {
        let is_natural = operator == Signed::Distance;
        let magnitude = &mut result[usize::from(!is_natural)..];
        // A result of no limbs is read from the first.
        magnitude[0] = 0;
        let (is_negative, written) = operate(operator, magnitude, read());
        let count = limbs::trimmed(&magnitude[..written]).len();
        if is_natural { count } else { encode(result, is_negative, count) }
    })
}

/// Finishes a result whose magnitude has so many limbs, from the second on. Gives its length.
fn encode(result: &mut [u64], is_negative: bool, count: usize) -> usize {
    let most = Value::MAX_SMALL / 2 + u64::from(is_negative);
    let (first, length) = match result[1..=count] {
        [] => (0, 1),
        [small] if small <= most && is_negative => (Value::MAX_SMALL + 1 - small, 1),
        [small] if small <= most => (small, 1),
        _ => (is_negative.into(), 1 + count),
    };
    result[0] = first;
    length
}

/// Writes the magnitude. Gives whether the result is negative, and how many limbs are written.
fn operate(operator: Signed, result: &mut [u64], [left, right]: [Integer; 2]) -> (bool, usize) {
    let (a, b) = (left.magnitude.limbs(), right.magnitude.limbs());
    let signs_differ = left.is_negative != right.is_negative;
    let rounds_away = match operator {
        Signed::Add | Signed::Subtract | Signed::Difference | Signed::Distance => {
            let longer = a.len().max(b.len());
            if signs_differ != (operator == Signed::Add) {
                limbs::add(result, a, b);
                return (left.is_negative, longer + 1);
            }
            let is_less = limbs::compare(a, b).is_lt();
            let (larger, smaller) = if is_less { (b, a) } else { (a, b) };
            limbs::subtract(result, larger, smaller);
            return (left.is_negative != is_less, longer);
        }
        _ if a.is_empty() || b.is_empty() => return (false, 0),
        Signed::Multiply => {
            limbs::multiply(&mut result[..a.len() + b.len()], a, b);
            return (signs_differ, a.len() + b.len());
        }
        Signed::DivideTowardZero => false,
        Signed::DivideDown => signs_differ,
        Signed::DivideEuclidean => left.is_negative,
    };
    (signs_differ, divide(result, a, b, rounds_away))
}

/// Neither operand is 0. Gives how many limbs are written.
fn divide(quotient: &mut [u64], dividend: &[u64], divisor: &[u64], rounds_up: bool) -> usize {
    if rounds_up {
        // It is (dividend - 1) / divisor + 1.
        let (mut less, mut below) = (vec![0; dividend.len()], vec![0; dividend.len()]);
        limbs::subtract(&mut less, dividend, &[1]);
        let written = divide(&mut below, limbs::trimmed(&less), divisor, false);
        limbs::add(quotient, &below[..written], &[1]);
        return written.max(1) + 1;
    }
    let length = (dividend.len() + 1).saturating_sub(divisor.len());
    if length > 0 {
        limbs::divide(&mut quotient[..length], dividend, divisor);
    }
    length
}
