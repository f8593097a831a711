//! Which cases a match leaves out, and which of its clauses no value reaches.
//!
//! The case tree is walked with types. Each branch assumes its constructor, which refines the
//! indices; a branch whose constructor clashes with them is skipped. A missing leaf is harmless if
//! some value at hand turns out to have no possible constructor. Below the staged leaf of a wide
//! match a search proposes the cases, and only those are walked.

use rustc_hash::FxHashMap;

use super::pattern::component_mode;
use super::suggestions::Speller;
use crate::classic::conversion::{Solvable, Unifier};
use crate::classic::evaluation::{Assumptions, Elimination, Kind, Rollback, Semantics, Value};
use crate::core::{
    Binder, Clause, ConstructorId, Copattern, Field, Leaf, Mode, Pattern, Program, Slot, Tree,
    Typing, missing_cases, reached_clauses,
};
use crate::editor::index::Probe;

pub const PATTERNS_LISTED: usize = 8;
const PATTERNS_SUGGESTED: usize = 200;
/// How many constructors deep the search for an empty type goes.
const REFUTATION_DEPTH: u32 = 3;
/// A type defined by a `cofun` may take arguments for ever.
const MOST_UNFOLDINGS: usize = 2;

struct Walk<'a> {
    semantics: &'a mut Semantics,
    clauses: &'a [Clause],
    slots: Vec<Value>,
    /// The variables around a `case`.
    locals: Vec<Value>,
    /// The arguments and projections on the path from the root.
    spine: Vec<Elimination>,
    /// The arguments that take no pattern.
    hidden: Vec<Value>,
    /// The solutions that the tests on the path have given.
    shapes: Vec<Value>,
    probe: Option<&'a Probe>,
    found: Coverage,
    path: Path,
    unintroduced: Unintroduced,
}

/// The branch that is taken at each fork of a tree.
type Path = Vec<usize>;

/// For each missing leaf that is visited, the arguments that its type always goes on to take.
type Unintroduced = FxHashMap<Path, Vec<Binder>>;

/// What a walk has found.
pub struct Coverage {
    /// For each clause, whether some value gets there.
    pub is_reached: Vec<bool>,
    /// The first few cases that are left out, and one more if there are more.
    pub missing: Vec<Vec<Copattern>>,
    /// For a probe: all of them, as patterns that can be pasted.
    pub suggested: Vec<String>,
}

/// How many arguments a function of this type takes, whatever their values.
pub fn sure_arity(semantics: &mut Semantics, ty: &Value) -> usize {
    parameters(semantics, ty).len()
}

/// The same for the arguments and projections of a clause.
pub fn sure_patterns(semantics: &mut Semantics, ty: &Value, clause: &Clause) -> usize {
    let mut ty = ty.clone();
    let rest_after = |pattern: &Copattern| {
        let form = semantics.carrier(&ty);
        ty = match (pattern, form.kind()) {
            (Copattern::Argument(..), Kind::Pi(pi)) => semantics.open(pi).1,
            (Copattern::Project(field), _) => {
                let (data, arguments) = form.as_data()?;
                (semantics.program[data].constructors == [field.constructor]).then_some(())?;
                let signature = semantics.general_constructor_type(field.constructor, &arguments);
                semantics.open_arguments(field.constructor, &signature).0[field.position as usize]
                    .variable_type()?
            }
            _ => return None,
        };
        Some(())
    };
    clause.patterns.iter().map_while(rest_after).count()
}

/// Also makes each missing leaf take the rest of the arguments.
pub fn of_function(
    semantics: &mut Semantics,
    tree: &mut Tree,
    clauses: &[Clause],
    ty: &Value,
    probe: Option<&Probe>,
) -> Coverage {
    let mut walk = Walk::new(semantics, clauses, probe);
    walk.tree(tree, Some(ty.clone()));
    for (path, binders) in &walk.unintroduced {
        introduce_before_failing(tree, path, binders);
    }
    walk.found
}

/// The scrutinee is a variable, so that matching it refines the types of the `locals`.
pub fn of_case(
    semantics: &mut Semantics,
    tree: &Tree,
    clauses: &[Clause],
    scrutinee: Value,
    locals: Vec<Value>,
    probe: Option<&Probe>,
) -> Coverage {
    let mut walk = Walk { locals, ..Walk::new(semantics, clauses, probe) };
    walk.spine.push(Elimination::Apply(Mode::Kept, scrutinee.clone()));
    walk.with_slots(vec![scrutinee], tree, None);
    walk.found
}

