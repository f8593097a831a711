//! Comparing the arguments of a recursive call with the patterns of its clause.
//!
//! Sizes are compared as sizes. Other values are compared by their height in inductive
//! constructors, in which sizes do not count.

use std::rc::Rc;

use super::size_change::{Call, Change, Guard, Matrix};
use crate::classic::evaluation::{Elimination, Kind, Value};
use crate::classic::typing::{Level, spine};
use crate::classic::{Elaborator, Global};
use crate::core::{ConstructorId, Field, FunctionId, Term};
use crate::source::Span;
use crate::syntax::ast::{Argument, Expr};

/// What a call passes at one position.
pub enum Passed {
    Term(Rc<Term>),
    Size(Value),
    Projection(Field),
}

/// What a clause has matched at one position, as it stood at the end of the left-hand side.
pub enum Column {
    Size(Value),
    Projection(Field),
    Constructor(ConstructorId, Vec<Option<Column>>),
    Pair(Vec<Column>),
    /// A variable, a numeral, or the solution of a dot pattern.
    Value(Value),
    Unknown,
}

pub struct Caller {
    pub id: FunctionId,
    pub is_cofun: bool,
    pub columns: Vec<Column>,
    /// Where the pattern for each column is written, unless it is hidden.
    pub patterns: Vec<Option<Span>>,
    pub without_descent: Vec<Value>,
}

impl Elaborator {
    pub fn columns(&mut self, spine: &[Elimination], sizes: &[Option<Value>]) -> Vec<Column> {
        let columns = spine.iter().zip(sizes).map(|position| match position {
            (_, Some(size)) => Column::Size(size.clone()),
            (Elimination::Apply(_, value), _) => self.column(value),
            (Elimination::Project(field), _) => Column::Projection(*field),
        });
        columns.collect()
    }

    fn column(&mut self, value: &Value) -> Column {
        let solution = value.solution();
        match (solution, value.kind()) {
            (Some(solution), Kind::Variable(variable)) => match (&variable.claim, &variable.ty) {
                (None, Some(ty)) => self.solved_column(&solution, ty),
                _ => self.column(&solution),
            },
            (_, Kind::Pair(_, first, second)) => {
                Column::Pair(vec![self.column(first), self.column(second)])
            }
            (_, Kind::Construct(id, parts)) => {
                let facts = self.semantics.constructor(*id).arguments.clone();
                let parts = parts
                    .iter()
                    .zip(facts)
                    .map(|(it, facts)| (!facts.is_size).then(|| self.column(it)));
                Column::Constructor(*id, parts.collect())
            }
            _ => Column::Value(value.clone()),
        }
    }

    /// An argument is only convertible with the solution of its dot pattern. That says nothing of
    /// its height where conversion does not look: at a unit type, or in an erased argument.
    fn solved_column(&mut self, solution: &Value, ty: &Value) -> Column {
        let solution = self.semantics.resolve(solution);
        let Some((data, arguments)) = self.semantics.carrier(ty).as_data() else {
            return Column::Value(solution);
        };
        let has_erased_part = |id: &ConstructorId| {
            let (binders, facts) =
                (&self.semantics.program[*id].arguments, self.semantics.constructor(*id));
            let mut all = binders.iter().zip(&facts.arguments);
            facts.is_recursive
                && all.any(|(it, facts)| !(it.mode.is_kept() || facts.is_size || facts.is_forced))
        };
        if self.semantics.is_unit(data)
            || self.semantics.program[data].constructors.iter().any(has_erased_part)
        {
            return Column::Unknown;
        }
        let Kind::Construct(id, parts) = solution.kind() else { return Column::Value(solution) };
        let mut signature = self.semantics.general_constructor_type(*id, &arguments);
        let mut columns = Vec::new();
        while let (Kind::Pi(pi), Some(part)) = (signature.clone().kind(), parts.get(columns.len()))
        {
            columns.push(match pi.polarity.is_erased() {
                true if self.semantics.constructor(*id).arguments[columns.len()].is_size => None,
                true => Some(Column::Unknown),
                false => Some(self.solved_column(part, &pi.domain)),
            });
            signature = self.semantics.instantiate(&pi.body, part);
        }
        Column::Constructor(*id, columns)
    }

    /// Notes a call of a member of the block. Returns whether it is a guarded one.
    pub fn record_call(
        &mut self,
        callee: FunctionId,
        passed: &[Passed],
        guard: Guard,
        call: &Expr,
    ) -> bool {
        let is_member = self.block.members.contains(&Global::Function(callee));
        let Some(caller) = self.block.caller.take_if(|_| is_member) else { return false };
        let is_plain = passed.iter().all(|it| !matches!(it, Passed::Projection(_)));
        let guard = if caller.is_cofun && is_plain { guard } else { Guard::Unguarded };
        let rows = passed.iter().map(|argument| {
            caller.columns.iter().map(|column| self.change(argument, column, &caller)).collect()
        });
        let matrix = Matrix::new(rows.collect(), guard);
        let arguments = spine(call).1.iter().zip(&caller.patterns).map(|pair| match pair {
            (Argument::Value(argument), Some(pattern)) => Some((argument.span, *pattern)),
            _ => None,
        });
        let arguments = arguments.collect();
        self.findings.calls.push(Call {
            caller: caller.id,
            callee,
            matrix,
            span: call.span,
            arguments,
        });
        self.block.caller = Some(caller);
        guard == Guard::Guarded
    }

