//! Takes each function through the local passes until they find nothing more, callees first.
//!
//! The order comes from the simplifier: when it meets a call, it asks for the callee's
//! [`Unfolding`], and the callee is reduced there and then. Asking for a function that is still
//! being reduced closes a cycle. That function is not inlined, and the rest of the cycle may be.

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::census::{Census, Interests, program_interests, update_interests};
use super::pass::{Pass, Tally};
use super::query::{has_expr, has_tail, is_allocation, own_call, reference_counts, straight_line};
use super::simplify::{Folder, simplify};
use super::specialize::{Specializations, is_producer, specialize};
use super::traits::Traits;
use super::{choices, dead_code, early, joins, sink};
use miniagdac_ir::{Atom, Exit, Expr, Function, FunctionId, Names, Program, check_function};

/// No larger function is inlined, even at its only call.
const INLINE_SIZE: usize = 256;
/// A chain of single calls is simplified again at each link, so a large program gets short chains.
const CHAIN_WORK: usize = 1_000_000;
/// The rounds over one function stop when they have covered so many statements, or at these counts.
const ROUND_WORK: usize = 40_000;
const ROUNDS: std::ops::RangeInclusive<usize> = 3..=60;
/// How often specialising may start the rounds again.
const WAVES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// Clears away wrappers, so that the flow of values can be seen.
    Prepare,
    Specialize,
    Finish,
}

/// A reduced function that may be inlined.
pub struct Unfolding {
    pub function: Function,
    pub census: Census,
    pub has_loop: bool,
    /// On some path it returns an object that it builds, or a constructor without fields.
    pub returns_known: bool,
    pub suspends: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Progress {
    #[default]
    Waiting,
    Running,
    /// It is reduced, and the functions of its closures are being reduced.
    Closing,
    Done,
}

#[derive(Clone, Default)]
struct Entry {
    progress: Progress,
    calls_itself: bool,
    is_in_cycle: bool,
    returns_no_thunk: bool,
    is_producer: bool,
    unfolding: Option<Rc<Unfolding>>,
}

pub struct Reducer<'p> {
    pub program: &'p mut Program,
    pub tally: &'p mut Tally,
    pub traits: Traits,
    pub interests: Interests,
    pub references: SecondaryMap<FunctionId, u32>,
    pub folder: Folder,
    pub specializations: Specializations,
    pub stage: Stage,
    /// The largest function that is inlined just because it has one call.
    pub once_size: usize,
    identity: FunctionId,
    entries: SecondaryMap<FunctionId, Entry>,
}

pub fn reduce(program: &mut Program, tally: &mut Tally, traits: Traits, stage: Stage) {
    let identity = program.add_function(identity_function());
    let size: usize = program.functions.iter().map(|function| function.body.size()).sum();
    let mut pending: Vec<FunctionId> = program.roots().collect();
    let mut reducer = Reducer {
        interests: program_interests(program, stage == Stage::Specialize),
        references: reference_counts(program),
        entries: SecondaryMap::new(),
        folder: Folder::new(size),
        specializations: Specializations::new(size),
        program,
        tally,
        traits,
        stage,
        once_size: CHAIN_WORK / size,
        identity,
    };
    for id in reducer.program.function_ids() {
        reducer.entries[id].calls_itself = calls_itself(id, &reducer.program[id]);
    }
    let mut is_reached = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if is_reached.insert(id) {
            reducer.reduce(id);
            reducer.program[id].body.for_each_function(|callee| pending.push(callee));
        }
    }
    program.remove_unreachable();
}

fn identity_function() -> Function {
    let mut names = Names::default();
    let value = names.variable();
    Function::new(
        "evaluated".into(),
        vec![value],
        Exit::Tail(Expr::Atom(value.into())).into(),
        names,
    )
}

