//! Coverage of a wide match, whose cases are too many to visit.
//!
//! Whether rows cover every value is as hard as whether a formula is unsatisfiable, and the search
//! is that of a simple solver for it. It splits on a test of the row that is nearest to matching,
//! and returns the slots that its argument rested on. If the slot just split is not among them, the
//! same argument covers the other branches (conflict-directed backjumping).

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::row::{Row, Test, by_constructor, by_numeral, lower_clauses, open_pairs, switched_type};
use crate::core::{Clause, ConstructorId, DataId, Leaf, Mode, Program, Slot, Tree};

/// The work that looking for unreachable clauses may take in all. It only serves a warning.
const REACHABILITY_STEPS: u64 = 20_000_000;
const STEPS_PER_ROW: u64 = 16;

/// What the search asks of a type checker.
pub trait Typing {
    fn program(&self) -> &Program;

    /// Counts `steps`, and says whether the search may go on.
    fn spend(&mut self, steps: u64) -> bool;

    /// Whether some value may get to the one `Missing` in `case`, a tree below the staged leaf.
    fn is_possible(&mut self, case: &Tree) -> bool;
}

/// What a value is taken to be.
#[derive(Clone)]
enum Choice {
    Constructor(ConstructorId),
    Numeral(DataId, BigUint),
    /// Any number that no row names.
    OtherNumber,
    Pair(Mode),
}

#[derive(Clone)]
struct Split {
    slot: Slot,
    choice: Choice,
    /// The slots for the parts of the value.
    parts: std::ops::Range<u32>,
}

/// The slots on whose values it depends that a case is covered.
type Reasons = BTreeSet<u32>;

struct Search<'t> {
    typing: &'t mut dyn Typing,
    /// The number of slots at the staged leaf.
    arguments: u32,
    path: Vec<Split>,
    missing: Vec<Tree>,
    most_missing: usize,
}

/// Up to `most` cases that no clause covers below a staged `leaf`, as far as `typing` lets it look.
pub fn missing_cases(
    typing: &mut dyn Typing,
    clauses: &[Clause],
    leaf: &Leaf,
    most: usize,
) -> Vec<Tree> {
    let lowered = lower_clauses(typing.program(), clauses);
    let (rows, arguments) = unbound(Row::at_staged_leaf(&lowered, leaf));
    let mut search =
        Search { typing, arguments, path: Vec::new(), missing: Vec::new(), most_missing: most };
    search.cover(rows, arguments);
    search.missing
}

/// The clauses that may be chosen below a staged `leaf`: all but those that earlier ones evidently hide.
pub fn reached_clauses(program: &Program, clauses: &[Clause], leaf: &Leaf) -> Vec<usize> {
    let lowered = lower_clauses(program, clauses);
    let (rows, arguments) = unbound(Row::at_staged_leaf(&lowered, leaf));
    let is_hidden = |position: usize| {
        let mut typing = Untyped { program, steps: REACHABILITY_STEPS / rows.len() as u64 };
        typing.spend(position as u64).then_some(())?;
        let (path, missing) = (Vec::new(), Vec::new());
        Search { typing: &mut typing, arguments, path, missing, most_missing: 1 }
            .cover_last(rows[..=position].to_vec(), arguments)
    };
    (0..rows.len())
        .filter(|position| is_hidden(*position).is_none())
        .map(|position| rows[position].clause)
        .collect()
}

/// Rows are copied often, and here their variables do not matter.
fn unbound((mut rows, slots): (Vec<Row>, u32)) -> (Vec<Row>, u32) {
    rows.iter_mut().for_each(|row| row.bound = Vec::new());
    (rows, slots)
}

struct Untyped<'a> {
    program: &'a Program,
    steps: u64,
}

impl Typing for Untyped<'_> {
    fn program(&self) -> &Program {
        self.program
    }

    fn spend(&mut self, steps: u64) -> bool {
        self.steps = self.steps.saturating_sub(steps);
        self.steps > 0
    }

    fn is_possible(&mut self, _: &Tree) -> bool {
        true
    }
}

/// The ways to split a slot, each with the rows that are left, or else with the `others`.
struct Branches<'a> {
    choices: Vec<(Choice, Option<Vec<Row<'a>>>)>,
    others: Vec<Row<'a>>,
}

