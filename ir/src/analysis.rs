//! Questions about one function that the optimiser and the back end both ask.

use cranelift_entity::SecondaryMap;

use super::{Block, Exit, Function, Label, Statement, Var};

impl Function {
    /// How often each variable is used.
    pub fn use_counts(&self) -> SecondaryMap<Var, u32> {
        let mut counts = SecondaryMap::with_capacity(self.variable_count as usize);
        self.body.for_each_use(|var| counts[var] += 1);
        counts
    }

    /// Which join points are loops: those with a jump from inside their own body.
    pub fn loops(&self) -> SecondaryMap<Label, bool> {
        let mut loops = SecondaryMap::new();
        if self.label_count > 0 {
            find_loops(&self.body, &mut SecondaryMap::new(), &mut loops);
        }
        loops
    }

    /// The parameters of each join point.
    pub fn join_parameters(&self) -> SecondaryMap<Label, &[Var]> {
        let mut all: SecondaryMap<Label, &[Var]> = SecondaryMap::new();
        self.body.for_each_block(&mut |block| {
            for statement in &block.statements {
                if let Statement::Join(label, parameters, _) = statement {
                    all[*label] = parameters;
                }
            }
        });
        all
    }
}

fn find_loops(
    block: &Block,
    is_open: &mut SecondaryMap<Label, bool>,
    loops: &mut SecondaryMap<Label, bool>,
) {
    for statement in &block.statements {
        if let Statement::Join(label, _, body) = statement {
            is_open[*label] = true;
            find_loops(body, is_open, loops);
            is_open[*label] = false;
        }
    }
    if let Exit::Jump(label, _) = block.exit {
        loops[label] |= is_open[label];
    }
    block.exit.branches().for_each(|branch| find_loops(branch, is_open, loops));
}
