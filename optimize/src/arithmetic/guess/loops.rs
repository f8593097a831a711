//! Turns recurrences into loops over a state, which acceleration can then run.

use super::screen::is_call;
use super::{Recurrence, calls_in, calls_on};
use crate::arithmetic::symbolic::{Condition, Factor, Head, Polynomial, Route, Tag, Value};

/// A list of values. In a rule, symbol *n* is the *n*th of the current state.
pub type State = Vec<Value>;

pub struct Rule {
    pub guards: Route,
    pub step: Step,
}

pub enum Step {
    Done(Value),
    Again(State),
}

/// The rules, of which the first to apply is taken, and a first state for each routine.
pub type Loop = (Vec<Rule>, Vec<State>);

fn symbols(count: usize) -> State {
    (0..count).map(Value::symbol).collect()
}

fn padded(mut state: State, length: usize) -> State {
    state.resize(length, Value::constant(0));
    state
}

/// The guards for `state[slot] == value`, then the others.
fn when(slot: usize, value: usize, guards: Route) -> Route {
    let above =
        |bound: usize| Condition::AtLeastZero(Polynomial::symbol(slot as u32) - bound as i64);
    [vec![(above(value), true), (above(value + 1), false)], guards].concat()
}

/// The numbers in a result: itself, or the fields of a tuple.
fn components(value: &Value, tuple: Option<(Tag, usize)>) -> Vec<Value> {
    match tuple {
        Some((tag, width)) => (0..width).map(|position| value.field(tag, position)).collect(),
        None => vec![value.clone()],
    }
}

/// For recursion that only adds to its result: what it would add on the way back is added to an
/// accumulator on the way down. The state is the arguments, the routine, then the accumulators.
pub fn accumulating(group: &[Recurrence]) -> Option<Loop> {
    let arity = group.iter().map(|recurrence| recurrence.arity).max()?;
    let routes: Vec<_> = group.iter().map(|recurrence| recurrence.tree.routes()).collect();
    let leaves = routes.iter().flatten().map(|(_, leaf)| *leaf);
    let mut adding = leaves.filter(|leaf| !is_call(leaf) && !calls_in(leaf).is_empty());
    let (tuple, width) = match adding.next() {
        None => (None, 0),
        Some(Value::Scalar(_)) => (None, 1),
        Some(Value::Node(node)) => match node.head {
            Head::Constructor(tag) => (Some((tag, node.children.len())), node.children.len()),
            _ => return None,
        },
    };
    let sums: Vec<Polynomial> =
        (0..width).map(|n| Polynomial::symbol((arity + 1 + n) as u32)).collect();
    let mut rules = Vec::new();
    for (routine, routes) in routes.into_iter().enumerate() {
        for (route, leaf) in routes {
            let step = match &calls_in(leaf)[..] {
                _ if !calls_on(&route).is_empty() => return None,
                [] => Step::Done(with_sums(leaf, &sums, tuple)?),
                [call] => {
                    let (callee, arguments) = call.as_recursion()?;
                    let mut next = padded(arguments.to_vec(), arity);
                    next.push(Value::constant(callee));
                    next.extend(added_sums(leaf, call, &sums, tuple)?);
                    Step::Again(next)
                }
                _ => return None,
            };
            rules.push(Rule { guards: when(arity, routine, route), step });
        }
    }
    let start = |(routine, recurrence): (usize, &Recurrence)| {
        let state = [padded(symbols(recurrence.arity), arity), vec![Value::constant(routine)]];
        padded(state.concat(), arity + 1 + width)
    };
    Some((rules, group.iter().enumerate().map(start).collect()))
}

/// A final result, with the accumulators added.
fn with_sums(leaf: &Value, sums: &[Polynomial], tuple: Option<(Tag, usize)>) -> Option<Value> {
    if sums.is_empty() || leaf.is_failure() {
        return Some(leaf.clone());
    }
    let parts = components(leaf, tuple).into_iter().zip(sums);
    let parts = parts.map(|(part, sum)| Some((part.as_scalar()? + sum).into()));
    let mut parts: Vec<Value> = parts.collect::<Option<_>>()?;
    match tuple {
        Some((tag, _)) => Some(Value::new(Head::Constructor(tag), parts)),
        None => parts.pop(),
    }
}

