//! Reshapes join points (Maurer, Downen, Ariola and Peyton Jones, 2017) so that the simplifier can
//! use what their jumps know.
//!
//! [`thread`] is case-of-case. It moves the branches of a join point out of it, which leaves a
//! test small enough for the simplifier to copy to each jump and decide there:
//!
//! ```text
//! join k(b) = switch b               join yes(b) = BIG
//!   true: BIG                   =>   join k(b) = switch b
//!   false: return 0                    true: jump yes(b)
//! ... jump k(true)                     false: return 0
//! ```
//!
//! [`unbox`] passes the parts of an object that every jump builds:
//!
//! ```text
//! join k(p) = ...                    join k(a, b) = p = pair(a, b); ...
//! q = pair(x, y); jump k(q)     =>   jump k(x, y)
//! ```

use cranelift_entity::SecondaryMap;

use super::query::{atoms, is_allocation, variables};
use miniagdac_ir::{
    Atom, Block, ConstructorId, Exit, Expr, Function, Label, Names, Statement, Var,
};

/// A join point that is split has at most so many statements before its test, and branches after.
const PREFIX_LIMIT: usize = 4;
const BRANCH_LIMIT: usize = 8;
const PARAMETER_LIMIT: usize = 12;

/// What one jump passes for one parameter.
#[derive(Clone)]
enum Argument {
    Literal,
    /// The allocation that makes it, and whether it is made for this jump alone.
    Built(Expr, bool),
    Matched(ConstructorId),
    Unknown,
}

#[derive(Clone, Default)]
struct Variable {
    uses_so_far: u32,
    field_uses: u32,
    /// With the number of the block that holds it.
    allocation: Option<(Expr, usize)>,
    matched: Option<ConstructorId>,
}

#[derive(Clone, Default)]
struct JoinPoint {
    jumps: Vec<Vec<Argument>>,
    /// Its prefix is short, and the join points in there could stand outside it.
    is_separable: bool,
}

struct Survey {
    uses: SecondaryMap<Var, u32>,
    variables: SecondaryMap<Var, Variable>,
    joins: SecondaryMap<Label, JoinPoint>,
    block_count: usize,
}

impl Survey {
    fn new(function: &Function) -> Survey {
        let mut survey = Survey {
            uses: function.use_counts(),
            variables: SecondaryMap::new(),
            joins: SecondaryMap::new(),
            block_count: 0,
        };
        survey.block(&function.body, None);
        survey
    }

    fn block(&mut self, block: &Block, owner: Option<(Label, &[Var])>) {
        self.block_count += 1;
        self.own_uses(block, self.block_count);
        let owner = owner.filter(|_| block.statements.len() <= PREFIX_LIMIT);
        let local = owner.map(|(_, parameters)| local_variables(parameters, block));
        let local_uses = |survey: &Survey| -> u32 {
            local.iter().flatten().map(|&var| survey.variables[var].uses_so_far).sum()
        };
        let before = local_uses(self);
        for statement in &block.statements {
            if let Statement::Join(label, parameters, body) = statement {
                self.block(body, Some((*label, parameters)));
            }
        }
        if let Some((label, _)) = owner {
            self.joins[label].is_separable = local_uses(self) == before;
        }
        if let Exit::Switch(Atom::Var(var), cases, default) = &block.exit {
            let outside = self.variables[*var].matched;
            for (constructor, branch) in cases {
                self.variables[*var].matched = Some(*constructor);
                self.block(branch, None);
            }
            self.variables[*var].matched = outside;
            default.iter().for_each(|branch| self.block(branch, None));
        } else {
            block.exit.branches().for_each(|branch| self.block(branch, None));
        }
    }

