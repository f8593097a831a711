//! From MiniAgda source text to checked core terms.
//!
//! This crate does no I/O: it takes [`source::Sources`] and returns a [`core::Program`] and
//! [`diagnostic::Diagnostic`]s as data.

mod budget;
mod classic;
pub mod core;
pub mod diagnostic;
pub mod editor;
mod module;
pub mod reference;
pub mod source;
mod syntax;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use diagnostic::Coded;
pub use module::load::{Imports, ReadFile};
pub use syntax::entry::{Entry, Malformed};
pub use syntax::format;

/// How strictly, and for how long, to check.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Make missing clauses, postulates, `trustme` and `impredicative` errors instead of warnings.
    pub safe: bool,
    /// The evaluation steps that checking one declaration may take.
    pub budget: u64,
}

impl Default for Options {
    fn default() -> Self {
        Options { safe: false, budget: 100_000_000 }
    }
}

/// What checking produced.
pub struct Checked {
    /// The program, unless a diagnostic is an error.
    pub program: Option<core::Program>,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<diagnostic::Diagnostic>,
}

/// What [`analyze`] is asked for.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Request {
    pub options: Options,
    /// Without it, no import is found.
    pub imports: Option<Imports>,
    /// Whether to fill in [`Analysis::explicit`].
    pub wants_explicit: bool,
    /// Whether a declaration of the main module may hide an earlier one of its name, as at a prompt.
    pub may_redefine: bool,
    /// Once this is set, checking ends soon, as if its budget had run out.
    pub interrupt: Arc<AtomicBool>,
}

impl Request {
    pub fn new(options: Options) -> Request {
        Request { options, ..Request::default() }
    }
}

/// What [`analyze`] found.
#[non_exhaustive]
pub struct Analysis {
    /// The given files, and after them the imported ones.
    pub sources: Rc<source::Sources>,
    /// If it was asked for, a main module that has no error, with its hidden arguments and sizes.
    pub explicit: Option<String>,
    /// The program, unless a diagnostic is an error.
    pub program: Option<core::Program>,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Coded>,
}

/// Runs `work` on a stack deep enough for any pass over a program within the nesting limit.
///
/// The stack is reserved, not touched, so a shallow program pays nothing for it.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    const STACK_BYTES: usize = 1 << 30;
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, work)
}

/// Parses and checks `sources` as one program. [`analyze`] does the same, and tells more.
pub fn check(sources: Rc<source::Sources>, options: &Options) -> Checked {
    let Analysis { program, diagnostics, .. } = analyze(sources, &Request::new(*options));
    Checked { program, diagnostics: diagnostics.into_iter().map(|it| it.diagnostic).collect() }
}

/// Parses and checks `sources` as one program: classic files in order, or one module with its imports.
pub fn analyze(sources: Rc<source::Sources>, request: &Request) -> Analysis {
    let mut analysis = with_deep_stack(|| match module::load::main_module(&sources) {
        Some(main) => analyze_modules(Rc::unwrap_or_clone(sources), main, request),
        None => analyze_classic(sources, request),
    });
    sort_diagnostics(&mut analysis.diagnostics);
    if analysis.diagnostics.iter().any(|it| it.is_error()) {
        (analysis.program, analysis.explicit) = (None, None);
    }
    analysis
}

fn sort_diagnostics(diagnostics: &mut Vec<Coded>) {
    diagnostics.sort_by_key(|it| (it.primary.span.file, it.primary.span.start));
    diagnostics.dedup();
}

fn analyze_classic(sources: Rc<source::Sources>, request: &Request) -> Analysis {
    let mut decls = syntax::Declarations::new(&sources);
    let (program, more) = classic::program(sources.clone(), &mut decls, request, false, None);
    let mut diagnostics = decls.into_errors();
    diagnostics.extend(more);
    Analysis { sources, explicit: None, program: Some(program), diagnostics }
}

/// The diagnostics of classic declarations that have been parsed, but for those of parsing.
fn check_classic_trees<'a>(
    sources: &Rc<source::Sources>,
    decls: impl Iterator<Item = &'a syntax::cst::Decl>,
    request: &Request,
    index: Option<&mut editor::index::Index>,
) -> Vec<Coded> {
    let mut resolver = syntax::Resolver::new(sources);
    resolver.is_tolerant = index.is_some();
    let decls = decls.map(|decl| resolver.declaration(decl));
    let (_, diagnostics) = classic::program(sources.clone(), decls, request, true, index);
    [resolver.into_errors(), diagnostics].concat()
}

fn analyze_modules(
    mut sources: source::Sources,
    main: source::FileId,
    request: &Request,
) -> Analysis {
    let loaded = module::load::load(&mut sources, main, request.imports.as_ref());
    let sources = Rc::new(sources);
    match loaded {
        Ok(modules) => module::program(sources, &modules, request),
        Err(diagnostics) => Analysis { sources, explicit: None, program: None, diagnostics },
    }
}
