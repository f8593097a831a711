//! Decides which places hold their values in parts.
//!
//! A place is worth splitting if some allocation reaches it and something after it takes the value
//! apart. It stays whole if that would build an object a second time: when a value that exists
//! already may come in, and the whole is needed further on.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};

use super::Kinds;
use super::layout::Layout;
use crate::classes::{Classes, DataType, Place, Sort};
use crate::cycles::Cycles;
use crate::query::{has_tail, own_call, variables};
use miniagdac_ir::{
    Atom, Block, ConstructorId, Exit, Expr, FunctionId, Label, Program, Statement, Var,
};

const RESULT_LIMIT: usize = 6;
const PARAMETER_LIMIT: usize = 12;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Role {
    /// It holds whole values, whatever the plan.
    #[default]
    Whole,
    /// A `let` of a constructor, whose parts are at hand.
    Built,
    Parameter,
    Result,
    /// It names a result of a call, and is split if that is.
    Returned,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Plain,
    /// Out of a loop, so that building the object here costs once for all its rounds.
    LoopExit,
    /// From result to result. The caller cannot take the value apart without a frame.
    TailCall,
}

#[derive(Clone, Default)]
struct Node {
    role: Role,
    sort: Sort,
    sources: Vec<(Place, Move)>,
    targets: Vec<(Place, Move)>,
    /// An allocation may reach it.
    is_fresh: bool,
    /// An object that exists anyway may reach it.
    is_stale: bool,
    /// The dummy may reach it.
    is_hollow: bool,
    /// It is taken apart, here or further on.
    is_read: bool,
    /// The whole value is needed here.
    escapes: bool,
    /// It names the result of a call of its own function.
    is_recursive: bool,
    layout: Option<Layout>,
}

pub struct Plan {
    pub classes: Classes,
    nodes: PrimaryMap<Place, Node>,
    changed_signatures: SecondaryMap<FunctionId, bool>,
    touched: SecondaryMap<FunctionId, bool>,
    pub count: Kinds<usize>,
}

impl Plan {
    pub fn new(
        program: &Program,
        is_on: Kinds<bool>,
        is_fixed: &SecondaryMap<FunctionId, bool>,
    ) -> Plan {
        let classes = Classes::new(program);
        let nodes = (0..classes.places.count).map(|_| Node::default()).collect();
        let (changed_signatures, touched, count) = Default::default();
        let mut plan = Plan { classes, nodes, changed_signatures, touched, count };
        let mut groups = Vec::new();
        for id in program.function_ids() {
            let joins = program[id].join_parameters();
            let is_loop = has_tail(&program[id], |expr| own_call(expr, id).is_some());
            let mut survey = Survey { program, plan: &mut plan, id, joins, is_loop };
            groups.extend(survey.function(is_fixed[id]));
        }
        plan.propagate();
        plan.choose(program, is_on, &groups);
        plan.note_changes(program);
        plan
    }

    /// How a variable or a result is split, if it is.
    pub fn layout(&self, place: Place) -> Option<Layout> {
        self.nodes[place].layout
    }

    pub fn changes_signature(&self, id: FunctionId) -> bool {
        self.changed_signatures[id]
    }

    /// Whether the function's code changes.
    pub fn touches(&self, id: FunctionId) -> bool {
        self.touched[id]
    }

