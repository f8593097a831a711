//! Drops the parameters and captures that no result depends on, or that are always one literal.
//!
//! ```text
//! go(n, steps, m) = ...              go(n) = m = 10; ...
//!   go(n - 1, steps + 1, m)     =>     go(n - 1)
//! main(n) = go(n, 0, 10)             main(n) = go(n)
//! ```
//!
//! What a closure is applied to stays, since its callers are unknown.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::dead_code::{self, retain_marked};
use super::query::variables;
use miniagdac_ir::{Atom, Block, Exit, Expr, FunctionId, Label, Program, Statement, Var};

/// Must run before there are loops or several results.
pub fn drop_unused(program: &mut Program) -> usize {
    let passed = passed_values(program);
    let needed = needed_variables(program, &passed);
    let mut kept: SecondaryMap<FunctionId, Vec<bool>> = SecondaryMap::new();
    let mut count = 0;
    for id in program.function_ids() {
        let function = &mut program[id];
        let mut bindings = Vec::new();
        for (&parameter, passed) in function.parameters.iter().zip(&passed[id]) {
            let value = match passed {
                Passed::Always(literal) => Some(literal.clone()),
                _ => (!needed.contains(&(id, parameter))).then_some(Atom::Dummy),
            };
            kept[id].push(value.is_none());
            bindings.extend(value.map(|value| Statement::Let(parameter, Expr::Atom(value))));
        }
        count += bindings.len();
        retain_marked(&mut function.parameters, &kept[id]);
        function.body.statements.splice(..0, bindings);
    }
    if count > 0 {
        for function in &mut program.functions {
            function.body.for_each_expr_mut(|expr| {
                if let Expr::Call(id, atoms)
                | Expr::Closure(id, atoms)
                | Expr::Suspend(_, id, atoms) = expr
                {
                    retain_marked(atoms, &kept[*id]);
                }
            });
            // What was computed from a dropped parameter must not run on the dummy.
            dead_code::remove(function);
        }
    }
    count
}

#[derive(Clone, PartialEq)]
enum Passed {
    NothingYet,
    Always(Atom),
    Various,
    FromOutside,
}

fn passed_values(program: &Program) -> PrimaryMap<FunctionId, Vec<Passed>> {
    let mut passed = PrimaryMap::new();
    for function in &program.functions {
        passed.push(vec![Passed::NothingYet; function.parameters.len()]);
    }
    program.roots().for_each(|id| passed[id].fill(Passed::FromOutside));
    for caller in program.function_ids() {
        program[caller].body.for_each_expr(|expr| {
            let Some(id) = expr.function() else { return };
            let mut arguments = expr.operands();
            for (seen, &parameter) in passed[id].iter_mut().zip(&program[id].parameters) {
                *seen = match (arguments.next(), &*seen) {
                    (None, _) | (_, Passed::FromOutside) => Passed::FromOutside,
                    (Some(Atom::Var(var)), _) if id == caller && *var == parameter => continue,
                    (Some(Atom::Var(_)), _) => Passed::Various,
                    (Some(literal), Passed::NothingYet) => Passed::Always(literal.clone()),
                    (Some(literal), Passed::Always(other)) if literal == other => continue,
                    (Some(_), _) => Passed::Various,
                };
            }
        });
    }
    passed
}

type Node = (FunctionId, Var);

/// The variables of the whole program, each with those that are needed if it is.
struct Dependencies<'p> {
    program: &'p Program,
    function: FunctionId,
    join_parameters: SecondaryMap<Label, &'p [Var]>,
    inputs: FxHashMap<Node, Vec<Node>>,
    pending: Vec<Node>,
}

fn needed_variables(
    program: &Program,
    passed: &PrimaryMap<FunctionId, Vec<Passed>>,
) -> FxHashSet<Node> {
    let mut graph = Dependencies {
        program,
        function: FunctionId(0),
        join_parameters: SecondaryMap::new(),
        inputs: FxHashMap::default(),
        pending: Vec::new(),
    };
    for id in program.function_ids() {
        graph.function = id;
        graph.join_parameters = SecondaryMap::new();
        program[id].body.for_each_block(&mut |block| graph.block(block));
        let parameters = program[id].parameters.iter().zip(&passed[id]);
        let fixed = parameters.filter(|(_, passed)| **passed == Passed::FromOutside);
        graph.pending.extend(fixed.map(|(&parameter, _)| (id, parameter)));
    }
    let mut needed = FxHashSet::default();
    while let Some(node) = graph.pending.pop() {
        needed.insert(node);
        graph.pending.extend(graph.inputs.remove(&node).into_iter().flatten());
    }
    needed
}

impl<'p> Dependencies<'p> {
    fn block(&mut self, block: &'p Block) {
        let here = self.function;
        for statement in &block.statements {
            match statement {
                Statement::Let(_, expr) if expr.function().is_some() => self.call(expr),
                Statement::Let(var, expr) => {
                    self.inputs
                        .entry((here, *var))
                        .or_default()
                        .extend(variables(expr).map(|v| (here, v)));
                }
                Statement::Join(label, parameters, _) => self.join_parameters[*label] = parameters,
                Statement::LetMany(..) | Statement::Fill { .. } => {
                    unreachable!("later passes make these")
                }
            }
        }
        match &block.exit {
            Exit::Tail(expr) if expr.function().is_some() => self.call(expr),
            Exit::Jump(label, arguments) => {
                self.pass(here, self.join_parameters[*label], arguments.iter())
            }
            exit => {
                self.pending.extend(exit.operands().filter_map(Atom::as_var).map(|var| (here, var)))
            }
        }
    }

    fn call(&mut self, expr: &Expr) {
        if let Some(id) = expr.function() {
            self.pass(id, &self.program[id].parameters, expr.operands());
        }
    }

    fn pass<'a>(
        &mut self,
        to: FunctionId,
        parameters: &[Var],
        arguments: impl Iterator<Item = &'a Atom>,
    ) {
        for (&parameter, argument) in parameters.iter().zip(arguments) {
            if let Atom::Var(var) = argument {
                self.inputs.entry((to, parameter)).or_default().push((self.function, *var));
            }
        }
    }
}
