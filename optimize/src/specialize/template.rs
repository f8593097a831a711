//! What a copy of a function takes over from its call.
//!
//! Closures and constant data are copied. A suspension is only moved, when the call holds every
//! reference to it: a copy would run twice. So is a constructor, which would be built twice,
//! and a call that makes a function, which may then meet its application.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Context, User, makes_function};
use super::lineage::Weight;
use crate::Pass;
use crate::census::{Course, Interest};
use crate::query::{is_allocation, is_trivial, variables};
use crate::reduce::Reducer;
use miniagdac_ir::{
    Atom, ConstructorId, Expr, Function, FunctionId, Names, Operator, Program, Statement,
    Suspension, Var,
};

const OBJECT_LIMIT: usize = 32;
const DATA_LIMIT: usize = 300;
const PARAMETER_LIMIT: usize = 14;

#[derive(Clone)]
pub struct Definition {
    pub expr: Expr,
    pub place: usize,
    /// It is a constructor or a closure, made of literals and of other such objects.
    is_closed: bool,
    /// It is closed, and more like a program than like a table of numbers.
    is_code: bool,
    /// It is a closure, or a constructor with one inside.
    holds_closure: bool,
    /// It is a constructor around a number that has been counted down, as in `pos (n - 1)`.
    counts_down: bool,
}

/// The allocations and calls of the function that is being specialised in.
pub struct Scope {
    pub uses: SecondaryMap<Var, u32>,
    pub definitions: SecondaryMap<Var, Option<Definition>>,
    is_predecessor: SecondaryMap<Var, bool>,
}

impl Scope {
    pub fn new(function: &Function) -> Scope {
        let (definitions, is_predecessor) = Default::default();
        Scope { uses: function.use_counts(), definitions, is_predecessor }
    }

    pub fn define(&mut self, var: Var, expr: &Expr, place: usize, program: &Program) {
        self.is_predecessor[var] =
            matches!(expr, Expr::Arithmetic(Operator::SubtractSmaller, _, Atom::Number(_)));
        if !is_allocation(expr) && !matches!(expr, Expr::Call(..)) {
            return;
        }
        let is_closed = matches!(expr, Expr::Construct(..) | Expr::Closure(..))
            && variables(expr)
                .all(|part| self.definitions[part].as_ref().is_some_and(|d| d.is_closed));
        let is_code = is_closed && !self.is_table(expr, program);
        let holds_closure = match expr {
            Expr::Construct(..) => variables(expr)
                .any(|part| self.definitions[part].as_ref().is_some_and(|d| d.holds_closure)),
            other => matches!(other, Expr::Closure(..)),
        };
        let counts_down = matches!(expr, Expr::Construct(_, fields)
            if matches!(fields[..], [Atom::Var(only)] if self.is_predecessor[only]));
        self.definitions[var] = Some(Definition {
            expr: expr.clone(),
            place,
            is_closed,
            is_code,
            holds_closure,
            counts_down,
        });
    }

    /// Whether it holds numbers in a record, a list or a plain tree.
    fn is_table(&self, expr: &Expr, program: &Program) -> bool {
        let Expr::Construct(id, fields) = expr else { return false };
        let siblings = &program[*id].siblings;
        let is_sibling = |field| self.constructor(field).is_some_and(|id| siblings.contains(&id.0));
        fields.iter().any(|field| matches!(field, Atom::Number(_)))
            && (siblings.len() == 1 || siblings.len() == 2 && fields.iter().any(is_sibling))
    }

    fn expression(&self, atom: &Atom) -> Option<&Expr> {
        Some(&self.definitions[atom.as_var()?].as_ref()?.expr)
    }

    fn constructor(&self, atom: &Atom) -> Option<ConstructorId> {
        match (atom, self.expression(atom)) {
            (Atom::Constructor(id), _) | (_, Some(Expr::Construct(id, _))) => Some(*id),
            _ => None,
        }
    }
}

/// A call, a closure or a suspension.
pub struct Site {
    pub callee: FunctionId,
    pub arguments: Vec<Atom>,
    pub context: Option<Context>,
    /// The definitions from this place on are in the same block, so they run as often as the site.
    pub block_start: usize,
}

/// How much is taken over. Each is tried when those before it are too much.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Owned,
    Shared,
    Closed,
}

