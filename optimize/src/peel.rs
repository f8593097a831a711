//! Partial inlining: tests for a base case before a recursive call, where half the calls on a tree end.
//!
//! ```text
//! l = build(d)                       join k(l) = ...
//! ...                           =>   if d == 0: jump k(leaf)
//!                                    else: l = build(d); jump k(l)
//! ```

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::query::{continue_with, is_slow, is_slow_statement};
use miniagdac_ir::{
    Atom, Block, CallGraph, Exit, Expr, Function, FunctionId, Label, Names, Program, Statement, Var,
};

const BRANCH_LIMIT: usize = 6;
/// In statements and exits, for all the base cases of a function.
const BASE_SIZE: usize = 20;

/// The first test of a function, with its base cases. Any other case is a `Fail`.
struct Outline {
    parameters: Vec<Var>,
    block: Block,
}

pub fn peel(program: &mut Program) -> usize {
    let graph = CallGraph::new(program);
    let outlines: PrimaryMap<FunctionId, _> = program
        .function_ids()
        .map(|id| {
            outline(&program[id], &|callee| graph.component_of(callee) == graph.component_of(id))
        })
        .collect();
    let mut count = 0;
    for component in graph.components() {
        let is_member = |id: FunctionId| graph.component_of(id) == graph.component_of(component[0]);
        let branches =
            |&id: &FunctionId| most_calls(&program[id].body, &program[id].loops(), &is_member) > 1;
        // On a list the base case comes once, and each test before a call is one too many.
        if component.iter().any(branches) {
            let outline_of = |callee| outlines[callee].as_ref().filter(|_| is_member(callee));
            for &id in component {
                program[id].edit(|body, names| count += peel_in(body, names, &outline_of));
            }
        }
    }
    count
}

/// A bound on the recursive calls of one run through the block. A loop counts as two rounds.
fn most_calls(
    block: &Block,
    is_loop: &SecondaryMap<Label, bool>,
    is_member: &impl Fn(FunctionId) -> bool,
) -> usize {
    let own = block.statements.iter().map(|statement| match statement {
        Statement::Let(_, Expr::Call(id, _)) => usize::from(is_member(*id)),
        Statement::Join(label, _, body) => {
            most_calls(body, is_loop, is_member).min(2) << u8::from(is_loop[*label])
        }
        _ => 0,
    });
    let last = match &block.exit {
        Exit::Tail(Expr::Call(id, _)) => usize::from(is_member(*id)),
        exit => {
            exit.branches().map(|branch| most_calls(branch, is_loop, is_member)).max().unwrap_or(0)
        }
    };
    own.sum::<usize>() + last
}

fn outline(function: &Function, is_member: &dyn Fn(FunctionId) -> bool) -> Option<Outline> {
    let block = match (&function.body.statements[..], &function.body.exit) {
        ([Statement::Join(label, parameters, body)], Exit::Jump(target, arguments))
            if label == target =>
        {
            let mut block = first_test(body, is_member)?;
            block.substitute(|var| {
                Some(arguments[parameters.iter().position(|&p| p == var)?].clone())
            });
            block
        }
        _ => first_test(&function.body, is_member)?,
    };
    // A count that guards a recursion on data is fuel, which hardly ever runs out.
    let mut is_fuel = false;
    if let Exit::If(..) = block.exit {
        function.body.for_each_block(&mut |it| is_fuel |= matches!(it.exit, Exit::Switch(..)));
    }
    (!is_fuel).then(|| Outline { parameters: function.parameters.clone(), block })
}

fn give_up() -> Block {
    Exit::Fail("".into()).into()
}

/// A case that does not recur, with a `Fail` wherever it calls. It is nothing if it always does.
fn base_case(case: &Block, is_member: &dyn Fn(FunctionId) -> bool) -> Option<Block> {
    let (mut base, mut recurs, mut returns) = (case.clone(), false, false);
    case.for_each_function(|id| recurs |= is_member(id));
    base.for_each_block_mut(&mut |block| {
        let calls = block
            .statements
            .iter()
            .any(|it| is_slow_statement(it) || matches!(it, Statement::Join(..)));
        if calls || matches!(&block.exit, Exit::Tail(expr) if is_slow(expr)) {
            *block = give_up();
        }
        recurs |= matches!(block.exit, Exit::Jump(..));
        returns |= matches!(block.exit, Exit::Tail(_));
    });
    (returns && !recurs).then_some(base)
}

fn first_test(block: &Block, is_member: &dyn Fn(FunctionId) -> bool) -> Option<Block> {
    let is_first =
        block.statements.iter().all(|statement| matches!(statement, Statement::Join(..)));
    if !is_first || block.exit.branches().count() > BRANCH_LIMIT {
        return None;
    }
    let (mut test, mut room) = (block.exit.clone(), BASE_SIZE);
    for branch in test.branches_mut() {
        let base = (branch.size() <= room).then(|| base_case(branch, is_member)).flatten();
        room -= base.as_ref().map_or(0, Block::size);
        *branch = base.unwrap_or_else(give_up);
    }
    (room < BASE_SIZE).then(|| test.into())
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
    let calling = names.label();
    block.statements.push(Statement::Join(calling, Vec::new(), Exit::Tail(call.clone()).into()));
    block.for_each_block_mut(&mut |block| {
        if let Exit::Fail(_) = block.exit {
            block.exit = Exit::Jump(calling, Vec::new());
        }
        if let Exit::Tail(_) = block.exit {
            let result = names.variable();
            continue_with(block, result, Exit::Jump(after, vec![result.into()]));
        }
    });
    block
}
