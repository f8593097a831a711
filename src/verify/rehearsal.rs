//! A `main` with effects: the commands that each stage performs, on made-up arguments and input.
//!
//! Every stage runs as a *rehearsal*, which lists commands and performs none, so no file is touched.

use fastrand::Rng;
use miniagdac_erase::ir::{self, interpret};
use miniagdac_frontend::core::Program;
use miniagdac_frontend::reference;
use miniagdac_runtime::effects::{System, World};

use super::fuel::Fuel;
use super::native::Executable;
use super::stages::{BUDGET_FACTOR, STRESS_LIMIT};
use super::{Difference, Failure, Report, Stage, Verifier};
use crate::effects;

/// How many commands of a run are compared.
const COMMANDS: u64 = 200;
/// Text costs the reference evaluator far more than numbers do, since it counts through each code.
const STEP_FACTOR: u64 = 10;

/// What inputs are made of, beside the literals in the program.
const PIECES: [&[u8]; 22] = [
    b"\n",
    b"\n",
    b"\n",
    b"\r\n",
    b" ",
    b" ",
    b"\t",
    b"0",
    b"1",
    b"7",
    b"42",
    b"-3",
    b"a",
    b"word",
    b"Word",
    b"\"",
    b"\0",
    b"\xc3\xa9",
    b"\xe9",
    b"\xf0\x9f\x98\x80",
    b"\xef\xbb\xbf",
    b"18446744073709551616",
];

#[derive(Default)]
struct Script {
    arguments: Vec<String>,
    input: Vec<u8>,
}

/// What the first stage that finished has listed, and whether an executable has run.
#[derive(Default)]
struct Standard {
    listing: Option<(Stage, String)>,
    has_run: bool,
}

struct Build {
    program: ir::Program,
    executable: Executable,
    is_optimized: bool,
}

struct Memory<'a> {
    input: &'a [u8],
    output: Vec<u8>,
}

impl System for Memory<'_> {
    fn write(&mut self, bytes: &[u8]) {
        self.output.extend_from_slice(bytes);
    }

    fn write_error(&mut self, bytes: &[u8]) {
        self.write(bytes);
    }

    fn flush(&mut self) {}

    fn read(&mut self, buffer: &mut [u8]) -> usize {
        std::io::Read::read(&mut self.input, buffer).unwrap_or(0)
    }
}

impl Script {
    /// The first is empty, and they grow longer.
    fn new(number: usize, literals: &[&str], random: &mut Rng) -> Script {
        let mut text = |most: usize| -> Vec<u8> {
            let pieces = (0..random.usize(..=most)).map(|_| match random.choice(literals) {
                Some(literal) if random.bool() => literal.as_bytes(),
                _ => PIECES[random.usize(..PIECES.len())],
            });
            pieces.flatten().copied().collect()
        };
        let word = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).replace('\0', "");
        Script { arguments: (0..number % 3).map(|_| word(text(2))).collect(), input: text(number) }
    }

    /// The listing and the steps that it took, unless `run` uses them up and gives nothing.
    fn play(
        &self,
        fuel: &mut Fuel,
        run: impl FnOnce(&mut World<Memory>, &mut u64) -> Option<Result<u8, String>>,
    ) -> Option<(String, u64)> {
        let arguments = self.arguments.iter().map(|it| it.clone().into_bytes()).collect();
        let memory = Memory { input: &self.input, output: Vec::new() };
        let (mut world, allowed) =
            (World::new(memory, arguments, Some(COMMANDS)), fuel.grant(false));
        let mut left = allowed;
        let Some(outcome) = run(&mut world, &mut left) else {
            fuel.note_used_up();
            return None;
        };
        fuel.note_finished(allowed - left);
        let listing = String::from_utf8_lossy(&world.system.output).into_owned();
        Some((listing + &outcome.err().unwrap_or_default(), allowed - left))
    }

    /// Notes what a stage has listed. A difference shows the first command that differs.
    fn observe(
        &self,
        standard: &mut Standard,
        stage: Stage,
        listing: String,
    ) -> Option<Difference> {
        let (first, expected) =
            standard.listing.get_or_insert_with(|| (stage.clone(), listing.clone()));
        let padded = |text| str::lines(text).chain(["no more commands"]);
        let (expected, found) = padded(expected).zip(padded(&listing)).find(|it| it.0 != it.1)?;
        let words: String = self.arguments.iter().map(|word| format!(" {word:?}")).collect();
        let expression = format!("main{words}, on the input \"{}\"", self.input.escape_ascii());
        let (expected, found) = (expected.into(), found.into());
        Some(Difference { expression, standard: first.clone(), expected, stage, found })
    }
}

