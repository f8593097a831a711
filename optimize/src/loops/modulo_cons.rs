//! Tail recursion modulo cons (Friedman and Wise, 1975; Leijen and Lorenzen, 2023): the object is
//! built first, and the field that holds the recursive result is filled in later.
//!
//! ```text
//! map(xs) = switch xs                join loop(xs, first, last) = switch xs
//!   nil: return nil                    nil: last.1 := nil; return first
//!   cons: y = f(xs.0)           =>     cons: y = f(xs.0); cell = cons(y, _); last.1 := cell
//!     return cons(y, map(xs.1))          jump loop(xs.1, first, cell)
//! ```
//!
//! A copy of the body stands before the loop, and builds the first object. The other passes take
//! objects to be immutable, so this one runs after them.

use super::Head;
use super::pending::{Finder, Pending, candidates};
use crate::query::{atoms, continue_with, own_call};
use miniagdac_ir::{Atom, Block, Exit, Expr, Function, FunctionId, Names, Program, Statement, Var};

/// No larger body is copied.
const SIZE_LIMIT: usize = 200;

/// The functions that [`fill`] rewrites, in order, each with the field that it fills.
pub fn fillable(program: &Program, has_streams: bool) -> Vec<(FunctionId, usize)> {
    let mut found: Vec<_> = candidates(program)
        .into_iter()
        .filter(|&id| program[id].body.size() <= SIZE_LIMIT)
        .filter_map(|id| {
            let calls =
                Finder::new(id, &program[id], has_streams).all(&program[id], is_constructor);
            let fields = || calls.iter().map(|pending| pending.steps[0].1);
            // One loop fills one field. Calls under another stay calls.
            let field =
                fields().max_by_key(|&field| fields().filter(|&other| other == field).count())?;
            Some((id, field))
        })
        .collect();
    found.sort_unstable();
    found
}

pub fn fill(program: &mut Program, has_streams: bool) -> usize {
    let found = fillable(program, has_streams);
    for &(id, field) in &found {
        rewrite(id, &mut program[id], field, has_streams);
    }
    found.len()
}

fn is_constructor(expr: &Expr) -> bool {
    matches!(expr, Expr::Construct(..))
}

fn rewrite(id: FunctionId, function: &mut Function, field: usize, has_streams: bool) {
    let head = Head::new(id, function);
    let mut names = function.names();
    let finder = Finder::new(id, function, has_streams);
    let take = |block: &mut Block, names: &mut Names| {
        let pending =
            finder.find(block, is_constructor).filter(|found| found.steps[0].1 == field)?;
        let objects = build(block, &pending, names);
        Some((pending.arguments, objects))
    };

    let mut body = function.body.clone();
    function.body.for_each_block_mut(&mut |block| {
        if let Some((arguments, (outermost, innermost))) = take(block, &mut names) {
            block.exit = head.jump(&arguments, [outermost.into(), innermost.into()]);
        }
    });
    let (first, last) = (names.variable(), names.variable());
    let store =
        |value: Var| Statement::Fill { object: last, field: field as u32, value: value.into() };
    body.for_each_block_mut(&mut |block| {
        if let Some((arguments, (outermost, innermost))) = take(block, &mut names) {
            block.statements.push(store(outermost));
            block.exit = head.jump(&arguments, [first.into(), innermost.into()]);
        } else if let Exit::Tail(expr) = &block.exit {
            if let Some(arguments) = own_call(expr, id) {
                block.exit = head.jump(arguments, [first.into(), last.into()]);
            } else {
                let result = names.variable();
                continue_with(block, result, Exit::Tail(Expr::Atom(first.into())));
                block.statements.push(store(result));
            }
        }
    });

    let outer = head.varying(&function.parameters);
    let mut parameters = names.variables(outer.len());
    names.rename(&mut body, outer.into_iter().zip(atoms(&parameters)));
    parameters.extend([first, last]);
    function.body.statements.insert(0, Statement::Join(head.label, parameters, body));
    function.set_names(names);
}

/// Builds the constructors around a hole in place of the call. Gives the outermost and the innermost.
fn build(block: &mut Block, pending: &Pending, names: &mut Names) -> (Var, Var) {
    pending.remove_from(block);
    let objects = names.variables(pending.steps.len());
    let insides = std::iter::once(Atom::Dummy).chain(objects.iter().map(|&var| var.into()));
    for (((step, hole), &object), inside) in pending.steps.iter().zip(&objects).zip(insides) {
        let mut step = step.clone();
        *step.operands_mut().nth(*hole).expect("the hole is one of its fields") = inside;
        block.statements.push(Statement::Let(object, step));
    }
    (objects[objects.len() - 1], objects[0])
}
