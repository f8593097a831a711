//! Which functions refer to which.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

use super::{FunctionId, Program};

/// An edge stands for a call, a closure or a suspension.
#[derive(Clone, Debug)]
pub struct CallGraph {
    callees: PrimaryMap<FunctionId, Vec<FunctionId>>,
    components: Vec<Vec<FunctionId>>,
    component_of: SecondaryMap<FunctionId, usize>,
}

impl CallGraph {
    pub fn new(program: &Program) -> CallGraph {
        let callees = program.functions.iter().map(|function| {
            let mut callees = Vec::new();
            function.body.for_each_function(|callee| callees.push(callee));
            callees
        });
        CallGraph::from_edges(callees.collect())
    }

    /// The graph in which function *n* refers to `callees[n]`.
    pub fn from_edges(mut callees: Vec<Vec<FunctionId>>) -> CallGraph {
        let mut graph = DiGraph::<FunctionId, ()>::new();
        let nodes: PrimaryMap<FunctionId, _> =
            (0..callees.len()).map(|id| graph.add_node(FunctionId::new(id))).collect();
        for (&caller, callees) in nodes.values().zip(&mut callees) {
            callees.sort_unstable();
            callees.dedup();
            // The graph lists the edges of a node last first.
            callees.iter().rev().for_each(|&callee| _ = graph.add_edge(caller, nodes[callee], ()));
        }
        let (mut components, mut component_of) = (Vec::new(), SecondaryMap::new());
        for component in tarjan_scc(&graph) {
            let members: Vec<FunctionId> =
                component.iter().rev().map(|&node| graph[node]).collect();
            members.iter().for_each(|&id| component_of[id] = components.len());
            components.push(members);
        }
        CallGraph { callees: callees.into_iter().collect(), components, component_of }
    }

    /// Each once, in increasing order.
    pub fn callees(&self, id: FunctionId) -> &[FunctionId] {
        &self.callees[id]
    }

    /// The groups of mutually recursive functions, callees before their callers.
    pub fn components(&self) -> &[Vec<FunctionId>] {
        &self.components
    }

    /// A place in [`CallGraph::components`].
    pub fn component_of(&self, id: FunctionId) -> usize {
        self.component_of[id]
    }

    pub fn is_recursive(&self, id: FunctionId) -> bool {
        self.components[self.component_of(id)].len() > 1
            || self.callees(id).binary_search(&id).is_ok()
    }
}

impl Program {
    /// The functions that are entered from outside: the evals and `main`.
    pub fn roots(&self) -> impl Iterator<Item = FunctionId> {
        self.evals.iter().map(|eval| eval.1).chain(self.main.as_ref().map(|main| main.function))
    }

    /// Drops the functions that no root reaches. The others keep their order, and get new ids.
    pub fn remove_unreachable(&mut self) {
        let mut is_reached = SecondaryMap::new();
        let mut pending: Vec<FunctionId> = self.roots().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_reached[id], true) {
                self[id].body.for_each_function(|callee| pending.push(callee));
            }
        }
        let mut new_ids = PrimaryMap::<FunctionId, _>::new();
        let mut count = 0;
        self.functions.retain(|_| {
            let is_kept = is_reached[new_ids.push(FunctionId(count))];
            count += u32::from(is_kept);
            is_kept
        });
        let renumber = |id: &mut FunctionId| *id = new_ids[*id];
        for function in &mut self.functions {
            function.body.for_each_function_mut(renumber);
        }
        self.evals.iter_mut().for_each(|eval| renumber(&mut eval.1));
        self.main.iter_mut().for_each(|main| renumber(&mut main.function));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_callees_first() {
        let edges = [&[1, 4][..], &[2], &[1, 3], &[3], &[3]];
        let graph = CallGraph::from_edges(
            edges.iter().map(|edges| edges.iter().copied().map(FunctionId).collect()).collect(),
        );
        let components: Vec<Vec<u32>> =
            graph.components().iter().map(|ids| ids.iter().map(|id| id.0).collect()).collect();
        assert_eq!(components, [vec![3], vec![1, 2], vec![4], vec![0]]);
        let recursive = [0, 1, 2, 3, 4].map(|id| graph.is_recursive(FunctionId(id)));
        assert_eq!(recursive, [false, true, true, true, false]);
    }
}
