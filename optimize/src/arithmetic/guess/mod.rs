//! Guesses closed forms. Nothing here is trusted.
//!
//! The input is a recurrence for each routine of a group: its body as a decision tree, in which a
//! recursive call is an opaque factor.

mod accelerate;
mod fit;
mod learn;
mod loops;
mod orbit;
mod samples;
mod screen;

use std::rc::Rc;

pub use screen::screen;

use super::execute::LARGEST_NUMBER;
use super::report::Obstacle;
use super::symbolic::{Budget, Condition, Factor, Hypotheses, Tree, Value, explore};

pub struct Recurrence {
    pub name: Rc<str>,
    pub arity: usize,
    pub tree: Tree,
}

impl Recurrence {
    /// Each once.
    fn calls(&self) -> Vec<Factor> {
        let mut calls = Vec::new();
        self.tree.walk(&mut |factor| note_call(factor, &mut calls));
        calls
    }

    pub fn is_recursive(&self) -> bool {
        !self.calls().is_empty()
    }
}

/// Gives a closed form for each recurrence.
pub type Method = fn(&[Recurrence], &Budget) -> Result<Vec<Tree>, Obstacle>;

/// In the order in which they are tried.
pub const METHODS: [Method; 2] = [by_acceleration, by_samples];

fn by_acceleration(group: &[Recurrence], budget: &Budget) -> Result<Vec<Tree>, Obstacle> {
    let rules = loops::accumulating(group).or_else(|| loops::down_and_up(group));
    let (rules, starts) = rules.ok_or(Obstacle::NoGuess)?;
    let run = |(recurrence, start): (&Recurrence, _)| {
        let endless = format!("`{}` never returns for these arguments", recurrence.name);
        accelerate::run(&rules, start, Value::failure(endless), budget)
    };
    group.iter().zip(&starts).map(run).collect()
}

fn by_samples(group: &[Recurrence], budget: &Budget) -> Result<Vec<Tree>, Obstacle> {
    let mut oracle = samples::Oracle::new(group)?;
    let learn = |routine| learn::learn(&oracle.samples(routine)?, &group[routine], budget);
    (0..group.len()).map(learn).map(|form| expand(&form?, budget)).collect()
}

/// The recursive calls in a value, each once.
fn calls_in(value: &Value) -> Vec<Factor> {
    let mut calls = Vec::new();
    value.walk(&mut |factor| note_call(factor, &mut calls));
    calls
}

fn calls_on(route: &[(Condition, bool)]) -> Vec<Factor> {
    let mut calls = Vec::new();
    route.iter().for_each(|(condition, _)| condition.walk(&mut |f| note_call(f, &mut calls)));
    calls
}

fn note_call(factor: &Factor, calls: &mut Vec<Factor>) {
    if factor.as_recursion().is_some() && !calls.contains(factor) {
        calls.push(factor.clone());
    }
}

/// The same tree, with a test of each divisor that may be 0.
fn expand(tree: &Tree, budget: &Budget) -> Result<Tree, Obstacle> {
    explore(&Hypotheses::default(), budget, |path| {
        let leaf = tree.follow(|condition| {
            let condition = condition.substitute(&mut |factor| path.adopt(factor));
            path.decide(&condition)
        });
        let value = leaf.substitute(&mut |factor| path.adopt(factor));
        if value.size() <= LARGEST_NUMBER { Ok(value) } else { Err(Obstacle::Budget) }
    })
}