impl Reducer<'_> {
    pub fn add_function(&mut self, function: Function) {
        self.interests.push(vec![Default::default(); function.parameters.len()]);
        self.note_copy(&function);
        let id = self.program.add_function(function);
        update_interests(self.program, &[id], &mut self.interests);
    }

    /// What the function refers to has one more reference, now that there is a copy of it.
    pub fn note_copy(&mut self, function: &Function) {
        function.body.for_each_function(|id| self.references[id] += 1);
    }

    /// Reduces the function, and gives it if it may be inlined.
    pub fn unfolding(&mut self, id: FunctionId) -> Option<Rc<Unfolding>> {
        // It is never inlined, so it breaks its cycles, and the caller need not.
        if self.stage == Stage::Finish && self.entries[id].calls_itself {
            return None;
        }
        self.reach(id);
        self.entries[id].unfolding.clone()
    }

    fn reach(&mut self, id: FunctionId) {
        self.reduce(id);
        let entry = &mut self.entries[id];
        entry.is_in_cycle |= entry.progress != Progress::Done;
    }

    pub fn returns_no_thunk(&self, id: FunctionId) -> bool {
        self.entries[id].returns_no_thunk
    }

    /// Whether it builds data in a way that can be fused with a consumer.
    pub fn is_producer(&self, id: FunctionId) -> bool {
        self.entries[id].is_producer
    }

    pub fn is_in_cycle(&self, id: FunctionId) -> bool {
        self.entries[id].is_in_cycle
    }

    pub fn is_called_once(&self, id: FunctionId) -> bool {
        self.references[id] == 1
    }

    fn reduce(&mut self, id: FunctionId) {
        if self.entries[id].progress != Progress::Waiting {
            return;
        }
        self.entries[id].progress = Progress::Running;
        // The program keeps a whole version, for recursive calls to be folded and specialised.
        let mut function = self.program[id].clone();
        let mut fuel = 1200 + 4 * function.body.size();
        for wave in 0..=WAVES {
            self.settle(id, &mut function, &mut fuel);
            self.program[id] = function.clone();
            update_interests(self.program, &[id], &mut self.interests);
            if wave == WAVES
                || self.stage != Stage::Specialize
                || !specialize(self, id, &mut function)
            {
                break;
            }
            self.check(Pass::Specialize, &function);
        }
        let mut closed_over = Vec::new();
        function.body.for_each_expr(|expr| {
            if let Expr::Closure(target, _) = expr {
                closed_over.push(*target);
            }
        });
        self.finish(id, function);
        // Inlining a function that recurs through a closure would unroll it without end.
        closed_over.into_iter().for_each(|target| self.reach(target));
        self.entries[id].progress = Progress::Done;
    }

    fn settle(&mut self, id: FunctionId, function: &mut Function, fuel: &mut usize) {
        let mut work = 0;
        for round in 1..=*ROUNDS.end() {
            work += function.variable_count as usize;
            if !self.round(id, function, fuel) || (work > ROUND_WORK && ROUNDS.contains(&round)) {
                break;
            }
        }
    }

    /// Says whether another round may find more.
    fn round(&mut self, id: FunctionId, function: &mut Function, fuel: &mut usize) -> bool {
        let mut has_changed = false;
        if self.tally.is_on(Pass::Simplify) {
            has_changed |= self.run(Pass::UnboxJoins, function, joins::unbox);
            self.tally.run(Pass::ThreadJumps, || joins::thread(function));
            has_changed |= simplify(self, id, function, fuel);
            self.check(Pass::Simplify, function);
        }
        has_changed |= self.run(Pass::DeadCode, function, dead_code::remove);
        has_changed |= self.run(Pass::ShareChoices, function, choices::share);
        let has_streams = self.traits.has_streams;
        let is_producer = |id| self.entries[id].is_producer;
        if self.tally.run(Pass::Sink, || sink::sink(function, has_streams, &is_producer)) {
            self.check(Pass::Sink, function);
        }
        if self.tally.run(Pass::RunEarly, || early::run(function, self.program, self.identity)) {
            self.check(Pass::RunEarly, function);
            has_changed = true;
        }
        has_changed
    }

    fn run(
        &mut self,
        pass: Pass,
        function: &mut Function,
        rewrite: impl FnOnce(&mut Function) -> usize,
    ) -> bool {
        let has_changed = self.tally.run(pass, || rewrite(function));
        if has_changed {
            self.check(pass, function);
        }
        has_changed
    }

    fn check(&self, pass: Pass, function: &Function) {
        super::check_after(pass, || check_function(self.program, function));
    }

    fn finish(&mut self, id: FunctionId, function: Function) {
        let census = Census::new(&function, &self.interests);
        self.specializations.charge(id, census.size);
        let returns_no_thunk = !has_tail(&function, |expr| match expr {
            Expr::Construct(..) | Expr::Force(_) => false,
            Expr::Atom(atom) => atom.as_var().is_some(),
            Expr::Call(callee, _) => *callee != id && !self.returns_no_thunk(*callee),
            _ => true,
        });
        let is_inlinable = self.tally.is_on(Pass::Inline)
            && census.size <= INLINE_SIZE
            && may_unfold(id, &function);
        let entry = &mut self.entries[id];
        entry.progress = Progress::Closing;
        entry.returns_no_thunk = returns_no_thunk;
        entry.is_producer = self.stage == Stage::Specialize
            && self.tally.is_on(Pass::FuseData)
            && is_producer(id, &function);
        entry.unfolding = is_inlinable.then(|| Rc::new(Unfolding::new(function, census)));
    }
}

impl Unfolding {
    fn new(function: Function, census: Census) -> Unfolding {
        let returns_known = has_tail(&function, |expr| {
            is_allocation(expr) || matches!(expr, Expr::Atom(Atom::Constructor(_)))
        });
        let suspends = has_expr(&function, |expr| matches!(expr, Expr::Suspend(..)));
        let has_loop = census.is_loop.values().any(|&is_loop| is_loop);
        Unfolding { function, census, has_loop, returns_known, suspends }
    }
}

fn calls_itself(id: FunctionId, function: &Function) -> bool {
    has_expr(function, |expr| own_call(expr, id).is_some())
}

fn may_unfold(id: FunctionId, function: &Function) -> bool {
    if function.is_constant {
        // Copies of plain data lose no sharing, since the back end makes them static.
        let is_data =
            |expr: &Expr| matches!(expr, Expr::Atom(_) | Expr::Construct(..) | Expr::Closure(..));
        return straight_line(&function.body).is_some_and(|mut steps| steps.all(is_data));
    }
    function.result_count == 1 && !calls_itself(id, function)
}