impl Reach {
    pub const ALL: [Reach; 3] = [Reach::Owned, Reach::Shared, Reach::Closed];
}

/// A site with its variables numbered in order of appearance, so that alike sites are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Template {
    pub callee: FunctionId,
    parameters: Vec<Var>,
    objects: Vec<(Var, Expr)>,
    arguments: Vec<Atom>,
    context: Option<Context>,
}

pub struct Found {
    pub template: Template,
    /// What the site passes for the parameters of the template.
    pub operands: Vec<Atom>,
    /// The variables that nothing uses any more.
    pub moved: Vec<Var>,
    pub weight: Weight,
}

/// How the objects that have been chosen so far refer to another.
#[derive(Default)]
struct Wish {
    owned_references: u32,
    is_wanted: bool,
    /// It goes to a parameter that a recursion changes.
    varies: bool,
}

struct Finder<'a> {
    scope: &'a Scope,
    reducer: &'a Reducer<'a>,
    /// By place: all references to an object are known before it is decided on.
    wishes: BTreeMap<(usize, Var), Wish>,
    chosen: FxHashSet<Var>,
    renamed: FxHashMap<Var, Var>,
    names: Names,
    found: Found,
}

impl Template {
    pub fn find(site: &Site, reach: Reach, scope: &Scope, reducer: &Reducer) -> Option<Found> {
        let template = Template {
            callee: site.callee,
            parameters: Vec::new(),
            objects: Vec::new(),
            arguments: Vec::new(),
            context: None,
        };
        let weight = reducer.specializations.weight(site.callee);
        let mut finder = Finder {
            scope,
            reducer,
            wishes: BTreeMap::new(),
            chosen: FxHashSet::default(),
            renamed: FxHashMap::default(),
            names: Names::default(),
            found: Found { template, operands: Vec::new(), moved: Vec::new(), weight },
        };
        finder.choose(site, reach)?;
        finder.found.template.arguments =
            finder.arguments(&reducer.interests[site.callee], &site.arguments);
        finder.found.template.context =
            site.context.as_ref().map(|context| finder.context(context));
        let Template { parameters, objects, arguments, context, .. } = &finder.found.template;
        let is_special = !objects.is_empty()
            || context.is_some()
            || arguments.iter().any(|atom| atom.as_var().is_none());
        (is_special && parameters.len() <= PARAMETER_LIMIT.max(site.arguments.len()))
            .then_some(finder.found)
    }

    /// The pass that gets the credit.
    pub fn pass(&self) -> Pass {
        let has_suspension =
            self.objects.iter().any(|object| matches!(object.1, Expr::Suspend(..)));
        match self.context.as_ref().map(|context| context.user) {
            Some(User::Application) => Pass::RaiseArity,
            Some(User::Consumer(..)) => Pass::FuseData,
            None if has_suspension => Pass::FuseStreams,
            None => Pass::Specialize,
        }
    }

    /// Whether it saves no more than the allocation of constructors.
    pub fn only_unboxes(&self) -> bool {
        self.context.is_none()
            && self.objects.iter().all(|object| matches!(object.1, Expr::Construct(..)))
    }

    pub fn instantiate(&self, program: &Program) -> Function {
        let mut copy = program[self.callee].clone();
        let first = copy.variable_count;
        copy.variable_count += (self.parameters.len() + self.objects.len()) as u32;
        let shift = |var: Var| Var(first + var.0);
        let shifted = |atom: &Atom| atom.as_var().map_or(atom.clone(), |var| shift(var).into());

        let objects = self.objects.iter().map(|(var, expr)| {
            let mut expr = expr.clone();
            expr.operands_mut().for_each(|atom| *atom = shifted(atom));
            Statement::Let(shift(*var), expr)
        });
        let parameters = self.parameters.iter().copied().map(shift);
        let bound: Vec<Var> = copy.parameters.splice(..self.arguments.len(), parameters).collect();
        let arguments = bound.into_iter().zip(&self.arguments);
        let arguments = arguments.map(|(var, atom)| Statement::Let(var, Expr::Atom(shifted(atom))));
        copy.body.statements.splice(..0, objects.chain(arguments));
        if let Some(Context { user, operands }) = &self.context {
            let operands = operands.iter().map(shifted).collect();
            Context { user: *user, operands }.absorb(&mut copy, program);
        }
        copy
    }
}

