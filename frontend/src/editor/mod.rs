//! What an editor asks about a file that is being typed, in either dialect.
//!
//! ```text
//! text ─▶ trees, repaired ─┬─▶ declarations ─▶ resolve ─┬─▶ describe, complete, actions
//!                          └─▶ checker ─▶ index ────────┘
//! ```
//!
//! Names are resolved on the concrete tree, so no error in a type hides a reference. The checkers add
//! only what needs types, in an `index`. Offsets count bytes. All of it needs a
//! [deep stack](crate::with_deep_stack).

mod actions;
mod checker;
mod comment;
mod complete;
mod declarations;
mod describe;
pub(crate) mod index;
mod resolve;
mod split;

use std::path::PathBuf;
use std::rc::Rc;

pub use actions::{Action, Edit};
pub use checker::Checker;
pub use complete::Completions;
pub use declarations::{Kind, Symbol};
pub use describe::{Description, Hover};
pub use resolve::Reference;

use crate::Request;
use crate::diagnostic::Coded;
use crate::source::{Sources, Span};
use crate::syntax;
use declarations::{Declarations, Globals};
use resolve::Resolution;

/// An answer is due at once, so a declaration that takes more steps keeps only its signature.
const BUDGET_FOR_ANSWERS: u64 = 1_000_000;

/// A file with its imports. It is checked only as far as a question needs.
pub struct Document {
    checker: Checker,
    declarations: Declarations,
}

impl Document {
    pub fn new(mut request: Request) -> Document {
        request.options.budget = request.options.budget.min(BUDGET_FOR_ANSWERS);
        Document { checker: Checker::for_answers(request), declarations: Declarations::default() }
    }

    /// As [`Checker::update`].
    pub fn update(&mut self, sources: Sources) {
        self.checker.update(sources);
        self.declarations = Declarations::of(&self.checker);
    }

    /// The files that spans refer to.
    pub fn sources(&self) -> &Rc<Sources> {
        self.checker.sources()
    }

    /// The file's declarations in order, each with those inside it.
    pub fn symbols(&self) -> Vec<Symbol> {
        self.declarations.outline(self.sources(), self.checker.main())
    }

    /// The name at `offset`, or just before it.
    pub fn reference_at(&mut self, offset: u32) -> Option<Reference> {
        self.resolve_at(offset).reference_at(offset).cloned()
    }

    /// Every name in the file that means something, in order.
    pub fn references(&mut self) -> Vec<Reference> {
        self.checker.check(usize::MAX);
        let syntax = self.checker.syntax();
        resolve::resolve(self.globals(), Some(syntax), &syntax.decls, None).references
    }

    /// Whether `new` is a name if `old` is, and an operator if `old` is.
    pub fn is_spelt_alike(&self, old: &str, new: &str) -> bool {
        let [old, new] = [old, new].map(|it| syntax::is_operator(it, self.checker.dialect()));
        new.is_some() && old == new
    }

    /// The folder in which imports are looked for first.
    pub fn root(&self) -> Option<PathBuf> {
        Some(self.checker.imports(self.checker.syntax())?.main.parent()?.to_owned())
    }

    /// The errors, also those that only follow from an earlier one.
    pub fn errors(&mut self) -> Vec<Coded> {
        self.checker.check(usize::MAX);
        self.checker.errors()
    }

    /// The declaration that `offset` is in or after, unless that is in the heading.
    fn declaration_at(&self, offset: u32) -> Option<usize> {
        self.checker.syntax().decls.partition_point(|it| it.span.start <= offset).checked_sub(1)
    }

    /// Checks as far as the declaration at `offset`, and resolves the names in it.
    fn resolve_at(&mut self, offset: u32) -> Resolution {
        let position = self.declaration_at(offset);
        self.checker.check(position.map_or(0, |it| it + 1));
        let syntax = self.checker.syntax();
        let decls = position.map_or(&[][..], |it| &syntax.decls[it..=it]);
        let heading = position.is_none().then_some(syntax);
        resolve::resolve(self.globals(), heading, decls, Some(self.gap_around(offset)))
    }

    /// The white space and comments around `offset`, which are none inside a token.
    fn gap_around(&self, offset: u32) -> Span {
        let tokens = &self.checker.syntax().tokens;
        let next = tokens.partition_point(|it| it.start < offset);
        let start = next.checked_sub(1).map_or(0, |it| tokens[it].end);
        let end = tokens.get(next).map_or(offset, |it| it.start);
        if start > offset { self.span(offset, offset) } else { self.span(start, end) }
    }

    fn span(&self, start: u32, end: u32) -> Span {
        Span { file: self.checker.main(), start, end }
    }

    fn text(&self) -> &str {
        &self.sources().file(self.checker.main()).text
    }

    fn globals(&self) -> Globals<'_> {
        Globals { declarations: &self.declarations, checker: &self.checker }
    }
}
