//! Computes a field at once, in place of a memo for it, where a copattern or `record` delays it.
//!
//! ```text
//! m = s.x; t = memo step(m, n)       x = s.x; t = step(x, n)
//! run(n - 1, state(t))          =>   run(n - 1, state(t))
//! step(m, n) = m() * 31 + n          step(x, n) = x * 31 + n
//! ```
//!
//! A *web* is a field with all the variables that its memos pass through. It changes as a whole, if
//! each of its memos is cheap once the others are values, or is an accumulator: the state of a loop,
//! computed from the state before, which would otherwise hold a memo for every round. The other
//! fields must all need it, since the program may read only one of those.

use std::cell::LazyCell;

use cranelift_entity::EntityRef;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Classes, Part, Places};
use super::cost::Costs;
use super::query::{for_each_definition, variables};
use miniagdac_ir::{
    Atom, Block, CallGraph, ConstructorId, Exit, Expr, FieldKind, FunctionId, Operator, Program,
    Signed, Statement, Suspension, Var,
};

/// A web that stays lazy may make others costly, which the next round finds.
const ROUNDS: usize = 5;

type Web = usize;

pub fn evaluate(program: &mut Program, has_streams: bool) -> usize {
    if !program.constructors.iter().any(|it| it.fields.contains(&FieldKind::Memo)) {
        return 0;
    }
    let webs = Webs::new(program);
    let mut eager: FxHashSet<Web> = webs.fields.values().map(|&it| webs.sets.find(it)).collect();
    webs.spoilt.iter().for_each(|&node| _ = eager.remove(&webs.sets.find(node)));
    let accumulators = LazyCell::new(|| match has_streams {
        true => FxHashSet::default(),
        false => accumulators(program, &webs),
    });
    for _ in 0..ROUNDS {
        let trial = webs.with_values(program, &eager);
        let costs = Costs::new(&trial);
        let costly = webs.memos.iter().filter(|memo| {
            eager.contains(&webs.of(memo.owner, memo.var))
                && (!costs.is_cheap_function(memo.body) || may_swell(&trial, memo.body))
                && !accumulators.contains(&(memo.owner, memo.var))
        });
        let costly: Vec<Web> = costly.map(|memo| webs.of(memo.owner, memo.var)).collect();
        if costly.is_empty() {
            drop(accumulators);
            *program = trial;
            return eager.len();
        }
        costly.iter().for_each(|web| _ = eager.remove(web));
    }
    0
}

/// Whether a cheap function multiplies two unknown numbers and takes no remainder. Round after
/// round, that can double the digits, and so the cost.
fn may_swell(program: &Program, function: FunctionId) -> bool {
    let (mut pending, mut multiplies, mut reduces) = (vec![function], false, false);
    while let Some(id) = pending.pop() {
        program[id].body.for_each_expr(|expr| match expr {
            Expr::Arithmetic(
                Operator::Multiply | Operator::Signed(Signed::Multiply),
                Atom::Var(_),
                Atom::Var(_),
            ) => multiplies = true,
            Expr::Arithmetic(Operator::Remainder, ..) => reduces = true,
            Expr::Call(callee, _) if !program[*callee].is_constant => pending.push(*callee),
            _ => {}
        });
    }
    multiplies && !reduces
}

struct Memo {
    owner: FunctionId,
    var: Var,
    body: FunctionId,
    captured: Vec<Var>,
}

/// The nodes are the places of the program, and then its fields that hold memos.
struct Webs {
    places: Places,
    fields: FxHashMap<(ConstructorId, u32), usize>,
    sets: UnionFind<usize>,
    /// The nodes with which something is done other than to make, pass on, store or run a memo.
    spoilt: Vec<usize>,
    memos: Vec<Memo>,
}

