//! Let-floating inwards (Peyton Jones, Partain and Santos, 1996): moves each `let` down to the
//! branches that use it.
//!
//! ```text
//! s = suspend f(x)                   if n == 0: return h
//! if n == 0: return h           =>   else: s = suspend f(x)
//! else: c = force s                        c = force s
//! ```
//!
//! Branches exclude each other, so a copy in each repeats no work. It brings a suspension into the
//! block that forces it or passes it on, which is where `early` and `specialize` look for it.
//!
//! Nothing moves into a loop. A field load or a call does not move past a call when the program
//! has streams: its operand could be the head of a stream that the call walks.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::query::{is_allocation, is_slow_statement, variables};
use miniagdac_ir::{Atom, Block, Exit, Expr, Function, FunctionId, Label, Names, Statement, Var};

/// No more statements than this enter one block, which keeps the pass linear on deep nests.
const CARRY_LIMIT: usize = 48;

/// A call of a producer goes into every branch that uses it, or into a join point, to meet its consumer.
pub fn sink(
    function: &mut Function,
    has_streams: bool,
    is_producer: &dyn Fn(FunctionId) -> bool,
) -> usize {
    let mut layout = Layout { uses: SecondaryMap::new(), ends: Vec::new() };
    layout.survey(&function.body);
    let mut sinker = Sinker {
        is_loop: function.loops(),
        copies_left: 64 + function.body.size() / 2,
        layout,
        has_streams,
        is_producer,
        moved: 0,
        copied: false,
    };
    sinker.block(&mut function.body, 0, Vec::new());
    if sinker.copied {
        function.edit(|body, names| rename_copies(body, names, &mut FxHashMap::default()));
    }
    sinker.moved
}

/// Blocks are numbered in preorder, so those inside a block make a range.
struct Layout {
    /// The blocks that use each variable, in increasing order.
    uses: SecondaryMap<Var, Vec<usize>>,
    ends: Vec<usize>,
}

impl Layout {
    fn survey(&mut self, block: &Block) {
        let number = self.ends.len();
        self.ends.push(0);
        let in_exit = block.exit.operands().filter_map(Atom::as_var);
        for var in block.statements.iter().flat_map(Statement::uses).chain(in_exit) {
            self.uses[var].push(number);
        }
        block.children().for_each(|child| self.survey(child));
        self.ends[number] = self.ends.len();
    }

    fn children(&self, number: usize) -> Vec<Range<usize>> {
        let child = |start: usize| (start < self.ends[number]).then(|| start..self.ends[start]);
        std::iter::successors(child(number + 1), |last| child(last.end)).collect()
    }

    /// The places in `children` of those that use the variable.
    fn users(&self, var: Var, children: &[Range<usize>]) -> Vec<usize> {
        let mut users = Vec::new();
        let mut uses = &self.uses[var][..];
        let mut next = 0;
        while let Some(child) = children.get(next) {
            uses = &uses[uses.partition_point(|&block| block < child.start)..];
            let Some(&block) = uses.first() else { break };
            next = children.partition_point(|child| child.end <= block);
            users.extend((next < children.len()).then_some(next));
            next += 1;
        }
        users
    }
}

/// Where the statements that have been placed so far need a variable.
#[derive(Default)]
struct Need {
    here: bool,
    children: Vec<usize>,
}

struct Sinker<'a> {
    is_producer: &'a dyn Fn(FunctionId) -> bool,
    layout: Layout,
    is_loop: SecondaryMap<Label, bool>,
    has_streams: bool,
    copies_left: usize,
    moved: usize,
    copied: bool,
}

/// The children of one block, join points first, and what is on its way into each, last first.
struct Destinations {
    joins: Vec<Label>,
    carried: Vec<Vec<Statement>>,
}

