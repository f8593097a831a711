//! Turns a function's tail calls of itself into a loop.
//!
//! ```text
//! sum(xs, k, a) = ...                sum(xs0, k, a0) =
//!   sum(rest, k, a + k * x)     =>     join loop(xs, a) = ...; jump loop(rest, a + k * x)
//!                                      jump loop(xs0, a0)
//! ```
//!
//! The function then no longer calls itself, so it may be inlined. [`accumulate`] and [`fill`] make
//! loops of calls that are not quite last.

mod accumulate;
mod invariants;
mod jump_pointers;
mod modulo_cons;
mod pending;

use super::dead_code::retain_marked;
use super::query::{atoms, has_tail, own_call};
use miniagdac_ir::{Atom, Exit, Function, FunctionId, Label, Program, Statement, Var};

pub use accumulate::accumulate;
pub use invariants::hoist;
pub use jump_pointers::add_jump_pointers;
pub use modulo_cons::{fill, fillable};

/// Leaves alone the functions for which `is_exempt` holds.
pub fn tail_recursion(program: &mut Program, is_exempt: impl Fn(FunctionId) -> bool) -> usize {
    let mut count = 0;
    for id in program.function_ids().filter(|&id| !is_exempt(id)) {
        let function = &mut program[id];
        if !function.is_constant && has_tail(function, |expr| own_call(expr, id).is_some()) {
            let head = Head::new(id, function);
            function.body.for_each_block_mut(&mut |block| {
                if let Exit::Tail(expr) = &block.exit
                    && let Some(arguments) = own_call(expr, id)
                {
                    block.exit = head.jump(arguments, []);
                }
            });
            head.wrap(function, []);
            count += 1;
        }
    }
    count
}

/// The join point of a loop. Parameters that no recursive call changes stay outside it.
struct Head {
    label: Label,
    is_varying: Vec<bool>,
}

impl Head {
    fn new(id: FunctionId, function: &mut Function) -> Head {
        let is_varying = Head::varying_parameters(id, function);
        Head { label: function.edit(|_, names| names.label()), is_varying }
    }

    fn varying_parameters(id: FunctionId, function: &Function) -> Vec<bool> {
        let mut is_varying = vec![false; function.parameters.len()];
        function.body.for_each_expr(|expr| {
            let pairs = own_call(expr, id).into_iter().flatten().zip(&function.parameters);
            for (is_varying, (argument, &parameter)) in is_varying.iter_mut().zip(pairs) {
                *is_varying |= argument.as_var() != Some(parameter);
            }
        });
        is_varying
    }

    fn varying<T: Clone>(&self, all: &[T]) -> Vec<T> {
        let mut varying = all.to_vec();
        retain_marked(&mut varying, &self.is_varying);
        varying
    }

    fn jump(&self, arguments: &[Atom], state: impl IntoIterator<Item = Atom>) -> Exit {
        Exit::Jump(self.label, self.varying(arguments).into_iter().chain(state).collect())
    }

    /// Makes the body that of the loop. Each piece of `state` is a variable and its first value.
    fn wrap<const N: usize>(&self, function: &mut Function, state: [(Var, Atom); N]) {
        let mut parameters = self.varying(&function.parameters);
        parameters.extend(state.iter().map(|piece| piece.0));
        let mut names = function.names();
        for (parameter, &is_varying) in function.parameters.iter_mut().zip(&self.is_varying) {
            if is_varying {
                *parameter = names.variable();
            }
        }
        function.set_names(names);
        let entry = self.jump(&atoms(&function.parameters), state.map(|piece| piece.1));
        let body = std::mem::replace(&mut function.body, entry.into());
        function.body.statements.push(Statement::Join(self.label, parameters, body));
    }
}
