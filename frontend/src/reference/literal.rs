//! The values that `Std` has a notation for: lists, strings, characters and integers.

use std::fmt::Write;
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Stop;
use super::machine::Machine;
use super::read::construct;
use super::value::{Thunk, Value};
use crate::core::{ConstructorId, Program};

fn standard(program: &Program, name: &str) -> ConstructorId {
    program.standard_constructor(name).expect("a type of `Std` brings those that it is made of")
}

pub(super) fn list<'p>(program: &Program, elements: Vec<Thunk<'p>>) -> Thunk<'p> {
    let (nil, cons) = (standard(program, "nil"), standard(program, "cons"));
    let empty = construct(program, nil, Vec::new()).into();
    elements
        .into_iter()
        .rfold(empty, |rest, first| construct(program, cons, vec![first, rest]).into())
}

/// Applies constructors, each of which has one `Nat`, to their numbers.
pub(super) fn of_numbers<'p>(program: &Program, name: &str) -> impl Fn(BigUint) -> Thunk<'p> {
    let (id, nat) = (standard(program, name), program[standard(program, "zero")].data);
    move |number| Value::Construct(id, Rc::new([Value::Number(nat, Rc::new(number)).into()])).into()
}

pub(super) fn string<'p>(program: &Program, codes: impl IntoIterator<Item = u32>) -> Thunk<'p> {
    list(
        program,
        codes.into_iter().map(BigUint::from).map(of_numbers(program, "fromCode")).collect(),
    )
}

/// Characters between quotes, with Rust's escapes.
pub(super) fn quoted(codes: &[u32], quote: char) -> String {
    let mut text = String::from(quote);
    for &code in codes {
        let _ = match char::from_u32(code) {
            Some(other @ ('"' | '\'')) if other != quote => text.write_char(other),
            Some(character) => write!(text, "{}", character.escape_debug()),
            None => write!(text, "\\u{{{code:x}}}"),
        };
    }
    text.push(quote);
    text
}

impl<'p> Machine<'p, '_> {
    pub(super) fn number_in(&mut self, field: &Thunk<'p>) -> Result<BigUint, Stop> {
        let value = self.evaluate(field.clone())?;
        self.count(value)
    }

    pub(super) fn code(&mut self, field: &Thunk<'p>) -> Result<u32, Stop> {
        Ok(self.number_in(field)?.to_u32().unwrap_or(u32::MAX))
    }

    pub(super) fn codes(&mut self, mut string: Thunk<'p>) -> Result<Vec<u32>, Stop> {
        let mut codes = Vec::new();
        while let [first, rest] = &*self.parts(string)?.1 {
            let (_, character) = self.parts(first.clone())?;
            codes.push(self.code(&character[0])?);
            string = rest.clone();
        }
        Ok(codes)
    }
}
