//! Recursive descent over the tokens of one file, without backtracking.
//!
//! A method named after a piece of grammar consumes that piece or fails. One that starts with
//! `maybe_` consumes nothing when the piece is not there, and one with `at_` only looks.

mod binder;
mod declaration;
mod expression;
mod pattern;
mod recovery;

use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::ast::{Decl, Name};
use super::lexer::{self, Kind, NO_OPERATORS, Token};
use super::{NESTING_LIMIT, NameIds, too_deep};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

const NO_LISTS: &str = "a list is written with its constructors, as in `cons 1 (cons 2 nil)`";

/// The error is boxed to keep the frames of a deep descent small.
type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Parser<'a> {
    file: FileId,
    text: &'a str,
    tokens: Vec<Token>,
    /// The indices of the `(` tokens whose `)` is followed by `>`.
    size_groups: FxHashSet<usize>,
    /// The index of the first token that is not consumed.
    next: usize,
    /// How many constructs enclose that token.
    depth: usize,
    /// One copy of each name's text.
    words: FxHashSet<Rc<str>>,
    ids: NameIds,
}

impl<'a> Parser<'a> {
    pub(super) fn new(file: FileId, text: &'a str, ids: NameIds) -> Parser<'a> {
        let tokens = lexer::tokenize(text);
        let size_groups = pattern::groups_before_greater(&tokens);
        let words = FxHashSet::default();
        Parser { file, text, tokens, size_groups, next: 0, depth: 0, words, ids }
    }

    pub(super) fn next_declaration(&mut self, errors: &mut Vec<Diagnostic>) -> Option<Decl> {
        let first = self.next;
        (!self.at(Kind::End)).then(|| {
            self.declaration().unwrap_or_else(|error| {
                errors.push(*error);
                self.recover(first)
            })
        })
    }

    fn kind_of(&self, index: usize) -> Kind {
        self.tokens.get(index).map_or(Kind::End, |token| token.kind)
    }

    fn span_of(&self, index: usize) -> Span {
        let Token { start, end, .. } = self.tokens[index];
        Span { file: self.file, start, end }
    }

    fn text_of(&self, index: usize) -> &'a str {
        let Token { start, end, .. } = self.tokens[index];
        &self.text[start as usize..end as usize]
    }

    fn peek(&self) -> Kind {
        self.kind_of(self.next)
    }

    fn peek_ahead(&self, distance: usize) -> Kind {
        self.kind_of(self.next + distance)
    }

    fn at(&self, kind: Kind) -> bool {
        self.peek() == kind
    }

    fn here(&self) -> Span {
        self.span_of(self.next)
    }

    /// From `start` to the end of the last consumed token.
    fn since(&self, start: Span) -> Span {
        start.to(self.span_of(self.next - 1))
    }

