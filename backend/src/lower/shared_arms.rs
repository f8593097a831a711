//! Cases that only pass on fields from the same places share their code, so no test tells them apart.
//!
//! ```text
//! switch e                                   if e is a sum or a product:
//!   sum: jump k(e.sum.0, e.sum.1)       =>     p = e without its tag
//!   product: jump k(e.product.0, ...)          jump k(p[0], p[1])
//! ```

use cranelift_codegen::ir::Value;
use indexmap::IndexMap;
use miniagdac_ir::{Atom, Block, Exit, Expr, Label, Statement};
use miniagdac_runtime::layout;

use super::Lowering;
use super::arithmetic::Number;
use super::branches::Branch;
use super::dispatch::Arm;

pub struct SharedArm {
    pub arm: Arm,
    target: Label,
    /// Of the arguments, from the start of the object.
    offsets: Vec<i32>,
}

impl<'a> Lowering<'a, '_> {
    /// Gives one arm to the branches of a switch that are alike, and returns those arms.
    pub(super) fn share_arms(&self, subject: &Atom, branches: &mut [Branch<'a>]) -> Vec<SharedArm> {
        let mut alike: IndexMap<(Label, Vec<i32>), Vec<&mut Arm>> = IndexMap::new();
        for (block, point, arm) in branches {
            if !self.is_past_versions(&self.liveness.points[*point])
                && let Some(jump) = self.passes_fields(subject, block)
            {
                alike.entry(jump).or_default().push(arm);
            }
        }
        let shared =
            alike.into_iter().filter(|it| it.1.len() > 1).map(|((target, offsets), arms)| {
                let arm = Arm { weight: arms[0].weight | 1, ..*arms[0] };
                arms.into_iter().for_each(|own| *own = arm);
                SharedArm { arm, target, offsets }
            });
        shared.collect()
    }

    fn passes_fields(&self, subject: &Atom, block: &Block) -> Option<(Label, Vec<i32>)> {
        let Exit::Jump(target, arguments) = &block.exit else { return None };
        let is_plain = !self.liveness.joins[*target].is_loop && self.resident_count == 0;
        if !is_plain || arguments.len() != block.statements.len() {
            return None;
        }
        let offsets = block.statements.iter().zip(arguments).map(|pair| match pair {
            (Statement::Let(var, Expr::Field(object, id, index)), Atom::Var(passed))
                if object == subject && var == passed =>
            {
                self.offset_from_start(*id, *index as usize)
            }
            _ => None,
        });
        Some((*target, offsets.collect::<Option<_>>()?))
    }

    pub(super) fn lower_shared(&mut self, shared: &SharedArm, subject: Value) {
        let state = self.state.clone();
        self.emitter.start(shared.arm.start, 0);
        let start = self.emitter.mask(subject, !layout::Value::TAG_MASK);
        let load = |&offset: &i32| Number::new(self.emitter.load(start, offset), None);
        let arguments = shared.offsets.iter().map(load).collect();
        self.jump_with(shared.target, arguments);
        self.state = state;
    }
}
