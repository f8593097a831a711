//! Blocks of functions: their signatures and their clauses.

use rustc_hash::FxHashMap;

use crate::checker::{Checker, Typed};
use crate::error::{Fault, Flaw, Result, require, well_formed};
use crate::patterns::Obligations;
use crate::sizes::Ordinal;
use crate::syntax::{Clause, Domain, Function, Mode, Name, Pattern, Position, Relevance, Term};
use crate::termination::Origin;
use crate::value::{Binder, Environment, Node, Value};

/// What the types say of a function's arguments and its syntax does not. A compiler needs it to
/// erase exactly what was checked to be erasable.
#[derive(Debug, Default)]
pub struct Modes {
    /// The arguments that its type takes whatever their values.
    pub signature: Vec<Mode>,
    /// For each clause, those that its patterns take.
    pub clauses: Vec<Vec<Mode>>,
    /// For each `case i`, those that lead to its codata.
    pub size_cases: FxHashMap<Position, Vec<Mode>>,
}

/// A type at unknown arguments, as many as it evidently takes.
pub struct Telescope<'a> {
    pub arguments: Vec<(Binder<'a>, Value<'a>)>,
    pub result: Value<'a>,
}

impl Telescope<'_> {
    pub fn modes(&self) -> Vec<Mode> {
        self.arguments.iter().map(|(binder, _)| binder.mode).collect()
    }
}

impl<'a> Checker<'a> {
    /// The clauses may assume that every function of the block has its type. That is an induction,
    /// and the termination check shows it to be well founded.
    pub fn check_functions(&mut self, functions: &'a [Function]) -> Result<Vec<Modes>> {
        for function in functions {
            self.position = function.position;
            require(function.is_cofun == functions[0].is_cofun, || Fault::MixedBlock)?;
            self.scoped(|this| this.check_signature(&function.ty))?;
        }
        self.own_functions = functions;
        let mut modes = Vec::new();
        for (place, function) in functions.iter().enumerate() {
            self.position = function.position;
            self.recursion.caller = place;
            self.recursion.is_cofun = function.is_cofun;
            self.check_function(function)?;
            modes.push(std::mem::take(&mut self.modes));
        }
        self.check_termination()?;
        Ok(modes)
    }

    /// Rule 1: a size is bound only on the spine of a signature. No type can then take a function
    /// of sizes, so none can compute with a size, store one or equate two.
    fn check_signature(&mut self, ty: &'a Term) -> Result<()> {
        self.step()?;
        match ty {
            Term::At(position, ty) => self.at(*position, |this| this.check_signature(ty)),
            Term::Pi(name, Domain::Size, rest) => {
                let size = self.unknown_of(Mode::Size);
                self.bind(name, Typed::new(size, &Node::Blank, Relevance::Kept));
                self.check_signature(rest)
            }
            Term::Pi(name, Domain::Term(_, domain), rest) => {
                self.assume(name, domain)?;
                self.check_signature(rest)
            }
            _ => self.level_of(ty).map(drop),
        }
    }

    pub fn telescope(&mut self, ty: Value<'a>) -> Result<Telescope<'a>> {
        let (mut arguments, mut result) = (Vec::new(), self.force(ty)?);
        while let Node::Pi(binder, codomain) = *result {
            let argument = self.unknown_of(binder.mode);
            arguments.push((binder, argument));
            let rest = self.instantiate(codomain, argument)?;
            result = self.force(rest)?;
        }
        Ok(Telescope { arguments, result })
    }

    fn check_function(&mut self, function: &'a Function) -> Result<()> {
        let ty = self.evaluate(Environment::default(), &function.ty)?;
        let telescope = self.telescope(ty)?;
        self.modes.signature = telescope.modes();
        let arity = function.clauses.first().map(|clause| clause.patterns.len());
        let arity = arity.unwrap_or(telescope.arguments.len());
        let mut successor = None;
        for clause in &function.clauses {
            self.at(clause.position, |this| {
                well_formed(clause.patterns.len() == arity, Flaw::WrongCount)?;
                for (place, pattern) in clause.patterns.iter().enumerate() {
                    if let Pattern::Successor(name) = pattern
                        && successor != Some(place)
                    {
                        this.check_successor_pattern(place, name, &telescope)?;
                        successor = Some(place);
                    }
                }
                this.scoped(|this| this.check_clause(clause, ty))
            })?;
        }
        self.cover_function(function, ty, arity, successor)
    }

    /// Rule 4: `($ j)` is a `case i` around all the clauses, so the signature must allow it before
    /// any pattern is looked at. The arguments before `i` cannot mention it. A clause that has a
    /// variable in its place holds at every size, and so at `$j`.
    fn check_successor_pattern(
        &mut self,
        place: usize,
        name: &Name,
        ty: &Telescope<'a>,
    ) -> Result<()> {
        require(self.recursion.is_cofun, || Fault::SuccessorOutsideCofun)?;
        let Some((_, Node::Size(Ordinal::Max([(i, _)])))) = ty.arguments.get(place) else {
            return Err(Flaw::WrongSort.into());
        };
        self.require_codata_at(i, name, ty)
    }

    fn check_clause(&mut self, clause: &'a Clause, mut ty: Value<'a>) -> Result<()> {
        self.recursion.sizes.clear();
        let (mut obligations, mut modes) = (Obligations::default(), Vec::new());
        for (place, pattern) in clause.patterns.iter().enumerate() {
            let Node::Pi(binder, codomain) = *self.force(ty)? else {
                return Err(Fault::NotAFunction.into());
            };
            let argument = match binder.mode {
                Mode::Size => self.check_size_pattern(place, pattern)?,
                Mode::Term(relevance) => {
                    let (value, origin) = (self.unknown(), Some(Origin::parameter(place)));
                    let subject = Typed { value, ty: binder.domain, relevance, origin };
                    self.check_pattern(pattern, subject, &mut obligations)?;
                    value
                }
            };
            ty = self.instantiate(codomain, argument)?;
            modes.push(binder.mode);
        }
        self.modes.clauses.push(modes);
        match self.discharge(obligations, clause)? {
            Some(body) => self.check_body(clause.patterns.len(), body, ty),
            None => Ok(()),
        }
    }

    /// Gives the size that the rest of the signature is taken at.
    fn check_size_pattern(&mut self, place: usize, pattern: &'a Pattern) -> Result<Value<'a>> {
        let parameter = self.variable(None);
        let size = self.sum(parameter, 0);
        self.recursion.sizes.push((place, size));
        let (name, variable, successors) = match pattern {
            Pattern::Variable(name) => (name, parameter, 0),
            Pattern::Successor(name) => (name, self.size_below(size, 1)?, 1),
            _ => return Err(Flaw::WrongSort.into()),
        };
        self.bind_size(name, self.size_value(variable, 0));
        Ok(self.size_value(variable, successors))
    }

    /// The lambdas that a body begins with bind further parameters, which calls may descend on.
    fn check_body(&mut self, place: usize, body: &'a Term, ty: Value<'a>) -> Result<()> {
        self.step()?;
        match body {
            Term::At(position, body) => self.at(*position, |this| this.check_body(place, body, ty)),
            Term::Lambda(name, mode, body) => {
                let origin = Some(Origin::parameter(place));
                let (argument, ty) = self.bind_argument(name, *mode, ty, origin)?;
                if let Node::Size(size) = argument {
                    self.recursion.sizes.push((place, *size));
                }
                self.check_body(place + 1, body, ty)
            }
            _ => self.check(body, ty),
        }
    }
}