    /// Finds what may reach each place, and whether it is read.
    fn propagate(&mut self) {
        for (place, node) in self.nodes.iter_mut().filter(|it| it.1.role == Role::Whole) {
            (node.sort, node.is_fresh) = (self.classes.sort(self.classes.of(place)), false);
        }
        let mut pending: Vec<Place> = self.nodes.keys().rev().collect();
        while let Some(place) = pending.pop() {
            let Node { sort, is_fresh, is_hollow, is_read, .. } = self.nodes[place];
            for index in 0..self.nodes[place].targets.len() {
                let target = self.nodes[place].targets[index].0;
                let node = &mut self.nodes[target];
                let old = (node.sort, node.is_fresh, node.is_hollow);
                let new = (old.0.or(sort), old.1 || is_fresh, old.2 || is_hollow);
                if new != old && node.role != Role::Whole {
                    (node.sort, node.is_fresh, node.is_hollow) = new;
                    pending.push(target);
                }
            }
            let is_passed_back = is_read && self.nodes[place].role != Role::Whole;
            for index in (0..self.nodes[place].sources.len()).filter(|_| is_passed_back) {
                let source = self.nodes[place].sources[index].0;
                if !std::mem::replace(&mut self.nodes[source].is_read, true) {
                    pending.push(source);
                }
            }
        }
    }

    /// Starts with all that is worth splitting, and takes back what must stay whole. Each of the
    /// `groups` is the parameters or the results of something, with the most that it may have.
    fn choose(&mut self, program: &Program, is_on: Kinds<bool>, groups: &[(Vec<Place>, usize)]) {
        for node in self.nodes.values_mut() {
            let is_wanted = match node.role {
                Role::Whole => false,
                Role::Built | Role::Returned => true,
                Role::Parameter => is_on.parameters && node.is_fresh && node.is_read,
                Role::Result => is_on.results && node.is_fresh && node.is_read,
            };
            if let (Sort::Data(data), true) = (node.sort, is_wanted) {
                node.layout = Layout::of(program, data);
            }
        }
        let is_split_parameter = |it: &Node| it.layout.is_some() && it.role == Role::Parameter;
        let parameters = self.nodes.iter().filter(|it| is_split_parameter(it.1));
        let moves =
            parameters.flat_map(|(from, node)| node.targets.iter().map(move |to| (from, to.0)));
        let cycles = Cycles::new(moves.filter(|it| is_split_parameter(&self.nodes[it.1])));
        self.settle(self.nodes.keys().collect(), &cycles);
        for (places, limit) in groups {
            let width = |it: &Plan, place| it.layout(place).map_or(1, Layout::width);
            let mut total: usize = places.iter().map(|&place| width(self, place)).sum();
            for &place in places {
                if total > *limit && width(self, place) > 1 {
                    total -= width(self, place) - 1;
                    self.nodes[place].layout = None;
                    self.settle(vec![place], &cycles);
                }
            }
        }
    }

    fn settle(&mut self, mut pending: Vec<Place>, cycles: &Cycles<Place>) {
        while let Some(place) = pending.pop() {
            let node = &self.nodes[place];
            // A parameter that goes round unchanged would be built again in every round.
            let goes_round = || {
                let is_member = cycles.component(place).is_some();
                is_member && node.targets.iter().any(|it| cycles.has_edge(place, it.0))
            };
            // So would the cells of a list that is passed down or returned by a recursion.
            let is_structure = node.layout.is_some_and(Layout::is_wide_sum)
                && (node.is_recursive || node.role == Role::Parameter);
            let is_rebuilt = node.is_stale || node.is_hollow || is_structure;
            if node.escapes && node.role != Role::Built && (is_rebuilt || goes_round()) {
                self.nodes[place].layout = None;
            }
            self.tell_targets(place, &mut pending);
            self.tell_sources(place, &mut pending);
        }
    }

    fn tell_targets(&mut self, place: Place, pending: &mut Vec<Place>) {
        let Node { layout, role, is_stale, is_hollow, escapes, .. } = self.nodes[place];
        let is_whole = layout.is_none();
        if !(is_whole || is_stale || role == Role::Built && escapes) {
            return;
        }
        for index in 0..self.nodes[place].targets.len() {
            let (target, kind) = self.nodes[place].targets[index];
            let node = &mut self.nodes[target];
            let Some(layout) = node.layout else { continue };
            // Taking apart a cell of a list or a tree ahead of its use would be a loss.
            let stays_whole = is_whole
                && (is_hollow
                    || kind == Move::TailCall
                    || node.role == Role::Returned
                    || layout.is_wide_sum());
            node.layout.take_if(|_| stays_whole);
            if !std::mem::replace(&mut node.is_stale, true) || stays_whole {
                pending.push(target);
            }
        }
    }

