//! From a group of routines to their closed forms: unfold, guess, simplify, emit, prove.

use super::emit::emit;
use super::execute::{Setting, Stop};
use super::guess::{self, Recurrence};
use super::needs::Licence;
use super::proof::prove;
use super::report::Obstacle;
use super::routine::{Knowledge, Routine};
use super::simplify::simplify;
use super::symbolic::{Budget, Factor, Facts, Head, Path, Tree, Value, explore};
use crate::ir::{Function, Program};

/// The budgets for unfolding a group, for one way of guessing, and for settling one guess.
const UNFOLDING: usize = 12_000;
const GUESSING: usize = 40_000;
const SETTLING: usize = 200_000;
/// How deeply iterators may be nested.
const DEEPEST_LEMMA: usize = 4;
/// How many lemmas and extra arguments a group may ask for.
const MOST_RETRIES: usize = 12;

pub struct ClosedForm {
    /// Uses an argument only where the original does.
    pub guarded: Function,
    /// For arguments that are already evaluated.
    pub bare: Function,
}

pub struct Solver<'a> {
    pub program: &'a Program,
    pub knowledge: &'a mut Knowledge,
    /// Whether every argument is evaluated before its call.
    pub is_strict: bool,
    /// How many lemmas are being solved.
    pub depth: usize,
}

struct Unfolding {
    recurrences: Vec<Recurrence>,
    has_used_lemma: bool,
}

