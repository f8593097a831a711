//! Accumulator introduction (Burstall and Darlington, 1977): recursion under a sum or a product,
//! which may be taken in any order.
//!
//! ```text
//! length(xs) = switch xs             join loop(xs, total) = switch xs
//!   nil: return 0               =>     nil: return total + 0
//!   cons: return length(xs.1) + 1      cons: jump loop(xs.1, total + 1)
//! ```

use super::Head;
use super::pending::{Finder, candidates};
use crate::query::{continue_with, for_each_leaf, own_call};
use miniagdac_ir::{
    Atom, Block, Comparison, Exit, Expr, Function, FunctionId, Names, Operator, Program, Signed,
    Statement, Var,
};

/// The operators that are associative and commutative, with their units.
const MONOIDS: [(Operator, u64); 4] = [
    (Operator::Add, 0),
    (Operator::Multiply, 1),
    (Operator::Signed(Signed::Add), 0),
    (Operator::Signed(Signed::Multiply), 1),
];

pub fn accumulate(program: &mut Program, has_streams: bool) -> usize {
    let mut count = 0;
    for id in candidates(program) {
        let function = &mut program[id];
        let finder = Finder::new(id, function, has_streams);
        let occurs =
            |&(operator, _): &(Operator, u64)| !finder.all(function, is_step(operator)).is_empty();
        if let Some((operator, unit)) = MONOIDS.into_iter().find(occurs) {
            rewrite(id, function, &finder, operator, Atom::number(unit));
            count += 1;
        }
    }
    count
}

fn is_step(operator: Operator) -> impl Fn(&Expr) -> bool {
    move |expr| matches!(expr, Expr::Arithmetic(found, ..) if *found == operator)
}

fn rewrite(
    id: FunctionId,
    function: &mut Function,
    finder: &Finder,
    operator: Operator,
    unit: Atom,
) {
    let head = Head::new(id, function);
    let total = function.edit(|body, names| {
        let total = names.variable();
        for_each_leaf(body, &mut |block| {
            if let Some(pending) = finder.find(block, is_step(operator)) {
                pending.remove_from(block);
                let others =
                    pending.steps.iter().filter_map(|(step, hole)| step.operands().nth(1 - hole));
                let next = others.fold(total, |so_far, other| {
                    let next = names.variable();
                    let step = Expr::Arithmetic(operator, so_far.into(), other.clone());
                    block.statements.push(Statement::Let(next, step));
                    next
                });
                block.exit = head.jump(&pending.arguments, [next.into()]);
            } else if let Exit::Tail(expr) = &block.exit {
                if let Some(arguments) = own_call(expr, id) {
                    block.exit = head.jump(arguments, [total.into()]);
                } else {
                    finish(block, names, operator, total, &unit);
                }
            }
        });
        total
    });
    head.wrap(function, [(total, unit)]);
}

/// Makes the block return its result combined with the total.
fn finish(block: &mut Block, names: &mut Names, operator: Operator, total: Var, unit: &Atom) {
    let result = names.variable();
    let mut exit = Exit::Tail(Expr::Arithmetic(operator, total.into(), result.into()));
    // The type of the result may depend on the arguments: only a recursive call is sure to give a number.
    if !matches!(block.exit, Exit::Tail(Expr::Arithmetic(..) | Expr::Atom(Atom::Number(_)))) {
        let alone = Block::from(Exit::Tail(Expr::Atom(result.into())));
        exit = Exit::If(
            Comparison::Equal,
            total.into(),
            unit.clone(),
            alone.into(),
            Box::new(exit.into()),
        );
    }
    continue_with(block, result, exit);
}
