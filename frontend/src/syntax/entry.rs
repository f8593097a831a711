//! What someone has typed at a prompt, as far as its syntax tells.

use std::ops::Range;

use super::cst::{Decl, DeclKind, Modifier};
use super::lexer::{Dialect, Kind, tokenize};
use super::parser::Parser;
use crate::diagnostic::Coded;
use crate::source::FileId;

/// The ranges are of bytes.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// What a file may hold, which may be nothing. The declarations come after the imports.
    Declarations { imports: Range<usize>, names: Vec<String> },
    /// `value`, or `value : ty`.
    Expression { value: Range<usize>, ty: Option<Range<usize>>, is_name: bool },
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Malformed {
    /// Their spans lie in the first file of a `Sources`.
    pub errors: Vec<Coded>,
    /// Nothing is wrong but that the text ends too early.
    pub is_unfinished: bool,
    /// It ends within braces or a comment, or after `in`, where a file has lines that are not indented.
    pub is_open: bool,
}

impl Entry {
    pub fn parse(text: &str, is_module: bool) -> Result<Entry, Malformed> {
        let parser = || Parser::new(FileId::default(), text, dialect(is_module));
        let (tokens, _) = tokenize(text, dialect(is_module));
        let first = tokens[0].kind;
        crate::with_deep_stack(|| {
            let attempts = [
                (first == Kind::End || parser().at_declaration())
                    .then_some(Parser::declarations_entry as fn(_) -> _),
                (first == Kind::Let || !parser().at_declaration())
                    .then_some(Parser::expression_entry),
            ];
            let mut farthest: Option<(usize, Box<Coded>)> = None;
            for attempt in attempts.into_iter().flatten() {
                match attempt(parser()) {
                    Ok(entry) => return Ok(entry),
                    Err(stop) if farthest.as_ref().is_some_and(|it| it.0 >= stop.0) => {}
                    Err(stop) => farthest = Some(stop),
                }
            }
            let (stop, mut error) = farthest.expect("any text is one or the other");
            error.message = error.message.replace("end of the file", "end of the entry");
            let is_in_comment = error.code == "unclosed-comment";
            let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
            let is_unfinished =
                is_in_comment || tokens[stop].kind == Kind::End && error.code == "unexpected-token";
            let is_open = is_in_comment
                || count(Kind::OpenBrace) > count(Kind::CloseBrace)
                || matches!(tokens[..], [.., last, _] if last.kind == Kind::In);
            Err(Malformed { errors: vec![*error], is_unfinished, is_open })
        })
    }

    /// Whether the first word of `line` is one that an entry may start with.
    pub fn may_start_with(line: &str, is_module: bool) -> bool {
        use Kind::*;
        match tokenize(line, dialect(is_module)).0[0].kind {
            OpenBrace | CloseBrace | CloseParen | CloseBracket | Semicolon | Comma | Colon => false,
            Equals | Arrow | LeftArrow | Ampersand | Dot | In | Then | Else | Fields | End => false,
            other => other == Minus || !other.is_operator(),
        }
    }

    pub fn starts_declaration(text: &str, is_module: bool) -> bool {
        Parser::new(FileId::default(), text, dialect(is_module)).at_declaration()
    }

    /// Whether `text`, as a file, is a module.
    pub fn starts_module(text: &str) -> bool {
        Dialect::of(text) == Dialect::Module
    }
}

fn dialect(is_module: bool) -> Dialect {
    if is_module { Dialect::Module } else { Dialect::Classic }
}

/// The types, functions and synonyms that `decls` leave in scope.
pub(super) fn declared_names(decls: &[Decl], names: &mut Vec<String>) {
    for decl in decls {
        match &decl.kind {
            DeclKind::Data(data) => names.push(data.name.text.to_string()),
            DeclKind::Function(function) => names.push(function.name.text.to_string()),
            DeclKind::Let { definition, .. } => names.push(definition.name.text.to_string()),
            DeclKind::Synonym { name, .. } => names.push(name.text.to_string()),
            DeclKind::Modified { modifier: Modifier::Fail | Modifier::Check, .. } => {}
            DeclKind::Mutual(decls)
            | DeclKind::Modified { decls, .. }
            | DeclKind::Private { decls, .. } => declared_names(decls, names),
            DeclKind::Fixity { .. } | DeclKind::Broken { .. } => {}
        }
    }
}