impl Finder<'_> {
    fn choose(&mut self, site: &Site, reach: Reach) -> Option<()> {
        let interests = &self.reducer.interests[site.callee];
        for (atom, interest) in site.arguments.iter().zip(interests) {
            self.wish(atom, true, *interest);
        }
        if let Some(context) = &site.context {
            for (atom, interest) in context.operands.iter().zip(&self.interests_of(context)) {
                self.wish(atom, true, *interest);
            }
        }
        let fuses_data = matches!(site.context, Some(Context { user: User::Consumer(..), .. }));
        let (mut objects, mut data) = (0, 0);
        while let Some(((place, var), wish)) = self.wishes.pop_last() {
            let definition = self.scope.definitions[var].as_ref()?;
            // With a memo inside, a copy serves only the first round, and can be fused no further.
            let must_wait =
                fuses_data && matches!(definition.expr, Expr::Suspend(Suspension::Memo, ..));
            let is_owned = reach == Reach::Owned
                && !must_wait
                && place >= site.block_start
                && wish.owned_references == self.scope.uses[var];
            // The copy then recurses on the number itself, which may have a closed form.
            let is_counter = is_owned
                && wish.varies
                && definition.counts_down
                && self.reducer.tally.is_on(Pass::Specialize);
            if !wish.is_wanted || !(is_counter || self.is_taken(definition, is_owned, reach)) {
                continue;
            }
            *(if definition.is_code { &mut data } else { &mut objects }) += 1;
            if objects > OBJECT_LIMIT || data > DATA_LIMIT {
                return None;
            }
            self.chosen.insert(var);
            self.found.moved.extend(is_owned.then_some(var));
            let interests = definition.expr.function().map(|id| &self.reducer.interests[id]);
            for (index, atom) in definition.expr.operands().enumerate() {
                let interest = interests.map_or(Interest::inspecting(true), |all| all[index]);
                self.wish(atom, is_owned, interest);
            }
        }
        Some(())
    }

    fn wish(&mut self, atom: &Atom, is_owned: bool, interest: Interest) {
        if let Atom::Var(var) = *atom
            && let Some(definition) = &self.scope.definitions[var]
        {
            let wish = self.wishes.entry((definition.place, var)).or_default();
            wish.owned_references += u32::from(is_owned);
            let is_call = matches!(definition.expr, Expr::Call(..));
            wish.varies |= interest.course == Course::Varying;
            wish.is_wanted |= interest.wants_objects() && (interest.usage.is_applied || !is_call);
        }
    }

    fn is_taken(&self, definition: &Definition, is_owned: bool, reach: Reach) -> bool {
        let Reducer { program, tally, .. } = self.reducer;
        match &definition.expr {
            Expr::Suspend(kind, id, _) => {
                let is_evaluated = *kind == Suspension::Memo && is_trivial(&program[*id]);
                tally.is_on(Pass::FuseStreams)
                    && (is_owned || is_evaluated && reach != Reach::Closed)
            }
            Expr::Call(id, _) => {
                let may_move = is_owned && !self.reducer.traits.has_streams;
                may_move && tally.is_on(Pass::RaiseArity) && makes_function(&program[*id])
            }
            _ if !tally.is_on(Pass::Specialize) => false,
            _ if definition.is_code => true,
            _ if reach == Reach::Closed => false,
            Expr::Closure(..) => true,
            // For one constructor of several, a copy would mostly serve a single round.
            Expr::Construct(id, _) => {
                let is_record = program[*id].siblings.len() == 1 || program[*id].is_coinductive;
                definition.holds_closure || is_record && (is_owned || definition.is_closed)
            }
            _ => false,
        }
    }

    fn interests_of(&self, context: &Context) -> Vec<Interest> {
        match context.user {
            User::Consumer(id, place) => {
                let mut interests = self.reducer.interests[id].clone();
                interests.remove(place);
                interests
            }
            // Nothing says what the function does with them, but a closure is there to be applied.
            User::Application => {
                let guess = |atom| {
                    Interest::inspecting(matches!(
                        self.scope.expression(atom),
                        Some(Expr::Closure(..))
                    ))
                };
                context.operands.iter().map(guess).collect()
            }
        }
    }

    fn context(&mut self, context: &Context) -> Context {
        match context.user {
            User::Application => self.found.weight.closures += context.operands.len(),
            User::Consumer(id, _) => {
                self.found.weight.add(self.reducer.specializations.weight(id));
                self.found.weight.nesting += 1;
            }
        }
        let operands = self.arguments(&self.interests_of(context), &context.operands);
        Context { user: context.user, operands }
    }

    fn arguments(&mut self, interests: &[Interest], arguments: &[Atom]) -> Vec<Atom> {
        let arguments = arguments.iter().zip(interests).map(|(atom, &interest)| {
            let is_kept = self.keeps_literal(atom, interest);
            if let (Atom::Number(number), true) = (atom, is_kept) {
                let number = number.to_usize().unwrap_or(usize::MAX);
                self.found.weight.numbers = self.found.weight.numbers.saturating_add(number);
            }
            self.operand(atom, is_kept)
        });
        arguments.collect()
    }

    fn keeps_literal(&self, atom: &Atom, interest: Interest) -> bool {
        self.reducer.tally.is_on(Pass::Specialize)
            && match atom {
                Atom::Number(number) => interest.wants(number),
                Atom::Constructor(_) => {
                    interest.usage.is_inspected
                        && (interest.course != Course::Varying || self.is_flag(atom))
                }
                Atom::Var(_) | Atom::Dummy => false,
            }
    }

    /// Whether it is a constructor of a type that has no fields at all.
    fn is_flag(&self, atom: &Atom) -> bool {
        let program = &*self.reducer.program;
        matches!(atom, Atom::Constructor(id)
            if program[*id].siblings.clone().all(|id| program[ConstructorId(id)].fields.is_empty()))
    }

    /// What stands for the atom in the template.
    fn operand(&mut self, atom: &Atom, keeps_literal: bool) -> Atom {
        let renamed = match atom.as_var() {
            None if keeps_literal => return atom.clone(),
            None => self.parameter(atom),
            Some(var) => match self.renamed.get(&var) {
                Some(&renamed) => renamed,
                None => {
                    let renamed = if self.chosen.contains(&var) {
                        self.object(var)
                    } else {
                        self.parameter(atom)
                    };
                    self.renamed.insert(var, renamed);
                    renamed
                }
            },
        };
        renamed.into()
    }

    fn parameter(&mut self, operand: &Atom) -> Var {
        let parameter = self.names.variable();
        self.found.template.parameters.push(parameter);
        self.found.operands.push(operand.clone());
        parameter
    }

    fn object(&mut self, var: Var) -> Var {
        let definition =
            self.scope.definitions[var].as_ref().expect("it was chosen for its definition");
        self.weigh(definition);
        let mut expr = definition.expr.clone();
        if let Expr::Suspend(_, id, arguments) | Expr::Call(id, arguments) = &mut expr {
            *arguments = self.arguments(&self.reducer.interests[*id], arguments);
        } else {
            let keeps_literals = definition.is_code || matches!(expr, Expr::Closure(..));
            let interests = expr.function().map(|id| &self.reducer.interests[id]);
            for (index, atom) in expr.operands_mut().enumerate() {
                let is_fuel = interests.is_some_and(|all| all[index].is_fuel(atom));
                *atom = self.operand(atom, keeps_literals && !is_fuel || self.is_flag(atom));
            }
        }
        let object = self.names.variable();
        self.found.template.objects.push((object, expr));
        object
    }

    fn weigh(&mut self, definition: &Definition) {
        let weight = &mut self.found.weight;
        if let Some(id) = definition.expr.function() {
            weight.add(self.reducer.specializations.weight(id));
        }
        match &definition.expr {
            Expr::Closure(..) | Expr::Call(..) => weight.closures += 1,
            Expr::Suspend(..) => weight.suspensions += 1,
            Expr::Construct(..) if definition.is_code => weight.data += 1,
            Expr::Construct(id, fields) => {
                let siblings = &self.reducer.program[*id].siblings;
                let nested = fields.iter().filter(|field| {
                    field.as_var().is_some_and(|var| self.chosen.contains(&var))
                        && self.scope.constructor(field).is_some_and(|id| siblings.contains(&id.0))
                });
                weight.nesting += nested.count();
            }
            _ => {}
        }
    }
}
