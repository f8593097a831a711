//! Which constants the code that is still to run can ask for.
//!
//! ```text
//! s = naturals()      from here: naturals, walk
//! walk(s)             from here: walk, so the stream dies behind its walker
//! ```
//!
//! A set for each point would be quadratic. Each point is instead a node in one graph, of the size
//! of the program, and a major collection searches it from the points that are on the stack.

use miniagdac_ir::{Block, Exit, FunctionId, Program, Statement};
use miniagdac_runtime::tables::Node;

use super::PointMap;
use super::usage::Usage;

/// The node of code that leads to no constant.
pub const NOTHING: u32 = 0;

pub struct ConstantGraph {
    pub nodes: Vec<Node>,
    pub constant_count: u32,
    functions: Vec<u32>,
}

impl ConstantGraph {
    pub fn new(program: &Program, usages: &[Usage]) -> ConstantGraph {
        let mut graph =
            ConstantGraph { nodes: vec![Node::default()], constant_count: 0, functions: vec![] };
        for (function, usage) in program.functions.iter().zip(usages) {
            let node = if usage.reaches_constant { graph.add(vec![]) } else { NOTHING };
            if usage.reaches_constant && function.is_constant {
                graph.nodes[node as usize].constant = Some(graph.constant_count);
                graph.constant_count += 1;
            }
            graph.functions.push(node);
        }
        graph
    }

    pub fn of_function(&self, id: FunctionId) -> u32 {
        self.functions[id.0 as usize]
    }

    /// The number of a constant's cell.
    pub fn cell(&self, id: FunctionId) -> Option<u32> {
        self.nodes[self.of_function(id) as usize].constant
    }

    fn add(&mut self, successors: Vec<u32>) -> u32 {
        self.nodes.push(Node { constant: None, successors });
        self.nodes.len() as u32 - 1
    }

    pub fn union(&mut self, nodes: impl IntoIterator<Item = u32>) -> u32 {
        let mut nodes: Vec<u32> = nodes.into_iter().filter(|&node| node != NOTHING).collect();
        nodes.dedup();
        match nodes[..] {
            [] => NOTHING,
            [only] => only,
            _ => self.add(nodes),
        }
    }

    /// Gives the nodes of a function's points: none, if it leads to no constant.
    pub fn add_body(&mut self, program: &Program, id: FunctionId) -> PointMap<u32> {
        let mut points = PointMap::default();
        let node = self.of_function(id);
        if node != NOTHING {
            let mut labels = vec![NOTHING; program[id].label_count as usize];
            let start = self.add_block(&program[id].body, &mut labels, &mut points);
            self.nodes[node as usize].successors = vec![start];
        }
        points
    }

    fn add_block(&mut self, block: &Block, labels: &mut [u32], points: &mut PointMap<u32>) -> u32 {
        for statement in &block.statements {
            if let Statement::Join(label, _, body) = statement {
                let node = self.add(vec![]);
                labels[label.0 as usize] = node;
                self.nodes[node as usize].successors = vec![self.add_block(body, labels, points)];
            }
        }
        let mut node = match &block.exit {
            Exit::Tail(expr) => expr.function().map_or(NOTHING, |id| self.of_function(id)),
            Exit::Jump(label, _) => labels[label.0 as usize],
            exit => {
                let branches = exit.branches().map(|branch| self.add_block(branch, labels, points));
                let branches: Vec<u32> = branches.collect();
                self.union(branches)
            }
        };
        let mut nodes = vec![node];
        for statement in block.statements.iter().rev() {
            if let Some(id) = statement.function() {
                node = self.union([self.of_function(id), node]);
            }
            nodes.push(node);
        }
        points.insert_reversed(block, nodes);
        node
    }
}
