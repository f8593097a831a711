//! What `--verify` has found, and its wording.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use miniagdac_frontend::core;

use super::cases::Case;
use super::{Doubt, Verdict};

/// How much of a long value is shown.
const LONGEST_VALUE: usize = 2000;

#[derive(Debug, Default)]
pub struct Report {
    seed: u64,
    definitions: usize,
    /// The inputs on which the stages have agreed, by the first stage that finished.
    inputs: BTreeMap<Stage, usize>,
    /// The definitions of which the reference evaluator has finished none of those.
    unreferenced: Vec<String>,
    /// Inputs with large numbers, that used up the budget.
    too_large: usize,
    varied: usize,
    pub(super) whole_runs: usize,
    /// On how many inputs the commands of `main` have agreed, and on how many the reference has finished.
    rehearsals: Option<(usize, usize)>,
    undecided: BTreeMap<Doubt, usize>,
    /// Names, with the reasons.
    skipped: Vec<(String, String)>,
    pub(super) difference: Option<Difference>,
}

#[derive(Clone, Debug)]
pub(super) struct Difference {
    pub(super) expression: String,
    /// The stage that gave what is expected.
    pub(super) standard: Stage,
    pub(super) expected: String,
    pub(super) stage: Stage,
    pub(super) found: String,
}

/// A way to run a case, in the order in which they are tried.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Reference,
    /// The reference evaluator again, on this expression.
    OtherErasedArguments(String),
    /// The optimised IR of `--no-erase`.
    Unerased,
    Erased,
    Optimized,
    Native {
        is_optimized: bool,
        is_stressed: bool,
    },
}

impl Report {
    pub(super) fn new(seed: u64) -> Report {
        Report { seed, ..Report::default() }
    }

    pub fn has_difference(&self) -> bool {
        self.difference.is_some()
    }

    pub(super) fn skip(&mut self, name: &str, reason: String) {
        self.skipped.push((name.to_owned(), reason));
    }

    /// `standard` is the first stage that finished, if an executable could be compared with it.
    pub(super) fn count_rehearsal(&mut self, standard: Option<Stage>) {
        let (agreed, referenced) = self.rehearsals.get_or_insert_default();
        *agreed += usize::from(standard.is_some());
        *referenced += usize::from(standard == Some(Stage::Reference));
        if standard.is_none() {
            *self.undecided.entry(Doubt::OutOfBudget).or_default() += 1;
        }
    }

    pub(super) fn count(&mut self, program: &core::Program, cases: &[Case]) {
        for cases in cases.chunk_by(|one, other| one.drawn.subject == other.drawn.subject) {
            let name = &program[cases[0].drawn.subject].name;
            let (mut standards, mut doubts) = (Vec::new(), Vec::new());
            for case in cases {
                let doubt = match &case.verdict {
                    Verdict::Agreed { standard, .. } => {
                        *self.inputs.entry(standard.clone()).or_default() += 1;
                        self.varied += usize::from(case.is_varied);
                        standards.push(standard);
                        continue;
                    }
                    Verdict::Differs(_) => continue,
                    Verdict::Unfinished => Doubt::OutOfBudget,
                    Verdict::Undecided(doubt) => *doubt,
                };
                doubts.push(doubt);
                match doubt {
                    Doubt::OutOfBudget if case.is_large => self.too_large += 1,
                    _ => *self.undecided.entry(doubt).or_default() += 1,
                }
            }
            if let ([], [doubt, ..]) = (&standards[..], &doubts[..]) {
                self.skip(name, format!("undecided: it {doubt}"));
                continue;
            }
            self.definitions += 1;
            if !standards.contains(&&Stage::Reference) {
                self.unreferenced.push(name.to_string());
            }
        }
    }

    fn write_without_reference(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let others = || self.inputs.iter().filter(|(stage, _)| **stage != Stage::Reference);
        let count = others().map(|(_, count)| count).sum();
        if count > 0 {
            let inputs = counted(count, "input");
            writeln!(
                out,
                "the reference evaluator could not finish {inputs}, so later stages were compared:"
            )?;
        }
        for (stage, count) in others() {
            writeln!(out, "  {count} starting from {stage}")?;
        }
        self.unreferenced.iter().try_for_each(|name| writeln!(out, "  among them, all of {name}"))
    }
}

impl Display for Report {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if let Some(difference) = &self.difference {
            return writeln!(out, "{difference}  seed:       {}", self.seed);
        }
        let definitions = counted(self.definitions, "definition");
        let inputs = counted(self.inputs.values().sum(), "input");
        let finding = if self.inputs.is_empty() { "inconclusive" } else { "no difference" };
        writeln!(out, "compared {definitions} on {inputs}: {finding}")?;
        self.write_without_reference(out)?;
        writeln!(out, "changed the erased arguments of {}", counted(self.varied, "input"))?;
        match self.rehearsals {
            None => writeln!(out, "ran the whole program {}", counted(self.whole_runs, "time"))?,
            Some((agreed, referenced)) => {
                let inputs = counted(agreed, "made-up input");
                writeln!(
                    out,
                    "compared the commands of `main` on {inputs}, {referenced} of them with the reference evaluator"
                )?
            }
        }
        if self.too_large > 0 {
            writeln!(out, "too large to finish: {}", counted(self.too_large, "input"))?;
        }
        writeln!(out, "undecided: {}", counted(self.undecided.values().sum(), "input"))?;
        for (doubt, count) in &self.undecided {
            writeln!(out, "  {count} {doubt}")?;
        }
        writeln!(out, "skipped: {}", counted(self.skipped.len(), "definition"))?;
        self.skipped.iter().try_for_each(|(name, reason)| writeln!(out, "  {name}: {reason}"))
    }
}

impl Display for Difference {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "found a difference, first in {}", self.stage)?;
        writeln!(out, "  expression: {}", self.expression)?;
        if self.standard == Stage::Reference {
            writeln!(out, "  reference:  {}", shortened(&self.expected))?;
        } else {
            writeln!(out, "  reference:  could not finish, so {} stands in", self.standard)?;
            writeln!(out, "  expected:   {}", shortened(&self.expected))?;
        }
        writeln!(out, "  found:      {}", shortened(&self.found))
    }
}

impl Display for Stage {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Stage::OtherErasedArguments(ref other) => {
                write!(out, "`{other}`, which differs only in erased arguments")
            }
            Stage::Reference => out.write_str("the reference evaluator"),
            Stage::Unerased => out.write_str("the optimised IR of --no-erase"),
            Stage::Erased => out.write_str("the erased IR"),
            Stage::Optimized => out.write_str("the optimised IR"),
            Stage::Native { is_optimized, is_stressed } => {
                let stress = if is_stressed { " under collector stress" } else { "" };
                write!(out, "the executable at -O{}{stress}", u8::from(is_optimized))
            }
        }
    }
}

impl Display for Doubt {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Doubt::OutOfBudget => "used up the budget",
            Doubt::MissingClause => "reached a missing clause",
            Doubt::IllTyped => "got stuck in the reference evaluator or the IR",
        })
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => format!("{} [and {} more bytes]", &text[..end], text.len() - end),
        None => text.to_owned(),
    }
}
