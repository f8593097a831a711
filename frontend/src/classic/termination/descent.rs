//! Comparing the arguments of a recursive call with the patterns of its clause.
//!
//! Sizes are compared as sizes. Other values are compared by their height in inductive
//! constructors. The language mixes two notions of height, each of which is sound alone: see
//! [`Reading`]. A block that terminates by neither is trusted.

use std::cmp::Ordering;
use std::rc::Rc;

use super::matrix::{Change, Guard, Matrix};
use super::size_change::Call;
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
    /// A part that lies below the whole only in one reading.
    Only(Reading, Box<Column>),
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// That of an erased term, in which a function has no parts. Equal values have the same, so the
    /// solution of a dot pattern counts.
    Untyped,
    /// The stage at which a value enters its least fixed point. Its erased arguments and the results
    /// of its functions lie below, unless their type is hidden. Equal values may differ in those.
    Typed,
}

/// A change as the language sees it, and in each reading.
type Entry = (Change, [Change; 2]);

impl Column {
    fn only_if(self, is_restricted: bool, reading: Reading) -> Column {
        if is_restricted { Column::Only(reading, Box::new(self)) } else { self }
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
    /// Without one, all that the language allows counts.
    reading: Option<Reading>,
    /// Whether the reading has mattered.
    is_disputed: bool,
}

impl Checking for Heights<'_> {
    fn semantics(&mut self) -> &mut Semantics {
        self.semantics
    }
}

impl Elaborator {
    pub fn heights(&mut self) -> Heights<'_> {
        Heights {
            semantics: &mut self.semantics,
            context: &self.context,
            reading: None,
            is_disputed: false,
        }
    }

    /// The block must terminate. If it does so in neither reading alone, that is a warning.
    pub fn check_descent(&mut self) -> Result<()> {
        self.check_termination()?;
        if self.modifiers.is_trusted || self.findings.calls.iter().all(|it| it.by_reading.is_none())
        {
            return Ok(());
        }
        if self.doubt(Reading::Typed).is_some()
            && let Some(span) = self.doubt(Reading::Untyped)
        {
            self.trust(Trusted::Descent, span);
        }
        Ok(())
    }

    /// A call that may not descend in `reading`.
    fn doubt(&mut self, reading: Reading) -> Option<Span> {
        let swap = |calls: &mut [Call]| {
            for Call { matrix, by_reading, .. } in calls {
                by_reading
                    .iter_mut()
                    .for_each(|it| std::mem::swap(matrix, &mut it[reading as usize]));
            }
        };
        swap(&mut self.findings.calls);
        let outcome = self.check_termination();
        swap(&mut self.findings.calls);
        if let Err(Failure::Error(error)) = outcome { Some(error.primary.span) } else { None }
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
        let mut heights = self.heights();
        let rows = passed.iter().map(|argument| {
            caller.columns.iter().map(|it| heights.entry(argument, it, &caller)).collect()
        });
        let rows: Vec<Vec<Entry>> = rows.collect();
        let matrix_of = |part: &dyn Fn(&Entry) -> Change| {
            Matrix::new(rows.iter().map(|row| row.iter().map(part).collect()).collect(), guard)
        };
        let is_disputed = rows.iter().flatten().any(|(change, others)| *others != [*change; 2]);
        let by_reading = is_disputed.then(|| [0, 1].map(|reading| matrix_of(&|it| it.1[reading])));
        let matrix = matrix_of(&|it| it.0);
        let arguments = spine(call).1.iter().zip(&caller.patterns).map(|pair| match pair {
            (Argument::Value(argument), Some(pattern)) => Some((argument.span, *pattern)),
            _ => None,
        });
        let arguments = arguments.collect();
        self.findings.calls.push(Call {
            caller: caller.id,
            callee,
            matrix,
            by_reading,
            span: call.span,
            arguments,
        });
        self.block.caller = Some(caller);
        guard == Guard::Guarded
    }
}

