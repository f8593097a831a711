//! A copy may also take over the one use of its result.
//!
//! With an application, that raises the function's arity. No work is lost, since nothing else sees
//! the function in between:
//!
//! ```text
//! f = compile(t); f(x)          =>   compile'(t, x)
//! ```
//!
//! With a recursive consumer of the data that it builds, that is deforestation (Wadler, 1990). The
//! consumer is unfolded on each constructor, which brings the two recursive calls together again:
//!
//! ```text
//! xs = down(n); sum(xs, a)      =>   down'(n, a) = if n == 0: return a
//!                                                  else: return down'(n - 1, a + n)
//! ```
//!
//! A tail call that gets a frame by this goes to an unchanged function, which never comes back to
//! the copy by a tail call. So the stack grows by the one frame that the call had anyway.

use rustc_hash::FxHashSet;

use super::lineage::COPY_SIZE;
use crate::query::{
    continue_with, for_each_leaf, has_expr, has_tail, own_call, reads, size_within, variables,
};
use miniagdac_ir::{
    Atom, Block, Exit, Expr, Function, FunctionId, Names, Program, Statement, Suspension, Var,
};

/// A consumer is copied for each constructor that the producer returns.
const CONSUMER_SIZE: usize = 80;
const PRODUCER_SIZE: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum User {
    Application,
    /// A function, and which of its arguments the result is.
    Consumer(FunctionId, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Context {
    pub user: User,
    /// The user's other operands.
    pub operands: Vec<Atom>,
}

impl Context {
    pub fn absorb(&self, function: &mut Function, program: &Program) {
        function.edit(|body, names| {
            for_each_leaf(body, &mut |block| self.absorb_in(block, names, program))
        });
    }

    fn absorb_in(&self, block: &mut Block, names: &mut Names, program: &Program) {
        let Exit::Tail(returned) = &block.exit else { return };
        let result = names.variable();
        let mut operands = self.operands.clone();
        let rest = match self.user {
            User::Application => Exit::Tail(Expr::Apply(result.into(), operands)).into(),
            User::Consumer(id, place) => {
                operands.insert(place, result.into());
                let consumer = &program[id];
                match returned {
                    Expr::Construct(..) | Expr::Atom(Atom::Constructor(_)) => names
                        .copy(&consumer.body, consumer.parameters.iter().copied().zip(operands)),
                    _ => Exit::Tail(Expr::Call(id, operands)).into(),
                }
            }
        };
        continue_with(block, result, rest.exit);
        block.statements.extend(rest.statements);
    }
}

/// The variables that a function binds to a matching expression.
fn bound_to(function: &Function, matches: impl Fn(&Expr) -> bool) -> FxHashSet<Var> {
    let mut bound = FxHashSet::default();
    function.body.for_each_block(&mut |block| {
        bound.extend(block.statements.iter().filter_map(|statement| match statement {
            Statement::Let(var, expr) if matches(expr) => Some(*var),
            _ => None,
        }));
    });
    bound
}

/// Whether it makes, on some path, a function or a memo to return.
pub fn makes_function(function: &Function) -> bool {
    let is_function =
        |expr: &Expr| matches!(expr, Expr::Closure(..) | Expr::Suspend(Suspension::Memo, ..));
    !function.is_constant
        && size_within(function, COPY_SIZE).is_some()
        && has_tail(function, is_function)
}

/// Whether it returns a constructor around a call of itself.
pub fn is_producer(id: FunctionId, function: &Function) -> bool {
    if function.is_constant || size_within(function, PRODUCER_SIZE).is_none() {
        return false;
    }
    let recursive = bound_to(function, |expr| own_call(expr, id).is_some());
    has_tail(function, |expr| {
        matches!(expr, Expr::Construct(..)) && variables(expr).any(|var| recursive.contains(&var))
    })
}

/// Whether it only takes this parameter apart, and calls itself on a field of it.
pub fn is_consumer(id: FunctionId, function: &Function, place: usize) -> bool {
    let parameter = function.parameters[place];
    if size_within(function, CONSUMER_SIZE).is_none()
        || reads(function)[parameter] < function.use_counts()[parameter]
    {
        return false;
    }
    let fields = bound_to(
        function,
        |expr| matches!(expr, Expr::Field(object, ..) if *object == parameter.into()),
    );
    has_expr(function, |expr| {
        let argument = own_call(expr, id).and_then(|arguments| arguments[place].as_var());
        argument.is_some_and(|var| fields.contains(&var))
    })
}