    fn tell_sources(&mut self, place: Place, pending: &mut Vec<Place>) {
        let Node { layout, role, escapes, .. } = self.nodes[place];
        if layout.is_some() && !(role == Role::Returned && escapes) {
            return;
        }
        for index in 0..self.nodes[place].sources.len() {
            let (source, kind) = self.nodes[place].sources[index];
            let node = &mut self.nodes[source];
            if node.layout.is_none() || kind == Move::LoopExit && !node.is_hollow {
                continue;
            }
            let stays_whole = role == Role::Returned && layout.is_none();
            node.layout.take_if(|_| stays_whole);
            if !std::mem::replace(&mut node.escapes, true) || stays_whole {
                pending.push(source);
            }
        }
    }

    fn note_changes(&mut self, program: &Program) {
        for id in program.function_ids() {
            let places = &self.classes.places;
            let is_split = |place: &Place| self.nodes[*place].layout.is_some();
            let vars = (0..program[id].variable_count as usize).map(Var::new);
            let split = vars.map(|var| places.variable(id, var)).filter(is_split);
            let parameters = split.filter(|&it| self.nodes[it].role == Role::Parameter).count();
            let results = places.results(id).filter(is_split).count();
            let mut own = program[id].parameters.iter().map(|&var| places.variable(id, var));
            self.changed_signatures[id] = results > 0 || own.any(|place| is_split(&place));
            self.touched[id] = parameters + results > 0;
            self.count.parameters += parameters;
            self.count.results += results;
        }
        for id in program.function_ids() {
            program[id]
                .body
                .for_each_function(|to| self.touched[id] |= self.changed_signatures[to]);
        }
    }
}

/// Adds the moves and the uses of one function.
struct Survey<'a> {
    program: &'a Program,
    plan: &'a mut Plan,
    id: FunctionId,
    joins: SecondaryMap<Label, &'a [Var]>,
    is_loop: bool,
}

