//! Strictness analysis (Mycroft, 1980): which variables are used on every path from their binder.
//!
//! To use a value is to inspect, store or return it, to pass it to an unknown function, or to pass
//! it to a parameter that a known function uses. A closure or a suspension counts as if it ran:
//! otherwise each cell of a stream would hold a memo that holds the one before.
//!
//! A small function is looked into for the arguments that are not 0: `mul 31 h` uses `h`.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use num_traits::Zero;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::query::size_within;
use miniagdac_ir::{
    Atom, Block, CallGraph, Comparison, Exit, Expr, FieldKind, Function, FunctionId, Label,
    Operator, Program, Statement, Var,
};

/// Each round lets a use be seen through one more level of suspensions in a recursive group.
const ROUNDS: usize = 4;
/// How large and how deeply nested the functions are that are looked into for one call.
const SMALL_SIZE: usize = 40;
const DEPTH: u32 = 2;

pub(super) struct Strictness {
    variables: SecondaryMap<FunctionId, SecondaryMap<Var, bool>>,
    /// By position.
    parameters: PrimaryMap<FunctionId, Vec<bool>>,
    /// The same, as far as a closure or a suspension may rely on it.
    captures: PrimaryMap<FunctionId, Vec<bool>>,
}

impl Strictness {
    pub(super) fn is_always_used(&self, function: FunctionId, var: Var) -> bool {
        self.variables[function][var]
    }

    pub(super) fn uses_parameter(&self, function: FunctionId, position: usize) -> bool {
        self.parameters[function][position]
    }

    /// Whether evaluating `expr` uses its operand at `position`.
    fn uses_operand(&self, program: &Program, expr: &Expr, position: usize) -> bool {
        match expr {
            Expr::Call(id, _) => self.uses_parameter(*id, position),
            Expr::Closure(id, _) | Expr::Suspend(_, id, _) => self.captures[*id][position],
            Expr::Construct(id, _) => program[*id].fields[position] != FieldKind::Hidden,
            _ => true,
        }
    }
}

pub(super) fn analyse(program: &Program, graph: &CallGraph) -> Strictness {
    let unused: PrimaryMap<FunctionId, Vec<bool>> =
        program.functions.iter().map(|function| vec![false; function.parameters.len()]).collect();
    let variables = SecondaryMap::new();
    let mut strictness = Strictness { variables, parameters: unused.clone(), captures: unused };
    for group in graph.components() {
        // Recursion ends, so a recursive call may be assumed to use its argument. Corecursion does
        // not, so a suspension uses only what an earlier round has shown.
        for _ in 0..ROUNDS {
            settle(program, graph, group, &mut strictness);
            let mut is_stable = true;
            for &id in group {
                is_stable &= strictness.captures[id] == strictness.parameters[id];
                strictness.captures[id].clone_from(&strictness.parameters[id]);
            }
            if is_stable || !graph.is_recursive(group[0]) {
                break;
            }
        }
    }
    strictness
}

/// Finds the greatest fixed point for one group of mutually recursive functions.
fn settle(program: &Program, graph: &CallGraph, group: &[FunctionId], strictness: &mut Strictness) {
    let mut callers: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
    for &id in group {
        strictness.parameters[id].fill(true);
        graph.callees(id).iter().for_each(|&callee| callers.entry(callee).or_default().push(id));
    }
    let mut pending = group.to_vec();
    let mut is_pending: FxHashSet<FunctionId> = group.iter().copied().collect();
    while let Some(id) = pending.pop() {
        is_pending.remove(&id);
        let function = &program[id];
        let mut walk = Walk::new(program, graph, strictness, function, &[], 0);
        let used = walk.block(&function.body);
        strictness.variables[id] = walk.variables;
        let parameters: Vec<bool> = function.parameters.iter().map(|&var| used.has(var)).collect();
        if std::mem::replace(&mut strictness.parameters[id], parameters.clone()) != parameters {
            let callers = callers.get(&id).into_iter().flatten();
            pending.extend(callers.filter(|&&caller| is_pending.insert(caller)));
        }
    }
}

/// The variables that every path uses. Paths that fail do not count.
#[derive(Clone)]
enum Used {
    All,
    Only(FxHashSet<Var>),
}

impl Used {
    fn has(&self, var: Var) -> bool {
        match self {
            Used::All => true,
            Used::Only(vars) => vars.contains(&var),
        }
    }

    fn add(&mut self, new: impl Iterator<Item = Var>) {
        if let Used::Only(vars) = self {
            vars.extend(new);
        }
    }

    fn remove(&mut self, bound: &[Var]) {
        if let Used::Only(vars) = self {
            bound.iter().for_each(|var| _ = vars.remove(var));
        }
    }

