//! The simplifier. It writes a function out afresh, in one walk, with what it knows at each place.
//!
//! The walk goes into the bodies of inlined functions and join points as it meets their calls and
//! jumps, so they are simplified for their arguments. A call that is not last in its block gets a
//! join point for the rest of the block, unless the inlined body turns out to have no branches:
//!
//! ```text
//! m = max(a, b)                      join k(m) = return m + 1
//! return m + 1                  =>   if a < b: jump k(b)
//!                                    else: jump k(a)
//! ```
//!
//! It leaves unused statements behind, for `dead_code`.

mod branches;
mod expression;
mod facts;
mod fold;
mod guards;
mod inline;
mod integers;
mod jumps;
mod numbers;

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::Pass;
use super::census::Census;
use super::reduce::Reducer;
use facts::{Facts, Knowledge};
use jumps::{Arrivals, Target};
use miniagdac_ir::{Atom, Block, Exit, Expr, Function, FunctionId, Label, Statement, Var};

pub use fold::Folder;

/// Says whether it did more than rename. Copies of code are paid for from `fuel`.
pub fn simplify(
    reducer: &mut Reducer,
    id: FunctionId,
    function: &mut Function,
    fuel: &mut usize,
) -> bool {
    let census = Census::new(function, &reducer.interests);
    let mut simplifier = Simplifier {
        reducer,
        facts: Facts::default(),
        written: Vec::new(),
        arrivals: PrimaryMap::new(),
        open_functions: vec![id],
        fuel,
        has_changed: false,
    };
    let parameters = simplifier.unknowns(function.parameters.len());
    let mut frame = Frame::new(function, &census, None);
    frame.bind_all(&function.parameters, parameters.iter().map(|&var| var.into()));
    let body = simplifier.block(&function.body, &mut frame);
    function.parameters = parameters;
    function.body = body;
    function.variable_count = simplifier.facts.variable_count();
    function.label_count = simplifier.arrivals.len() as u32;
    simplifier.has_changed
}

struct Simplifier<'a, 'p> {
    reducer: &'a mut Reducer<'p>,
    facts: Facts,
    /// The statements so far of the block being written.
    written: Vec<Statement>,
    arrivals: PrimaryMap<Label, Arrivals>,
    /// The function being simplified, then those being inlined.
    open_functions: Vec<FunctionId>,
    fuel: &'a mut usize,
    has_changed: bool,
}

/// One function body being read, and what its names have become.
struct Frame<'s> {
    census: &'s Census,
    values: SecondaryMap<Var, Option<Atom>>,
    targets: SecondaryMap<Label, Option<Target<'s>>>,
    /// Where its result goes, if it is not returned.
    continuation: Option<Label>,
    /// How many join points are being copied around this place.
    copy_depth: u32,
}

impl<'s> Frame<'s> {
    fn new(function: &Function, census: &'s Census, continuation: Option<Label>) -> Frame<'s> {
        Frame {
            census,
            values: SecondaryMap::with_capacity(function.variable_count as usize),
            targets: SecondaryMap::new(),
            continuation,
            copy_depth: 0,
        }
    }

    fn bind_all(&mut self, variables: &[Var], values: impl IntoIterator<Item = Atom>) {
        variables.iter().zip(values).for_each(|(&var, value)| self.values[var] = Some(value));
    }
}

impl Simplifier<'_, '_> {
    fn count(&mut self, pass: Pass) {
        self.reducer.tally.add(pass, 1);
        self.has_changed = true;
    }

    fn unknowns(&mut self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.facts.variable(None, Knowledge::default())).collect()
    }

    fn atom(&self, atom: &Atom, frame: &Frame) -> Atom {
        match atom {
            Atom::Var(var) => {
                self.facts.resolve(frame.values[*var].as_ref().expect("it is bound before its use"))
            }
            literal => literal.clone(),
        }
    }

    fn atoms(&self, atoms: &[Atom], frame: &Frame) -> Vec<Atom> {
        atoms.iter().map(|atom| self.atom(atom, frame)).collect()
    }

    fn read(&mut self, expr: &Expr, frame: &Frame) -> Expr {
        let mut expr = expr.clone();
        expr.operands_mut().for_each(|atom| *atom = self.atom(atom, frame));
        self.expression(expr)
    }

    fn block<'s>(&mut self, block: &'s Block, frame: &mut Frame<'s>) -> Block {
        self.nested(|simplifier| simplifier.sequence(&block.statements, &block.exit, frame))
    }

    /// Writes a block of its own. What is learnt in there is forgotten after it.
    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Exit) -> Block {
        let mark = self.facts.mark();
        let outer = std::mem::take(&mut self.written);
        let mut exit = write(self);
        let mut statements = std::mem::replace(&mut self.written, outer);
        self.facts.forget_since(mark);
        statements.retain(|statement| !self.is_dead_join(statement));
        if let Exit::Tail(result) = &mut exit
            && let Some(Statement::Let(var, expr)) = statements.last_mut()
            && *result == Expr::Atom(Atom::Var(*var))
        {
            std::mem::swap(result, expr);
            statements.pop();
        }
        Block { statements, exit }
    }

    /// Adds statements to the block being written, and gives its exit.
    fn sequence<'s>(
        &mut self,
        mut statements: &'s [Statement],
        exit: &'s Exit,
        frame: &mut Frame<'s>,
    ) -> Exit {
        while let Some((statement, rest)) = statements.split_first() {
            statements = rest;
            match statement {
                Statement::Let(var, expr) => {
                    let expr = self.read(expr, frame);
                    let is_inspected = frame.census.usage[*var].is_inspected;
                    let value = match self.inline_before(expr, is_inspected) {
                        Ok(value) => value,
                        Err(call) => {
                            return self.continue_after(call, |simplifier, value| {
                                frame.values[*var] = Some(value);
                                simplifier.sequence(rest, exit, frame)
                            });
                        }
                    };
                    frame.values[*var] = Some(value);
                }
                Statement::LetMany(variables, id, arguments) => {
                    let arguments = self.atoms(arguments, frame);
                    let results = self.unknowns(variables.len());
                    frame.bind_all(variables, results.iter().map(|&var| var.into()));
                    self.written.push(Statement::LetMany(results, *id, arguments));
                }
                Statement::Join(label, parameters, body) => {
                    return self.join(*label, parameters, body, (rest, exit), frame);
                }
                Statement::Fill { .. } => unreachable!("`fill` is the last pass"),
            }
        }
        self.exit(exit, frame)
    }

    fn exit<'s>(&mut self, exit: &'s Exit, frame: &mut Frame<'s>) -> Exit {
        match exit {
            Exit::Tail(expr) => {
                let expr = self.read(expr, frame);
                self.inline_last(expr, frame.continuation)
            }
            Exit::ReturnMany(atoms) => Exit::ReturnMany(self.atoms(atoms, frame)),
            Exit::Jump(label, arguments) => self.jump(*label, self.atoms(arguments, frame), frame),
            Exit::If(comparison, left, right, then, otherwise) => {
                let operands = (self.atom(left, frame), self.atom(right, frame));
                self.compare(*comparison, operands, [then, otherwise], frame)
            }
            Exit::Switch(scrutinee, cases, default) => {
                self.switch(self.atom(scrutinee, frame), cases, default.as_deref(), frame)
            }
            Exit::Fail(message) => Exit::Fail(message.clone()),
        }
    }
}
