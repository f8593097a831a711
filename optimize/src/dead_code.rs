//! Drops what nothing uses. A checked function has no effects and terminates, so calls go too.
//!
//! ```text
//! join k(a, b) = return a            join k(a) = return a
//! x = f(n)                      =>   jump k(n)
//! jump k(n, x)
//! ```
//!
//! The parameters of loops stay: `parameters` has dealt with them while they were a function's.

use super::query::loop_labels;
use super::table::Table;
use miniagdac_ir::{Atom, Block, Exit, Function, Label, Statement, Var};

pub fn remove(function: &mut Function) -> usize {
    let mut sweeper = Sweeper {
        is_loop: loop_labels(function),
        is_used: Table::of_variables(function),
        is_reached: Table::of_labels(function),
        kept_parameters: Table::of_labels(function),
        removed: 0,
    };
    sweeper.block(&mut function.body);
    sweeper.removed
}

struct Sweeper {
    is_loop: Table<Label, bool>,
    is_used: Table<Var, bool>,
    is_reached: Table<Label, bool>,
    kept_parameters: Table<Label, Option<Vec<bool>>>,
    removed: usize,
}

impl Sweeper {
    fn block(&mut self, block: &mut Block) {
        for statement in &mut block.statements {
            if let Statement::Join(label, parameters, body) = statement {
                self.join(*label, parameters, body);
            }
        }
        block.exit.branches_mut().for_each(|branch| self.block(branch));
        if let Exit::Jump(label, arguments) = &mut block.exit {
            self.is_reached[*label] = true;
            if let Some(kept) = &self.kept_parameters[*label] {
                retain_marked(arguments, kept);
            }
        }
        block.exit.operands().filter_map(Atom::as_var).for_each(|var| self.is_used[var] = true);

        let before = block.statements.len();
        block.statements.reverse();
        block.statements.retain(|statement| self.keep(statement));
        block.statements.reverse();
        self.removed += before - block.statements.len();
    }

    fn join(&mut self, label: Label, parameters: &mut Vec<Var>, body: &mut Block) {
        self.block(body);
        self.is_reached[label] = false;
        if !self.is_loop[label] && parameters.iter().any(|&var| !self.is_used[var]) {
            let kept: Vec<bool> = parameters.iter().map(|&var| self.is_used[var]).collect();
            retain_marked(parameters, &kept);
            self.kept_parameters[label] = Some(kept);
            self.removed += 1;
        }
    }

    fn keep(&mut self, statement: &Statement) -> bool {
        let is_needed = match statement {
            Statement::Let(..) | Statement::LetMany(..) => {
                statement.binders().iter().any(|&var| self.is_used[var])
            }
            Statement::Join(label, ..) => self.is_reached[*label],
            Statement::Fill { .. } => true,
        };
        if is_needed {
            statement.uses().for_each(|var| self.is_used[var] = true);
        }
        is_needed
    }
}

/// Keeps the items that are marked, and those past the last mark.
pub fn retain_marked<T>(items: &mut Vec<T>, marks: &[bool]) {
    let mut marks = marks.iter();
    items.retain(|_| marks.next().is_none_or(|&is_kept| is_kept));
}