impl Webs {
    fn new(program: &Program) -> Webs {
        let places = Places::new(program);
        let mut fields = FxHashMap::default();
        for (id, constructor) in (0..).map(ConstructorId).zip(&program.constructors) {
            for (index, _) in (0..).zip(&constructor.fields).filter(|it| *it.1 == FieldKind::Memo) {
                fields.insert((id, index), places.count + fields.len());
            }
        }
        let sets = UnionFind::new(places.count + fields.len());
        let mut webs = Webs { places, fields, sets, spoilt: Vec::new(), memos: Vec::new() };
        for id in program.function_ids() {
            let joins = program[id].join_parameters();
            program[id].body.for_each_block(&mut |block| {
                webs.statements(program, id, block);
                match &block.exit {
                    Exit::Tail(expr) => {
                        let result = webs.places.result(id).index();
                        webs.spoilt.push(result);
                        webs.expr(program, id, expr, result);
                    }
                    Exit::Jump(label, atoms) => webs.pass(id, atoms, id, joins[*label]),
                    exit => webs.spoil(id, exit.operands().filter_map(Atom::as_var)),
                }
            });
        }
        program.roots().for_each(|id| webs.spoil(id, program[id].parameters.iter().copied()));
        webs
    }

    fn node(&self, id: FunctionId, var: Var) -> usize {
        self.places.variable(id, var).index()
    }

    fn of(&self, id: FunctionId, var: Var) -> Web {
        self.sets.find(self.node(id, var))
    }

    /// Whether the function runs a memo of this web before it branches.
    fn is_run_by(&self, program: &Program, id: FunctionId, web: Web) -> bool {
        let Block { statements, exit } = &program[id].body;
        let bound = statements
            .iter()
            .filter_map(|it| if let Statement::Let(_, expr) = it { Some(expr) } else { None });
        let mut first = bound.chain(if let Exit::Tail(expr) = exit { Some(expr) } else { None });
        first.any(
            |expr| matches!(expr, Expr::Apply(Atom::Var(memo), _) if self.of(id, *memo) == web),
        )
    }

    fn spoil(&mut self, id: FunctionId, vars: impl IntoIterator<Item = Var>) {
        vars.into_iter().for_each(|var| self.spoilt.push(self.node(id, var)));
    }

    fn connect(&mut self, id: FunctionId, atom: &Atom, node: usize) {
        match atom {
            Atom::Var(var) => _ = self.sets.union(self.node(id, *var), node),
            Atom::Dummy => {}
            Atom::Number(_) | Atom::Constructor(_) => self.spoilt.push(node),
        }
    }

    fn pass(&mut self, id: FunctionId, atoms: &[Atom], owner: FunctionId, parameters: &[Var]) {
        for (atom, &parameter) in atoms.iter().zip(parameters) {
            self.connect(id, atom, self.node(owner, parameter));
        }
        self.spoil(owner, parameters[atoms.len()..].iter().copied());
    }

    fn statements(&mut self, program: &Program, owner: FunctionId, block: &Block) {
        for statement in &block.statements {
            let Statement::Let(var, expr) = statement else { continue };
            self.expr(program, owner, expr, self.node(owner, *var));
            if let Expr::Suspend(Suspension::Memo, body, _) = *expr {
                self.memos.push(Memo {
                    owner,
                    var: *var,
                    body,
                    captured: variables(expr).collect(),
                });
            }
        }
    }

    fn expr(&mut self, program: &Program, id: FunctionId, expr: &Expr, target: usize) {
        match expr {
            Expr::Atom(atom) => return self.connect(id, atom, target),
            Expr::Field(_, constructor, index)
                if let Some(&field) = self.fields.get(&(*constructor, *index)) =>
            {
                self.sets.union(field, target);
                return self.spoil(id, variables(expr));
            }
            Expr::Construct(constructor, atoms) => {
                for (index, atom) in (0..).zip(atoms) {
                    match self.fields.get(&(*constructor, index)) {
                        Some(&field) => self.connect(id, atom, field),
                        None => self.spoil(id, atom.as_var()),
                    }
                }
            }
            Expr::Call(to, atoms) | Expr::Closure(to, atoms) | Expr::Suspend(_, to, atoms) => {
                self.pass(id, atoms, *to, &program[*to].parameters)
            }
            // A memo that is given arguments passes them on to its value.
            Expr::Apply(_, atoms) => self.spoil(id, atoms.iter().filter_map(Atom::as_var)),
            _ => self.spoil(id, variables(expr)),
        }
        if !matches!(expr, Expr::Suspend(Suspension::Memo, ..)) {
            self.spoilt.push(target);
        }
    }

