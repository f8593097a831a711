//! A `main` with effects: the commands that each stage performs, on made-up arguments and input.
//!
//! Every stage runs as a *rehearsal*, which lists commands and performs none, so no file is touched.

use fastrand::Rng;
use miniagdac_erase::ir;
use miniagdac_frontend::core::Program;
use miniagdac_runtime::effects::{System, World};

use super::native::Executable;
use super::stages::BUDGET_FACTOR;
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

/// What the first stage that finished has listed, and the most steps that one has taken.
#[derive(Default)]
struct Standard {
    listing: Option<(Stage, String)>,
    cost: u64,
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

    /// The listing, unless the run uses up its steps.
    fn play(
        &self,
        run: impl FnOnce(&mut World<Memory>) -> Result<u8, Option<String>>,
    ) -> Option<String> {
        let arguments = self.arguments.iter().map(|it| it.clone().into_bytes()).collect();
        let memory = Memory { input: &self.input, output: Vec::new() };
        let mut world = World::new(memory, arguments, Some(COMMANDS));
        let ending = run(&mut world).map(|_| String::new()).or_else(|it| it.ok_or(())).ok()?;
        Some(String::from_utf8_lossy(&world.system.output).into_owned() + &ending)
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
        let stages = [false, true].map(|it| (it, self.finish(strict.clone(), it)));
        let mut executables = Vec::new();
        for (is_optimized, program) in &stages {
            executables.push(self.build(program.clone(), *is_optimized)?);
        }
        let (literals, mut random) = (literals(&self.program), Rng::with_seed(self.options.seed));
        for number in 0..self.options.inputs {
            let (script, mut standard) =
                (Script::new(number, &literals, &mut random), Standard::default());
            let mut difference = self.evaluate_script(&script, &mut standard);
            for ((is_optimized, program), executable) in stages.iter().zip(&executables) {
                if difference.is_none() {
                    difference = self.run_script(
                        &script,
                        &mut standard,
                        program,
                        executable,
                        *is_optimized,
                    )?;
                }
            }
            if difference.is_some() {
                return Ok(difference);
            }
            report.count_rehearsal(standard.listing.filter(|_| standard.cost > 0).map(|it| it.0));
        }
        Ok(None)
    }

    fn evaluate_script(&self, script: &Script, standard: &mut Standard) -> Option<Difference> {
        let mut budget = self.options.steps.saturating_mul(STEP_FACTOR);
        let listing = script.play(|world| {
            effects::evaluate(&self.program, world, &mut budget).map_err(|stop| {
                (stop != miniagdac_frontend::reference::Stop::OutOfBudget).then(|| stop.to_string())
            })
        });
        script.observe(standard, Stage::Reference, listing?)
    }

    /// An executable runs only what the interpreter has finished on its IR.
    fn run_script(
        &self,
        script: &Script,
        standard: &mut Standard,
        program: &ir::Program,
        executable: &Executable,
        is_optimized: bool,
    ) -> Result<Option<Difference>, Failure> {
        let allowed = self.options.steps.saturating_mul(STEP_FACTOR * BUDGET_FACTOR);
        let mut left = allowed;
        let listing = script.play(|world| {
            effects::interpret(program, world, &mut left).map_err(|stop| {
                (stop != ir::interpret::Stop::OutOfBudget).then(|| stop.to_string())
            })
        });
        let Some(listing) = listing else { return Ok(None) };
        standard.cost = standard.cost.max(allowed - left);
        let stage = if is_optimized { Stage::Optimized } else { Stage::Erased };
        let mut difference = script.observe(standard, stage, listing);
        for is_stressed in [false, true] {
            if difference.is_none()
                && (!is_stressed || allowed - left < super::stages::STRESS_LIMIT)
            {
                let run = executable.rehearse(
                    COMMANDS,
                    &script.arguments,
                    &script.input,
                    is_stressed,
                    allowed - left,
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
