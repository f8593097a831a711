//! Type checking: from the surface tree to core terms, one declaration at a time.
//!
//! Expressions are checked bidirectionally, in `expression`, `application`, `constructor` and
//! `sort`. Clauses go through `pattern`, `case_tree` and `coverage`. A block of declarations then
//! passes `termination` and `positivity`. Whatever needs evaluation is asked of the kernel.

mod admissibility;
mod application;
mod block;
mod case;
mod case_tree;
mod clause;
mod constructor;
mod constructor_pattern;
mod context;
mod coverage;
mod data;
mod data_facts;
mod declaration;
mod definition;
mod descent;
mod expression;
mod finiteness;
mod holes;
mod inputs;
mod matching;
mod pattern;
mod positivity;
mod report;
mod sort;
mod termination;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::Options;
use crate::core::{DataId, FunctionId, Program};
use crate::diagnostic::Diagnostic;
use crate::kernel::Kernel;
use crate::source::Sources;
use crate::syntax::ast::{Decl, NameId};

/// Why checking stopped.
enum Failure {
    Error(Box<Diagnostic>),
    /// It depends on something whose error has been reported.
    Echo,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Error(Box::new(diagnostic))
    }
}

type Result<T> = std::result::Result<T, Failure>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Global {
    Function(FunctionId),
    Data(DataId),
}

struct Elaborator {
    kernel: Kernel,
    /// A global that is missing here failed to check.
    globals: FxHashMap<NameId, Global>,
    /// The type that last declared each projection, for the form that is given parameters.
    projections: FxHashMap<Rc<str>, DataId>,
    /// The type that last declared each constructor name, likewise.
    constructors: FxHashMap<Rc<str>, DataId>,
    context: context::Context,
    block: block::Block,
    holes: holes::Holes,
    reports: Vec<report::Report>,
    modifiers: declaration::Modifiers,
    main: Option<FunctionId>,
}

/// Checks `decls`, and returns the program, which is whole only if no diagnostic is an error.
pub(crate) fn program(
    sources: Rc<Sources>,
    decls: impl Iterator<Item = Decl>,
    options: &Options,
) -> (Program, Vec<Diagnostic>) {
    let mut elaborator = Elaborator {
        kernel: Kernel::new(Program { sources, ..Program::default() }, options.budget),
        globals: FxHashMap::default(),
        projections: FxHashMap::default(),
        constructors: FxHashMap::default(),
        context: context::Context::default(),
        block: block::Block::default(),
        holes: holes::Holes::default(),
        reports: Vec::new(),
        modifiers: declaration::Modifiers::default(),
        main: None,
    };
    decls.for_each(|decl| elaborator.declaration(&decl));
    elaborator.kernel.budget.renew();
    elaborator.kernel.program.main = elaborator.main.map(|main| elaborator.describe_main(main));
    let diagnostics = report::finish(std::mem::take(&mut elaborator.reports), options.safe);
    (std::mem::take(&mut elaborator.kernel.program), diagnostics)
}
