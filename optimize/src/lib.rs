//! The whole-program optimiser. [`optimize`] is the list of its passes.
//!
//! A checked function has no effects and terminates, so a call may be moved or dropped. Every pass
//! keeps to these rules:
//!
//! - Work is made early only if it is sure to be needed, or is cheap and cannot fail.
//! - No work is repeated, and no suspension or constant loses its sharing.
//! - No stream is kept alive longer, and no loop of tail calls comes to use the stack.
//! - A memo stays a memo and a function a function, since they are shown differently.

mod alike_cases;
pub mod arithmetic;
mod census;
mod choices;
mod classes;
mod constants;
mod cost;
mod cycles;
mod dead_code;
mod defer;
mod eager_fields;
mod early;
mod fields;
mod growth;
mod integers;
mod joins;
mod loops;
mod parameters;
mod pass;
mod peel;
mod query;
mod reduce;
mod reload;
mod repeats;
mod simplify;
mod sink;
mod specialize;
mod traits;
mod unbox;
mod unreachable;
mod useless;

use arithmetic::{Arguments, Recognized};
use integers::Wrapped;
use miniagdac_ir::{self as ir, Program, Violation};
use pass::Tally;
use reduce::Stage;
use repeats::Fusion;
use traits::Traits;
use unbox::Kinds;

pub use defer::defer;
pub use pass::Pass;
pub use unreachable::assume_total;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub disabled: Vec<Pass>,
    /// `--no-erase`: functions and objects keep the parameters and fields that nothing uses.
    pub keep_erased: bool,
}

#[derive(Clone, Debug)]
pub struct Report {
    pub arithmetic: arithmetic::Report,
    tally: Tally,
}

impl Report {
    /// How many rewrites the pass has made, in code that may have been dropped since.
    pub fn rewrites(&self, pass: Pass) -> usize {
        self.tally.rewrites(pass)
    }
}

/// Takes the output of erasure, and does the work of [`defer`] too.
pub fn optimize(program: &mut Program, options: &Options) -> Report {
    let mut pipeline = Pipeline::new(program, options);
    let has_streams = pipeline.traits.has_streams;

    pipeline.run(Pass::DropUseless, useless::remove);
    pipeline.run(Pass::ShareCalls, |program| repeats::share(program, has_streams, Fusion::ToCome));
    let closed_forms = pipeline.recognize(Arguments::MayBeDeferred);
    defer(pipeline.program);
    pipeline.drop_guards(closed_forms);
    let integers = pipeline.wrap_integers();
    pipeline.run(Pass::DemoteConstants, constants::demote);
    pipeline.reduce(Stage::Prepare);

    pipeline.run(Pass::DemoteConstants, constants::demote);
    pipeline.run(Pass::DropUseless, useless::remove);
    pipeline.run(Pass::EagerFields, |program| eager_fields::evaluate(program, has_streams));
    pipeline.run(Pass::ShareCalls, |program| repeats::share(program, has_streams, Fusion::ToCome));
    pipeline.run(Pass::DropParameters, parameters::drop_constant);
    pipeline.reduce(Stage::Specialize);

    pipeline.run(Pass::DropUseless, useless::remove);
    pipeline.run(Pass::DropParameters, parameters::drop_constant);
    // Copies for known arguments may have closed forms that their originals lack.
    let closed_forms = pipeline.recognize(Arguments::Evaluated);
    pipeline.drop_guards(closed_forms);
    pipeline.run(Pass::ShareCalls, |program| repeats::share(program, has_streams, Fusion::Done));
    pipeline.run(Pass::Hoist, |program| loops::hoist(program, has_streams));
    pipeline.unbox();
    pipeline.run(Pass::Accumulate, |program| loops::accumulate(program, has_streams));
    let fills = pipeline.tally.is_on(Pass::Fill);
    pipeline.run(Pass::Loops, |program| {
        let saved = if fills { loops::fillable(program, has_streams) } else { Vec::new() };
        loops::tail_recursion(program, |id| {
            saved.binary_search_by_key(&id, |found| found.0).is_ok()
        })
    });
    pipeline.reduce(Stage::Finish);

    pipeline.run(Pass::TrimFields, |program| fields::trim(program, has_streams));
    pipeline.run(Pass::Integers, |program| integers.unwrap(program));
    pipeline.run(Pass::DropUnreachable, unreachable::remove);
    pipeline.run(Pass::Reload, |program| if has_streams { 0 } else { reload::reload(program) });
    if pipeline.tally.is_on(Pass::TrimFields) {
        pipeline.run(Pass::JumpPointers, |program| loops::add_jump_pointers(program, has_streams));
    }
    pipeline.run(Pass::Fill, |program| loops::fill(program, has_streams));
    pipeline.run(Pass::Loops, |program| loops::tail_recursion(program, |_| false));
    pipeline.run(Pass::MergeCases, alike_cases::merge);
    pipeline.run(Pass::Peel, peel::peel);
    Report { arithmetic: pipeline.arithmetic, tally: pipeline.tally }
}