/// What stands between quotes in the user's files. Such input reaches the branches that test for it.
fn literals(program: &Program) -> Vec<&str> {
    let own = program.sources.files().filter(|(_, file)| !file.is_library);
    let lines = own.flat_map(|(_, file)| file.text.lines());
    let quoted =
        lines.flat_map(|line| ['"', '\''].map(|quote| line.split(quote).skip(1).step_by(2)));
    quoted.flatten().filter(|it| it.len() < 20).collect()
}

impl Verifier<'_> {
    pub(super) fn compare_commands(
        &mut self,
        report: &mut Report,
    ) -> Result<Option<Difference>, Failure> {
        self.program.evals.clear();
        let strict = self.erase(self.options.optimizer.keep_erased);
        let mut builds = Vec::new();
        for is_optimized in [false, true] {
            let program = self.finish(strict.clone(), is_optimized);
            builds.push(Build {
                executable: self.build(program.clone(), is_optimized)?,
                program,
                is_optimized,
            });
        }
        let (literals, mut random) = (literals(&self.program), Rng::with_seed(self.options.seed));
        let steps = self.options.steps.saturating_mul(STEP_FACTOR);
        let mut fuel = Fuel::new(steps);
        let mut fuels = [(); 2].map(|()| Fuel::new(steps.saturating_mul(BUDGET_FACTOR)));
        for number in 0..self.options.inputs {
            let (script, mut standard) =
                (Script::new(number, &literals, &mut random), Standard::default());
            let mut difference = self.evaluate_script(&script, &mut standard, &mut fuel);
            for (build, fuel) in builds.iter().zip(&mut fuels) {
                if difference.is_none() {
                    difference = build.run(&script, &mut standard, fuel)?;
                }
            }
            if difference.is_some() {
                return Ok(difference);
            }
            report.count_rehearsal(standard.listing.filter(|_| standard.has_run).map(|it| it.0));
        }
        Ok(None)
    }

    fn evaluate_script(
        &self,
        script: &Script,
        standard: &mut Standard,
        fuel: &mut Fuel,
    ) -> Option<Difference> {
        let (listing, _) = script.play(fuel, |world, budget| {
            match effects::evaluate(&self.program, world, budget) {
                Err(reference::Stop::OutOfBudget) => None,
                outcome => Some(outcome.map_err(|stop| stop.to_string())),
            }
        })?;
        script.observe(standard, Stage::Reference, listing)
    }
}

impl Build {
    /// The executable runs only what the interpreter has finished on its IR.
    fn run(
        &self,
        script: &Script,
        standard: &mut Standard,
        fuel: &mut Fuel,
    ) -> Result<Option<Difference>, Failure> {
        let &Build { ref program, ref executable, is_optimized } = self;
        let played =
            script.play(fuel, |world, budget| match effects::interpret(program, world, budget) {
                Err(interpret::Stop::OutOfBudget) => None,
                outcome => Some(outcome.map_err(|stop| stop.to_string())),
            });
        let Some((listing, cost)) = played else { return Ok(None) };
        standard.has_run = true;
        let stage = if is_optimized { Stage::Optimized } else { Stage::Erased };
        let mut difference = script.observe(standard, stage, listing);
        for is_stressed in [false, true] {
            if difference.is_none() && (!is_stressed || cost < STRESS_LIMIT) {
                let run = executable.rehearse(
                    COMMANDS,
                    &script.arguments,
                    &script.input,
                    is_stressed,
                    cost,
                )?;
                difference = script.observe(
                    standard,
                    Stage::Native { is_optimized, is_stressed },
                    run.describe(),
                );
            }
        }
        Ok(difference)
    }
}
