//! Runs a computation on symbolic values along every path that its tests allow.
//!
//! The computation is ordinary code that asks a [`Path`] for the outcome of each test. Where both
//! outcomes are possible it is run again from the start, with the earlier answers replayed. So it
//! must be deterministic, and need not be able to copy its state.

use std::cell::Cell;
use std::rc::Rc;

use num_traits::Signed;

use super::{Condition, Factor, Head, Hypotheses, Node, Polynomial, Tree, Value};
use crate::arithmetic::report::Obstacle;

/// The work that is left for one problem, in steps of roughly equal cost.
pub struct Budget(Cell<usize>);

impl Budget {
    pub fn new(steps: usize) -> Budget {
        Budget(Cell::new(steps))
    }

    /// Whether there is any left afterwards.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        self.0.get() > 0
    }
}

#[derive(Clone, Copy)]
enum Answer {
    /// It follows from the facts.
    Forced(bool),
    /// It is a fact from here on.
    Chosen(bool),
}

pub struct Path<'a> {
    pub facts: Hypotheses,
    pub budget: &'a Budget,
    answers: Vec<Answer>,
    /// How many of the answers have been given on this run.
    position: usize,
    /// The positions where this run was the first to choose.
    forks: Vec<(usize, Condition)>,
    /// The opaque results so far, no two of them provably equal.
    results: Vec<Rc<Node>>,
}

/// The results of `run` on every path that agrees with `facts`. Stops at the first error.
pub fn explore<T, E: From<Obstacle>>(
    facts: &Hypotheses,
    budget: &Budget,
    mut run: impl FnMut(&mut Path) -> Result<T, E>,
) -> Result<Tree<T>, E> {
    explore_after(Vec::new(), facts, budget, &mut run)
}

fn explore_after<T, E: From<Obstacle>>(
    answers: Vec<Answer>,
    facts: &Hypotheses,
    budget: &Budget,
    run: &mut dyn FnMut(&mut Path) -> Result<T, E>,
) -> Result<Tree<T>, E> {
    let (forks, results) = (Vec::new(), Vec::new());
    let mut path = Path { facts: facts.clone(), budget, answers, position: 0, forks, results };
    let result = run(&mut path);
    if !budget.spend(1) {
        return Err(Obstacle::Budget.into());
    }
    let mut tree = Tree::Leaf(result?);
    for (position, condition) in path.forks.into_iter().rev() {
        let answers = [&path.answers[..position], &[Answer::Chosen(false)]].concat();
        tree = Tree::split(condition, tree, explore_after(answers, facts, budget, run)?);
    }
    Ok(tree)
}

impl Path<'_> {
    fn answer(&mut self, find: impl FnOnce(&mut Self) -> Answer) -> Answer {
        self.budget.spend(1);
        if self.position == self.answers.len() {
            let answer = find(self);
            self.answers.push(answer);
        }
        self.position += 1;
        self.answers[self.position - 1]
    }

    /// Puts a question to the prover once, however often the path is replayed.
    pub fn ask(&mut self, question: impl FnOnce(&Hypotheses, &Budget) -> bool) -> bool {
        let answer = self.answer(|path| Answer::Forced(question(&path.facts, path.budget)));
        matches!(answer, Answer::Forced(true))
    }

    /// Forks on a condition, unless `known` finds its outcome.
    fn choose(&mut self, condition: Condition, known: impl FnOnce(&Self) -> Option<bool>) -> bool {
        let answer = self.answer(|path| match known(path) {
            Some(outcome) => Answer::Forced(outcome),
            None => {
                path.forks.push((path.position, condition.clone()));
                Answer::Chosen(true)
            }
        });
        match answer {
            Answer::Forced(outcome) => outcome,
            Answer::Chosen(outcome) => {
                self.facts.assume(&condition, outcome);
                outcome
            }
        }
    }

    pub fn decide(&mut self, condition: &Condition) -> bool {
        match condition {
            Condition::AtLeastZero(number) => self.is_at_least_zero(number),
            Condition::Is(Value::Node(node), tag) => node.head == Head::Constructor(*tag),
            Condition::Is(subject, tag) => {
                tag.choices == 1
                    || self.choose(condition.clone(), |path| path.facts.tag_of(subject, *tag))
            }
        }
    }

    pub fn is_at_least_zero(&mut self, number: &Polynomial) -> bool {
        let number = number.tightened();
        if number.is_plainly_natural() {
            return true;
        }
        // A test and its opposite are recorded alike, so that trees can be compared.
        if number.terms().last().is_some_and(|leading| leading.coefficient.is_negative()) {
            return !self.is_at_least_zero(&number.complement());
        }
        self.choose(Condition::AtLeastZero(number.clone()), |path| {
            if path.facts.plainly_imply(&number, path.budget) {
                return Some(true);
            }
            path.facts.plainly_imply(&number.complement(), path.budget).then_some(false)
        })
    }

    pub fn is_less(&mut self, left: &Polynomial, right: &Polynomial) -> bool {
        !self.is_at_least_zero(&(left - right))
    }

    /// The quotient, which is 0 where the divisor is.
    pub fn divide(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Polynomial {
        match self.is_at_least_zero(&-divisor) {
            true => Polynomial::constant(0),
            false => dividend.quotient(divisor),
        }
    }

    /// The result of an opaque computation. Equal arguments give the identical factor.
    pub fn opaque(&mut self, head: Head, children: Vec<Value>) -> Value {
        let value = Value::new(head, children);
        let Some(Factor::Opaque(node)) = value.as_factor() else { return value };
        for earlier in self.results.clone() {
            if self.are_nodes_equal(node, &earlier) {
                return Factor::Opaque(earlier).into();
            }
        }
        self.results.push(node.clone());
        value
    }

    /// Makes a factor from elsewhere fit this path, where a divisor may be 0.
    pub fn adopt(&mut self, factor: &Factor) -> Option<Value> {
        let mut adopt = |factor: &Factor| self.adopt(factor);
        match factor {
            Factor::Symbol(_) => None,
            Factor::Opaque(node) => {
                let children = node.children.iter().map(|c| c.substitute(&mut adopt)).collect();
                Some(self.opaque(node.head.clone(), children))
            }
            Factor::Quotient(division) => {
                let dividend = division.dividend.substitute(&mut adopt);
                let divisor = division.divisor.substitute(&mut adopt);
                Some(self.divide(&dividend, &divisor).into())
            }
        }
    }

    /// Whether two values are provably equal on this path.
    pub fn are_equal(&mut self, left: &Value, right: &Value) -> bool {
        match (left, right) {
            _ if left == right => true,
            (Value::Scalar(left), Value::Scalar(right)) => {
                self.ask(|facts, budget| facts.imply_zero(&(left - right), budget))
            }
            (Value::Node(left), Value::Node(right)) => self.are_nodes_equal(left, right),
            (Value::Node(node), unknown) | (unknown, Value::Node(node)) => match node.head {
                Head::Constructor(tag) if node.children.is_empty() => {
                    self.facts.tag_of(unknown, tag) == Some(true)
                }
                _ => false,
            },
        }
    }

    fn are_nodes_equal(&mut self, left: &Node, right: &Node) -> bool {
        left.head == right.head
            && left.children.len() == right.children.len()
            && left.children.iter().zip(&right.children).all(|(l, r)| self.are_equal(l, r))
    }

    /// Whether no arguments take this path after all, which the quick tests can overlook.
    pub fn is_absurd(&mut self) -> bool {
        self.ask(Hypotheses::are_absurd)
    }
}
