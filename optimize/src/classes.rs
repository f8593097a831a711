//! Flow analysis by unification (Steensgaard, 1996): two places are in one class if a value may
//! pass between them, in either direction. It recovers what the erased types said, but that all
//! the types at which one polymorphic function is used share a class.
//!
//! A suspension is in the class of its value, and a function of several arguments is curried.

use std::collections::BTreeMap;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};

use miniagdac_ir::{
    Atom, Block, ConstructorId, Exit, Expr, FieldKind, FunctionId, Input, Label, Program,
    Statement, Var,
};

/// A variable or a result of some function, or a part of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(u32);
entity_impl!(Place);

/// Named by one of its places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class(Place);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Field(ConstructorId, u32),
    Argument,
    Result,
}

/// A data type, named by its first constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataType(ConstructorId);

impl DataType {
    pub fn of(program: &Program, constructor: ConstructorId) -> DataType {
        DataType(ConstructorId(program[constructor].siblings.start))
    }

    pub fn first(self) -> ConstructorId {
        self.0
    }

    pub fn constructors(
        self,
        program: &Program,
    ) -> impl ExactSizeIterator<Item = ConstructorId> + Clone + use<> {
        program[self.0].siblings.clone().map(ConstructorId)
    }
}

/// What some values have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sort {
    #[default]
    Nothing,
    Number,
    /// Evaluated, and of this one type.
    Data(DataType),
    Anything,
}

impl Sort {
    pub fn or(self, other: Sort) -> Sort {
        match (self, other) {
            (Sort::Nothing, either) | (either, Sort::Nothing) => either,
            _ if self == other => self,
            _ => Sort::Anything,
        }
    }
}

#[derive(Default)]
struct Contents {
    sort: Sort,
    has_suspensions: bool,
    has_dummy: bool,
    /// The runtime reads or shows these values.
    is_exposed: bool,
    parts: BTreeMap<Part, Place>,
}

/// Numbers the results and the variables of all functions.
pub struct Places {
    /// Where the results of each function start, and where its variables do.
    starts: PrimaryMap<FunctionId, (usize, usize)>,
    pub count: usize,
}

impl Places {
    pub fn new(program: &Program) -> Places {
        let mut count = 0;
        let starts = program.functions.iter().map(|function| {
            let starts = (count, count + function.result_count as usize);
            count = starts.1 + function.variable_count as usize;
            starts
        });
        Places { starts: starts.collect(), count }
    }

    pub fn variable(&self, id: FunctionId, var: Var) -> Place {
        Place::new(self.starts[id].1 + var.index())
    }

    pub fn results(&self, id: FunctionId) -> impl ExactSizeIterator<Item = Place> + Clone + use<> {
        (self.starts[id].0..self.starts[id].1).map(Place::new)
    }

    /// Of a function that returns one value.
    pub fn result(&self, id: FunctionId) -> Place {
        Place::new(self.starts[id].0)
    }
}

pub struct Classes {
    pub places: Places,
    parents: PrimaryMap<Place, Place>,
    contents: PrimaryMap<Place, Contents>,
}

impl Classes {
    /// Must run before anything is filled in.
    pub fn new(program: &Program) -> Classes {
        let places = Places::new(program);
        let parents = (0..places.count).map(Place::new).collect();
        let contents = (0..places.count).map(|_| Contents::default()).collect();
        let mut classes = Classes { places, parents, contents };
        for id in program.function_ids() {
            let joins = program[id].join_parameters();
            let mut unifier = Unifier { program, classes: &mut classes, id, joins };
            program[id].body.for_each_block(&mut |block| unifier.block(block));
        }
        let mut exposed = classes.read_arguments(program);
        exposed.extend(program.roots().map(|id| classes.places.result(id)));
        for place in classes.parents.keys() {
            classes.parents[place] = classes.find(place);
        }
        classes.apply_dummies();
        while let Some(place) = exposed.pop() {
            let contents = &mut classes.contents[classes.parents[place]];
            if !std::mem::replace(&mut contents.is_exposed, true) {
                exposed.extend(contents.parts.values());
            }
        }
        classes
    }

