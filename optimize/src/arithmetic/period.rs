//! Cuts short a count whose steps only move through finitely many states.
//!
//! ```text
//! after 0     d = d                        after n d = if n < 7 then (as before)
//! after (n+1) d = next (after n d)    =>               else after (n % 7) d
//! ```
//!
//! Where the count is only tested for 0 and passed on less 1, the table of results for `n + 1` is a
//! function of the table for `n`. So once two tables are equal, all later ones repeat. That is a
//! proof by cases: a table has a row for each constant that the body names, and one for each other
//! argument, which the body can only pass along.

use rustc_hash::FxHashMap;

use super::guess::Recurrence;
use super::symbolic::{Condition, Factor, Head, Polynomial, Tree, Value};
use miniagdac_ir::{
    Atom, Block, Comparison, Exit, Expr, FunctionId, Names, Operator, Statement, Var,
};

/// The most rows in all the tables together.
const MOST_ROWS: usize = 20_000;

/// From `start` on, the results repeat when the argument in `position` grows by `length`.
pub struct Period {
    pub position: usize,
    pub start: u64,
    pub length: u64,
}

struct Tables<'r> {
    recurrence: &'r Recurrence,
    position: usize,
    /// What an argument or a result may be. A symbol stands for whatever that argument is.
    states: Vec<Value>,
}

pub fn find(recurrence: &Recurrence) -> Option<Period> {
    let Tree::Split(Condition::AtLeastZero(test), ..) = &recurrence.tree else { return None };
    let position = (0..recurrence.arity).find(|&position| *test == predecessor(position))?;
    let others = (0..recurrence.arity).filter(|&other| other != position).map(Value::symbol);
    let mut tables = Tables { recurrence, position, states: others.collect() };
    for (route, leaf) in recurrence.tree.routes() {
        tables.admit(leaf)?;
        for (condition, _) in &route[1..] {
            let Condition::Is(subject, tag) = condition else { return None };
            tables.admit(subject)?;
            tables.admit(&Value::new(Head::Constructor(*tag), Vec::new()))?;
        }
    }
    let rows = tables.states.len().checked_pow(recurrence.arity as u32 - 1)?;
    let (mut seen, mut table) = (FxHashMap::default(), Vec::new());
    for count in 0..(MOST_ROWS / rows.max(1)).min(1000) as u64 {
        table = (0..rows).map(|row| tables.result(row, &table)).collect::<Option<_>>()?;
        if let Some(start) = seen.insert(table.clone(), count) {
            return Some(Period { position, start, length: count - start });
        }
    }
    None
}

fn predecessor(position: usize) -> Polynomial {
    Polynomial::symbol(position as u32) - 1
}

impl Tables<'_> {
    /// Adds the constants in a value to the states, unless it is more than states and calls.
    fn admit(&mut self, value: &Value) -> Option<()> {
        if let Some((_, arguments)) = value.as_factor().and_then(Factor::as_recursion) {
            let position = self.position;
            let mut others = arguments.iter().enumerate().filter(|it| it.0 != position);
            (arguments[self.position] == predecessor(self.position).into()).then_some(())?;
            return others.try_for_each(|(_, argument)| self.admit(argument));
        }
        let is_constant = match value {
            Value::Scalar(number) => number.degree() == 0,
            Value::Node(node) => !value.is_failure() && node.children.is_empty(),
        };
        if is_constant && !self.states.contains(value) {
            self.states.push(value.clone());
        }
        self.states.contains(value).then_some(())
    }

    /// One row of the next table. `previous` is empty where the count is 0.
    fn result(&self, row: usize, previous: &[usize]) -> Option<usize> {
        let mut is_stuck = false;
        let leaf = self.recurrence.tree.follow(|condition| match condition {
            Condition::AtLeastZero(_) => !previous.is_empty(),
            Condition::Is(subject, tag) => {
                let state = self.state(subject, row, previous).map(|state| &self.states[state]);
                is_stuck |= state.is_none();
                matches!(state, Some(Value::Node(node)) if node.head == Head::Constructor(*tag))
            }
        });
        self.state(leaf, row, previous).filter(|_| !is_stuck)
    }

    /// A row's number has a digit for each argument but the count, the first one lowest.
    fn state(&self, value: &Value, row: usize, previous: &[usize]) -> Option<usize> {
        let base = self.states.len();
        if let Some((_, arguments)) = value.as_factor().and_then(Factor::as_recursion) {
            let others = arguments.iter().enumerate().filter(|it| it.0 != self.position);
            let mut digits = others.rev().map(|it| self.state(it.1, row, previous));
            return previous
                .get(digits.try_fold(0, |row, digit| Some(row * base + digit?))?)
                .copied();
        }
        let place = self.states.iter().position(|state| state == value)?;
        let is_argument = place < self.recurrence.arity - 1;
        Some(if is_argument { row / base.pow(place as u32) % base } else { place })
    }
}

impl Period {
    /// Calls the function with the least count that gives the same result.
    pub fn shortcut(&self, id: FunctionId, parameters: &[Var], names: &mut Names) -> Block {
        let (mut count, mut statements) = (parameters[self.position], Vec::new());
        let steps = [
            (Operator::SubtractSmaller, self.start),
            (Operator::Remainder, self.length),
            (Operator::Add, self.start),
        ];
        for (operator, number) in steps.into_iter().filter(|step| step.1 > 0) {
            let step = Expr::Arithmetic(operator, count.into(), Atom::number(number));
            count = names.variable();
            statements.push(Statement::Let(count, step));
        }
        let mut arguments = crate::query::atoms(parameters);
        arguments[self.position] = count.into();
        Block { statements, exit: Exit::Tail(Expr::Call(id, arguments)) }
    }

    /// Runs `body` until the results repeat, and takes the shortcut from there on.
    pub fn test(&self, parameters: &[Var], body: Block, shortcut: Block) -> Block {
        let (count, limit) =
            (parameters[self.position].into(), Atom::number(self.start + self.length));
        Exit::If(Comparison::Less, count, limit, body.into(), shortcut.into()).into()
    }
}
