//! From clauses to a case tree.
//!
//! ```text
//! which true  (succ n) = a           switch b
//! which b     zero     = b     ==>     true:      switch n { succ: a; zero: b }
//! which b     n        = c             otherwise: switch n { zero: b; otherwise: c }
//! ```
//!
//! The first clause that is left decides what is tested next, and its patterns go left to right.
//! So a value is tested only once the patterns that give it its type have matched. No types are
//! needed here; `coverage` walks the finished tree with them.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::classic::evaluation::Semantics;
use crate::core::{
    Binder, Clause, ConstructorId, Copattern, DataId, Field, Leaf, Mode, Pattern, Shape, Slot,
    Surplus, Term, Tree, Type,
};

/// Up to here, numerals that might exhaust what the types allow are tested a constructor at a
/// time, so that coverage can tell.
const LARGEST_UNARY_NUMERAL: usize = 256;

/// What a pattern does at run time.
enum Test {
    Ignore,
    /// Binds the clause's variable with this number.
    Bind(usize),
    Constructor(ConstructorId, Vec<Rc<Test>>),
    Numeral(DataId, BigUint),
    Pair(Mode, Vec<Rc<Test>>),
    /// With the position of its argument among the clause's patterns.
    Successor(Rc<Test>, Shape, usize),
}

enum Step {
    Argument(Binder, Rc<Test>),
    Project(Field),
}

/// A clause that may still match.
#[derive(Clone)]
struct Row<'a> {
    clause: usize,
    /// The tests that are due, leftmost last.
    pending: Vec<(Slot, Rc<Test>)>,
    steps: &'a [Step],
    bound: Vec<(usize, Slot)>,
}

struct Builder<'a> {
    semantics: &'a mut Semantics,
    clauses: &'a [Clause],
    /// The arguments and projections on the path from the root.
    taken: Vec<Surplus>,
    /// How many arguments the type takes, whatever their values.
    sure_arity: usize,
}

pub fn for_function(semantics: &mut Semantics, clauses: &[Clause], sure_arity: usize) -> Tree {
    let steps: Vec<Vec<Step>> =
        clauses.iter().map(|clause| lower_clause(semantics, clause)).collect();
    let rows = steps.iter().enumerate().map(|(clause, steps)| Row::new(clause, steps)).collect();
    Builder { semantics, clauses, taken: Vec::new(), sure_arity }.build(rows, 0)
}

pub fn for_case(semantics: &mut Semantics, clauses: &[Clause]) -> Tree {
    match for_function(semantics, clauses, 1) {
        Tree::Introduce(_, tree) => *tree,
        missing => missing,
    }
}

fn lower_clause(semantics: &Semantics, clause: &Clause) -> Vec<Step> {
    let mut variables = 0;
    let steps = clause.patterns.iter().enumerate().map(|(position, copattern)| match copattern {
        Copattern::Project(field) => Step::Project(*field),
        Copattern::Argument(mode, pattern) => {
            let name =
                if let Pattern::Variable(name) = pattern { name.clone() } else { "_".into() };
            let test = lower(semantics, pattern, *mode, position, &mut variables);
            Step::Argument(Binder { name, mode: *mode }, test)
        }
    });
    steps.collect()
}

fn lower(
    semantics: &Semantics,
    pattern: &Pattern,
    mode: Mode,
    position: usize,
    next: &mut usize,
) -> Rc<Test> {
    let mut part = |pattern, mode| lower(semantics, pattern, mode, position, next);
    Rc::new(match pattern {
        Pattern::Variable(_) | Pattern::Dot | Pattern::Absurd => {
            *next += 1;
            Test::Bind(*next - 1)
        }
        Pattern::Successor(inner, shape) => {
            Test::Successor(part(inner, mode), shape.clone(), position)
        }
        _ if !mode.is_kept() => {
            *next += pattern.variable_count();
            Test::Ignore
        }
        Pattern::Numeral(data, number) => Test::Numeral(*data, number.clone()),
        Pattern::Pair(mode, first, second) => {
            Test::Pair(*mode, vec![part(first, *mode), part(second, Mode::Kept)])
        }
        Pattern::Constructor { id, arguments, .. } => {
            let parts = arguments.iter().zip(&semantics.program[*id].arguments);
            Test::Constructor(
                *id,
                parts.map(|(pattern, binder)| part(pattern, binder.mode)).collect(),
            )
        }
    })
}