impl Heights<'_> {
    /// What rests on trust holds in no reading.
    fn entry(&mut self, argument: &Passed, column: &Column, caller: &Caller) -> Entry {
        self.is_disputed = false;
        let mut change_in = |reading| {
            self.reading = reading;
            let (change, caveats) = self.with_caveats(|this| this.change(argument, column, caller));
            (change, caveats.trusted.is_empty(), self.is_disputed)
        };
        match change_in(None) {
            (change @ Change::UNKNOWN, ..) | (change, true, false) => (change, [change; 2]),
            (change, ..) => {
                let sure = [Reading::Untyped, Reading::Typed].map(|it| change_in(Some(it)));
                (change, sure.map(|(it, is_sure, _)| if is_sure { it } else { Change::UNKNOWN }))
            }
        }
    }

    /// Passes on a change that holds only in `reading`.
    fn only_in(&mut self, reading: Reading, change: Change) -> Change {
        self.is_disputed |= change != Change::UNKNOWN;
        if self.reading.is_none_or(|it| it == reading) { change } else { Change::UNKNOWN }
    }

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
            (Some(solution), Kind::Variable(variable)) => {
                let column = match (&variable.claim, &variable.ty) {
                    (None, Some(ty)) => self.solved_column(&solution, ty),
                    _ => self.column(&solution),
                };
                Column::Only(Reading::Untyped, Box::new(column))
            }
            (_, Kind::Pair(mode, first, second)) => Column::Pair(vec![
                self.column(first).only_if(!mode.is_kept(), Reading::Typed),
                self.column(second),
            ]),
            (_, Kind::Construct(id, parts)) => {
                let parts = parts.iter().enumerate().map(|(at, part)| {
                    let facts = self.semantics.constructor(*id).arguments[at];
                    let is_erased = !self.semantics.is_kept(*id, at);
                    (!facts.is_size).then(|| {
                        self.column(part)
                            .only_if(is_erased, Reading::Typed)
                            .only_if(facts.is_impredicative, Reading::Untyped)
                    })
                });
                Column::Constructor(*id, parts.collect())
            }
            _ => Column::Value(value.clone()),
        }
    }

    /// An argument is only convertible with the solution of its dot pattern. That says nothing of
    /// its height where conversion does not look: at a unit type, or in an erased argument.
    fn solved_column(&mut self, solution: &Value, ty: &Value) -> Column {
        if !self.semantics.budget.spend(16) {
            return Column::Unknown;
        }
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
        let Kind::Construct(id, parts) = solution.kind() else {
            return Column::Value(solution);
        };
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
                if may_be_infinite {
                    return change.min(Change::SAME);
                }
                if change > Change::SAME
                    && pattern.predecessor().is_some()
                    && !self.semantics.is_finite(&pattern)
                {
                    self.semantics.trust(Trusted::Descent);
                }
                change
            }
            _ => Change::UNKNOWN,
        }
    }

    fn is_inductive(&self, id: ConstructorId) -> bool {
        !self.semantics.program[self.semantics.program[id].data].is_coinductive
    }

    /// A value is higher than its arguments.
    fn change_of_term(&mut self, term: &Rc<Term>, column: &Column) -> Change {
        if !self.semantics.budget.spend(1) {
            return Change::UNKNOWN;
        }
        match (&**term, column) {
            (_, Column::Only(reading, inner)) => {
                let change = self.change_of_term(term, inner);
                self.only_in(*reading, change)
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
            (Term::Numeral(_, new), Column::Value(old))
                if let Kind::Numeral(_, old) = old.kind() =>
            {
                let change = match new.cmp(old) {
                    Ordering::Less => Change::by(1),
                    Ordering::Equal => Change::SAME,
                    Ordering::Greater => Change::UNKNOWN,
                };
                // A numeral does not show its erased arguments.
                self.only_in(Reading::Untyped, change)
            }
            _ => self.change_of_variable(term, column).max(self.change_by_likeness(term, column)),
        }
    }

    /// The least change from the `arguments` of `id` to their columns.
    fn least_change<'a>(
        &mut self,
        id: ConstructorId,
        arguments: &[Rc<Term>],
        column: impl Fn(usize) -> Option<&'a Column>,
    ) -> Option<Change> {
        let changes = arguments.iter().enumerate().filter_map(|(at, argument)| {
            let counts = match self.reading {
                Some(Reading::Untyped) => self.semantics.is_kept(id, at),
                _ => !self.semantics.constructor(id).arguments[at].is_size,
            };
            Some(self.change_of_term(argument, column(at).filter(|_| counts)?))
        });
        changes.min()
    }

    fn change_by_likeness(&mut self, term: &Rc<Term>, column: &Column) -> Change {
        let Column::Value(solution) = column else { return Change::UNKNOWN };
        if solution.as_variable().is_some() {
            return Change::UNKNOWN;
        }
        let value = self.semantics.suspend(&self.context.environment, term);
        let is_same = self.semantics.look_alike(&value, solution);
        self.only_in(Reading::Untyped, if is_same { Change::SAME } else { Change::UNKNOWN })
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
            Change::UNKNOWN => Change::UNKNOWN,
            change => self.within(term, is_kept, change),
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
            Column::Only(reading, inner) => {
                let change = self.depth_in(variable, inner);
                self.only_in(*reading, change)
            }
            _ => Change::UNKNOWN,
        }
    }

    /// `change`, if the eliminations of `term` lead to a part of its head.
    ///
    /// `f x` is a part of `f` only in an inductive reading. A function of a size, or a field of
    /// codata, may be infinitely deep; a function of a type may be given the very type it lies in,
    /// though a kept one is too small for that to hide behind a type variable.
    fn within(&mut self, term: &Rc<Term>, is_kept: bool, mut change: Change) -> Change {
        let value = self.semantics.eval(&self.context.environment, term);
        let (head, eliminations) = value.spine();
        let mut ty = head.variable_type();
        for (taken, next) in eliminations.iter().enumerate() {
            let step = ty.and_then(|ty| {
                self.semantics.eliminate_type(&ty, head, &eliminations[..taken], next)
            });
            let Some((result, argument)) = step else { return Change::UNKNOWN };
            ty = Some(result);
            change = match (next, argument) {
                (&Elimination::Project(Field { constructor, position }), _)
                    if self.is_inductive(constructor) =>
                {
                    match self.semantics.constructor(constructor).arguments[position as usize]
                        .is_impredicative
                    {
                        true => self.only_in(Reading::Untyped, change),
                        false => change,
                    }
                }
                (_, Some((_, domain)))
                    if self.semantics.passes_for_terms(&domain)
                        || is_kept && self.semantics.force(&domain).is_stuck() =>
                {
                    self.only_in(Reading::Typed, change)
                }
                _ => return Change::UNKNOWN,
            };
        }
        change
    }
}