/// The accumulators, with what `leaf` adds to the result of its call.
fn added_sums(
    leaf: &Value,
    call: &Factor,
    sums: &[Polynomial],
    tuple: Option<(Tag, usize)>,
) -> Option<Vec<Value>> {
    let (after, before) = (components(leaf, tuple), components(&call.clone().into(), tuple));
    let add = |(sum, (after, before)): (&Polynomial, (&Value, &Value))| {
        let added = after.as_scalar()? - before.as_scalar()?;
        (!added.mentions(call)).then(|| (sum + &added).into())
    };
    sums.iter().zip(after.iter().zip(&before)).map(add).collect()
}

/// For recursion that always moves its arguments by the same stride, and does anything with the
/// result. The loop strides down to a base case, then back up with the result in hand. The state
/// is the arguments, whether it is on the way up, the depth, and the result.
pub fn down_and_up(group: &[Recurrence]) -> Option<Loop> {
    let [recurrence @ Recurrence { arity, tree, .. }] = group else { return None };
    let [call] = &recurrence.calls()[..] else { return None };
    let (here, below) = (symbols(*arity), call.as_recursion()?.1.to_vec());
    let above = reversed_stride(&here, &below)?;
    let (depth, result) = (Polynomial::symbol(*arity as u32 + 1), Value::symbol(arity + 2));
    let state = |arguments: &State, phase: usize, depth: Polynomial, result: &Value| {
        [arguments.clone(), vec![Value::constant(phase), depth.into(), result.clone()]].concat()
    };
    let down = |route| when(*arity, 0, route);
    let is_deep = |outcome| (Condition::AtLeastZero(depth.clone() - 1), outcome);
    let up = |deep, route| when(*arity, 1, [vec![is_deep(deep)], route].concat());
    let mut lift =
        |f: &Factor| if f == call { Some(result.clone()) } else { f.argument_in(&above) };

    let mut rules = vec![Rule { guards: up(false, Vec::new()), step: Step::Done(result.clone()) }];
    for (mut route, leaf) in tree.routes() {
        let first_test = route.chunks(1).position(|guard| !calls_on(guard).is_empty());
        if first_test.is_none() && calls_in(leaf).is_empty() {
            let turned = state(&here, 1, depth.clone(), leaf);
            rules.push(Rule { guards: down(route), step: unless_failure(leaf, turned) });
            continue;
        }
        let guards = route.iter().map(|(guard, holds)| (guard.substitute(&mut lift), *holds));
        let guards = up(true, guards.collect());
        let risen = state(&above, 1, depth.clone() - 1, &leaf.substitute(&mut lift));
        rules.push(Rule { guards, step: unless_failure(leaf, risen) });
        // On the way down there is no result to test.
        route.truncate(first_test.unwrap_or(route.len()));
        let sunk = state(&below, 0, depth.clone() + 1, &result);
        rules.push(Rule { guards: down(route), step: Step::Again(sunk) });
    }
    Some((rules, vec![padded(here, arity + 3)]))
}

fn unless_failure(leaf: &Value, next: State) -> Step {
    if leaf.is_failure() { Step::Done(leaf.clone()) } else { Step::Again(next) }
}

/// The arguments of the caller, if each step from `here` to `below` is the same.
fn reversed_stride(here: &State, below: &State) -> Option<State> {
    let reverse = |(here, below): (&Value, &Value)| {
        let here = here.as_scalar()?;
        Some(Value::from(&(here + here) - below.as_scalar()?))
    };
    let above: State = here.iter().zip(below).map(reverse).collect::<Option<_>>()?;
    let back = below.iter().map(|argument| argument.instantiate(&above));
    back.eq(here.iter().cloned()).then_some(above)
}
