//! The fast path of arithmetic on integers. The word of a small one is twice it, in two's complement.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use miniagdac_ir::{Operator, Rounding, Signed};

use super::words::{FastPath, MAX_COMFORTABLE, MAX_SMALL, Small};

const SIGN_SHIFT: i64 = 63;

impl Small {
    /// As an integer, it is not negative. So it is its own encoding.
    fn is_plain(self) -> bool {
        self.maximum <= Signed::MAX_PLAIN
    }

    fn is_zero(self) -> bool {
        self.maximum == 0
    }
}

impl FastPath<'_, '_> {
    /// Gives the word, and the most that it can be as a natural number.
    pub fn operate_signed(&mut self, operator: Signed, left: Small, right: Small) -> (Value, u64) {
        if let Some(natural) = as_natural(operator, left, right) {
            let result = self.operate(natural, left, right);
            return (result.value, result.maximum);
        }
        let (a, b) = (left.value, right.value);
        let are_plain = left.is_plain() && right.is_plain();
        let value = match operator {
            Signed::Difference => {
                [left, right].into_iter().filter(|it| !it.is_plain()).for_each(|it| {
                    let is_large = self.emitter.compare(IntCC::SignedLessThan, it.value, 0);
                    self.give_up_if(is_large);
                });
                if right.is_zero() {
                    return (a, left.maximum.min(MAX_COMFORTABLE));
                }
                self.emitter.ins().isub(a, b)
            }
            Signed::Distance if right.is_zero() => {
                return (self.emitter.ins().iabs(a), MAX_COMFORTABLE + 1);
            }
            // The words differ by less than 2^64, so the larger less the smaller is exact.
            Signed::Distance => {
                let (larger, smaller) =
                    (self.emitter.ins().smax(a, b), self.emitter.ins().smin(a, b));
                self.emitter.ins().isub(larger, smaller)
            }
            Signed::Subtract if are_plain => self.emitter.ins().isub(a, b),
            Signed::Subtract => self.checked(|this| this.emitter.ins().ssub_overflow(a, b)),
            Signed::Add => self.checked(|this| this.emitter.ins().sadd_overflow(a, b)),
            Signed::Multiply => self.multiply_signed(left, right),
            Signed::Divide(rounding)
                if right.is_literal && right.is_plain() && !right.is_zero() =>
            {
                self.divide_by_positive(a, right.maximum, rounding)
            }
            Signed::Divide(rounding) => self.divide_signed(a, b, rounding),
        };
        let is_plain = match operator {
            Signed::Add => are_plain,
            Signed::Multiply => are_plain || a == b,
            _ => false,
        };
        (value, if is_plain { Signed::MAX_PLAIN } else { MAX_SMALL })
    }

    fn checked(&mut self, operate: impl FnOnce(&mut Self) -> (Value, Value)) -> Value {
        let (result, has_overflowed) = operate(self);
        self.give_up_if(has_overflowed);
        result
    }

    fn multiply_signed(&mut self, left: Small, right: Small) -> Value {
        let factor = match (right.is_literal, (2 * right.maximum) as i64 >> 1) {
            (true, 2) => {
                return self
                    .checked(|this| this.emitter.ins().sadd_overflow(left.value, left.value));
            }
            (true, factor) => self.emitter.constant(factor as u64),
            (false, _) => self.emitter.ins().sshr_imm_u(right.value, 1),
        };
        self.checked(|this| this.emitter.ins().smul_overflow(left.value, factor))
    }

    fn divide_by_positive(&mut self, word: Value, divisor: u64, rounding: Rounding) -> Value {
        let quotient = if divisor.is_power_of_two() {
            let mut word = word;
            if rounding == Rounding::TowardZero {
                let raised = self.emitter.ins().iadd_imm_u(word, 2 * (divisor - 1) as i64);
                let is_negative = self.emitter.compare(IntCC::SignedLessThan, word, 0);
                word = self.emitter.ins().select(is_negative, raised, word);
            }
            self.emitter.ins().sshr_imm_u(word, i64::from(divisor.ilog2() + 1))
        } else {
            // Below zero, `z / d` is `-(-z / d)` toward zero, and `!(!z / d)` downwards.
            let sign = self.emitter.ins().sshr_imm_u(word, SIGN_SHIFT);
            let flipped = self.emitter.ins().bxor(word, sign);
            let value = match rounding {
                Rounding::TowardZero => self.emitter.ins().isub(flipped, sign),
                Rounding::Down | Rounding::Euclidean => self.emitter.mask(flipped, !1),
            };
            let magnitude = Small { value, maximum: Signed::MAX_PLAIN + 1, is_literal: false };
            let quotient = self.quotient(magnitude, divisor);
            let flipped = self.emitter.ins().bxor(quotient, sign);
            match rounding {
                Rounding::TowardZero => self.emitter.ins().isub(flipped, sign),
                Rounding::Down | Rounding::Euclidean => flipped,
            }
        };
        self.emitter.ins().iadd(quotient, quotient)
    }

    fn divide_signed(&mut self, a: Value, b: Value, rounding: Rounding) -> Value {
        let is_zero = self.emitter.compare(IntCC::Equal, b, 0);
        self.give_up_if(is_zero);
        // The divisor's word is even, so it is not the -1 at which the instruction traps.
        let mut quotient = self.emitter.ins().sdiv(a, b);
        if rounding != Rounding::TowardZero {
            let multiple = self.emitter.ins().imul(quotient, b);
            let remainder = self.emitter.ins().isub(a, multiple);
            let sign = self.emitter.ins().sshr_imm_u(b, SIGN_SHIFT);
            let step = if rounding == Rounding::Down {
                // It is -1 where the remainder, with the divisor's sign taken out, is negative.
                let flipped = self.emitter.ins().bxor(remainder, sign);
                let relative = self.emitter.ins().isub(flipped, sign);
                self.emitter.ins().sshr_imm_u(relative, SIGN_SHIFT)
            } else {
                // It is against the divisor's sign, where the remainder is negative.
                let down = self.emitter.ins().sshr_imm_u(remainder, SIGN_SHIFT);
                let flipped = self.emitter.ins().bxor(down, sign);
                self.emitter.ins().isub(flipped, sign)
            };
            quotient = self.emitter.ins().iadd(quotient, step);
        }
        self.checked(|this| this.emitter.ins().sadd_overflow(quotient, quotient))
    }
}

/// The operator on natural numbers that does the same, if nothing is negative or can overflow.
fn as_natural(operator: Signed, left: Small, right: Small) -> Option<Operator> {
    let (natural, most) = match operator {
        Signed::Add => (Operator::Add, left.maximum.checked_add(right.maximum)?),
        Signed::Multiply => (Operator::Multiply, left.maximum.checked_mul(right.maximum)?),
        Signed::Divide(_) => (Operator::Divide, 0),
        Signed::Difference | Signed::Distance | Signed::Subtract => return None,
    };
    (left.is_plain() && right.is_plain() && most <= Signed::MAX_PLAIN).then_some(natural)
}
