//! Comparing the arguments of a recursive call with the patterns of its clause.
//!
//! Sizes are compared as sizes. Other values are compared by their height in inductive
//! constructors. The language counts erased arguments in it, apart from sizes. But equal values may
//! differ in those, so a descent into one is trusted.

use std::cmp::Ordering;
use std::rc::Rc;

use super::matrix::{Change, Guard, Matrix};
use super::size_change::Call;
use crate::classic::conversion::Relation;
use crate::classic::data::Examiner;
use crate::classic::evaluation::{Checking, Elimination, Kind, Semantics, Value};
use crate::classic::trust::Trusted;
use crate::classic::typing::{Context, Level, spine};
use crate::classic::{Elaborator, Failure, Global, Result};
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
    /// A part whose height may not be below that of the whole.
    Trusted(Box<Column>),
    Unknown,
}

impl Column {
    fn trusted_unless(self, is_sure: bool) -> Column {
        if is_sure { self } else { Column::Trusted(Box::new(self)) }
    }
}

pub struct Caller {
    pub id: FunctionId,
    pub is_cofun: bool,
    pub columns: Vec<Column>,
    /// Where the pattern for each column is written, unless it is hidden.
    pub patterns: Vec<Option<Span>>,
    pub without_descent: Vec<Value>,
}

/// Compares heights in one context.
pub struct Heights<'a> {
    semantics: &'a mut Semantics,
    context: &'a Context,
}

impl Checking for Heights<'_> {
    fn semantics(&mut self) -> &mut Semantics {
        self.semantics
    }
}

impl Elaborator {
    pub fn heights(&mut self) -> Heights<'_> {
        Heights { semantics: &mut self.semantics, context: &self.context }
    }

    /// The block must terminate. If it does so only by entries that rest on trust, that is a warning.
    pub fn check_descent(&mut self) -> Result<()> {
        self.check_termination()?;
        if self.modifiers.is_trusted
            || self.findings.calls.iter().all(|it| it.sure_matrix.is_none())
        {
            return Ok(());
        }
        self.swap_matrices();
        if let Err(Failure::Error(error)) = self.check_termination() {
            self.trust(Trusted::Descent, error.primary.span);
        }
        self.swap_matrices();
        Ok(())
    }

    fn swap_matrices(&mut self) {
        for Call { matrix, sure_matrix, .. } in &mut self.findings.calls {
            if let Some(other) = sure_matrix {
                std::mem::swap(matrix, other);
            }
        }
    }

    /// Notes a call of a member of the block. Returns whether it is a guarded one.
    ///
    /// A guarded call is coinduction: the definition is unfolded once for each step of observation.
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
        let (mut rows, mut sure_rows) = (Vec::new(), Vec::new());
        for argument in passed {
            let (row, sure_row) = caller
                .columns
                .iter()
                .map(|column| {
                    let (change, caveats) =
                        self.heights().with_caveats(|this| this.change(argument, column, &caller));
                    (change, if caveats.trusted.is_empty() { change } else { Change::UNKNOWN })
                })
                .unzip();
            rows.push(row);
            sure_rows.push(sure_row);
        }
        let sure_matrix = (sure_rows != rows).then(|| Matrix::new(sure_rows, guard));
        let matrix = Matrix::new(rows, guard);
        let arguments = spine(call).1.iter().zip(&caller.patterns).map(|pair| match pair {
            (Argument::Value(argument), Some(pattern)) => Some((argument.span, *pattern)),
            _ => None,
        });
        let arguments = arguments.collect();
        self.findings.calls.push(Call {
            caller: caller.id,
            callee,
            matrix,
            sure_matrix,
            span: call.span,
            arguments,
        });
        self.block.caller = Some(caller);
        guard == Guard::Guarded
    }
}

