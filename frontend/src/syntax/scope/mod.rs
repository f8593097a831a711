//! Resolves names in place, expands pattern synonyms, and checks what needs no types.
//!
//! ```text
//! pattern one = suc zero
//! fun f : Nat -> Nat { f one = one; f n = n }
//! ```
//!
//! becomes `f (suc zero) = suc zero; f n = n`, with `Nat` a `Global`, `suc` and `zero` constructors
//! and `n` a `Local`. Constructors and projections stay text, since only a type can choose one.

mod data;
mod declaration;
mod environment;
mod expression;
mod pattern;
mod synonym;
mod unknown;
mod visit;

use super::{NESTING_LIMIT, NameIds, too_deep};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use environment::{Globals, Locals};
use unknown::UnknownNames;

pub(super) struct Resolver<'a> {
    sources: &'a Sources,
    ids: NameIds,
    globals: Globals,
    locals: Locals,
    unknown: UnknownNames,
    diagnostics: Vec<Diagnostic>,
    /// Whether the current declaration has an error, or uses a name of one that has.
    is_broken: bool,
    /// The depth of the current node, once synonyms are expanded.
    depth: usize,
    /// The greatest depth so far in the current declaration.
    deepest: usize,
    /// How many more nodes the expansion of synonyms may make.
    expansion_budget: usize,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(sources: &'a Sources, ids: NameIds) -> Resolver<'a> {
        let source_bytes: usize = sources.files().map(|(_, file)| file.text.len()).sum();
        Resolver {
            sources,
            ids,
            globals: Globals::default(),
            locals: Locals::default(),
            unknown: UnknownNames::default(),
            diagnostics: Vec::new(),
            is_broken: false,
            depth: 0,
            deepest: 0,
            expansion_budget: synonym::EXPANSION_LIMIT + source_bytes,
        }
    }

    pub(super) fn into_errors(mut self) -> Vec<Diagnostic> {
        self.point_out_later_definitions();
        self.diagnostics
    }

    fn report(&mut self, error: Diagnostic) {
        self.is_broken = true;
        self.diagnostics.push(error);
    }

    /// Resolves something that lies `levels` deeper in the tree, unless that is too deep.
    fn nested(&mut self, levels: usize, span: Span, resolve: impl FnOnce(&mut Self)) {
        self.depth += levels;
        if self.depth <= NESTING_LIMIT {
            resolve(self);
        } else if self.deepest <= NESTING_LIMIT {
            self.report(too_deep(span));
        }
        self.deepest = self.deepest.max(self.depth);
        self.depth -= levels;
    }

    /// Forgets afterwards the locals that `resolve` binds.
    fn scoped<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.locals.len();
        let result = resolve(self);
        self.locals.truncate(count);
        result
    }

    /// Whether a name that is declared at `declared` may be given a new meaning at `span`.
    fn may_redefine(&self, declared: Span, span: Span) -> bool {
        declared.file != span.file && self.sources.file(declared.file).is_library
    }
}
