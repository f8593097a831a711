//! Choosing the slots of a block's signatures.
//!
//! Each slot starts open, which promises everything. Whenever a body breaks a promise, the slot moves
//! on to a candidate that covers what the body demands, then to a maximum of several, then to `#`,
//! and its callers are solved again. A slot that is still open after that, such as the result of
//! `map`, tries its candidates in turn.

use std::collections::VecDeque;

use cranelift_entity::EntityRef;

use super::solve::{Extent, Solver};
use super::{Constraints, Inequation, Size, SizeMeta, SizeVariable, Slot, Solution};

/// A function of a block. Its first metavariables stand for its own slots.
pub struct Member {
    pub constraints: Constraints,
    /// How many its signature binds.
    pub variables: usize,
    pub slots: Vec<Slot>,
}

/// Where a `cofun` takes its size to be a successor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Splits {
    Written,
    /// Also by `($ i)` in each clause.
    Clauses,
    /// Also by `case i`, wherever more codata is built.
    Everywhere,
}

#[derive(Clone, PartialEq)]
pub enum Choice {
    /// Empty while nothing speaks for any candidate.
    Max(Vec<SizeVariable>),
    Infinite,
}

pub struct Guess<'a> {
    /// For each member, the sizes of its slots.
    pub slots: Vec<Vec<Size>>,
    pub solutions: Vec<Solution<'a>>,
    /// How many arguments of codata have had to become `#`.
    pub losses: usize,
}

struct Search<'a> {
    members: &'a [Member],
    solvers: Vec<Solver<'a>>,
    callers: Vec<Vec<usize>>,
    choices: Vec<Vec<Choice>>,
    /// Absent for a member that is yet to be solved under the present choices.
    solutions: Vec<Option<Solution<'a>>>,
    /// The member, the slot and the former choice of each move, so that a trial can be undone.
    trail: Vec<(usize, usize, Choice)>,
}

impl Choice {
    pub fn size(&self) -> Size {
        match self {
            Choice::Max(variables) => Size::max(variables.iter().map(|it| Size::Variable(*it, 0))),
            Choice::Infinite => Size::Infinity,
        }
    }

    fn is_open(&self) -> bool {
        matches!(self, Choice::Max(variables) if variables.is_empty())
    }

    fn covers(&self, solution: &Solution, value: &Extent) -> bool {
        let promise = if self.is_open() { Extent::default() } else { solution.value(&self.size()) };
        solution.is_at_most(value, &promise)
    }
}

