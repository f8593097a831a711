//! The program's own executable, just as `-o` would write it, against `--eval`.
//!
//! The optimiser sees the whole program, so this is other code than that of the cases. It also puts
//! the readers of `main`'s arguments to the test.

use miniagdac_frontend::reference::{self, Invocation};

use super::cases::Case;
use super::native::Run;
use super::{DEPTH, Difference, Failure, Report, Stage, Verdict, Verifier};

/// How many command lines to try, without and with large numbers.
const RUNS: [(bool, usize); 2] = [(false, 4), (true, 2)];

/// A command line, and what it must print.
struct Trial {
    arguments: Vec<String>,
    output: String,
    /// The latest stage that a part of the output comes from.
    standard: Stage,
    cost: u64,
}

impl Verifier<'_> {
    pub(super) fn compare_whole_program(
        &mut self,
        cases: &[Case],
        report: &mut Report,
    ) -> Result<Option<Difference>, Failure> {
        (self.program.evals, self.program.main) = (self.evals.clone(), self.main.take());
        if self.program.has_effects() {
            return self.compare_commands(report);
        }
        let trials = self.trials(cases);
        if trials.is_empty() {
            return Ok(None);
        }
        let is_optimized = self.options.is_optimized;
        let strict = self.erase(self.options.optimizer.keep_erased);
        let executable = self.build(self.finish(strict, is_optimized), is_optimized)?;
        for trial in trials {
            let run = executable.run(&trial.arguments, "", false, trial.cost)?;
            if run.status.success() && run.output == trial.output {
                report.whole_runs += 1;
            } else if trial.standard == Stage::Reference || !run.gave_up() {
                return Ok(Some(trial.difference(&run, is_optimized)));
            }
        }
        Ok(None)
    }

    /// Runs that are known to end: the stages have agreed on each part of them.
    fn trials(&mut self, cases: &[Case]) -> Vec<Trial> {
        let is_optimized = self.options.is_optimized;
        let agreed = || cases.iter().filter(|case| case.cost(is_optimized).is_some());
        // An eval has just one case.
        let evals: Vec<&Case> = agreed().filter(|case| self.is_eval(case.drawn.subject)).collect();
        if evals.len() < self.evals.len() {
            return Vec::new();
        }
        let Some(main) = self.program.main.as_ref().map(|main| main.function) else {
            return Vec::from_iter(self.trial(&evals, None).filter(|_| !evals.is_empty()));
        };
        let mut trials = Vec::new();
        for (is_large, count) in RUNS {
            let calls = agreed().filter(|it| it.drawn.subject == main && it.is_large == is_large);
            trials.extend(calls.filter_map(|call| self.trial(&evals, Some(call))).take(count));
        }
        trials
    }

    fn trial(&mut self, evals: &[&Case], call: Option<&Case>) -> Option<Trial> {
        let arguments = call.map_or(Some(Vec::new()), |call| self.command_line(call))?;
        let (mut output, mut standard, mut cost, mut budget) =
            (String::new(), Stage::Reference, 0, 0);
        for (position, case) in evals.iter().chain(&call).enumerate() {
            let Verdict::Agreed { text, standard: own } = &case.verdict else { return None };
            if position < evals.len() {
                output += &format!("{} = ", self.program[case.drawn.subject].name);
            }
            output += &format!("{text}\n");
            standard = standard.max(own.clone());
            cost += case.erased_cost.max(case.optimized_cost)?;
            budget = self.steps(case.drawn.subject).saturating_mul(2).saturating_add(budget);
        }
        if standard == Stage::Reference {
            let invocation =
                Invocation { arguments: arguments.clone(), depth: DEPTH.into(), lines: false };
            output.clear();
            reference::run(&self.program, &invocation, &mut output, &mut budget).ok()?;
        }
        Some(Trial { arguments, output, standard, cost })
    }

    fn command_line(&mut self, call: &Case) -> Option<Vec<String>> {
        let kept = call.arguments.iter().filter(|(mode, _)| mode.is_kept());
        let steps = self.options.steps;
        let words = kept.map(|(_, term)| self.evaluate(term.clone(), &mut { steps }).ok());
        // Strict code may look further into an endless argument than its text goes.
        words.map(|word| word.filter(|word| !word.contains("..."))).collect()
    }
}

impl Trial {
    fn difference(self, run: &Run, is_optimized: bool) -> Difference {
        let found = run.describe();
        let (expected, found) =
            match self.output.lines().zip(found.lines()).find(|(one, other)| one != other) {
                Some((expected, found)) if run.status.success() => (expected.into(), found.into()),
                _ => (self.output.trim_end().into(), found),
            };
        let quoted: String = self.arguments.iter().map(|word| format!(" '{word}'")).collect();
        let expression = format!("the whole program{quoted}");
        let stage = Stage::Native { is_optimized, is_stressed: false };
        Difference { expression, standard: self.standard, expected, stage, found }
    }
}
