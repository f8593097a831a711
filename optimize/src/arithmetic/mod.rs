//! Replaces recursive arithmetic by machine arithmetic, by guess and proof.
//!
//! ```text
//! mul x y = if x == 0 then 0 else add y (mul (x - 1) y)     becomes     mul x y = x * y
//! ```
//!
//! Callees come first. A body is run on symbols (`execute`) to get its recurrence, a closed form is
//! guessed (`guess`), rid of needless tests (`simplify`) and written as IR (`emit`). That IR is
//! installed only if `proof` shows that it satisfies the body. Names play no part.

mod continuations;
mod emit;
mod execute;
mod guess;
mod needs;
mod period;
mod proof;
mod report;
mod routine;
pub(crate) mod signed;
mod simplify;
mod solve;
mod symbolic;
mod unfold;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;

pub use report::Report;
use report::{Entry, Obstacle, describe};
use routine::{Knowledge, Routine};
use solve::{ClosedForm, Solver};

use miniagdac_ir::{Atom, CallGraph, Exit, Expr, Function, FunctionId, Names, Program};

/// The most functions in a group, and the most statements in one that is not recursive.
const LARGEST_GROUP: usize = 16;
const LARGEST_WRAPPER: usize = 60;
/// How many members of a group are tried as the place to cut its cycles.
const MOST_ENTRIES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arguments {
    /// Laziness is still to come, so a closed form keeps the tests that spare an argument.
    MayBeDeferred,
    Evaluated,
}

/// Closed forms that are in place, but still have their guards.
#[must_use]
pub struct Recognized {
    report: Report,
    guarded: Vec<(FunctionId, ClosedForm)>,
}

impl Recognized {
    /// Once laziness is explicit, `if x == 0 then 0 else x * y` can be `x * y`. This touches only
    /// the functions that are still as [`recognize`] left them.
    pub fn drop_guards(self, program: &mut Program) -> Report {
        for (id, ClosedForm { guarded, bare }) in self.guarded {
            let function = program.functions.get_mut(id.index());
            let is_as_left = |own: &&mut Function| {
                own.parameters == guarded.parameters && own.body == guarded.body
            };
            if let Some(function) = function.filter(is_as_left) {
                replace_body(function, bare);
            }
        }
        self.report
    }
}

pub fn recognize(program: &mut Program, arguments: Arguments) -> Recognized {
    let graph = CallGraph::new(program);
    let mut pass = Pass {
        program,
        knowledge: Knowledge::default(),
        is_strict: arguments == Arguments::Evaluated,
        branching: FxHashSet::default(),
        recognized: Recognized { report: Report::default(), guarded: Vec::new() },
    };
    for component in graph.components() {
        match graph.is_recursive(component[0]) {
            true => pass.group(component, &graph),
            false => pass.single(component[0], &graph),
        }
    }
    // Later passes change parameters without a thought for these.
    pass.program.functions.iter_mut().for_each(|function| function.number_parameters = 0);
    pass.recognized
}

struct Pass<'a> {
    program: &'a mut Program,
    knowledge: Knowledge,
    is_strict: bool,
    /// The closed forms that make tests even on evaluated arguments, which a caller may not need.
    branching: FxHashSet<FunctionId>,
    recognized: Recognized,
}

