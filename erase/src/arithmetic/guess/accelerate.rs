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

use num_bigint::BigInt;
use num_traits::Signed;

use super::loops::{Rule, State, Step};
use crate::arithmetic::execute::LARGEST_NUMBER;
use crate::arithmetic::report::Obstacle;
use crate::arithmetic::symbolic::{
    Budget, Condition, Factor, Facts, Head, Path, Polynomial, Tree, Value, explore,
};

/// The most moves on one path, which bounds the length of a cycle to about half.
const MOST_MOVES: usize = 28;
const MOST_LEAPS: usize = 8;
const HIGHEST_DEGREE: usize = 5;
/// The symbols from here on count the turns of cycles, one for each level of nesting.
const FIRST_COUNTER: u32 = 1 << 20;

#[derive(Clone)]
enum Move {
    Rule(usize),
    /// Repeats the moves until the guard in this position fails.
    Leap(Vec<Move>, usize),
}

/// A cycle after some number of turns.
struct Orbit {
    counter: Factor,
    state: State,
    /// Each guard is `start + slope * counter >= 0`.
    guards: Vec<(Polynomial, Polynomial)>,
}

impl Orbit {
    fn state_after(&self, turns: &Polynomial) -> State {
        let mut count = |factor: &Factor| (*factor == self.counter).then(|| turns.clone().into());
        self.state.iter().map(|value| value.substitute(&mut count)).collect()
    }

    fn guards_after(&self, turns: &Polynomial) -> Vec<Polynomial> {
        self.guards.iter().map(|(start, slope)| start + &(slope * turns)).collect()
    }
}

/// `endless` is the result where the loop never ends.
pub fn run(
    rules: &[Rule],
    start: &State,
    endless: Value,
    budget: &Budget,
) -> Result<Tree, Obstacle> {
    let runner = Runner { rules, endless, budget };
    explore(&Facts::default(), budget, |path| runner.run(start.clone(), path))
}

struct Runner<'a> {
    rules: &'a [Rule],
    endless: Value,
    budget: &'a Budget,
}

