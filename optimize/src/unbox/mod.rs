//! Scalar replacement: a record or a small sum travels as its fields, through parameters, join
//! points and results. For results that is GHC's constructed product result (Baker-Finch, Glynn and
//! Peyton Jones, 2004), and for parameters its worker/wrapper split.
//!
//! ```text
//! step(z) = switch z                 step(tag, n) = if tag == 0: return (0, n + 1)
//!   pos: return pos(z.0 + 1)    =>                  else: ...
//! y = step(x); switch y ...          t, m = step(tag, n); if t == 0 ...
//! ```
//!
//! A sum has a number first that says which constructor it is. Each round takes off one level, so
//! the pair in an option goes in the second.

mod layout;
mod plan;
mod rewrite;

use cranelift_entity::SecondaryMap;

use super::dead_code;
use super::query::atoms;
use miniagdac_ir::{Exit, Expr, Function, FunctionId, Names, Program};
use plan::Plan;

const ROUNDS: usize = 3;

/// Which places may change, or how many of them have.
#[derive(Clone, Copy, Default)]
pub struct Kinds<T> {
    pub parameters: T,
    pub results: T,
}

/// Must run before there are loops.
pub fn unbox(program: &mut Program, is_on: Kinds<bool>) -> Kinds<usize> {
    let mut count = Kinds::default();
    for _ in 0..ROUNDS {
        let (wrappers, is_fixed) = add_wrappers(program);
        let plan = Plan::new(program, is_on, &is_fixed);
        let changes = |id| plan.changes_signature(id);
        redirect(program, |id| wrappers[id].filter(|_| changes(id)).unwrap_or(id));
        let touched = program.function_ids().filter(|&id| plan.touches(id));
        let rewritten: Vec<_> =
            touched.map(|id| (id, rewrite::rewrite(program, &plan, id))).collect();
        for (id, mut function) in rewritten {
            dead_code::remove(&mut function);
            program[id] = function;
        }
        program.remove_unreachable();
        count.parameters += plan.count.parameters;
        count.results += plan.count.results;
        if plan.count.parameters + plan.count.results == 0 {
            break;
        }
    }
    count
}

/// Closures, suspensions and the runtime know one way to call. So a function that they reach is
/// fixed, unless it is also called directly: then they can go through a fixed wrapper.
fn add_wrappers(
    program: &mut Program,
) -> (SecondaryMap<FunctionId, Option<FunctionId>>, SecondaryMap<FunctionId, bool>) {
    let (mut is_called, mut is_fixed) = (SecondaryMap::new(), SecondaryMap::new());
    program.roots().for_each(|id| is_fixed[id] = true);
    for function in &program.functions {
        function.body.for_each_expr(|expr| match *expr {
            Expr::Call(id, _) => is_called[id] = true,
            Expr::Closure(id, _) | Expr::Suspend(_, id, _) => is_fixed[id] = true,
            _ => {}
        });
    }
    let mut wrappers = SecondaryMap::new();
    for id in program.function_ids() {
        if program[id].is_constant {
            is_fixed[id] = true;
        } else if is_fixed[id] && is_called[id] {
            let mut names = Names::default();
            let parameters = names.variables(program[id].parameters.len());
            let body = Exit::Tail(Expr::Call(id, atoms(&parameters))).into();
            let wrapper = Function::new(program[id].name.clone(), parameters, body, names);
            let wrapper = program.add_function(wrapper);
            (wrappers[id], is_fixed[id], is_fixed[wrapper]) = (Some(wrapper), false, true);
        }
    }
    (wrappers, is_fixed)
}

/// Changes the function of every closure, suspension and root.
fn redirect(program: &mut Program, entry: impl Fn(FunctionId) -> FunctionId) {
    for function in &mut program.functions {
        function.body.for_each_expr_mut(|expr| {
            if let Expr::Closure(id, _) | Expr::Suspend(_, id, _) = expr {
                *id = entry(*id);
            }
        });
    }
    program.evals.iter_mut().for_each(|eval| eval.1 = entry(eval.1));
    program.main.iter_mut().for_each(|main| main.function = entry(main.function));
}
