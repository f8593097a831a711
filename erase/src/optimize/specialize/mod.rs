//! Copies a function for what a call knows about its arguments.
//!
//! The allocations that make the arguments move into the copy, where the simplifier cancels them
//! against their uses. A recursive call that makes the same allocations again finds the same copy.
//!
//! ```text
//! f = closure add(k)                 map'(k, xs) = f = closure add(k); BODY OF map
//! map(f, xs)                    =>   map'(k, xs)
//! ```
//!
//! One mechanism thus specialises higher-order functions, unboxes parameters, and unrolls an
//! interpreter over a constant program. With suspensions it fuses streams: a consumer that takes
//! over its producer's suspension runs it in place, and calls itself with the next one.
//!
//! A call whose result is only applied takes the application along, which raises its arity and
//! loses no work, since nothing else sees the function in between.

mod lineage;
mod template;

use rustc_hash::FxHashSet;

use super::Pass;
use super::query::{has_tail, use_counts};
use super::reduce::Reducer;
use super::table::Table;
use crate::ir::{Atom, Block, Exit, Expr, Function, FunctionId, Statement, Suspension, Var};
use template::{Definition, Reach, Scope, Site, Template};

pub use lineage::Specializations;

/// Says whether it changed any call, closure or suspension in `function`.
pub fn specialize(reducer: &mut Reducer, id: FunctionId, function: &mut Function) -> bool {
    let scope = Scope { uses: use_counts(function), definitions: Table::of_variables(function) };
    let mut specializer = Specializer {
        reducer,
        caller: id,
        scope,
        absorbed: FxHashSet::default(),
        place: 0,
        has_changed: false,
    };
    specializer.block(&mut function.body);
    specializer.has_changed
}

struct Specializer<'a, 'p> {
    reducer: &'a mut Reducer<'p>,
    caller: FunctionId,
    scope: Scope,
    /// Variables whose definitions have moved into a copy.
    absorbed: FxHashSet<Var>,
    /// Counts statements, each before those in its scope.
    place: usize,
    has_changed: bool,
}

impl Specializer<'_, '_> {
    /// Takes consumers before producers, so that each gets the whole of what feeds it.
    fn block(&mut self, block: &mut Block) {
        let start = self.place;
        for statement in &block.statements {
            if let Statement::Let(var, expr) = statement {
                self.scope.define(*var, expr, self.place, self.reducer.program);
            }
            self.place += 1;
        }
        let end = self.place;
        block.children_mut().for_each(|child| self.block(child));
        let last_calls = last_calls(block, start);
        if let Exit::Tail(expr) = &mut block.exit {
            self.expression(expr, start, last_calls[end - start]);
        }
        for (statement, &last_call) in block.statements.iter_mut().zip(&last_calls).rev() {
            if let Statement::Let(var, expr) = statement
                && !self.absorbed.contains(var)
            {
                self.expression(expr, start, last_call);
            }
        }
        block
            .statements
            .retain(|s| !matches!(s, Statement::Let(var, _) if self.absorbed.contains(var)));
    }

    fn expression(&mut self, expr: &mut Expr, block_start: usize, last_call: Option<usize>) {
        let (callee, arguments, applied, call) = match &*expr {
            Expr::Call(id, arguments)
            | Expr::Closure(id, arguments)
            | Expr::Suspend(_, id, arguments) => (*id, arguments.clone(), None, None),
            Expr::Apply(Atom::Var(var), applied) => {
                let Some((id, arguments)) = self.applied_call(*var, block_start, last_call) else {
                    return;
                };
                (id, arguments, Some(applied.clone()), Some(*var))
            }
            _ => return,
        };
        let site = Site { callee, arguments, applied, block_start };
        // A closure may run many times, so it owns nothing.
        let reaches = match expr {
            Expr::Closure(..) => &Reach::ALL[1..],
            _ => &Reach::ALL[..],
        };
        let Some((copy, operands)) = reaches.iter().find_map(|&reach| self.copy_for(&site, reach))
        else {
            return;
        };
        self.absorbed.extend(call);
        self.reducer.references[copy] += 1;
        self.has_changed = true;
        *expr = match *expr {
            Expr::Closure(..) => Expr::Closure(copy, operands),
            Expr::Suspend(kind, ..) => Expr::Suspend(kind, copy, operands),
            _ => Expr::Call(copy, operands),
        };
    }

    /// The call that makes a function which is only applied, here.
    fn applied_call(
        &self,
        var: Var,
        block_start: usize,
        last_call: Option<usize>,
    ) -> Option<(FunctionId, Vec<Atom>)> {
        let Some(Definition { expr: Expr::Call(id, arguments), place, .. }) =
            &self.scope.definitions[var]
        else {
            return None;
        };
        let callee = &self.reducer.program[*id];
        let makes_function =
            |expr: &Expr| matches!(expr, Expr::Closure(..) | Expr::Suspend(Suspension::Memo, ..));
        // Moving past another call would keep the arguments alive during it.
        let may_move = !self.reducer.traits.has_streams || last_call == Some(*place);
        let is_raised = self.reducer.tally.is_on(Pass::RaiseArity)
            && self.scope.uses[var] == 1
            && *place >= block_start
            && may_move
            && !callee.is_constant
            && has_tail(callee, makes_function);
        is_raised.then(|| (*id, arguments.clone()))
    }

    fn copy_for(&mut self, site: &Site, reach: Reach) -> Option<(FunctionId, Vec<Atom>)> {
        let found = Template::find(site, reach, &self.scope, self.reducer)?;
        let copy = match self.reducer.specializations.get(&found.template) {
            Some(copy) => copy,
            None => {
                lineage::add_copy(self.reducer, self.caller, found.template.clone(), found.weight)?
            }
        };
        self.reducer.tally.add(found.template.pass(), 1);
        self.absorbed.extend(found.moved);
        Some((copy, found.operands))
    }
}

/// For each statement and for the exit, the place of the last slow statement before it.
fn last_calls(block: &Block, start: usize) -> Vec<Option<usize>> {
    let mut last_calls = vec![None];
    for (offset, statement) in block.statements.iter().enumerate() {
        let is_slow = super::query::is_slow_statement(statement);
        last_calls.push(if is_slow { Some(start + offset) } else { last_calls[offset] });
    }
    last_calls
}
