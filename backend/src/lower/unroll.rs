//! Unrolls the likeliest path through a short loop, in its fast version. A round of a few cycles
//! otherwise takes half as long again wherever the loop happens to cross a line of the cache.

use miniagdac_ir::{Block, Label, Statement};

use super::Lowering;
use super::arithmetic::Number;
use crate::analysis::liveness::PointId;

/// In statements and exits, for all rounds together.
const UNROLLED_SIZE: usize = 32;
const MOST_ROUNDS: usize = 3;

impl<'a> Lowering<'a, '_> {
    /// At the start of a loop.
    pub(super) fn plan_unrolling(&mut self, label: Label, body: &'a Block) {
        let size = self.size_in_loop(label, body, self.liveness.joins[label].start);
        let rounds = size.map_or(1, |size| (UNROLLED_SIZE / size).clamp(1, MOST_ROUNDS));
        self.state.rounds = rounds - 1;
        if rounds > 1 {
            self.unrolled = Some((label, body));
        }
    }

    /// Of the part of a block from which the loop can start again, if that has no join point.
    fn size_in_loop(&self, label: Label, block: &Block, start: PointId) -> Option<usize> {
        if !self.liveness.points[start].loops.contains(&label) {
            // The fast version of an outer loop would have this block in each round.
            let is_shared = self.is_past_versions(&self.liveness.points[start]);
            return (is_shared || block.children().next().is_none())
                .then(|| if is_shared { 0 } else { block.size() });
        }
        if block.statements.iter().any(|it| matches!(it, Statement::Join(..))) {
            return None;
        }
        let points = &self.liveness.branches[start.plus(block.statements.len())];
        let branches = block.exit.branches().zip(points);
        let inner: Option<usize> = branches.map(|(it, &at)| self.size_in_loop(label, it, at)).sum();
        Some(block.statements.len() + 1 + inner?)
    }

    /// Lowers the next round in the place of a jump back, and gives whether it did.
    pub(super) fn unroll(&mut self, label: Label, arguments: &[Number]) -> bool {
        let Some((_, body)) = self.unrolled.filter(|it| it.0 == label && self.state.rounds > 0)
        else {
            return false;
        };
        let join = &self.liveness.joins[label];
        self.state.rounds -= 1;
        self.state.places.retain(|place| join.entry.live.contains(&place.var));
        self.bind_arguments(&join.parameters, arguments);
        self.assume_small(label);
        self.block(body, join.start);
        true
    }
}
