//! Concrete expressions, seen through their parentheses and pipes.

use std::rc::Rc;

use crate::source::Span;
use crate::syntax::cst::{self, Expr, ExprKind, Name, Path};

/// An expression without its outer parentheses, or the end of a chain from some operand on.
#[derive(Clone, Copy)]
pub(super) struct Phrase<'c> {
    operands: &'c [Expr],
    operators: &'c [Name],
}

#[derive(Clone, Copy)]
pub(super) enum Argument<'c> {
    Value(Phrase<'c>),
    Projection(&'c Name),
}

impl<'c> From<&'c Expr> for Phrase<'c> {
    fn from(mut expr: &'c Expr) -> Phrase<'c> {
        while let ExprKind::Parenthesized(inner) = &expr.kind {
            expr = inner;
        }
        match &expr.kind {
            ExprKind::Chain(cst::Chain { operands, operators }) => Phrase { operands, operators },
            _ => Phrase { operands: std::slice::from_ref(expr), operators: &[] },
        }
    }
}

impl<'c> Phrase<'c> {
    pub fn span(self) -> Span {
        self.operands[0].span.to(self.operands[self.operators.len()].span)
    }

    /// The form, unless this is a chain.
    pub fn kind(self) -> Option<&'c ExprKind> {
        self.operators.is_empty().then(|| &self.operands[0].kind)
    }

    pub fn plain_name(self) -> Option<&'c Rc<str>> {
        match self.kind()? {
            ExprKind::Name(Path { qualifier: None, text, .. }) => Some(text),
            _ => None,
        }
    }

    /// What stands left and right of `operator`, if that is the first of a chain.
    pub fn split(self, operator: &str) -> Option<(Phrase<'c>, Phrase<'c>)> {
        let (_, operators) =
            self.operators.split_first().filter(|(it, _)| &*it.text == operator)?;
        let right = match &self.operands[1..] {
            [last] => last.into(),
            operands => Phrase { operands, operators },
        };
        Some(((&self.operands[0]).into(), right))
    }

    /// The head and the arguments: `f a b`, `(f a) b`, `f a <| b` and `b |> f a` are all the same.
    pub fn spine(mut self) -> (Phrase<'c>, Vec<Argument<'c>>) {
        let mut spine = Vec::new();
        loop {
            if let Some(ExprKind::Apply(head, arguments)) = self.kind() {
                spine.extend(arguments.iter().rev().map(|argument| match argument {
                    cst::Argument::Value(it) | cst::Argument::Hidden(it) => {
                        Argument::Value(it.into())
                    }
                    cst::Argument::Projection(field) => Argument::Projection(field),
                }));
                self = (&**head).into();
            } else if let Some((function, value)) =
                self.split("<|").or_else(|| self.split("|>").map(|(left, right)| (right, left)))
            {
                spine.push(Argument::Value(value));
                self = function;
            } else {
                spine.reverse();
                return (self, spine);
            }
        }
    }

    /// The head, and the arguments up to the first projection.
    pub fn application(self) -> (Phrase<'c>, impl Iterator<Item = Phrase<'c>>) {
        let (head, spine) = self.spine();
        let values = spine.into_iter().map_while(|argument| match argument {
            Argument::Value(value) => Some(value),
            Argument::Projection(_) => None,
        });
        (head, values)
    }
}
