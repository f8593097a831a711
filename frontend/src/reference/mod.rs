//! The reference semantics: evaluation of checked terms by need, with nothing erased.
//!
//! It is the yardstick for the compiler, so it shares no code with it, and it matches the clauses
//! as they were written and not the case trees. Types, sizes and proofs are passed and stored like
//! any other value, and are evaluated if a result needs them.

mod countdown;
mod effects;
mod input;
mod literal;
mod machine;
mod matching;
mod read;
pub mod sample;
mod show;
mod value;

use std::fmt;

use crate::core::{FunctionId, Program};
pub use effects::{Message, perform};
use machine::Machine;

/// Why evaluation ended without a whole result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfBudget,
    /// A missing clause or field, with its function and position.
    Missing(String),
    /// What is wrong with an argument of `main`, or with standard input.
    BadInput(String),
    /// The input of a stream has ended, or nobody reads the output any more.
    Closed,
    /// The program is ill typed or circular, which takes `trustme` or a postulate.
    Stuck(&'static str),
}

impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::OutOfBudget => out.write_str("the budget is used up"),
            Stop::Missing(message) | Stop::BadInput(message) => out.write_str(message),
            Stop::Closed => out.write_str("the input has ended"),
            Stop::Stuck(reason) => write!(out, "stuck on {reason}"),
        }
    }
}

/// Standard input and output. A failed write stops the program.
pub trait Console: fmt::Write {
    /// The next line that is not blank, with its number.
    fn read_line(&mut self) -> Option<(u64, String)>;

    /// Why there was no line, if that is not the end of the input.
    fn interruption(&self) -> Option<Stop> {
        None
    }
}

/// Collects the output, and has no input.
impl Console for String {
    fn read_line(&mut self) -> Option<(u64, String)> {
        None
    }
}

/// The command line of a program.
#[derive(Clone, Debug)]
pub struct Invocation {
    pub arguments: Vec<String>,
    pub depth: u64,
    pub lines: bool,
}

/// Does what the compiled program does, short of what [`perform`] does. Takes its steps out of `budget`.
pub fn run(
    program: &Program,
    invocation: &Invocation,
    console: &mut dyn Console,
    budget: &mut u64,
) -> Result<(), Stop> {
    Machine::new(program, console, budget).run_program(invocation)
}

/// The value of a definition, as a compiled program shows it. Takes its steps out of `budget`.
pub fn show(
    program: &Program,
    id: FunctionId,
    depth: u64,
    budget: &mut u64,
) -> Result<String, Stop> {
    let mut text = String::new();
    let mut machine = Machine::new(program, &mut text, budget);
    let value = machine.global(id);
    machine.show(value, depth)?;
    Ok(text)
}

impl Machine<'_, '_> {
    fn run_program(&mut self, invocation: &Invocation) -> Result<(), Stop> {
        let Invocation { arguments, depth, lines } = invocation;
        if *lines && !self.program.main.as_ref().is_some_and(|main| main.returns_sequence) {
            let message = "--lines needs a `main` whose result is a list or a stream";
            return Err(Stop::BadInput(message.into()));
        }
        let (result, input) =
            if self.program.has_effects() { (None, None) } else { self.apply_main(arguments)? };
        for &id in &self.program.evals {
            let value = self.global(id);
            self.evaluate(value.clone())?;
            self.write(format_args!("{} = ", self.program[id].name))?;
            self.show_line(value, *depth)?;
        }
        if let Some(input) = input {
            self.read_whole_list(input)?;
        }
        match result {
            Some(result) if *lines => self.show_elements(result, *depth),
            Some(result) => self.show_line(result, *depth),
            None => Ok(()),
        }
    }
}

/// Runs `work` on a new piece of stack if little is left: values nest without limit.
fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 32 << 20, work)
}
