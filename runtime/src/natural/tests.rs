//! Arithmetic in a heap under stress, against `num-bigint`.

use fastrand::Rng;
use num_bigint::BigUint;

use super::limbs::{LONG_DIVISION, LONG_PRODUCT};
use super::*;
use crate::heap::tests::heap;

/// Limbs at the extremes make the rare carries and corrections common.
fn number(random: &mut Rng, length: usize) -> BigUint {
    let extremes = [0, 1, u64::MAX, u64::MAX - 1, 1 << 63, u64::MAX >> 1];
    let odds = random.u8(..=4);
    let mut limb = || match random.u8(..4) < odds {
        true => extremes[random.usize(..extremes.len())],
        false => random.u64(..) >> (random.u32(..64) * random.u32(..2)),
    };
    (0..length).fold(BigUint::ZERO, |high, _| (high << 64) + limb())
}

fn check(heap: &mut Heap, left: &BigUint, right: &BigUint) {
    let is_zero = *right == BigUint::ZERO;
    let expectations = [
        (Operator::Add, left + right),
        (Operator::Subtract, left.max(right) - right),
        (Operator::Multiply, left * right),
        (Operator::Divide, if is_zero { BigUint::ZERO } else { left / right }),
        (Operator::Remainder, if is_zero { left.clone() } else { left % right }),
    ];
    for (index, operand) in [left, right].into_iter().enumerate() {
        heap.scratch_roots = index;
        let value = store(heap, &operand.to_u64_digits());
        heap.scratch(index).set(value);
    }
    heap.scratch_roots = 2;
    let operands = [heap.scratch(0), heap.scratch(1)];
    assert_eq!(compare(operands[0].get(), operands[1].get()), left.cmp(right));
    for (operator, expected) in expectations {
        let result = calculate(heap, operator, operands);
        let limbs = expected.to_u64_digits();
        assert_eq!(Operand::of(result).limbs(), limbs, "{operator:?} {left} {right}");
        assert_eq!(result.as_small().is_some(), expected.bits() < 64);
    }
}

#[test]
fn all_operations_agree_on_both_sides_of_each_threshold() {
    let (mut heap, mut random) = (heap(), Rng::with_seed(1));
    let around = |length: usize| length - 1..=length + 1;
    let thresholds = [16, LONG_PRODUCT, LONG_DIVISION, 2 * LONG_DIVISION].map(around);
    let lengths: Vec<usize> = (0..6).chain(thresholds.into_iter().flatten()).collect();
    for (&first, &second) in lengths.iter().flat_map(|a| lengths.iter().map(move |b| (a, b))) {
        for _ in 0..if first.max(second) < 6 { 400 } else { 4 } {
            let [left, right] = [first, second].map(|length| number(&mut random, length));
            check(&mut heap, &left, &right);
            check(&mut heap, &left, &left);
            // Next to a multiple, the top limbs alone do not settle the quotient.
            let multiple = &left * &right;
            check(&mut heap, &multiple, &right);
            check(&mut heap, &(multiple.max(1u8.into()) - 1u8), &right);
        }
    }
}

#[test]
fn long_numbers_agree_and_survive_decimal_text() {
    let (mut heap, mut random) = (heap(), Rng::with_seed(2));
    for length in [0, 1, 2, 3, 20, 150, 700, 4500] {
        let [left, right] = [2 * length, length].map(|length| number(&mut random, length));
        check(&mut heap, &left, &right);
        let text = right.to_string();
        let value = Natural::parse(&text).unwrap().store(&mut heap);
        assert_eq!(Operand::of(value).limbs(), right.to_u64_digits());
        assert_eq!(Natural::load(value).to_string(), text);
    }
}
