//! Runs the bodies of routines on symbols, to get their recurrences.
//!
//! It takes several rounds, since a run can show that an iterator needs a lemma, that the result
//! is a function, that one more parameter matters, or that continuations are wrapped.

use super::continuations::Continuations;
use super::execute::{Calls, Recording, Stop};
use super::guess::Recurrence;
use super::report::Obstacle;
use super::routine::Routine;
use super::solve::Solver;
use super::symbolic::{Budget, Factor, Head, Hypotheses, Path, Tree, Value, explore};

const STEPS: usize = 12_000;
const MOST_ROUNDS: usize = 16;
/// A function of any number of arguments would ask for more parameters for ever.
const MOST_EXTRA: usize = 4;
/// The largest [`Value::size`] of a constant that its users see.
const LARGEST_CONSTANT: usize = 32;

pub struct Unfolding {
    pub recurrences: Vec<Recurrence>,
    /// If there are any, the results in the recurrences are encoded.
    pub continuations: Option<Continuations>,
    pub has_used_lemma: bool,
    /// For each routine, a bit for each argument that a path has evaluated.
    used: Vec<u64>,
}

impl Unfolding {
    /// Solutions of the recurrences, with their real results.
    pub fn decode(&self, trees: &[Tree]) -> Result<Vec<Tree>, Obstacle> {
        let Some(continuations) = &self.continuations else { return Ok(trees.to_vec()) };
        let decode = |tree: &Tree| tree.map(&|leaf| continuations.decode(leaf));
        trees.iter().map(decode).collect::<Option<_>>().ok_or(Obstacle::NoGuess)
    }
}

impl Solver<'_> {
    /// A routine whose result is a function gains parameters.
    pub fn unfold(&mut self, routines: &mut [Routine]) -> Result<Unfolding, Obstacle> {
        let budget = Budget::new(STEPS);
        let mut recording = Recording { used: vec![0; routines.len()], continuations: None };
        for _ in 0..MOST_ROUNDS {
            match self.unfold_once(routines, &recording, &budget) {
                Ok(unfolding) if !unfolding.recurrences.iter().any(Recurrence::is_recursive) => {
                    return Ok(unfolding);
                }
                Ok(unfolding) if unfolding.used != recording.used => {
                    recording.used = unfolding.used
                }
                Ok(unfolding) => match (&unfolding.recurrences[..], &unfolding.continuations) {
                    ([only], None) if let Some(found) = Continuations::wrapped_in(&only.tree) => {
                        recording.continuations = Some(found);
                    }
                    _ => return Ok(unfolding),
                },
                Err((_, Stop::Lemma(lemma))) => self.solve_lemma(lemma),
                Err((position, Stop::Waits(_))) if routines[position].extra >= MOST_EXTRA => {
                    return Err(Obstacle::Arity);
                }
                Err((position, Stop::Waits(count))) => routines[position].extra += count,
                Err((_, stop)) => return Err(stop.into_obstacle()),
            }
        }
        Err(Obstacle::Budget)
    }

    /// An error has the position of the routine that met it.
    fn unfold_once(
        &self,
        routines: &[Routine],
        recording: &Recording,
        budget: &Budget,
    ) -> Result<Unfolding, (usize, Stop)> {
        let setting = self.setting(routines, Calls::Recorded(recording));
        let Recording { used, continuations } = recording.clone();
        let mut unfolding =
            Unfolding { recurrences: Vec::new(), continuations, has_used_lemma: false, used };
        for (position, routine) in routines.iter().enumerate() {
            let tree = explore(&Hypotheses::default(), budget, |path| {
                let run = setting.run_original(routine, path)?;
                unfolding.has_used_lemma |= run.has_used_lemma;
                unfolding.used[position] |= run.needs.arguments();
                match (self.missing_arguments(&run.value), &recording.continuations) {
                    (0, Some(continuations)) => Ok(continuations.encode(run.value)),
                    (0, None) => Ok(run.value),
                    (count, _) => Err(Stop::Waits(count)),
                }
            });
            let tree = tree.map_err(|stop| (position, stop))?;
            // Extra parameters put off the work until they arrive, and repeat it each time.
            let may_fail = || tree.routes().iter().any(|(_, leaf)| leaf.is_failure());
            if routine.extra > 0 && (has_opaque_calls(&tree) || may_fail()) {
                return Err((position, Obstacle::Opaque.into()));
            }
            let name = self.program[routine.function].name.clone();
            unfolding.recurrences.push(Recurrence { name, arity: routine.arity(), tree });
        }
        Ok(unfolding)
    }

    fn missing_arguments(&self, result: &Value) -> usize {
        match result {
            Value::Node(node) if let Head::Closure(function) = node.head => {
                self.program[function].parameters.len() - node.children.len()
            }
            Value::Node(_) | Value::Scalar(_) => 0,
        }
    }

    /// The value of a constant, if it is small and needs no opaque call.
    pub fn evaluate(&self, constant: &Routine) -> Option<Value> {
        let run = |path: &mut Path| self.setting(&[], Calls::Run(&[])).run_original(constant, path);
        let Ok(Tree::Leaf(run)) = explore(&Hypotheses::default(), &Budget::new(STEPS), run) else {
            return None;
        };
        let mut is_known = !run.value.is_failure() && run.value.size() <= LARGEST_CONSTANT;
        run.value.walk(&mut |_| is_known = false);
        is_known.then_some(run.value)
    }
}

/// Constants do not count.
pub fn has_opaque_calls(tree: &Tree) -> bool {
    let mut has_calls = false;
    tree.walk(&mut |factor| match factor {
        Factor::Opaque(node) if matches!(node.head, Head::Call(_)) => {
            has_calls |= !node.children.is_empty();
        }
        _ => {}
    });
    has_calls
}
