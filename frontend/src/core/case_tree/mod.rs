//! From clauses to a case tree.
//!
//! ```text
//! which true  (succ n) = a           switch b
//! which b     zero     = b     ==>     true:      switch n { succ: a; zero: b }
//! which b     n        = c             otherwise: switch n { zero: b; otherwise: c }
//! ```
//!
//! A tree tests no value twice, but pays for that with copies of the later clauses: `n` clauses that
//! each test two arguments of their own give `2^n` leaves. Such a match is *wide*. Its tree only takes
//! the arguments, and leaves the choice to *stages*: small trees for a few clauses each, to be tried
//! in turn. That is a backtracking automaton (Augustsson, "Compiling pattern matching", 1985).
//!
//! No types are needed here, beyond what the caller says is [`Known`].

mod build;
mod row;
mod search;

pub(crate) use search::{Typing, missing_cases, reached_clauses};

use super::{Clause, Leaf, Match, Program, Tree};
use build::Builder;
use row::{Row, lower_clauses};

/// Building a tree may take this much work, however short the clauses.
const LEAST_ALLOWANCE: u64 = 40_000;
/// The steps of the checker's budget that one unit of work counts for.
const STEPS_PER_UNIT: u64 = 8;

/// What the type of a function says of it, whatever the values of its arguments.
#[derive(Clone, Copy, Default)]
pub(crate) struct Known<'a> {
    pub arity: usize,
    /// For each clause, how many of its arguments and projections the type takes. It may be empty.
    pub patterns: &'a [usize],
}

/// The tree for the clauses of a function, unless building it takes more than `steps`.
pub(crate) fn case_tree(
    program: &Program,
    clauses: &[Clause],
    known: Known,
    steps: u64,
) -> Option<Tree> {
    let lowered = lower_clauses(program, clauses);
    let rows = || Row::all(&lowered);
    let builder = |fuel| Builder { program, clauses, known, taken: Vec::new(), fuel };
    let allowance = LEAST_ALLOWANCE + rows().iter().map(Row::allowance).sum::<u64>();
    match builder(allowance).whole(rows(), 0) {
        Some(tree) if cases(program, &tree) <= allowance => Some(tree),
        tree => (builder(0).wide(rows(), 0).or(tree))
            .or_else(|| builder(steps / STEPS_PER_UNIT).whole(rows(), 0)),
    }
}

/// The same for the branches of a `case`, whose scrutinee is in slot 0 already.
pub(crate) fn case_tree_of_branches(
    program: &Program,
    branches: &[Clause],
    steps: u64,
) -> Option<Tree> {
    Some(match case_tree(program, branches, Known { arity: 1, patterns: &[] }, steps)? {
        Tree::Introduce(_, tree) => *tree,
        missing => missing,
    })
}

/// How many nodes a walk visits that takes an `otherwise` once for each constructor, as a check of
/// coverage must.
fn cases(program: &Program, tree: &Tree) -> u64 {
    let count = |tree| cases(program, tree);
    let below = match tree {
        Tree::Leaf(_) | Tree::Missing => Vec::new(),
        Tree::Introduce(_, rest) | Tree::Unpair(_, _, rest) | Tree::Delay(_, rest) => {
            vec![count(rest)]
        }
        Tree::Equals { then, otherwise, .. } => vec![count(then), count(otherwise)],
        Tree::Record(_, fields) => fields.iter().flatten().map(count).collect(),
        Tree::Switch { branches, otherwise, .. } => {
            let all =
                branches.first().map_or(0, |(id, _)| program[program[*id].data].constructors.len());
            let others = otherwise.as_deref().filter(|tree| !matches!(tree, Tree::Leaf(_)));
            let others =
                others.map(|tree| count(tree).saturating_mul((all - branches.len()) as u64));
            branches.iter().map(|(_, tree)| count(tree)).chain(others).collect()
        }
    };
    below.into_iter().fold(1, u64::saturating_add)
}

impl Leaf {
    /// Whether this leaf of a wide match names none of its `clauses`, but stands for [`Match::stages`].
    pub fn is_staged(&self, clauses: &[Clause]) -> bool {
        self.clause == clauses.len()
    }
}

impl Match {
    /// The trees that a staged `leaf` stands for. They only test the slots above it, and where one
    /// of them is `Missing` the next is tried.
    pub fn stages(&self, program: &Program, leaf: &Leaf) -> Vec<Tree> {
        let lowered = lower_clauses(program, &self.clauses);
        let (rows, slots) = Row::at_staged_leaf(&lowered, leaf);
        let (clauses, taken) = (&self.clauses, leaf.surplus.clone());
        Builder { program, clauses, known: Known::default(), taken, fuel: 0 }.stages(&rows, slots)
    }
}
