//! The meaning of terms with metavariables, by normalisation by evaluation.
//!
//! [`Evaluator::eval`] builds a value and unfolds nothing, [`Evaluator::whnf`] reduces it on demand,
//! and `quote` reads it back. The design follows Kovács's elaboration-zoo and smalltt. Terms may be
//! ill typed while constraints wait, so nothing here panics on one.

mod metas;
mod quote;
mod reduce;
mod value;

use std::rc::Rc;

pub use metas::{Meta, MetaId, Metas, Purpose, Role};
pub use quote::{Obstacle, Place, Renaming};
pub use value::{Closure, Environment, Head, Kind, Spine, Value};

use super::globals::Globals;
use super::sizes::Size;
use super::term::{Binder, Level, Passing, Term};
use crate::budget::Budget;

/// A step makes at most one node, so the default budget stays within about two gigabytes.
const BUDGET_PER_STEP: u64 = 5;

#[derive(Default)]
pub struct Evaluator {
    pub globals: Globals,
    pub metas: Metas,
    /// An error may then be no more than the echo of that function's.
    pub met_failed_function: bool,
    pub budget: Budget,
    /// The unsolved metavariables that reductions have run into.
    blockers: Vec<MetaId>,
    /// Counts the looks at [`Definitions`], to tell which reductions hold without them.
    lookups: u64,
    last_stamp: Stamp,
}

/// The variables that a `let` or a pattern has given a value.
#[derive(Clone, Default)]
pub struct Definitions(Option<Rc<Definition>>);

struct Definition {
    variable: Level,
    value: Value,
    /// No variable from this level on is defined here or earlier.
    limit: Level,
    stamp: Stamp,
    earlier: Definitions,
}

/// A closed function type with its synonyms unfolded.
pub struct FunctionType {
    /// Each with the depth at which it stands. A size is the domain of its own binder.
    pub binders: Vec<(Binder, Level, Value)>,
    pub depth: Level,
    pub result: Value,
}

/// Names one list of definitions.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Stamp(u64);

impl Definitions {
    pub fn get(&self, variable: Level) -> Option<&Value> {
        let all = std::iter::successors(self.0.as_deref(), |it| it.earlier.0.as_deref());
        all.take_while(|it| variable < it.limit)
            .find(|it| it.variable == variable)
            .map(|it| &it.value)
    }

    fn stamp(&self) -> Stamp {
        self.0.as_ref().map_or(Stamp::default(), |it| it.stamp)
    }
}

impl Evaluator {
    /// Starts on a new clause or signature.
    pub fn renew(&mut self, budget: u64) {
        self.budget.replace(budget / BUDGET_PER_STEP);
        self.metas.clear();
        self.blockers.clear();
        self.met_failed_function = false;
    }

    /// Counts a step, and says whether work may go on. Running out is sticky: every value is then
    /// stuck, so the work in hand ends quickly.
    pub fn step(&mut self) -> bool {
        self.budget.spend(1)
    }

    pub fn is_exhausted(&self) -> bool {
        self.budget.exhausted.is_some()
    }

    pub fn define(&mut self, definitions: &mut Definitions, variable: Level, value: Value) {
        self.last_stamp.0 += 1;
        let earlier = std::mem::take(definitions);
        let limit = earlier.0.as_ref().map_or(Level(0), |it| it.limit).max(variable.plus(1));
        let definition = Definition { variable, value, limit, stamp: self.last_stamp, earlier };
        *definitions = Definitions(Some(Rc::new(definition)));
    }