    fn change(&mut self, argument: &Passed, column: &Column, caller: &Caller) -> Change {
        match (argument, column) {
            (Passed::Projection(a), Column::Projection(b)) if a == b => Change::SAME,
            (Passed::Term(term), _) => self.change_of_term(term, column),
            (Passed::Size(argument), Column::Size(pattern)) => {
                let Some(descent) = self.semantics.descent(argument, pattern) else {
                    return Change::UNKNOWN;
                };
                let change =
                    Change::by(descent.clamp((-9).into(), 9.into()).try_into().unwrap_or(-9));
                let pattern = self.semantics.size(pattern);
                let may_be_infinite =
                    pattern.atoms().any(|it| caller.without_descent.iter().any(|k| k.is(it)));
                if may_be_infinite { change.min(Change::SAME) } else { change }
            }
            _ => Change::UNKNOWN,
        }
    }

    fn is_inductive(&self, id: ConstructorId) -> bool {
        !self.semantics.program[self.semantics.program[id].data].is_coinductive
    }

    fn change_of_term(&mut self, term: &Rc<Term>, column: &Column) -> Change {
        if !self.semantics.budget.spend(1) {
            return Change::UNKNOWN;
        }
        match (&**term, column) {
            (Term::Construct(id, arguments), Column::Constructor(other, parts)) if id == other => {
                let pairs =
                    arguments.iter().zip(parts).filter_map(|(it, part)| Some((it, part.as_ref()?)));
                let least = pairs
                    .map(|(it, part)| self.change_of_term(it, part))
                    .min()
                    .unwrap_or(Change::SAME);
                if self.is_inductive(*id) { least } else { least.min(Change::SAME) }
            }
            (Term::Construct(id, arguments), _) if self.is_inductive(*id) => {
                let facts = self.semantics.constructor(*id).arguments.clone();
                let parts = arguments.iter().zip(facts).filter(|(_, facts)| !facts.is_size);
                let least = parts.map(|(part, _)| self.change_of_term(part, column)).min();
                least.map_or(Change::UNKNOWN, |least| least.then(Change::by(-1)))
            }
            (Term::Numeral(_, new), Column::Value(old))
                if let Kind::Numeral(_, old) = old.kind() =>
            {
                if *new < *old {
                    Change::by(1)
                } else if *new == *old {
                    Change::SAME
                } else {
                    Change::UNKNOWN
                }
            }
            _ => self.change_of_variable(term, column).max(self.change_by_likeness(term, column)),
        }
    }

    fn change_by_likeness(&mut self, term: &Rc<Term>, column: &Column) -> Change {
        let Column::Value(solution) = column else { return Change::UNKNOWN };
        if solution.as_variable().is_some() {
            return Change::UNKNOWN;
        }
        let value = self.value(term);
        if self.semantics.look_alike(&value, solution) { Change::SAME } else { Change::UNKNOWN }
    }

    /// A variable counts with any arguments and projections that keep it within its own value.
    fn change_of_variable(&mut self, term: &Rc<Term>, column: &Column) -> Change {
        let mut head = &**term;
        while let Term::Apply(inner, ..) | Term::Project(inner, _) = head {
            head = inner;
        }
        let Term::Variable(index) = head else { return Change::UNKNOWN };
        let local = self.context.local(Level(self.context.depth() - 1 - index.0));
        let (variable, is_kept) = (local.value.clone(), !local.polarity.is_erased());
        match self.depth_in(&variable, column) {
            change if change != Change::UNKNOWN && self.stays_within(term, is_kept) => change,
            _ => Change::UNKNOWN,
        }
    }

    fn depth_in(&self, variable: &Value, column: &Column) -> Change {
        let deepest = |parts: &mut dyn Iterator<Item = &Column>| {
            parts.map(|part| self.depth_in(variable, part)).max().unwrap_or(Change::UNKNOWN)
        };
        match column {
            Column::Value(value) if value.is(variable) => Change::SAME,
            Column::Pair(parts) => deepest(&mut parts.iter()),
            Column::Constructor(id, parts) if self.is_inductive(*id) => {
                deepest(&mut parts.iter().flatten()).then(Change::by(1))
            }
            _ => Change::UNKNOWN,
        }
    }

    /// `f x` is a part of `f` only in an inductive reading. A function of a size, or a field of
    /// codata, may be infinitely deep; a function of a type may be given the very type it lies in,
    /// though a kept one is too small for that to hide behind a type variable.
    fn stays_within(&mut self, term: &Rc<Term>, is_kept: bool) -> bool {
        let value = self.semantics.eval(&self.context.environment, term);
        let (head, eliminations) = value.spine();
        let mut ty = head.variable_type();
        eliminations.iter().enumerate().all(|(taken, next)| {
            let step = ty.take().and_then(|ty| {
                self.semantics.eliminate_type(&ty, head, &eliminations[..taken], next)
            });
            let Some((result, argument)) = step else { return false };
            ty = Some(result);
            match (next, argument) {
                (Elimination::Project(field), _) => self.is_inductive(field.constructor),
                (_, argument) => argument.is_some_and(|(_, domain)| {
                    self.semantics.has_only_terms(&domain)
                        || is_kept && self.semantics.force(&domain).is_stuck()
                }),
            }
        })
    }
}
