//! Finds the parameters that get larger as a recursion goes on.
//!
//! ```text
//! sum(t, k) = ... sum(t.left, closure(k, t.right))      a continuation
//! sieve(s) = ... sieve(thunk strike(s.tail))            a stream behind ever more filters
//! ```
//!
//! Specialising on one would only unroll the first few rounds, at the price of many copies.

use super::query::variables;
use super::table::Table;
use miniagdac_ir::{Atom, CallGraph, Exit, Expr, FunctionId, Program, Statement, Suspension, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Pass,
    /// Into a closure or a constructor.
    Wrap,
    /// Into the rest of a stream. Other memos do not count, as most are run before the next round.
    Delay,
    /// To a field or to the value of a suspension.
    Open,
}

/// The variables of the whole program, numbered, and how values flow between them.
struct Flows {
    first: Table<FunctionId, u32>,
    count: u32,
    edges: Vec<(u32, Step, u32)>,
}

pub fn growing_parameters(program: &Program) -> Table<FunctionId, Vec<bool>> {
    let mut flows = Flows { first: Table::default(), count: 0, edges: Vec::new() };
    for function in &program.functions {
        flows.first.push(flows.count);
        flows.count += function.variable_count;
    }
    let calls = CallGraph::new(program);
    program.function_ids().for_each(|id| flows.add_function(program, &calls, id));
    let mut is_growing = vec![false; flows.count as usize];
    // Opening undoes a constructor, but the tail of a stream is as complex as the stream.
    flows.mark_cycles(Step::Wrap, Some(Step::Open), &mut is_growing);
    flows.mark_cycles(Step::Delay, None, &mut is_growing);
    let mut growing = Table::default();
    for id in program.function_ids() {
        let parameters = program[id].parameters.iter();
        growing.push(parameters.map(|&var| is_growing[flows.node(id, var) as usize]).collect());
    }
    growing
}

impl Flows {
    fn node(&self, id: FunctionId, var: Var) -> u32 {
        self.first[id] + var.0
    }

    fn add_function(&mut self, program: &Program, calls: &CallGraph, id: FunctionId) {
        let mut join_parameters: Table<_, &[Var]> = Table::of_labels(&program[id]);
        program[id].body.for_each_block(&mut |block| {
            for statement in &block.statements {
                match statement {
                    Statement::Let(var, expr) => self.add_definition(calls, id, *var, expr),
                    Statement::Join(label, parameters, _) => join_parameters[*label] = parameters,
                    Statement::LetMany(..) | Statement::Fill { .. } => {}
                }
            }
            if let Exit::Jump(label, arguments) = &block.exit {
                self.pass(id, arguments.iter(), id, join_parameters[*label]);
            }
        });
        program[id].body.for_each_expr(|expr| {
            if let Some(callee) = expr.function() {
                self.pass(id, expr.operands(), callee, &program[callee].parameters);
            }
        });
    }

    fn add_definition(&mut self, calls: &CallGraph, id: FunctionId, var: Var, expr: &Expr) {
        let step = match expr {
            Expr::Atom(_) => Step::Pass,
            Expr::Construct(..) | Expr::Closure(..) => Step::Wrap,
            Expr::Suspend(Suspension::Thunk, ..) => Step::Delay,
            Expr::Suspend(Suspension::Memo, body, _) if calls.is_recursive(*body) => Step::Delay,
            Expr::Field(..) | Expr::Force(_) => Step::Open,
            Expr::Apply(_, arguments) if arguments.is_empty() => Step::Open,
            _ => return,
        };
        for operand in variables(expr) {
            self.edges.push((self.node(id, operand), step, self.node(id, var)));
        }
    }

    fn pass<'a>(
        &mut self,
        from: FunctionId,
        arguments: impl Iterator<Item = &'a Atom>,
        to: FunctionId,
        parameters: &[Var],
    ) {
        for (argument, &parameter) in arguments.zip(parameters) {
            if let Atom::Var(var) = *argument {
                self.edges.push((self.node(from, var), Step::Pass, self.node(to, parameter)));
            }
        }
    }

    /// Marks the cycles that have a `growing` step, and no `excluded` one.
    fn mark_cycles(&self, growing: Step, excluded: Option<Step>, is_growing: &mut [bool]) {
        let mut successors = vec![Vec::new(); self.count as usize];
        for &(from, step, to) in &self.edges {
            if Some(step) != excluded {
                successors[from as usize].push(FunctionId(to));
            }
        }
        let graph = CallGraph::from_edges(successors);
        for &(from, step, to) in &self.edges {
            let component = graph.component_of(FunctionId(from));
            if step == growing
                && component == graph.component_of(FunctionId(to))
                && !is_growing[to as usize]
            {
                graph.components()[component]
                    .iter()
                    .for_each(|node| is_growing[node.0 as usize] = true);
            }
        }
    }
}