impl<'a> Row<'a> {
    fn new(clause: usize, steps: &'a [Step]) -> Row<'a> {
        Row { clause, pending: Vec::new(), steps, bound: Vec::new() }
    }

    /// Puts `tests`, for the slots from `first` on, at `place` in the pending list.
    fn insert(&mut self, place: usize, first: u32, tests: &[Rc<Test>]) {
        for (slot, test) in (first..).map(Slot).zip(tests) {
            match **test {
                Test::Ignore => {}
                Test::Bind(variable) => self.bound.push((variable, slot)),
                _ => self.pending.insert(place, (slot, test.clone())),
            }
        }
    }

    fn test_of(&self, slot: Slot) -> Option<&Rc<Test>> {
        self.pending.iter().rev().find(|(it, _)| *it == slot).map(|(_, test)| test)
    }

    /// Replaces the test of `slot`, if there is one, by `tests` for the slots from `first` on.
    fn replace(&mut self, slot: Slot, first: u32, tests: &[Rc<Test>]) {
        if let Some(place) = self.pending.iter().rposition(|(it, _)| *it == slot) {
            self.pending.remove(place);
            self.insert(place, first, tests);
        }
    }
}

impl Builder<'_> {
    /// `slots` is the number of slots in use.
    fn build(&mut self, mut rows: Vec<Row>, slots: u32) -> Tree {
        let Some(first) =
            rows.first().filter(|_| self.semantics.budget.spend(8 * rows.len() as u64))
        else {
            return Tree::Missing;
        };
        // Taking arguments before testing any gives the function its full arity.
        let all_take_one = self.taken.len() < self.sure_arity
            && rows.iter().all(|row| matches!(row.steps, [Step::Argument(..), ..]));
        match (first.pending.last().cloned(), first.steps) {
            (Some((slot, test)), _) if !all_take_one => self.test(rows, slots, slot, &test),
            (_, [Step::Argument(binder, _), ..]) => self.introduce(rows, slots, binder),
            (_, [Step::Project(field), ..]) => self.record(rows, slots, field.constructor),
            _ if self.clauses[first.clause].body.is_some() => Tree::Leaf(self.leaf(first)),
            _ => {
                rows.remove(0);
                self.build(rows, slots)
            }
        }
    }

    fn leaf(&self, row: &Row) -> Leaf {
        let clause = &self.clauses[row.clause];
        let mut bindings = vec![None; clause.variable_names().len()];
        row.bound.iter().for_each(|(variable, slot)| bindings[*variable] = Some(*slot));
        Leaf { clause: row.clause, bindings, surplus: self.taken[clause.patterns.len()..].to_vec() }
    }

    fn after(&mut self, taken: Surplus, rows: Vec<Row>, slots: u32) -> Tree {
        self.taken.push(taken);
        let tree = self.build(rows, slots);
        self.taken.pop();
        tree
    }

    fn introduce(&mut self, mut rows: Vec<Row>, slots: u32, binder: &Binder) -> Tree {
        rows.retain_mut(|row| match row.steps {
            [Step::Argument(_, test), rest @ ..] => {
                row.steps = rest;
                row.insert(0, slots, std::slice::from_ref(test));
                true
            }
            steps => steps.is_empty(),
        });
        let tree = self.after(Surplus::Argument(binder.mode, Slot(slots)), rows, slots + 1);
        Tree::Introduce(binder.clone(), Box::new(tree))
    }

    fn record(&mut self, rows: Vec<Row>, slots: u32, constructor: ConstructorId) -> Tree {
        let binders = self.semantics.program[constructor].arguments.clone();
        let fields = (0..).zip(binders).map(|(position, binder)| {
            let field = Field { constructor, position };
            let mut rows = rows.clone();
            rows.retain_mut(|row| match row.steps {
                [Step::Project(own), rest @ ..] if *own == field => {
                    row.steps = rest;
                    true
                }
                steps => steps.is_empty(),
            });
            binder.mode.is_kept().then(|| self.after(Surplus::Project(field), rows, slots))
        });
        Tree::Record(constructor, fields.collect())
    }

    fn test(&mut self, mut rows: Vec<Row>, slots: u32, slot: Slot, test: &Test) -> Tree {
        match test {
            Test::Constructor(id, _) => {
                self.switch(rows, slots, slot, self.semantics.program[*id].data)
            }
            Test::Numeral(data, _) if self.needs_unary(&rows, slot, *data) => {
                self.switch(rows, slots, slot, *data)
            }
            Test::Numeral(data, _) => self.equals(rows, slots, slot, *data),
            Test::Pair(mode, _) => {
                for row in &mut rows {
                    if let Some(Test::Pair(_, parts)) = row.test_of(slot).cloned().as_deref() {
                        row.replace(slot, slots, parts);
                    }
                }
                Tree::Unpair(slot, *mode, Box::new(self.build(rows, slots + 2)))
            }
            Test::Successor(_, shape, position) => {
                for row in &mut rows {
                    if let Some(Test::Successor(inner, ..)) = row.test_of(slot).cloned().as_deref()
                    {
                        row.replace(slot, slot.0, std::slice::from_ref(inner));
                    }
                }
                let tree = self.build(rows, slots);
                match self.taken[position + 1..].iter().try_fold(shape, shape_after) {
                    Some(shape) => Tree::Delay(shape.clone(), Box::new(tree)),
                    None => tree,
                }
            }
            Test::Ignore | Test::Bind(_) => unreachable!("these are never pending"),
        }
    }