    fn own_uses(&mut self, block: &Block, number: usize) {
        for statement in &block.statements {
            statement.uses().for_each(|var| self.variables[var].uses_so_far += 1);
            match statement {
                Statement::Let(_, Expr::Field(Atom::Var(object), ..)) => {
                    self.variables[*object].field_uses += 1;
                }
                Statement::Let(var, expr) if is_allocation(expr) => {
                    self.variables[*var].allocation = Some((expr.clone(), number));
                }
                _ => {}
            }
        }
        for var in block.exit.operands().filter_map(Atom::as_var) {
            self.variables[var].uses_so_far += 1;
        }
        match &block.exit {
            Exit::Tail(Expr::Field(Atom::Var(object), ..)) => {
                self.variables[*object].field_uses += 1
            }
            Exit::Jump(label, arguments) => {
                let arguments = arguments.iter().map(|atom| self.argument(atom, number)).collect();
                self.joins[*label].jumps.push(arguments);
            }
            _ => {}
        }
    }

    fn argument(&self, atom: &Atom, block: usize) -> Argument {
        let Atom::Var(var) = *atom else { return Argument::Literal };
        match &self.variables[var] {
            Variable { allocation: Some((expr, home)), .. } => {
                Argument::Built(expr.clone(), *home == block && self.uses[var] == 1)
            }
            Variable { matched: Some(constructor), .. } => Argument::Matched(*constructor),
            _ => Argument::Unknown,
        }
    }

    /// Whether some jump knows the value that the join point begins by testing.
    fn is_worth_splitting(&self, label: Label, parameters: &[Var], body: &Block) -> bool {
        let join = &self.joins[label];
        let tested = match &body.exit {
            Exit::Switch(atom, ..)
            | Exit::If(_, atom, Atom::Number(_), ..)
            | Exit::If(_, Atom::Number(_), atom, ..) => atom.as_var(),
            _ => None,
        };
        let source = body.statements.iter().rev().fold(tested, |var, statement| match statement {
            Statement::Let(bound, expr @ (Expr::Force(_) | Expr::Field(..)))
                if Some(*bound) == var =>
            {
                variables(expr).next()
            }
            _ => var,
        });
        let Some(place) = parameters.iter().position(|&var| Some(var) == source) else {
            return false;
        };
        join.is_separable
            && join.jumps.len() > 1
            && body.exit.branches().count() <= BRANCH_LIMIT
            && join.jumps.iter().any(|jump| !matches!(jump[place], Argument::Unknown))
    }

    /// The allocation, with stale operands, that a parameter can be rebuilt by.
    fn common_form(
        &self,
        label: Label,
        place: usize,
        parameter: Var,
        body: &Block,
    ) -> Option<Expr> {
        let arguments = || self.joins[label].jumps.iter().map(|jump| &jump[place]);
        let form = arguments().find_map(|argument| match argument {
            Argument::Built(expr, _) => Some(expr),
            _ => None,
        })?;
        let is_owned = |argument: &Argument| matches!(argument, Argument::Built(expr, true) if has_same_form(expr, form));
        if arguments().all(is_owned) {
            return Some(form.clone());
        }
        // Otherwise the object may exist already, and must not be built a second time.
        let Expr::Construct(constructor, _) = *form else { return None };
        let is_read_first = body.statements.iter().any(|statement| {
            matches!(statement, Statement::Let(_, Expr::Field(Atom::Var(object), read, _))
                if *object == parameter && *read == constructor)
        });
        let has_fields = |argument: &Argument| match argument {
            Argument::Built(expr, _) => has_same_form(expr, form),
            Argument::Matched(matched) => *matched == constructor,
            Argument::Unknown => is_read_first,
            Argument::Literal => false,
        };
        let is_only_read = self.variables[parameter].field_uses == self.uses[parameter];
        (is_only_read && arguments().all(has_fields)).then(|| form.clone())
    }
}

fn has_same_form(left: &Expr, right: &Expr) -> bool {
    match (left, right) {
        (Expr::Construct(a, _), Expr::Construct(b, _)) => a == b,
        (Expr::Closure(f, xs), Expr::Closure(g, ys)) => f == g && xs.len() == ys.len(),
        (Expr::Suspend(a, f, _), Expr::Suspend(b, g, _)) => a == b && f == g,
        _ => false,
    }
}