    fn advance(&mut self) -> Span {
        self.next += 1;
        self.span_of(self.next - 1)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, kind: Kind, wanted: &str) -> Parsed<Span> {
        if self.at(kind) { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    /// Consumes the partner of the bracket at `opening`.
    fn close(&mut self, kind: Kind, wanted: &str, opening: Span) -> Parsed<Span> {
        if self.at(kind) {
            return Ok(self.advance());
        }
        let error = self.expected(wanted);
        Err(match self.peek() {
            Kind::Invalid => error,
            _ => Box::new(error.also(opening, "this is still open")),
        })
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let text = self.text_of(self.next);
        let found = match self.peek() {
            Kind::Invalid => return Box::new(lexer::explain_invalid(text, self.here())),
            Kind::End => "the end of the file".to_owned(),
            Kind::Numeral => "a numeral".to_owned(),
            Kind::Name | Kind::QualifiedName => format!("`{text}`"),
            _ if text.starts_with(char::is_alphabetic) => format!("the keyword `{text}`"),
            _ => format!("`{text}`"),
        };
        let message = format!("expected {wanted}, found {found}");
        let label = format!("expected {wanted}");
        // What is missing belongs to the unfinished declaration, not to the one after it.
        let has_run_on = self.next > 0 && self.at_declaration() && self.starts_line(self.next);
        let span = if has_run_on { self.after_previous() } else { self.here() };
        let help = self.foreign_habit().map(str::to_owned);
        Box::new(Diagnostic { help, ..Diagnostic::error(span, message).label(label) })
    }

    /// What the next token would mean in another language, and what to write here.
    fn foreign_habit(&self) -> Option<&'static str> {
        use Kind::*;
        let previous = self.kind_of(self.next.checked_sub(1)?);
        let is_infix = matches!(previous, Name | Numeral | CloseParen)
            && matches!(self.peek_ahead(1), Name | Numeral | OpenParen | Equals);
        match (self.peek(), self.peek_ahead(1)) {
            (Star | Minus | PlusPlus | Caret | LessOrEqual | Greater, _) | (Equals, Equals)
                if is_infix =>
            {
                Some(NO_OPERATORS)
            }
            (OpenBracket, CloseBracket | Numeral) => Some(NO_LISTS),
            (CloseBracket, _) if previous == OpenBracket => Some(NO_LISTS),
            (Comma, _) if self.kind_of(self.next.checked_sub(2)?) == OpenBracket => Some(NO_LISTS),
            _ => None,
        }
    }

    fn after_previous(&self) -> Span {
        let previous = self.span_of(self.next - 1);
        Span { start: previous.end, ..previous }
    }

    fn starts_line(&self, index: usize) -> bool {
        let Some(previous) = index.checked_sub(1) else { return true };
        let gap = self.tokens[previous].end as usize..self.tokens[index].start as usize;
        self.text[gap].contains('\n')
    }

    /// Fails unless `levels` more fit under the nesting limit.
    fn ensure_room(&self, levels: usize) -> Parsed<()> {
        if self.depth + levels > NESTING_LIMIT {
            return Err(Box::new(too_deep(self.here())));
        }
        Ok(())
    }

    /// Parses something that lies `levels` deeper in the tree.
    fn nested<T>(
        &mut self,
        levels: usize,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.ensure_room(levels)?;
        self.depth += levels;
        let parsed = parse(self);
        self.depth -= levels;
        parsed
    }

    fn comma_separated<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Kind::Comma) {
            self.ensure_room(items.len())?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn intern(&mut self, text: &str) -> Rc<str> {
        self.words.get(text).cloned().unwrap_or_else(|| {
            let word = Rc::<str>::from(text);
            self.words.insert(word.clone());
            word
        })
    }

    fn name_of(&mut self, index: usize) -> Name {
        let text = self.intern(self.text_of(index));
        Name { text, span: self.span_of(index), id: self.ids.fresh() }
    }

    fn name(&mut self, wanted: &str) -> Parsed<Name> {
        self.expect(Kind::Name, wanted)?;
        Ok(self.name_of(self.next - 1))
    }

    /// A name or `_`.
    fn maybe_variable(&mut self) -> Option<Name> {
        (self.eat(Kind::Name) || self.eat(Kind::Underscore)).then(|| self.name_of(self.next - 1))
    }

    fn variable(&mut self) -> Parsed<Name> {
        self.maybe_variable().ok_or_else(|| self.expected("a variable"))
    }

    fn variables(&mut self) -> Parsed<Vec<Name>> {
        let mut names = Vec::new();
        while let Some(name) = self.maybe_variable() {
            names.push(name);
            self.ensure_room(names.len())?;
        }
        Ok(names)
    }

    fn numeral(&mut self) -> BigUint {
        self.advance();
        decimal(self.text_of(self.next - 1).as_bytes())
    }
}

/// Halves long numerals, since reading digit by digit takes quadratic time.
fn decimal(digits: &[u8]) -> BigUint {
    if digits.len() <= 4096 {
        return BigUint::parse_bytes(digits, 10).expect("a numeral token holds only digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    decimal(high) * BigUint::from(10u8).pow(low.len() as u32) + decimal(low)
}
