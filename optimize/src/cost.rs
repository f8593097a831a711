//! Work that is cheaper to do than to put off, and that cannot fail.

use cranelift_entity::SecondaryMap;

use miniagdac_ir::{Block, CallGraph, Exit, Expr, FunctionId, Label, Program, Statement};

/// The most operations that a cheap call may take, with those of its callees.
const LIMIT: u32 = 48;

/// For each function, the most operations that a call takes, if it is cheap.
pub struct Costs(SecondaryMap<FunctionId, Option<u32>>);

impl Costs {
    pub fn new(program: &Program) -> Costs {
        // A function that only suspends itself is cheap, so just the direct calls count here.
        let calls = program.functions.iter().map(|function| {
            let mut callees = Vec::new();
            function.body.for_each_expr(|expr| {
                if let Expr::Call(id, _) = expr {
                    callees.push(*id);
                }
            });
            callees
        });
        let mut costs = Costs(SecondaryMap::new());
        for &id in CallGraph::from_edges(calls.collect()).components().iter().flatten() {
            let cost = costs.of_block(&program[id].body, &mut Vec::new());
            // A constant runs once, however often it is named.
            costs.0[id] = cost.map(|cost| if program[id].is_constant { 0 } else { cost });
        }
        costs
    }

    pub fn is_cheap(&self, expr: &Expr) -> bool {
        self.of_expr(expr).is_some()
    }

    pub fn is_cheap_function(&self, id: FunctionId) -> bool {
        self.of_function(id).is_some()
    }

    fn of_function(&self, id: FunctionId) -> Option<u32> {
        self.0[id]
    }

    fn of_expr(&self, expr: &Expr) -> Option<u32> {
        match expr {
            Expr::Atom(_) => Some(0),
            Expr::Call(id, _) => Some(1 + self.of_function(*id)?),
            Expr::Apply(..) | Expr::Force(_) => None,
            _ => Some(1),
        }
    }

    /// `joins` has the join points whose bodies are paid for. A jump to another one is a loop.
    fn of_block(&self, block: &Block, joins: &mut Vec<Label>) -> Option<u32> {
        let mut total = 0;
        for statement in &block.statements {
            total += match statement {
                Statement::Let(_, expr) => self.of_expr(expr)?,
                Statement::Join(label, _, body) => {
                    let cost = self.of_block(body, joins)?;
                    joins.push(*label);
                    cost
                }
                Statement::LetMany(..) | Statement::Fill { .. } => return None,
            };
        }
        total += match &block.exit {
            Exit::Tail(expr) => self.of_expr(expr)?,
            Exit::Jump(label, _) => joins.contains(label).then_some(1)?,
            Exit::Fail(_) => return None,
            exit => exit
                .branches()
                .try_fold(1, |most, branch| Some(most.max(1 + self.of_block(branch, joins)?)))?,
        };
        (total <= LIMIT).then_some(total)
    }
}
