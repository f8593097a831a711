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
    /// Those on which all stages have agreed.
    inputs: usize,
    varied: usize,
    pub(super) whole_runs: usize,
    undecided: BTreeMap<Doubt, usize>,
    /// Names, with the reasons.
    skipped: Vec<(String, String)>,
    pub(super) difference: Option<Difference>,
}

#[derive(Clone, Debug)]
pub(super) struct Difference {
    pub(super) expression: String,
    pub(super) expected: String,
    pub(super) stage: Stage,
    pub(super) found: String,
}

/// What is compared with the reference evaluator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// The reference evaluator itself, on this expression.
    OtherErasedArguments(String),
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

    pub(super) fn count(&mut self, program: &core::Program, cases: &[Case]) {
        for cases in cases.chunk_by(|one, other| one.subject == other.subject) {
            let mut doubts = Vec::new();
            for case in cases {
                match case.verdict {
                    Verdict::Undecided(doubt) => doubts.push(doubt),
                    Verdict::Agreed(_) => {
                        self.inputs += 1;
                        self.varied += usize::from(case.is_varied);
                    }
                    Verdict::Differs(_) => {}
                }
            }
            doubts.iter().for_each(|&doubt| *self.undecided.entry(doubt).or_default() += 1);
            if doubts.len() < cases.len() {
                self.definitions += 1;
            } else {
                self.skip(&program[cases[0].subject].name, format!("undecided: it {}", doubts[0]));
            }
        }
    }
}

impl Display for Report {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if let Some(difference) = &self.difference {
            return writeln!(out, "{difference}  seed:       {}", self.seed);
        }
        let (definitions, inputs) =
            (counted(self.definitions, "definition"), counted(self.inputs, "input"));
        writeln!(out, "compared {definitions} on {inputs}: no difference")?;
        writeln!(out, "changed the erased arguments of {}", counted(self.varied, "input"))?;
        writeln!(out, "ran the whole program {}", counted(self.whole_runs, "time"))?;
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
        writeln!(out, "  reference:  {}", shortened(&self.expected))?;
        writeln!(out, "  found:      {}", shortened(&self.found))
    }
}

impl Display for Stage {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Stage::OtherErasedArguments(ref other) => {
                write!(out, "`{other}`, which differs only in erased arguments")
            }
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
            Doubt::IllTyped => "got stuck in the reference evaluator",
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
