//! The checker for classic files: from the surface tree to core terms, one declaration at a time.
//!
//! Two types share the work. [`Elaborator`] reads syntax and applies the typing rules. It asks
//! [`Semantics`], which knows no syntax, whatever needs evaluation. Each folder is one subject, and
//! holds the parts of both that deal with it, and in `errors` the wording of its messages.

mod conversion;
mod data;
mod declarations;
mod editor;
mod evaluation;
mod patterns;
mod report;
mod sizes;
mod termination;
#[cfg(test)]
mod tests;
mod trust;
mod typing;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::declarations::{Block, Delays, Modifiers};
use self::evaluation::{Checking, Remembered, Semantics};
use self::report::{Class, Findings, finish};
use self::sizes::Holes;
use self::typing::Context;
use crate::Request;
use crate::budget::Budget;
use crate::core::{DataId, FunctionId, Program};
use crate::diagnostic::Coded;
use crate::editor::index::Index;
use crate::source::Sources;
use crate::syntax::ast::{Decl, NameId};

pub(crate) use self::declarations::describe_main;

/// Why checking stopped.
enum Failure {
    Error(Box<Coded>),
    /// The budget did not suffice, for the reason that this gives.
    Limit(Box<Coded>),
    /// It depends on something whose error has been reported, or the budget has run out.
    Echo,
}

impl From<Coded> for Failure {
    fn from(diagnostic: Coded) -> Failure {
        Failure::Error(Box::new(diagnostic))
    }
}

type Result<T> = std::result::Result<T, Failure>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Global {
    Function(FunctionId),
    Data(DataId),
}

struct Elaborator {
    semantics: Semantics,
    /// A global that is missing here failed to check.
    globals: FxHashMap<NameId, Global>,
    /// The type that last declared each projection, for the form that is given parameters.
    projections: FxHashMap<Rc<str>, DataId>,
    /// The type that last declared each constructor name, likewise.
    constructors: FxHashMap<Rc<str>, DataId>,
    context: Context,
    block: Block,
    holes: Holes,
    findings: Findings,
    modifiers: Modifiers,
    main: Option<FunctionId>,
    delays: Delays,
    /// Where the facts for an editor go.
    index: Option<Index>,
}

impl Checking for Elaborator {
    fn semantics(&mut self) -> &mut Semantics {
        &mut self.semantics
    }
}

/// Checks `decls`, and returns the program, which is whole only if no diagnostic is an error.
/// A process that `goes_on` to check more pays a little, so that all values are freed.
pub(crate) fn program(
    sources: Rc<Sources>,
    decls: impl Iterator<Item = Decl>,
    request: &Request,
    goes_on: bool,
    mut index: Option<&mut Index>,
) -> (Program, Vec<Coded>) {
    let budget = Budget::new(request.options.budget, request.interrupt.clone());
    let mut elaborator = Elaborator {
        semantics: Semantics::new(Program { sources, ..Program::default() }, budget),
        globals: FxHashMap::default(),
        projections: FxHashMap::default(),
        constructors: FxHashMap::default(),
        context: Context::default(),
        block: Block::default(),
        holes: Holes::default(),
        findings: Findings::default(),
        modifiers: Modifiers::default(),
        main: None,
        delays: Delays::default(),
        index: index.as_deref_mut().map(std::mem::take),
    };
    elaborator.semantics.remembered = goes_on.then(Remembered::default);
    decls.for_each(|decl| elaborator.declaration(&decl));
    elaborator.semantics.budget.renew();
    if let Some(main) = elaborator.main {
        let span = elaborator.semantics.program[main].span;
        elaborator.require_no_finite_parameter(main, span);
        let (main, warning) = elaborator.semantics.describe_main(main);
        elaborator.semantics.program.main = Some(main);
        warning.into_iter().for_each(|warning| elaborator.report(warning, Class::Unsafe));
        elaborator.report_trusted(span);
    }
    elaborator.check_shown_values();
    let diagnostics = finish(elaborator.findings.reports, request.options.safe, index.is_some());
    if let (Some(index), Some(filled)) = (index, elaborator.index) {
        *index = filled;
    }
    (elaborator.semantics.program, diagnostics)
}
