//! Which functions a program reaches, and how it uses each.

use cranelift_codegen::entity::SecondaryMap;
use miniagdac_ir::{Exit, Expr, FunctionId, Program, Statement, Suspension};

#[derive(Clone, Default)]
pub struct Usage {
    pub is_reached: bool,
    /// By anything but its own tail calls, which are jumps.
    pub is_called: bool,
    pub calls_itself_last: bool,
    /// The different numbers of arguments that closures and suspensions of it hold.
    pub captures: Vec<usize>,
    /// Otherwise its result only ever goes to the loop that runs thunks, and may be a thunk.
    pub must_force_result: bool,
    /// It is a constant, or it can lead to a call of one.
    pub reaches_constant: bool,
}

type Edges = SecondaryMap<FunctionId, Vec<FunctionId>>;

struct Finder<'a> {
    program: &'a Program,
    usages: SecondaryMap<FunctionId, Usage>,
    waiting: Vec<FunctionId>,
    /// For each function, those that mention it, and those that it calls last.
    users: Edges,
    tail_callees: Edges,
}

pub fn find(program: &Program) -> SecondaryMap<FunctionId, Usage> {
    let (usages, waiting, users, tail_callees) = Default::default();
    let mut finder = Finder { program, usages, waiting, users, tail_callees };
    program.roots().for_each(|root| finder.reach(root).call());
    while let Some(id) = finder.waiting.pop() {
        finder.visit(id);
    }
    let Finder { mut usages, users, tail_callees, .. } = finder;
    spread(&mut usages, &users, |usage| &mut usage.reaches_constant);
    spread(&mut usages, &tail_callees, |usage| &mut usage.must_force_result);
    usages
}

/// Sets a flag in every function that the edges lead to from one that has it.
fn spread(
    usages: &mut SecondaryMap<FunctionId, Usage>,
    edges: &Edges,
    flag: fn(&mut Usage) -> &mut bool,
) {
    let mut waiting: Vec<_> =
        usages.iter_mut().filter_map(|(id, it)| flag(it).then_some(id)).collect();
    while let Some(id) = waiting.pop() {
        for &next in &edges[id] {
            if !std::mem::replace(flag(&mut usages[next]), true) {
                waiting.push(next);
            }
        }
    }
}

impl Usage {
    fn call(&mut self) {
        (self.is_called, self.must_force_result) = (true, true);
    }

    fn capture(&mut self, count: usize, is_thunk: bool) {
        self.must_force_result |= !is_thunk;
        if !self.captures.contains(&count) {
            self.captures.push(count);
        }
    }
}

impl Finder<'_> {
    fn reach(&mut self, id: FunctionId) -> &mut Usage {
        let usage = &mut self.usages[id];
        if !std::mem::replace(&mut usage.is_reached, true) {
            self.waiting.push(id);
            if self.program[id].is_constant {
                usage.reaches_constant = true;
                usage.call();
            }
        }
        usage
    }

    fn mention(&mut self, user: FunctionId, id: FunctionId) -> &mut Usage {
        self.users[id].push(user);
        self.reach(id)
    }

    fn visit(&mut self, id: FunctionId) {
        let function = &self.program[id];
        function.body.for_each_block(&mut |block| {
            for statement in &block.statements {
                match statement {
                    Statement::Let(_, expr) => self.visit_expr(id, expr),
                    Statement::LetMany(_, callee, _) => self.mention(id, *callee).call(),
                    Statement::Join(..) | Statement::Fill { .. } => {}
                }
            }
            match block.exit {
                Exit::Tail(Expr::Call(callee, _)) if callee == id && !function.is_constant => {
                    self.reach(id).calls_itself_last = true;
                }
                Exit::Tail(Expr::Call(callee, _)) => {
                    self.mention(id, callee).is_called = true;
                    self.tail_callees[id].push(callee);
                }
                Exit::Tail(ref expr) => self.visit_expr(id, expr),
                _ => {}
            }
        });
    }

    fn visit_expr(&mut self, user: FunctionId, expr: &Expr) {
        match expr {
            Expr::Call(id, _) => self.mention(user, *id).call(),
            Expr::Closure(id, captured) => self.mention(user, *id).capture(captured.len(), false),
            Expr::Suspend(suspension, id, captured) => {
                self.mention(user, *id).capture(captured.len(), *suspension == Suspension::Thunk);
            }
            _ => {}
        }
    }
}
