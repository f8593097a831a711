//! Where each variable of a function is used.

use std::ops::Range;

use cranelift_entity::SecondaryMap;

use miniagdac_ir::{Atom, Block, Function, Label, Statement, Var};

/// The uses are numbered in the order of the text, so those in a join point's body are a range.
#[derive(Default)]
pub(super) struct Uses {
    numbers: SecondaryMap<Var, Vec<u32>>,
    count: u32,
    bodies: SecondaryMap<Label, Range<u32>>,
}

impl Uses {
    pub(super) fn of(function: &Function) -> Uses {
        let mut uses = Uses::default();
        uses.block(&function.body);
        uses
    }

    pub(super) fn count(&self, var: Var) -> usize {
        self.numbers[var].len()
    }

    pub(super) fn count_in_body(&self, var: Var, label: Label) -> usize {
        let before = |end| self.numbers[var].partition_point(|&number| number < end);
        let body = &self.bodies[label];
        before(body.end) - before(body.start)
    }

    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            statement.uses().for_each(|var| self.note(var));
            if let Statement::Join(label, _, body) = statement {
                let start = self.count;
                self.block(body);
                self.bodies[*label] = start..self.count;
            }
        }
        block.exit.operands().filter_map(Atom::as_var).for_each(|var| self.note(var));
        block.exit.branches().for_each(|branch| self.block(branch));
    }

    fn note(&mut self, var: Var) {
        self.numbers[var].push(self.count);
        self.count += 1;
    }
}
