//! Loop-invariant code motion: what every round of a recursion would compute alike is computed
//! once, and passed along.
//!
//! ```text
//! f(n, k, s) =                       f(n, k, s) = if n == 0: f'(n, k, s, 0)
//!   if n == 0: return s                           else: f'(n, k, s, k * k)
//!   else: t = k * k             =>   f'(n, k, s, t) = if n == 0: return s
//!         f(n - 1, k, s + t)                          else: f'(n - 1, k, s + t, t)
//! ```
//!
//! The first tests are copied, so nothing is computed that the first round would not compute.

use rustc_hash::FxHashSet;

use super::Head;
use crate::dead_code;
use crate::query::{atoms, has_expr, is_slow, own_call, size_within, variables};
use miniagdac_ir::{
    Atom, Block, Exit, Expr, Function, FunctionId, Operator, Program, Signed, Statement, Var,
};

const SIZE_LIMIT: usize = 1500;
/// How many tests are copied, and how many values are passed along.
const DEPTH_LIMIT: usize = 4;
const VALUE_LIMIT: usize = 4;

pub fn hoist(program: &mut Program, has_streams: bool) -> usize {
    let mut count = 0;
    for id in program.function_ids() {
        let function = &program[id];
        if size_within(function, SIZE_LIMIT).is_none()
            || !has_expr(function, |expr| own_call(expr, id).is_some())
            || function.is_constant
        {
            continue;
        }
        let spine = spine(id, &function.body);
        let hoisted = invariants(id, function, &spine, has_streams);
        if (1..=VALUE_LIMIT).contains(&hoisted.len()) {
            let next = FunctionId(program.functions.len() as u32);
            let (entry, worker) = (entry(function, &spine, &hoisted, next), function.clone());
            program.add_function(without(&hoisted, worker, id, next));
            program[id] = entry;
            count += hoisted.len();
        }
    }
    count
}

fn recurs(id: FunctionId, block: &Block) -> bool {
    let mut recurs = false;
    block.for_each_expr(|expr| recurs |= own_call(expr, id).is_some());
    recurs
}

fn definitions(block: &Block) -> impl Iterator<Item = (Var, &Expr)> {
    block.statements.iter().filter_map(|statement| match statement {
        Statement::Let(var, expr) => Some((*var, expr)),
        _ => None,
    })
}

/// The blocks that every round but the last goes through, each inside the one before.
fn spine<'b>(id: FunctionId, body: &'b Block) -> Vec<&'b Block> {
    let inner = |&block: &&'b Block| {
        let is_quick = definitions(block).all(|(_, expr)| !is_slow(expr));
        let is_alone = block.children().filter(|child| recurs(id, child)).count() == 1;
        block.exit.branches().find(|branch| is_quick && is_alone && recurs(id, branch))
    };
    std::iter::successors(Some(body), inner).take(DEPTH_LIMIT + 1).collect()
}

/// The invariant variables of the spine that took real work, and that varying code uses.
fn invariants(
    id: FunctionId,
    function: &Function,
    spine: &[&Block],
    has_streams: bool,
) -> Vec<Var> {
    let parameters = function.parameters.iter().zip(Head::varying_parameters(id, function));
    let mut invariant: FxHashSet<Var> = parameters.filter(|it| !it.1).map(|it| *it.0).collect();
    let (mut costly, mut uses) = (Vec::new(), function.use_counts());
    for (var, expr) in spine.iter().flat_map(|block| definitions(block)) {
        let is_work = match expr {
            Expr::Arithmetic(Operator::Multiply | Operator::Signed(Signed::Multiply), _, right) => {
                right.as_var().is_some()
            }
            Expr::Arithmetic(operator, ..) => {
                matches!(
                    operator,
                    Operator::Divide | Operator::Remainder | Operator::Signed(Signed::Divide(_))
                )
            }
            _ => is_slow(expr),
        };
        // A result that is passed along stays alive, and so would a stream in it.
        let may_move = own_call(expr, id).is_none()
            && !matches!(expr, Expr::Suspend(..))
            && !(has_streams && is_slow(expr));
        if may_move && variables(expr).all(|operand| invariant.contains(&operand)) {
            invariant.insert(var);
            if is_work || variables(expr).any(|operand| costly.contains(&operand)) {
                variables(expr).for_each(|operand| uses[operand] -= 1);
                costly.push(var);
            }
        }
    }
    costly.retain(|&var| uses[var] > 0);
    costly
}

/// Follows the spine as far as the first round would, and calls the worker.
fn entry(function: &Function, spine: &[&Block], hoisted: &[Var], worker: FunctionId) -> Function {
    let mut names = function.names();
    let label = names.label();
    let mut body: Option<Block> = None;
    for (depth, block) in spine.iter().enumerate().rev() {
        let bound = || spine[..=depth].iter().flat_map(|it| definitions(it)).map(|it| it.0);
        let value = |&var: &Var| bound().find(|&it| it == var).map_or(Atom::number(0), Atom::Var);
        let mut exit = Exit::Jump(label, hoisted.iter().map(value).collect());
        if body.is_some() {
            let leave = std::mem::replace(&mut exit, block.exit.clone());
            for branch in exit.branches_mut() {
                let inner = body.take_if(|_| branch == spine[depth + 1]);
                *branch = inner.unwrap_or_else(|| leave.clone().into());
            }
        }
        let statements = definitions(block).map(|(var, expr)| Statement::Let(var, expr.clone()));
        body = Some(Block { statements: statements.collect(), exit });
    }
    let mut body = body.expect("the spine starts with the body");
    let values = names.variables(hoisted.len());
    let call = Expr::Call(worker, atoms(&[&function.parameters[..], &values].concat()));
    body.statements.insert(0, Statement::Join(label, values, Exit::Tail(call).into()));
    let mut entry = Function::new(function.name.clone(), function.parameters.clone(), body, names);
    dead_code::remove(&mut entry);
    entry
}

/// Makes the hoisted variables parameters of a copy of the function `id`, which will be `own`.
fn without(hoisted: &[Var], mut worker: Function, id: FunctionId, own: FunctionId) -> Function {
    worker.parameters.extend(hoisted);
    worker.body.for_each_block_mut(&mut |block| {
        block
            .statements
            .retain(|it| !matches!(it, Statement::Let(var, _) if hoisted.contains(var)));
    });
    worker.body.for_each_expr_mut(|expr| {
        if let Expr::Call(callee, arguments) = expr
            && *callee == id
        {
            *callee = own;
            arguments.extend(atoms(hoisted));
        }
    });
    dead_code::remove(&mut worker);
    worker
}
