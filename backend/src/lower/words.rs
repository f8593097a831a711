//! The fast path of arithmetic on natural numbers: machine words, with a test for each overflow that
//! their bounds leave possible.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I128;
use cranelift_codegen::ir::{self as clif, InstBuilder, Opcode, Value};
use miniagdac_ir::Operator;
use miniagdac_runtime::layout;

use crate::emitter::Emitter;
use crate::fault::Fault;

pub const MAX_SMALL: u64 = layout::Value::MAX_SMALL;
/// Two numbers up to this add without a check. Larger ones may take the slow path.
pub const MAX_COMFORTABLE: u64 = MAX_SMALL / 2;
/// The square of a number up to this is comfortable.
pub const MAX_NARROW: u64 = MAX_COMFORTABLE.isqrt();
/// A product up to this stays comfortable when something modest is added.
const MAX_PRODUCT: u64 = MAX_COMFORTABLE - (1 << 40);

/// A number on the fast path. The word is twice the number.
#[derive(Clone, Copy)]
pub struct Small {
    pub value: Value,
    pub maximum: u64,
    /// As an integer, it is no farther from 0 than this.
    pub magnitude: u64,
    /// Then it is its maximum.
    pub is_literal: bool,
}

impl Small {
    pub fn new(value: Value, maximum: u64) -> Small {
        Small { value, maximum, magnitude: maximum.min(MAX_COMFORTABLE + 1), is_literal: false }
    }
}

pub struct FastPath<'a, 'e> {
    pub emitter: &'a mut Emitter<'e>,
    pub slow: clif::Block,
    pub can_fail: bool,
}

impl FastPath<'_, '_> {
    pub fn give_up_if(&mut self, condition: Value) {
        self.emitter.leave_if(condition, self.slow);
        self.can_fail = true;
    }

    pub fn operate(&mut self, operator: Operator, left: Small, right: Small) -> Small {
        let (a, b) = (left.value, right.value);
        let (value, maximum) = match operator {
            Operator::Add => self.add(left, right),
            Operator::Subtract => {
                let larger = self.emitter.ins().umax(a, b);
                (self.emitter.ins().isub(larger, b), left.maximum)
            }
            // An addition can leave its operand in its register.
            Operator::SubtractSmaller if right.is_literal => {
                (self.add_constant(a, (2 * right.maximum).wrapping_neg()), left.maximum)
            }
            Operator::SubtractSmaller => (self.emitter.ins().isub(a, b), left.maximum),
            Operator::Multiply if left.is_literal => self.multiply(right, left),
            Operator::Multiply => self.multiply(left, right),
            Operator::Divide | Operator::Remainder if right.is_literal && right.maximum > 0 => {
                self.divide_by_literal(operator, left, right.maximum)
            }
            Operator::Divide | Operator::Remainder => self.divide(operator, left, right),
            Operator::Signed(operator) => return self.operate_signed(operator, left, right),
        };
        Small::new(value, maximum)
    }

    fn add(&mut self, left: Small, right: Small) -> (Value, u64) {
        let sum = match right.is_literal {
            true => self.add_constant(left.value, 2 * right.maximum),
            false => self.emitter.ins().iadd(left.value, right.value),
        };
        let maximum = left.maximum + right.maximum;
        if maximum > MAX_SMALL {
            let has_wrapped = self.emitter.ins().icmp(IntCC::UnsignedLessThan, sum, left.value);
            self.give_up_if(has_wrapped);
        }
        (sum, maximum.min(MAX_SMALL))
    }

    fn multiply(&mut self, left: Small, right: Small) -> (Value, u64) {
        let maximum = left.maximum.checked_mul(right.maximum).filter(|&it| it <= MAX_SMALL);
        let maximum = maximum.or(Fault::UncheckedProduct.is_planted().then_some(MAX_PRODUCT));
        if right.is_literal {
            if maximum.is_none() {
                let most = MAX_PRODUCT / right.maximum;
                let overflows =
                    self.emitter.compare(IntCC::UnsignedGreaterThan, left.value, 2 * most);
                self.give_up_if(overflows);
            }
            return (self.scale(left.value, right.maximum), maximum.unwrap_or(MAX_PRODUCT));
        }
        if let Some(maximum) =
            maximum.filter(|&it| it <= MAX_COMFORTABLE && left.value == right.value)
        {
            let fourfold = self.emitter.ins().imul(left.value, left.value);
            return (self.shift(Opcode::Ushr, fourfold, 1), maximum);
        }
        if let Some(maximum) = maximum {
            let untagged = self.emitter.ins().ushr_imm_u(right.value, 1);
            return (self.emitter.ins().imul(left.value, untagged), maximum);
        }
        // The words multiply to four times the product, so it is comfortable if that fits one word.
        let [a, b] = [left, right].map(|it| self.emitter.ins().uextend(I128, it.value));
        let product = self.emitter.ins().imul(a, b);
        let (low, high) = self.emitter.ins().isplit(product);
        self.give_up_if(high);
        (self.emitter.ins().ushr_imm_u(low, 1), MAX_COMFORTABLE)
    }

