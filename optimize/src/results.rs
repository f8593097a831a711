//! Returns the fields of a constructor in registers, to callers that only take it apart.
//!
//! ```text
//! split(xs) = ...; pair(l, r)        split'(xs) = ...; return l, r
//! p = split(xs); a = p.0        =>   a, b = split'(xs); p = pair(a, b); a = p.0
//! ```
//!
//! The simplifier then cancels the constructor at the call. A function with a few possible
//! constructors, such as those of an option, returns a number first that says which it is.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;

use super::query::{atoms, only_read};
use miniagdac_ir::{
    Atom, Block, CallGraph, Comparison, ConstructorId, Exit, Expr, Function, FunctionId, Label,
    Names, Program, Statement, Var,
};

const RESULT_LIMIT: usize = 4;
const CHOICE_LIMIT: usize = 3;

/// The constructors that a function may return, in order. `None` if it may return anything else.
type Choices = Option<Vec<ConstructorId>>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Layout {
    /// Each constructor with its number of fields.
    choices: Vec<(ConstructorId, usize)>,
}

impl Layout {
    fn tag_count(&self) -> usize {
        usize::from(self.choices.len() > 1)
    }

    fn field_count(&self) -> usize {
        self.choices.iter().map(|choice| choice.1).max().unwrap_or(0)
    }

    fn width(&self) -> usize {
        self.tag_count() + self.field_count()
    }
}

pub fn unbox(program: &mut Program) -> usize {
    let layouts = layouts(program);
    let mut workers =
        Workers { ids: FxHashMap::default(), order: Vec::new(), first: program.functions.len() };
    for function in &mut program.functions {
        let only_read = only_read(function);
        function.edit(|body, names| {
            body.for_each_block_mut(&mut |block| {
                call_workers(block, names, &only_read, &layouts, &mut workers)
            });
        });
    }
    while let Some((id, layout)) =
        workers.order.get(program.functions.len() - workers.first).cloned()
    {
        let worker = make_worker(&program[id], &layout, &mut workers);
        program.add_function(worker);
    }
    workers.order.len()
}

/// A worker has the layout that its caller wants, which may have more choices than it needs.
struct Workers {
    ids: FxHashMap<(FunctionId, Layout), FunctionId>,
    order: Vec<(FunctionId, Layout)>,
    first: usize,
}

impl Workers {
    fn get(&mut self, id: FunctionId, layout: &Layout) -> FunctionId {
        *self.ids.entry((id, layout.clone())).or_insert_with_key(|key| {
            self.order.push(key.clone());
            FunctionId((self.first + self.order.len() - 1) as u32)
        })
    }
}

fn layouts(program: &Program) -> PrimaryMap<FunctionId, Option<Layout>> {
    let choices = choices(program);
    let mut layouts = PrimaryMap::new();
    for id in program.function_ids() {
        let layout = choices[id].as_ref().map(|choices| Layout {
            choices: choices.iter().map(|&choice| (choice, program[choice].fields.len())).collect(),
        });
        layouts.push(layout.filter(|layout| {
            layout.field_count() > 0
                && layout.width() <= RESULT_LIMIT
                && !keeps_own_results(id, &program[id])
        }));
    }
    layouts
}

fn choices(program: &Program) -> PrimaryMap<FunctionId, Choices> {
    let mut choices: PrimaryMap<FunctionId, Choices> = PrimaryMap::new();
    let mut tail_callees = vec![Vec::new(); program.functions.len()];
    for (function, callees) in program.functions.iter().zip(&mut tail_callees) {
        let mut own = (!function.is_constant).then(Vec::new);
        function.body.for_each_block(&mut |block| match &block.exit {
            Exit::Tail(Expr::Construct(id, _) | Expr::Atom(Atom::Constructor(id))) => {
                own = own.take().and_then(|own| union(own, &Some(vec![*id])));
            }
            Exit::Tail(Expr::Call(id, _)) => callees.push(*id),
            Exit::Tail(_) => own = None,
            _ => {}
        });
        choices.push(own);
    }
    let graph = CallGraph::from_edges(tail_callees);
    for component in graph.components() {
        let mut reached = component.iter().flat_map(|id| graph.callees(*id).iter().chain([id]));
        let all = reached.try_fold(Vec::new(), |all, &id| union(all, &choices[id]));
        component.iter().for_each(|&id| choices[id] = all.clone());
    }
    choices
}

