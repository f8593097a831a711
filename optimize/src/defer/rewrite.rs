//! Writes one function anew, computing each variable where a path first needs it.

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::uses::Uses;
use super::{Analyses, Variant, Variants};
use miniagdac_ir::{
    Atom, Block, Exit, Expr, FieldKind, Function, FunctionId, Label, Names, Program, Statement,
    Suspension, Var,
};

/// How far to look through variables that are put off, to see that they have become cheap.
const READY_DEPTH: u32 = 4;

/// What has become of a variable of the source, on the current path.
#[derive(Clone)]
enum State<'a> {
    Value(Atom),
    Memo(Atom),
    /// Not computed. It is detached when no other code can compute what it depends on.
    Pending {
        expr: &'a Expr,
        is_detached: bool,
    },
}

struct Rewriter<'a> {
    program: &'a mut Program,
    analyses: &'a Analyses,
    variants: &'a mut Variants,
    variant: &'a Variant,
    uses: Uses,
    is_loop: SecondaryMap<Label, bool>,
    states: PrimaryMap<Var, State<'a>>,
    /// The earlier states, to go back to when a branch ends.
    trail: Vec<(Var, State<'a>)>,
    /// The variables in scope that were put off where they were bound.
    postponed: Vec<Var>,
    names: Names,
    statements: Vec<Statement>,
}

pub(super) fn rewrite(
    program: &mut Program,
    analyses: &Analyses,
    variants: &mut Variants,
    source: &Function,
    variant: &Variant,
) {
    // A variable that stays where it is keeps its name.
    let mut states: PrimaryMap<Var, State> =
        (0..source.variable_count).map(|var| State::Value(Var(var).into())).collect();
    for (&var, _) in source.parameters.iter().zip(variant.memos.iter().flatten()).filter(|it| *it.1)
    {
        states[var] = State::Memo(var.into());
    }
    let (trail, statements, names) = (Vec::new(), Vec::new(), source.names());
    let mut rewriter = Rewriter {
        program,
        analyses,
        variants,
        variant,
        uses: Uses::of(source),
        is_loop: source.loops(),
        states,
        trail,
        postponed: Vec::new(),
        names,
        statements,
    };
    let body = rewriter.block(&source.body);
    let names = rewriter.names;
    program[variant.place].body = body;
    program[variant.place].set_names(names);
}

