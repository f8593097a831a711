//! The meaning of terms.
//!
//! This is normalisation by evaluation, in two steps. [`Semantics::eval`] turns a term into a graph of
//! shared [`Value`]s and reduces nothing. [`Semantics::whnf`] reduces a value on demand and remembers
//! the result beside it, so a definition keeps its name for messages and for quick comparisons.

mod caveats;
mod clauses;
mod environment;
mod evaluate;
mod fingerprint;
mod quote;
mod reduce;
mod rollback;
mod sharing;
mod signature;
mod value;

pub use caveats::{AssumedFinite, Caveats, Checking, Risk};
pub use environment::{Closure, Environment};
pub use fingerprint::Fingerprint;
pub use rollback::{Assumptions, Rollback};
pub use signature::{ArgumentFacts, ConstructorFacts, DataFacts, FunctionState};
pub use value::{
    Bound, Elimination, Kind, Meta, Quantifier, Remembered, Role, SizeForm, Sort, Value, Variable,
};

use cranelift_entity::PrimaryMap;

use self::sharing::Unfoldings;
use self::signature::FunctionFacts;
use crate::budget::Budget;
use crate::classic::sizes::{Hypothesis, Metas};
use crate::classic::termination::Recursion;
use crate::classic::trust::Trusted;
use crate::core::{ConstructorId, DataId, FunctionId, Program};

const SCRUTINEE_STEPS: u64 = 20_000;
/// A new scrutinee is reduced by only so many of the rules around it, so that nesting costs linear time.
const RULES_FOR_A_SCRUTINEE: usize = 32;

pub struct Semantics {
    pub program: Program,
    functions: PrimaryMap<FunctionId, FunctionFacts>,
    data_types: PrimaryMap<DataId, DataFacts>,
    constructors: PrimaryMap<ConstructorId, ConstructorFacts>,
    pub budget: Budget,
    pub metas: Metas,
    pub recursion: Recursion,
    /// Whether any singleton type exists. Until then no stuck value needs its type looked at.
    pub has_singletons: bool,
    caveats: Caveats,
    unfoldings: Unfoldings,
    /// Present in a process that goes on to check more.
    pub remembered: Option<Remembered>,
    /// The names of the elaborator's context, by level, for showing values.
    pub scope: Vec<std::rc::Rc<str>>,

    /// The variables that unification or `case` has solved, in order.
    pub solved: Vec<Value>,
    /// Inside a branch of `case`, its stuck scrutinee stands for the pattern.
    rewrites: Vec<(Value, Value)>,
    /// The rules before this one are out of sight.
    first_rewrite: usize,
    pub hypotheses: Vec<Hypothesis>,
    /// Names the present state of the three lists above and of the defined functions. A reduction
    /// that relied on them is remembered only for as long as this stays the same.
    epoch: Epoch,
    last_epoch: Epoch,
    /// Whether the reduction under way has relied on the present epoch.
    pub is_provisional: bool,

    pub infinity: Value,
    zero: Value,
    size_type: Value,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Epoch(u64);

impl Semantics {
    pub fn new(program: Program, budget: Budget) -> Semantics {
        let infinity = Value::size(SizeForm::Infinity);
        Semantics {
            program,
            functions: PrimaryMap::new(),
            data_types: PrimaryMap::new(),
            constructors: PrimaryMap::new(),
            budget,
            metas: Metas::default(),
            recursion: Recursion::default(),
            has_singletons: false,
            caveats: Caveats::default(),
            unfoldings: Unfoldings::default(),
            remembered: None,
            scope: Vec::new(),
            solved: Vec::new(),
            rewrites: Vec::new(),
            first_rewrite: 0,
            hypotheses: Vec::new(),
            epoch: Epoch(0),
            last_epoch: Epoch(0),
            is_provisional: false,
            size_type: Value::new(Kind::Below { is_strict: false, bound: infinity.clone() }),
            zero: Value::size(SizeForm::Constant(0u8.into())),
            infinity,
        }
    }

    pub fn infinity(&self) -> Value {
        self.infinity.clone()
    }

    pub fn zero(&self) -> Value {
        self.zero.clone()
    }

    /// A quick test for the level of most types. Its no says nothing.
    pub fn is_plain_zero(&self, level: &Value) -> bool {
        level.is(&self.zero)
    }

