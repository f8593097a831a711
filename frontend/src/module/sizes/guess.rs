//! Choosing the slots of a block's signatures.
//!
//! Each slot starts as good as can be. Whenever a body breaks its promise, the slot moves on to
//! another candidate, then to a maximum of several, then to `#`, and its callers are solved again.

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
    choices: Vec<Vec<Choice>>,
    /// The slots without the candidates that have been tried.
    untried: Vec<Vec<Slot>>,
    members: &'a [Member],
    solvers: Vec<Solver<'a>>,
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
        if self.is_open() {
            value.is_nothing()
        } else {
            solution.is_at_most(value, &solution.value(&self.size()))
        }
    }
}

impl<'a> Guess<'a> {
    pub fn new(members: &'a [Member], splits: Splits) -> Guess<'a> {
        let mut search = Search {
            choices: members
                .iter()
                .map(|it| vec![Choice::Max(Vec::new()); it.slots.len()])
                .collect(),
            untried: members.iter().map(|it| it.slots.clone()).collect(),
            solvers: members
                .iter()
                .map(|it| Solver::new(&it.constraints, members, splits))
                .collect(),
            members,
        };
        // What the bodies demand is settled before any choice is made on a hunch.
        if members.len() > 1 {
            search.propagate(false);
        }
        let solutions = search.propagate(true);
        let all = members.iter().flat_map(|it| &it.slots).zip(search.choices.iter().flatten());
        let losses =
            all.filter(|(slot, choice)| !slot.is_result && **choice == Choice::Infinite).count();
        let slots = search.choices.iter().map(|it| it.iter().map(Choice::size).collect()).collect();
        Guess { slots, solutions, losses }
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
    fn propagate(&mut self, is_seeding: bool) -> Vec<Solution<'a>> {
        let mut callers = vec![Vec::new(); self.members.len()];
        for (caller, member) in self.members.iter().enumerate() {
            member.constraints.calls.iter().for_each(|call| callers[call.callee].push(caller));
        }
        let mut solutions = vec![None; self.members.len()];
        let mut queue: VecDeque<usize> = (0..self.members.len()).collect();
        while let Some(member) = queue.pop_front() {
            let before = self.choices[member].clone();
            let solution = self.settle(member, is_seeding);
            if self.choices[member] != before {
                queue.extend(
                    callers[member]
                        .iter()
                        .filter(|it| **it != member && solutions[**it].take().is_some()),
                );
            }
            solutions[member] = Some(solution);
        }
        solutions.into_iter().flatten().collect()
    }

    /// Moves the slots of one function until its body keeps to them.
    fn settle(&mut self, member: usize, is_seeding: bool) -> Solution<'a> {
        let slot_value =
            |solution: &Solution, slot: usize| solution.value(&Size::Meta(SizeMeta::new(slot), 0));
        loop {
            let mut solution = self.solvers[member].least(&self.choices);
            let demands: Vec<Extent> =
                (0..self.choices[member].len()).map(|it| slot_value(&solution, it)).collect();
            let broken = |choices: &[Choice], solution: &Solution| -> Vec<usize> {
                (0..choices.len())
                    .filter(|it| !choices[*it].covers(solution, &slot_value(solution, *it)))
                    .collect()
            };
            let mut moving = broken(&self.choices[member], &solution);
            if moving.is_empty() && is_seeding {
                moving =
                    (0..demands.len()).filter(|it| self.choices[member][*it].is_open()).collect();
            }
            if moving.is_empty() && is_seeding {
                self.solvers[member].seed(&mut solution, &self.choices, &self.choices[member]);
                moving = broken(&self.choices[member], &solution);
            }
            if moving.is_empty() {
                return solution;
            }
            for slot in moving {
                self.choices[member][slot] =
                    self.next_choice(member, slot, &solution, &demands[slot]);
            }
        }
    }

    fn next_choice(
        &mut self,
        member: usize,
        slot: usize,
        solution: &Solution,
        demand: &Extent,
    ) -> Choice {
        let covers = |candidate: &SizeVariable, demand: &Extent| {
            Choice::Max(vec![*candidate]).covers(solution, demand)
        };
        let untried = &mut self.untried[member][slot].candidates;
        if let Some(position) = untried.iter().position(|it| covers(it, demand)) {
            return Choice::Max(vec![untried.remove(position)]);
        }
        let (Extent::Max(parts), Choice::Max(chosen)) = (demand, &self.choices[member][slot])
        else {
            return Choice::Infinite;
        };
        untried.clear();
        let (candidates, mut union) =
            (&self.members[member].slots[slot].candidates, chosen.clone());
        for part in parts {
            match candidates
                .iter()
                .find(|it| covers(it, &Extent::Max([*part].into_iter().collect())))
            {
                Some(candidate) if union.contains(candidate) => {}
                Some(candidate) => union.push(*candidate),
                None => return Choice::Infinite,
            }
        }
        if union.len() > chosen.len() { Choice::Max(union) } else { Choice::Infinite }
    }
}