impl<'a> Rewriter<'a> {
    fn state(&self, var: Var) -> State<'a> {
        self.states[var].clone()
    }

    fn set(&mut self, var: Var, state: State<'a>) {
        self.trail.push((var, std::mem::replace(&mut self.states[var], state)));
    }

    /// Writes a block. What is computed in it is not available after it.
    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> Exit) -> Block {
        let (start, mark) = (self.statements.len(), self.trail.len());
        let postponed = self.postponed.len();
        let exit = write(self);
        self.postponed.truncate(postponed);
        for (var, state) in self.trail.drain(mark..).rev() {
            self.states[var] = state;
        }
        Block { statements: self.statements.split_off(start), exit }
    }

    fn block(&mut self, block: &'a Block) -> Block {
        self.scoped(|this| {
            block.statements.iter().for_each(|statement| this.statement(statement));
            this.exit(&block.exit)
        })
    }

    fn statement(&mut self, statement: &'a Statement) {
        let new = match statement {
            Statement::Let(var, _) if self.uses.count(*var) == 0 => return,
            Statement::Let(var, expr) => {
                let is_needed = self.analyses.strictness.is_always_used(self.variant.source, *var);
                if !is_needed && !self.is_ready(expr, 0) {
                    self.postponed.push(*var);
                    return self.set(*var, State::Pending { expr, is_detached: false });
                }
                Statement::Let(*var, self.expr(expr))
            }
            Statement::Join(label, parameters, body) => {
                self.share_with_join(*label);
                Statement::Join(*label, parameters.clone(), self.block(body))
            }
            Statement::LetMany(vars, id, atoms) => {
                Statement::LetMany(vars.clone(), *id, self.values(atoms))
            }
            Statement::Fill { object, field, value } => {
                let object = self.value(&Atom::Var(*object)).as_var().unwrap_or(*object);
                Statement::Fill { object, field: *field, value: self.value(value) }
            }
        };
        self.statements.push(new);
    }

    fn exit(&mut self, exit: &'a Exit) -> Exit {
        match exit {
            Exit::Tail(Expr::Atom(Atom::Var(var))) => Exit::Tail(self.computation(*var)),
            Exit::Tail(expr) => Exit::Tail(self.expr(expr)),
            Exit::ReturnMany(atoms) => Exit::ReturnMany(self.values(atoms)),
            Exit::Jump(label, atoms) => Exit::Jump(*label, self.values(atoms)),
            Exit::If(comparison, left, right, then, otherwise) => {
                let [left, right] = [left, right].map(|atom| self.value(atom));
                let [then, otherwise] = [then, otherwise].map(|block| Box::new(self.block(block)));
                Exit::If(*comparison, left, right, then, otherwise)
            }
            Exit::Switch(scrutinee, cases, default) => Exit::Switch(
                self.value(scrutinee),
                cases.iter().map(|(id, body)| (*id, self.block(body))).collect(),
                default.as_ref().map(|body| Box::new(self.block(body))),
            ),
            Exit::Fail(_) => exit.clone(),
        }
    }

    fn expr(&mut self, expr: &'a Expr) -> Expr {
        match expr {
            Expr::Call(id, atoms) => {
                let (id, atoms) = self.call(*id, atoms);
                Expr::Call(id, atoms)
            }
            Expr::Closure(id, atoms) => {
                let (id, atoms) = self.call(*id, atoms);
                Expr::Closure(id, atoms)
            }
            Expr::Suspend(kind, id, atoms) => {
                let (id, atoms) = self.call(*id, atoms);
                Expr::Suspend(*kind, id, atoms)
            }
            Expr::Construct(id, atoms) => {
                let fields = atoms.iter().enumerate().map(|(position, atom)| {
                    match self.program[*id].fields[position] {
                        FieldKind::Hidden => self.lazily(atom).0,
                        _ => self.value(atom),
                    }
                });
                Expr::Construct(*id, fields.collect())
            }
            _ => {
                let mut new = expr.clone();
                new.operands_mut().for_each(|atom| *atom = self.value(atom));
                new
            }
        }
    }

    /// What gives a variable's value here.
    fn computation(&mut self, var: Var) -> Expr {
        match self.state(var) {
            State::Value(atom) => Expr::Atom(atom),
            State::Memo(memo) => Expr::Apply(memo, Vec::new()),
            State::Pending { expr, .. } => self.expr(expr),
        }
    }

    fn value(&mut self, atom: &Atom) -> Atom {
        let &Atom::Var(var) = atom else { return atom.clone() };
        if let State::Value(value) = self.state(var) {
            return value;
        }
        let computation = self.computation(var);
        let value = self.bind(computation);
        self.set(var, State::Value(value.clone()));
        value
    }

    fn values(&mut self, atoms: &[Atom]) -> Vec<Atom> {
        atoms.iter().map(|atom| self.value(atom)).collect()
    }

    fn bind(&mut self, expr: Expr) -> Atom {
        let var = self.names.variable();
        self.statements.push(Statement::Let(var, expr));
        var.into()
    }

    /// Picks the variant of `id` that suits these first arguments.
    fn call(&mut self, id: FunctionId, atoms: &[Atom]) -> (FunctionId, Vec<Atom>) {
        let Analyses { strictness, accumulators, .. } = self.analyses;
        // Eager arguments come first, since the lazy ones may then have become values.
        for (position, atom) in atoms.iter().enumerate() {
            let is_accumulator = |var| accumulators.contains(&(self.variant.source, var));
            if strictness.uses_parameter(id, position) || atom.as_var().is_some_and(is_accumulator)
            {
                self.value(atom);
            }
        }
        self.call_lazily(id, atoms)
    }

    /// The same, with a memo for each argument that is not at hand.
    fn call_lazily(&mut self, id: FunctionId, atoms: &[Atom]) -> (FunctionId, Vec<Atom>) {
        let strictness = &self.analyses.strictness;
        let (mut arguments, mut memos): (Vec<Atom>, Vec<bool>) =
            atoms.iter().map(|atom| self.lazily(atom)).unzip();
        if !memos.contains(&true) {
            return (id, arguments);
        }
        memos.resize(self.program[id].parameters.len(), false);
        if self.variants.is_refused(id, &memos) {
            for (position, argument) in arguments.iter_mut().enumerate() {
                if !strictness.uses_parameter(id, position) && !memos[position] {
                    *argument = self.suspend(Exit::Tail(Expr::Atom(argument.clone())).into());
                    memos[position] = true;
                }
            }
        }
        (self.variants.get(self.program, id, memos), arguments)
    }

    /// The value if it is at hand, or else a memo of it. Says whether it is a memo.
    fn lazily(&mut self, atom: &Atom) -> (Atom, bool) {
        match atom.as_var().map(|var| (var, self.state(var))) {
            Some((_, State::Memo(memo))) => (memo, true),
            // A closure of memos, unlike a memo of a closure, is still a known function to its callee.
            Some((var, State::Pending { expr: Expr::Closure(id, captured), .. })) => {
                let (id, captured) = self.call_lazily(*id, captured);
                let closure = self.bind(Expr::Closure(id, captured));
                self.set(var, State::Value(closure.clone()));
                (closure, false)
            }
            Some((var, State::Pending { expr, .. })) if !self.is_ready(expr, READY_DEPTH) => {
                self.detach(var);
                let body = self.scoped(|this| Exit::Tail(this.expr(expr)));
                let memo = self.suspend(body);
                self.set(var, State::Memo(memo.clone()));
                (memo, true)
            }
            _ => (self.value(atom), false),
        }
    }

    fn suspend(&mut self, body: Block) -> Atom {
        let name = format!("{}.argument", self.program[self.variant.source].name).into();
        let (id, captured) = self.program.lift(name, &[], body);
        self.bind(Expr::Suspend(Suspension::Memo, id, captured))
    }

    /// Whether it is cheap, and so is whatever it still waits for.
    fn is_ready(&self, expr: &Expr, depth: u32) -> bool {
        self.analyses.costs.is_cheap(expr)
            && expr.operands().filter_map(Atom::as_var).all(|var| match self.state(var) {
                State::Value(_) => true,
                State::Memo(_) => false,
                State::Pending { expr, .. } => depth > 0 && self.is_ready(expr, depth - 1),
            })
    }

    /// Lets `var` be computed elsewhere without repeating work: what it shares with other code
    /// becomes a memo, and the rest will move with it.
    fn detach(&mut self, var: Var) {
        if let State::Pending { expr, is_detached: false } = self.state(var) {
            self.set(var, State::Pending { expr, is_detached: true });
            expr.operands()
                .filter_map(Atom::as_var)
                .for_each(|operand| self.take_along(operand, 1));
        }
    }

    /// Prepares a variable for code that holds `uses` of its uses and runs elsewhere.
    fn take_along(&mut self, var: Var, uses: usize) {
        if self.uses.count(var) == uses {
            self.detach(var);
        } else {
            self.lazily(&var.into());
        }
    }

    /// The body of a join point cannot see what a path has computed before its jump.
    fn share_with_join(&mut self, label: Label) {
        for place in 0..self.postponed.len() {
            let var = self.postponed[place];
            if !matches!(self.states[var], State::Pending { .. }) {
                continue;
            }
            match self.uses.count_in_body(var, label) {
                0 => {}
                _ if self.is_loop[label] => _ = self.lazily(&var.into()),
                inside => self.take_along(var, inside),
            }
        }
    }
}
