//! Arithmetic on *limbs*: the 64-bit digits of a number, lowest first.
//!
//! An operand has no zero limb at the top. A result fills all of its slice, so it may have some.
//! The linear and the schoolbook algorithms are here, and work in place. Long operands go to
//! `dashu_int`, whose subquadratic algorithms repay the copying.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_int::UBig;
use dashu_int::ops::DivRem;

/// In limbs of the shorter factor.
pub(super) const LONG_PRODUCT: usize = 32;
/// In limbs of the divisor, and of the quotient.
pub(super) const LONG_DIVISION: usize = 40;
/// The compiler keeps the carry in the processor's flag only within straight-line code.
const UNROLLED: usize = 16;

pub fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

pub fn compare(left: &[u64], right: &[u64]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

fn longer_first<'a>(left: &'a [u64], right: &'a [u64]) -> (&'a [u64], &'a [u64]) {
    if left.len() < right.len() { (right, left) } else { (left, right) }
}

fn assign(result: &mut [u64], limbs: &[u64]) {
    let (low, high) = result.split_at_mut(limbs.len());
    low.copy_from_slice(limbs);
    high.fill(0);
}

/// Adds or subtracts limb by limb, and gives the last carry.
#[inline(always)]
fn ripple(
    result: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> bool {
    let mut carry = false;
    let groups = long.as_chunks::<UNROLLED>().0.iter().zip(short.as_chunks::<UNROLLED>().0);
    for (result, (long, short)) in result.as_chunks_mut::<UNROLLED>().0.iter_mut().zip(groups) {
        for index in 0..UNROLLED {
            (result[index], carry) = step(long[index], short[index], carry);
        }
    }
    for index in short.len() / UNROLLED * UNROLLED..long.len() {
        (result[index], carry) = step(long[index], *short.get(index).unwrap_or(&0), carry);
    }
    carry
}

/// The sum has one limb more than the longer operand.
pub fn add(sum: &mut [u64], left: &[u64], right: &[u64]) {
    let (long, short) = longer_first(left, right);
    sum[long.len()] = ripple(sum, long, short, u64::carrying_add).into();
}

/// The difference is as long as `larger`.
pub fn subtract(difference: &mut [u64], larger: &[u64], smaller: &[u64]) {
    ripple(difference, larger, smaller, u64::borrowing_sub);
}

/// The product is as long as the factors together, and neither is 0.
pub fn multiply(product: &mut [u64], left: &[u64], right: &[u64]) {
    let (long, short) = longer_first(left, right);
    if short.len() >= LONG_PRODUCT {
        let first = UBig::from_words(long);
        let result = if long == short { first.sqr() } else { first * UBig::from_words(short) };
        return assign(product, result.as_words());
    }
    #[cfg(target_arch = "x86_64")]
    if long.len() >= UNROLLED && wide_multiply::is_available() {
        // SAFETY: the processor has the instruction.
        return unsafe { wide_multiply::schoolbook(product, long, short) };
    }
    schoolbook(product, long, short);
}

/// The same code with `mulx`, which needs no particular registers and leaves the carry alone.
#[cfg(target_arch = "x86_64")]
mod wide_multiply {
    use core::arch::x86_64::{__cpuid, __cpuid_count};
    use core::sync::atomic::AtomicU8;
    use core::sync::atomic::Ordering::Relaxed;

    const UNKNOWN: u8 = 2;

    pub fn is_available() -> bool {
        // Asking takes microseconds in a virtual machine.
        static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
        if ANSWER.load(Relaxed) == UNKNOWN {
            let has_bmi2 = __cpuid(0).eax >= 7 && __cpuid_count(7, 0).ebx & 1 << 8 != 0;
            ANSWER.store(has_bmi2.into(), Relaxed);
        }
        ANSWER.load(Relaxed) == 1
    }

    #[target_feature(enable = "bmi2")]
    pub fn schoolbook(product: &mut [u64], long: &[u64], short: &[u64]) {
        super::schoolbook(product, long, short);
    }
}

#[inline(always)]
fn schoolbook(product: &mut [u64], long: &[u64], short: &[u64]) {
    product[long.len()] = scale(product, long, short[0]);
    for (row, &factor) in short.iter().enumerate().skip(1) {
        product[row + long.len()] = add_multiple(&mut product[row..], long, factor);
    }
}

/// Stores `limbs * factor`, and gives the limb above.
#[inline(always)]
fn scale(result: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    let (groups, rest) = limbs.as_chunks::<UNROLLED>();
    for (result, group) in result.as_chunks_mut::<UNROLLED>().0.iter_mut().zip(groups) {
        let mut bit = false;
        for index in 0..UNROLLED {
            let (low, high) = group[index].carrying_mul(factor, 0);
            (result[index], bit) = low.carrying_add(carry, bit);
            carry = high;
        }
        carry += u64::from(bit);
    }
    for (result, &limb) in result[limbs.len() - rest.len()..].iter_mut().zip(rest) {
        (*result, carry) = limb.carrying_mul(factor, carry);
    }
    carry
}

/// Adds `limbs * factor`, and gives what is left for the limb above.
#[inline(always)]
fn add_multiple(result: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (result, &limb) in result.iter_mut().zip(limbs) {
        (*result, carry) = limb.carrying_mul_add(factor, *result, carry);
    }
    carry
}

/// Subtracts `limbs * factor`, and gives what is left for the limb above.
fn subtract_multiple(result: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (result, &limb) in result.iter_mut().zip(limbs) {
        let (low, high) = limb.carrying_mul(factor, carry);
        let (difference, borrow) = result.overflowing_sub(low);
        (*result, carry) = (difference, high + u64::from(borrow));
    }
    carry
}

/// The quotient has one limb more than the lengths differ by. The divisor is not 0, nor longer.
pub fn divide(quotient: &mut [u64], dividend: &[u64], divisor: &[u64]) {
    if let [divisor] = *divisor {
        divide_by_limb(dividend, divisor, |index, limb| quotient[index] = limb);
        return;
    }
    // With the low limbs of both cut off, the quotient `q` is no smaller. Those limbs take less
    // than `q` from the remainder, so `q` is exact unless the remainder is below it.
    let cut = divisor.len().saturating_sub(quotient.len() + 1);
    let remainder = divide_long(quotient, &dividend[cut..], &divisor[cut..]);
    if cut > 0 && compare(trimmed(&remainder), trimmed(quotient)).is_lt() {
        divide_long(quotient, dividend, divisor);
    }
}

/// The remainder is as long as the divisor, which is not 0, nor longer than the dividend.
pub fn remainder(remainder: &mut [u64], dividend: &[u64], divisor: &[u64]) {
    if let [divisor] = *divisor {
        remainder[0] = divide_by_limb(dividend, divisor, |_, _| {});
    } else {
        let mut quotient = vec![0; dividend.len() - divisor.len() + 1];
        assign(remainder, trimmed(&divide_long(&mut quotient, dividend, divisor)));
    }
}

/// The limb at `index` of the number shifted left by fewer than 64 bits.
fn shifted(limbs: &[u64], index: usize, shift: u32) -> u64 {
    let limb = |index: usize| u128::from(*limbs.get(index).unwrap_or(&0));
    ((limb(index) << 64 | limb(index.wrapping_sub(1))) << (shift % 64) >> 64) as u64
}

/// A limb with its top bit set, which divides by multiplying: Möller and Granlund, "Improved
/// division by invariant integers" (2011), algorithm 4.
struct Divisor {
    limb: u64,
    reciprocal: u64,
}

impl Divisor {
    fn new(limb: u64) -> Divisor {
        Divisor {
            limb,
            reciprocal: ((u128::from(!limb) << 64 | u128::from(u64::MAX)) / u128::from(limb))
                as u64,
        }
    }

    /// The quotient and the remainder of two limbs, of which `high` is below the divisor.
    #[inline(always)]
    fn divide(&self, high: u64, low: u64) -> (u64, u64) {
        let dividend = u128::from(high) << 64 | u128::from(low);
        let estimate = u128::from(self.reciprocal) * u128::from(high) + dividend;
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let remainder = low.wrapping_sub(quotient.wrapping_mul(self.limb));
        let (quotient, remainder) = core::hint::select_unpredictable(
            remainder > estimate as u64,
            (quotient.wrapping_sub(1), remainder.wrapping_add(self.limb)),
            (quotient, remainder),
        );
        if remainder >= self.limb {
            core::hint::cold_path();
            return (quotient + 1, remainder - self.limb);
        }
        (quotient, remainder)
    }
}

/// Gives the remainder, and `store` each limb of the quotient.
#[inline(always)]
fn divide_by_limb(dividend: &[u64], divisor: u64, mut store: impl FnMut(usize, u64)) -> u64 {
    if divisor.is_power_of_two() {
        let pairs = (0..dividend.len()).map(|index| (index, dividend.get(index + 1).unwrap_or(&0)));
        for (index, &above) in pairs {
            let both = u128::from(above) << 64 | u128::from(dividend[index]);
            store(index, (both >> divisor.ilog2()) as u64);
        }
        return dividend[0] & (divisor - 1);
    }
    let shift = divisor.leading_zeros();
    let divisor = Divisor::new(divisor << shift);
    let mut remainder = shifted(dividend, dividend.len(), shift);
    for index in (0..dividend.len()).rev() {
        let limb;
        (limb, remainder) = divisor.divide(remainder, shifted(dividend, index, shift));
        store(index, limb);
    }
    remainder >> shift
}

/// Gives the remainder of a division by at least two limbs. This is Knuth's algorithm D, except
/// that only the limbs from which a digit is estimated are ever shifted.
fn divide_long(quotient: &mut [u64], dividend: &[u64], divisor: &[u64]) -> Vec<u64> {
    let length = divisor.len();
    if length.min(quotient.len()) >= LONG_DIVISION {
        let (whole, rest) = UBig::from_words(dividend).div_rem(UBig::from_words(divisor));
        assign(quotient, whole.as_words());
        return rest.as_words().to_vec();
    }
    let shift = divisor[length - 1].leading_zeros();
    let top = Divisor::new(shifted(divisor, length - 1, shift));
    let second = shifted(divisor, length - 2, shift);
    let mut rest = [dividend, &[0]].concat();
    for place in (0..quotient.len()).rev() {
        let window = &mut rest[place..=place + length];
        let [high, middle, low] = [0, 1, 2].map(|below| shifted(window, length - below, shift));
        let mut digit = u64::MAX;
        if high < top.limb {
            let left_over;
            (digit, left_over) = top.divide(high, middle);
            let kept = u128::from(left_over) << 64 | u128::from(low);
            digit -= u64::from(u128::from(digit) * u128::from(second) > kept);
        }
        // The estimate is never too small, and seldom too large.
        let borrow = subtract_multiple(window, divisor, digit);
        let (mut above, mut is_negative) = window[length].overflowing_sub(borrow);
        while is_negative {
            let has_wrapped;
            (above, has_wrapped) = above.overflowing_add(add_multiple(window, divisor, 1));
            (digit, is_negative) = (digit - 1, !has_wrapped);
        }
        (quotient[place], window[length]) = (digit, above);
    }
    rest.truncate(length);
    rest
}
