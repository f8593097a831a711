//! Erasure: from core terms to the IR.
//!
//! ```text
//! cofun from : [i : Size] -> Nat -> Stream Nat i        fun from(v0):
//! { from ($ i) n = next i n (from i (succ n)) }           return thunk from.thunk(v0)
//!
//!                                                       fun from.thunk(v0):
//!                                                         v1 = v0 + 1
//!                                                         v2 = from(v1)
//!                                                         return new next(v0, v2)
//! ```
//!
//! Types, sizes and proofs go, and a suspension stays wherever one of them held back evaluation.
//! The output computes every argument before the call; [`crate::defer`] then puts off those that
//! may not be needed.

mod call;
mod delay;
mod interface;
mod layout;
mod released;
mod signature;
mod survey;
mod term;
mod tree;
mod types;
mod unary;

pub use released::*;

use std::rc::Rc;

use miniagdac_frontend::core::{self, Mode};
use rustc_hash::FxHashMap;

use layout::Layout;
use miniagdac_ir::{Atom, Block, Exit, Expr, Function, FunctionId, Names, Statement, Var};
use signature::Signatures;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// `--no-erase`: pass and store erased arguments too. They are never inspected.
    pub keep_erased: bool,
}

/// Erases what `main` and the evals reach.
pub fn erase(source: &core::Program, options: &Options) -> ir::Program {
    let survey = survey::survey(source, options);
    let mut eraser = Eraser {
        source,
        keeps_erased: options.keep_erased,
        passes_erased: options.keep_erased && !survey.has_bounded_functions,
        layout: Layout::new(source, options, survey.memo_fields),
        signatures: Signatures::new(source),
        program: ir::Program::default(),
        functions: FxHashMap::default(),
        conversions: FxHashMap::default(),
        pending: Vec::new(),
        definition: Definition::new(core::FunctionId(0)),
    };
    eraser.roots();
    while let Some((id, place)) = eraser.pending.pop() {
        eraser.define(id, place);
    }
    ir::Program { constructors: eraser.layout.constructors, ..eraser.program }
}

struct Eraser<'s> {
    source: &'s core::Program,
    /// Whether known functions and constructors take their erased arguments.
    keeps_erased: bool,
    /// Whether function values do. A function of a bounded size is a memo, which takes none, and
    /// subtyping lets it stand in for other functions, so one of them rules this out.
    passes_erased: bool,
    layout: Layout<'s>,
    signatures: Signatures<'s>,
    program: ir::Program,
    functions: FxHashMap<core::FunctionId, FunctionId>,
    conversions: FxHashMap<(core::DataId, unary::Conversion), FunctionId>,
    /// Functions that are referred to and have no body yet.
    pending: Vec<(core::FunctionId, FunctionId)>,
    definition: Definition,
}

/// The state of erasing one definition. Its lambdas share its variables until they are lifted.
struct Definition {
    id: core::FunctionId,
    names: Names,
    /// What each core variable stands for, the innermost last.
    scope: Vec<Binding>,
    /// The block being written.
    statements: Vec<Statement>,
    /// Variables that hold a known function with its first arguments.
    closures: FxHashMap<Var, (FunctionId, Vec<Atom>)>,
}

impl Definition {
    fn new(id: core::FunctionId) -> Definition {
        let (scope, statements, closures) = Default::default();
        Definition { id, names: Names::default(), scope, statements, closures }
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Binding {
    Value(Atom),
    /// A delayed field that a pattern has named. Only a use runs it.
    Memo(Atom),
}

const ERASED: Binding = Binding::Value(Atom::Dummy);

/// What is done to a value.
#[derive(Clone, Debug)]
enum Elimination {
    Argument(Mode, Atom),
    Project(core::Field),
}

impl Eraser<'_> {
    fn keeps(&self, mode: Mode) -> bool {
        mode.is_kept() || self.keeps_erased
    }

    fn passes(&self, mode: Mode) -> bool {
        mode.is_kept() || self.passes_erased
    }

    /// The erased form of a definition, whose body is written later.
    fn function(&mut self, id: core::FunctionId) -> FunctionId {
        if let Some(&known) = self.functions.get(&id) {
            return known;
        }
        let arity =
            self.signatures.of_function(id).iter().filter(|&&mode| self.keeps(mode)).count();
        let mut names = Names::default();
        let parameters = names.variables(arity);
        let header =
            Function::new(self.source[id].name.clone(), parameters, Block::default(), names);
        let place = self.program.add_function(Function { is_constant: arity == 0, ..header });
        self.functions.insert(id, place);
        self.pending.push((id, place));
        place
    }

    fn define(&mut self, id: core::FunctionId, place: FunctionId) {
        self.definition = Definition::new(id);
        let modes = self.signatures.of_function(id);
        let (parameters, arguments) = self.parameters(&modes, Self::keeps);
        let source = &self.source[id];
        let body = self.block(|this| match &source.body {
            core::Body::Term(term) => this.tail(term, &arguments),
            core::Body::Match(clauses) => this.matching(clauses, Vec::new(), &arguments),
        });
        let function = Function::lifted(source.name.clone(), &parameters, body);
        let number_parameters = self.number_parameters(id, &modes);
        self.program[place] =
            Function { is_constant: parameters.is_empty(), number_parameters, ..function };
    }

    /// A fresh variable for each binder that `exists` at run time, and an argument for every binder.
    fn parameters(
        &mut self,
        modes: &[Mode],
        exists: fn(&Self, Mode) -> bool,
    ) -> (Vec<Var>, Vec<Elimination>) {
        let mut parameters = Vec::new();
        let arguments = modes.iter().map(|&mode| {
            let var = exists(self, mode).then(|| self.definition.names.variable());
            parameters.extend(var);
            Elimination::Argument(mode, var.map_or(Atom::Dummy, Atom::Var))
        });
        let arguments = arguments.collect();
        (parameters, arguments)
    }

    fn block(&mut self, write: impl FnOnce(&mut Self) -> Exit) -> Block {
        let start = self.definition.statements.len();
        let exit = write(self);
        Block { statements: self.definition.statements.split_off(start), exit }
    }

    fn bind(&mut self, expr: Expr) -> Atom {
        if let Expr::Atom(atom) = expr {
            return atom;
        }
        let var = self.definition.names.variable();
        if let Expr::Closure(id, captured) = &expr {
            self.definition.closures.insert(var, (*id, captured.clone()));
        }
        self.definition.statements.push(Statement::Let(var, expr));
        var.into()
    }

    /// Names the result of code written for a tail position. Code that branches becomes a function,
    /// so that each piece of work is one `Let`, which can be moved or put off as a whole.
    fn value(&mut self, write: impl FnOnce(&mut Self) -> Exit) -> Atom {
        let start = self.definition.statements.len();
        let expr = match write(self) {
            Exit::Tail(expr) => expr,
            exit => {
                let statements = self.definition.statements.split_off(start);
                let (id, captured) = self.lift("case", &[], Block { statements, exit });
                Expr::Call(id, captured)
            }
        };
        self.bind(expr)
    }

    fn suspend(
        &mut self,
        kind: ir::Suspension,
        role: &str,
        write: impl FnOnce(&mut Self) -> Exit,
    ) -> Expr {
        let body = self.block(write);
        let (id, captured) = self.lift(role, &[], body);
        Expr::Suspend(kind, id, captured)
    }

    fn lift(&mut self, role: &str, parameters: &[Var], body: Block) -> (FunctionId, Vec<Atom>) {
        let name: Rc<str> = format!("{}.{role}", self.source[self.definition.id].name).into();
        self.program.lift(name, parameters, body)
    }
}
