//! Recursive descent over the tokens of one file, without backtracking.
//!
//! A method named after a piece of grammar consumes that piece or fails. One that starts with
//! `maybe_` consumes nothing when the piece is not there, and one with `at_` only looks.

mod application;
mod binder;
mod declaration;
mod entry;
mod expression;
mod keyword_form;
pub(super) mod literal;
mod lookahead;
mod module;
mod pattern;
mod recovery;
mod repair;
mod resume;
mod sequence;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::cst::{Decl, Name, Path};
use super::error::{NO_LISTS, NO_OPERATORS, SyntaxError};
use super::lexer::{self, Dialect, Kind, Token};
use crate::diagnostic::Coded;
use crate::source::{FileId, Span};
use lookahead::Lookahead;
pub(crate) use repair::repair;
pub(crate) use resume::reparse;

/// The error is boxed to keep the frames of a deep descent small.
type Parsed<T> = Result<T, Box<Coded>>;

pub(super) struct Parser<'a> {
    file: FileId,
    text: &'a str,
    dialect: Dialect,
    tokens: Vec<Token>,
    comments: Vec<Token>,
    lookahead: Lookahead,
    /// The index of the first token that is not consumed.
    next: usize,
    /// How many constructs enclose that token.
    depth: usize,
    /// The greatest depth since the innermost spine began.
    deepest: usize,
    /// One copy of each name's text.
    words: FxHashSet<Rc<str>>,
    /// Whether a `do` may lack its last expression, as it does while it is typed.
    is_repairing: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(file: FileId, text: &'a str, dialect: Dialect) -> Parser<'a> {
        let (tokens, comments) = lexer::tokenize(text, dialect);
        let lookahead = Lookahead::new(&tokens, dialect);
        let words = FxHashSet::default();
        Parser {
            file,
            text,
            dialect,
            tokens,
            comments,
            lookahead,
            next: 0,
            depth: 0,
            deepest: 0,
            words,
            is_repairing: false,
        }
    }

    pub(super) fn next_declaration(&mut self, errors: &mut Vec<Coded>) -> Option<Decl> {
        (!self.at(Kind::End))
            .then(|| self.recovering(self.next, errors, Self::declaration).unwrap_or_else(|it| *it))
    }

    fn is_module(&self) -> bool {
        self.dialect == Dialect::Module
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
    fn expected(&self, wanted: &str) -> Box<Coded> {
        let text = self.text_of(self.next);
        let found = match self.peek() {
            Kind::Invalid => return Box::new(self.invalid_token()),
            Kind::End => "the end of the file".to_owned(),
            Kind::Numeral => "a numeral".to_owned(),
            Kind::String => "a string".to_owned(),
            Kind::Name | Kind::QualifiedName => format!("`{text}`"),
            _ if text.starts_with(char::is_alphabetic) => format!("the keyword `{text}`"),
            _ => format!("`{text}`"),
        };
        // What is missing belongs to the unfinished declaration, not to the one after it.
        let has_run_on = self.next > 0 && self.at_declaration() && self.starts_line(self.next);
        let span = if has_run_on { self.after_previous() } else { self.here() };
        SyntaxError::Expected { wanted, found }.at(span).maybe_help(self.foreign_habit()).into()
    }

    #[cold]
    fn expected_with(&self, wanted: &str, help: &str) -> Box<Coded> {
        self.expected(wanted).help(help).into()
    }

    fn invalid_token(&self) -> Coded {
        let (text, span) = (self.text_of(self.next), self.here());
        match text.chars().next() {
            Some('{') => SyntaxError::OpenComment.at(Span { end: span.start + 2, ..span }),
            Some('_') => SyntaxError::LeadingUnderscore.at(span),
            Some(quote @ ('"' | '\'')) if self.is_module() => {
                SyntaxError::OpenLiteral { quote }.at(span)
            }
            Some('“' | '”' | '‘' | '’') if self.is_module() => {
                SyntaxError::NoToken { text }.at(span).help("type a straight quote")
            }
            Some('`') if self.is_module() => SyntaxError::NoToken { text }
                .at(span)
                .help("write the function before its arguments"),
            _ => SyntaxError::NoToken { text }.at(span),
        }
    }

    /// Whether the names just before include `where`, which is an ordinary one.
    fn follows_where(&self) -> bool {
        let names = (0..self.next).rev().take_while(|it| self.kind_of(*it) == Kind::Name);
        names.take(8).any(|it| self.text_of(it) == "where")
    }

    /// What the next token would mean in another language, and what to write here.
    fn foreign_habit(&self) -> Option<&'static str> {
        use Kind::*;
        let previous = self.kind_of(self.next.checked_sub(1)?);
        if self.is_module() {
            return match (previous, self.peek(), self.peek_ahead(1)) {
                _ if self.text_of(self.next) == "=>" => Some("type `->`"),
                _ if self.text_of(self.next) == "::" => Some("a type follows a single `:`"),
                (OpenParen, CloseParen, _) => Some("the value of `Unit` is `unit`"),
                (_, Equals, _) if self.follows_where() => {
                    Some("for `where`, write `let ... in` before the body")
                }
                (_, Minus, Numeral) => Some("as an argument, a negative number needs parentheses"),
                _ => None,
            };
        }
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

    fn intern(&mut self, text: &str) -> Rc<str> {
        self.words.get(text).cloned().unwrap_or_else(|| {
            let word = Rc::<str>::from(text);
            self.words.insert(word.clone());
            word
        })
    }

    fn name_of(&mut self, index: usize) -> Name {
        let text = self.intern(self.text_of(index));
        Name { text, span: self.span_of(index) }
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
            self.reach(names.len())?;
        }
        Ok(names)
    }

    fn maybe_operator(&mut self) -> Option<Name> {
        self.peek().is_operator().then(|| {
            self.advance();
            self.name_of(self.next - 1)
        })
    }

    /// The next token, which is a name, qualified or not.
    fn path(&mut self) -> Path {
        let written = self.text_of(self.next);
        let parts = self.at(Kind::QualifiedName).then(|| written.rsplit_once('.')).flatten();
        let qualifier = parts.map(|(qualifier, _)| self.intern(qualifier));
        let text = self.intern(parts.map_or(written, |(_, last)| last));
        Path { qualifier, text, span: self.advance() }
    }
}