impl<'a> Guess<'a> {
    pub fn new(members: &'a [Member], splits: Splits) -> Guess<'a> {
        let mut callers = vec![Vec::new(); members.len()];
        for (caller, member) in members.iter().enumerate() {
            member.constraints.calls.iter().for_each(|call| callers[call.callee].push(caller));
        }
        let mut search = Search {
            members,
            solvers: members
                .iter()
                .map(|it| Solver::new(&it.constraints, members, splits))
                .collect(),
            callers,
            choices: members
                .iter()
                .map(|it| vec![Choice::Max(Vec::new()); it.slots.len()])
                .collect(),
            solutions: vec![None; members.len()],
            trail: Vec::new(),
        };
        search.propagate((0..members.len()).collect());
        for (member, it) in members.iter().enumerate() {
            (0..it.slots.len()).for_each(|slot| search.close(member, slot));
        }
        let all = members.iter().flat_map(|it| &it.slots).zip(search.choices.iter().flatten());
        let losses =
            all.filter(|(slot, choice)| !slot.is_result && **choice == Choice::Infinite).count();
        let slots = search.choices.iter().map(|it| it.iter().map(Choice::size).collect()).collect();
        Guess { slots, solutions: search.solutions.into_iter().flatten().collect(), losses }
    }

    /// The guess that claims nothing: every size is `#`.
    pub fn infinite(members: &'a [Member]) -> Guess<'a> {
        Guess {
            slots: members.iter().map(|it| vec![Size::Infinity; it.slots.len()]).collect(),
            solutions: members.iter().map(|it| Solution::infinite(&it.constraints)).collect(),
            losses: usize::MAX,
        }
    }

    /// An inequation that does not hold. Only written sizes can cause one.
    pub fn violation(&self) -> Option<(&Solution<'a>, &'a Inequation)> {
        self.solutions.iter().find_map(|it| Some((it, it.first_violation()?)))
    }
}

impl<'a> Search<'a> {
    fn choose(&mut self, member: usize, slot: usize, choice: Choice) {
        self.trail.push((member, slot, std::mem::replace(&mut self.choices[member][slot], choice)));
    }

    /// Gives an open slot the first candidate that it can keep.
    fn close(&mut self, member: usize, slot: usize) {
        if !self.choices[member][slot].is_open() {
            return;
        }
        let candidates = self.members[member].slots[slot].candidates.iter();
        let mut stale = vec![member];
        for choice in candidates.map(|it| Choice::Max(vec![*it])).chain([Choice::Infinite]) {
            let mark = self.trail.len();
            self.choose(member, slot, choice.clone());
            let affected = stale.iter().flat_map(|it| self.callers[*it].iter().chain([it]));
            let affected = affected.copied().filter(|it| self.solutions[*it].take().is_some());
            let affected = affected.collect();
            self.propagate(affected);
            if self.choices[member][slot] == choice {
                return;
            }
            stale.clear();
            for (member, slot, former) in self.trail.drain(mark..).rev() {
                self.choices[member][slot] = former;
                stale.push(member);
            }
        }
    }

    /// Solves the members in `queue`, and the callers of each whose slots move.
    fn propagate(&mut self, mut queue: VecDeque<usize>) {
        while let Some(member) = queue.pop_front() {
            let mark = self.trail.len();
            let solution = self.settle(member);
            if self.trail.len() > mark {
                queue.extend(
                    self.callers[member].iter().filter(|it| self.solutions[**it].take().is_some()),
                );
            }
            self.solutions[member] = Some(solution);
        }
    }

    /// Moves the slots of one function until its body keeps to them.
    fn settle(&mut self, member: usize) -> Solution<'a> {
        loop {
            let mut solution = self.solvers[member].least(&self.choices);
            let mut broken = self.broken(member, &solution);
            if broken.is_empty() {
                self.solvers[member].seed(&mut solution, &self.choices, &self.choices[member]);
                broken = self.broken(member, &solution);
                broken.retain(|it| !self.choices[member][it.0].is_open());
            }
            if broken.is_empty() {
                return solution;
            }
            for (slot, demand) in broken {
                self.choose(member, slot, self.widened(member, slot, &solution, &demand));
            }
        }
    }

    /// The slots whose choice does not cover what the body demands.
    fn broken(&self, member: usize, solution: &Solution) -> Vec<(usize, Extent)> {
        let demands = (0..self.choices[member].len())
            .map(|it| (it, solution.value(&Size::Meta(SizeMeta::new(it), 0))));
        demands
            .filter(|(slot, demand)| !self.choices[member][*slot].covers(solution, demand))
            .collect()
    }

    /// The choice of a slot, with a candidate for each part of `demand`.
    fn widened(&self, member: usize, slot: usize, solution: &Solution, demand: &Extent) -> Choice {
        let (Extent::Max(parts), Choice::Max(chosen)) = (demand, &self.choices[member][slot])
        else {
            return Choice::Infinite;
        };
        let (candidates, mut union) =
            (&self.members[member].slots[slot].candidates, chosen.clone());
        for part in parts {
            let part = Extent::Max([*part].into_iter().collect());
            match candidates.iter().find(|it| Choice::Max(vec![**it]).covers(solution, &part)) {
                Some(candidate) if union.contains(candidate) => {}
                Some(candidate) => union.push(*candidate),
                None => return Choice::Infinite,
            }
        }
        if union.len() > chosen.len() { Choice::Max(union) } else { Choice::Infinite }
    }
}
