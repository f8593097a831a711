//! Modules: from their syntax to a program that the kernel has checked.
//!
//! ```text
//! load ─▶ surface ─▶ typing ─▶ sizes ─▶ explicit ─▶ the kernel ─▶ lower
//! ```
//!
//! `typing` has the rules, and leans on `evaluation` and `unification`. All of it only guesses what
//! the user has left out: nothing here is trusted but `lower`, which hands on what the kernel
//! accepted. So modules do not share the elaborator of classic files, whose answers are final and
//! whose conversion asks for types.

mod declarations;
mod evaluation;
mod explicit;
mod globals;
pub(crate) mod load;
mod lower;
mod messages;
mod outcome;
mod print;
mod redefinition;
mod scope;
pub(crate) mod session;
mod sizes;
pub(crate) mod standard;
mod surface;
mod term;
#[cfg(test)]
mod tests;
mod typing;
mod unification;

use std::rc::Rc;

use miniagdac_kernel::Kernel;
use rustc_hash::FxHashMap;

use crate::core::Program;
use crate::diagnostic::Coded;
use crate::source::{Sources, Span};
use crate::{Analysis, Request};
use globals::{DataId, FunctionId, PairKind};

/// Why checking stopped.
enum Failure {
    Error(Box<Coded>),
    /// The error has been reported.
    Echo,
}

impl From<Coded> for Failure {
    fn from(error: Coded) -> Failure {
        Failure::Error(Box::new(error))
    }
}

type Result<T> = std::result::Result<T, Failure>;

struct Elaborator {
    kernel: Kernel,
    /// What the kernel's positions stand for.
    spans: Vec<Span>,
    constructors_accepted: u32,
    evaluator: evaluation::Evaluator,
    budget: u64,
    scope: scope::Scope,
    /// The types of pairs that have been needed, by kind and level.
    pairs: FxHashMap<(PairKind, u32), DataId>,
    errors: Vec<Coded>,
    warnings: Vec<Coded>,
    /// Present while the module that `--emit explicit` prints is checked.
    listing: Option<print::Listing>,
    /// Present while a module is checked to answer an editor.
    recorder: Option<Box<typing::Recorder>>,
    may_redefine: bool,
    /// If so, where the main module's declaration in hand starts.
    redefining_from: Option<u32>,

    /// The functions that are being checked together.
    block: Vec<FunctionId>,
    /// Of the function or signature in hand.
    sizes: sizes::Constraints,
    /// The rest is of the clause or signature in hand.
    waiting: unification::Waiting,
    holes: Vec<typing::Hole>,
}

impl Elaborator {
    fn new(request: &Request) -> Elaborator {
        let (budget, mut evaluator) = (request.options.budget, evaluation::Evaluator::default());
        evaluator.budget = crate::budget::Budget::new(0, request.interrupt.clone());
        Elaborator {
            kernel: Kernel::new(budget).interrupted_by(request.interrupt.clone()),
            spans: Vec::new(),
            constructors_accepted: 0,
            evaluator,
            budget,
            scope: scope::Scope::default(),
            pairs: FxHashMap::default(),
            errors: Vec::new(),
            warnings: Vec::new(),
            listing: None,
            recorder: None,
            may_redefine: request.may_redefine,
            redefining_from: None,
            block: Vec::new(),
            sizes: sizes::Constraints::default(),
            waiting: unification::Waiting::default(),
            holes: Vec::new(),
        }
    }

    fn take_interface(&mut self) -> Rc<scope::Interface> {
        Rc::new(std::mem::take(&mut self.scope).into_interface())
    }

    /// The program that the kernel has accepted. It is whole only if no diagnostic is an error.
    fn lower(
        &mut self,
        entries: &declarations::Entries,
        sources: Rc<Sources>,
    ) -> (Program, Vec<Coded>) {
        let evals: Vec<_> = entries.evals.iter().filter_map(|it| self.entry(*it, false)).collect();
        let main = entries.main.and_then(|it| self.entry(it, true));
        let Elaborator { kernel, spans, evaluator, pairs, .. } = self;
        let globals = &evaluator.globals;
        let pairs = pairs.values().filter_map(|it| globals.data_types[*it].accepted).collect();
        let main = main.as_ref();
        let accepted = lower::Accepted { kernel, spans, pairs: &pairs, evals: &evals, main };
        lower::lower(&accepted, sources, self.budget)
    }
}

/// Checks `modules`, which come in dependency order with the main one last.
pub(crate) fn program(
    sources: Rc<Sources>,
    modules: &[load::Module],
    request: &Request,
) -> Analysis {
    let mut elaborator = Elaborator::new(request);
    let (main, libraries) = modules.split_last().expect("there is a main module");
    let mut interfaces = Vec::new();
    for module in libraries {
        elaborator.module(module, &interfaces, false);
        interfaces.push((module.name.clone(), elaborator.take_interface()));
    }
    elaborator.listing = request
        .wants_explicit
        .then(|| print::Listing::new(sources.clone(), &main.syntax, interfaces.clone()));
    let entries = elaborator.module(main, &interfaces, true);

    let (mut program, mut explicit) = (None, None);
    let mut diagnostics = std::mem::take(&mut elaborator.errors);
    if diagnostics.is_empty() {
        let (lowered, more) = elaborator.lower(&entries, sources.clone());
        diagnostics = more;
        program = diagnostics.iter().all(|it| !it.is_error()).then_some(lowered);
        explicit = elaborator.listing.map(print::Listing::finish);
    }
    diagnostics.extend(elaborator.warnings);
    Analysis { program, diagnostics, explicit, sources }
}
