//! Cheap eagerness (Faxén, 2000): runs a suspension where it is made, if it is cheap or if the same
//! block goes on to force it.
//!
//! ```text
//! s = suspend thunk f(x)             v = f(x)
//! g(s)                          =>   s = force v
//! c = force s                        g(s)
//!                                    c = force s
//! ```
//!
//! A thunk that has run is its value. A memo stays a memo, of the identity function, which the
//! simplifier sees through; if nothing else uses it, it disappears. A memo that would only run
//! another one, as in `.head = s .head`, becomes that other one.

use rustc_hash::FxHashSet;

use super::query::{is_slow, is_trivial, straight_line};
use miniagdac_ir::{
    Atom, Block, Exit, Expr, FieldKind, Function, FunctionId, Names, Program, Statement, Suspension,
};

const CHEAP_SIZE: usize = 5;

/// `identity` names a function that returns its one argument.
pub fn run(function: &mut Function, program: &Program, identity: FunctionId) -> usize {
    let mut count = 0;
    function.edit(|body, names| {
        body.for_each_block_mut(&mut |block| count += run_in(block, names, program, identity));
    });
    count
}

fn run_in(block: &mut Block, names: &mut Names, program: &Program, identity: FunctionId) -> usize {
    if !block.statements.iter().any(|s| matches!(s, Statement::Let(_, Expr::Suspend(..)))) {
        return 0;
    }
    let forced = forced_in(block);
    let mut count = 0;
    for statement in std::mem::take(&mut block.statements) {
        match statement {
            Statement::Let(var, Expr::Suspend(Suspension::Memo, id, arguments))
                if is_selector(&program[id], program) =>
            {
                let selector = &program[id];
                let copy =
                    names.copy(&selector.body, selector.parameters.iter().copied().zip(arguments));
                let selected =
                    copy.exit.operands().cloned().map(|memo| Statement::Let(var, Expr::Atom(memo)));
                block.statements.extend(copy.statements.into_iter().chain(selected));
                count += 1;
            }
            Statement::Let(var, Expr::Suspend(kind, id, arguments))
                if !(kind == Suspension::Memo && is_trivial(&program[id]))
                    && (forced.contains(&(kind, var.into())) || is_cheap(&program[id], kind)) =>
            {
                let value = names.variable();
                let stand_in = match kind {
                    Suspension::Thunk => Expr::Force(value.into()),
                    Suspension::Memo => Expr::Suspend(kind, identity, vec![value.into()]),
                };
                block.statements.push(Statement::Let(value, Expr::Call(id, arguments)));
                block.statements.push(Statement::Let(var, stand_in));
                count += 1;
            }
            statement => block.statements.push(statement),
        }
    }
    count
}

fn forced_in(block: &Block) -> FxHashSet<(Suspension, Atom)> {
    let bound = block.statements.iter().filter_map(|statement| match statement {
        Statement::Let(_, expr) => Some(expr),
        _ => None,
    });
    let returned = match &block.exit {
        Exit::Tail(expr) => Some(expr),
        _ => None,
    };
    let forced = bound.chain(returned).filter_map(|expr| match expr {
        Expr::Force(atom) => Some((Suspension::Thunk, atom.clone())),
        Expr::Apply(atom, _) => Some((Suspension::Memo, atom.clone())),
        _ => None,
    });
    forced.collect()
}

/// Whether it is quick and cannot fail.
fn is_step(expr: &Expr) -> bool {
    !is_slow(expr) && !matches!(expr, Expr::Suspend(..))
}

/// Whether it only finds a memo in a field and runs that, so that the memo can stand in for it.
fn is_selector(function: &Function, program: &Program) -> bool {
    let Block { statements, exit: Exit::Tail(Expr::Apply(Atom::Var(memo), arguments)) } =
        &function.body
    else {
        return false;
    };
    let is_memo_field = matches!(statements.last(), Some(Statement::Let(var, Expr::Field(_, id, index)))
        if var == memo && program[*id].fields[*index as usize] == FieldKind::Memo);
    is_memo_field
        && arguments.is_empty()
        && statements.len() < CHEAP_SIZE
        && statements
            .iter()
            .all(|statement| matches!(statement, Statement::Let(_, expr) if is_step(expr)))
}

/// A few steps. One that suspends again would only put the next step early.
fn is_cheap(function: &Function, kind: Suspension) -> bool {
    // Whatever else a thunk returns may be another thunk.
    let is_finished = kind == Suspension::Memo
        || matches!(
            function.body.exit,
            Exit::Tail(Expr::Construct(..) | Expr::Atom(Atom::Constructor(_)))
        );
    is_finished
        && function.body.statements.len() < CHEAP_SIZE
        && straight_line(&function.body).is_some_and(|mut steps| steps.all(is_step))
}
