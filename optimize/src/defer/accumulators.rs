//! Arguments that are computed at once although the callee may not use them.
//!
//! In `find (cons x xs) acc = ... find xs (step acc x)`, a memo of `step acc x` would hold the memo
//! of the round before, and a loop would take memory for every round. So an argument is eager if it
//! is computed from a lazy parameter and flows back into that parameter. One that is computed by a
//! recursive call, as in `search l (search r default)`, is the rest of a search and stays lazy.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::strictness::Strictness;
use crate::cycles::Cycles;
use crate::query::for_each_definition;
use miniagdac_ir::{Atom, CallGraph, Expr, FunctionId, Program, Var};

pub(super) type Accumulators = FxHashSet<(FunctionId, Var)>;

/// A parameter, by position.
type Parameter = (FunctionId, usize);

/// A lazy parameter that goes, by way of a variable, into a lazy parameter of the same group.
struct Flow {
    from: Parameter,
    through: Var,
    to: Parameter,
}

pub(super) fn find(program: &Program, graph: &CallGraph, strictness: &Strictness) -> Accumulators {
    let mut flows = Vec::new();
    for id in program.function_ids().filter(|&id| graph.is_recursive(id)) {
        find_flows(program, graph, strictness, id, &mut flows);
    }
    let cycles = Cycles::new(flows.iter().map(|flow| (flow.from, flow.to)));
    let circular = flows.iter().filter(|flow| cycles.has_edge(flow.from, flow.to));
    let computed = circular.filter(|flow| !program[flow.from.0].parameters.contains(&flow.through));
    computed.map(|flow| (flow.from.0, flow.through)).collect()
}

/// What a variable is computed from.
#[derive(Clone, Default)]
struct Sources {
    lazy_parameters: Vec<usize>,
    has_recursive_call: bool,
}

fn find_flows(
    program: &Program,
    graph: &CallGraph,
    strictness: &Strictness,
    id: FunctionId,
    flows: &mut Vec<Flow>,
) {
    let function = &program[id];
    let is_in_group = |other: &FunctionId| graph.component_of(*other) == graph.component_of(id);
    let mut sources = SecondaryMap::<Var, Sources>::new();
    for (position, &var) in function.parameters.iter().enumerate() {
        let lazy = (!strictness.uses_parameter(id, position)).then_some(position);
        sources[var].lazy_parameters.extend(lazy);
    }
    for_each_definition(function, |result, expr| {
        let callee = expr.function().filter(is_in_group);
        let has_recursive_call = callee.is_some() && matches!(expr, Expr::Call(..));
        let mut all = Sources { has_recursive_call, ..Sources::default() };
        for (position, atom) in expr.operands().enumerate() {
            let &Atom::Var(through) = atom else { continue };
            let Sources { lazy_parameters, has_recursive_call } = &sources[through];
            all.lazy_parameters.extend(lazy_parameters);
            all.has_recursive_call |= has_recursive_call;
            if let Some(callee) = callee
                && !has_recursive_call
                && !strictness.uses_parameter(callee, position)
            {
                let flow = |&from| Flow { from: (id, from), through, to: (callee, position) };
                flows.extend(lazy_parameters.iter().map(flow));
            }
        }
        all.lazy_parameters.sort_unstable();
        all.lazy_parameters.dedup();
        result.into_iter().for_each(|var| sources[var] = std::mem::take(&mut all));
    });
}
