//! Clauses as rows of tests, and what becomes of the rows when a value is tested or taken.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::core::{
    Binder, Clause, ConstructorId, Copattern, DataId, Field, Leaf, Mode, Pattern, Program, Shape,
    Slot, Surplus, Term, Type,
};

/// Up to here, numerals that might exhaust what the types allow are tested a constructor at a
/// time, so that coverage can tell.
const LARGEST_UNARY_NUMERAL: usize = 256;

/// What a pattern does at run time.
pub enum Test {
    Ignore,
    /// Binds the clause's variable with this number.
    Bind(usize),
    Constructor(ConstructorId, Vec<Rc<Test>>),
    Numeral(DataId, BigUint),
    Pair(Mode, Vec<Rc<Test>>),
    /// With the position of its argument among the clause's patterns.
    Successor(Rc<Test>, Shape, usize),
}

pub enum Step {
    Argument(Binder, Rc<Test>),
    Project(Field),
}

/// A clause that may still match.
#[derive(Clone)]
pub struct Row<'a> {
    pub clause: usize,
    /// The tests that are due, leftmost last.
    pub pending: Vec<(Slot, Rc<Test>)>,
    pub steps: &'a [Step],
    pub bound: Vec<(usize, Slot)>,
    /// The slots whose tests it has passed.
    pub passed: Vec<Slot>,
}

/// Rows by what they want of a value, and those that want nothing. The latter are in each group too.
pub type Groups<'a, Key> = (BTreeMap<Key, Vec<Row<'a>>>, Vec<Row<'a>>);

pub fn lower_clauses(program: &Program, clauses: &[Clause]) -> Vec<Vec<Step>> {
    clauses.iter().map(|clause| lower_clause(program, clause)).collect()
}

fn lower_clause(program: &Program, clause: &Clause) -> Vec<Step> {
    let mut variables = 0;
    let steps = clause.patterns.iter().enumerate().map(|(position, copattern)| match copattern {
        Copattern::Project(field) => Step::Project(*field),
        Copattern::Argument(mode, pattern) => {
            let name =
                if let Pattern::Variable(name) = pattern { name.clone() } else { "_".into() };
            let test = lower(program, pattern, *mode, position, &mut variables);
            Step::Argument(Binder { name, mode: *mode }, test)
        }
    });
    steps.collect()
}

fn lower(
    program: &Program,
    pattern: &Pattern,
    mode: Mode,
    position: usize,
    next: &mut usize,
) -> Rc<Test> {
    let mut part = |pattern, mode| lower(program, pattern, mode, position, next);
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
            let parts = arguments.iter().zip(&program[*id].arguments);
            Test::Constructor(
                *id,
                parts.map(|(pattern, binder)| part(pattern, binder.mode)).collect(),
            )
        }
    })
}

impl Test {
    /// The work that a tree may spend on this test, and still count as linear.
    fn allowance(&self) -> u64 {
        const PER_TEST: u64 = 64;
        const PER_VARIABLE: u64 = 20;
        match self {
            Test::Ignore | Test::Bind(_) => PER_VARIABLE,
            Test::Successor(inner, ..) => PER_TEST + inner.allowance(),
            Test::Numeral(_, number) => PER_TEST * (1 + u8::try_from(number).map_or(0, u64::from)),
            Test::Constructor(_, parts) | Test::Pair(_, parts) => {
                PER_TEST + parts.iter().map(|part| part.allowance()).sum::<u64>()
            }
        }
    }
}

impl<'a> Row<'a> {
    pub fn all(clauses: &'a [Vec<Step>]) -> Vec<Row<'a>> {
        let row = |(clause, steps): (usize, &'a Vec<Step>)| Row {
            clause,
            pending: Vec::new(),
            steps,
            bound: Vec::new(),
            passed: Vec::new(),
        };
        clauses.iter().enumerate().map(row).collect()
    }

    /// The rows that are left at a staged leaf, and the number of slots there.
    pub fn at_staged_leaf(clauses: &'a [Vec<Step>], leaf: &Leaf) -> (Vec<Row<'a>>, u32) {
        let (mut rows, mut slots) = (Row::all(clauses), 0);
        for taken in &leaf.surplus {
            take(&mut rows, *taken);
            if let Surplus::Argument(_, slot) = *taken {
                while pass_successors(&mut rows, slot) {}
                slots += 1;
            }
        }
        (rows, slots)
    }

    pub fn allowance(&self) -> u64 {
        let later = self.steps.iter().filter_map(|step| match step {
            Step::Argument(_, test) => Some(test),
            Step::Project(_) => None,
        });
        self.pending.iter().map(|(_, test)| test).chain(later).map(|test| test.allowance()).sum()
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
            self.passed.push(slot);
            self.insert(place, first, tests);
        }
    }
}

