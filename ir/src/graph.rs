//! Which functions refer to which.

use super::{FunctionId, Program};

/// An edge stands for a call, a closure or a suspension.
#[derive(Clone, Debug)]
pub struct CallGraph {
    callees: Vec<Vec<FunctionId>>,
    components: Vec<Vec<FunctionId>>,
    component_of: Vec<usize>,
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
        for callees in &mut callees {
            callees.sort_unstable();
            callees.dedup();
        }
        let (components, component_of) = strongly_connected(&callees);
        CallGraph { callees, components, component_of }
    }

    /// Each once, in increasing order.
    pub fn callees(&self, id: FunctionId) -> &[FunctionId] {
        &self.callees[id.0 as usize]
    }

    /// The groups of mutually recursive functions, callees before their callers.
    pub fn components(&self) -> &[Vec<FunctionId>] {
        &self.components
    }

    /// A place in [`CallGraph::components`].
    pub fn component_of(&self, id: FunctionId) -> usize {
        self.component_of[id.0 as usize]
    }

    pub fn is_recursive(&self, id: FunctionId) -> bool {
        self.components[self.component_of(id)].len() > 1
            || self.callees(id).binary_search(&id).is_ok()
    }
}

/// Tarjan's algorithm, on a stack of its own because chains of calls have no limit.
fn strongly_connected(edges: &[Vec<FunctionId>]) -> (Vec<Vec<FunctionId>>, Vec<usize>) {
    const NONE: usize = usize::MAX;
    let mut components = Vec::new();
    let mut component_of = vec![NONE; edges.len()];
    // A node's place in `open`, and the lowest place that it reaches.
    let mut place = vec![NONE; edges.len()];
    let mut lowest = vec![NONE; edges.len()];
    let mut open = Vec::new();
    for root in 0..edges.len() {
        let mut path = Vec::from_iter((place[root] == NONE).then_some((root, 0)));
        while let Some((node, edge)) = path.pop() {
            if place[node] == NONE {
                (place[node], lowest[node]) = (open.len(), open.len());
                open.push(FunctionId(node as u32));
            }
            match edges[node].get(edge).map(|next| next.0 as usize) {
                Some(next) if place[next] == NONE => path.extend([(node, edge), (next, 0)]),
                Some(next) => {
                    if component_of[next] == NONE {
                        lowest[node] = lowest[node].min(lowest[next]);
                    }
                    path.push((node, edge + 1));
                }
                None if lowest[node] == place[node] => {
                    let members = open.split_off(place[node]);
                    members.iter().for_each(|id| component_of[id.0 as usize] = components.len());
                    components.push(members);
                }
                None => {}
            }
        }
    }
    (components, component_of)
}

impl Program {
    /// The functions that are entered from outside: the evals and `main`.
    pub fn roots(&self) -> impl Iterator<Item = FunctionId> {
        self.evals.iter().map(|eval| eval.1).chain(self.main.as_ref().map(|main| main.function))
    }

    /// Drops the functions that no root reaches. The others keep their order, and get new ids.
    pub fn remove_unreachable(&mut self) {
        let mut is_reached = vec![false; self.functions.len()];
        let mut pending: Vec<FunctionId> = self.roots().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_reached[id.0 as usize], true) {
                self[id].body.for_each_function(|callee| pending.push(callee));
            }
        }
        let mut new_ids = Vec::with_capacity(is_reached.len());
        let mut count = 0;
        self.functions.retain(|_| {
            let is_kept = is_reached[new_ids.len()];
            new_ids.push(FunctionId(count));
            count += u32::from(is_kept);
            is_kept
        });
        let renumber = |id: &mut FunctionId| *id = new_ids[id.0 as usize];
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
