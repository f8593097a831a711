//! What follows from an equation between terms, which a match has shown to hold.

use crate::checker::Checker;
use crate::error::Result;
use crate::syntax::ConstructorId;
use crate::value::{Head, Node, Value};

#[derive(Clone, Copy)]
pub struct Equation<'a> {
    pub left: Value<'a>,
    pub right: Value<'a>,
    /// Whose index it comes from.
    pub constructor: ConstructorId,
}

/// Ordered so that several equations do as the worst of them does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unified {
    /// The equation is false.
    Clash,
    /// It says more than the solutions do.
    Undecided,
    Solved,
}

impl<'a> Checker<'a> {
    /// Solves what it can, leaves the other equations, and says whether they may all hold.
    pub fn settle(&mut self, equations: &mut Vec<Equation<'a>>) -> Result<bool> {
        loop {
            let before = self.now();
            for equation in std::mem::take(equations) {
                match self.unify(equation.left, equation.right)? {
                    Unified::Clash => return Ok(false),
                    Unified::Undecided => equations.push(equation),
                    Unified::Solved => {}
                }
            }
            if equations.is_empty() || self.now() == before {
                return Ok(true);
            }
        }
    }

    /// Rule 11: a variable is solved by a term that it does not occur in, and the constructors of
    /// an inductive type are distinct and injective. Only these steps follow from the eliminators
    /// and K. Nothing follows from an equation between types, functions or stuck calls.
    ///
    /// Rule 3: a size is no term, so none is solved here.
    ///
    /// Rule 5: a coconstructor is never opened.
    pub fn unify(&mut self, left: Value<'a>, right: Value<'a>) -> Result<Unified> {
        self.step()?;
        let (left, right) = (self.peek(left)?, self.peek(right)?);
        let is_call = |value| matches!(value, &Node::Call(Head::Function(_), ..));
        if left.address() == right.address()
            || (is_call(left) && is_call(right) && self.is_same(left, right)?)
        {
            return Ok(Unified::Solved);
        }
        let (mut left, mut right) = (self.reduce(left)?, self.reduce(right)?);
        let age = |value: Value| value.as_variable().map(|variable| variable.id);
        if age(left) < age(right) {
            (left, right) = (right, left);
        }
        let Some(variable) = left.as_variable() else {
            return self.unify_constructors(left, right);
        };
        if right.as_variable() == Some(variable) {
            return Ok(Unified::Solved);
        }
        if self.occurs(variable, right)? {
            return Ok(Unified::Undecided);
        }
        self.solve(variable, right);
        Ok(Unified::Solved)
    }

    fn unify_constructors(&mut self, left: Value<'a>, right: Value<'a>) -> Result<Unified> {
        let (Some((id, fields)), Some((other, others))) =
            (self.as_constructor(left), self.as_constructor(right))
        else {
            return Ok(Unified::Undecided);
        };
        let (owner, shape) = &self.kernel.constructors[id.0 as usize];
        if *owner != self.kernel.owner(other) || !self.is_inductive(*owner)? {
            return Ok(Unified::Undecided);
        }
        if let (&Node::Numeral(one), &Node::Numeral(other)) = (left, right) {
            let is_equal = self.order_numerals(one, other)?.is_eq();
            return Ok(if is_equal { Unified::Solved } else { Unified::Clash });
        }
        if id != other {
            return Ok(Unified::Clash);
        }
        self.spend(fields.len())?;
        let mut worst = Unified::Solved;
        for ((one, other), &is_injective) in fields.iter().zip(others).zip(&shape.is_injective) {
            if is_injective {
                worst = worst.min(self.unify(one, other)?);
            } else if !matches!(one, Node::Blank) {
                worst = worst.min(Unified::Undecided);
            }
        }
        Ok(worst)
    }
}
