//! Gives the objects of each class of values only the fields that the program reads, where the
//! runtime neither shows nor builds them.
//!
//! ```text
//! bounded(n, _)                 =>   n                     a record of one field is that field
//! node(l, x, r, _)              =>   node'(l, x, r)
//! cons(pair(k, v), rest)        =>   cons'(k, v, rest)     if no pair is needed as a whole
//! ```
//!
//! Each class also gets a type of its own, so that what the back end finds out about the elements of
//! one list is not lost among those of all the others.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Class, Classes, DataType, Part, Sort};
use super::query::{atoms, for_each_definition, reads};
use super::{dead_code, sink};
use miniagdac_ir::{
    Atom, Block, Constructor, ConstructorId, Exit, Expr, FieldKind, FunctionId, Label, Names,
    Notation, Program, Statement, Var,
};

/// No larger record is stored inside another object.
const INLINE_FIELDS: usize = 4;
/// A type is copied for each class, so one with more constructors and fields is left alone.
const TYPE_SIZE: usize = 128;

type Field = (Class, ConstructorId, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Storage {
    Dropped,
    Kept,
    /// The fields of this record, in this class, stand in its place.
    Inlined(ConstructorId, Class),
}

#[derive(Default)]
struct Usage {
    /// In order of appearance.
    built: Vec<(Class, DataType)>,
    loaded: FxHashSet<Field>,
    /// A value from it is used other than to read it, or to store it in the same field.
    escaping: FxHashSet<Field>,
    /// An object is built to be stored in it.
    fresh: FxHashSet<Field>,
}

struct Layout {
    /// Nothing, if the object is just its one field.
    constructor: Option<ConstructorId>,
    fields: Vec<Storage>,
}

/// Must run before anything is filled in.
pub fn trim(program: &mut Program, has_streams: bool) -> usize {
    let classes = Classes::new(program);
    let mut usage = Usage::default();
    program.function_ids().for_each(|id| usage.add_function(program, &classes, id));
    let (mut layouts, mut seen) = (FxHashMap::default(), FxHashSet::default());
    let shared = usage.shared_types();
    for &(class, data) in &usage.built {
        let sizes =
            data.constructors(program).take(TYPE_SIZE + 1).map(|id| 1 + program[id].fields.len());
        if seen.insert((class, data))
            && !classes.is_exposed(class)
            && sizes.sum::<usize>() <= TYPE_SIZE
        {
            let storage = |id: ConstructorId| -> Vec<Storage> {
                let indices = 0..program[id].fields.len() as u32;
                indices.map(|index| usage.storage(program, &classes, (class, id, index))).collect()
            };
            let all: Vec<Vec<Storage>> = data.constructors(program).map(storage).collect();
            // A constructor that this class never has is no reason for a new type.
            let is_built = |id| classes.part(class, Part::Field(id, 0)).is_some();
            let mut cases = data.constructors(program).zip(&all).filter(|case| is_built(case.0));
            let is_record = all.len() == 1 && !program[data.first()].is_coinductive;
            if cases.any(|case| case.1.iter().any(|&it| it != Storage::Kept))
                || shared.contains(&data)
                || is_record && all[0].len() == 1
            {
                let declared = declare(program, data, all, is_record);
                layouts.extend(data.constructors(program).map(|id| (class, id)).zip(declared));
            }
        }
    }
    if layouts.is_empty() {
        return 0;
    }
    let bodies = program.function_ids().map(|id| {
        let (joins, names) = (program[id].join_parameters(), program[id].names());
        let (classes, layouts, statements) = (&classes, &layouts, Vec::new());
        let mut rewriter = Rewriter { program, classes, layouts, id, joins, names, statements };
        let mut body = program[id].body.clone();
        body.for_each_block_mut(&mut |block| rewriter.block(block));
        (id, body, rewriter.names)
    });
    for (id, body, names) in bodies.collect::<Vec<_>>() {
        let function = &mut program[id];
        if body != function.body {
            function.body = body;
            function.set_names(names);
            forward_fields(&mut function.body);
            dead_code::remove(function);
            sink::sink(function, has_streams, &|_| false);
        }
    }
    layouts.len()
}

/// Cancels the records that the rewriter builds where it loads an inlined one, and takes apart where
/// it stores one.
fn forward_fields(body: &mut Block) {
    let mut built: SecondaryMap<Var, Option<Expr>> = SecondaryMap::new();
    let mut copies: SecondaryMap<Var, Option<Atom>> = SecondaryMap::new();
    let resolve = |atom: &mut Atom, copies: &SecondaryMap<Var, Option<Atom>>| {
        if let Some(original) = atom.as_var().and_then(|var| copies[var].clone()) {
            *atom = original;
        }
    };
    body.for_each_block_mut(&mut |block| {
        for statement in &mut block.statements {
            statement.operands_mut().for_each(|atom| resolve(atom, &copies));
            match statement {
                Statement::Let(var, expr @ Expr::Construct(..)) => built[*var] = Some(expr.clone()),
                Statement::Let(var, Expr::Atom(atom)) => copies[*var] = Some(atom.clone()),
                Statement::Let(var, load) => copies[*var] = stored_field(load, &built),
                _ => {}
            }
        }
        block.exit.operands_mut().for_each(|atom| resolve(atom, &copies));
        if let Exit::Tail(load) = &mut block.exit
            && let Some(field) = stored_field(load, &built)
        {
            *load = Expr::Atom(field);
        }
    });
}

fn stored_field(load: &Expr, built: &SecondaryMap<Var, Option<Expr>>) -> Option<Atom> {
    let Expr::Field(Atom::Var(object), read, index) = load else { return None };
    let Some(Expr::Construct(id, fields)) = &built[*object] else { return None };
    (id == read).then(|| fields[*index as usize].clone())
}

/// Adds the constructors for a type that is stored in this way.
fn declare(
    program: &mut Program,
    data: DataType,
    all: Vec<Vec<Storage>>,
    is_record: bool,
) -> Vec<Layout> {
    let first = program.constructors.len() as u32;
    let siblings = first..first + all.len() as u32;
    let layouts = data.constructors(program).zip(all).map(|(old, fields)| {
        let width: usize = fields.iter().map(|storage| storage.width(program)).sum();
        if is_record && width == 1 {
            return Layout { constructor: None, fields };
        }
        let kinds = fields.iter().zip(&program[old].fields).flat_map(|(&storage, &kind)| {
            let is_recursive = storage == Storage::Kept && kind == FieldKind::Recursive;
            vec![if is_recursive { kind } else { FieldKind::Plain }; storage.width(program)]
        });
        let (siblings, kinds) = (siblings.clone(), kinds.collect());
        let new = Constructor {
            siblings,
            notation: Notation::Named,
            fields: kinds,
            ..program[old].clone()
        };
        program.constructors.push(new);
        Layout { constructor: Some(ConstructorId::new(program.constructors.len() - 1)), fields }
    });
    layouts.collect()
}

impl Storage {
    fn width(self, program: &Program) -> usize {
        match self {
            Storage::Dropped => 0,
            Storage::Kept => 1,
            Storage::Inlined(record, _) => program[record].fields.len(),
        }
    }
}

impl Usage {
    fn add_function(&mut self, program: &Program, classes: &Classes, id: FunctionId) {
        let function = &program[id];
        let (uses, mut harmless) = (function.use_counts(), reads(function));
        let mut loads: SecondaryMap<Var, Option<Field>> = SecondaryMap::new();
        let mut is_built: SecondaryMap<Var, bool> = SecondaryMap::new();
        for_each_definition(function, |result, expr| match expr {
            Expr::Field(Atom::Var(object), constructor, index) => {
                let field = (classes.of_variable(id, *object), *constructor, *index);
                self.loaded.insert(field);
                match result {
                    Some(var) => loads[var] = Some(field),
                    None => _ = self.escaping.insert(field),
                }
            }
            Expr::Construct(constructor, operands) => {
                let class = classes.of_definition(id, result);
                self.built.push((class, DataType::of(program, *constructor)));
                result.into_iter().for_each(|var| is_built[var] = true);
                for (index, var) in
                    (0..).zip(operands).filter_map(|it| Some((it.0, it.1.as_var()?)))
                {
                    let field = (class, *constructor, index);
                    harmless[var] += u32::from(loads[var] == Some(field));
                    self.fresh.extend(is_built[var].then_some(field));
                }
            }
            _ => {}
        });
        self.escaping
            .extend(loads.iter().filter(|it| uses[it.0] > harmless[it.0]).flat_map(|it| it.1));
    }

    /// Those that are built in several classes.
    fn shared_types(&self) -> FxHashSet<DataType> {
        let mut first = FxHashMap::default();
        let others = self.built.iter().filter(|it| *first.entry(it.1).or_insert(it.0) != it.0);
        others.map(|it| it.1).collect()
    }

    fn storage(&self, program: &Program, classes: &Classes, field: Field) -> Storage {
        let (class, id, index) = field;
        let held =
            classes.part(class, Part::Field(id, index)).filter(|_| self.loaded.contains(&field));
        let Some(held) = held else { return Storage::Dropped };
        match self.record_in(program, classes, field) {
            // Only the innermost records move, so none takes in itself.
            Some(record)
                if (0..program[record].fields.len() as u32).all(|inner| {
                    self.record_in(program, classes, (held, record, inner)).is_none()
                }) =>
            {
                Storage::Inlined(record, held)
            }
            _ => Storage::Kept,
        }
    }

    /// The small record that a field always holds, if it is built for the field and never leaves it.
    fn record_in(
        &self,
        program: &Program,
        classes: &Classes,
        field: Field,
    ) -> Option<ConstructorId> {
        let held = classes.part(field.0, Part::Field(field.1, field.2))?;
        let Sort::Data(data) = classes.sort(held) else { return None };
        let is_small = data.constructors(program).len() == 1
            && program[data.first()].fields.len() <= INLINE_FIELDS;
        (is_small && self.fresh.contains(&field) && !self.escaping.contains(&field))
            .then_some(data.first())
    }
}

struct Rewriter<'a> {
    program: &'a Program,
    classes: &'a Classes,
    layouts: &'a FxHashMap<(Class, ConstructorId), Layout>,
    id: FunctionId,
    joins: SecondaryMap<Label, &'a [Var]>,
    names: Names,
    statements: Vec<Statement>,
}

