//! The surface language: tokens, grammar and scopes.

pub(crate) mod ast;
mod lexer;
mod parser;
mod scope;

use std::cell::Cell;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, problems};
use crate::source::{Sources, Span};
use ast::{Argument, Decl, Expr, ExprKind, NameId};
use parser::Parser;
use scope::Resolver;

/// How deep a syntax tree may be. Later passes recurse over it.
const NESTING_LIMIT: usize = 100_000;

/// Parsing stops at this many errors: the input is then hardly MiniAgda.
const ERROR_LIMIT: usize = 100;

/// The declarations of all files as one program, parsed and resolved one at a time, so that only
/// one syntax tree is ever in memory.
///
/// A declaration with an error is `Broken`. So is one that uses a name of a broken declaration,
/// without a message of its own: the others never refer to a broken name.
pub(crate) struct Declarations<'a> {
    parsers: std::vec::IntoIter<Parser<'a>>,
    resolver: Resolver<'a>,
    syntax_errors: Vec<Diagnostic>,
}

impl<'a> Declarations<'a> {
    pub(crate) fn new(sources: &'a Sources) -> Declarations<'a> {
        let ids = NameIds::default();
        let parsers = sources.files().map(|(id, file)| Parser::new(id, &file.text, ids.clone()));
        Declarations {
            parsers: Vec::from_iter(parsers).into_iter(),
            resolver: Resolver::new(sources, ids),
            syntax_errors: Vec::new(),
        }
    }

    /// The errors of all declarations that have been taken, in no order.
    pub(crate) fn into_errors(mut self) -> Vec<Diagnostic> {
        self.syntax_errors.append(&mut self.resolver.into_errors());
        self.syntax_errors
    }
}

impl Iterator for Declarations<'_> {
    type Item = Decl;

    fn next(&mut self) -> Option<Decl> {
        while self.syntax_errors.len() < ERROR_LIMIT {
            let parser = self.parsers.as_mut_slice().first_mut()?;
            if let Some(mut decl) = parser.next_declaration(&mut self.syntax_errors) {
                self.resolver.declaration(&mut decl);
                return Some(decl);
            }
            self.parsers.next();
        }
        None
    }
}

/// One counter, which all clones share.
#[derive(Clone, Default)]
struct NameIds(Rc<Cell<u32>>);

impl NameIds {
    fn fresh(&self) -> NameId {
        NameId(self.0.replace(self.0.get() + 1))
    }
}

problems! {
    enum LimitError {
        TooDeep = error("too-deep", "nesting is deeper than the limit of 100,000")
            .note("each binder, argument, operator and pair of parentheses adds a level")
            .help("give parts of it names of their own with `let`");
    }
}

fn too_deep(span: Span) -> Diagnostic {
    LimitError::TooDeep.at(span).diagnostic
}

/// Applies `head` to `arguments`, keeping one flat spine.
fn apply(head: Expr, mut arguments: Vec<Argument>, span: Span) -> Expr {
    let kind = match head.kind {
        _ if arguments.is_empty() => return head,
        ExprKind::Apply(function, mut spine) => {
            spine.append(&mut arguments);
            ExprKind::Apply(function, spine)
        }
        _ => ExprKind::Apply(Box::new(head), arguments),
    };
    Expr { kind, span }
}
