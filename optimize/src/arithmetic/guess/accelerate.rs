//! Runs a loop on a symbolic state, and leaps over whatever repeats.
//!
//! After each move, the latest moves are tried as a cycle. If repeating them *t* times gives a
//! state that is polynomial in *t*, with guards that are linear in *t*, the cycle runs until its
//! first guard fails, which is a quotient. The leap is a move in turn, so cycles nest:
//!
//! ```text
//! count (n+1) (j+1) = count n j      j times, until j is 0
//! count (n+1) 0     = count n m      with the leap before it, n / (m + 1) times
//! ```

use super::loops::{Rule, State, Step};
use super::orbit::{Move, Orbit, Orbits, charge};
use crate::arithmetic::report::Obstacle;
use crate::arithmetic::symbolic::{
    Budget, Factor, Hypotheses, Path, Polynomial, Tree, Value, explore,
};

/// The most moves on one path, which bounds the length of a cycle to about half.
const MOST_MOVES: usize = 28;
const MOST_LEAPS: usize = 8;

/// `endless` is the result where the loop never ends.
pub fn run(
    rules: &[Rule],
    start: &State,
    endless: Value,
    budget: &Budget,
) -> Result<Tree, Obstacle> {
    if rules.iter().any(feeds_back) {
        return Err(Obstacle::NoGuess);
    }
    let runner = Runner { rules, orbits: Orbits::new(rules, budget), endless };
    explore(&Hypotheses::default(), budget, |path| runner.run(start.clone(), path))
}

/// Whether a rule multiplies or divides a part of the state, whose orbit is then no polynomial.
fn feeds_back(rule: &Rule) -> bool {
    let Step::Again(next) = &rule.step else { return false };
    let is_small = |slope: &Polynomial| slope.as_constant().is_some_and(|slope| slope.bits() <= 1);
    (0..).zip(next).filter_map(|(slot, value)| Some((slot, value.as_scalar()?))).any(
        |(slot, number)| {
            !number.as_linear_in(&Factor::Symbol(slot)).is_some_and(|(_, slope)| is_small(&slope))
        },
    )
}

struct Runner<'a> {
    rules: &'a [Rule],
    orbits: Orbits<'a>,
    endless: Value,
}

impl Runner<'_> {
    fn run(&self, mut state: State, path: &mut Path) -> Result<Value, Obstacle> {
        let (mut moves, mut starts, mut leaps) = (Vec::new(), Vec::new(), 0);
        while moves.len() < MOST_MOVES
            && leaps < MOST_LEAPS
            && charge(&state, path.budget).is_some()
        {
            let chosen = self.rules.iter().position(|rule| applies(rule, &state, path));
            let chosen = chosen.ok_or(Obstacle::NoGuess)?;
            let next = match &self.rules[chosen].step {
                Step::Done(result) => return Ok(result.instantiate(&state)),
                Step::Again(next) => next.iter().map(|value| value.instantiate(&state)).collect(),
            };
            moves.push(Move::Rule(chosen));
            starts.push(std::mem::replace(&mut state, next));
            let cycle_from = |first: usize| {
                let orbit = self.orbits.of(&moves[first..], &starts[first], &state)?;
                may_turn_twice(&orbit, path).then_some((first, orbit))
            };
            if let Some((first, orbit)) = (0..moves.len()).rev().find_map(cycle_from) {
                let Some((guard, turns)) = first_to_fail(&orbit, path) else {
                    return Ok(self.endless.clone());
                };
                let cycle = moves.split_off(first);
                moves.push(Move::Leap(cycle.into(), guard));
                starts.truncate(first + 1);
                state = orbit.state_after(&turns);
                leaps += 1;
            }
        }
        Err(Obstacle::NoGuess)
    }
}

fn applies(rule: &Rule, state: &State, path: &mut Path) -> bool {
    rule.guards.iter().all(|(guard, outcome)| {
        path.decide(&guard.substitute(&mut |factor| factor.argument_in(state))) == *outcome
    })
}

fn may_turn_twice(orbit: &Orbit, path: &mut Path) -> bool {
    let guards = || Vec::from_iter(orbit.guards_after(&Polynomial::constant(1)));
    !path.ask(|facts, budget| facts.exclude(&guards(), budget))
}

/// The guard that ends a cycle on this path, and the number of turns until then.
fn first_to_fail(orbit: &Orbit, path: &mut Path) -> Option<(usize, Polynomial)> {
    let mut first: Option<(usize, Polynomial)> = None;
    for (position, (start, slope)) in orbit.guards.iter().enumerate() {
        if path.is_at_least_zero(slope) {
            continue;
        }
        let last = start.quotient(&-slope);
        let is_earlier =
            first.as_ref().is_none_or(|(best, best_last)| match &orbit.guards[*best] {
                (best_start, best_slope) if best_slope == slope => path.is_less(start, best_start),
                _ => path.is_less(&last, best_last),
            });
        if is_earlier {
            first = Some((position, last));
        }
    }
    first.map(|(position, last)| (position, last + 1))
}