struct Pipeline<'p> {
    program: &'p mut Program,
    tally: Tally,
    traits: Traits,
    arithmetic: arithmetic::Report,
}

impl<'p> Pipeline<'p> {
    fn new(program: &'p mut Program, options: &Options) -> Pipeline<'p> {
        let mut disabled = options.disabled.clone();
        if options.keep_erased {
            disabled.extend([Pass::DropUseless, Pass::DropParameters, Pass::TrimFields]);
        }
        let (tally, traits) = (Tally::new(&disabled), Traits::of(program));
        Pipeline { program, tally, traits, arithmetic: arithmetic::Report::default() }
    }

    /// The closed forms keep the tests that spare an argument until [`Pipeline::drop_guards`].
    fn recognize(&mut self, arguments: Arguments) -> Option<Recognized> {
        self.tally.is_on(Pass::Arithmetic).then(|| arithmetic::recognize(self.program, arguments))
    }

    fn drop_guards(&mut self, recognized: Option<Recognized>) {
        if let Some(recognized) = recognized {
            let report = recognized.drop_guards(self.program);
            self.tally.add(Pass::Arithmetic, report.replaced());
            self.arithmetic.merge(report);
        }
        check_after(Pass::Arithmetic, || ir::check(self.program));
        self.program.remove_unreachable();
    }

    /// The records that it makes are of no use unless `trim-fields` takes them off.
    fn wrap_integers(&mut self) -> Wrapped {
        let (mut wrapped, mut report) = Default::default();
        if self.tally.is_on(Pass::TrimFields) {
            self.run(Pass::Integers, |program| {
                wrapped = integers::wrap(program, &mut report);
                wrapped.count()
            });
        }
        self.arithmetic.merge(report);
        wrapped
    }

    fn run(&mut self, pass: Pass, rewrite: impl FnOnce(&mut Program) -> usize) {
        if self.tally.run(pass, || rewrite(self.program)) {
            check_after(pass, || ir::check(self.program));
            self.program.remove_unreachable();
        }
    }

    /// One analysis serves two passes.
    fn unbox(&mut self) {
        let [parameters, results] = [Pass::UnboxParameters, Pass::UnboxResults];
        let is_on =
            Kinds { parameters: self.tally.is_on(parameters), results: self.tally.is_on(results) };
        let count = unbox::unbox(self.program, is_on);
        self.tally.add(parameters, count.parameters);
        self.tally.add(results, count.results);
        check_after(results, || ir::check(self.program));
    }

    /// The passes that work on one function at a time, and that feed each other.
    fn reduce(&mut self, stage: Stage) {
        reduce::reduce(self.program, &mut self.tally, self.traits, stage);
    }
}

fn check_after(pass: Pass, check: impl FnOnce() -> Result<(), Violation>) {
    if cfg!(debug_assertions)
        && let Err(violation) = check()
    {
        panic!("the pass `{pass}` broke the IR {violation}");
    }
}