    /// The program in which these webs hold values.
    fn with_values(&self, program: &Program, eager: &FxHashSet<Web>) -> Program {
        let mut program = program.clone();
        for (&(id, index), &node) in &self.fields {
            if eager.contains(&self.sets.find(node)) {
                program.constructors[id.index()].fields[index as usize] = FieldKind::Plain;
            }
        }
        for id in program.function_ids() {
            let is_eager = |var: Var| eager.contains(&self.of(id, var));
            program[id].body.for_each_expr_mut(|expr| match expr {
                Expr::Apply(Atom::Var(memo), atoms) if atoms.is_empty() && is_eager(*memo) => {
                    *expr = Expr::Atom(Atom::Var(*memo));
                }
                _ => {}
            });
            program[id].body.for_each_block_mut(&mut |block| {
                for statement in &mut block.statements {
                    if let Statement::Let(var, expr) = statement
                        && let Expr::Suspend(_, body, atoms) = expr
                        && is_eager(*var)
                    {
                        *expr = Expr::Call(*body, std::mem::take(atoms));
                    }
                }
            });
        }
        program
    }
}

/// The memos that go into the state of a loop and are computed from it, without coming back to the
/// function that makes them. There are none in a program that may fail.
fn accumulators(program: &Program, webs: &Webs) -> FxHashSet<(FunctionId, Var)> {
    let (classes, graph) = (Classes::new(program), CallGraph::new(program));
    let mut states = FxHashSet::default();
    let (mut stored, mut records, mut may_fail) = (Vec::new(), Vec::new(), false);
    for id in program.function_ids() {
        let parameters = program[id].parameters.iter().filter(|_| graph.is_recursive(id));
        states.extend(parameters.map(|&var| classes.of_variable(id, var)));
        program[id].body.for_each_block(&mut |block| {
            may_fail |= matches!(block.exit, Exit::Fail(_)) && !block.exit.is_unreachable();
        });
        for_each_definition(&program[id], |result, expr| {
            let Expr::Construct(constructor, _) = *expr else { return };
            if program[constructor].siblings.len() > 1 {
                return stored.extend(variables(expr).map(|var| classes.of_variable(id, var)));
            }
            let record = (classes.of_definition(id, result), constructor);
            records.extend(variables(expr).map(|var| ((id, var), record)));
        });
    }
    // The elements of a list or a tree are no state.
    stored.iter().for_each(|class| _ = states.remove(class));
    let records: FxHashMap<_, _> = records.into_iter().collect();
    let mut memos_of: FxHashMap<Web, Vec<FunctionId>> = FxHashMap::default();
    webs.memos
        .iter()
        .for_each(|it| memos_of.entry(webs.of(it.owner, it.var)).or_default().push(it.body));
    // Whichever field is read, this web is run.
    let is_needed_by_all = |web: Web, id: ConstructorId| {
        (0..program[id].fields.len() as u32).all(|index| {
            let Some(other) = webs.fields.get(&(id, index)).map(|it| webs.sets.find(*it)) else {
                return false;
            };
            other == web
                || memos_of
                    .get(&other)
                    .is_some_and(|all| all.iter().any(|it| webs.is_run_by(program, *it, web)))
        })
    };
    let is_accumulator = |memo: &&Memo| {
        let Some(&(record, id)) = records.get(&(memo.owner, memo.var)) else { return false };
        let fields = (0..program[id].fields.len() as u32).map(|index| Part::Field(id, index));
        let is_state = |&var: &Var| {
            let class = classes.of_variable(memo.owner, var);
            class == record || fields.clone().any(|it| classes.part(record, it) == Some(class))
        };
        states.contains(&record)
            && is_needed_by_all(webs.of(memo.owner, memo.var), id)
            && memo.captured.iter().any(is_state)
            && graph.component_of(memo.body) != graph.component_of(memo.owner)
    };
    let memos = webs.memos.iter().filter(|_| !may_fail);
    memos.filter(is_accumulator).map(|memo| (memo.owner, memo.var)).collect()
}
