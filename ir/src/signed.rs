//! Integers, as natural numbers that encode them. A pass that knows nothing of signs is then still
//! right, and so is the collector.
//!
//! ```text
//! -2^62 <= z < 2^62     z modulo 2^63           a small number, whose word is 2z in two's complement
//! any other z           |z| * 2^64 + (z < 0)    a big one, with the sign in a limb of its own
//! ```
//!
//! Each integer has one encoding, so [`Comparison::Equal`](crate::Comparison) serves them too.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{Euclid, Signed as _, ToPrimitive, Zero};

use crate::Atom;

const SMALL_BITS: u32 = 63;

/// An operation on integers of any size. All are total, and none wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Signed {
    /// From two natural numbers to an integer: `a - b`.
    Difference,
    /// From two integers to a natural number: `|a - b|`.
    Distance,
    Add,
    Subtract,
    Multiply,
    /// `a / 0` is 0.
    Divide(Rounding),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    TowardZero,
    Down,
    /// So that the remainder is never negative.
    Euclidean,
}

impl Signed {
    /// An integer from 0 up to this is its own encoding.
    pub const MAX_PLAIN: u64 = (1 << (SMALL_BITS - 1)) - 1;

    pub fn encode(integer: &BigInt) -> BigUint {
        let limit = Self::MAX_PLAIN as i64;
        match integer.to_i64().filter(|small| (!limit..=limit).contains(small)) {
            Some(small) => (small as u64 % (1 << SMALL_BITS)).into(),
            None => (integer.magnitude() << u64::BITS) + u8::from(integer.is_negative()),
        }
    }

    pub fn decode(number: &BigUint) -> BigInt {
        match number.to_i64() {
            Some(small) => (small << 1 >> 1).into(),
            None if number.bit(0) => BigInt::from_biguint(Sign::Minus, number >> u64::BITS),
            None => (number >> u64::BITS).into(),
        }
    }

    pub(crate) fn evaluate(self, left: &BigUint, right: &BigUint) -> BigUint {
        let [left, right] = [left, right].map(|operand| match self {
            Signed::Difference => operand.clone().into(),
            _ => Signed::decode(operand),
        });
        Signed::encode(&match self {
            Signed::Distance => return (left - right).into_parts().1,
            Signed::Add => left + right,
            Signed::Difference | Signed::Subtract => left - right,
            Signed::Multiply => left * right,
            Signed::Divide(_) if right.is_zero() => right,
            Signed::Divide(Rounding::TowardZero) => left / right,
            Signed::Divide(Rounding::Down) if right.is_negative() => (-left).div_euclid(&-right),
            Signed::Divide(Rounding::Down | Rounding::Euclidean) => left.div_euclid(&right),
        })
    }
}

impl Atom {
    pub fn integer(value: impl Into<BigInt>) -> Atom {
        Atom::Number(Signed::encode(&value.into()).into())
    }
}

#[test]
fn integers_survive_encoding_and_round_as_named() {
    let powers = [0, 61, 62, 63, 64, 130].map(|bits| BigInt::from(1) << bits);
    for integer in
        powers.iter().flat_map(|power: &BigInt| [power - 1, power + 0, -power, -power - 1])
    {
        assert_eq!(Signed::decode(&Signed::encode(&integer)), integer);
    }
    let quotients = |rounding| {
        [(7, 2), (-7, 2), (7, -2), (-7, -2), (-7, 0)].map(|(a, b)| {
            let [a, b] = [a, b].map(|it| Signed::encode(&it.into()));
            Signed::decode(&Signed::Divide(rounding).evaluate(&a, &b)).to_i32().unwrap()
        })
    };
    assert_eq!(quotients(Rounding::TowardZero), [3, -3, -3, 3, 0]);
    assert_eq!(quotients(Rounding::Down), [3, -4, -4, 3, 0]);
    assert_eq!(quotients(Rounding::Euclidean), [3, -4, -3, 4, 0]);
}