impl Heights<'_> {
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
                (None, Some(ty)) => {
                    let column = self.solved_column(&solution, ty);
                    // Equal functions may differ in height, if their types differ in the domain.
                    let is_sure = Examiner { semantics: self.semantics, own: None }
                        .is_first_order(ty, |it| it.is_first_order && it.is_finitary);
                    column.trusted_unless(is_sure)
                }
                _ => self.column(&solution),
            },
            (_, Kind::Pair(_, first, second)) => {
                Column::Pair(vec![self.column(first), self.column(second)])
            }
            (_, Kind::Construct(id, parts)) => {
                let parts = parts.iter().enumerate().map(|(at, part)| {
                    let facts = self.semantics.constructor(*id).arguments[at];
                    let is_sure = self.semantics.is_kept(*id, at) && !facts.is_impredicative;
                    (!facts.is_size).then(|| self.column(part).trusted_unless(is_sure))
                });
                Column::Constructor(*id, parts.collect())
            }
            _ => Column::Value(value.clone()),
        }
    }

    /// A type variable in `ty` may turn out to hold functions, so `solution` must be at that type too.
    fn solved_leaf(&mut self, solution: Value, ty: &Value) -> Column {
        let (is_sure, _) = self.semantics.with_caveats(|semantics| {
            matches!(solution.kind(), Kind::Numeral(..))
                || semantics
                    .type_of(&solution)
                    .is_some_and(|own| semantics.holds(Relation::Below, &own, ty))
        });
        Column::Value(solution).trusted_unless(is_sure)
    }

    /// An argument is only convertible with the solution of its dot pattern. That says nothing of
    /// its height where conversion does not look: at a unit type, or in an erased argument.
    fn solved_column(&mut self, solution: &Value, ty: &Value) -> Column {
        let solution = self.semantics.resolve(solution);
        let Some((data, arguments)) = self.semantics.carrier(ty).as_data() else {
            return self.solved_leaf(solution, ty);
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
        let Kind::Construct(id, parts) = solution.kind() else {
            return self.solved_leaf(solution, ty);
        };
        let mut signature = self.semantics.general_constructor_type(*id, &arguments);
        let mut columns = Vec::new();
        while let (Kind::Pi(pi), Some(part)) = (signature.clone().kind(), parts.get(columns.len()))
        {
            columns.push(match pi.polarity.is_erased() {
                true if self.semantics.constructor(*id).arguments[columns.len()].is_size => None,
                true => Some(Column::Unknown),
                false => {
                    let facts = self.semantics.constructor(*id).arguments[columns.len()];
                    Some(
                        self.solved_column(part, &pi.domain)
                            .trusted_unless(!facts.is_impredicative),
                    )
                }
            });
            signature = self.semantics.instantiate(&pi.body, part);
        }
        Column::Constructor(*id, columns)
    }

    /// Passes on a change that rests on trust.
    fn trust_change(&mut self, change: Change) -> Change {
        if change != Change::UNKNOWN {
            self.semantics.trust(Trusted::Descent);
        }
        change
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
                let is_successor = pattern.predecessor().is_some();
                match may_be_infinite {
                    true => change.min(Change::SAME),
                    false
                        if is_successor
                            && change > Change::SAME
                            && !self.semantics.is_finite(&pattern) =>
                    {
                        self.trust_change(change)
                    }
                    false => change,
                }
            }
            _ => Change::UNKNOWN,
        }
    }

    fn is_inductive(&self, id: ConstructorId) -> bool {
        !self.semantics.program[self.semantics.program[id].data].is_coinductive
    }

    /// A value is higher than its arguments, and a function than its results. Those heights exist
    /// because the types are least fixed points, unless one hides a type that can be itself.
    fn change_of_term(&mut self, term: &Rc<Term>, column: &Column) -> Change {
        if !self.semantics.budget.spend(1) {
            return Change::UNKNOWN;
        }
        match (&**term, column) {
            (_, Column::Trusted(inner)) => {
                let change = self.change_of_term(term, inner);
                self.trust_change(change)
            }
            (Term::Construct(id, arguments), Column::Constructor(other, parts)) if id == other => {
                let least = self.least_change(*id, arguments, |at| parts[at].as_ref());
                let least = least.unwrap_or(Change::SAME);
                if self.is_inductive(*id) { least } else { least.min(Change::SAME) }
            }
            (Term::Construct(id, arguments), _) if self.is_inductive(*id) => {
                let least = self.least_change(*id, arguments, |_| Some(column));
                least.map_or(Change::UNKNOWN, |least| least.then(Change::by(-1)))
            }
            (Term::Numeral(data, new), Column::Value(old))
                if let Kind::Numeral(other, old) = old.kind() =>
            {
                let change = match new.cmp(old) {
                    Ordering::Less => Change::by(1),
                    Ordering::Equal => Change::SAME,
                    Ordering::Greater => Change::UNKNOWN,
                };
                if data == other { change } else { self.trust_change(change) }
            }
            _ => self.change_of_variable(term, column).max(self.change_by_likeness(term, column)),
        }
    }

    /// The least change from the `arguments` of `id` to their columns. Beside a kept argument an
    /// erased one can only lessen that, so nothing rests on it.
    fn least_change<'a>(
        &mut self,
        id: ConstructorId,
        arguments: &[Rc<Term>],
        column: impl Fn(usize) -> Option<&'a Column>,
    ) -> Option<Change> {
        let has_kept = (0..arguments.len()).any(|at| self.semantics.is_kept(id, at));
        let changes = arguments.iter().enumerate().filter_map(|(at, argument)| {
            let column =
                column(at).filter(|_| !self.semantics.constructor(id).arguments[at].is_size)?;
            let (change, caveats) = self.with_caveats(|this| this.change_of_term(argument, column));
            let matters = self.semantics.is_kept(id, at) || !has_kept && change > Change::SAME;
            Some(if matters && !caveats.trusted.is_empty() {
                self.trust_change(change)
            } else {
                change
            })
        });
        changes.min()
    }

    fn change_by_likeness(&mut self, term: &Rc<Term>, column: &Column) -> Change {
        let Column::Value(solution) = column else { return Change::UNKNOWN };
        if solution.as_variable().is_some() {
            return Change::UNKNOWN;
        }
        let value = self.semantics.suspend(&self.context.environment, term);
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

    fn depth_in(&mut self, variable: &Value, column: &Column) -> Change {
        let mut deepest = |parts: &mut dyn Iterator<Item = &Column>| {
            parts.map(|part| self.depth_in(variable, part)).max().unwrap_or(Change::UNKNOWN)
        };
        match column {
            Column::Value(value) if value.is(variable) => Change::SAME,
            Column::Pair(parts) => deepest(&mut parts.iter()),
            Column::Constructor(id, parts) => {
                let change = deepest(&mut parts.iter().flatten()).then(Change::by(1));
                if self.is_inductive(*id) { change } else { Change::UNKNOWN }
            }
            Column::Trusted(inner) => {
                let change = self.depth_in(variable, inner);
                self.trust_change(change)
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
                (Elimination::Project(field), _) => {
                    if self.semantics.constructor(field.constructor).arguments
                        [field.position as usize]
                        .is_impredicative
                    {
                        self.semantics.trust(Trusted::Descent);
                    }
                    self.is_inductive(field.constructor)
                }
                (_, argument) => argument.is_some_and(|(_, domain)| {
                    self.semantics.passes_for_terms(&domain)
                        || is_kept && self.semantics.force(&domain).is_stuck()
                }),
            }
        })
    }
}