fn union(mut all: Vec<ConstructorId>, more: &Choices) -> Choices {
    all.extend(more.as_ref()?);
    all.sort_unstable();
    all.dedup();
    (all.len() <= CHOICE_LIMIT).then_some(all)
}

/// Whether it needs the results of its recursive calls as objects, as `map` does.
fn keeps_own_results(id: FunctionId, function: &Function) -> bool {
    let only_read = only_read(function);
    let mut is_kept = false;
    function.body.for_each_block(&mut |block| {
        is_kept |= block.statements.iter().any(|statement| {
            matches!(statement, Statement::Let(var, Expr::Call(callee, _)) if *callee == id && !only_read[*var])
        });
    });
    is_kept
}

/// What follows each call that qualifies goes into a join point.
fn call_workers(
    block: &mut Block,
    names: &mut Names,
    only_read: &SecondaryMap<Var, bool>,
    layouts: &PrimaryMap<FunctionId, Option<Layout>>,
    workers: &mut Workers,
) {
    for place in (0..block.statements.len()).rev() {
        let Statement::Let(var, Expr::Call(id, arguments)) = &mut block.statements[place] else {
            continue;
        };
        let Some(layout) = layouts.get(*id).and_then(Option::as_ref).filter(|_| only_read[*var])
        else {
            continue;
        };
        let (var, worker, arguments) = (*var, workers.get(*id, layout), std::mem::take(arguments));
        let results = names.variables(layout.width());
        let label = names.label();
        let rebuilt = rebuild(layout, &results, label, names);
        let statements = block.statements.split_off(place + 1);
        let rest = Block { statements, exit: std::mem::replace(&mut block.exit, rebuilt.exit) };
        block.statements[place] = match results[..] {
            [only] => Statement::Let(only, Expr::Call(worker, arguments)),
            _ => Statement::LetMany(results, worker, arguments),
        };
        block.statements.push(Statement::Join(label, vec![var], rest));
        block.statements.extend(rebuilt.statements);
    }
}

/// Jumps to `label` with the object that the results stand for.
fn rebuild(layout: &Layout, results: &[Var], label: Label, names: &mut Names) -> Block {
    let fields = &results[layout.tag_count()..];
    let cases = layout.choices.iter().map(|&(constructor, count)| {
        let object = names.variable();
        let expr = match count {
            0 => Expr::Atom(Atom::Constructor(constructor)),
            _ => Expr::Construct(constructor, atoms(&fields[..count])),
        };
        Block {
            statements: vec![Statement::Let(object, expr)],
            exit: Exit::Jump(label, vec![object.into()]),
        }
    });
    let chain = cases.enumerate().rev().reduce(|(_, otherwise), (tag, then)| {
        let (left, right) = (results[0].into(), Atom::number(tag as u64));
        (tag, Exit::If(Comparison::Equal, left, right, Box::new(then), Box::new(otherwise)).into())
    });
    chain.expect("a layout has a choice").1
}

fn make_worker(function: &Function, layout: &Layout, workers: &mut Workers) -> Function {
    let mut worker = Function { result_count: layout.width() as u32, ..function.clone() };
    worker.body.for_each_block_mut(&mut |block| {
        let (constructor, fields) = match &mut block.exit {
            Exit::Tail(Expr::Call(id, _)) => return *id = workers.get(*id, layout),
            Exit::Tail(Expr::Construct(id, fields)) => (*id, std::mem::take(fields)),
            Exit::Tail(Expr::Atom(Atom::Constructor(id))) => (*id, Vec::new()),
            _ => return,
        };
        let tag = layout.choices.iter().position(|choice| choice.0 == constructor);
        let tag = tag.filter(|_| layout.tag_count() > 0).map(|tag| Atom::number(tag as u64));
        let mut results: Vec<Atom> = tag.into_iter().chain(fields).collect();
        results.resize(layout.width(), Atom::number(0));
        block.exit = match &results[..] {
            [only] => Exit::Tail(Expr::Atom(only.clone())),
            _ => Exit::ReturnMany(results),
        };
    });
    worker
}
