//! Arithmetic in a heap under stress, against `num-bigint`.

use fastrand::Rng;
use num_bigint::BigUint;

use super::limbs::{LONG_DIVISION, LONG_PRODUCT};
use super::runs::LONG_DIVISOR;
use super::*;
use crate::heap::tests::heap;
use crate::tables::Step;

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

#[test]
fn an_estimated_quotient_is_exact_also_next_to_a_multiple() {
    let (mut heap, mut random) = (heap(), Rng::with_seed(3));
    let step = |operator, left, right, is_deferred| Step { operator, left, right, is_deferred };
    // (a * k - b) / d
    let steps = [
        step(Operator::Multiply, 0, 1, true),
        step(Operator::Subtract, 4, 2, true),
        step(Operator::Divide, 5, 3, false),
    ];
    let mut estimated = 0;
    for round in 0..2000 {
        let divisor = number(&mut random, LONG_DIVISOR + 1) + 1u8;
        let [a, k, quotient] = [LONG_DIVISOR + 4, 1, 1].map(|it| number(&mut random, it));
        let lengths = [0, 1, LONG_DIVISOR - 2, LONG_DIVISOR + 1];
        let rest = number(&mut random, lengths[round % 4]);
        let near = quotient * &divisor;
        let near = if round % 8 < 4 { near + rest } else { near.max(rest.clone()) - rest };
        let product = &a * &k;
        let b = if product < near { near } else { &product - near };
        let expected = (product.max(b.clone()) - &b) / &divisor;
        for (index, operand) in [a, k, b, divisor].iter().enumerate() {
            heap.scratch_roots = index;
            let value = store(&mut heap, &operand.to_u64_digits());
            heap.scratch(index).set(value);
        }
        heap.scratch_roots = 4;
        run(&mut heap, &steps);
        assert_eq!(Operand::of(heap.scratch(6).get()).limbs(), expected.to_u64_digits());
        estimated += usize::from(heap.scratch(5).get() == Value::ABSENT);
    }
    assert!((100..1900).contains(&estimated), "{estimated}");
}
