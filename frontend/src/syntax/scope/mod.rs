//! Lowers the concrete tree of a classic file to the abstract one: resolves names, removes sugar,
//! expands pattern synonyms, and checks what needs no types.
//!
//! ```text
//! pattern one = suc zero
//! fun f : Nat -> Nat { f one = one; f n = n }
//! ```
//!
//! becomes `f (suc zero) = suc zero; f n = n`, with `Nat` a `Global`, `suc` and `zero` constructors
//! and `n` a `Local`. Constructors and projections stay text, since only a type can choose one.

mod binder;
mod data;
mod declaration;
mod environment;
mod error;
mod expression;
mod pattern;
mod phrase;
mod synonym;
mod unknown;
mod visit;

use std::cell::Cell;
use std::rc::Rc;

use super::ast::{Name, NameId};
use super::error::SyntaxError;
use super::{NESTING_LIMIT, cst};
use crate::diagnostic::Coded;
use crate::source::{Sources, Span};
use environment::{Globals, Locals};
use error::ScopeError;
use unknown::UnknownNames;

#[derive(Default)]
struct NameIds(Cell<u32>);

impl NameIds {
    fn fresh(&self) -> NameId {
        NameId(self.0.replace(self.0.get() + 1))
    }
}

fn only_in_modules() -> ! {
    unreachable!("the parser makes this form only in a module")
}

pub(crate) struct Resolver<'a> {
    sources: &'a Sources,
    ids: NameIds,
    underscore: Rc<str>,
    globals: Globals,
    locals: Locals,
    unknown: UnknownNames,
    diagnostics: Vec<Coded>,
    /// Whether the current declaration has an error, or uses a name of one that has.
    is_broken: bool,
    /// For an editor: an unknown name in an expression breaks only that expression.
    pub is_tolerant: bool,
    /// The depth of the current node, once synonyms are expanded.
    depth: usize,
    /// The greatest depth so far in the current declaration.
    deepest: usize,
    /// How many more nodes the expansion of synonyms may make.
    expansion_budget: usize,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(sources: &'a Sources) -> Resolver<'a> {
        let source_bytes: usize = sources.files().map(|(_, file)| file.text.len()).sum();
        Resolver {
            sources,
            ids: NameIds::default(),
            underscore: "_".into(),
            globals: Globals::default(),
            locals: Locals::default(),
            unknown: UnknownNames::default(),
            diagnostics: Vec::new(),
            is_broken: false,
            is_tolerant: false,
            depth: 0,
            deepest: 0,
            expansion_budget: synonym::EXPANSION_LIMIT + source_bytes,
        }
    }

    pub(crate) fn into_errors(mut self) -> Vec<Coded> {
        self.point_out_later_definitions();
        self.diagnostics
    }

    fn report(&mut self, error: Coded) {
        self.is_broken = true;
        self.diagnostics.push(error);
    }

    /// A new binding occurrence.
    fn name(&self, text: &Rc<str>, span: Span) -> Name {
        Name { text: text.clone(), span, id: self.ids.fresh() }
    }

    fn fresh(&self, name: &cst::Name) -> Name {
        self.name(&name.text, name.span)
    }

    fn anonymous(&self, span: Span) -> Name {
        self.name(&self.underscore, span)
    }

    /// Lowers something that lies `levels` deeper in the tree, unless that is too deep.
    fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.depth += levels;
        let lowered = (self.depth <= NESTING_LIMIT).then(|| lower(self));
        if lowered.is_none() && self.deepest <= NESTING_LIMIT {
            self.report(SyntaxError::TooDeep.at(span));
        }
        self.deepest = self.deepest.max(self.depth);
        self.depth -= levels;
        lowered
    }

    /// Forgets afterwards the locals that `lower` binds.
    fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.locals.len();
        let result = lower(self);
        self.locals.truncate(count);
        result
    }

    /// Whether a name that is declared at `declared` may be given a new meaning at `span`.
    fn may_redefine(&self, declared: Span, span: Span) -> bool {
        declared.file != span.file && self.sources.file(declared.file).is_library
    }
}