    pub fn eval(&mut self, environment: &Environment, term: &Term) -> Value {
        if !self.step() {
            return Value::unknown();
        }
        let close =
            |body: &Rc<Term>| Closure { environment: environment.clone(), body: body.clone() };
        let size = |size: &Option<Size>| size.as_ref().map(|it| environment.size(it));
        match term {
            Term::Variable(level) => environment.get(*level),
            Term::Function(id) => Value::head(Head::Function(*id)),
            Term::Data(id, its) => Value::head(Head::Data(*id, size(its))),
            Term::Constructor(id) => Value::head(Head::Constructor(*id)),
            Term::Numeral(data, number, its) => {
                Value::new(Kind::Numeral(*data, number.clone(), size(its)))
            }
            Term::Set(level) => Value::new(Kind::Set(*level)),
            Term::Size(size) => Value::new(Kind::Size(environment.size(size))),
            Term::Pi(binder, domain, body) => {
                Value::new(Kind::Pi(binder.clone(), self.eval(environment, domain), close(body)))
            }
            Term::ForallSize(binder, size, body) => {
                let body = self.eval(environment, body);
                Value::new(Kind::ForallSize(binder.clone(), environment.size(size), body))
            }
            Term::Lambda(binder, body) => Value::new(Kind::Lambda(binder.clone(), close(body))),
            Term::Apply(head, arguments) => {
                let spine: Spine =
                    arguments.iter().map(|it| (it.0, self.eval(environment, &it.1))).collect();
                let head = match &**head {
                    Term::Function(id) => Head::Function(*id),
                    Term::Constructor(id) => Head::Constructor(*id),
                    Term::Data(id, its) => Head::Data(*id, size(its)),
                    _ => {
                        let head = self.eval(environment, head);
                        return self.apply(head, &spine);
                    }
                };
                Value::new(Kind::Applied(head, spine))
            }
            Term::Let { value, body, .. } => {
                let value = self.eval(environment, value);
                self.instantiate(&close(body), value)
            }
            Term::Case(mode, scrutinee, branches) => {
                let (scrutinee, branches) = (self.eval(environment, scrutinee), branches.clone());
                let case = value::Case {
                    mode: *mode,
                    scrutinee,
                    branches,
                    environment: environment.clone(),
                };
                Value::head(Head::Case(Rc::new(case)))
            }
            Term::CaseSize(.., inner) | Term::Annotated(inner, _) | Term::At(_, inner) => {
                self.eval(environment, inner)
            }
            Term::Meta(meta, shared, terms) => {
                let mut values = environment.truncated(*shared);
                terms.iter().for_each(|term| values.push(self.eval(environment, term)));
                Value::head(Head::Meta(*meta, values))
            }
            Term::Unknown => Value::unknown(),
        }
    }

    pub fn instantiate(&mut self, closure: &Closure, value: Value) -> Value {
        let mut environment = closure.environment.clone();
        environment.push(value);
        self.eval(&environment, &closure.body)
    }

    pub fn apply(&mut self, mut function: Value, mut arguments: &[(Passing, Value)]) -> Value {
        while let [(_, first), rest @ ..] = arguments {
            match function.kind() {
                Kind::Lambda(_, body) => function = self.instantiate(body, first.clone()),
                Kind::Applied(head, spine) => {
                    return Value::new(Kind::Applied(head.clone(), [spine, arguments].concat()));
                }
                _ => return Value::unknown(),
            }
            arguments = rest;
        }
        function
    }

    pub fn function_type(&mut self, ty: &Term) -> FunctionType {
        let (mut binders, mut depth) = (Vec::new(), Level(0));
        let mut result = self.eval(&Environment::default(), ty);
        loop {
            match self.whnf(&Definitions::default(), &result).kind() {
                Kind::Pi(binder, domain, rest) => {
                    binders.push((binder.clone(), depth, domain.clone()));
                    result = self.instantiate(rest, Value::variable(depth));
                    depth = depth.plus(1);
                }
                Kind::ForallSize(binder, size, rest) => {
                    binders.push((binder.clone(), depth, Value::new(Kind::Size(size.clone()))));
                    result = rest.clone();
                }
                _ => return FunctionType { binders, depth, result },
            }
        }
    }

    /// Replaces solved metavariables at the head, and unfolds nothing.
    pub fn resolve(&mut self, value: &Value) -> Value {
        let mut value = value.clone();
        while let Some((meta, environment, spine)) = value.as_meta()
            && let Some(solution) = self.metas.solution(meta)
        {
            let solution = self.eval(environment, &solution);
            value = self.apply(solution, spine);
        }
        value
    }
}
