//! The surface language. One lexer and one parser read both dialects into a concrete tree, and
//! `scope` lowers that of a classic file to an abstract one.

pub(crate) mod ast;
pub(crate) mod cst;
pub(crate) mod entry;
mod error;
mod format;
mod lexer;
mod parser;
mod scope;
#[cfg(test)]
mod tests;

pub(crate) use lexer::module::first_unescaped;
pub(crate) use parser::literal::unescape;

use crate::diagnostic::Coded;
use crate::source::{FileId, Sources};
use ast::Decl;
pub use format::format;
pub(crate) use lexer::{Dialect, continues_name, first_token};
use parser::Parser;
pub(crate) use parser::{repair, reparse};
pub(crate) use scope::Resolver;

/// How deep a syntax tree may be. Later passes recurse over it.
const NESTING_LIMIT: usize = 100_000;

/// Parsing stops at this many errors: the input is then hardly MiniAgda.
pub(crate) const ERROR_LIMIT: usize = 100;

/// Parses a whole file in its own dialect. It must run on a [deep stack](crate::with_deep_stack).
pub(crate) fn parse(file: FileId, text: &str, errors: &mut Vec<Coded>) -> cst::File {
    Parser::new(file, text, Dialect::of(text)).file(errors)
}

/// Whether `text` is one name or one operator, and which.
pub(crate) fn is_operator(text: &str, dialect: Dialect) -> Option<bool> {
    let (tokens, _) = lexer::tokenize(text, dialect);
    let [only, _] = tokens[..] else { return None };
    let is_whole = (only.end - only.start) as usize == text.len();
    (is_whole && (only.kind == lexer::Kind::Name || only.kind.is_operator()))
        .then(|| only.kind.is_operator())
}

/// The declarations of classic files as one program, parsed and lowered one at a time, so that only
/// one declaration's trees are ever in memory.
///
/// A declaration with an error is `Broken`. So is one that uses a name of a broken declaration,
/// without a message of its own: the others never refer to a broken name.
pub(crate) struct Declarations<'a> {
    parsers: std::vec::IntoIter<Parser<'a>>,
    resolver: Resolver<'a>,
    syntax_errors: Vec<Coded>,
}

impl<'a> Declarations<'a> {
    pub(crate) fn new(sources: &'a Sources) -> Declarations<'a> {
        let parsers =
            sources.files().map(|(id, file)| Parser::new(id, &file.text, Dialect::Classic));
        Declarations {
            parsers: Vec::from_iter(parsers).into_iter(),
            resolver: Resolver::new(sources),
            syntax_errors: Vec::new(),
        }
    }

    /// The errors of all declarations that have been taken, in no order.
    pub(crate) fn into_errors(mut self) -> Vec<Coded> {
        self.syntax_errors.append(&mut self.resolver.into_errors());
        self.syntax_errors
    }
}

impl Iterator for Declarations<'_> {
    type Item = Decl;

    fn next(&mut self) -> Option<Decl> {
        while self.syntax_errors.len() < ERROR_LIMIT {
            let parser = self.parsers.as_mut_slice().first_mut()?;
            if let Some(decl) = parser.next_declaration(&mut self.syntax_errors) {
                return Some(self.resolver.declaration(&decl));
            }
            self.parsers.next();
        }
        None
    }
}