impl Solver<'_> {
    /// Solves routines that call each other. One whose result is a function gains parameters.
    pub fn solve(&mut self, routines: &mut [Routine]) -> Result<Vec<ClosedForm>, Obstacle> {
        let group = self.unfold(routines)?.recurrences;
        guess::screen(&group)?;
        let mut obstacle = Obstacle::NoGuess;
        for method in guess::METHODS {
            let guesses = method(&group, &Budget::new(GUESSING));
            match guesses.and_then(|guesses| self.settle(routines, &group, guesses)) {
                Ok(forms) => return Ok(forms),
                Err(Obstacle::NoGuess | Obstacle::Budget) => {}
                Err(specific) => obstacle = specific,
            }
        }
        Err(obstacle)
    }

    /// A better form for a routine without recursion: one with fewer tests than it and its helpers
    /// make, or one without the iterators that it calls.
    pub fn condense(&mut self, routine: &mut Routine, size: usize) -> Option<ClosedForm> {
        let routines = std::slice::from_mut(routine);
        let Unfolding { recurrences, has_used_lemma } = self.unfold(routines).ok()?;
        let tree = recurrences[0].tree.clone();
        if has_calls(&tree) || !has_used_lemma && (tree.split_count() == 0 || routines[0].extra > 0)
        {
            return None;
        }
        let form = self.settle(routines, &recurrences, vec![tree]).ok()?.pop()?;
        (has_used_lemma || form.bare.body.size() < size).then_some(form)
    }

    /// The value of a constant, if it is small and needs no opaque call.
    pub fn evaluate(&self, constant: &Routine) -> Option<Value> {
        let run = |path: &mut Path| self.setting(&[], None).run_original(constant, path);
        let Ok(Tree::Leaf(run)) = explore(&Facts::default(), &Budget::new(UNFOLDING), run) else {
            return None;
        };
        let mut is_known = !run.value.is_failure() && run.value.size() <= 32;
        run.value.walk(&mut |_| is_known = false);
        is_known.then_some(run.value)
    }

    fn setting<'s>(
        &'s self,
        routines: &'s [Routine],
        candidates: Option<&'s [Function]>,
    ) -> Setting<'s> {
        Setting { program: self.program, knowledge: self.knowledge, routines, candidates }
    }

    fn unfold(&mut self, routines: &mut [Routine]) -> Result<Unfolding, Obstacle> {
        let budget = Budget::new(UNFOLDING);
        for _ in 0..MOST_RETRIES {
            let mut has_used_lemma = false;
            let unfold = |position| {
                let result = self.unfold_one(routines, position, &mut has_used_lemma, &budget);
                result.map_err(|stop| (position, stop))
            };
            match (0..routines.len()).map(unfold).collect() {
                Ok(recurrences) => return Ok(Unfolding { recurrences, has_used_lemma }),
                Err((_, Stop::Lemma(lemma))) => self.solve_lemma(lemma),
                Err((position, Stop::Waits(count))) => routines[position].extra += count,
                Err((_, stop)) => return Err(stop.into_obstacle()),
            }
        }
        Err(Obstacle::Budget)
    }

    fn unfold_one(
        &self,
        routines: &[Routine],
        position: usize,
        has_used_lemma: &mut bool,
        budget: &Budget,
    ) -> Result<Recurrence, Stop> {
        let routine = &routines[position];
        let tree = explore(&Facts::default(), budget, |path| {
            let run = self.setting(routines, None).run_original(routine, path)?;
            *has_used_lemma |= run.has_used_lemma;
            match self.missing_arguments(&run.value) {
                0 => Ok(run.value),
                count => Err(Stop::Waits(count)),
            }
        })?;
        // Extra parameters put off the work until they arrive, and repeat it each time.
        let has_effects =
            || has_calls(&tree) || tree.routes().iter().any(|(_, leaf)| leaf.is_failure());
        if routine.extra > 0 && has_effects() {
            return Err(Obstacle::Opaque.into());
        }
        Ok(Recurrence { arity: routine.arity(), tree })
    }

    fn missing_arguments(&self, value: &Value) -> usize {
        match value {
            Value::Node(node) if let Head::Closure(function) = node.head => {
                self.program[function].parameters.len() - node.children.len()
            }
            Value::Node(_) | Value::Scalar(_) => 0,
        }
    }

    fn solve_lemma(&mut self, lemma: Routine) {
        self.knowledge.lemmas.insert(lemma.clone(), None);
        if self.depth < DEEPEST_LEMMA {
            let (program, is_strict, depth) = (self.program, false, self.depth + 1);
            let mut solver = Solver { program, knowledge: self.knowledge, is_strict, depth };
            let form = solver.solve(&mut [lemma.clone()]).ok().and_then(|mut forms| forms.pop());
            self.knowledge.lemmas.insert(lemma, form.map(|form| form.guarded));
        }
    }

    fn licence(&self, routine: &Routine, is_strict: bool) -> Licence {
        let numbers = self.program[routine.function].number_parameters;
        Licence { is_strict, numbers: if routine.is_whole() { numbers } else { 0 } }
    }

    /// Makes guesses into proved code, as simple as it can.
    fn settle(
        &self,
        routines: &[Routine],
        group: &[Recurrence],
        mut guesses: Vec<Tree>,
    ) -> Result<Vec<ClosedForm>, Obstacle> {
        let budget = &Budget::new(SETTLING);
        let mut unfoldings = 0;
        let (trees, guarded) = loop {
            let trees = self.simplify(routines, &guesses, self.is_strict, budget);
            match self.certify(routines, &trees, None, budget) {
                Ok(guarded) => break (trees, guarded),
                Err(Obstacle::Needs) if unfoldings < 2 => {
                    guesses = guess::unfold(group, &trees, budget)?;
                    unfoldings += 1;
                }
                Err(obstacle) => return Err(obstacle),
            }
        };
        let is_wanted = !self.is_strict && self.depth == 0;
        let bare = is_wanted.then(|| self.simplify(routines, &trees, true, budget));
        let bare = bare.filter(|bare| *bare != trees);
        let bare = bare.and_then(|bare| self.certify(routines, &bare, Some(&guarded), budget).ok());
        let bare = bare.unwrap_or_else(|| guarded.clone());
        Ok(guarded
            .into_iter()
            .zip(bare)
            .map(|(guarded, bare)| ClosedForm { guarded, bare })
            .collect())
    }

    fn simplify(
        &self,
        routines: &[Routine],
        trees: &[Tree],
        is_strict: bool,
        budget: &Budget,
    ) -> Vec<Tree> {
        let simplify = |(routine, tree)| simplify(tree, self.licence(routine, is_strict), budget);
        routines.iter().zip(trees).map(simplify).collect()
    }

    /// Emits trees and proves the code. Once the `guarded` forms are proved, they stand for the
    /// recursive calls, and the code may take its arguments to be evaluated.
    fn certify(
        &self,
        routines: &[Routine],
        trees: &[Tree],
        guarded: Option<&[Function]>,
        budget: &Budget,
    ) -> Result<Vec<Function>, Obstacle> {
        let emit = |(routine, tree): (&Routine, _)| {
            emit(tree, self.program[routine.function].name.clone(), routine.arity(), budget)
        };
        let candidates: Vec<Function> = routines.iter().zip(trees).map(emit).collect();
        let setting = self.setting(routines, Some(guarded.unwrap_or(&candidates)));
        for (routine, candidate) in routines.iter().zip(&candidates) {
            let licence = self.licence(routine, self.is_strict || guarded.is_some());
            prove(setting, routine, candidate, licence, budget).map_err(Stop::into_obstacle)?;
        }
        Ok(candidates)
    }
}

/// Whether it calls an opaque function other than a constant.
fn has_calls(tree: &Tree) -> bool {
    let mut has_calls = false;
    tree.walk(&mut |factor| match factor {
        Factor::Opaque(node) if matches!(node.head, Head::Call(_)) => {
            has_calls |= !node.children.is_empty();
        }
        _ => {}
    });
    has_calls
}