    fn needs_unary(&self, rows: &[Row], slot: Slot, data: DataId) -> bool {
        let is_indexed = matches!(*self.semantics.program[data].ty, Term::Type(Type::Pi(..)));
        let limit =
            if is_indexed { LARGEST_UNARY_NUMERAL } else { rows.len().min(LARGEST_UNARY_NUMERAL) };
        let mut tests = rows.iter().filter_map(|row| row.test_of(slot));
        tests.clone().any(|test| matches!(**test, Test::Constructor(..)))
            || tests
                .all(|test| matches!(&**test, Test::Numeral(_, number) if *number < limit.into()))
    }

    /// Tests for each numeral that a row has at `slot`, in order.
    fn equals(&mut self, rows: Vec<Row>, slots: u32, slot: Slot, data: DataId) -> Tree {
        let (groups, others) = group(rows, slot, slots, |test| match test {
            Test::Numeral(_, number) => Some((number.clone(), Vec::new())),
            _ => None,
        });
        let otherwise = self.build(others, slots);
        groups.into_iter().rfold(otherwise, |otherwise, (number, rows)| {
            let (then, otherwise) = (self.build(rows, slots).into(), otherwise.into());
            Tree::Equals { slot, data, number, then, otherwise }
        })
    }

    /// The constructor that a test asks for, and the tests of its arguments.
    fn as_constructor(&self, test: &Test) -> Option<(ConstructorId, Vec<Rc<Test>>)> {
        let (data, number) = match test {
            Test::Constructor(id, parts) => return Some((*id, parts.clone())),
            Test::Numeral(data, number) => (*data, number),
            _ => return None,
        };
        let shape = self.semantics.program[data].number?;
        if number.is_zero() {
            return Some((shape.zero, Vec::new()));
        }
        let mut parts: Vec<Rc<Test>> =
            (0..shape.predecessor.position).map(|_| Rc::new(Test::Ignore)).collect();
        parts.push(Rc::new(Test::Numeral(data, number - 1u8)));
        Some((shape.predecessor.constructor, parts))
    }

    fn switch(&mut self, rows: Vec<Row>, slots: u32, slot: Slot, data: DataId) -> Tree {
        // A test of another type belongs to a clause whose earlier patterns cannot match here.
        let (groups, others) = group(rows, slot, slots, |test| {
            self.as_constructor(test).filter(|(id, _)| self.semantics.program[*id].data == data)
        });
        let is_exhaustive = groups.len() == self.semantics.program[data].constructors.len();
        let branches = groups.into_iter().map(|(id, rows)| {
            let width = self.semantics.program[id].arguments.len() as u32;
            (id, self.build(rows, slots + width))
        });
        let branches = branches.collect();
        let otherwise = (!is_exhaustive).then(|| Box::new(self.build(others, slots)));
        Tree::Switch { slot, branches, otherwise }
    }
}

/// Sorts rows by what `open` says that they want at `slot`, and replaces that test by its parts. A
/// row that tests nothing there joins every group, and is also returned among the others.
fn group<'a, Key: Ord>(
    rows: Vec<Row<'a>>,
    slot: Slot,
    first: u32,
    open: impl Fn(&Test) -> Option<(Key, Vec<Rc<Test>>)>,
) -> (BTreeMap<Key, Vec<Row<'a>>>, Vec<Row<'a>>) {
    let (mut groups, mut others) = (BTreeMap::<Key, Vec<Row>>::new(), Vec::new());
    for mut row in rows {
        let Some(test) = row.test_of(slot) else {
            groups.values_mut().for_each(|group| group.push(row.clone()));
            others.push(row);
            continue;
        };
        if let Some((key, parts)) = open(test) {
            row.replace(slot, first, &parts);
            groups.entry(key).or_insert_with(|| others.clone()).push(row);
        }
    }
    (groups, others)
}

/// Where the delay goes once an argument or a projection has been taken. Past a bounded size,
/// none is needed.
fn shape_after<'a>(shape: &'a Shape, taken: &Surplus) -> Option<&'a Shape> {
    match (shape, taken) {
        (Shape::Function(_, result), Surplus::Argument(..)) => Some(result),
        (Shape::Record(_, fields), Surplus::Project(field)) => {
            fields[field.position as usize].as_ref()
        }
        _ => None,
    }
}
