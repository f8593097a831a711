//! The invariants that an untyped program still has: scope, unique binders, and the counts of
//! fields, arguments and results.

use std::fmt;
use std::rc::Rc;

use cranelift_entity::EntityRef;

use super::*;

/// A broken invariant, which is a bug in the pass that ran last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The function or root in which it lies.
    pub place: Rc<str>,
    pub message: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "in `{}`: {}", self.place, self.message)
    }
}

impl std::error::Error for Violation {}

type Verdict<T = ()> = Result<T, String>;

macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        if $condition { Ok(()) } else { Err(format!($($message)*)) }
    };
}

/// Finds the first broken invariant.
pub fn check(program: &Program) -> Result<(), Violation> {
    let at = |place: &Rc<str>, verdict: Verdict| {
        verdict.map_err(|message| Violation { place: place.clone(), message })
    };
    program.functions.iter().try_for_each(|function| check_function(program, function))?;
    for (name, id) in &program.evals {
        at(name, check_call(program, *id, 0, 1))?;
    }
    program.main.iter().try_for_each(|main| {
        at(&"main".into(), check_call(program, main.function, main.parameters.len(), 1))
    })
}

/// Checks one function, which need not be in the program.
pub fn check_function(program: &Program, function: &Function) -> Result<(), Violation> {
    let verdict = Checker::new(program, function).run();
    verdict.map_err(|message| Violation { place: function.name.clone(), message })
}

fn function(program: &Program, id: FunctionId) -> Verdict<&Function> {
    program.functions.get(id.index()).ok_or_else(|| format!("there is no function {}", id.0))
}

fn check_call(program: &Program, id: FunctionId, arguments: usize, results: usize) -> Verdict {
    let Function { name, parameters, result_count, .. } = function(program, id)?;
    let expected = parameters.len();
    require!(arguments == expected, "`{name}` takes {expected} arguments, not {arguments}")?;
    require!(
        results == *result_count as usize,
        "`{name}` gives {result_count} values, not {results}"
    )
}

#[derive(Clone, Copy, PartialEq)]
enum Binding {
    Unbound,
    /// A label has the number of its parameters.
    InScope(usize),
    OutOfScope,
}

struct Checker<'p> {
    program: &'p Program,
    function: &'p Function,
    variables: Vec<Binding>,
    labels: Vec<Binding>,
}

impl<'p> Checker<'p> {
    fn new(program: &'p Program, function: &'p Function) -> Self {
        let variables = vec![Binding::Unbound; function.variable_count as usize];
        let labels = vec![Binding::Unbound; function.label_count as usize];
        Checker { program, function, variables, labels }
    }

    fn run(mut self) -> Verdict {
        let Function { is_constant, parameters, result_count, body, .. } = self.function;
        require!(
            !is_constant || (parameters.is_empty() && *result_count == 1),
            "a constant takes no parameters and gives one value"
        )?;
        self.bind(parameters)?;
        self.block(body)
    }

    fn bind(&mut self, vars: &[Var]) -> Verdict {
        vars.iter().try_for_each(|var| declare(&mut self.variables, var.0, var, 0))
    }

    fn unbind(&mut self, vars: &[Var]) {
        vars.iter().for_each(|var| self.variables[var.index()] = Binding::OutOfScope);
    }

