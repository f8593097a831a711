//! The fast path of arithmetic on integers. The word of a small one is twice it, in two's complement.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Opcode, Value};
use miniagdac_ir::{Operator, Rounding, Signed};

use super::words::{FastPath, MAX_SMALL, Small};

const SIGN_SHIFT: i64 = 63;
/// The product of two integers that are no farther from 0 than this needs no test.
pub const NARROW_MAGNITUDE: u64 = 1 << 30;

impl Small {
    /// As an integer, it is not negative. So it is its own encoding.
    fn is_plain(self) -> bool {
        self.maximum <= Signed::MAX_PLAIN
    }

    fn is_positive_literal(self) -> bool {
        self.is_literal && self.is_plain() && !self.is_zero()
    }

    fn is_zero(self) -> bool {
        self.maximum == 0
    }
}

impl FastPath<'_, '_> {
    pub fn operate_signed(&mut self, operator: Signed, left: Small, right: Small) -> Small {
        if let Some(natural) = as_natural(operator, left, right) {
            return self.operate(natural, left, right);
        }
        let (a, b) = (left.value, right.value);
        let are_plain = left.is_plain() && right.is_plain();
        let magnitude = match operator {
            Signed::Difference => left.maximum.max(right.maximum),
            Signed::Multiply => left.magnitude.saturating_mul(right.magnitude),
            Signed::Divide(_) if right.is_positive_literal() => {
                left.magnitude.div_ceil(right.maximum)
            }
            Signed::Divide(_) => left.magnitude,
            _ => left.magnitude + right.magnitude,
        };
        let fits = magnitude <= Signed::MAX_PLAIN;
        let value = match operator {
            Signed::Difference => {
                [left, right].into_iter().for_each(|natural| self.require_plain(natural));
                if right.is_zero() {
                    return Small::new(a, left.maximum.min(Signed::MAX_PLAIN));
                }
                self.emitter.ins().isub(a, b)
            }
            Signed::Distance => {
                return Small::new(self.distance(left, right), magnitude.min(MAX_SMALL));
            }
            Signed::Subtract if fits || are_plain => self.emitter.ins().isub(a, b),
            Signed::Subtract => self.checked(|this| this.emitter.ins().ssub_overflow(a, b)),
            Signed::Add => self.add_signed(a, b, fits),
            Signed::Multiply => self.multiply_signed(left, right, fits),
            Signed::Divide(rounding) if right.is_positive_literal() => {
                self.divide_by_positive(a, right.maximum, rounding)
            }
            Signed::Divide(rounding) => self.divide_signed(a, b, rounding),
        };
        match operator {
            Signed::Add | Signed::Multiply
                if are_plain || operator == Signed::Multiply && a == b =>
            {
                Small::new(value, magnitude.min(Signed::MAX_PLAIN))
            }
            _ => Small {
                magnitude: magnitude.min(Signed::MAX_PLAIN + 1),
                ..Small::new(value, MAX_SMALL)
            },
        }
    }

    fn require_plain(&mut self, natural: Small) {
        if !natural.is_plain() {
            let is_large = self.emitter.compare(IntCC::SignedLessThan, natural.value, 0);
            self.give_up_if(is_large);
        }
    }

    fn checked(&mut self, operate: impl FnOnce(&mut Self) -> (Value, Value)) -> Value {
        let (result, has_overflowed) = operate(self);
        self.give_up_if(has_overflowed);
        result
    }

    /// The words differ by less than 2^64, so the larger less the smaller is exact.
    fn distance(&mut self, left: Small, right: Small) -> Value {
        if right.is_zero() {
            return self.emitter.ins().iabs(left.value);
        }
        let larger = self.emitter.ins().smax(left.value, right.value);
        let smaller = self.emitter.ins().smin(left.value, right.value);
        self.emitter.ins().isub(larger, smaller)
    }

    fn add_signed(&mut self, a: Value, b: Value, fits: bool) -> Value {
        match fits {
            true => self.emitter.ins().iadd(a, b),
            false => self.checked(|this| this.emitter.ins().sadd_overflow(a, b)),
        }
    }

    fn multiply_signed(&mut self, left: Small, right: Small, fits: bool) -> Value {
        let factor = match (right.is_literal, (2 * right.maximum) as i64 >> 1) {
            (true, factor @ 1..) if fits => return self.scale(left.value, factor as u64),
            (true, 2) => return self.add_signed(left.value, left.value, fits),
            // The words multiply to four times the product.
            (false, _)
                if left.magnitude.saturating_mul(right.magnitude) <= Signed::MAX_PLAIN / 2 =>
            {
                let fourfold = self.emitter.ins().imul(left.value, right.value);
                let is_natural = left.value == right.value || left.is_plain() && right.is_plain();
                return self.shift(
                    if is_natural { Opcode::Ushr } else { Opcode::Sshr },
                    fourfold,
                    1,
                );
            }
            (true, factor) => self.emitter.constant(factor as u64),
            (false, _) => self.emitter.ins().sshr_imm_u(right.value, 1),
        };
        match fits {
            true => self.emitter.ins().imul(factor, left.value),
            false => self.checked(|this| this.emitter.ins().smul_overflow(left.value, factor)),
        }
    }

    fn divide_by_positive(&mut self, word: Value, divisor: u64, rounding: Rounding) -> Value {
        let quotient = if divisor.is_power_of_two() {
            let halved =
                self.with_constant(word, Opcode::Sshr).filter(|it| it.1 == 1 && divisor < 1 << 61);
            let (mut multiple, distance) = halved.map_or((word, 1), |it| (it.0, 2));
            if rounding == Rounding::TowardZero {
                let raised =
                    self.emitter.ins().iadd_imm_u(multiple, ((divisor - 1) << distance) as i64);
                let is_negative = self.emitter.compare(IntCC::SignedLessThan, multiple, 0);
                multiple = self.emitter.ins().select(is_negative, raised, multiple);
            }
            self.emitter.ins().sshr_imm_u(multiple, i64::from(divisor.ilog2() + distance))
        } else {
            // Below zero, `z / d` is `-(-z / d)` toward zero, and `!(!z / d)` downwards.
            let sign = self.emitter.ins().sshr_imm_u(word, SIGN_SHIFT);
            let flipped = self.emitter.ins().bxor(word, sign);
            let value = match rounding {
                Rounding::TowardZero => self.emitter.ins().isub(flipped, sign),
                Rounding::Down | Rounding::Euclidean => self.emitter.mask(flipped, !1),
            };
            let magnitude = Small::new(value, Signed::MAX_PLAIN + 1);
            let quotient = self.quotient(magnitude, divisor);
            let flipped = self.emitter.ins().bxor(quotient, sign);
            match rounding {
                Rounding::TowardZero => self.emitter.ins().isub(flipped, sign),
                Rounding::Down | Rounding::Euclidean => flipped,
            }
        };
        self.shift(Opcode::Ishl, quotient, 1)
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