    pub fn of(&self, place: Place) -> Class {
        Class(self.parents[place])
    }

    pub fn of_variable(&self, id: FunctionId, var: Var) -> Class {
        self.of(self.places.variable(id, var))
    }

    /// Of a variable, or with none, of the one result.
    pub fn of_definition(&self, id: FunctionId, var: Option<Var>) -> Class {
        self.of(var.map_or(self.places.result(id), |var| self.places.variable(id, var)))
    }

    /// Nothing, if no code builds or reads that part.
    pub fn part(&self, class: Class, part: Part) -> Option<Class> {
        self.contents[class.0].parts.get(&part).map(|&place| self.of(place))
    }

    pub fn sort(&self, class: Class) -> Sort {
        self.contents[class.0].sort
    }

    pub fn is_exposed(&self, class: Class) -> bool {
        self.contents[class.0].is_exposed
    }

    /// Whether a value may hold another of its class, or may have very many parts.
    pub fn may_be_large(&self, class: Class) -> bool {
        const LIMIT: usize = 64;
        let mut pending = vec![class];
        for _ in 0..LIMIT {
            let Some(class) = pending.pop() else { return false };
            pending.extend(
                self.contents[class.0].parts.values().take(LIMIT).map(|&part| self.of(part)),
            );
        }
        true
    }

    pub fn has_functions(&self, class: Class) -> bool {
        self.part(class, Part::Result).is_some()
    }

    /// Whether a value may be, or may hold at any depth, a function or data that is suspended.
    pub fn may_hold_stream(&self, class: Class) -> bool {
        const LIMIT: usize = 64;
        let (mut seen, mut pending) = (Vec::new(), vec![class]);
        while let Some(class) = pending.pop() {
            let Contents { has_suspensions, parts, .. } = &self.contents[class.0];
            let is_lazy = *has_suspensions && !parts.is_empty();
            if is_lazy || self.has_functions(class) || seen.len() + parts.len() > LIMIT {
                return true;
            }
            if !seen.contains(&class) {
                seen.push(class);
                pending.extend(parts.values().map(|&part| self.of(part)));
            }
        }
        false
    }

    /// The classes of a function, and of what it gives after each further argument.
    pub fn applications(&self, function: Class) -> impl Iterator<Item = Class> {
        std::iter::successors(Some(function), |&class| self.part(class, Part::Result))
    }

    fn fresh(&mut self) -> Place {
        self.contents.push(Contents::default());
        self.parents.push(self.parents.next_key())
    }

    fn find(&mut self, mut place: Place) -> Place {
        while self.parents[place] != place {
            self.parents[place] = self.parents[self.parents[place]];
            place = self.parents[place];
        }
        place
    }

    fn contents_mut(&mut self, place: Place) -> &mut Contents {
        let class = self.find(place);
        &mut self.contents[class]
    }

    fn include(&mut self, place: Place, sort: Sort) {
        let contents = self.contents_mut(place);
        contents.sort = contents.sort.or(sort);
    }

    fn include_dummy(&mut self, place: Place) {
        self.include(place, Sort::Anything);
        self.contents_mut(place).has_dummy = true;
    }

    /// Applying the dummy gives the dummy, whatever the functions of its class give.
    fn apply_dummies(&mut self) {
        let mut pending: Vec<Place> =
            self.contents.keys().filter(|&it| self.contents[it].has_dummy).collect();
        while let Some(place) = pending.pop() {
            if let Some(Class(result)) = self.part(self.of(place), Part::Result)
                && !self.contents[result].has_dummy
            {
                self.include_dummy(result);
                pending.push(result);
            }
        }
    }

