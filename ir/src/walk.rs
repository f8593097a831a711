//! Traversals: the operands, child blocks and function references of each form.

use rustc_hash::FxHashSet;

use super::{Atom, Block, Exit, Expr, FunctionId, Statement, Var};

/// Splits a form into at most two single operands and a list. The one pattern serves shared and
/// mutable references alike.
macro_rules! expr_operands {
    ($expr:expr) => {
        match $expr {
            Expr::Atom(atom) | Expr::Field(atom, ..) | Expr::Force(atom) => {
                (Some(atom), None, None)
            }
            Expr::Arithmetic(_, left, right) => (Some(left), Some(right), None),
            Expr::Construct(_, atoms)
            | Expr::Call(_, atoms)
            | Expr::Closure(_, atoms)
            | Expr::Suspend(_, _, atoms) => (None, None, Some(atoms)),
            Expr::Apply(function, atoms) => (Some(function), None, Some(atoms)),
        }
    };
}

macro_rules! exit_operands {
    ($exit:expr) => {
        match $exit {
            Exit::Tail(expr) => expr_operands!(expr),
            Exit::ReturnMany(atoms) | Exit::Jump(_, atoms) => (None, None, Some(atoms)),
            Exit::If(_, left, right, ..) => (Some(left), Some(right), None),
            Exit::Switch(scrutinee, ..) => (Some(scrutinee), None, None),
            Exit::Fail(_) => (None, None, None),
        }
    };
}

macro_rules! statement_operands {
    ($statement:expr) => {
        match $statement {
            Statement::Let(_, expr) => expr_operands!(expr),
            Statement::LetMany(_, _, atoms) => (None, None, Some(atoms)),
            Statement::Join(..) => (None, None, None),
            Statement::Fill { value, .. } => (Some(value), None, None),
        }
    };
}

fn chain<T>(
    (first, second, rest): (Option<T>, Option<T>, Option<impl IntoIterator<Item = T>>),
) -> impl Iterator<Item = T> {
    first.into_iter().chain(second).chain(rest.into_iter().flatten())
}

impl Atom {
    pub fn number(value: u64) -> Atom {
        Atom::Number(std::rc::Rc::new(value.into()))
    }

    pub fn as_var(&self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(*var),
            _ => None,
        }
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}

impl Expr {
    pub fn operands(&self) -> impl Iterator<Item = &Atom> {
        chain(expr_operands!(self))
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        chain(expr_operands!(self))
    }

    /// The function that it calls, closes over or suspends.
    pub fn function(&self) -> Option<FunctionId> {
        match self {
            Expr::Call(id, _) | Expr::Closure(id, _) | Expr::Suspend(_, id, _) => Some(*id),
            _ => None,
        }
    }

    pub fn function_mut(&mut self) -> Option<&mut FunctionId> {
        match self {
            Expr::Call(id, _) | Expr::Closure(id, _) | Expr::Suspend(_, id, _) => Some(id),
            _ => None,
        }
    }
}

impl Statement {
    /// Leaves out the body of a join point, and the object of a `Fill`, which is no atom.
    pub fn operands(&self) -> impl Iterator<Item = &Atom> {
        chain(statement_operands!(self))
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        chain(statement_operands!(self))
    }

    /// The variables that it reads, outside the body of a join point.
    pub fn uses(&self) -> impl Iterator<Item = Var> {
        let filled = match self {
            Statement::Fill { object, .. } => Some(*object),
            _ => None,
        };
        filled.into_iter().chain(self.operands().filter_map(Atom::as_var))
    }

    /// The variables that it binds: for the rest of the block, or for the body of a join point.
    pub fn binders(&self) -> &[Var] {
        match self {
            Statement::Let(var, _) => std::slice::from_ref(var),
            Statement::LetMany(vars, ..) | Statement::Join(_, vars, _) => vars,
            Statement::Fill { .. } => &[],
        }
    }

    /// The function that it names, outside the body of a join point.
    pub fn function(&self) -> Option<FunctionId> {
        match self {
            Statement::Let(_, expr) => expr.function(),
            Statement::LetMany(_, id, _) => Some(*id),
            Statement::Join(..) | Statement::Fill { .. } => None,
        }
    }

    pub fn function_mut(&mut self) -> Option<&mut FunctionId> {
        match self {
            Statement::Let(_, expr) => expr.function_mut(),
            Statement::LetMany(_, id, _) => Some(id),
            Statement::Join(..) | Statement::Fill { .. } => None,
        }
    }
}

/// The message of a failure that no checked program reaches.
const UNREACHABLE: &str = "reached a case that the types rule out";

impl Exit {
    /// A failure that the types rule out, so that the test before it may go.
    pub fn unreachable() -> Exit {
        Exit::Fail(UNREACHABLE.into())
    }

    pub fn is_unreachable(&self) -> bool {
        matches!(self, Exit::Fail(message) if &**message == UNREACHABLE)
    }

    /// Leaves out those of its branches.
    pub fn operands(&self) -> impl Iterator<Item = &Atom> {
        chain(exit_operands!(self))
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        chain(exit_operands!(self))
    }

