//! Looks for small numbers that satisfy some inequalities, which spares the prover a vain search.

use super::{Factor, Polynomial};

const ATTEMPTS: u64 = 64;
const VALUES: [i64; 16] = [0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 8, 13];

pub fn exists(inequalities: &[Polynomial]) -> bool {
    (0..ATTEMPTS).any(|attempt| {
        inequalities.iter().all(|fact| value(fact, attempt).is_some_and(|value| value >= 0))
    })
}

fn value(number: &Polynomial, attempt: u64) -> Option<i64> {
    number.evaluate(&mut |factor| match factor {
        Factor::Symbol(index) => {
            let mixed = (attempt << 8 ^ u64::from(*index)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            Some(VALUES[((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 60) as usize])
        }
        Factor::Opaque(_) => None,
        Factor::Quotient(division) => {
            let divisor = value(&division.divisor, attempt).filter(|divisor| *divisor > 0)?;
            Some(value(&division.dividend, attempt)?.div_euclid(divisor))
        }
    })
}
