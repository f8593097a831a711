//! Drops what nothing uses. A checked function has no effects and terminates, so calls go too.
//!
//! ```text
//! join k(a, b) = return a            join k(a) = return a
//! x = f(n)                      =>   jump k(n)
//! jump k(n, x)
//! ```
//!
//! The parameters of loops stay: `parameters` has dealt with them while they were a function's.

use cranelift_entity::SecondaryMap;

use miniagdac_ir::{Atom, Block, Exit, Function, Label, Statement, Var};

pub fn remove(function: &mut Function) -> usize {
    let mut sweeper = Sweeper {
        is_loop: function.loops(),
        is_used: SecondaryMap::new(),
        is_reached: SecondaryMap::new(),
        kept_parameters: SecondaryMap::new(),
        removed: 0,
    };
    sweeper.block(&mut function.body);
    sweeper.removed
}

struct Sweeper {
    is_loop: SecondaryMap<Label, bool>,
    is_used: SecondaryMap<Var, bool>,
    is_reached: SecondaryMap<Label, bool>,
    kept_parameters: SecondaryMap<Label, Option<Vec<bool>>>,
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
