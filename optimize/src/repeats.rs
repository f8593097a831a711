//! Common-subexpression elimination for calls, by value numbering (Cocke and Schwartz, 1970).
//!
//! ```text
//! a = most(xs); c = leq(x, a)        a = most(xs); c = leq(x, a)
//! b = most(xs); if(c, b, x)     =>   if(c, a, x)
//! ```
//!
//! Some results are made twice all the same. A stream would stay alive from the first use to the
//! second, and so would a list or a tree, which is shared only if the call is a recursive one. And a
//! result may still be fused with its only use.

use std::cell::LazyCell;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::specialize::is_producer;
use miniagdac_ir::{Atom, Block, CallGraph, Exit, Expr, FunctionId, Program, Statement, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fusion {
    ToCome,
    Done,
}

pub fn share(program: &mut Program, has_streams: bool, fusion: Fusion) -> usize {
    let classes = LazyCell::new(|| Classes::new(program));
    let graph = LazyCell::new(|| CallGraph::new(program));
    let (mut count, mut bodies) = (0, Vec::new());
    for id in program.function_ids() {
        let may_share = |call: &Expr, result: Var| {
            let class = classes.of_variable(id, result);
            let may_fuse = |callee: FunctionId| {
                graph.component_of(callee) != graph.component_of(id)
                    && (classes.has_functions(class) || is_producer(callee, &program[callee]))
            };
            // Only a recursive call repeats more than a constant number of times.
            let is_recursive =
                call.function().is_some_and(|it| graph.component_of(it) == graph.component_of(id));
            !(has_streams && classes.may_hold_stream(class)
                || !is_recursive && classes.may_be_large(class)
                || fusion == Fusion::ToCome && call.function().is_some_and(may_fuse))
        };
        let (earlier, trail, numbers, shared) = Default::default();
        let mut numbering = Numbering { may_share, earlier, trail, numbers, shared, count: 0 };
        let mut body = program[id].body.clone();
        numbering.block(&mut body);
        if numbering.count > 0 {
            count += numbering.count;
            body.substitute(|var| numbering.shared[var].map(Atom::Var));
            bodies.push((id, body));
        }
    }
    drop((classes, graph));
    bodies.into_iter().for_each(|(id, body)| program[id].body = body);
    count
}

struct Numbering<F> {
    may_share: F,
    /// The first variable in scope for each expression, whose operands are numbered.
    earlier: FxHashMap<Expr, Var>,
    trail: Vec<Expr>,
    /// An earlier variable with the same value.
    numbers: SecondaryMap<Var, Option<Var>>,
    /// The same, for the calls that have gone.
    shared: SecondaryMap<Var, Option<Var>>,
    count: usize,
}

impl<F: Fn(&Expr, Var) -> bool> Numbering<F> {
    fn block(&mut self, block: &mut Block) {
        let mark = self.trail.len();
        block.statements.retain_mut(|statement| match statement {
            Statement::Let(var, expr) => self.is_kept(*var, expr),
            Statement::Join(_, _, body) => {
                self.block(body);
                true
            }
            Statement::LetMany(..) | Statement::Fill { .. } => true,
        });
        if let Exit::Tail(expr) = &mut block.exit
            && let Some(&first) = self.earlier.get(&self.numbered(expr))
            && self.replaces(first, expr)
        {
            *expr = Expr::Atom(first.into());
        }
        block.exit.branches_mut().for_each(|branch| self.block(branch));
        self.trail.drain(mark..).for_each(|expr| _ = self.earlier.remove(&expr));
    }

    fn is_kept(&mut self, var: Var, expr: &Expr) -> bool {
        let key = self.numbered(expr);
        let Some(&first) = self.earlier.get(&key) else {
            self.earlier.insert(key.clone(), var);
            self.trail.push(key);
            return true;
        };
        self.numbers[var] = Some(first);
        self.shared[var] = self.replaces(first, expr).then_some(first);
        self.shared[var].is_none()
    }

    fn replaces(&mut self, first: Var, expr: &Expr) -> bool {
        // The simplifier shares the cheaper forms, and so constants and memos.
        let is_call = matches!(expr, Expr::Call(_, it) | Expr::Apply(_, it) if !it.is_empty());
        let is_shared = is_call && (self.may_share)(expr, first);
        self.count += usize::from(is_shared);
        is_shared
    }

    fn numbered(&self, expr: &Expr) -> Expr {
        let mut expr = expr.clone();
        for operand in expr.operands_mut() {
            if let Some(first) = operand.as_var().and_then(|var| self.numbers[var]) {
                *operand = first.into();
            }
        }
        expr
    }
}