    /// The type `Size`.
    pub fn size_type(&self) -> Value {
        self.size_type.clone()
    }

    /// Runs `work` as a mere question: it leaves no assumption, and no constraint on a `_`. An answer
    /// that needs `i < $i` still needs it, but is no reason for an error.
    pub fn trial<T>(&mut self, work: impl FnOnce(&mut Semantics) -> T) -> T {
        let was_frozen = std::mem::replace(&mut self.metas.is_frozen, true);
        let (result, finite) = self.with_assumed_finite(|semantics| semantics.scoped(work));
        self.assume_finite(finite.into_iter().map(|(size, _)| (size, Risk::Unproved)));
        self.metas.is_frozen = was_frozen;
        result
    }

    /// A trial that gives up after some `steps`.
    pub fn brief_trial<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Semantics) -> T,
    ) -> Option<T> {
        let trusted = self.caveats.trusted.len();
        let allowance = self.budget.allow_only(steps);
        let result = self.trial(|semantics| {
            // What is stuck for want of steps must not be remembered as stuck.
            semantics.next_epoch();
            work(semantics)
        });
        if self.budget.restore(allowance) {
            return Some(result);
        }
        self.caveats.trusted.truncate(trusted);
        None
    }

    /// Runs `work` for an editor. It takes nothing from the budget, and leaves no caveat.
    pub fn on_the_side<T>(&mut self, work: impl FnOnce(&mut Semantics) -> T) -> T {
        let budget = self.budget.clone();
        let (result, _) = self.with_caveats(|this| {
            this.trial(|this| {
                this.next_epoch();
                work(this)
            })
        });
        self.budget = budget;
        result
    }

    pub fn epoch(&self) -> Epoch {
        self.epoch
    }

    /// Makes whatever was stuck be looked at again.
    pub fn next_epoch(&mut self) {
        self.last_epoch.0 += 1;
        self.epoch = self.last_epoch;
    }

    pub fn solve(&mut self, variable: &Value, solution: Value) {
        variable.set_solution(Some(solution));
        self.solved.push(variable.clone());
        self.next_epoch();
    }

    /// The occurs check. A value may well equal a term that mentions it, in an erased argument, but
    /// such an equation is no solution.
    pub fn solve_unless_cyclic(&mut self, variable: &Value, solution: &Value) -> bool {
        let is_solved = !self.mentions(solution, variable) && self.budget.exhausted.is_none();
        if is_solved {
            self.solve(variable, solution.clone());
        }
        is_solved
    }

    /// Whether a stuck scrutinee that mentions `variable` stands for a pattern here.
    pub fn rewrite_mentions(&mut self, variable: &Value) -> Option<Value> {
        let scrutinees: Vec<Value> = self.rewrites.iter().map(|it| it.0.clone()).collect();
        scrutinees.into_iter().find(|scrutinee| self.mentions(scrutinee, variable))
    }

    /// Assumes, for a branch of `case`, that `scrutinee` is `pattern`.
    ///
    /// The rule is a true equation of untyped terms, so it holds at every type and erased argument.
    pub fn rewrite(&mut self, scrutinee: &Value, pattern: &Value) {
        if pattern.as_variable().is_some_and(|variable| variable.solution.borrow().is_none()) {
            return self.solve(pattern, scrutinee.clone());
        }
        // Most branches never use the rule, so a long computation goes without one.
        let first =
            self.first_rewrite.max(self.rewrites.len().saturating_sub(RULES_FOR_A_SCRUTINEE));
        let first = std::mem::replace(&mut self.first_rewrite, first);
        let forced =
            self.brief_trial(SCRUTINEE_STEPS, |it| (it.force(scrutinee), it.force(pattern)));
        self.first_rewrite = first;
        // A dot pattern may reduce to the scrutinee, and the rule would loop.
        let Some((scrutinee, _)) = forced.filter(|(it, pattern)| it.is_stuck() && !it.is(pattern))
        else {
            return;
        };
        if scrutinee.as_variable().is_some() {
            if !self.solve_unless_cyclic(&scrutinee, pattern) {
                self.trust(Trusted::Cycle);
            }
        } else {
            self.rewrites.push((scrutinee, pattern.clone()));
            self.next_epoch();
        }
    }
}