impl Survey<'_> {
    fn place(&self, var: Var) -> Place {
        self.plan.classes.places.variable(self.id, var)
    }

    fn node(&mut self, var: Var) -> &mut Node {
        let place = self.place(var);
        &mut self.plan.nodes[place]
    }

    /// Gives the groups of places that may be split, each with its limit.
    fn function(&mut self, is_fixed: bool) -> Vec<(Vec<Place>, usize)> {
        let function = &self.program[self.id];
        let own = (!is_fixed).then_some(&function.parameters[..]);
        let mut groups = Vec::new();
        for parameters in self.joins.values().copied().chain(own) {
            let places: Vec<Place> = parameters.iter().map(|&var| self.place(var)).collect();
            places.iter().for_each(|&place| self.plan.nodes[place].role = Role::Parameter);
            groups.push((places, PARAMETER_LIMIT));
        }
        // The result of an unknown function cannot be taken apart without a frame.
        let ends_unknown = has_tail(function, |it| matches!(it, Expr::Apply(..) | Expr::Force(_)));
        if !is_fixed && !ends_unknown {
            let places: Vec<Place> = self.plan.classes.places.results(self.id).collect();
            places.iter().for_each(|&place| self.plan.nodes[place].role = Role::Result);
            groups.push((places, RESULT_LIMIT));
        }
        function.body.for_each_block(&mut |block| self.block(block));
        groups
    }

    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            match statement {
                Statement::Let(var, Expr::Call(callee, atoms)) => {
                    self.call(&[*var], *callee, atoms)
                }
                Statement::LetMany(vars, callee, atoms) => self.call(vars, *callee, atoms),
                Statement::Let(var, expr) => {
                    self.operands(expr);
                    if let Expr::Construct(..) = expr {
                        self.node(*var).role = Role::Built;
                        self.define(expr, self.place(*var));
                    }
                }
                Statement::Join(..) | Statement::Fill { .. } => {}
            }
        }
        let results = self.plan.classes.places.results(self.id);
        let returning = if self.is_loop { Move::LoopExit } else { Move::Plain };
        match &block.exit {
            Exit::Tail(Expr::Call(callee, atoms)) => {
                self.pass(atoms, *callee, &self.program[*callee].parameters);
                for (source, target) in self.plan.classes.places.results(*callee).zip(results) {
                    self.connect(source, target, Move::TailCall);
                }
            }
            Exit::Tail(Expr::Atom(atom)) => results.for_each(|it| self.atom(atom, it, returning)),
            Exit::Tail(expr) => {
                self.operands(expr);
                results.for_each(|result| self.define(expr, result));
            }
            Exit::ReturnMany(atoms) => {
                atoms.iter().zip(results).for_each(|(atom, it)| self.atom(atom, it, returning));
            }
            Exit::Jump(label, atoms) => self.pass(atoms, self.id, self.joins[*label]),
            Exit::Switch(Atom::Var(var), cases, _) if !cases.is_empty() => {
                self.read(*var, cases[0].0)
            }
            exit => {
                exit.operands().filter_map(Atom::as_var).for_each(|it| self.node(it).escapes = true)
            }
        }
    }

    fn connect(&mut self, source: Place, target: Place, kind: Move) {
        self.plan.nodes[source].targets.push((target, kind));
        self.plan.nodes[target].sources.push((source, kind));
    }

    fn include(&mut self, place: Place, sort: Sort) {
        let node = &mut self.plan.nodes[place];
        node.sort = node.sort.or(sort);
    }

    fn atom(&mut self, atom: &Atom, target: Place, kind: Move) {
        match atom {
            Atom::Var(var) => self.connect(self.place(*var), target, kind),
            Atom::Constructor(id) => {
                self.include(target, Sort::Data(DataType::of(self.program, *id)))
            }
            Atom::Number(_) => self.include(target, Sort::Number),
            Atom::Dummy => self.plan.nodes[target].is_hollow = true,
        }
    }

    /// Notes a value that comes from no other place.
    fn define(&mut self, expr: &Expr, target: Place) {
        if let Expr::Construct(id, _) = expr {
            self.plan.nodes[target].is_fresh = true;
            return self.include(target, Sort::Data(DataType::of(self.program, *id)));
        }
        self.plan.nodes[target].is_stale = true;
        self.include(target, self.plan.classes.sort(self.plan.classes.of(target)));
    }

    fn read(&mut self, var: Var, constructor: ConstructorId) {
        self.node(var).is_read = true;
        self.include(self.place(var), Sort::Data(DataType::of(self.program, constructor)));
    }

    fn operands(&mut self, expr: &Expr) {
        match *expr {
            Expr::Field(Atom::Var(var), constructor, _) => self.read(var, constructor),
            _ => variables(expr).for_each(|var| self.node(var).escapes = true),
        }
    }

    fn pass(&mut self, atoms: &[Atom], owner: FunctionId, parameters: &[Var]) {
        for (atom, &parameter) in atoms.iter().zip(parameters) {
            self.atom(atom, self.plan.classes.places.variable(owner, parameter), Move::Plain);
        }
    }

    fn call(&mut self, vars: &[Var], callee: FunctionId, atoms: &[Atom]) {
        self.pass(atoms, callee, &self.program[callee].parameters);
        for (&var, result) in vars.iter().zip(self.plan.classes.places.results(callee)) {
            self.node(var).role = Role::Returned;
            self.node(var).is_recursive = callee == self.id;
            self.connect(result, self.place(var), Move::Plain);
        }
    }
}
