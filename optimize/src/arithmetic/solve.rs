//! From a group of routines to their closed forms: unfold, guess, simplify, emit, prove.

use super::emit::emit;
use super::execute::{Calls, Setting, Stop};
use super::guess;
use super::needs::Licence;
use super::proof::prove;
use super::report::Obstacle;
use super::routine::{Knowledge, Routine};
use super::simplify::simplify;
use super::symbolic::{Budget, Hypotheses, Path, Tree, explore};
use super::unfold::{Unfolding, has_opaque_calls};
use miniagdac_ir::{Function, Program, check_function};

/// The budgets for one way of guessing, and for making one guess into proved code.
const GUESSING: usize = 30_000;
const SETTLING: usize = 80_000;
/// How deeply iterators may be nested.
const DEEPEST_LEMMA: usize = 4;
/// How many levels of the original's tests may be put before a guess, to spare an argument.
const MOST_GUARDS: usize = 2;

pub struct ClosedForm {
    /// Uses an argument only where the original does.
    pub guarded: Function,
    /// For arguments that are already evaluated.
    pub bare: Function,
}

impl ClosedForm {
    fn new(guarded: Function, bare: Function) -> ClosedForm {
        // A caller need not pass an argument that the guarded form never uses.
        let passed = guarded.body.free_variables();
        let is_served = bare.body.free_variables().iter().all(|used| passed.contains(used));
        ClosedForm { bare: if is_served { bare } else { guarded.clone() }, guarded }
    }
}

pub struct Solver<'a> {
    pub program: &'a Program,
    pub knowledge: &'a mut Knowledge,
    /// Whether every argument is evaluated before its call.
    pub is_strict: bool,
    /// How many lemmas are being solved.
    pub depth: usize,
}

