//! From MiniAgda source text to checked core terms.
//!
//! This crate does no I/O: it takes [`source::Sources`] and returns a [`core::Program`] and
//! [`diagnostic::Diagnostic`]s as data.

mod classic;
pub mod core;
pub mod diagnostic;
pub mod reference;
pub mod source;
mod syntax;

use std::rc::Rc;

use diagnostic::Coded;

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
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    pub options: Options,
}

impl Request {
    pub fn new(options: Options) -> Request {
        Request { options }
    }
}

/// What [`analyze`] found.
#[non_exhaustive]
pub struct Analysis {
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
    let Analysis { program, diagnostics } = analyze(sources, &Request::new(*options));
    Checked { program, diagnostics: diagnostics.into_iter().map(|it| it.diagnostic).collect() }
}

/// Parses and checks `sources` as one program.
pub fn analyze(sources: Rc<source::Sources>, request: &Request) -> Analysis {
    with_deep_stack(|| {
        let mut decls = syntax::Declarations::new(&sources);
        let (program, more) = classic::program(sources.clone(), &mut decls, &request.options);
        let mut diagnostics = decls.into_errors();
        diagnostics.extend(more);
        diagnostics.sort_by_key(|it| (it.primary.span.file, it.primary.span.start));
        diagnostics.dedup();
        let is_whole = !diagnostics.iter().any(|it| it.is_error());
        Analysis { program: is_whole.then_some(program), diagnostics }
    })
}
