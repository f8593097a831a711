//! Taking cases through the stages of the compiler.

use miniagdac_erase::ir::interpret::Stop;
use miniagdac_erase::{self as erase, ir};

use super::cases::Case;
use super::native::Executable;
use super::{Doubt, Failure, Stage, Verdict, Verifier, harness};

/// The interpreter's steps for each of the reference evaluator's: strict code may do more work.
const BUDGET_FACTOR: u64 = 4;

/// A stressed collector runs at every allocation, so only cases below this cost are stressed.
const STRESS_LIMIT: u64 = 20_000;

impl Verifier<'_> {
    /// Updates the verdict of each case that the reference evaluator has decided.
    pub(super) fn compare(&mut self, cases: &mut [Case]) -> Result<(), Failure> {
        let mut cases: Vec<&mut Case> =
            cases.iter_mut().filter(|it| it.expected().is_some()).collect();
        if cases.is_empty() {
            return Ok(());
        }
        let functions =
            cases.iter().map(|case| self.program.add_unchecked("case", case.to_function()));
        self.program.evals = functions.collect();
        let mut strict = self.erase();
        harness::install(&mut strict);

        let erased = self.finish(strict.clone(), false);
        interpret(&erased, Stage::Erased, &mut cases);
        let optimized = self.finish(strict, true);
        interpret(&optimized, Stage::Optimized, &mut cases);
        for (program, is_optimized) in [(erased, false), (optimized, true)] {
            if cases.iter().any(|case| case.difference().is_some()) {
                break;
            }
            let executable = self.build(program, is_optimized)?;
            for is_stressed in [false, true] {
                execute(&executable, is_optimized, is_stressed, &mut cases)?;
            }
        }
        Ok(())
    }

    pub(super) fn erase(&self) -> ir::Program {
        let options = erase::Options { keep_erased: self.options.optimizer.keep_erased };
        let mut program = erase::erase(&self.program, &options);
        (self.inspect)(Stage::Erased, &mut program);
        program
    }

    pub(super) fn finish(&self, mut program: ir::Program, is_optimized: bool) -> ir::Program {
        if is_optimized {
            erase::optimize(&mut program, &self.options.optimizer);
            (self.inspect)(Stage::Optimized, &mut program);
        } else {
            erase::defer(&mut program);
        }
        program
    }

    pub(super) fn build(
        &self,
        mut program: ir::Program,
        is_optimized: bool,
    ) -> Result<Executable, Failure> {
        (self.inspect)(Stage::Native { is_optimized, is_stressed: false }, &mut program);
        Executable::build(&program)
    }
}

fn interpret(program: &ir::Program, stage: Stage, cases: &mut [&mut Case]) {
    let violation = ir::check(program).err();
    for (number, case) in cases.iter_mut().enumerate().filter(|(_, it)| it.expected().is_some()) {
        if let Some(violation) = &violation {
            case.observe(stage.clone(), format!("no value: the IR is broken {violation}"));
            continue;
        }
        let allowed = case.budget.saturating_mul(BUDGET_FACTOR);
        let mut left = allowed;
        match harness::interpret(program, number, &mut left) {
            Ok(text) => case.observe(stage.clone(), text),
            Err(Stop::OutOfBudget) => case.verdict = Verdict::Undecided(Doubt::OutOfBudget),
            // Strict code may reach a clause that the lazy reference passes by. Optimised code may not.
            Err(Stop::Failed(_)) if stage == Stage::Erased => {
                case.verdict = Verdict::Undecided(Doubt::MissingClause)
            }
            Err(stop) => case.observe(stage.clone(), format!("no value: {stop}")),
        }
        case.cost = case.cost.max(allowed - left);
    }
}

fn execute(
    executable: &Executable,
    is_optimized: bool,
    is_stressed: bool,
    cases: &mut [&mut Case],
) -> Result<(), Failure> {
    let stage = Stage::Native { is_optimized, is_stressed };
    let is_chosen =
        |case: &Case| case.expected().is_some() && (!is_stressed || case.cost < STRESS_LIMIT);
    let all: Vec<usize> = (0..cases.len()).filter(|&number| is_chosen(cases[number])).collect();
    let run = |numbers: &[usize]| {
        let input: String = numbers.iter().map(|number| format!("{number}\n")).collect();
        let steps = numbers.iter().map(|&number| cases[number].cost).sum();
        executable.run(
            &["--lines".into(), harness::LAYERS.to_string(), "-".into()],
            &input,
            is_stressed,
            steps,
        )
    };
    // A crash loses all the output, so halve the list until one case is left to blame.
    let (mut suspects, mut outcome) = (&all[..], run(&all)?);
    while !outcome.status.success() || outcome.output.lines().count() != suspects.len() {
        let (first, second) = suspects.split_at(suspects.len() / 2);
        let mut halves = [first, second]
            .into_iter()
            .filter(|_| suspects.len() > 1)
            .map(|half| Ok((half, run(half)?)));
        let failing = halves
            .find(|half: &Result<_, Failure>| !matches!(half, Ok((_, it)) if it.status.success()));
        let Some(failing) = failing else {
            suspects
                .last()
                .into_iter()
                .for_each(|&last| cases[last].observe(stage.clone(), outcome.describe()));
            return Ok(());
        };
        (suspects, outcome) = failing?;
    }
    for (&number, line) in suspects.iter().zip(outcome.output.lines()) {
        cases[number].observe(stage.clone(), line.to_owned());
    }
    Ok(())
}
