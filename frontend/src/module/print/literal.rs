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

    /// The elements of a whole list, unless its sizes are to be written.
    pub(super) fn list_elements<'t>(&self, term: &'t Term) -> Option<Vec<&'t Term>> {
        self.cells(term).filter(|_| self.style != Style::Explicit)
    }

    fn cells<'t>(&self, mut term: &'t Term) -> Option<Vec<&'t Term>> {
        let mut elements = Vec::new();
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
                return self.is_known(id, Known::Nil).then_some(elements);
            };
            elements.push(&**first);
            term = rest;
        }
    }

    fn string(&self, term: &Term) -> Option<String> {
        let character =
            |it| constructor_of_number(it).and_then(|(id, code)| self.character(id, code));
        // Looking at the first cell alone keeps a long list of anything else linear.
        character(&term.application().1.get(1)?.1)?;
        self.cells(term)?.into_iter().map(character).collect()
    }
}

fn constructor_of_number(term: &Term) -> Option<(ConstructorId, &BigUint)> {
    let (&Term::Constructor(id), [(_, field)]) = term.application() else { return None };
    if let Term::Numeral(_, number, _) = field.bare() { Some((id, number)) } else { None }
}
