//! Finds recursive calls whose result goes straight into what the function returns.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::query::{is_slow_statement, own_call, variables};
use miniagdac_ir::{
    Atom, Block, CallGraph, Exit, Expr, Function, FunctionId, Program, Statement, Var,
};

/// A recursive call, and the work that waits for it.
pub struct Pending {
    pub arguments: Vec<Atom>,
    /// From the innermost to the returned one: an expression, and which of its operands is the
    /// result of the step before.
    pub steps: Vec<(Expr, usize)>,
    /// Where the call and the steps stand in their block.
    places: Vec<usize>,
}

pub struct Finder {
    id: FunctionId,
    uses: SecondaryMap<Var, u32>,
    has_streams: bool,
}

impl Finder {
    pub fn new(id: FunctionId, function: &Function, has_streams: bool) -> Finder {
        Finder { id, uses: function.use_counts(), has_streams }
    }

    /// The last such call in the block, with steps that are all of the kind that `is_step` picks.
    pub fn find(&self, block: &Block, is_step: impl Fn(&Expr) -> bool) -> Option<Pending> {
        let Exit::Tail(last) = &block.exit else { return None };
        // The step that alone uses a variable: its place, or `None` for the last.
        let mut users: FxHashMap<Var, Option<usize>> = FxHashMap::default();
        let add_step = |users: &mut FxHashMap<_, _>, expr: &Expr, place| {
            if is_step(expr) {
                users.extend(
                    variables(expr).filter(|&var| self.uses[var] == 1).map(|var| (var, place)),
                );
            }
        };
        add_step(&mut users, last, None);
        for (place, statement) in block.statements.iter().enumerate().rev() {
            if let Statement::Let(var, expr) = statement
                && users.contains_key(var)
            {
                if let Some(arguments) = own_call(expr, self.id) {
                    return Some(trace(block, last, &users, (place, *var), arguments));
                }
                add_step(&mut users, expr, Some(place));
            }
            // The call would move past this one, and keep its arguments alive during it.
            if self.has_streams && is_slow_statement(statement) {
                break;
            }
        }
        None
    }

    pub fn all(&self, function: &Function, is_step: impl Fn(&Expr) -> bool) -> Vec<Pending> {
        let mut all = Vec::new();
        function.body.for_each_block(&mut |block| all.extend(self.find(block, &is_step)));
        all
    }
}

fn trace(
    block: &Block,
    last: &Expr,
    users: &FxHashMap<Var, Option<usize>>,
    (place, mut var): (usize, Var),
    arguments: &[Atom],
) -> Pending {
    let mut pending =
        Pending { arguments: arguments.to_vec(), steps: Vec::new(), places: vec![place] };
    loop {
        let (next, expr) = match users[&var].map(|place| (place, &block.statements[place])) {
            Some((place, Statement::Let(bound, expr))) => {
                pending.places.push(place);
                (Some(*bound), expr)
            }
            _ => (None, last),
        };
        let operand = expr.operands().position(|atom| atom.as_var() == Some(var));
        pending.steps.push((expr.clone(), operand.expect("the step uses the variable")));
        let Some(next) = next else { return pending };
        var = next;
    }
}

impl Pending {
    pub fn remove_from(&self, block: &mut Block) {
        let mut places = 0..;
        block.statements.retain(|_| {
            places.next().is_none_or(|place| self.places.binary_search(&place).is_err())
        });
    }
}

/// The functions that call themselves, and whose tail calls of others may get a stack frame: no
/// chain of tail calls leads from them back to the function, so the frames do not pile up.
pub fn candidates(program: &Program) -> Vec<FunctionId> {
    let mut tail_callees = vec![Vec::new(); program.functions.len()];
    let mut applies_last: SecondaryMap<FunctionId, bool> = SecondaryMap::new();
    let mut calls_itself: SecondaryMap<FunctionId, bool> = SecondaryMap::new();
    for (id, callees) in program.function_ids().zip(&mut tail_callees) {
        program[id].body.for_each_block(&mut |block| {
            calls_itself[id] |= block.statements.iter().any(|statement| {
                matches!(statement, Statement::Let(_, expr) if own_call(expr, id).is_some())
            });
            match &block.exit {
                Exit::Tail(Expr::Call(callee, _)) => callees.push(*callee),
                Exit::Tail(Expr::Apply(..)) => applies_last[id] = true,
                _ => {}
            }
        });
    }
    let graph = CallGraph::from_edges(tail_callees);
    let mut candidates = Vec::new();
    for component in graph.components() {
        let mut reached = component.iter().flat_map(|id| graph.callees(*id).iter().chain([id]));
        let may_apply = reached.any(|&id| applies_last[id]);
        component.iter().for_each(|&id| applies_last[id] = may_apply);
        if let [id] = component[..]
            && calls_itself[id]
            && !may_apply
            && !program[id].is_constant
            && program[id].result_count == 1
        {
            candidates.push(id);
        }
    }
    candidates
}
