//! Drops a test for a special case that the general case gets right.
//!
//! ```text
//! if x == 0: return y           =>   t = x * 31
//! else: t = x * 31                   return t + y
//!       return t + y
//! ```
//!
//! Such tests are left by closed forms, where they spared an operand that has since turned out cheap.

use rustc_hash::FxHashMap;

use super::Simplifier;
use miniagdac_ir::{Atom, Block, Comparison, Exit, Expr, Operator, Statement, Var};

const STEP_LIMIT: usize = 8;

/// Whether it is defined for all numbers.
fn is_total(expr: &Expr) -> bool {
    match expr {
        Expr::Arithmetic(operator, ..) => *operator != Operator::SubtractSmaller,
        other => matches!(other, Expr::Atom(_)),
    }
}

impl Simplifier<'_, '_> {
    /// Takes a test that has been written.
    pub(super) fn drop_guard(&mut self, test: Exit) -> Exit {
        let Exit::If(Comparison::Equal, left, right, special, general) = &test else { return test };
        if left.as_var().is_some() && right.as_var().is_some() {
            return test;
        }
        let (had_changed, mut agree) = (self.has_changed, false);
        self.nested(|simplifier| {
            simplifier.facts.assume(Comparison::Equal, left, right, true);
            let exit = simplifier.replay(special, &mut FxHashMap::default(), false);
            agree = exit.is_some()
                && exit == simplifier.replay(general, &mut FxHashMap::default(), true);
            Exit::Tail(Expr::Atom(Atom::Dummy))
        });
        self.has_changed = had_changed;
        match test {
            Exit::If(.., general) if agree => self.adopt(*general),
            test => test,
        }
    }

    /// Follows a few steps of arithmetic to an exit. Equal numbers get equal names, so that two exits
    /// can be compared. `is_moved` code may only compute with what is sure to be a number: a type may
    /// depend on the number that the guard tests.
    fn replay(
        &mut self,
        block: &Block,
        values: &mut FxHashMap<Var, Atom>,
        is_moved: bool,
    ) -> Option<Exit> {
        for statement in &block.statements {
            let Statement::Let(var, expr) = statement else { return None };
            let value = self.replay_expression(expr, values, is_moved)?;
            values.insert(*var, value);
        }
        match &block.exit {
            Exit::Jump(label, arguments) => {
                let arguments = arguments.iter().map(|atom| self.replayed(atom, values));
                Some(Exit::Jump(*label, arguments.collect()))
            }
            Exit::Tail(expr) => {
                Some(Exit::Tail(Expr::Atom(self.replay_expression(expr, values, is_moved)?)))
            }
            Exit::If(comparison, left, right, then, otherwise) => {
                let operands = [left, right].map(|atom| self.replayed(atom, values));
                let holds = self.facts.decide(*comparison, &operands[0], &operands[1])?;
                let is_typed = operands.iter().all(|atom| self.facts.knowledge(atom).is_number);
                let taken = if holds { then } else { otherwise };
                let is_last = taken.children().next().is_none();
                (is_typed && is_last).then(|| self.replay(taken, values, is_moved))?
            }
            _ => None,
        }
    }

    fn replay_expression(
        &mut self,
        expr: &Expr,
        values: &FxHashMap<Var, Atom>,
        is_moved: bool,
    ) -> Option<Atom> {
        let mut expr =
            Some(expr).filter(|expr| is_total(expr) && values.len() < STEP_LIMIT)?.clone();
        expr.operands_mut().for_each(|atom| *atom = self.replayed(atom, values));
        let is_typed = expr.operands().all(|atom| self.facts.knowledge(atom).is_number);
        if is_moved && !is_typed && !matches!(expr, Expr::Atom(_)) {
            return None;
        }
        let expr = self.expression(expr);
        Some(self.bind(expr))
    }

    fn replayed(&self, atom: &Atom, values: &FxHashMap<Var, Atom>) -> Atom {
        self.facts.resolve(atom.as_var().and_then(|var| values.get(&var)).unwrap_or(atom))
    }
}
