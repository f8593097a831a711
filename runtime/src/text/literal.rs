//! Reading the notation of `Std`: lists, strings, characters and integers.

use alloc::vec::Vec;

use rustc_literal_escaper::{EscapeError, unescape_str};

use super::parse::{Error, Goal, Instruction, Parser, Position};
use crate::natural::Natural;
use crate::tables::{Input, Notation};

type Alternatives = [(u32, Vec<u32>)];

/// The constructors of a list, and the grammar of its elements.
#[derive(Clone, Copy)]
pub(super) struct List {
    nil: u32,
    cons: u32,
    element: u32,
}

/// The text between these quotes, with Rust's escapes.
fn unquote(token: &str, quote: char) -> Option<Vec<char>> {
    let (mut characters, mut is_valid) = (Vec::new(), true);
    unescape_str(token.strip_prefix(quote)?.strip_suffix(quote)?, |_, character| match character {
        Ok(character) => characters.push(character),
        // It is the double quote of `'"'`.
        Err(EscapeError::EscapeOnlyChar) => characters.push('"'),
        Err(error) => is_valid &= !error.is_fatal(),
    });
    is_valid.then_some(characters)
}

impl<'a> Parser<'a> {
    fn find(&self, alternatives: &'a Alternatives, notation: Notation) -> Option<(u32, &'a [u32])> {
        let found = alternatives.iter().find(|it| self.constructor(it.0).notation == notation);
        found.map(|it| (it.0, &it.1[..]))
    }

    fn alternatives(&self, input: u32) -> &'a Alternatives {
        match &self.interface.inputs[input as usize] {
            Input::Data { alternatives } => alternatives,
            _ => &[],
        }
    }

    fn list(&self, alternatives: &'a Alternatives) -> Option<List> {
        let (cons, fields) = self.find(alternatives, Notation::Cons)?;
        Some(List { nil: self.find(alternatives, Notation::Nil)?.0, cons, element: fields[0] })
    }

    /// With the constructor of a character.
    fn string(&self, alternatives: &'a Alternatives) -> Option<(List, u32)> {
        let list = self.list(alternatives)?;
        Some((list, self.find(self.alternatives(list.element), Notation::Character)?.0))
    }

    /// A whole argument that is a string needs no quotes. Says whether this is one.
    pub(super) fn bare_string(&mut self, input: u32, text: &str) -> bool {
        let string = self.string(self.alternatives(input)).filter(|_| !text.starts_with('"'));
        string.inspect(|it| self.emit_string(*it, text.chars().collect())).is_some()
    }

    fn emit_string(&mut self, (list, character): (List, u32), characters: Vec<char>) {
        characters.iter().for_each(|it| self.emit_character(character, *it));
        self.end_list(list, characters.len() as u64);
    }

    fn emit_character(&mut self, constructor: u32, character: char) {
        let code = Instruction::Number(u32::from(character).into());
        self.instructions.extend([code, Instruction::Construct(constructor)]);
    }

    fn end_list(&mut self, list: List, length: u64) {
        self.instructions
            .extend([Instruction::Construct(list.nil), Instruction::Repeat(list.cons, length)]);
    }

    /// Reads a literal of a type with these constructors. Says whether one comes next.
    pub(super) fn literal(&mut self, alternatives: &'a Alternatives) -> bool {
        let token = self.peek().text;
        let is_empty_list = token == "[" && self.tokens[self.next + 1].text == "]";
        if let Some((nil, _)) = self.find(alternatives, Notation::Nil).filter(|_| is_empty_list) {
            self.advance();
            self.instructions.push(Instruction::Construct(nil));
        } else if let Some(list) = self.list(alternatives).filter(|_| token == "[") {
            self.goals.extend([Goal::Elements(list, 1), Goal::Value(list.element, Position::Free)]);
        } else if let Some((string, text)) = self.string(alternatives).zip(unquote(token, '"')) {
            self.emit_string(string, text);
        } else if let Some((id, _)) = self.find(alternatives, Notation::Character)
            && let Some(&[character]) = unquote(token, '\'').as_deref()
        {
            self.emit_character(id, character);
        } else if let Some((id, number)) = self.integer(alternatives, token) {
            self.instructions.extend([Instruction::Number(number), Instruction::Construct(id)]);
        } else {
            return false;
        }
        self.advance();
        true
    }

    fn integer(&self, alternatives: &'a Alternatives, token: &str) -> Option<(u32, Natural)> {
        let positive = self.find(alternatives, Notation::Integer)?.0;
        let digits = token.strip_prefix('-').unwrap_or(token);
        let size = Natural::parse(digits)?;
        match size.predecessor().filter(|_| digits != token) {
            Some(field) => Some((self.find(alternatives, Notation::NegativeInteger)?.0, field)),
            None => Some((positive, size)),
        }
    }

    /// After so many elements of a list.
    pub(super) fn more_elements(&mut self, list: List, count: u64) -> Result<(), Error> {
        if self.peek().text == "," {
            self.advance();
            self.goals.extend([
                Goal::Elements(list, count + 1),
                Goal::Value(list.element, Position::Free),
            ]);
        } else {
            self.expect("]", "`,` or `]`")?;
            self.end_list(list, count);
        }
        Ok(())
    }

    /// How a value of this type is written, if it has a notation.
    pub(super) fn describe_literal(&self, alternatives: &'a Alternatives) -> Option<&'static str> {
        let string = self.string(alternatives).map(|_| "a string, as in \"text\"");
        let others = [
            (Notation::Nil, "a list, as in [1, 2]"),
            (Notation::Character, "a character, as in 'c'"),
            (Notation::Integer, "an integer"),
        ];
        string.or_else(|| {
            others.iter().find(|it| self.find(alternatives, it.0).is_some()).map(|it| it.1)
        })
    }
}
