//! `--verify`: runs definitions on sample arguments at every stage, and compares what they show.
//!
//! The cases are compiled together, behind one `main`, and run by the IR interpreter and as machine
//! code. The first stage that finishes a case, which mostly is the reference evaluator, says what
//! the others must show.

mod cases;
#[cfg(test)]
mod faults;
mod fuel;
mod harness;
mod inputs;
mod native;
mod rehearsal;
mod report;
mod shrink;
mod stages;
mod whole;

use miniagdac_erase::{ir, optimize};
use miniagdac_frontend::core;
use miniagdac_frontend::reference::sample;

use crate::cli::Arguments;
use crate::failure::Failure;
use report::{Difference, Stage};

pub use report::Report;

/// The levels of coinductive data that are compared.
const DEPTH: u32 = 6;

#[derive(Clone, Debug)]
pub struct Options {
    /// How the names of the definitions to compare start.
    pub prefix: String,
    pub seed: u64,
    /// How many random lists of arguments to try for each definition.
    pub inputs: usize,
    /// The steps that the reference evaluator may take on one of them.
    pub steps: u64,
    /// Whether the program's own executable is optimised. The cases run at both levels.
    pub is_optimized: bool,
    pub optimizer: optimize::Options,
    /// Whether the program has passed `--safe`. Then every input has a value, known or not.
    pub is_safe: bool,
    /// Whether the optimiser may assume that no missing clause is reached.
    pub is_total: bool,
}

impl From<&Arguments> for Options {
    fn from(arguments: &Arguments) -> Options {
        let &Arguments { seed, inputs, steps, level, no_erase, safe, ref disable_pass, .. } =
            arguments;
        let optimizer = optimize::Options { disabled: disable_pass.clone(), keep_erased: no_erase };
        Options {
            prefix: arguments.only.clone().unwrap_or_default(),
            seed,
            inputs: inputs.into(),
            steps,
            is_optimized: level > 0,
            optimizer,
            is_safe: safe,
            is_total: false,
        }
    }
}

pub fn verify(program: core::Program, options: &Options) -> Result<Report, Failure> {
    Verifier::new(program, options, &|_, _| {}).run()
}

struct Verifier<'a> {
    /// The program, without its entry points, and with definitions added for the cases.
    program: core::Program,
    evals: Vec<core::FunctionId>,
    main: Option<core::Main>,
    numbers: core::DataId,
    options: &'a Options,
    /// Sees the IR on its way into each stage. Tests plant their faults here.
    inspect: &'a dyn Fn(Stage, &mut ir::Program),
}

impl<'a> Verifier<'a> {
    fn new(
        mut program: core::Program,
        options: &'a Options,
        inspect: &'a dyn Fn(Stage, &mut ir::Program),
    ) -> Self {
        let (evals, main) = (std::mem::take(&mut program.evals), program.main.take());
        let numbers = sample::number_type(&mut program);
        Verifier { program, evals, main, numbers, options, inspect }
    }

    fn is_eval(&self, id: core::FunctionId) -> bool {
        self.evals.binary_search(&id).is_ok()
    }

    fn run(mut self) -> Result<Report, Failure> {
        let mut report = Report::new(self.options.seed);
        let mut cases = self.all_cases(&mut report);
        self.compare(&mut cases)?;
        report.count(&self.program, &cases);
        let differing = cases.iter().filter(|case| case.difference().is_some());
        report.difference = match differing.min_by_key(|case| case.drawn.text.len()) {
            Some(smallest) => self.shrink(smallest)?,
            None => self.compare_whole_program(&cases, &mut report)?,
        };
        Ok(report)
    }
}

/// What is known about a case so far.
#[derive(Clone, Debug)]
enum Verdict {
    /// Every stage so far has used up its steps.
    Unfinished,
    /// Every stage that has finished has shown this text, and `standard` was the first.
    Agreed {
        text: String,
        standard: Stage,
    },
    Undecided(Doubt),
    Differs(Difference),
}

/// Why a run says nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt {
    OutOfBudget,
    MissingClause,
    /// The first stage that gets to an end is stuck, which takes `trustme`.
    IllTyped,
}