impl Pass<'_> {
    fn solver(&mut self) -> Solver<'_> {
        let is_strict = self.is_strict;
        Solver { program: self.program, knowledge: &mut self.knowledge, is_strict, depth: 0 }
    }

    fn set_opaque(&mut self, functions: &[FunctionId], is_opaque: bool) {
        functions.iter().for_each(|&id| self.knowledge.is_opaque[id] = is_opaque);
    }

    fn group(&mut self, members: &[FunctionId], graph: &CallGraph) {
        let outcome = match members.len() {
            _ if members.iter().any(|id| self.program[*id].is_constant) => Err(Obstacle::Lazy),
            0..=LARGEST_GROUP => self.solve_group(members, graph),
            _ => Err(Obstacle::Budget),
        };
        self.set_opaque(members, outcome.is_err());
        // The first run has given the reason already.
        if let Err(obstacle) = outcome
            && !(matches!(obstacle, Obstacle::NoGuess | Obstacle::Unproved)
                && self.shorten(members, graph))
            && !self.is_strict
        {
            let name = self.program[members[0]].name.clone();
            self.recognized.report.entries.push(Entry { name, outcome: Err(obstacle) });
        }
    }

    /// Says whether the group counts through a cycle, which it now goes round at most once.
    fn shorten(&mut self, members: &[FunctionId], graph: &CallGraph) -> bool {
        let [id] = loop_heads(members[0], graph)[..] else { return false };
        self.set_opaque(members, false);
        self.set_opaque(&[id], true);
        let mut routines = [Routine::whole(self.program, id)];
        let unfolding = self.solver().unfold(&mut routines).ok();
        self.set_opaque(members, true);
        let unfolding = unfolding.filter(|it| it.continuations.is_none() && routines[0].extra == 0);
        let Some(period) = unfolding.and_then(|it| period::find(&it.recurrences[0])) else {
            return false;
        };
        let mut form = self.program[id].clone();
        let (parameters, mut names) = (form.parameters.clone(), form.names());
        let body = std::mem::replace(&mut form.body, period.shortcut(id, &parameters, &mut names));
        let outcome = Ok(describe(&form, self.program) + ", once round its cycle");
        self.recognized.report.entries.push(Entry { name: form.name, outcome });
        self.program[id].body = period.test(&parameters, body, form.body);
        self.program[id].set_names(names);
        true
    }

    /// Solves the functions that cut the group's cycles. The others are helpers to those.
    fn solve_group(&mut self, members: &[FunctionId], graph: &CallGraph) -> Result<(), Obstacle> {
        let mut tried = Vec::new();
        let mut first_obstacle = None;
        for entry in members.iter().take(MOST_ENTRIES) {
            let heads = loop_heads(*entry, graph);
            if tried.contains(&heads) {
                continue;
            }
            self.set_opaque(members, false);
            self.set_opaque(&heads, true);
            let mut routines: Vec<_> =
                heads.iter().map(|id| Routine::whole(self.program, *id)).collect();
            match self.solver().solve(&mut routines) {
                Ok(forms) => {
                    for (routine, form) in routines.iter().zip(forms) {
                        self.install(routine, form);
                    }
                    self.set_opaque(&heads, false);
                    let helpers = members.iter().filter(|id| !heads.contains(id));
                    helpers.for_each(|id| self.single(*id, graph));
                    return Ok(());
                }
                Err(obstacle) => first_obstacle = first_obstacle.or(Some(obstacle)),
            }
            tried.push(heads);
        }
        Err(first_obstacle.unwrap_or(Obstacle::NoGuess))
    }

    fn single(&mut self, id: FunctionId, graph: &CallGraph) {
        let mut routine = Routine::whole(self.program, id);
        if self.may_condense(id, graph) {
            let parts = graph.callees(id).iter().chain([&id]);
            let size = parts.map(|part| self.program[*part].variable_count as usize).sum();
            if let Some(form) = self.solver().condense(&mut routine, size) {
                self.install(&routine, form);
            }
        }
        if self.program[id].is_constant {
            let constant = Routine::whole(self.program, id);
            let value = self.solver().evaluate(&constant);
            // Strictness analysis then sees that a named factor or divisor is not 0.
            let number = value.as_ref().and_then(|it| it.as_scalar()?.as_constant()?.to_biguint());
            if let Some(number) = number {
                self.program[id].body = Exit::Tail(Expr::Atom(Atom::Number(number.into()))).into();
            }
            self.knowledge.constants.extend(value.map(|value| (id, value)));
        }
    }

    /// Whether a small function has tests that might go, or closures that might meet an iterator.
    fn may_condense(&self, id: FunctionId, graph: &CallGraph) -> bool {
        let body = &self.program[id].body;
        let mut is_promising =
            graph.callees(id).iter().any(|callee| self.branching.contains(callee));
        body.for_each_block(&mut |block| is_promising |= matches!(block.exit, Exit::If(..)));
        body.for_each_expr(|expr| is_promising |= matches!(expr, Expr::Closure(..)));
        is_promising && body.size() <= LARGEST_WRAPPER
    }

    fn install(&mut self, routine: &Routine, form: ClosedForm) {
        let mut id = routine.function;
        let name = &self.program[id].name;
        let name =
            if self.is_strict { format!("{name} (specialised)").into() } else { name.clone() };
        let outcome = Ok(describe(&form.bare, self.program));
        self.recognized.report.entries.push(Entry { name, outcome });
        if routine.extra > 0 {
            let worker = self.program.add_function(form.guarded.clone());
            let mut names = Names::default();
            let parameters = names.variables(routine.shapes.len());
            let closure =
                Expr::Closure(worker, parameters.iter().copied().map(Atom::from).collect());
            let name = form.guarded.name.clone();
            let maker = Function::new(name, parameters, Exit::Tail(closure).into(), names);
            replace_body(&mut self.program[id], maker);
            id = worker;
        }
        replace_body(&mut self.program[id], form.guarded.clone());
        if form.bare.body.exit.branches().next().is_some() {
            self.branching.insert(id);
        }
        self.recognized.guarded.push((id, form));
    }
}

fn replace_body(function: &mut Function, new: Function) {
    function.set_names(new.names());
    (function.parameters, function.body) = (new.parameters, new.body);
}

/// The functions that a walk from `entry` through its group comes back to. Each cycle has one.
fn loop_heads(entry: FunctionId, graph: &CallGraph) -> Vec<FunctionId> {
    let (mut heads, mut seen) = (Vec::new(), vec![entry]);
    let mut trail = vec![(entry, graph.callees(entry).iter())];
    while let Some((_, callees)) = trail.last_mut() {
        match callees.find(|id| graph.component_of(**id) == graph.component_of(entry)) {
            Some(next) if trail.iter().any(|(open, _)| open == next) => heads.push(*next),
            Some(next) if seen.contains(next) => {}
            Some(next) => {
                seen.push(*next);
                trail.push((*next, graph.callees(*next).iter()));
            }
            None => drop(trail.pop()),
        }
    }
    heads.sort();
    heads.dedup();
    heads
}