/// A new variable for each argument that `ty` takes.
fn parameters(semantics: &mut Semantics, ty: &Value) -> Vec<(Binder, Value)> {
    let (mut all, mut ty, mut unfoldings) = (Vec::new(), ty.clone(), 0);
    while let Kind::Pi(pi) = semantics.carrier(&ty).kind() {
        unfoldings += usize::from(semantics.whnf(&ty).is_stuck());
        if unfoldings > MOST_UNFOLDINGS {
            break;
        }
        let mode = semantics.mode(pi.polarity, &pi.domain);
        let variable;
        (variable, ty) = semantics.open(pi);
        all.push((Binder { name: pi.name.clone(), mode }, variable));
    }
    all
}

/// A function fails only once it has all its arguments: one of them may be what is impossible.
fn introduce_before_failing(tree: &mut Tree, path: &[usize], binders: &[Binder]) {
    let (next, path) = match tree {
        Tree::Introduce(_, inner) | Tree::Unpair(_, _, inner) | Tree::Delay(_, inner) => {
            (Some(&mut **inner), path)
        }
        Tree::Switch { branches, otherwise, .. } => {
            (branches.get_mut(path[0]).map(|it| &mut it.1).or(otherwise.as_deref_mut()), &path[1..])
        }
        Tree::Equals { then, otherwise, .. } => {
            (Some(&mut **if path[0] == 0 { then } else { otherwise }), &path[1..])
        }
        Tree::Record(_, fields) => (fields[path[0]].as_mut(), &path[1..]),
        Tree::Leaf(_) | Tree::Missing => {
            let introduce = |rest, it: &Binder| Tree::Introduce(it.clone(), Box::new(rest));
            return *tree = binders.iter().rfold(Tree::Missing, introduce);
        }
    };
    introduce_before_failing(next.expect("the walk took this path"), path, binders);
}

impl Rollback for Walk<'_> {
    type Snapshot = (Assumptions, usize, usize);

    fn snapshot(&self) -> Self::Snapshot {
        (self.semantics.snapshot(), self.shapes.len(), self.path.len())
    }

    fn roll_back(&mut self, (assumptions, shapes, forks): Self::Snapshot) {
        self.semantics.roll_back(assumptions);
        self.shapes.truncate(shapes);
        self.path.truncate(forks);
    }
}

impl Typing for Walk<'_> {
    fn program(&self) -> &Program {
        &self.semantics.program
    }

    fn spend(&mut self, steps: u64) -> bool {
        self.semantics.budget.spend(steps)
    }

    fn is_possible(&mut self, case: &Tree) -> bool {
        let (listed, probe) = (std::mem::take(&mut self.found.missing), self.probe.take());
        self.tree(case, None);
        self.probe = probe;
        !std::mem::replace(&mut self.found.missing, listed).is_empty()
    }
}

