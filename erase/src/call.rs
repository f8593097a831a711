//! Making and calling functions.
//!
//! A saturated call of a known function drops its erased arguments outright. A function value has
//! to work at every type, so it follows a convention:
//!
//! - An erased binder or argument that is followed by a kept one disappears.
//! - Any other erased binder is a function of no arguments (a memo, for a bounded size), and any
//!   other erased argument is an application to nothing.
//!
//! The two sides need not agree on which case they are in: applying a function that wants arguments
//! to nothing gives itself, and one that wants none passes its arguments on to its result.

use miniagdac_frontend::core::{self, Mode};

use super::{Elimination, Eraser};
use miniagdac_ir::{Atom, Exit, Expr, Suspension};

impl Eraser<'_> {
    /// A function value with these binders. `body` gets an argument for each.
    pub(super) fn function_value(
        &mut self,
        modes: &[Mode],
        body: impl FnOnce(&mut Self, &[Elimination]) -> Exit,
    ) -> Exit {
        let (parameters, arguments) = self.parameters(modes, Self::passes);
        let mut block = self.block(|this| body(this, &arguments));
        for &mode in modes.iter().rev() {
            let is_passed = self.passes(mode);
            let (id, captured) = match mode {
                _ if is_passed => self.lift("lambda", &parameters, block),
                Mode::Bounded => self.lift("later", &[], block),
                _ => self.lift("lambda", &[], block),
            };
            block = match mode {
                Mode::Bounded => Exit::Tail(Expr::Suspend(Suspension::Memo, id, captured)).into(),
                _ => Exit::Tail(Expr::Closure(id, captured)).into(),
            };
            if is_passed {
                break;
            }
        }
        block.exit
    }

    pub(super) fn call(&mut self, id: core::FunctionId, spine: &[Elimination]) -> Exit {
        let modes = self.signatures.of_function(id);
        let given = spine.iter().map_while(Elimination::argument).take(modes.len());
        let count = given.clone().count();
        if count < modes.len() {
            return self.function_value(&modes[count..], |this, rest| {
                this.call(id, &[spine, rest].concat())
            });
        }
        let kept = given.zip(&*modes).filter(|(_, mode)| self.keeps(**mode));
        let arguments = kept.map(|((_, atom), _)| atom.clone()).collect();
        let call = Expr::Call(self.function(id), arguments);
        self.eliminate(call, &spine[count..])
    }

    /// Applies and projects a value that may be anything.
    pub(super) fn eliminate(&mut self, mut head: Expr, mut spine: &[Elimination]) -> Exit {
        while let Some(first) = spine.first() {
            let value = self.bind(head);
            let arguments: Vec<_> = spine.iter().map_while(Elimination::argument).collect();
            head = match first {
                Elimination::Project(field) => self.project(value, *field),
                Elimination::Argument(..) => self.apply_all(value, &arguments),
            };
            spine = &spine[arguments.len().max(1)..];
        }
        Exit::Tail(head)
    }

    fn apply_all(&mut self, function: Atom, arguments: &[(Mode, &Atom)]) -> Expr {
        let passed = arguments.iter().filter(|(mode, _)| self.passes(*mode));
        let passed: Vec<Atom> = passed.map(|&(_, atom)| atom.clone()).collect();
        let trailing = arguments.iter().rev().take_while(|(mode, _)| !self.passes(*mode)).count();
        let mut result =
            if passed.is_empty() { Expr::Atom(function) } else { self.apply(function, passed) };
        for _ in 0..trailing {
            let function = self.bind(result);
            result = self.apply(function, Vec::new());
        }
        result
    }

    /// A local function is known too, so it gets a direct call, and with it lazy arguments.
    fn apply(&mut self, function: Atom, arguments: Vec<Atom>) -> Expr {
        let known = function.as_var().and_then(|var| self.definition.closures.get(&var));
        match known {
            Some((id, captured))
                if captured.len() + arguments.len() == self.program[*id].parameters.len() =>
            {
                Expr::Call(*id, [&captured[..], &arguments].concat())
            }
            _ if function == Atom::Dummy => Expr::Atom(function),
            _ => Expr::Apply(function, arguments),
        }
    }
}

impl Elimination {
    pub(super) fn argument(&self) -> Option<(Mode, &Atom)> {
        match self {
            Elimination::Argument(mode, atom) => Some((*mode, atom)),
            Elimination::Project(_) => None,
        }
    }
}
