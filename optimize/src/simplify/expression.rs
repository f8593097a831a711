//! Rewrites of single expressions.
//!
//! ```text
//! p = pair(a, b); x = p.0       =>   x = a
//! f = closure g(a); y = f(b)    =>   y = g(a, b)
//! x = l.0; r = l.1; cons(x, r)  =>   l
//! ```

use super::Simplifier;
use super::facts::Knowledge;
use crate::Pass;
use crate::query::{is_trivial, variables};
use miniagdac_ir::{Atom, ConstructorId, Expr, FieldKind, FunctionId, Statement, Suspension};

impl Simplifier<'_, '_> {
    /// Rewrites until no rule applies. It may write statements that the result needs.
    pub(super) fn expression(&mut self, mut expr: Expr) -> Expr {
        while let Some(simpler) = self.rewrite(&expr) {
            self.count(Pass::Simplify);
            expr = simpler;
        }
        if let Expr::Call(id, arguments) = &expr
            && let Some(value) = self.fold(*id, arguments)
        {
            self.count(Pass::Fold);
            return Expr::Atom(value);
        }
        expr
    }

    fn rewrite(&mut self, expr: &Expr) -> Option<Expr> {
        if self.is_shareable(expr)
            && let Some(value) = self.facts.available(expr)
        {
            return Some(Expr::Atom(value));
        }
        match expr {
            Expr::Arithmetic(operator, left, right) => {
                self.facts.arithmetic(*operator, left, right)
            }
            Expr::Construct(constructor, fields) => {
                self.rebuilt(*constructor, fields).map(Expr::Atom)
            }
            Expr::Field(object, constructor, index) => {
                self.known_field(object, *constructor, *index).map(Expr::Atom)
            }
            Expr::Force(atom) => {
                let is_evaluated =
                    !self.reducer.traits.has_thunks || self.facts.knowledge(atom).is_evaluated;
                is_evaluated.then(|| Expr::Atom(atom.clone()))
            }
            Expr::Apply(function, arguments) => self.known_application(function, arguments),
            Expr::Atom(_) | Expr::Call(..) | Expr::Closure(..) | Expr::Suspend(..) => None,
        }
    }

    /// Whether a repetition may reuse the value. Reusing a call or a suspension could keep a
    /// stream alive from the first use to the second.
    fn is_shareable(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Call(id, _) => self.reducer.program[*id].is_constant,
            Expr::Apply(function, arguments) => arguments.is_empty() && self.is_memo(function),
            Expr::Atom(_) | Expr::Suspend(..) | Expr::Force(_) => false,
            Expr::Arithmetic(..) | Expr::Construct(..) | Expr::Field(..) | Expr::Closure(..) => {
                true
            }
        }
    }

    /// Of a value that is applied to no arguments.
    fn is_memo(&self, atom: &Atom) -> bool {
        !self.reducer.traits.has_bare_closures
            || matches!(self.facts.definition(atom), Some(Expr::Field(_, constructor, index))
                if self.reducer.program[*constructor].fields[*index as usize] == FieldKind::Memo)
    }

    /// Gives the expression a name.
    pub(super) fn bind(&mut self, expr: Expr) -> Atom {
        if let Expr::Atom(atom) = expr {
            return atom;
        }
        let mut knowledge = Knowledge::default();
        match &expr {
            Expr::Arithmetic(operator, left, right) => {
                knowledge.bounds = self.facts.result_bounds(*operator, left, right);
                knowledge.is_number = true;
                variables(&expr)
                    .for_each(|var| self.facts.learn(var, |known| known.is_number = true));
            }
            Expr::Field(Atom::Var(object), constructor, _) => {
                self.assume_constructor(*object, *constructor);
            }
            Expr::Construct(constructor, _) => {
                knowledge.constructor = Some(*constructor);
                knowledge.is_evaluated = true;
            }
            Expr::Force(_) => knowledge.is_evaluated = true,
            Expr::Call(id, _) => knowledge.is_evaluated = self.reducer.returns_no_thunk(*id),
            _ => {}
        }
        let is_opaque = matches!(expr, Expr::Call(..) | Expr::Apply(..) | Expr::Force(_));
        let var = self.facts.variable((!is_opaque).then(|| expr.clone()), knowledge);
        if self.is_shareable(&expr) {
            self.facts.make_available(expr.clone(), var.into());
        }
        if let Expr::Force(Atom::Var(thunk)) = expr {
            self.facts.learn(thunk, |knowledge| knowledge.equal = Some(var.into()));
        }
        self.written.push(Statement::Let(var, expr));
        var.into()
    }

    /// The object that these fields were read from.
    fn rebuilt(&self, constructor: ConstructorId, fields: &[Atom]) -> Option<Atom> {
        fields.iter().zip(0..).find_map(|(field, place)| {
            let Expr::Field(object, read, index) = self.facts.definition(field)? else {
                return None;
            };
            let has_field = |(field, index): (&Atom, u32)| {
                let load = Expr::Field(object.clone(), constructor, index);
                self.facts.available(&load).as_ref() == Some(field)
            };
            ((*read, *index) == (constructor, place) && fields.iter().zip(0..).all(has_field))
                .then(|| self.facts.resolve(object))
        })
    }

    /// A field of something else is read only where control never arrives, and gives the dummy.
    fn known_field(&self, object: &Atom, constructor: ConstructorId, index: u32) -> Option<Atom> {
        match (object, self.facts.definition(object)) {
            (_, Some(Expr::Construct(built, fields))) if *built == constructor => {
                Some(self.facts.resolve(&fields[index as usize]))
            }
            (Atom::Var(_), None | Some(Expr::Field(..))) => None,
            _ => Some(Atom::Dummy),
        }
    }

    fn known_application(&mut self, function: &Atom, arguments: &[Atom]) -> Option<Expr> {
        if function.as_var().is_none() {
            return Some(Expr::Atom(Atom::Dummy));
        }
        let (id, captured) = match self.facts.definition(function)? {
            Expr::Closure(id, captured) => (*id, captured),
            Expr::Suspend(Suspension::Memo, id, captured)
                if is_trivial(&self.reducer.program[*id]) =>
            {
                (*id, captured)
            }
            _ => return None,
        };
        let captured = captured.iter().map(|atom| self.facts.resolve(atom));
        let arguments = captured.chain(arguments.iter().cloned()).collect();
        Some(self.saturate(id, arguments))
    }

    fn saturate(&mut self, id: FunctionId, mut arguments: Vec<Atom>) -> Expr {
        let arity = self.reducer.program[id].parameters.len();
        if arguments.len() < arity {
            return Expr::Closure(id, arguments);
        }
        let rest = arguments.split_off(arity);
        let call = Expr::Call(id, arguments);
        if rest.is_empty() { call } else { Expr::Apply(self.bind(call), rest) }
    }
}
