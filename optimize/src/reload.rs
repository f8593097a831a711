//! Rematerialisation (Briggs, Cooper and Torczon, 1992): across a recursive call, a frame holds an
//! object in place of several of its fields.
//!
//! ```text
//! k = t.1; v = t.2; r = t.3          l = insert(x, t.0)
//! l = insert(x, t.0)            =>   k = t.1; v = t.2; r = t.3
//! balance(l, k, v, r)                balance(l, k, v, r)
//! ```
//!
//! The object lives longer, so a program with streams is left alone.

use cranelift_entity::SecondaryMap;

use super::query::size_within;
use super::{dead_code, sink};
use miniagdac_ir::{Atom, Block, CallGraph, Expr, FunctionId, Names, Program, Statement, Var};

const SIZE_LIMIT: usize = 600;
/// With fewer, a list would keep all its cells alive to save one word in each frame.
const FEWEST_FIELDS: usize = 3;

type Loads = SecondaryMap<Var, Option<(Var, Expr)>>;

/// Must run before anything is filled in.
pub fn reload(program: &mut Program) -> usize {
    let graph = CallGraph::new(program);
    let mut total = 0;
    for id in program.function_ids().filter(|&id| graph.is_recursive(id)) {
        let function = &mut program[id];
        let is_recursive = |callee| graph.component_of(callee) == graph.component_of(id);
        let (mut loads, mut count) = (Loads::new(), 0);
        if size_within(function, SIZE_LIMIT).is_some() {
            function.edit(|body, names| {
                body.for_each_block_mut(&mut |it| {
                    count += reload_in(it, names, &mut loads, is_recursive)
                });
            });
        }
        if count > 0 {
            dead_code::remove(function);
            sink::sink(function, false, &|_| false);
        }
        total += count;
    }
    total
}

fn reload_in(
    block: &mut Block,
    names: &mut Names,
    loads: &mut Loads,
    is_recursive: impl Fn(FunctionId) -> bool,
) -> usize {
    let (mut done, mut count) = (Vec::new(), 0);
    while !block.statements.is_empty() {
        let statement = block.statements.remove(0);
        if let Statement::Let(var, load @ Expr::Field(Atom::Var(object), ..)) = &statement {
            loads[*var] = Some((*object, load.clone()));
        }
        let is_call =
            matches!(statement, Statement::Let(_, Expr::Call(..)) | Statement::LetMany(..));
        if is_call && statement.function().is_some_and(&is_recursive) {
            let live = block.free_variables();
            let live: Vec<_> =
                live.iter().filter_map(|&it| Some((it, loads[it].as_ref()?))).collect();
            let is_crowded =
                |object| live.iter().filter(|it| it.1.0 == object).count() >= FEWEST_FIELDS;
            for &(old, (_, load)) in live.iter().filter(|it| is_crowded(it.1.0)) {
                let new = names.variable();
                block.substitute(|var| (var == old).then_some(new.into()));
                block.statements.insert(0, Statement::Let(new, load.clone()));
                count += 1;
            }
        }
        done.push(statement);
    }
    block.statements = done;
    count
}