fn local_variables(parameters: &[Var], body: &Block) -> Vec<Var> {
    let lets = body.statements.iter().filter(|s| !matches!(s, Statement::Join(..)));
    parameters.iter().chain(lets.flat_map(Statement::binders)).copied().collect()
}

/// The new join points bind the same variables as the old one, so the simplifier, which renames
/// them all, must run next.
pub fn thread(function: &mut Function) -> usize {
    if function.label_count == 0 {
        return 0;
    }
    let survey = Survey::new(function);
    let is_loop = function.loops();
    let old_labels = function.label_count;
    let mut count = 0;
    function.edit(|body, names| {
        body.for_each_block_mut(&mut |block| {
            for mut statement in std::mem::take(&mut block.statements) {
                if let Statement::Join(label, parameters, body) = &mut statement
                    && label.0 < old_labels
                    && !is_loop[*label]
                    && survey.is_worth_splitting(*label, parameters, body)
                {
                    split(parameters, body, names, &mut block.statements);
                    count += 1;
                }
                block.statements.push(statement);
            }
        });
    });
    count
}

fn split(parameters: &[Var], body: &mut Block, names: &mut Names, outside: &mut Vec<Statement>) {
    let local = local_variables(parameters, body);
    outside.extend(body.statements.extract_if(.., |s| matches!(s, Statement::Join(..))));
    for branch in body.exit.branches_mut() {
        if branch.statements.len() > 1 || branch.children().next().is_some() {
            let label = names.label();
            let branch = std::mem::replace(branch, Exit::Jump(label, atoms(&local)).into());
            outside.push(Statement::Join(label, local.clone(), branch));
        }
    }
}

pub fn unbox(function: &mut Function) -> usize {
    if function.label_count == 0 {
        return 0;
    }
    let survey = Survey::new(function);
    let mut unboxed: SecondaryMap<Label, Vec<(usize, Expr)>> = SecondaryMap::new();
    let mut count = 0;
    function.edit(|body, names| {
        body.for_each_block_mut(&mut |block| {
            for statement in &mut block.statements {
                if let Statement::Join(label, parameters, body) = statement {
                    unboxed[*label] = unbox_parameters(&survey, *label, parameters, body, names);
                    count += unboxed[*label].len();
                }
            }
            if let Exit::Jump(label, arguments) = &mut block.exit {
                for (place, form) in &unboxed[*label] {
                    let parts =
                        parts(&survey, &arguments[*place], form, names, &mut block.statements);
                    arguments.splice(*place..=*place, parts);
                }
            }
        });
    });
    count
}

/// Gives the places that it replaced, last first, each with the form of its object.
fn unbox_parameters(
    survey: &Survey,
    label: Label,
    parameters: &mut Vec<Var>,
    body: &mut Block,
    names: &mut Names,
) -> Vec<(usize, Expr)> {
    let mut unboxed = Vec::new();
    for place in (0..parameters.len()).rev() {
        let parameter = parameters[place];
        if let Some(mut form) = survey.common_form(label, place, parameter, body)
            && parameters.len() + form.operands().count() <= PARAMETER_LIMIT
        {
            form.operands_mut().for_each(|operand| *operand = names.variable().into());
            parameters.splice(place..=place, variables(&form));
            body.statements.insert(0, Statement::Let(parameter, form.clone()));
            unboxed.push((place, form));
        }
    }
    unboxed
}

fn parts(
    survey: &Survey,
    argument: &Atom,
    form: &Expr,
    names: &mut Names,
    statements: &mut Vec<Statement>,
) -> Vec<Atom> {
    let allocation = argument.as_var().and_then(|var| survey.variables[var].allocation.as_ref());
    match (allocation, form) {
        (Some((expr, _)), _) => expr.operands().cloned().collect(),
        (None, Expr::Construct(constructor, fields)) => (0..fields.len() as u32)
            .map(|index| {
                let field = names.variable();
                statements.push(Statement::Let(
                    field,
                    Expr::Field(argument.clone(), *constructor, index),
                ));
                field.into()
            })
            .collect(),
        (None, _) => unreachable!("only a constructor is taken apart where it was not built"),
    }
}