    fn suspend(&mut self, place: Place) {
        self.include(place, Sort::Anything);
        self.contents_mut(place).has_suspensions = true;
    }

    fn part_of(&mut self, whole: Place, part: Part) -> Place {
        if let Some(&known) = self.contents_mut(whole).parts.get(&part) {
            return known;
        }
        let place = self.fresh();
        self.contents_mut(whole).parts.insert(part, place);
        place
    }

    fn unify(&mut self, left: Place, right: Place) {
        let mut pending = Vec::new();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            let mut pair = [self.find(left), self.find(right)];
            if pair[0] != pair[1] {
                pair.sort_by_key(|&class| self.contents[class].parts.len());
                self.parents[pair[0]] = pair[1];
                let small = std::mem::take(&mut self.contents[pair[0]]);
                let large = &mut self.contents[pair[1]];
                large.sort = large.sort.or(small.sort);
                large.has_suspensions |= small.has_suspensions;
                large.has_dummy |= small.has_dummy;
                for (part, place) in small.parts {
                    pending.extend(large.parts.insert(part, place).map(|other| (place, other)));
                }
            }
            next = pending.pop();
        }
    }

    /// Gives the places of what the runtime builds for `main`.
    fn read_arguments(&mut self, program: &Program) -> Vec<Place> {
        let Some(main) = &program.main else { return Vec::new() };
        let mut pending = Vec::new();
        for (&var, parameter) in program[main.function].parameters.iter().zip(&main.parameters) {
            pending.push((self.places.variable(main.function, var), parameter.input));
        }
        if program.has_effects() {
            self.unify(pending[0].0, self.places.result(main.function));
        }
        let arguments = pending.iter().map(|argument| argument.0).collect();
        // Numbers from different arguments need not meet, so only data has one place for its type.
        let mut homes = BTreeMap::new();
        while let Some((place, input)) = pending.pop() {
            match &main.inputs[input.0 as usize] {
                Input::Number { unary: None, .. } => self.include(place, Sort::Number),
                Input::Number { unary: Some((_, successor)), .. } => {
                    self.include(place, Sort::Anything);
                    for field in 0..program[*successor].fields.len() as u32 {
                        let inner = self.part_of(place, Part::Field(*successor, field));
                        self.unify(place, inner);
                    }
                }
                Input::Dummy | Input::Unreadable => self.include_dummy(place),
                _ if let Some(home) = homes.insert(input.0, place) => self.unify(place, home),
                Input::Delayed(inner) => {
                    self.suspend(place);
                    pending.push((place, *inner));
                }
                Input::Data(choices) => {
                    for (id, inputs) in choices {
                        self.include(place, Sort::Data(DataType::of(program, *id)));
                        if program[*id].is_coinductive {
                            self.suspend(place);
                        }
                        let mut inputs = inputs.iter();
                        for (index, kind) in (0..).zip(&program[*id].fields) {
                            let field = self.part_of(place, Part::Field(*id, index));
                            match kind {
                                FieldKind::Hidden => self.include(field, Sort::Anything),
                                FieldKind::Memo => self.suspend(field),
                                FieldKind::Plain | FieldKind::Number | FieldKind::Recursive => {}
                            }
                            let input =
                                if *kind == FieldKind::Hidden { None } else { inputs.next() };
                            pending.extend(input.map(|&input| (field, input)));
                        }
                    }
                }
            }
        }
        arguments
    }
}

/// Adds the equations of one function.
struct Unifier<'a> {
    program: &'a Program,
    classes: &'a mut Classes,
    id: FunctionId,
    joins: SecondaryMap<Label, &'a [Var]>,
}