impl Search<'_> {
    /// Nothing once the search is over: it has found enough, or may not go on.
    fn cover(&mut self, rows: Vec<Row>, slots: u32) -> Option<Reasons> {
        self.typing.spend(STEPS_PER_ROW * (1 + rows.len() as u64)).then_some(())?;
        let Some(nearest) = rows.iter().min_by_key(|row| row.pending.len()) else {
            return self.uncovered();
        };
        // The tests that a row has passed give its next test its type, so they count as reasons.
        let mut reasons: Reasons = nearest.passed.iter().map(|slot| slot.0).collect();
        let Some((slot, test)) = nearest.pending.last().cloned() else { return Some(reasons) };
        let Branches { choices, others } = self.branches(rows, slot, slots, &test);
        for (choice, rows) in choices {
            let parts = slots..slots + self.width(&choice);
            self.path.push(Split { slot, choice, parts: parts.clone() });
            let mut own = self.cover(rows.unwrap_or_else(|| others.clone()), parts.end)?;
            self.path.pop();
            if !own.remove(&slot.0) {
                return Some(own);
            }
            reasons.extend(own);
        }
        Some(reasons)
    }

    /// The same for the values that the last row matches, by the rows before it.
    fn cover_last(&mut self, mut rows: Vec<Row>, slots: u32) -> Option<Reasons> {
        self.typing.spend(STEPS_PER_ROW * rows.len() as u64).then_some(())?;
        let Row { clause, pending, .. } = rows.last()?;
        let (clause, Some((slot, test))) = (*clause, pending.last().cloned()) else {
            rows.pop();
            return self.cover(rows, slots);
        };
        let mut choices = self.branches(rows, slot, slots, &test).choices.into_iter();
        let (choice, rows) = choices.find(|(_, rows)| {
            rows.as_ref().and_then(|rows| rows.last()).is_some_and(|row| row.clause == clause)
        })?;
        let parts = slots..slots + self.width(&choice);
        self.path.push(Split { slot, choice, parts: parts.clone() });
        self.cover_last(rows?, parts.end)
    }

    /// Values that no row names come first: what covers those covers the rest.
    fn branches<'a>(
        &self,
        mut rows: Vec<Row<'a>>,
        slot: Slot,
        first: u32,
        test: &Test,
    ) -> Branches<'a> {
        let program = self.typing.program();
        let (mut choices, others): (Vec<_>, _) =
            match (switched_type(program, &rows, slot, test), test) {
                (Some(data), _) => {
                    let (mut groups, others) = by_constructor(program, rows, slot, first, data);
                    let all = program[data].constructors.iter();
                    (all.map(|id| (Choice::Constructor(*id), groups.remove(id))).collect(), others)
                }
                (_, Test::Numeral(data, _)) => {
                    let (groups, others) = by_numeral(rows, slot);
                    let named = groups
                        .into_iter()
                        .map(|(number, rows)| (Choice::Numeral(*data, number), Some(rows)));
                    (named.chain([(Choice::OtherNumber, None)]).collect(), others)
                }
                (_, Test::Pair(mode, _)) => {
                    open_pairs(&mut rows, slot, first);
                    (vec![(Choice::Pair(*mode), Some(rows))], Vec::new())
                }
                _ => unreachable!("no other test is left at a staged leaf"),
            };
        choices.sort_by_key(|(_, rows)| rows.is_some());
        Branches { choices, others }
    }

    fn width(&self, choice: &Choice) -> u32 {
        match choice {
            Choice::Constructor(id) => self.typing.program()[*id].arguments.len() as u32,
            Choice::Numeral(..) | Choice::OtherNumber => 0,
            Choice::Pair(_) => 2,
        }
    }

    /// No row is left. If the types rule the case out, the reasons are the splits that they need.
    fn uncovered(&mut self) -> Option<Reasons> {
        let mut needed = self.path.clone();
        let case = self.case(&needed);
        if self.typing.is_possible(&case) {
            self.missing.push(case);
            (self.missing.len() < self.most_missing).then_some(())?;
        } else {
            for position in (0..needed.len()).rev() {
                let split = needed.remove(position);
                let has_needed_part =
                    needed[position..].iter().any(|it| split.parts.contains(&it.slot.0));
                if has_needed_part || self.typing.is_possible(&self.case(&needed)) {
                    needed.insert(position, split);
                }
            }
        }
        Some(needed.iter().map(|split| split.slot.0).collect())
    }

    /// The tree that makes just these splits, on the way to its `Missing`.
    fn case(&self, splits: &[Split]) -> Tree {
        let slots: Vec<u32> =
            (0..self.arguments).chain(splits.iter().flat_map(|it| it.parts.clone())).collect();
        splits.iter().rfold(Tree::Missing, |rest, split| {
            let slot = Slot(slots.partition_point(|earlier| *earlier < split.slot.0) as u32);
            match split.choice.clone() {
                Choice::Constructor(id) => {
                    Tree::Switch { slot, branches: vec![(id, rest)], otherwise: None }
                }
                Choice::OtherNumber => rest,
                Choice::Pair(mode) => Tree::Unpair(slot, mode, Box::new(rest)),
                Choice::Numeral(data, number) => {
                    let otherwise =
                        Box::new(Tree::Switch { slot, branches: Vec::new(), otherwise: None });
                    Tree::Equals { slot, data, number, then: Box::new(rest), otherwise }
                }
            }
        })
    }
}
