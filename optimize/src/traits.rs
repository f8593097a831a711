//! What a program has none of, the passes need not be careful about.

use miniagdac_ir::{CallGraph, Constructor, Expr, Input, Program, Suspension};

#[derive(Clone, Copy)]
pub struct Traits {
    /// Values that unfold on demand, so that holding on to one may hold any amount of memory.
    pub has_streams: bool,
    pub has_thunks: bool,
    /// Function values that take no arguments and, unlike memos, run each time they are applied.
    pub has_bare_closures: bool,
}

impl Traits {
    /// Of a program that has not been through `defer`, whose memos are no streams.
    pub fn of(program: &Program) -> Traits {
        let reads_lazily =
            program.main.iter().flat_map(|main| &main.inputs).any(|input| match input {
                Input::Data(choices) => {
                    choices.iter().any(|choice| program[choice.0].is_coinductive)
                }
                other => matches!(other, Input::Delayed(_)),
            });
        let mut traits = Traits {
            has_streams: reads_lazily,
            has_thunks: reads_lazily,
            has_bare_closures: false,
        };
        // An `IO` goes on through functions, which remember nothing, so its thunks form no chain.
        let is_action = |it: &Constructor| {
            matches!(it.standard_name(), Some("done" | "stop" | "step" | "bound"))
        };
        let has_codata = program.constructors.iter().any(|it| it.is_coinductive && !is_action(it));
        let graph = CallGraph::new(program);
        for caller in program.function_ids() {
            program[caller].body.for_each_expr(|expr| match expr {
                Expr::Suspend(kind, id, _) => {
                    traits.has_streams |= graph.component_of(*id) == graph.component_of(caller)
                        && (has_codata || *kind == Suspension::Memo);
                    traits.has_thunks |= *kind == Suspension::Thunk;
                }
                Expr::Closure(id, captured) => {
                    traits.has_bare_closures |= captured.len() == program[*id].parameters.len();
                }
                _ => {}
            });
        }
        traits
    }
}
