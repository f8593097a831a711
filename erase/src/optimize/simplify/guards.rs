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
use crate::ir::{Atom, Block, Comparison, Exit, Expr, Operator, Statement, Var};
use crate::optimize::Pass;

const STEP_LIMIT: usize = 8;

/// Whether the block is a few operations that are defined for all numbers, and then leaves.
fn is_total_arithmetic(block: &Block) -> bool {
    let is_total = |expr: &Expr| match expr {
        Expr::Arithmetic(operator, ..) => *operator != Operator::SubtractSmaller,
        other => matches!(other, Expr::Atom(_)),
    };
    block.statements.len() <= STEP_LIMIT
        && block.statements.iter().all(|s| matches!(s, Statement::Let(_, expr) if is_total(expr)))
        && match &block.exit {
            Exit::Tail(expr) => is_total(expr),
            other => matches!(other, Exit::Jump(..)),
        }
}

impl Simplifier<'_, '_> {
    /// Takes a test that has been written.
    pub(super) fn drop_guard(&mut self, test: Exit) -> Exit {
        let Exit::If(Comparison::Equal, left, right, special, general) = &test else { return test };
        let has_literal = left.as_var().is_none() || right.as_var().is_none();
        if !has_literal || !is_total_arithmetic(special) || !is_total_arithmetic(general) {
            return test;
        }
        let (had_changed, mut agree) = (self.has_changed, false);
        self.nested(|simplifier| {
            simplifier.facts.assume(Comparison::Equal, left, right, true);
            let exit = simplifier.replay(special);
            agree = exit == simplifier.replay(general);
            exit
        });
        self.has_changed = had_changed;
        if !agree {
            return test;
        }
        self.count(Pass::Simplify);
        self.replay(general)
    }

    /// Writes a block again. Equal numbers get equal names, so two results can be compared.
    fn replay(&mut self, block: &Block) -> Exit {
        let mut values = FxHashMap::default();
        for statement in &block.statements {
            if let Statement::Let(var, expr) = statement {
                values.insert(*var, self.replay_expression(expr, &values));
            }
        }
        match &block.exit {
            Exit::Jump(label, arguments) => Exit::Jump(
                *label,
                arguments.iter().map(|atom| self.replayed(atom, &values)).collect(),
            ),
            Exit::Tail(expr) => Exit::Tail(Expr::Atom(self.replay_expression(expr, &values))),
            other => other.clone(),
        }
    }

    fn replay_expression(&mut self, expr: &Expr, values: &FxHashMap<Var, Atom>) -> Atom {
        let mut expr = expr.clone();
        expr.operands_mut().for_each(|atom| *atom = self.replayed(atom, values));
        let expr = self.expression(expr);
        self.bind(expr)
    }

    fn replayed(&self, atom: &Atom, values: &FxHashMap<Var, Atom>) -> Atom {
        self.facts.resolve(atom.as_var().and_then(|var| values.get(&var)).unwrap_or(atom))
    }
}
