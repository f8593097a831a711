//! Unrolls the likeliest path through a short loop, in its fast version. A round of a few cycles
//! otherwise takes half as long again wherever the loop happens to cross a line of the cache.
//!
//! A loop that only counts down and calculates tests its counter once for all those rounds.

use cranelift_codegen::ir::condcodes::IntCC;
use miniagdac_ir::{Atom, Block, Comparison, Exit, Expr, Label, Operator, Statement, Var};

use super::Lowering;
use super::arithmetic::Number;
use crate::analysis::liveness::PointId;

/// The most rounds, and the most statements and exits in all of them together.
const LIMITS: (usize, usize) = (3, 32);
const COUNTED_LIMITS: (usize, usize) = (4, 48);

/// The code that an unrolled loop repeats.
#[derive(Clone, Copy)]
pub struct Round<'a> {
    label: Label,
    block: &'a Block,
    start: PointId,
}

impl<'a> Lowering<'a, '_> {
    /// Lowers the body of a loop, from its start in the fast version.
    pub(super) fn unroll(&mut self, label: Label, body: &'a Block) {
        let whole = Round { label, block: body, start: self.liveness.joins[label].start };
        let counted = self.counted(whole);
        let (most, room) = if counted.is_some() { COUNTED_LIMITS } else { LIMITS };
        let size = self.size_in_loop(label, body, whole.start);
        let count = size.map_or(1, |size| (room / size).clamp(1, most));
        let Some((counter, untested)) = counted.filter(|_| count > 1) else {
            return self.start_rounds(whole, count);
        };
        let (word, few) = (self.read_variable(counter), self.emitter.block());
        let is_near_end = self.emitter.compare(IntCC::UnsignedLessThan, word, 2 * count as u64);
        self.emitter.leave_if(is_near_end, few);
        let state = self.state.clone();
        self.start_rounds(untested, count);
        self.emitter.start(few, 0);
        self.state = state;
        self.start_rounds(whole, 1);
    }

    fn start_rounds(&mut self, round: Round<'a>, count: usize) {
        self.state.rounds = count - 1;
        if count > 1 {
            self.unrolled = Some(round);
        }
        self.block(round.block, round.start);
    }

    /// The counter that a loop tests first and lowers by 1 in each round, and the round after that test.
    fn counted(&self, whole: Round<'a>) -> Option<(Var, Round<'a>)> {
        let Exit::If(Comparison::Equal, Atom::Var(counter), zero, _, block) = &whole.block.exit
        else {
            return None;
        };
        let parameters = &self.liveness.joins[whole.label].parameters;
        let position = parameters.iter().position(|it| it == counter)?;
        let decrement =
            Expr::Arithmetic(Operator::SubtractSmaller, (*counter).into(), Atom::number(1));
        let mut is_counted = *zero == Atom::number(0) && whole.block.statements.is_empty();
        let mut predecessors = Vec::new();
        block.for_each_block(&mut |block| {
            for statement in &block.statements {
                match statement {
                    Statement::Let(var, expr) if *expr == decrement => {
                        predecessors.push(Atom::Var(*var))
                    }
                    other => is_counted &= matches!(other, Statement::Let(_, Expr::Arithmetic(..))),
                }
            }
            if let Exit::Jump(target, arguments) = &block.exit
                && *target == whole.label
            {
                is_counted &= predecessors.contains(&arguments[position]);
            }
        });
        is_counted.then(|| {
            (*counter, Round { block, start: self.liveness.branches[whole.start][1], ..whole })
        })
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
    pub(super) fn next_round(&mut self, label: Label, arguments: &[Number]) -> bool {
        let Some(round) = self.unrolled.filter(|it| it.label == label && self.state.rounds > 0)
        else {
            return false;
        };
        let join = &self.liveness.joins[label];
        self.state.rounds -= 1;
        self.state.places.retain(|place| join.entry.live.contains(&place.var));
        self.bind_arguments(&join.parameters, arguments);
        self.assume_small(label);
        self.block(round.block, round.start);
        true
    }
}
