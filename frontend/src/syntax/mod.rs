//! The surface language: tokens, grammar and scopes.

pub(crate) mod ast;
mod lexer;
mod parser;
mod scope;

use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use ast::{Argument, Decl, Expr, ExprKind, NameId};

/// How deep a syntax tree may be. Later passes recurse over it.
const NESTING_LIMIT: usize = 100_000;

/// Parsing stops at this many errors: the input is then hardly MiniAgda.
const ERROR_LIMIT: usize = 100;

/// Parses all files as one program, and resolves its names.
///
/// A declaration with an error becomes `Broken`. So does one that uses a name of a broken
/// declaration, without a message of its own: what remains never refers to a broken name.
pub(crate) fn parse(sources: &Sources) -> (Vec<Decl>, Vec<Diagnostic>) {
    let mut ids = NameIds::default();
    let mut diagnostics = Vec::new();
    let mut decls = Vec::new();
    for (id, file) in sources.files() {
        decls.append(&mut parser::parse_file(id, &file.text, &mut ids, &mut diagnostics));
    }
    diagnostics.append(&mut scope::resolve(&mut decls, sources, ids));
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
    (decls, diagnostics)
}

#[derive(Default)]
struct NameIds {
    count: u32,
}

impl NameIds {
    fn fresh(&mut self) -> NameId {
        self.count += 1;
        NameId(self.count - 1)
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, "nesting is deeper than the limit of 100,000")
        .note("each binder, argument, operator and pair of parentheses adds a level")
        .help("give parts of it names of their own with `let`")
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