impl Runner<'_> {
    fn run(&self, mut state: State, path: &mut Path) -> Result<Value, Obstacle> {
        let (mut moves, mut starts, mut leaps) = (Vec::new(), Vec::new(), 0);
        while moves.len() < MOST_MOVES && leaps < MOST_LEAPS && is_small(&state) {
            let Some(chosen) = self.rules.iter().position(|rule| applies(rule, &state, path))
            else {
                break;
            };
            let next = match &self.rules[chosen].step {
                Step::Done(result) => return Ok(result.instantiate(&state)),
                Step::Again(next) => next.iter().map(|value| value.instantiate(&state)).collect(),
            };
            moves.push(Move::Rule(chosen));
            starts.push(std::mem::replace(&mut state, next));
            let repeats = |first: usize| {
                Some((first, self.cycle(&moves[first..], &starts[first], &state, path)?))
            };
            if let Some((first, orbit)) = (0..moves.len()).rev().find_map(repeats) {
                let Some((guard, turns)) = first_to_fail(&orbit, path) else {
                    return Ok(self.endless.clone());
                };
                let cycle = moves.split_off(first);
                moves.push(Move::Leap(cycle, guard));
                starts.truncate(first + 1);
                state = orbit.state_after(&turns);
                leaps += 1;
            }
        }
        Err(Obstacle::NoGuess)
    }

    /// The orbit of moves that have just led from `start` to `end`, if they can be made again.
    fn cycle(&self, moves: &[Move], start: &State, end: &State, path: &mut Path) -> Option<Orbit> {
        let mut orbit = None;
        let is_cycle = path.ask(|facts, budget| {
            let mut guards = Vec::new();
            orbit = self.apply(moves, end.clone(), FIRST_COUNTER + 1, &mut guards).and_then(|_| {
                self.orbit(moves, start, FIRST_COUNTER).filter(|_| !facts.exclude(&guards, budget))
            });
            orbit.is_some()
        });
        orbit.or_else(|| is_cycle.then(|| self.orbit(moves, start, FIRST_COUNTER))?)
    }

    /// Makes moves without a look at the path, and collects their numeric guards.
    fn apply(
        &self,
        moves: &[Move],
        mut state: State,
        counter: u32,
        guards: &mut Vec<Polynomial>,
    ) -> Option<State> {
        for next in moves {
            if !self.budget.spend(state.len()) || !is_small(&state) {
                return None;
            }
            state = match next {
                Move::Rule(rule) => self.apply_rule(&self.rules[*rule], &state, guards)?,
                Move::Leap(cycle, guard) => {
                    let orbit = self.orbit(cycle, &state, counter)?;
                    let (start, slope) = orbit.guards.get(*guard)?;
                    let last = start.quotient(&-slope);
                    let at_ends =
                        [orbit.guards_after(&Polynomial::constant(0)), orbit.guards_after(&last)];
                    for guard in at_ends.into_iter().flatten().chain([slope.complement()]) {
                        add_guard(guard, guards)?;
                    }
                    orbit.state_after(&(last + 1))
                }
            };
        }
        Some(state)
    }

    fn apply_rule(
        &self,
        rule: &Rule,
        state: &State,
        guards: &mut Vec<Polynomial>,
    ) -> Option<State> {
        for (guard, outcome) in &rule.guards {
            match guard.substitute(&mut |factor| factor.argument_in(state)) {
                Condition::AtLeastZero(number) if *outcome => add_guard(number, guards)?,
                Condition::AtLeastZero(number) => {
                    add_guard(number.numerator().complement(), guards)?
                }
                Condition::Is(Value::Node(node), tag) => {
                    ((node.head == Head::Constructor(tag)) == *outcome).then_some(())?;
                }
                Condition::Is(Value::Scalar(_), _) => {}
            }
        }
        let Step::Again(next) = &rule.step else { return None };
        Some(next.iter().map(|value| value.instantiate(state)).collect())
    }

    /// Finds the state after any number of turns by Newton's forward differences.
    fn orbit(&self, moves: &[Move], start: &State, counter: u32) -> Option<Orbit> {
        let turns = Polynomial::symbol(counter);
        let (mut state, mut latest) = (start.clone(), start.clone());
        let mut binomial = Polynomial::constant(1);
        for degree in 1..=HIGHEST_DEGREE + 1 {
            latest = self.apply(moves, latest, counter + 1, &mut Vec::new())?;
            let orbit = Orbit { counter: Factor::Symbol(counter), state, guards: Vec::new() };
            let expected = orbit.state_after(&Polynomial::constant(degree));
            if expected == latest {
                return self.with_guards(orbit, moves, counter);
            }
            binomial =
                (&binomial * &(turns.clone() - (degree as i64 - 1))).over(&BigInt::from(degree));
            let parts = orbit.state.iter().zip(expected.iter().zip(&latest));
            let corrected = parts
                .map(|(value, (expected, actual))| corrected(value, expected, actual, &binomial));
            state = corrected.collect::<Option<_>>()?;
        }
        None
    }

    /// Checks an orbit on a symbolic number of turns, which also gives its guards.
    fn with_guards(&self, mut orbit: Orbit, moves: &[Move], counter: u32) -> Option<Orbit> {
        let mut guards = Vec::new();
        let next = self.apply(moves, orbit.state.clone(), counter + 1, &mut guards)?;
        let lines = guards.iter().map(|guard| guard.numerator().as_linear_in(&orbit.counter));
        orbit.guards = lines.collect::<Option<_>>()?;
        (next == orbit.state_after(&(Polynomial::symbol(counter) + 1))).then_some(orbit)
    }
}

fn is_small(state: &State) -> bool {
    let is_flat =
        |value: &Value| value.as_scalar().is_none_or(|n| n.degree() <= HIGHEST_DEGREE + 1);
    state.iter().all(is_flat) && state.iter().map(Value::size).sum::<usize>() <= LARGEST_NUMBER
}

fn applies(rule: &Rule, state: &State, path: &mut Path) -> bool {
    rule.guards.iter().all(|(guard, outcome)| {
        path.decide(&guard.substitute(&mut |factor| factor.argument_in(state))) == *outcome
    })
}

fn add_guard(guard: Polynomial, guards: &mut Vec<Polynomial>) -> Option<()> {
    let is_false = guard.degree() == 0 && guard.constant_term().is_negative();
    guards.push(guard);
    (!is_false).then_some(())
}

/// Adds `(actual - expected) * weight` to each number in a value. The rest must be alike.
fn corrected(
    value: &Value,
    expected: &Value,
    actual: &Value,
    weight: &Polynomial,
) -> Option<Value> {
    match (value, expected, actual) {
        _ if expected == actual => Some(value.clone()),
        (Value::Scalar(value), Value::Scalar(expected), Value::Scalar(actual)) => {
            Some((value + &(&(actual - expected) * weight)).into())
        }
        (Value::Node(value), Value::Node(expected), Value::Node(actual))
            if expected.head == actual.head && expected.children.len() == actual.children.len() =>
        {
            let parts = value.children.iter().zip(expected.children.iter().zip(&actual.children));
            let children =
                parts.map(|(value, (expected, actual))| corrected(value, expected, actual, weight));
            Some(Value::new(value.head.clone(), children.collect::<Option<_>>()?))
        }
        _ => None,
    }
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
