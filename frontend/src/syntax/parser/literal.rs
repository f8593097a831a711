//! The values of numerals, characters and strings.

use std::ops::Range;

use num_bigint::BigUint;
use rustc_literal_escaper::{EscapeError, unescape_str};

use super::{Parsed, Parser, SyntaxError};
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn numeral(&mut self) -> BigUint {
        self.advance();
        decimal(self.text_of(self.next - 1).as_bytes())
    }

    /// The text between the quotes of a literal, with Rust's escapes.
    #[inline(never)]
    pub(super) fn string(&mut self) -> Parsed<String> {
        let quoted = self.text_of(self.next);
        self.reach(quoted.chars().count())?;
        let span = self.advance();
        unescape(&quoted[1..quoted.len() - 1]).map_err(|range| {
            let [start, end] =
                [range.start, range.end].map(|offset| span.start + 1 + offset as u32);
            SyntaxError::BadEscape.at(Span { start, end, ..span }).into()
        })
    }

    #[inline(never)]
    pub(super) fn character(&mut self) -> Parsed<char> {
        let span = self.here();
        self.string()?.parse().map_err(|_| SyntaxError::NotOneCharacter.at(span).into())
    }
}

/// The text with Rust's escapes replaced, or the place of the first that is wrong.
pub(crate) fn unescape(written: &str) -> Result<String, Range<usize>> {
    let (mut text, mut fault) = (String::new(), None);
    unescape_str(written, |range, character| match character {
        Ok(character) => text.push(character),
        // It is the double quote of `'"'`.
        Err(EscapeError::EscapeOnlyChar) => text.push('"'),
        Err(error) if error.is_fatal() => drop(fault.get_or_insert(range)),
        Err(_) => {}
    });
    fault.map_or(Ok(text), Err)
}

/// Halves long numerals, since reading digit by digit takes quadratic time.
fn decimal(digits: &[u8]) -> BigUint {
    if digits.len() <= 4096 {
        return BigUint::parse_bytes(digits, 10).expect("a numeral token holds only digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    decimal(high) * BigUint::from(10u8).pow(low.len() as u32) + decimal(low)
}
