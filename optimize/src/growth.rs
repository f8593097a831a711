//! Finds the parameters that get larger as a recursion goes on.
//!
//! ```text
//! sum(t, k) = ... sum(t.left, closure(k, t.right))      a continuation
//! sieve(s) = ... sieve(thunk strike(s.tail))            a stream behind ever more filters
//! ```
//!
//! Specialising on one would only unroll the first few rounds, at the price of many copies.

use rustc_hash::FxHashSet;

use super::cycles::Cycles;
use super::query::variables;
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

type Node = (FunctionId, Var);

/// How values flow between the variables of the whole program.
#[derive(Default)]
struct Flows {
    edges: Vec<(Node, Step, Node)>,
}

pub fn growing_parameters(program: &Program) -> FxHashSet<Node> {
    let mut flows = Flows::default();
    let calls = CallGraph::new(program);
    program.function_ids().for_each(|id| flows.add_function(program, &calls, id));
    // Opening undoes a constructor, but the tail of a stream is as complex as the stream.
    let wrapped = flows.on_cycles(Step::Wrap, Some(Step::Open));
    wrapped.chain(flows.on_cycles(Step::Delay, None)).collect()
}

impl Flows {
    fn add_function(&mut self, program: &Program, calls: &CallGraph, id: FunctionId) {
        let join_parameters = program[id].join_parameters();
        program[id].body.for_each_block(&mut |block| {
            for statement in &block.statements {
                if let Statement::Let(var, expr) = statement {
                    self.add_definition(calls, id, *var, expr);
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
            self.edges.push(((id, operand), step, (id, var)));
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
                self.edges.push(((from, var), Step::Pass, (to, parameter)));
            }
        }
    }

    /// The nodes of the cycles that have a `growing` step, and no `excluded` one.
    fn on_cycles(&self, growing: Step, excluded: Option<Step>) -> impl Iterator<Item = Node> {
        let edges = self.edges.iter().filter(move |edge| Some(edge.1) != excluded);
        let cycles = Cycles::new(edges.clone().map(|edge| (edge.0, edge.2)));
        let growing = edges.clone().filter(|it| it.1 == growing && cycles.has_edge(it.0, it.2));
        let growing: FxHashSet<_> = growing.map(|edge| cycles.component(edge.0)).collect();
        edges.map(|edge| edge.0).filter(move |&node| growing.contains(&cycles.component(node)))
    }
}