    fn in_both(self, other: Used) -> Used {
        match (self, other) {
            (Used::All, either) | (either, Used::All) => either,
            (Used::Only(left), Used::Only(right)) => Used::Only(&left & &right),
        }
    }
}

struct Walk<'a> {
    program: &'a Program,
    graph: &'a CallGraph,
    strictness: &'a Strictness,
    variables: SecondaryMap<Var, bool>,
    joins: FxHashMap<Label, Used>,
    is_positive: SecondaryMap<Var, bool>,
    /// How many calls have been looked into to get here.
    depth: u32,
}

impl<'a> Walk<'a> {
    fn new(
        program: &'a Program,
        graph: &'a CallGraph,
        strictness: &'a Strictness,
        function: &Function,
        positive_arguments: &[bool],
        depth: u32,
    ) -> Self {
        let (variables, joins, is_positive) = Default::default();
        let mut walk = Walk { program, graph, strictness, variables, joins, is_positive, depth };
        let parameters = function.parameters.iter().zip(positive_arguments);
        parameters.for_each(|(&var, &is_positive)| walk.is_positive[var] = is_positive);
        function.body.for_each_block(&mut |block| {
            for statement in &block.statements {
                if let Statement::Let(var, expr) = statement {
                    walk.is_positive[*var] = walk.gives_positive(expr);
                }
            }
        });
        walk
    }

    fn is_positive(&self, atom: &Atom) -> bool {
        match atom {
            Atom::Var(var) => self.is_positive[*var],
            literal => matches!(literal, Atom::Number(number) if !number.is_zero()),
        }
    }

    fn gives_positive(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Arithmetic(Operator::Add, ..) => expr.operands().any(|it| self.is_positive(it)),
            Expr::Call(id, _) => matches!(&self.program[*id].body.exit,
                Exit::Tail(Expr::Atom(number @ Atom::Number(_))) if self.is_positive(number)),
            _ => false,
        }
    }

    /// The arguments that a call uses, given those that are not 0.
    fn used_arguments(&self, expr: &Expr) -> Option<Vec<bool>> {
        let Expr::Call(id, arguments) = expr else { return None };
        let (callee, is_used) = (&self.program[*id], &self.strictness.parameters[*id]);
        let may_gain = self.depth < DEPTH
            && is_used.contains(&false)
            && arguments.iter().any(|atom| self.is_positive(atom))
            && !self.graph.is_recursive(*id);
        size_within(Some(callee).filter(|_| may_gain)?, SMALL_SIZE)?;
        let positive: Vec<bool> = arguments.iter().map(|atom| self.is_positive(atom)).collect();
        let Walk { program, graph, strictness, depth, .. } = *self;
        let used =
            Walk::new(program, graph, strictness, callee, &positive, depth + 1).block(&callee.body);
        Some(callee.parameters.iter().map(|&var| used.has(var)).collect())
    }

    fn block(&mut self, block: &Block) -> Used {
        for statement in &block.statements {
            if let Statement::Join(label, parameters, body) = statement {
                let mut used = self.block(body);
                used.remove(parameters);
                self.joins.insert(*label, used);
            }
        }
        let mut used = self.exit(&block.exit);
        for statement in block.statements.iter().rev() {
            match statement {
                Statement::Let(var, expr) if used.has(*var) => {
                    self.variables[*var] = true;
                    self.expr(expr, &mut used);
                }
                Statement::Let(..) => {}
                _ => used.add(statement.uses()),
            }
            used.remove(statement.binders());
        }
        used
    }

    fn exit(&mut self, exit: &Exit) -> Used {
        let mut used = match exit {
            Exit::Tail(_) | Exit::ReturnMany(_) => Used::Only(FxHashSet::default()),
            // A join point that has no entry yet is a loop, and this is the jump back.
            Exit::Jump(label, _) => self.joins.get(label).cloned().unwrap_or(Used::All),
            Exit::If(Comparison::Equal, left, Atom::Number(right), _, otherwise)
                if self.depth > 0 && right.is_zero() && self.is_positive(left) =>
            {
                self.block(otherwise)
            }
            _ => exit.branches().map(|branch| self.block(branch)).fold(Used::All, Used::in_both),
        };
        match exit {
            Exit::Tail(expr) => self.expr(expr, &mut used),
            _ => used.add(exit.operands().filter_map(Atom::as_var)),
        }
        used
    }

    fn expr(&self, expr: &Expr, used: &mut Used) {
        let known = self.used_arguments(expr);
        let needed = expr.operands().enumerate().filter(|&(at, _)| match &known {
            Some(known) => known[at],
            None => self.strictness.uses_operand(self.program, expr, at),
        });
        used.add(needed.filter_map(|(_, atom)| atom.as_var()));
    }
}
