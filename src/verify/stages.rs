//! Taking cases through the stages of the compiler.

use std::collections::HashMap;

use miniagdac_erase::ir::interpret::Stop;
use miniagdac_erase::{self as erase, ir, optimize};

use super::cases::{Callers, Case};
use super::fuel::Fuel;
use super::native::Executable;
use super::{Doubt, Failure, Stage, Verdict, Verifier, harness};

/// The interpreter's steps for each of the reference evaluator's: strict code may do more work.
pub(super) const BUDGET_FACTOR: u64 = 4;

/// A stressed collector runs at every allocation, so only cases below this cost are stressed.
pub(super) const STRESS_LIMIT: u64 = 20_000;

impl Verifier<'_> {
    /// Updates the verdict of each case that is still open.
    pub(super) fn compare(&mut self, cases: &mut [Case]) -> Result<(), Failure> {
        self.compare_without_erasure(cases);
        let mut cases: Vec<&mut Case> = cases.iter_mut().filter(|it| it.is_open()).collect();
        if cases.is_empty() {
            return Ok(());
        }
        let strict = self.with_harness(&cases, self.options.optimizer.keep_erased);
        let erased = self.finish(strict.clone(), false);
        self.interpret(&erased, Stage::Erased, &mut cases);
        let optimized = self.finish(strict, true);
        self.interpret(&optimized, Stage::Optimized, &mut cases);
        for (program, is_optimized) in [(erased, false), (optimized, true)] {
            if cases.iter().any(|case| case.difference().is_some()) {
                break;
            } else if cases.iter().all(|case| case.cost(is_optimized).is_none()) {
                continue;
            }
            let executable = self.build(program, is_optimized)?;
            for is_stressed in [false, true] {
                execute(&executable, is_optimized, is_stressed, &mut cases)?;
            }
        }
        Ok(())
    }

    /// Where the reference evaluator cannot finish, only a build that keeps the erased arguments can
    /// show that a result depends on one.
    fn compare_without_erasure(&mut self, cases: &mut [Case]) {
        let is_chosen = |case: &&mut Case| {
            matches!(case.verdict, Verdict::Unfinished) && case.has_erased_value()
        };
        let mut cases: Vec<&mut Case> = cases.iter_mut().filter(is_chosen).collect();
        if cases.is_empty() || self.options.optimizer.keep_erased {
            return;
        }
        let mut program = self.with_harness(&cases, true);
        let options = optimize::Options { keep_erased: true, ..self.options.optimizer.clone() };
        erase::optimize(&mut program, &options);
        self.interpret(&program, Stage::Unerased, &mut cases);
    }

    fn with_harness(&mut self, cases: &[&mut Case], keep_erased: bool) -> ir::Program {
        let mut callers = Callers::new();
        let functions = cases.iter().map(|case| {
            let function = case.to_function(&mut self.program, &mut callers);
            self.program.add_unchecked("case", function)
        });
        self.program.evals = functions.collect();
        let mut program = self.erase(keep_erased);
        harness::install(&mut program);
        program
    }

    pub(super) fn erase(&self, keep_erased: bool) -> ir::Program {
        let options = erase::Options { keep_erased };
        let mut program = erase::erase(&self.program, &options);
        (self.inspect)(Stage::Erased, &mut program);
        program
    }

    pub(super) fn finish(&self, mut program: ir::Program, is_optimized: bool) -> ir::Program {
        if is_optimized {
            if self.options.is_total {
                erase::optimize::assume_total(&mut program);
            }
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

    fn interpret(&self, program: &ir::Program, stage: Stage, cases: &mut [&mut Case]) {
        let violation = ir::check(program).err();
        let mut fuels = HashMap::new();
        for (number, case) in cases.iter_mut().enumerate().filter(|(_, it)| it.is_open()) {
            if let Some(violation) = &violation {
                case.fail(stage.clone(), format!("no value: the IR is broken {violation}"));
                continue;
            }
            let subject = case.drawn.subject;
            let fuel = fuels.entry(subject).or_insert_with(|| Fuel::new(self.steps(subject)));
            let granted = fuel.grant(case.is_large);
            let allowed = match case.reference_cost.max(case.erased_cost) {
                Some(cost) => granted.max(cost).saturating_mul(BUDGET_FACTOR),
                None => granted,
            };
            let mut left = allowed;
            match harness::interpret(program, number, &mut left) {
                Ok(text) => {
                    fuel.note_finished(allowed - left);
                    case.note_cost(&stage, allowed - left);
                    case.observe(stage.clone(), text);
                }
                Err(stop) => {
                    if stop == Stop::OutOfBudget {
                        fuel.note_used_up();
                    }
                    case.note_stop(&stage, stop, self.options.is_safe);
                }
            }
        }
    }
}

impl Case {
    fn note_cost(&mut self, stage: &Stage, cost: u64) {
        match stage {
            Stage::Erased => self.erased_cost = Some(cost),
            Stage::Optimized => self.optimized_cost = Some(cost),
            _ => {}
        }
    }

    fn note_stop(&mut self, stage: &Stage, stop: Stop, is_safe: bool) {
        let is_known = self.expected().is_some();
        self.verdict = Verdict::Undecided(match stop {
            Stop::OutOfBudget if *stage == Stage::Optimized => Doubt::OutOfBudget,
            Stop::OutOfBudget => return,
            // Strict code may reach a clause that the lazy reference passes by.
            Stop::Failed(_) if *stage == Stage::Erased => Doubt::MissingClause,
            // So may the erased code, after its last step. Or it is endless, and the optimiser saw it.
            Stop::Failed(_) if self.erased_cost.is_none() && !is_safe => Doubt::OutOfBudget,
            Stop::Stuck(_) if !is_known && !is_safe => Doubt::IllTyped,
            _ => return self.fail(stage.clone(), format!("no value: {stop}")),
        })
    }

    /// Blames a stage, whether or not an earlier one has finished.
    fn fail(&mut self, stage: Stage, found: String) {
        if self.expected().is_none() {
            self.observe(Stage::Reference, "could not finish".into());
        }
        self.observe(stage, found);
    }
}

fn execute(
    executable: &Executable,
    is_optimized: bool,
    is_stressed: bool,
    cases: &mut [&mut Case],
) -> Result<(), Failure> {
    let stage = Stage::Native { is_optimized, is_stressed };
    let is_chosen = |case: &Case| {
        case.cost(is_optimized).is_some_and(|cost| !is_stressed || cost < STRESS_LIMIT)
    };
    let all: Vec<usize> = (0..cases.len()).filter(|&number| is_chosen(cases[number])).collect();
    if all.is_empty() {
        return Ok(());
    }
    let run = |numbers: &[usize]| {
        let input: String = numbers.iter().map(|number| format!("{number}\n")).collect();
        let steps = numbers.iter().filter_map(|&number| cases[number].cost(is_optimized)).sum();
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
