//! Whether clauses, whose patterns have been checked, take every argument that there can be.
//!
//! The arguments are split by constructors until some clause has nothing left to test, or the case
//! cannot arise. Which clause comes first does not matter here, nor which patterns are erased. An
//! absurd pattern tests nothing: its clause has shown that what it would take does not exist.

use rustc_hash::FxHashMap;

use crate::checker::{Checker, Typed};
use crate::error::{Fault, Flaw, Result};
use crate::patterns::Inhabited;
use crate::syntax::{Clause, ConstructorId, DataKind, Function, Mode, Name, Pattern, Relevance};
use crate::unification::Equation;
use crate::value::{Node, Numeral, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Column {
    Argument(usize),
    Field(usize),
}

#[derive(Clone, Copy)]
enum Test<'a> {
    Constructor(ConstructorId, &'a [Pattern]),
    Numeral(Numeral<'a>),
}

/// Steps that a copied test pays for its memory.
const PRICE_OF_A_TEST: usize = 4;

/// What a clause has yet to test, from left to right.
type Row<'a> = Vec<(Column, Test<'a>)>;

/// The case that is being covered.
#[derive(Default)]
struct Situation<'a> {
    function: Option<&'a Name>,
    arity: usize,
    /// The argument that some clause matches against `($ j)`.
    successor: Option<usize>,
    arguments: Vec<Typed<'a>>,
    /// The type after those arguments. A split may show that it takes more.
    rest: Option<Value<'a>>,
    fields: Vec<Typed<'a>>,
    /// For each column that is split, its constructor and where its fields begin.
    splits: FxHashMap<Column, (ConstructorId, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Covered {
    /// Some case has no clause, but its types rule it out.
    ByTypes,
    ByClauses,
}

impl<'a> Checker<'a> {
    pub fn cover_function(
        &mut self,
        function: &'a Function,
        ty: Value<'a>,
        arity: usize,
        successor: Option<usize>,
    ) -> Result<()> {
        let situation = Situation {
            function: Some(&function.name),
            arity,
            successor,
            rest: Some(ty),
            ..Situation::default()
        };
        self.cover_clauses(situation, &function.clauses)
    }

    pub fn cover_case(&mut self, subject: Typed<'a>, branches: &'a [Clause]) -> Result<()> {
        let situation = Situation { arity: 1, arguments: vec![subject], ..Situation::default() };
        self.cover_clauses(situation, branches)
    }

    fn cover_clauses(&mut self, mut situation: Situation<'a>, clauses: &'a [Clause]) -> Result<()> {
        let rows = clauses.iter().map(|clause| tests(&clause.patterns, Column::Argument));
        self.cover(&mut situation, rows.collect(), &[]).map(drop)
    }

    fn cover(
        &mut self,
        situation: &mut Situation<'a>,
        rows: Vec<Row<'a>>,
        equations: &[Equation<'a>],
    ) -> Result<Covered> {
        self.spend(1 + PRICE_OF_A_TEST * rows.iter().map(Vec::len).sum::<usize>())?;
        if rows.iter().any(Vec::is_empty) {
            return Ok(Covered::ByClauses);
        }
        let (introduced, rest) = (situation.arguments.len(), situation.rest);
        self.introduce_arguments(situation)?;
        // Any row may lead, with its first test: the patterns left of that give the column its type.
        let numerals = |row: &Row| row.iter().any(|(_, test)| matches!(test, Test::Numeral(_)));
        let covered = match rows.iter().min_by_key(|row| (numerals(row), row.len())) {
            Some(leader) => self.split(situation, leader[0], rows, equations)?,
            None => self.refute(situation)?,
        };
        situation.arguments.truncate(introduced);
        situation.rest = rest;
        Ok(covered)
    }

    fn introduce_arguments(&mut self, situation: &mut Situation<'a>) -> Result<()> {
        while situation.arguments.len() < situation.arity
            && let Some(rest) = situation.rest
            && let Node::Pi(binder, codomain) = *self.force(rest)?
        {
            let mut value = self.unknown_of(binder.mode);
            if binder.mode == Mode::Size && situation.successor == Some(situation.arguments.len()) {
                let j = self.variable(None);
                value = self.size_value(j, 1);
            }
            situation.arguments.push(Typed::new(value, binder.domain, Relevance::Kept));
            situation.rest = Some(self.instantiate(codomain, value)?);
        }
        Ok(())
    }

    /// The constructors that no row asks for go first. If the rows that ignore the column cover
    /// one of those without help from the types, they cover every constructor. That keeps a wide
    /// match from being split into all its combinations (Maranget, "Warnings for pattern matching").
    fn split(
        &mut self,
        situation: &mut Situation<'a>,
        (column, leading): (Column, Test<'a>),
        rows: Vec<Row<'a>>,
        equations: &[Equation<'a>],
    ) -> Result<Covered> {
        let subject = *match column {
            Column::Argument(place) => situation.arguments.get(place).ok_or(Fault::NotAFunction)?,
            Column::Field(place) => &situation.fields[place],
        };
        let instance = self.instance(subject.ty)?.filter(|ty| !self.is_own_data(ty.id));
        let instance = instance.ok_or(Fault::Mismatch)?;
        let first_field = situation.fields.len();
        let mut indifferent = Vec::new();
        let mut asking: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for mut row in rows {
            match row.iter().position(|&(tested, _)| tested == column) {
                None => indifferent.push(row),
                Some(place) => {
                    let (id, inner) = self.open_test(row[place].1, first_field)?;
                    row.splice(place..=place, inner);
                    asking.entry(id).or_default().push(row);
                }
            }
        }
        let mut constructors: Vec<_> = self.kernel.constructors(instance.id).collect();
        self.spend(constructors.len())?;
        constructors.sort_by_key(|id| asking.contains_key(id));
        // Under an undecided equation, the column may have another type than the row gave it.
        let tested = self.open_test(leading, first_field)?.0;
        let is_as_tested = self.owner(tested)? == instance.id;
        let mut worst = if is_as_tested { Covered::ByClauses } else { Covered::ByTypes };
        for id in constructors {
            let mut rows = asking.remove(&id).unwrap_or_default();
            let is_asked_for = !rows.is_empty();
            let covered = self.scoped(|this| {
                let mut equations = equations.to_vec();
                let Some(parts) = this.assume_constructor(id, subject, instance, &mut equations)?
                else {
                    return Ok(Covered::ByTypes);
                };
                situation.fields.truncate(first_field);
                situation.fields.extend(parts.fields);
                situation.splits.insert(column, (id, first_field));
                rows.extend_from_slice(&indifferent);
                this.cover(situation, rows, &equations)
            })?;
            if covered == Covered::ByClauses && !is_asked_for {
                worst = if is_as_tested { covered } else { Covered::ByTypes };
                break;
            }
            worst = worst.min(covered);
        }
        situation.fields.truncate(first_field);
        situation.splits.remove(&column);
        Ok(worst)
    }

    /// The constructor that a test asks for, and the tests of its fields.
    fn open_test(&mut self, test: Test<'a>, first: usize) -> Result<(ConstructorId, Row<'a>)> {
        match test {
            Test::Constructor(id, patterns) => {
                self.spend(patterns.len())?;
                Ok((id, tests(patterns, |place| Column::Field(first + place))))
            }
            Test::Numeral(numeral) => {
                let numerals = self.kernel.numerals(numeral.data).ok_or(Flaw::Unbound)?;
                Ok(match numeral.predecessor() {
                    None => (numerals.zero, Vec::new()),
                    Some(n) => (numerals.successor, vec![(Column::Field(first), Test::Numeral(n))]),
                })
            }
        }
    }

    /// A case needs no clause if some variable in it has an empty type.
    fn refute(&mut self, situation: &Situation<'a>) -> Result<Covered> {
        // Compiled code may look for a clause before it takes an argument that only a split reveals.
        let sure = if situation.function.is_some() { self.modes.signature.len() } else { 1 };
        let columns = situation.arguments.iter().take(sure).chain(&situation.fields);
        let context = self.context.iter().rev().map(|(_, meaning)| meaning);
        let types: Vec<_> = columns.chain(context).map(|subject| subject.ty).collect();
        self.spend(types.len())?;
        for ty in types {
            if let Inhabited::No = self.inhabited(ty)? {
                return Ok(Covered::ByTypes);
            }
        }
        let patterns = self.describe(situation, (0..situation.arity).map(Column::Argument))?;
        Err(Fault::MissingCase { function: situation.function.cloned(), patterns }.into())
    }

    fn describe(
        &mut self,
        situation: &Situation<'a>,
        columns: impl Iterator<Item = Column>,
    ) -> Result<Vec<Pattern>> {
        let wildcard = &self.kernel.wildcard;
        let describe = |column| {
            self.step()?;
            let Some(&(id, first)) = situation.splits.get(&column) else {
                return Ok(Pattern::Variable(wildcard.clone()));
            };
            let is_sized = self.data(self.owner(id)?)?.kind == DataKind::SizedData;
            let fields = first..first + self.kernel.constructor(id).fields.len();
            let fields = self.describe(situation, fields.map(Column::Field as fn(_) -> _))?;
            Ok(Pattern::Constructor(id, is_sized.then(|| wildcard.clone()), fields))
        };
        columns.map(describe).collect()
    }
}

fn tests<'a>(patterns: &'a [Pattern], column: impl Fn(usize) -> Column) -> Row<'a> {
    let test = |(place, mut pattern): (usize, &'a Pattern)| {
        while let Pattern::Named(_, inner) = pattern {
            pattern = inner;
        }
        let test = match pattern {
            Pattern::Constructor(id, _, fields) => Test::Constructor(*id, fields),
            Pattern::Numeral(data, number, _) => Test::Numeral(Numeral::new(*data, number)),
            _ => return None,
        };
        Some((column(place), test))
    };
    patterns.iter().enumerate().filter_map(test).collect()
}
