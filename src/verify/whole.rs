//! The program's own executable, just as `-o` would write it, against `--eval`.
//!
//! The optimiser sees the whole program, so this is other code than that of the cases. It also puts
//! the readers of `main`'s arguments to the test.

use miniagdac_frontend::reference::{self, Invocation};

use super::cases::Case;
use super::{DEPTH, Difference, Failure, Report, Stage, Verifier};

/// How many command lines to try.
const RUNS: usize = 4;

impl Verifier<'_> {
    pub(super) fn compare_whole_program(
        &mut self,
        cases: &[Case],
        report: &mut Report,
    ) -> Result<Option<Difference>, Failure> {
        let command_lines = self.command_lines(cases);
        (self.program.evals, self.program.main) = (self.evals.clone(), self.main.take());
        let budget = cases.iter().map(|case| case.budget).fold(0, u64::saturating_add);
        let runs = command_lines.into_iter().filter_map(|arguments| {
            let invocation = Invocation { arguments, depth: DEPTH.into(), lines: false };
            let mut output = String::new();
            reference::run(&self.program, &invocation, &mut output, &mut { budget }).ok()?;
            Some((invocation.arguments, output))
        });
        let runs: Vec<(Vec<String>, String)> = runs.collect();
        if runs.is_empty() {
            return Ok(None);
        }
        let is_optimized = self.options.is_optimized;
        let executable = self.build(self.finish(self.erase(), is_optimized), is_optimized)?;
        for (arguments, output) in runs {
            let run =
                executable.run(&arguments, "", false, cases.iter().map(|case| case.cost).sum())?;
            if run.status.success() && run.output == output {
                report.whole_runs += 1;
                continue;
            }
            let found = run.describe();
            let (expected, found) =
                match output.lines().zip(found.lines()).find(|(one, other)| one != other) {
                    Some((expected, found)) if run.status.success() => {
                        (expected.into(), found.into())
                    }
                    _ => (output.trim_end().into(), found),
                };
            let quoted: String = arguments.iter().map(|word| format!(" '{word}'")).collect();
            let expression = format!("the whole program{quoted}");
            return Ok(Some(Difference {
                expression,
                expected,
                stage: Stage::Native { is_optimized, is_stressed: false },
                found,
            }));
        }
        Ok(None)
    }

    /// The arguments of runs that are known to end: all stages have agreed on each part of them.
    fn command_lines(&mut self, cases: &[Case]) -> Vec<Vec<String>> {
        let agreed = || cases.iter().filter(|case| case.expected().is_some());
        // An eval has just one case.
        if agreed().filter(|case| self.is_eval(case.subject)).count() < self.evals.len() {
            return Vec::new();
        }
        let Some(main) = self.main.as_ref().map(|main| main.function) else {
            return Vec::from_iter((!self.evals.is_empty()).then(Vec::new));
        };
        let command_lines = agreed().filter(|case| case.subject == main).filter_map(|case| {
            let kept = case.arguments.iter().filter(|(mode, _)| mode.is_kept());
            let words = kept.map(|(_, term)| self.evaluate(term.clone(), case.budget).ok());
            // Strict code may look further into an endless argument than its text goes.
            words.map(|word| word.filter(|word| !word.contains("..."))).collect()
        });
        command_lines.take(RUNS).collect()
    }
}
