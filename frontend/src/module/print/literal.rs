//! Printing the constructors of `Std` as the literals that abbreviate them.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Doc, Precedence, Printer, Style, at, text};
use crate::module::globals::{ConstructorId, DataId};
use crate::module::scope::Meaning;
use crate::module::standard::Known;
use crate::module::term::{Passing, Term};

impl Printer<'_> {
    fn is_known(&self, id: ConstructorId, known: Known) -> bool {
        self.globals.standard.get(known) == Some(Meaning::Constructor(id))
    }

    pub(super) fn literal(&self, term: &Term, place: Precedence) -> Option<Doc> {
        match constructor_of_number(term) {
            Some((id, number)) => self.number_literal(id, number, place),
            None => self.string(term).map(|it| text(format!("{it:?}"))),
        }
    }

    /// A character or an integer. A bare numeral might be read back as a `Nat`.
    pub(super) fn number_literal(
        &self,
        id: ConstructorId,
        number: &BigUint,
        place: Precedence,
    ) -> Option<Doc> {
        if self.is_known(id, Known::NegSucc) {
            return Some(at(Precedence::Pair, place, text(format!("-{}", number + 1u8))));
        }
        if self.is_known(id, Known::ToInt) && self.style != Style::Explicit {
            return Some(text(number));
        }
        self.character(id, number).map(|it| text(format!("{it:?}")))
    }

    /// Messages call a `List Char` by its shorter name.
    pub(super) fn as_string_type(
        &self,
        id: DataId,
        arguments: &[(Passing, Rc<Term>)],
    ) -> Option<Meaning> {
        let is = |id, known| self.globals.standard.data(known) == Some(id);
        let is_string = is(id, Known::List)
            && matches!(arguments, [(_, element)] if matches!(element.bare(), Term::Data(it, _) if is(*it, Known::Char)));
        self.globals
            .standard
            .get(Known::String)
            .filter(|_| is_string && self.style != Style::Explicit)
    }

    fn character(&self, id: ConstructorId, code: &BigUint) -> Option<char> {
        char::from_u32(code.to_u32().filter(|_| self.is_known(id, Known::FromCode))?)
    }

    /// One that is not empty, and has no size that would have to be written.
    fn string(&self, mut term: &Term) -> Option<String> {
        let mut string = String::new();
        loop {
            let (&Term::Constructor(id), [(_, size), fields @ ..]) = term.application() else {
                return None;
            };
            if self.style == Style::Explicit
                && !matches!(&**size, Term::Size(it) if it.is_infinite())
            {
                return None;
            }
            let ([(_, first), (_, rest)], true) = (fields, self.is_known(id, Known::Cons)) else {
                return (self.is_known(id, Known::Nil) && !string.is_empty()).then_some(string);
            };
            let (id, code) = constructor_of_number(first)?;
            string.push(self.character(id, code)?);
            term = rest;
        }
    }
}

fn constructor_of_number(term: &Term) -> Option<(ConstructorId, &BigUint)> {
    let (&Term::Constructor(id), [(_, field)]) = term.application() else { return None };
    if let Term::Numeral(_, number, _) = field.bare() { Some((id, number)) } else { None }
}
