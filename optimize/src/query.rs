//! Small questions about the IR that several passes ask.

use cranelift_entity::SecondaryMap;

use miniagdac_ir::{Atom, Block, Exit, Expr, Function, FunctionId, Program, Statement, Var};

/// How many switches and field loads each variable is the object of.
pub fn reads(function: &Function) -> SecondaryMap<Var, u32> {
    let mut reads = SecondaryMap::new();
    function.body.for_each_expr(|expr| {
        if let Expr::Field(Atom::Var(var), ..) = *expr {
            reads[var] += 1;
        }
    });
    function.body.for_each_block(&mut |block| {
        if let Exit::Switch(Atom::Var(var), ..) = block.exit {
            reads[var] += 1;
        }
    });
    reads
}

/// The function's size, if that is within the limit. A huge function is not measured each time.
pub fn size_within(function: &Function, limit: usize) -> Option<usize> {
    (function.variable_count as usize <= 2 * limit)
        .then(|| function.body.size())
        .filter(|&size| size <= limit)
}

/// How often each function is named. Being a root counts once.
pub fn reference_counts(program: &Program) -> SecondaryMap<FunctionId, u32> {
    let mut counts = SecondaryMap::new();
    program.roots().for_each(|id| counts[id] += 1);
    for function in &program.functions {
        function.body.for_each_function(|id| counts[id] += 1);
    }
    counts
}

pub fn variables(expr: &Expr) -> impl Iterator<Item = Var> {
    expr.operands().filter_map(Atom::as_var)
}

pub fn atoms(variables: &[Var]) -> Vec<Atom> {
    variables.iter().copied().map(Atom::Var).collect()
}

/// The arguments, if it is a call of this function.
pub fn own_call(expr: &Expr, id: FunctionId) -> Option<&[Atom]> {
    match expr {
        Expr::Call(callee, arguments) if *callee == id => Some(arguments),
        _ => None,
    }
}

/// Whether it makes an object that holds on to all its operands.
pub fn is_allocation(expr: &Expr) -> bool {
    matches!(expr, Expr::Construct(..) | Expr::Closure(..) | Expr::Suspend(..))
}

/// Whether it may run for any length of time.
pub fn is_slow(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(..) | Expr::Apply(..) | Expr::Force(_))
}

pub fn is_slow_statement(statement: &Statement) -> bool {
    match statement {
        Statement::Let(_, expr) => is_slow(expr),
        Statement::LetMany(..) => true,
        Statement::Join(..) | Statement::Fill { .. } => false,
    }
}

/// The expressions of a block that has neither branches nor join points.
pub fn straight_line(block: &Block) -> Option<impl Iterator<Item = &Expr>> {
    let Exit::Tail(last) = &block.exit else { return None };
    let expressions = block.statements.iter().filter_map(|statement| match statement {
        Statement::Let(_, expr) => Some(expr),
        _ => None,
    });
    (expressions.clone().count() == block.statements.len()).then(|| expressions.chain([last]))
}

/// Visits each expression with the variable that it defines, or with none if it is returned.
pub fn for_each_definition(function: &Function, mut visit: impl FnMut(Option<Var>, &Expr)) {
    function.body.for_each_block(&mut |block| {
        for statement in &block.statements {
            if let Statement::Let(var, expr) = statement {
                visit(Some(*var), expr);
            }
        }
        if let Exit::Tail(expr) = &block.exit {
            visit(None, expr);
        }
    });
}

pub fn has_expr(function: &Function, mut matches: impl FnMut(&Expr) -> bool) -> bool {
    let mut is_found = false;
    function.body.for_each_expr(|expr| is_found |= matches(expr));
    is_found
}

/// Whether the function returns, on some path, what a matching expression gives.
pub fn has_tail(function: &Function, mut matches: impl FnMut(&Expr) -> bool) -> bool {
    let mut is_found = false;
    function.body.for_each_block(&mut |block| {
        is_found |= matches!(&block.exit, Exit::Tail(expr) if matches(expr));
    });
    is_found
}

/// Whether the function only returns an argument or a literal, so that running it twice is free.
pub fn is_trivial(function: &Function) -> bool {
    function.body.statements.is_empty() && matches!(function.body.exit, Exit::Tail(Expr::Atom(_)))
}

/// Visits the blocks that return a result, and none that the visit adds.
pub fn for_each_leaf(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    block.children_mut().for_each(|child| for_each_leaf(child, visit));
    if let Exit::Tail(_) = block.exit {
        visit(block);
    }
}

/// Ends a block with `exit(result)` in place of returning the result.
pub fn continue_with(block: &mut Block, result: Var, exit: Exit) {
    if let Exit::Tail(expr) = std::mem::replace(&mut block.exit, exit) {
        block.statements.push(Statement::Let(result, expr));
    }
}
