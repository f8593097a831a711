//! The state of a loop after any number of turns through a cycle of moves.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::loops::{Rule, State, Step};
use crate::arithmetic::execute::LARGEST_NUMBER;
use crate::arithmetic::symbolic::{Budget, Condition, Factor, Head, Polynomial, Value};

const HIGHEST_DEGREE: usize = 4;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Move {
    Rule(usize),
    /// Repeats the moves until the guard in this position fails.
    Leap(Rc<[Move]>, usize),
}

pub struct Orbit {
    turns: Factor,
    state: State,
    /// Each is `start + slope * turns >= 0`.
    pub guards: Vec<(Polynomial, Polynomial)>,
}

impl Orbit {
    pub fn state_after(&self, turns: &Polynomial) -> State {
        let mut count = |factor: &Factor| (*factor == self.turns).then(|| turns.clone().into());
        self.state.iter().map(|value| value.substitute(&mut count)).collect()
    }

    pub fn guards_after(&self, turns: &Polynomial) -> impl Iterator<Item = Polynomial> {
        self.guards.iter().map(move |(start, slope)| start + &(slope * turns))
    }
}

/// A cycle, and the state that it starts from.
type Start = (Vec<Move>, State);

pub struct Orbits<'a> {
    rules: &'a [Rule],
    budget: &'a Budget,
    known: RefCell<FxHashMap<Start, Option<Rc<Orbit>>>>,
}

impl<'a> Orbits<'a> {
    pub fn new(rules: &'a [Rule], budget: &'a Budget) -> Self {
        Orbits { rules, budget, known: RefCell::default() }
    }

    /// The orbit of moves that have just led from `start` to `end`.
    pub fn of(&self, moves: &[Move], start: &State, end: &State) -> Option<Rc<Orbit>> {
        // Most lists of moves cannot even begin again.
        if let Move::Rule(first) = moves[0] {
            add_guards(&self.rules[first], end, &mut Vec::new())?;
        }
        self.orbit(moves, start, 0)
    }

    /// Each `level` of nesting counts its turns with a symbol that no state has.
    fn orbit(&self, moves: &[Move], start: &State, level: u32) -> Option<Rc<Orbit>> {
        let key = (moves.to_vec(), start.clone());
        if let Some(known) = self.known.borrow().get(&key) {
            return known.clone();
        }
        let orbit = self.differences(moves, start, level).and_then(|differences| {
            let turns = Factor::Symbol(u32::MAX - level);
            let state = interpolate(&differences, &turns.clone().into())?;
            self.with_guards(Orbit { turns, state, guards: Vec::new() }, moves, level).map(Rc::new)
        });
        self.known.borrow_mut().insert(key, orbit.clone());
        orbit
    }

    /// The first state and its forward differences, if those come to an end.
    fn differences(&self, moves: &[Move], start: &State, level: u32) -> Option<Vec<State>> {
        let mut forward = vec![start.clone()];
        // The latest state, and its backward differences.
        let mut backward = vec![start.clone()];
        for _ in 0..=HIGHEST_DEGREE {
            let mut next = vec![self.apply(moves, backward[0].clone(), level, None)?];
            for earlier in &backward {
                let later = &next[next.len() - 1];
                if later == earlier {
                    return Some(forward);
                }
                next.push(combine(later, earlier, &|later, earlier| later - earlier)?);
            }
            forward.push(next[next.len() - 1].clone());
            backward = next;
        }
        None
    }

    /// Checks an orbit on a symbolic number of turns, which also gives its guards.
    fn with_guards(&self, mut orbit: Orbit, moves: &[Move], level: u32) -> Option<Orbit> {
        let mut guards = Vec::new();
        let next = self.apply(moves, orbit.state.clone(), level, Some(&mut guards))?;
        let lines = guards.iter().map(|guard| guard.numerator().as_linear_in(&orbit.turns));
        orbit.guards = lines.collect::<Option<_>>()?;
        (next == orbit.state_after(&(Polynomial::from(orbit.turns.clone()) + 1))).then_some(orbit)
    }

    /// Makes moves without a look at the path, and collects their numeric guards if asked to.
    fn apply(
        &self,
        moves: &[Move],
        mut state: State,
        level: u32,
        mut guards: Option<&mut Vec<Polynomial>>,
    ) -> Option<State> {
        for next in moves {
            charge(&state, self.budget)?;
            state = match next {
                Move::Rule(rule) => {
                    let rule = &self.rules[*rule];
                    guards.iter_mut().try_for_each(|guards| add_guards(rule, &state, guards))?;
                    let Step::Again(next) = &rule.step else { return None };
                    next.iter().map(|value| value.instantiate(&state)).collect()
                }
                Move::Leap(cycle, guard) => {
                    let orbit = self.orbit(cycle, &state, level + 1)?;
                    let (start, slope) = orbit.guards.get(*guard)?;
                    let last = start.quotient(&-slope);
                    if let Some(guards) = &mut guards {
                        guards.extend(orbit.guards.iter().map(|(start, _)| start.clone()));
                        guards.extend(orbit.guards_after(&last).chain([slope.complement()]));
                    }
                    orbit.state_after(&(last + 1))
                }
            };
        }
        Some(state)
    }
}

/// Pays for a move from this state, unless it has grown too large.
pub fn charge(state: &State, budget: &Budget) -> Option<()> {
    let size = state.iter().map(Value::size).sum();
    let mut degrees = state.iter().filter_map(Value::as_scalar).map(Polynomial::degree);
    let is_small = size <= LARGEST_NUMBER && degrees.all(|degree| degree <= HIGHEST_DEGREE + 1);
    (budget.spend(size) && is_small).then_some(())
}

/// Gives nothing if a guard is plainly false.
fn add_guards(rule: &Rule, state: &State, guards: &mut Vec<Polynomial>) -> Option<()> {
    for (guard, outcome) in &rule.guards {
        let is_false = match guard.substitute(&mut |factor| factor.argument_in(state)) {
            Condition::AtLeastZero(number) => {
                let number = if *outcome { number } else { number.numerator().complement() };
                let is_false = number.degree() == 0 && number.constant_term().is_negative();
                guards.push(number);
                is_false
            }
            Condition::Is(Value::Node(node), tag) => {
                (node.head == Head::Constructor(tag)) != *outcome
            }
            Condition::Is(Value::Scalar(_), _) => false,
        };
        (!is_false).then_some(())?;
    }
    Some(())
}

/// Newton's formula: the *k*th difference counts `turns` choose *k* times.
fn interpolate(differences: &[State], turns: &Polynomial) -> Option<State> {
    let (mut state, mut binomial) = (differences[0].clone(), Polynomial::constant(1));
    for (order, difference) in (1..).zip(&differences[1..]) {
        binomial = (&binomial * &(turns.clone() - (order - 1))).over(&BigInt::from(order));
        state = combine(&state, difference, &|sum, difference| sum + &(difference * &binomial))?;
    }
    Some(state)
}

/// Combines the numbers in the same places. All else must be alike.
fn combine(
    left: &[Value],
    right: &[Value],
    operation: &dyn Fn(&Polynomial, &Polynomial) -> Polynomial,
) -> Option<State> {
    let combine_one = |pair: (&Value, &Value)| match pair {
        (Value::Scalar(left), Value::Scalar(right)) => Some(operation(left, right).into()),
        (Value::Node(left), Value::Node(right)) if left.head == right.head => Some(Value::new(
            left.head.clone(),
            combine(&left.children, &right.children, operation)?,
        )),
        _ => None,
    };
    left.iter().zip(right).map(combine_one).collect()
}