impl Unifier<'_> {
    fn variable(&self, var: Var) -> Place {
        self.classes.places.variable(self.id, var)
    }

    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            match statement {
                Statement::Let(var, expr) => self.expr(expr, self.variable(*var)),
                Statement::LetMany(vars, callee, arguments) => {
                    let targets: Vec<Place> = vars.iter().map(|&var| self.variable(var)).collect();
                    self.call(*callee, arguments, targets);
                }
                Statement::Join(..) => {}
                Statement::Fill { .. } => unreachable!("`fill` runs later"),
            }
        }
        let results = self.classes.places.results(self.id);
        match &block.exit {
            Exit::Tail(Expr::Call(callee, arguments)) => self.call(*callee, arguments, results),
            Exit::Tail(expr) => self.expr(expr, self.classes.places.result(self.id)),
            Exit::ReturnMany(atoms) => {
                atoms.iter().zip(results).for_each(|(atom, result)| self.atom(atom, result));
            }
            Exit::Jump(label, atoms) => self.pass(atoms, self.id, self.joins[*label]),
            Exit::If(..) | Exit::Switch(..) | Exit::Fail(_) => {}
        }
    }

    fn atom(&mut self, atom: &Atom, target: Place) {
        let sort = match atom {
            Atom::Var(var) => return self.classes.unify(self.variable(*var), target),
            Atom::Number(_) => Sort::Number,
            Atom::Constructor(id) => Sort::Data(DataType::of(self.program, *id)),
            Atom::Dummy => return self.classes.include_dummy(target),
        };
        self.classes.include(target, sort);
    }

    fn place_of(&mut self, atom: &Atom) -> Place {
        atom.as_var().map(|var| self.variable(var)).unwrap_or_else(|| self.classes.fresh())
    }

    fn pass(&mut self, arguments: &[Atom], owner: FunctionId, parameters: &[Var]) {
        for (argument, &parameter) in arguments.iter().zip(parameters) {
            self.atom(argument, self.classes.places.variable(owner, parameter));
        }
    }

    fn call(&mut self, id: FunctionId, atoms: &[Atom], targets: impl IntoIterator<Item = Place>) {
        self.pass(atoms, id, &self.program[id].parameters);
        for (result, target) in self.classes.places.results(id).zip(targets) {
            self.classes.unify(result, target);
        }
    }

    /// The places of the argument and the result of a function.
    fn function(&mut self, function: Place) -> (Place, Place) {
        self.classes.include(function, Sort::Anything);
        (
            self.classes.part_of(function, Part::Argument),
            self.classes.part_of(function, Part::Result),
        )
    }

    fn expr(&mut self, expr: &Expr, mut target: Place) {
        match expr {
            Expr::Atom(atom) | Expr::Force(atom) => self.atom(atom, target),
            Expr::Arithmetic(..) => self.classes.include(target, Sort::Number),
            Expr::Construct(id, fields) => {
                self.classes.include(target, Sort::Data(DataType::of(self.program, *id)));
                for (index, field) in (0..).zip(fields) {
                    let place = self.classes.part_of(target, Part::Field(*id, index));
                    self.atom(field, place);
                }
            }
            Expr::Field(object, id, index) => {
                let object = self.place_of(object);
                let field = self.classes.part_of(object, Part::Field(*id, *index));
                self.classes.unify(field, target);
            }
            Expr::Call(id, arguments) => self.call(*id, arguments, [target]),
            Expr::Closure(id, captured) | Expr::Suspend(_, id, captured) => {
                let awaited = &self.program[*id].parameters[captured.len()..];
                if awaited.is_empty() {
                    self.classes.suspend(target);
                }
                for &parameter in awaited {
                    let (argument, result) = self.function(target);
                    self.classes.unify(argument, self.classes.places.variable(*id, parameter));
                    target = result;
                }
                self.call(*id, captured, [target]);
            }
            Expr::Apply(function, arguments) => {
                let head = self.place_of(function);
                self.atom(function, head);
                let mut function = head;
                for atom in arguments {
                    let (argument, result) = self.function(function);
                    self.atom(atom, argument);
                    function = result;
                }
                self.classes.unify(function, target);
            }
        }
    }
}
