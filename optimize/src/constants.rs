//! Turns a constant that is read only once into an ordinary function.
//!
//! ```text
//! constant naturals() = from(0)      naturals() = from(0)
//! main(n) = nth(n, naturals())  =>   main(n) = nth(n, naturals())
//! ```
//!
//! Nobody would see the remembered value, and now the body can be inlined and fused.

use cranelift_entity::SecondaryMap;

use super::query::reference_counts;
use miniagdac_ir::{CallGraph, Expr, FunctionId, Program};

/// Must run before there are loops.
pub fn demote(program: &mut Program) -> usize {
    let references = reference_counts(program);
    let mut runs_once: SecondaryMap<FunctionId, bool> = SecondaryMap::new();
    program.roots().for_each(|id| runs_once[id] = references[id] == 1);
    let mut count = 0;
    for &id in CallGraph::new(program).components().iter().rev().flatten() {
        if !runs_once[id] && !program[id].is_constant {
            continue;
        }
        let mut reached = Vec::new();
        program[id].body.for_each_expr(|expr| match expr {
            Expr::Call(callee, _) | Expr::Suspend(_, callee, _) if references[*callee] == 1 => {
                reached.push(*callee);
            }
            _ => {}
        });
        for callee in reached {
            runs_once[callee] = true;
            count += usize::from(std::mem::take(&mut program[callee].is_constant));
        }
    }
    count
}