    /// The blocks that it chooses between.
    pub fn branches(&self) -> impl Iterator<Item = &Block> {
        let (first, cases, last) = match self {
            Exit::If(_, _, _, then, otherwise) => (Some(&**then), None, Some(&**otherwise)),
            Exit::Switch(_, cases, default) => (None, Some(cases), default.as_deref()),
            _ => (None, None, None),
        };
        first.into_iter().chain(cases.into_iter().flatten().map(|case| &case.1)).chain(last)
    }

    pub fn branches_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let (first, cases, last) = match self {
            Exit::If(_, _, _, then, otherwise) => (Some(&mut **then), None, Some(&mut **otherwise)),
            Exit::Switch(_, cases, default) => (None, Some(cases), default.as_deref_mut()),
            _ => (None, None, None),
        };
        first.into_iter().chain(cases.into_iter().flatten().map(|case| &mut case.1)).chain(last)
    }
}

impl From<Exit> for Block {
    fn from(exit: Exit) -> Block {
        Block { statements: Vec::new(), exit }
    }
}

/// A stand-in, for taking a block out of its place.
impl Default for Block {
    fn default() -> Block {
        Exit::Tail(Expr::Atom(Atom::Dummy)).into()
    }
}

impl Block {
    /// Puts another block in the place of the exit.
    pub fn continue_as(&mut self, rest: Block) {
        self.statements.extend(rest.statements);
        self.exit = rest.exit;
    }

    /// The blocks directly inside: the bodies of its join points, then its branches.
    pub fn children(&self) -> impl Iterator<Item = &Block> {
        let joins = self.statements.iter().filter_map(|statement| match statement {
            Statement::Join(_, _, body) => Some(body),
            _ => None,
        });
        joins.chain(self.exit.branches())
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let joins = self.statements.iter_mut().filter_map(|statement| match statement {
            Statement::Join(_, _, body) => Some(body),
            _ => None,
        });
        joins.chain(self.exit.branches_mut())
    }

    /// Visits this block, then every block inside it.
    pub fn for_each_block<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        self.children().for_each(|child| child.for_each_block(visit));
    }

    /// Visits this block, then every block that is inside it after the visit.
    pub fn for_each_block_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        visit(self);
        self.children_mut().for_each(|child| child.for_each_block_mut(visit));
    }

    /// Visits every expression at any depth, in a `Let` or a `Tail`.
    pub fn for_each_expr<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        self.for_each_block(&mut |block| {
            for statement in &block.statements {
                if let Statement::Let(_, expr) = statement {
                    visit(expr);
                }
            }
            if let Exit::Tail(expr) = &block.exit {
                visit(expr);
            }
        });
    }

    pub fn for_each_expr_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        self.for_each_block_mut(&mut |block| {
            for statement in &mut block.statements {
                if let Statement::Let(_, expr) = statement {
                    visit(expr);
                }
            }
            if let Exit::Tail(expr) = &mut block.exit {
                visit(expr);
            }
        });
    }

    /// Visits every use of a variable, at any depth.
    pub fn for_each_use(&self, mut visit: impl FnMut(Var)) {
        self.for_each_block(&mut |block| {
            block.statements.iter().flat_map(Statement::uses).for_each(&mut visit);
            block.exit.operands().filter_map(Atom::as_var).for_each(&mut visit);
        });
    }

    /// Replaces, at any depth, each use of a variable for which `replacement` gives an atom.
    pub fn substitute(&mut self, mut replacement: impl FnMut(Var) -> Option<Atom>) {
        self.for_each_block_mut(&mut |block| {
            for statement in &mut block.statements {
                if let Statement::Fill { object, .. } = statement
                    && let Some(Atom::Var(new)) = replacement(*object)
                {
                    *object = new;
                }
            }
            let operands = block.statements.iter_mut().flat_map(Statement::operands_mut);
            for atom in operands.chain(block.exit.operands_mut()) {
                if let Some(new) = atom.as_var().and_then(&mut replacement) {
                    *atom = new;
                }
            }
        });
    }

    /// Visits every function that it calls, closes over or suspends, at any depth.
    pub fn for_each_function(&self, mut visit: impl FnMut(FunctionId)) {
        self.for_each_block(&mut |block| {
            block.statements.iter().filter_map(Statement::function).for_each(&mut visit);
            if let Exit::Tail(expr) = &block.exit {
                expr.function().into_iter().for_each(&mut visit);
            }
        });
    }

    pub fn for_each_function_mut(&mut self, mut visit: impl FnMut(&mut FunctionId)) {
        self.for_each_block_mut(&mut |block| {
            block.statements.iter_mut().filter_map(Statement::function_mut).for_each(&mut visit);
            if let Exit::Tail(expr) = &mut block.exit {
                expr.function_mut().into_iter().for_each(&mut visit);
            }
        });
    }

    /// The variables that it uses and does not bind, in increasing order.
    pub fn free_variables(&self) -> Vec<Var> {
        let mut used = FxHashSet::default();
        self.for_each_use(|var| {
            used.insert(var);
        });
        self.for_each_block(&mut |block| {
            for var in block.statements.iter().flat_map(Statement::binders) {
                used.remove(var);
            }
        });
        let mut free: Vec<Var> = used.into_iter().collect();
        free.sort_unstable();
        free
    }

    /// The number of statements and exits, at any depth.
    pub fn size(&self) -> usize {
        self.statements.len() + 1 + self.children().map(Block::size).sum::<usize>()
    }
}
