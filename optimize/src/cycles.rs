//! The cycles of a graph whose nodes are no functions, such as the flow of values.

use petgraph::Directed;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::{GraphMap, NodeTrait};
use rustc_hash::{FxBuildHasher, FxHashMap};

pub struct Cycles<N>(FxHashMap<N, usize>);

impl<N: NodeTrait> Cycles<N> {
    pub fn new(edges: impl IntoIterator<Item = (N, N)>) -> Self {
        let graph = GraphMap::<N, (), Directed, FxBuildHasher>::from_edges(edges);
        let components = kosaraju_scc(&graph).into_iter().enumerate();
        let nodes = components.flat_map(|(at, nodes)| nodes.into_iter().map(move |it| (it, at)));
        Cycles(nodes.collect())
    }

    /// The strongly connected component of a node that has an edge.
    pub fn component(&self, node: N) -> Option<usize> {
        self.0.get(&node).copied()
    }

    /// Whether an edge of the graph lies on a cycle.
    pub fn has_edge(&self, from: N, to: N) -> bool {
        self.component(from) == self.component(to)
    }
}
