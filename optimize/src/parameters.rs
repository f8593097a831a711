//! Drops the parameters and captures that are always one literal, such as the dummy that `useless`
//! leaves.
//!
//! ```text
//! go(n, steps, m) = ...              go(n) = steps = _; m = 10; ...
//!   go(n - 1, _, m)             =>     go(n - 1)
//! main(n) = go(n, _, 10)             main(n) = go(n)
//! ```
//!
//! What a closure is applied to stays, since its callers are unknown.

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::dead_code::retain_marked;
use miniagdac_ir::{Atom, Expr, FunctionId, Program, Statement};

/// Must run before there are several results.
pub fn drop_constant(program: &mut Program) -> usize {
    let passed = passed_values(program);
    let mut kept: SecondaryMap<FunctionId, Vec<bool>> = SecondaryMap::new();
    let mut count = 0;
    for id in program.function_ids() {
        let function = &mut program[id];
        let mut bindings = Vec::new();
        for (&parameter, passed) in function.parameters.iter().zip(&passed[id]) {
            kept[id].push(!matches!(passed, Passed::Always(_)));
            if let Passed::Always(literal) = passed {
                bindings.push(Statement::Let(parameter, Expr::Atom(literal.clone())));
            }
        }
        count += bindings.len();
        function.body.statements.splice(..0, bindings);
        retain_marked(&mut function.parameters, &kept[id]);
    }
    for function in &mut program.functions {
        function.body.for_each_expr_mut(|expr| {
            if let Expr::Call(id, atoms) | Expr::Closure(id, atoms) | Expr::Suspend(_, id, atoms) =
                expr
            {
                retain_marked(atoms, &kept[*id]);
            }
        });
    }
    count
}

#[derive(Clone, PartialEq)]
enum Passed {
    NothingYet,
    Always(Atom),
    Various,
}

fn passed_values(program: &Program) -> PrimaryMap<FunctionId, Vec<Passed>> {
    let mut passed = PrimaryMap::new();
    for function in &program.functions {
        passed.push(vec![Passed::NothingYet; function.parameters.len()]);
    }
    program.roots().for_each(|id| passed[id].fill(Passed::Various));
    for caller in program.function_ids() {
        program[caller].body.for_each_expr(|expr| {
            let Some(id) = expr.function() else { return };
            let mut arguments = expr.operands();
            for (seen, &parameter) in passed[id].iter_mut().zip(&program[id].parameters) {
                *seen = match (arguments.next(), &*seen) {
                    (None, _) => Passed::Various,
                    (Some(Atom::Var(var)), _) if id == caller && *var == parameter => continue,
                    (Some(Atom::Var(_)), _) => Passed::Various,
                    (Some(literal), Passed::NothingYet) => Passed::Always(literal.clone()),
                    (Some(literal), Passed::Always(other)) if literal == other => continue,
                    (Some(_), _) => Passed::Various,
                };
            }
        });
    }
    passed
}