/// Takes an argument or a projection. A row that has no pattern left stays, to be given it as surplus.
pub fn take(rows: &mut Vec<Row>, taken: Surplus) {
    rows.retain_mut(|row| {
        let Some((step, rest)) = row.steps.split_first() else { return true };
        row.steps = rest;
        match (step, taken) {
            (Step::Argument(_, test), Surplus::Argument(_, slot)) => {
                row.insert(0, slot.0, std::slice::from_ref(test));
                true
            }
            (Step::Project(own), Surplus::Project(field)) => *own == field,
            _ => false,
        }
    });
}

/// Passes one `$` at `slot` in each row that has one. Returns whether there was any.
pub fn pass_successors(rows: &mut [Row], slot: Slot) -> bool {
    let mut has_any = false;
    for row in rows {
        if let Some(Test::Successor(inner, ..)) = row.test_of(slot).cloned().as_deref() {
            row.replace(slot, slot.0, std::slice::from_ref(inner));
            has_any = true;
        }
    }
    has_any
}

/// The components go into the slots from `first` on.
pub fn open_pairs(rows: &mut [Row], slot: Slot, first: u32) {
    for row in rows {
        if let Some(Test::Pair(_, parts)) = row.test_of(slot).cloned().as_deref() {
            row.replace(slot, first, parts);
        }
    }
}

/// The data type whose constructors `test` is to be decided by, if it is not a pair or a comparison
/// with numerals.
pub fn switched_type(program: &Program, rows: &[Row], slot: Slot, test: &Test) -> Option<DataId> {
    let data = match test {
        Test::Constructor(id, _) => return Some(program[*id].data),
        Test::Numeral(data, _) => *data,
        _ => return None,
    };
    let is_indexed = matches!(*program[data].ty, Term::Type(Type::Pi(..)));
    let limit =
        if is_indexed { LARGEST_UNARY_NUMERAL } else { rows.len().min(LARGEST_UNARY_NUMERAL) };
    let mut tests = rows.iter().filter_map(|row| row.test_of(slot));
    let is_unary = tests.clone().any(|test| matches!(**test, Test::Constructor(..)))
        || tests.all(|test| matches!(&**test, Test::Numeral(_, number) if *number < limit.into()));
    is_unary.then_some(data)
}

pub fn by_numeral(rows: Vec<Row>, slot: Slot) -> Groups<BigUint> {
    group(rows, slot, 0, |test| match test {
        Test::Numeral(_, number) => Some((number.clone(), Vec::new())),
        _ => None,
    })
}

/// The constructor's arguments go into the slots from `first` on.
pub fn by_constructor<'a>(
    program: &Program,
    rows: Vec<Row<'a>>,
    slot: Slot,
    first: u32,
    data: DataId,
) -> Groups<'a, ConstructorId> {
    // A test of another type belongs to a clause whose earlier patterns cannot match here.
    group(rows, slot, first, |test| {
        as_constructor(program, test).filter(|(id, _)| program[*id].data == data)
    })
}

/// The constructor that a test asks for, and the tests of its arguments.
fn as_constructor(program: &Program, test: &Test) -> Option<(ConstructorId, Vec<Rc<Test>>)> {
    let (data, number) = match test {
        Test::Constructor(id, parts) => return Some((*id, parts.clone())),
        Test::Numeral(data, number) => (*data, number),
        _ => return None,
    };
    let shape = program[data].number?;
    if number.is_zero() {
        return Some((shape.zero, Vec::new()));
    }
    let mut parts: Vec<Rc<Test>> =
        (0..shape.predecessor.position).map(|_| Rc::new(Test::Ignore)).collect();
    parts.push(Rc::new(Test::Numeral(data, number - 1u8)));
    Some((shape.predecessor.constructor, parts))
}

/// Sorts rows by what `open` says that they want at `slot`, and replaces that test by its parts.
fn group<'a, Key: Ord>(
    rows: Vec<Row<'a>>,
    slot: Slot,
    first: u32,
    open: impl Fn(&Test) -> Option<(Key, Vec<Rc<Test>>)>,
) -> Groups<'a, Key> {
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