impl Solver<'_> {
    /// Solves routines that call each other.
    pub fn solve(&mut self, routines: &mut [Routine]) -> Result<Vec<ClosedForm>, Obstacle> {
        let unfolding = self.unfold(routines)?;
        guess::screen(&unfolding.recurrences)?;
        let mut obstacle = Obstacle::NoGuess;
        for method in guess::METHODS {
            let guesses = method(&unfolding.recurrences, &Budget::new(GUESSING));
            match guesses.and_then(|guesses| self.settle(routines, &unfolding, guesses)) {
                Ok(forms) => return Ok(forms),
                Err(Obstacle::NoGuess | Obstacle::Budget) => {}
                Err(specific) => obstacle = specific,
            }
        }
        Err(obstacle)
    }

    /// A better form for a routine without recursion: one that is smaller than it and its helpers,
    /// or one without the iterators that it calls.
    pub fn condense(&mut self, routine: &mut Routine, size: usize) -> Option<ClosedForm> {
        let routines = std::slice::from_mut(routine);
        let unfolding = self.unfold(routines).ok()?;
        let tree = unfolding.recurrences[0].tree.clone();
        let may_shrink = tree.split_count() > 0 && routines[0].extra == 0;
        if has_opaque_calls(&tree) || !(may_shrink || unfolding.has_used_lemma) {
            return None;
        }
        let form = self.settle(routines, &unfolding, vec![tree]).ok()?.pop()?;
        (unfolding.has_used_lemma || form.bare.body.size() < size).then_some(form)
    }

    pub fn solve_lemma(&mut self, lemma: Routine) {
        self.knowledge.lemmas.insert(lemma.clone(), None);
        if self.depth < DEEPEST_LEMMA {
            let (program, is_strict, depth) = (self.program, false, self.depth + 1);
            let mut solver = Solver { program, knowledge: self.knowledge, is_strict, depth };
            let form = solver.solve(&mut [lemma.clone()]).ok().and_then(|mut forms| forms.pop());
            self.knowledge.lemmas.insert(lemma, form.map(|form| form.guarded));
        }
    }

    pub fn setting<'s>(&'s self, routines: &'s [Routine], calls: Calls<'s>) -> Setting<'s> {
        Setting { program: self.program, knowledge: self.knowledge, routines, calls }
    }

    fn licence(&self, routine: &Routine, is_strict: bool) -> Licence {
        let numbers = self.program[routine.function].number_parameters;
        Licence { is_strict, numbers: if routine.is_whole() { numbers } else { 0 } }
    }

    /// Makes guesses into proved code, as simple as it can.
    fn settle(
        &self,
        routines: &[Routine],
        unfolding: &Unfolding,
        guesses: Vec<Tree>,
    ) -> Result<Vec<ClosedForm>, Obstacle> {
        let budget = &Budget::new(SETTLING);
        let simplified = |trees: &[Tree], hints: &[Tree], is_strict| -> Vec<Tree> {
            let each = routines.iter().zip(trees).enumerate();
            each.map(|(n, (routine, tree))| {
                simplify(tree, hints.get(n), self.licence(routine, is_strict), budget)
            })
            .collect()
        };
        let (mut hints, mut guards, mut may_simplify) = (Vec::new(), 0, true);
        let mut plain = unfolding.decode(&guesses)?;
        let (trees, guarded) = loop {
            let trees = if may_simplify {
                simplified(&plain, &hints, self.is_strict)
            } else {
                plain.clone()
            };
            match self.certify(routines, &trees, None, budget) {
                Ok(guarded) => break (trees, guarded),
                Err(Obstacle::Needs) if guards < MOST_GUARDS => {
                    hints = simplified(&trees, &hints, true);
                    plain = self.under_first_tests(routines, &trees, budget)?;
                    guards += 1;
                }
                // Dropping the test of a divisor can leave a formula that has no right code.
                Err(Obstacle::Unproved) if trees != plain => may_simplify = false,
                Err(obstacle) => return Err(obstacle),
            }
        };
        let is_wanted = !self.is_strict && self.depth == 0;
        let bare =
            is_wanted.then(|| simplified(&trees, &hints, true)).filter(|bare| *bare != trees);
        let bare = bare.and_then(|bare| self.certify(routines, &bare, Some(&guarded), budget).ok());
        let bare = bare.unwrap_or_else(|| guarded.clone());
        Ok(guarded
            .into_iter()
            .zip(bare)
            .map(|(guarded, bare)| ClosedForm::new(guarded, bare))
            .collect())
    }

    /// Each body with the trees in place of its calls. That is the same function, with the original's
    /// first tests in the original's order, so it leaves more arguments unused.
    fn under_first_tests(
        &self,
        routines: &[Routine],
        trees: &[Tree],
        budget: &Budget,
    ) -> Result<Vec<Tree>, Obstacle> {
        let candidates = self.emit(routines, trees, budget)?;
        let setting = self.setting(routines, Calls::Run(&candidates));
        let unfold = |routine| {
            let run = |path: &mut Path| setting.run_original(routine, path).map(|run| run.value);
            explore(&Hypotheses::default(), budget, run).map_err(Stop::into_obstacle)
        };
        routines.iter().map(unfold).collect()
    }

    fn emit(
        &self,
        routines: &[Routine],
        trees: &[Tree],
        budget: &Budget,
    ) -> Result<Vec<Function>, Obstacle> {
        let emit = |(routine, tree): (&Routine, _)| {
            emit(tree, self.program[routine.function].name.clone(), routine.arity(), budget)
        };
        let candidates: Vec<Function> = routines.iter().zip(trees).map(emit).collect();
        // A guess may still hold a constructor that was made up for a continuation.
        let is_code = candidates.iter().all(|it| check_function(self.program, it).is_ok());
        is_code.then_some(candidates).ok_or(Obstacle::NoGuess)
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
        let candidates = self.emit(routines, trees, budget)?;
        let setting = self.setting(routines, Calls::Run(guarded.unwrap_or(&candidates)));
        for (routine, candidate) in routines.iter().zip(&candidates) {
            let licence = self.licence(routine, self.is_strict || guarded.is_some());
            prove(setting, routine, candidate, licence, budget).map_err(Stop::into_obstacle)?;
        }
        Ok(candidates)
    }
}
