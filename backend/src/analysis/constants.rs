//! Which constants the code that is still to run can ask for.
//!
//! ```text
//! s = naturals()      from here: naturals, walk
//! walk(s)             from here: walk, so the stream dies behind its walker
//! ```
//!
//! A set for each point would be quadratic. Each point is instead a node in one graph, of the size
//! of the program, and a major collection searches it from the points that are on the stack.

use cranelift_codegen::entity::SecondaryMap;
use miniagdac_ir::{Block, Exit, FunctionId, Program, Statement};
use miniagdac_runtime::tables::Node;

use super::liveness::{Liveness, PointId};
use super::usage::Usage;

/// The node of code that leads to no constant.
pub const NOTHING: u32 = 0;

type Points = SecondaryMap<PointId, u32>;

#[derive(Default)]
pub struct ConstantGraph {
    pub nodes: Vec<Node>,
    pub constant_count: u32,
    functions: SecondaryMap<FunctionId, u32>,
}

impl ConstantGraph {
    pub fn new(program: &Program, usages: &SecondaryMap<FunctionId, Usage>) -> ConstantGraph {
        let mut graph = ConstantGraph { nodes: vec![Node::default()], ..Default::default() };
        for (id, _) in usages.iter().filter(|(_, usage)| usage.reaches_constant) {
            let constant = program[id].is_constant.then_some(graph.constant_count);
            graph.constant_count += u32::from(constant.is_some());
            graph.functions[id] = graph.nodes.len() as u32;
            graph.nodes.push(Node { constant, successors: vec![] });
        }
        graph
    }

    pub fn of_function(&self, id: FunctionId) -> u32 {
        self.functions[id]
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

    /// Gives the node of each point of a function.
    pub fn add_body(&mut self, program: &Program, id: FunctionId, liveness: &Liveness) -> Points {
        let mut points = Points::new();
        let node = self.of_function(id);
        if node != NOTHING {
            self.add_block(&program[id].body, liveness.start, liveness, &mut points);
            self.nodes[node as usize].successors = vec![points[liveness.start]];
        }
        points
    }

    fn add_block(
        &mut self,
        block: &Block,
        start: PointId,
        liveness: &Liveness,
        points: &mut Points,
    ) {
        for statement in &block.statements {
            if let Statement::Join(label, _, body) = statement {
                // A jump from its own body needs the node before the successor is known.
                let (entry, node) = (liveness.joins[*label].start, self.add(vec![]));
                points[entry] = node;
                self.add_block(body, entry, liveness, points);
                self.nodes[node as usize].successors = vec![points[entry]];
            }
        }
        let end = start.plus(block.statements.len());
        for (branch, &start) in block.exit.branches().zip(&liveness.branches[end]) {
            self.add_block(branch, start, liveness, points);
        }
        let mut node = match &block.exit {
            Exit::Tail(expr) => expr.function().map_or(NOTHING, |id| self.of_function(id)),
            Exit::Jump(label, _) => points[liveness.joins[*label].start],
            _ => self.union(liveness.branches[end].iter().map(|&start| points[start])),
        };
        points[end] = node;
        for (index, statement) in block.statements.iter().enumerate().rev() {
            if let Some(id) = statement.function() {
                node = self.union([self.of_function(id), node]);
            }
            points[start.plus(index)] = node;
        }
    }
}
