//! How the arguments of each recursive call relate to its caller's parameters.
//!
//! Rule 14 measures a size by its ordinal, and a term by its height: the least depth of inductive
//! constructors with which it can be shown to have its type. Both are well founded, the height
//! because no type contains itself (rule 10). A term may have several types and a height in each,
//! but is no higher in a larger type. `size_change` then asks whether some measure must fall.

use crate::checker::{Checker, Typed};
use crate::error::{Call, Fault, Result};
use crate::evaluation::Spine;
use crate::size_change::{self, Edge};
use crate::sizes::Ordinal;
use crate::syntax::{Index, Position, Term};
use crate::value::{Node, Numeral, Value};

/// That something is no greater than a parameter of the function being checked.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Origin {
    pub parameter: usize,
    pub is_smaller: bool,
}

impl Origin {
    pub fn parameter(parameter: usize) -> Self {
        Origin { parameter, is_smaller: false }
    }

    pub fn smaller(self) -> Self {
        Origin { is_smaller: true, ..self }
    }
}

#[derive(Default)]
pub struct Recursion<'a> {
    /// The function being checked, by its place in the block.
    pub caller: usize,
    pub is_cofun: bool,
    /// Its parameters that are sizes, with their places.
    pub sizes: Vec<(usize, Ordinal<'a>)>,
    /// The constructor patterns in scope that have an origin.
    pub matched: Vec<Typed<'a>>,
    calls: Vec<Edge>,
}

impl<'a> Recursion<'a> {
    pub fn note_match(&mut self, pattern: Typed<'a>) {
        self.matched.extend(pattern.origin.map(|_| pattern));
    }

    pub fn record(&mut self, callee: usize, position: Position, origins: Vec<Option<Origin>>) {
        self.calls.push(Edge { caller: self.caller, callee, position, origins });
    }
}

impl<'a> Checker<'a> {
    pub fn check_termination(&mut self) -> Result<()> {
        let calls = &self.recursion.calls;
        let Some(cycle) = size_change::endless_cycle(calls, &mut self.budget)? else {
            return Ok(());
        };
        self.position = cycle[0].position;
        let name = |place: usize| self.own_functions[place].name.clone();
        let describe = |call: &Edge| Call {
            caller: name(call.caller),
            callee: name(call.callee),
            position: call.position,
        };
        Err(Fault::NonTermination { cycle: cycle.into_iter().map(describe).collect() }.into())
    }

    /// A parameter is a variable, never `#`, so `$# = #` plays no part in a descent.
    pub fn origin_of_size(&mut self, size: Ordinal<'a>) -> Result<Option<Origin>> {
        let size = self.resolve(size)?;
        for (parameter, limit) in self.recursion.sizes.clone() {
            self.step()?;
            if self.is_at_most(size, 0, limit)? {
                return Ok(Some(Origin {
                    parameter,
                    is_smaller: self.is_at_most(size, 1, limit)?,
                }));
            }
        }
        Ok(None)
    }

    /// Rule 14: a variable under an inductive constructor pattern is smaller, also when applied.
    /// The origin is that of its binder. What unification equates it with shows nothing, since
    /// the same term may be higher in another type.
    ///
    /// A term that has been checked against `ty` may also put a pattern together again. If it fits
    /// several, the one from the parameter in its own `place` is taken.
    pub fn origin_of_term(
        &mut self,
        term: &'a Term,
        ty: Value<'a>,
        place: Option<usize>,
    ) -> Result<Option<Origin>> {
        let Spine { head, arguments, .. } = self.spine(term)?;
        let mut best = None;
        match head {
            Term::Variable(index) => {
                let origin = self.lookup(*index)?.1.origin;
                best = origin.filter(|origin| arguments.is_empty() || origin.is_smaller);
            }
            // Such a `let` only gives its value a type.
            Term::Let { value, body, .. }
                if arguments.is_empty() && self.is_nearest_variable(body)? =>
            {
                best = self.origin_of_term(value, ty, place)?;
            }
            Term::Construct(..) | Term::Numeral(..) if !self.recursion.matched.is_empty() => {
                let value = self.evaluate(self.environment, head)?;
                for pattern in self.recursion.matched.clone() {
                    let origin = self.origin_of_copy(value, ty, pattern)?;
                    let rank = |it: Origin| (Some(it.parameter) == place, it.is_smaller);
                    if origin.map(rank) > best.map(rank) {
                        best = origin;
                    }
                }
            }
            _ => {}
        }
        Ok(best)
    }

    fn is_nearest_variable(&mut self, term: &'a Term) -> Result<bool> {
        let Spine { head, arguments, .. } = self.spine(term)?;
        Ok(arguments.is_empty() && matches!(head, Term::Variable(Index(0))))
    }

    /// A copy is the same term as the pattern, so it is no higher if its type is no smaller.
    /// The numerals below a numeral are under its constructors.
    fn origin_of_copy(
        &mut self,
        value: Value<'a>,
        ty: Value<'a>,
        pattern: Typed<'a>,
    ) -> Result<Option<Origin>> {
        let is_part = match (value, pattern.value) {
            (&Node::Numeral(part), &Node::Numeral(whole @ Numeral { data, .. })) => {
                part.data == data && self.order_numerals(part, whole)?.is_lt()
            }
            _ => false,
        };
        if is_part {
            return Ok(pattern.origin.map(Origin::smaller));
        }
        let is_copy = self.is_copy(value, pattern.value)? && self.is_subtype(pattern.ty, ty)?;
        Ok(pattern.origin.filter(|_| is_copy))
    }

    /// Unlike conversion it unfolds nothing, so no argument is computed only to be measured.
    fn is_copy(&mut self, value: Value<'a>, pattern: Value<'a>) -> Result<bool> {
        self.step()?;
        let (value, pattern) = (self.peek(value)?, self.peek(pattern)?);
        if let (Node::Numeral(_), Node::Numeral(_)) | (Node::Blank, Node::Blank) = (value, pattern)
        {
            return self.is_same(value, pattern);
        }
        if value.address() == pattern.address() {
            return Ok(true);
        }
        let (Some((id, fields)), Some((other, others))) =
            (self.as_constructor(value), self.as_constructor(pattern))
        else {
            return Ok(false);
        };
        let mut is_copy = id == other;
        for (field, other) in fields.iter().zip(others) {
            is_copy = is_copy && self.is_copy(field, other)?;
        }
        Ok(is_copy)
    }
}