impl<'a> Walk<'a> {
    fn new(
        semantics: &'a mut Semantics,
        clauses: &'a [Clause],
        probe: Option<&'a Probe>,
    ) -> Walk<'a> {
        let is_reached = vec![false; clauses.len()];
        Walk {
            semantics,
            clauses,
            slots: Vec::new(),
            locals: Vec::new(),
            spine: Vec::new(),
            hidden: Vec::new(),
            shapes: Vec::new(),
            probe,
            found: Coverage { is_reached, missing: Vec::new(), suggested: Vec::new() },
            path: Vec::new(),
            unintroduced: FxHashMap::default(),
        }
    }

    fn with_slots(&mut self, values: Vec<Value>, tree: &Tree, result: Option<Value>) {
        let before = self.slots.len();
        self.slots.extend(values);
        self.tree(tree, result);
        self.slots.truncate(before);
    }

    /// `result` is the type of what the tree gives, where that is known.
    fn tree(&mut self, tree: &Tree, result: Option<Value>) {
        if !self.semantics.budget.spend(4) {
            return;
        }
        self.scoped(|this| match tree {
            Tree::Leaf(leaf) if leaf.is_staged(this.clauses) => this.stages(leaf),
            Tree::Leaf(leaf) => this.found.is_reached[leaf.clause] = true,
            Tree::Missing => this.missing_leaf(result),
            Tree::Delay(_, inner) => this.tree(inner, result),
            Tree::Introduce(binder, inner) => this.introduce(binder, inner, result),
            Tree::Record(id, fields) => this.record(*id, fields, result),
            Tree::Unpair(slot, mode, inner) => this.unpair(*slot, *mode, inner, result),
            Tree::Switch { slot, branches, otherwise } => {
                this.switch(*slot, branches, otherwise.as_deref(), result);
            }
            Tree::Equals { slot, data, number, then, otherwise } => {
                this.scoped(|this| {
                    this.refine(
                        &this.slots[slot.0 as usize].clone(),
                        Value::numeral(*data, number.clone()),
                    );
                    this.path.push(0);
                    this.tree(then, result.clone());
                });
                this.path.push(1);
                this.tree(otherwise, result);
            }
        });
    }

    /// A stage fails at once, so no later argument can show that a case is impossible.
    fn stages(&mut self, leaf: &Leaf) {
        for clause in reached_clauses(&self.semantics.program, self.clauses, leaf) {
            self.found.is_reached[clause] = true;
        }
        // The cases are no part of the tree, so what is noted of their leaves is dropped with them.
        let unintroduced = std::mem::take(&mut self.unintroduced);
        let (clauses, most) = (self.clauses, self.most_missing());
        for case in missing_cases(self, clauses, leaf, most) {
            self.tree(&case, None);
        }
        self.unintroduced = unintroduced;
    }

    /// Forces a type. If it is stuck, it may be waiting for an erased argument, which the tree
    /// does not test: those that have only one possible constructor are then opened.
    fn expose(&mut self, ty: Option<Value>) -> Option<Value> {
        let ty = self.semantics.carrier(&ty?);
        if !ty.is_stuck() {
            return Some(ty);
        }
        for value in self.slots.clone() {
            if let Some((id, arguments)) = self.only_constructor(&value) {
                self.assume(&value, id, Some(&arguments));
            }
        }
        Some(self.semantics.carrier(&ty))
    }

    /// For a value that is still unknown: its constructor, if only one is possible, and the
    /// arguments of its type.
    fn only_constructor(&mut self, value: &Value) -> Option<(ConstructorId, Vec<Value>)> {
        self.semantics.whnf(value).as_variable()?;
        let (data, arguments) = self.semantics.as_constructed(&value.variable_type()?)?;
        let possible = self.semantics.possible_constructors(data, &arguments);
        (possible.len() == 1).then(|| (possible[0], arguments))
    }

    fn refine(&mut self, value: &Value, shape: Value) {
        let value = self.semantics.whnf(value);
        if value.as_variable().is_some() {
            self.semantics.solve_unless_cyclic(&value, &shape);
            self.shapes.push(shape);
        }
    }

    /// Assumes that `id` built `value`. Returns its arguments, unless that is impossible.
    fn assume(
        &mut self,
        value: &Value,
        id: ConstructorId,
        arguments: Option<&[Value]>,
    ) -> Option<Vec<Value>> {
        let parts = match arguments {
            Some(arguments) => self.semantics.assume_constructor(id, arguments)?,
            None => self.semantics.program[id]
                .arguments
                .iter()
                .map(|it| Value::fresh(&it.name, None))
                .collect(),
        };
        let known = self.semantics.force(value);
        match self.semantics.as_constructor(&known) {
            Some((other, _)) if other != id => {
                return (!self.semantics.are_distinct(other, id)).then_some(parts);
            }
            Some((_, values)) => {
                for (part, value) in self.semantics.kept(id, parts.iter().zip(values)) {
                    self.refine(part, value);
                }
            }
            None => self.refine(value, Value::new(Kind::Construct(id, parts.clone().into()))),
        }
        Some(parts)
    }

    fn introduce(&mut self, binder: &Binder, inner: &Tree, result: Option<Value>) {
        let function = self.expose(result);
        let (variable, result) = match function.as_ref().map(Value::kind) {
            Some(Kind::Pi(pi)) => {
                let variable = Value::fresh(&binder.name, Some(pi.domain.clone()));
                self.hidden.extend(pi.is_hidden.then(|| variable.clone()));
                let result = self.semantics.instantiate(&pi.body, &variable);
                (variable, Some(result))
            }
            _ => (Value::fresh(&binder.name, None), None),
        };
        self.spine.push(Elimination::Apply(binder.mode, variable.clone()));
        self.with_slots(vec![variable], inner, result);
        self.spine.pop();
    }

    /// The record is yet to be built, so its target says nothing of the values at hand.
    fn record(&mut self, id: ConstructorId, fields: &[Option<Tree>], result: Option<Value>) {
        let arguments = self.expose(result).and_then(|ty| ty.as_data()).map(|it| it.1);
        let parts = arguments.map(|arguments| {
            let signature = self.semantics.general_constructor_type(id, &arguments);
            let (parts, target) = self.semantics.open_arguments(id, &signature);
            let own = Solvable::These { variables: &parts, confirms: false };
            Unifier::new(self.semantics, own).learn_from_target(&target, &arguments, None);
            parts
        });
        for (position, tree) in (0..).zip(fields) {
            let Some(tree) = tree else { continue };
            self.spine.push(Elimination::Project(Field { constructor: id, position }));
            self.path.push(position as usize);
            self.tree(
                tree,
                parts.as_ref().and_then(|parts| parts[position as usize].variable_type()),
            );
            self.path.pop();
            self.spine.pop();
        }
    }

    /// Opens a value of a Sigma type, or of an unknown one.
    fn components(&mut self, value: &Value, mode: Mode, ty: Option<&Value>) -> Vec<Value> {
        let name = "_".into();
        let sigma =
            ty.and_then(|ty| if let Kind::Sigma(sigma) = ty.kind() { Some(sigma) } else { None });
        let first = Value::fresh(&name, sigma.map(|sigma| sigma.domain.clone()));
        let second =
            Value::fresh(&name, sigma.map(|sigma| self.semantics.instantiate(&sigma.body, &first)));
        self.refine(value, Value::new(Kind::Pair(mode, first.clone(), second.clone())));
        vec![first, second]
    }

    fn unpair(&mut self, slot: Slot, mode: Mode, inner: &Tree, result: Option<Value>) {
        let value = self.slots[slot.0 as usize].clone();
        let ty = self.expose(value.variable_type());
        let components = self.components(&value, mode, ty.as_ref());
        self.with_slots(components, inner, result);
    }

    fn switch(
        &mut self,
        slot: Slot,
        branches: &[(ConstructorId, Tree)],
        otherwise: Option<&Tree>,
        result: Option<Value>,
    ) {
        let value = self.slots[slot.0 as usize].clone();
        let Some(data) = branches.first().map(|(id, _)| self.semantics.program[*id].data) else {
            return;
        };
        let ty = self.expose(value.variable_type()).and_then(|ty| ty.as_data());
        let arguments = ty.filter(|(found, _)| *found == data).map(|(_, arguments)| arguments);
        for id in self.semantics.program[data].constructors.clone() {
            let fork = branches.binary_search_by_key(&id, |it| it.0).unwrap_or(branches.len());
            let own = branches.get(fork).map(|it| &it.1);
            let Some(tree) = own.or(otherwise) else { continue };
            if matches!(tree, Tree::Leaf(leaf) if self.found.is_reached[leaf.clause]) {
                continue;
            }
            self.path.push(fork);
            self.scoped(|this| match (this.assume(&value, id, arguments.as_deref()), own) {
                (Some(parts), Some(_)) => this.with_slots(parts, tree, result.clone()),
                (Some(_), None) => this.tree(tree, result.clone()),
                (None, _) => {}
            });
            self.path.pop();
        }
    }

    fn missing_leaf(&mut self, result: Option<Value>) {
        let later = result.map_or(Vec::new(), |ty| parameters(self.semantics, &ty));
        let binders = self.unintroduced.entry(self.path.clone());
        let binders = binders.or_insert(later.iter().map(|it| it.0.clone()).collect());
        let shared = binders.iter().zip(&later).take_while(|(old, new)| old.mode == new.0.mode);
        binders.truncate(shared.count());
        if self.found.missing.len() >= self.most_missing() {
            return;
        }
        let mut unknown = Vec::new();
        let at_hand = Elimination::arguments(&self.spine).into_iter().chain(self.locals.clone());
        for value in at_hand.chain(later.into_iter().map(|it| it.1)) {
            collect_unknown(&value, &mut unknown);
        }
        if !self.scoped(|this| this.is_refuted(&unknown, REFUTATION_DEPTH)) {
            let patterns = self.spine.iter().map(|elimination| match elimination {
                Elimination::Apply(mode, value) => {
                    Copattern::Argument(*mode, self.pattern(value, *mode))
                }
                Elimination::Project(field) => Copattern::Project(*field),
            });
            let patterns = patterns.collect();
            self.found.missing.push(patterns);
            self.suggest();
        }
    }

    fn most_missing(&self) -> usize {
        if self.probe.is_some() { PATTERNS_SUGGESTED } else { PATTERNS_LISTED + 1 }
    }

    /// Notes the path as source text. A size has a successor pattern if it has one in some clause.
    fn suggest(&mut self) {
        let Some(probe) = self.probe else { return };
        let is_successor = |position: usize| {
            let mut patterns = self.clauses.iter().filter_map(|it| it.patterns.get(position));
            patterns.any(|it| matches!(it, Copattern::Argument(_, Pattern::Successor(..))))
        };
        let words = self.semantics.on_the_side(|semantics| {
            let mut spine = Vec::new();
            for (position, elimination) in self.spine.iter().enumerate() {
                spine.push(match elimination {
                    Elimination::Apply(_, it) if self.hidden.iter().any(|other| other.is(it)) => {
                        continue;
                    }
                    Elimination::Apply(_, it) if is_successor(position) => {
                        let predecessor = Value::fresh(&it.as_variable()?.name, it.variable_type());
                        semantics.solve(it, predecessor.successor());
                        ("$".to_owned(), Some(predecessor))
                    }
                    Elimination::Apply(_, it) => (String::new(), Some(it.clone())),
                    Elimination::Project(Field { constructor, position }) => {
                        let binder = &semantics.program[*constructor].arguments[*position as usize];
                        (format!(".{}", binder.name), None)
                    }
                });
            }
            let mut speller = Speller::new(semantics, probe, &self.shapes);
            let words = spine.into_iter().map(|(sign, variable)| {
                sign + &variable.map_or(String::new(), |it| speller.pattern(&it))
            });
            Some(words.collect::<Vec<_>>())
        });
        self.found.suggested.extend(words.map(|it| it.join(" ")));
    }

    /// Whether the `unknown` values cannot all exist. A value with one possible constructor is
    /// opened for good; one with several, only to see whether each has an impossible argument.
    fn is_refuted(&mut self, unknown: &[Value], depth: u32) -> bool {
        let mut inner = Vec::new();
        for value in unknown.iter().filter(|_| depth > 0) {
            let ty = value.variable_type().map(|ty| self.semantics.without_singletons(&ty));
            if let Some(Kind::Sigma(sigma)) = ty.as_ref().map(Value::kind) {
                inner.extend(self.components(value, component_mode(sigma), ty.as_ref()));
                continue;
            }
            // Unification may have given the value a shape, but its type must still be inhabited.
            let data = ty.and_then(|ty| self.semantics.as_constructed(&ty));
            let Some((data, arguments)) = data.filter(|_| self.semantics.budget.spend(16)) else {
                continue;
            };
            let possible = self.semantics.possible_constructors(data, &arguments);
            if let [only] = possible[..] {
                let Some(parts) = self.assume(value, only, Some(&arguments)) else { return true };
                inner.extend(parts);
            } else if possible.into_iter().all(|id| {
                self.scoped(|this| {
                    this.assume(value, id, Some(&arguments))
                        .is_none_or(|it| this.is_refuted(&it, depth - 1))
                })
            }) {
                return true;
            }
        }
        let is_open =
            |value: &&Value| value.as_variable().is_some_and(|it| it.solution.borrow().is_none());
        !inner.is_empty() && {
            inner.extend(unknown.iter().filter(is_open).cloned());
            self.is_refuted(&inner, depth - 1)
        }
    }

    fn pattern(&self, value: &Value, mode: Mode) -> Pattern {
        let solution = value.solution();
        match (solution, value.kind()) {
            _ if !mode.is_kept() => Pattern::Variable("_".into()),
            (Some(solution), _) => self.pattern(&solution, mode),
            (_, Kind::Numeral(data, number)) => Pattern::Numeral(*data, number.clone()),
            (_, Kind::Pair(mode, first, second)) => Pattern::Pair(
                *mode,
                self.pattern(first, *mode).into(),
                self.pattern(second, Mode::Kept).into(),
            ),
            (_, Kind::Construct(id, parts)) => {
                let parts = parts.iter().zip(&self.semantics.program[*id].arguments);
                let arguments =
                    parts.map(|(part, binder)| self.pattern(part, binder.mode)).collect();
                Pattern::Constructor { id: *id, is_dotted: false, arguments }
            }
            _ => Pattern::Variable("_".into()),
        }
    }
}

/// The parts of `value` that the tree has not opened.
fn collect_unknown(value: &Value, unknown: &mut Vec<Value>) {
    match value.kind() {
        Kind::Variable(variable) => match &*variable.solution.borrow() {
            Some(solution) => collect_unknown(solution, unknown),
            None => unknown.push(value.clone()),
        },
        Kind::Construct(_, parts) => parts.iter().for_each(|part| collect_unknown(part, unknown)),
        Kind::Pair(_, first, second) => {
            [first, second].into_iter().for_each(|it| collect_unknown(it, unknown))
        }
        _ => {}
    }
}