    pub fn scale(&mut self, word: Value, factor: u64) -> Value {
        let shift = |this: &mut Self, by: u64| this.shift(Opcode::Ishl, word, by.ilog2());
        match factor {
            _ if factor.is_power_of_two() => shift(self, factor),
            3 | 5 | 9 => {
                let shifted = shift(self, factor - 1);
                self.emitter.ins().iadd(word, shifted)
            }
            _ => self.emitter.ins().imul_imm_u(word, factor as i64),
        }
    }

    fn divide(&mut self, operator: Operator, left: Small, right: Small) -> (Value, u64) {
        let is_zero = self.emitter.compare(IntCC::Equal, right.value, 0);
        self.give_up_if(is_zero);
        if operator == Operator::Remainder {
            return (
                self.emitter.ins().urem(left.value, right.value),
                left.maximum.min(right.maximum),
            );
        }
        let quotient = self.emitter.ins().udiv(left.value, right.value);
        (self.shift(Opcode::Ishl, quotient, 1), left.maximum)
    }

    fn divide_by_literal(&mut self, operator: Operator, left: Small, divisor: u64) -> (Value, u64) {
        if operator == Operator::Divide {
            let quotient = self.quotient(left, divisor);
            return (self.shift(Opcode::Ishl, quotient, 1), left.maximum / divisor);
        }
        let remainder = if divisor.is_power_of_two() {
            self.emitter.mask(left.value, 2 * divisor - 1)
        } else if left.maximum / 2 < divisor {
            // As after a modular sum. A difference that wraps is the larger of the two.
            let reduced =
                self.emitter.ins().iadd_imm_s(left.value, (2 * divisor).wrapping_neg() as i64);
            self.emitter.ins().umin(left.value, reduced)
        } else {
            let quotient = self.quotient(left, divisor);
            let multiple = self.scale(quotient, 2 * divisor);
            self.emitter.ins().isub(left.value, multiple)
        };
        (remainder, left.maximum.min(divisor - 1))
    }

    /// Without its tag.
    pub fn quotient(&mut self, left: Small, divisor: u64) -> Value {
        if divisor.is_power_of_two() {
            return self.shift(Opcode::Ushr, left.value, divisor.ilog2() + 1);
        }
        if let Some((multiplier, shift)) = narrow_reciprocal(divisor, left.maximum) {
            let product = self.emitter.ins().imul_imm_u(left.value, multiplier as i64);
            return self.emitter.ins().ushr_imm_u(product, i64::from(shift));
        }
        let (multiplier, shift) = reciprocal(divisor, left.maximum);
        let multiplier = self.emitter.constant(multiplier);
        let high = self.emitter.ins().umulhi(left.value, multiplier);
        if shift == 0 { high } else { self.emitter.ins().ushr_imm_u(high, i64::from(shift)) }
    }
}

/// An `m` and an `s` with `n / divisor == (2n * m) >> (64 + s)` for all small `n <= maximum`.
///
/// With `m` rounded up from `2^(63 + s) / divisor`, the error is below `n / 2^(63 + s)`. It cannot
/// change the quotient while it is at most `1 / divisor`.
fn reciprocal(divisor: u64, maximum: u64) -> (u64, u32) {
    let shift = (bits(maximum) + bits(divisor)).saturating_sub(63);
    ((1u128 << (63 + shift)).div_ceil(divisor.into()) as u64, shift)
}

/// The same with `(2n * m) >> s`, if the product fits a word. That ties up no particular register.
fn narrow_reciprocal(divisor: u64, maximum: u64) -> Option<(u64, u32)> {
    let precision = bits(maximum) + bits(divisor);
    (precision < 63 && bits(maximum) <= 30)
        .then(|| ((1u64 << precision).div_ceil(divisor), precision + 1))
}

fn bits(number: u64) -> u32 {
    u64::BITS - number.leading_zeros()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reciprocals_are_exact_at_the_edges() {
        let divisors = [3, 7, 10, 641, 1_000_003, (1 << 31) - 1, (1 << 62) + 1, MAX_SMALL];
        for (divisor, width) in divisors.into_iter().flat_map(|it| (1..64).map(move |w| (it, w))) {
            let maximum = (1 << width) - 1;
            let (multiplier, shift) = reciprocal(divisor, maximum);
            let last_multiple = maximum / divisor * divisor;
            for n in [0, 1, last_multiple.saturating_sub(1), last_multiple, maximum] {
                let quotient = (u128::from(2 * n) * u128::from(multiplier)) >> (64 + shift);
                assert_eq!(quotient, u128::from(n / divisor), "{n} / {divisor}");
                if let Some((multiplier, shift)) = narrow_reciprocal(divisor, maximum) {
                    assert_eq!((2 * n * multiplier) >> shift, n / divisor, "{n} / {divisor}");
                }
            }
        }
    }
}
