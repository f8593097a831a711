//! The strongly connected components of the graph of calls, or of mentions, within a block.

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// The edges that lie on a cycle, grouped by component. Each group keeps the order of `edges`.
pub fn cyclic_components<'a, Edge, Node: Copy + Eq + Hash>(
    edges: impl IntoIterator<Item = &'a Edge>,
    ends: impl Fn(&Edge) -> (Node, Node),
) -> Vec<Vec<&'a Edge>> {
    let mut graph = DiGraph::<(), &Edge>::new();
    let mut nodes = FxHashMap::<Node, NodeIndex>::default();
    for edge in edges {
        let (from, to) = ends(edge);
        let [from, to] =
            [from, to].map(|it| *nodes.entry(it).or_insert_with(|| graph.add_node(())));
        graph.add_edge(from, to, edge);
    }
    let mut component_of = vec![0; graph.node_count()];
    let mut components = kosaraju_scc(&graph);
    components.sort_by_cached_key(|members| members.iter().min().copied());
    for (number, members) in components.iter().enumerate() {
        members.iter().for_each(|member| component_of[member.index()] = number);
    }
    let mut groups = vec![Vec::new(); components.len()];
    for edge in graph.raw_edges() {
        let component = component_of[edge.source().index()];
        if component == component_of[edge.target().index()] {
            groups[component].push(edge.weight);
        }
    }
    groups.retain(|group| !group.is_empty());
    groups
}
