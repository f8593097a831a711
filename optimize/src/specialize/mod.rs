//! Call-pattern specialisation (Peyton Jones, 2007): copies a function for what a call knows about
//! its arguments.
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

mod context;
mod lineage;
mod template;

use rustc_hash::FxHashSet;

use super::Pass;
use super::reduce::Reducer;
use context::{Context, User, is_consumer, makes_function};
use miniagdac_ir::{Atom, Block, Exit, Expr, Function, FunctionId, Statement, Var};
use template::{Reach, Scope, Site, Template};

pub use context::is_producer;
pub use lineage::Specializations;

/// Says whether it changed any call, closure or suspension in `function`.
pub fn specialize(reducer: &mut Reducer, id: FunctionId, function: &mut Function) -> bool {
    let scope = Scope::new(function);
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
        let merged = self.merged_site(expr, block_start, last_call);
        let copy = merged.and_then(|(var, site)| {
            self.copy_for(&site, &Reach::ALL).inspect(|_| {
                self.absorbed.insert(var);
            })
        });
        let copy = copy.or_else(|| {
            let (callee, arguments) = (expr.function()?, expr.operands().cloned().collect());
            // A closure may run many times, so it owns nothing.
            let first = usize::from(matches!(expr, Expr::Closure(..)));
            self.copy_for(
                &Site { callee, arguments, context: None, block_start },
                &Reach::ALL[first..],
            )
        });
        if let Some((copy, operands)) = copy {
            self.reducer.references[copy] += 1;
            self.has_changed = true;
            *expr = match *expr {
                Expr::Closure(..) => Expr::Closure(copy, operands),
                Expr::Suspend(kind, ..) => Expr::Suspend(kind, copy, operands),
                _ => Expr::Call(copy, operands),
            };
        }
    }

    /// An earlier call whose result only `user` needs, with `user` as its context.
    fn merged_site(
        &self,
        user: &Expr,
        block_start: usize,
        last_call: Option<usize>,
    ) -> Option<(Var, Site)> {
        user.operands().enumerate().find_map(|(place, operand)| {
            let var = operand.as_var().filter(|&var| self.scope.uses[var] == 1)?;
            let definition = self.scope.definitions[var].as_ref()?;
            let Expr::Call(callee, arguments) = &definition.expr else { return None };
            // Moving past another call would keep the arguments alive during it.
            let may_move = definition.place >= block_start
                && (!self.reducer.traits.has_streams || last_call == Some(definition.place));
            let kind = may_move.then(|| self.user(user, place, *callee))??;
            let mut operands: Vec<Atom> = user.operands().cloned().collect();
            operands.remove(place);
            let context = Some(Context { user: kind, operands });
            Some((
                var,
                Site { callee: *callee, arguments: arguments.clone(), context, block_start },
            ))
        })
    }

    /// What `expr` is to a result of `source` at this place among its operands, if merging pays.
    fn user(&self, expr: &Expr, place: usize, source: FunctionId) -> Option<User> {
        let Reducer { program, tally, .. } = &*self.reducer;
        match *expr {
            Expr::Apply(..) if place == 0 && tally.is_on(Pass::RaiseArity) => {
                makes_function(&program[source]).then_some(User::Application)
            }
            Expr::Call(id, _) if self.reducer.is_producer(source) => {
                is_consumer(id, &program[id], place).then_some(User::Consumer(id, place))
            }
            _ => None,
        }
    }

    fn copy_for(&mut self, site: &Site, reaches: &[Reach]) -> Option<(FunctionId, Vec<Atom>)> {
        reaches.iter().find_map(|&reach| self.copy_within(site, reach))
    }

    fn copy_within(&mut self, site: &Site, reach: Reach) -> Option<(FunctionId, Vec<Atom>)> {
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
