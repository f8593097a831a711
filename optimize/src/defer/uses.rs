//! Where each variable of a function is used.

use std::ops::Range;

use rustc_hash::FxHashMap;

use miniagdac_ir::{Atom, Block, Exit, Function, Label, Statement, Var};

/// The uses are numbered in the order of the text, so those in a join point's body are a range.
pub(super) struct Uses {
    numbers: Vec<Vec<u32>>,
    count: u32,
    joins: FxHashMap<Label, Join>,
}

#[derive(Default)]
struct Join {
    body: Range<u32>,
    is_loop: bool,
}

impl Uses {
    pub(super) fn of(function: &Function) -> Uses {
        let numbers = vec![Vec::new(); function.variable_count as usize];
        let mut uses = Uses { numbers, count: 0, joins: FxHashMap::default() };
        uses.block(&function.body);
        uses
    }

    pub(super) fn count(&self, var: Var) -> usize {
        self.numbers[var.0 as usize].len()
    }

    pub(super) fn count_in_body(&self, var: Var, label: Label) -> usize {
        let before = |end| self.numbers[var.0 as usize].partition_point(|&number| number < end);
        let body = &self.joins[&label].body;
        before(body.end) - before(body.start)
    }

    pub(super) fn is_loop(&self, label: Label) -> bool {
        self.joins[&label].is_loop
    }

    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            statement.uses().for_each(|var| self.note(var));
            if let Statement::Join(label, _, body) = statement {
                let start = self.count;
                self.block(body);
                self.joins.entry(*label).or_default().body = start..self.count;
            }
        }
        block.exit.operands().filter_map(Atom::as_var).for_each(|var| self.note(var));
        if let Exit::Jump(label, _) = block.exit {
            // A join point has no entry until its body has ended.
            self.joins.entry(label).or_insert(Join { body: 0..0, is_loop: true });
        }
        block.exit.branches().for_each(|branch| self.block(branch));
    }

    fn note(&mut self, var: Var) {
        self.numbers[var.0 as usize].push(self.count);
        self.count += 1;
    }
}
