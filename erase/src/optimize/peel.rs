//! Tests for a base case before a recursive call, where half the calls on a tree end.
//!
//! ```text
//! l = build(d)                       join k(l) = ...
//! ...                           =>   if d == 0: jump k(leaf)
//!                                    else: l = build(d); jump k(l)
//! ```

use super::query::{continue_with, is_slow, straight_line};
use super::table::Table;
use crate::ir::{
    Atom, Block, CallGraph, Exit, Expr, Function, FunctionId, Label, Names, Program, Statement, Var,
};

const TEST_DEPTH: usize = 2;
const BRANCH_LIMIT: usize = 3;
const BASE_SIZE: usize = 3;

/// The first tests of a function, with its base cases. Any other case is a `Fail`.
struct Outline {
    parameters: Vec<Var>,
    block: Block,
}

pub fn peel(program: &mut Program) -> usize {
    let graph = CallGraph::new(program);
    let mut outlines: Table<FunctionId, Option<Outline>> = Table::default();
    program.functions.iter().for_each(|function| outlines.push(outline(function)));
    let mut count = 0;
    for id in program.function_ids() {
        let outline_of = |callee: FunctionId| {
            outlines[callee]
                .as_ref()
                .filter(|_| graph.component_of(callee) == graph.component_of(id))
        };
        program[id].edit(|body, names| count += peel_in(body, names, &outline_of));
    }
    count
}

fn outline(function: &Function) -> Option<Outline> {
    if function.result_count > 1 {
        return None;
    }
    let mut block = match (&function.body.statements[..], &function.body.exit) {
        ([Statement::Join(label, parameters, body)], Exit::Jump(target, arguments))
            if label == target =>
        {
            let mut block = tests(body, TEST_DEPTH);
            block.substitute(|var| {
                Some(arguments[parameters.iter().position(|&p| p == var)?].clone())
            });
            block
        }
        _ => tests(&function.body, TEST_DEPTH),
    };
    let mut has_base = false;
    block.for_each_block_mut(&mut |block| has_base |= matches!(block.exit, Exit::Tail(_)));
    (has_base && block.children().next().is_some())
        .then(|| Outline { parameters: function.parameters.clone(), block })
}

fn tests(block: &Block, depth: usize) -> Block {
    if block.statements.len() < BASE_SIZE
        && straight_line(block).is_some_and(|mut steps| !steps.any(is_slow))
    {
        return block.clone();
    }
    let other = || Block::from(Exit::Fail("".into()));
    let only_joins =
        block.statements.iter().all(|statement| matches!(statement, Statement::Join(..)));
    if depth == 0 || !only_joins || block.exit.branches().count() > BRANCH_LIMIT {
        return other();
    }
    let inner = |branch: &Block| tests(branch, depth - 1);
    let exit = match &block.exit {
        Exit::If(comparison, left, right, then, otherwise) => Exit::If(
            *comparison,
            left.clone(),
            right.clone(),
            inner(then).into(),
            inner(otherwise).into(),
        ),
        Exit::Switch(scrutinee, cases, default) => Exit::Switch(
            scrutinee.clone(),
            cases.iter().map(|(constructor, branch)| (*constructor, inner(branch))).collect(),
            default.as_deref().map(|branch| inner(branch).into()),
        ),
        _ => return other(),
    };
    let is_useless = exit.branches().all(|branch| matches!(branch.exit, Exit::Fail(_)));
    if is_useless { other() } else { exit.into() }
}

fn peel_in<'o>(
    block: &mut Block,
    names: &mut Names,
    outline_of: &impl Fn(FunctionId) -> Option<&'o Outline>,
) -> usize {
    let mut count = block.children_mut().map(|child| peel_in(child, names, outline_of)).sum();
    for place in (0..block.statements.len()).rev() {
        if let Statement::Let(var, call @ Expr::Call(id, arguments)) = &block.statements[place]
            && let Some(outline) = outline_of(*id)
        {
            let (var, after) = (*var, names.label());
            let tested = test_first(outline, call, arguments, after, names);
            let statements = block.statements.split_off(place + 1);
            let rest = Block { statements, exit: std::mem::replace(&mut block.exit, tested.exit) };
            block.statements[place] = Statement::Join(after, vec![var], rest);
            block.statements.extend(tested.statements);
            count += 1;
        }
    }
    count
}

/// Jumps to `after` with the result of the call.
fn test_first(
    outline: &Outline,
    call: &Expr,
    arguments: &[Atom],
    after: Label,
    names: &mut Names,
) -> Block {
    let parameters = outline.parameters.iter().copied().zip(arguments.iter().cloned());
    let mut block = names.copy(&outline.block, parameters);
    block.for_each_block_mut(&mut |block| {
        if let Exit::Fail(_) = block.exit {
            block.exit = Exit::Tail(call.clone());
        }
        if let Exit::Tail(_) = block.exit {
            let result = names.variable();
            continue_with(block, result, Exit::Jump(after, vec![result.into()]));
        }
    });
    block
}