impl Sinker<'_> {
    fn block(&mut self, block: &mut Block, number: usize, mut statements: Vec<Statement>) {
        statements.reverse();
        statements.append(&mut block.statements);
        let children = self.layout.children(number);
        if children.is_empty() {
            block.statements = statements;
            return;
        }
        let joins = statements.iter().filter_map(|statement| match statement {
            Statement::Join(label, ..) => Some(*label),
            _ => None,
        });
        let mut destinations =
            Destinations { joins: joins.collect(), carried: vec![Vec::new(); children.len()] };
        self.distribute(statements, block, &children, &mut destinations);
        for ((child, range), carried) in
            block.children_mut().zip(children).zip(destinations.carried)
        {
            self.block(child, range.start, carried);
        }
    }

    /// Leaves each statement in `block`, or sends it on.
    fn distribute(
        &mut self,
        statements: Vec<Statement>,
        block: &mut Block,
        children: &[Range<usize>],
        destinations: &mut Destinations,
    ) {
        let mut needs: FxHashMap<Var, Need> = FxHashMap::default();
        for var in block.exit.operands().filter_map(Atom::as_var) {
            needs.entry(var).or_default().here = true;
        }
        let mut is_before_call = false;
        for statement in statements.into_iter().rev() {
            if let Statement::Let(var, expr) = &statement
                && let Need { here: false, children: mut users } =
                    needs.remove(var).unwrap_or_default()
            {
                users.extend(self.layout.users(*var, children));
                users.sort_unstable();
                users.dedup();
                if self.may_move(expr, &users, destinations, &block.exit, is_before_call) {
                    variables(expr)
                        .for_each(|v| needs.entry(v).or_default().children.extend(&users));
                    users
                        .iter()
                        .for_each(|&user| destinations.carried[user].push(statement.clone()));
                    self.copies_left -= users.len() - 1;
                    self.copied |= users.len() > 1;
                    self.moved += 1;
                    continue;
                }
            }
            is_before_call |= is_slow_statement(&statement);
            statement.uses().for_each(|var| needs.entry(var).or_default().here = true);
            block.statements.push(statement);
        }
        block.statements.reverse();
    }

    fn may_move(
        &self,
        expr: &Expr,
        users: &[usize],
        destinations: &Destinations,
        exit: &Exit,
        is_before_call: bool,
    ) -> bool {
        let Destinations { joins, carried } = destinations;
        let Some(&first) = users.first() else { return false };
        if users.iter().any(|&user| carried[user].len() >= CARRY_LIMIT) {
            return false;
        }
        if let Some(&label) = joins.get(first) {
            let may_pass_call =
                || is_before_call || joins.len() > 1 || exit.branches().any(has_call);
            let meets_consumer = matches!(*expr, Expr::Call(id, _) if (self.is_producer)(id))
                && !(self.has_streams && may_pass_call());
            return users.len() == 1
                && !self.is_loop[label]
                && (is_allocation(expr) || meets_consumer);
        }
        if users.len() - 1 > self.copies_left {
            return false;
        }
        let spares_a_branch = users.len() < carried.len() - joins.len();
        match expr {
            Expr::Suspend(..) => true,
            Expr::Construct(..) | Expr::Closure(..) => {
                users.len() == 1 || variables(expr).next().is_some()
            }
            Expr::Atom(_) | Expr::Arithmetic(..) => spares_a_branch,
            Expr::Field(..) | Expr::Call(..) | Expr::Apply(..) | Expr::Force(_) => {
                (spares_a_branch || expr.function().is_some_and(self.is_producer))
                    && !(self.has_streams && is_before_call)
            }
        }
    }
}

/// Other than a tail call, after which no join point runs.
fn has_call(block: &Block) -> bool {
    block.statements.iter().any(is_slow_statement) || block.children().any(has_call)
}

/// Gives each copy of a `let` a variable of its own.
fn rename_copies(block: &mut Block, names: &mut Names, current: &mut FxHashMap<Var, Var>) {
    fn rename<'a>(atoms: impl Iterator<Item = &'a mut Atom>, current: &FxHashMap<Var, Var>) {
        for atom in atoms {
            if let Atom::Var(var) = atom {
                *var = current.get(var).copied().unwrap_or(*var);
            }
        }
    }
    for statement in &mut block.statements {
        rename(statement.operands_mut(), current);
        match statement {
            Statement::Let(var, _) => {
                *var = *current.entry(*var).and_modify(|v| *v = names.variable()).or_insert(*var);
            }
            Statement::Join(_, _, body) => rename_copies(body, names, current),
            Statement::LetMany(..) | Statement::Fill { .. } => {}
        }
    }
    rename(block.exit.operands_mut(), current);
    block.exit.branches_mut().for_each(|branch| rename_copies(branch, names, current));
}