impl Rewriter<'_> {
    fn block(&mut self, block: &mut Block) {
        while let Exit::Switch(Atom::Var(var), cases, _) = &mut block.exit {
            let class = self.classes.of_variable(self.id, *var);
            if cases
                .iter_mut()
                .all(|case| self.renamed(class, case.0).map(|it| case.0 = it).is_some())
            {
                break;
            }
            let only = cases.swap_remove(0).1;
            block.continue_as(only);
        }
        for mut statement in std::mem::take(&mut block.statements) {
            match &mut statement {
                Statement::Let(var, expr) => {
                    self.expr(expr, self.classes.of_variable(self.id, *var))
                }
                Statement::LetMany(_, callee, arguments) => self.call(*callee, arguments),
                Statement::Join(..) | Statement::Fill { .. } => {}
            }
            self.statements.push(statement);
        }
        let results = self.classes.places.results(self.id).map(|place| self.classes.of(place));
        match &mut block.exit {
            Exit::Tail(expr) => results.take(1).for_each(|class| self.expr(expr, class)),
            Exit::ReturnMany(atoms) => self.literals(atoms, results.map(Some)),
            Exit::Jump(label, atoms) => self.pass(atoms, self.id, self.joins[*label]),
            _ => {}
        }
        block.statements = std::mem::take(&mut self.statements);
    }

    fn renamed(&self, class: Class, id: ConstructorId) -> Option<ConstructorId> {
        self.layouts.get(&(class, id)).map_or(Some(id), |layout| layout.constructor)
    }

    fn literals(&self, atoms: &mut [Atom], classes: impl Iterator<Item = Option<Class>>) {
        for (atom, class) in atoms.iter_mut().zip(classes) {
            if let (Atom::Constructor(id), Some(class)) = (atom, class) {
                *id = self.renamed(class, *id).unwrap_or(*id);
            }
        }
    }

    fn pass(&self, atoms: &mut [Atom], owner: FunctionId, parameters: &[Var]) {
        self.literals(
            atoms,
            parameters.iter().map(|&it| Some(self.classes.of_variable(owner, it))),
        );
    }

    fn call(&self, id: FunctionId, atoms: &mut [Atom]) {
        self.pass(atoms, id, &self.program[id].parameters);
    }

    fn expr(&mut self, expr: &mut Expr, class: Class) {
        let classes = self.classes;
        match expr {
            Expr::Atom(atom) | Expr::Force(atom) => {
                self.literals(std::slice::from_mut(atom), [Some(class)].into_iter())
            }
            Expr::Call(id, atoms) | Expr::Closure(id, atoms) | Expr::Suspend(_, id, atoms) => {
                self.call(*id, atoms)
            }
            Expr::Apply(Atom::Var(function), atoms) => {
                let stages = classes.applications(classes.of_variable(self.id, *function));
                self.literals(atoms, stages.map(|stage| classes.part(stage, Part::Argument)));
            }
            Expr::Construct(id, atoms) => {
                self.literals(
                    atoms,
                    (0..).map(|index| classes.part(class, Part::Field(*id, index))),
                );
                *expr = self.construct(class, *id, std::mem::take(atoms));
            }
            &mut Expr::Field(Atom::Var(object), id, index) => {
                *expr = self.load(object.into(), (classes.of_variable(self.id, object), id, index));
            }
            Expr::Arithmetic(..) | Expr::Apply(..) | Expr::Field(..) => {}
        }
    }

    fn bind(&mut self, expr: Expr) -> Var {
        let var = self.names.variable();
        self.statements.push(Statement::Let(var, expr));
        var
    }

    fn construct(&mut self, class: Class, id: ConstructorId, old: Vec<Atom>) -> Expr {
        let Some(layout) = self.layouts.get(&(class, id)) else { return Expr::Construct(id, old) };
        let mut new = Vec::new();
        for (atom, storage) in old.into_iter().zip(&layout.fields) {
            match *storage {
                Storage::Dropped => {}
                Storage::Kept => new.push(atom),
                Storage::Inlined(record, held) => {
                    for index in 0..storage.width(self.program) as u32 {
                        let field = self.load(atom.clone(), (held, record, index));
                        new.push(self.bind(field).into());
                    }
                }
            }
        }
        match layout.constructor {
            None => Expr::Atom(new.remove(0)),
            Some(id) if new.is_empty() => Expr::Atom(Atom::Constructor(id)),
            Some(id) => Expr::Construct(id, new),
        }
    }

    fn load(&mut self, object: Atom, (class, id, index): Field) -> Expr {
        let Some(layout) = self.layouts.get(&(class, id)) else {
            return Expr::Field(object, id, index);
        };
        let before = layout.fields[..index as usize].iter();
        let offset: usize = before.map(|storage| storage.width(self.program)).sum();
        let stored = |place: usize| match layout.constructor {
            Some(id) => Expr::Field(object.clone(), id, (offset + place) as u32),
            None => Expr::Atom(object.clone()),
        };
        match layout.fields[index as usize] {
            Storage::Dropped => Expr::Atom(Atom::Dummy),
            Storage::Kept => stored(0),
            storage @ Storage::Inlined(record, held) => {
                let places = 0..storage.width(self.program);
                let fields: Vec<Var> = places.map(|place| self.bind(stored(place))).collect();
                self.construct(held, record, atoms(&fields))
            }
        }
    }
}