    fn block(&mut self, block: &Block) -> Verdict {
        block.statements.iter().try_for_each(|statement| self.statement(statement))?;
        self.exit(&block.exit)?;
        for statement in &block.statements {
            self.unbind(statement.binders());
            if let Statement::Join(label, ..) = statement {
                self.labels[label.index()] = Binding::OutOfScope;
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Verdict {
        statement.operands().try_for_each(|atom| self.atom(atom))?;
        self.bind(statement.binders())?;
        match statement {
            Statement::Let(_, expr) => self.expr(expr, 1),
            Statement::LetMany(vars, id, atoms) => {
                check_call(self.program, *id, atoms.len(), vars.len())
            }
            Statement::Join(label, parameters, body) => {
                declare(&mut self.labels, label.0, label, parameters.len())?;
                self.block(body)?;
                self.unbind(parameters);
                Ok(())
            }
            Statement::Fill { object, .. } => self.atom(&Atom::Var(*object)),
        }
    }

    fn exit(&mut self, exit: &Exit) -> Verdict {
        exit.operands().try_for_each(|atom| self.atom(atom))?;
        let results = self.function.result_count as usize;
        match exit {
            Exit::Tail(expr) => self.expr(expr, results)?,
            Exit::ReturnMany(atoms) => {
                require!(atoms.len() == results, "returns {} values, not {results}", atoms.len())?
            }
            Exit::Jump(label, atoms) => match self.labels.get(label.index()) {
                Some(&Binding::InScope(count)) => {
                    require!(count == atoms.len(), "{label} takes {count} arguments")?
                }
                _ => return Err(format!("{label} is not in scope")),
            },
            Exit::Switch(_, cases, default) => {
                require!(!cases.is_empty() || default.is_some(), "a switch has no branch")?;
                self.cases(cases)?
            }
            Exit::If(..) | Exit::Fail(_) => {}
        }
        exit.branches().try_for_each(|branch| self.block(branch))
    }

    fn cases(&self, cases: &[(ConstructorId, Block)]) -> Verdict {
        let mut ids: Vec<ConstructorId> = cases.iter().map(|case| case.0).collect();
        ids.sort_unstable();
        ids.iter().try_for_each(|&id| self.constructor(id).map(drop))?;
        ids.windows(2).try_for_each(|pair| {
            let Constructor { name, siblings, .. } = &self.program[pair[0]];
            require!(pair[0] != pair[1], "a switch has two branches for `{name}`")?;
            require!(siblings.contains(&pair[1].0), "a switch mixes `{name}` with another type")
        })
    }

    fn expr(&self, expr: &Expr, results: usize) -> Verdict {
        match expr {
            Expr::Call(id, atoms) => return check_call(self.program, *id, atoms.len(), results),
            Expr::Construct(id, atoms) => {
                require!(!atoms.is_empty(), "a constructor without fields is an atom")?;
                self.field_count(*id, atoms.len())?
            }
            Expr::Field(_, id, field) => {
                let Constructor { name, fields, .. } = self.constructor(*id)?;
                require!((*field as usize) < fields.len(), "`{name}` has no field {field}")?
            }
            Expr::Closure(id, atoms) => {
                let most = function(self.program, *id)?.parameters.len();
                self.indirect_call(*id, atoms.len().max(most))?
            }
            Expr::Suspend(_, id, atoms) => self.indirect_call(*id, atoms.len())?,
            Expr::Atom(_) | Expr::Arithmetic(..) | Expr::Apply(..) | Expr::Force(_) => {}
        }
        require!(results == 1, "returns one value, not {results}")
    }

    fn indirect_call(&self, id: FunctionId, arguments: usize) -> Verdict {
        check_call(self.program, id, arguments, 1)?;
        let Function { name, is_constant, .. } = &self.program[id];
        require!(!is_constant, "the constant `{name}` may only be called")
    }

    fn atom(&self, atom: &Atom) -> Verdict {
        match atom {
            Atom::Var(var) => require!(
                matches!(self.variables.get(var.index()), Some(Binding::InScope(_))),
                "{var} is not in scope"
            ),
            Atom::Constructor(id) => self.field_count(*id, 0),
            Atom::Number(_) | Atom::Dummy => Ok(()),
        }
    }

    fn field_count(&self, id: ConstructorId, count: usize) -> Verdict {
        let Constructor { name, fields, .. } = self.constructor(id)?;
        require!(fields.len() == count, "`{name}` has {} fields, not {count}", fields.len())
    }

    fn constructor(&self, id: ConstructorId) -> Verdict<&'p Constructor> {
        let found = self.program.constructors.get(id.index());
        found.ok_or_else(|| format!("there is no constructor {}", id.0))
    }
}

fn declare(table: &mut [Binding], index: u32, name: impl fmt::Display, arity: usize) -> Verdict {
    let binding =
        table.get_mut(index as usize).ok_or_else(|| format!("{name} is past the count"))?;
    let old = std::mem::replace(binding, Binding::InScope(arity));
    require!(old == Binding::Unbound, "{name} is bound twice")
}
