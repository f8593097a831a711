//! Sequences of anything, and how deep they make a tree.

use super::{Kind, Parsed, Parser, SyntaxError};
use crate::source::Span;
use crate::syntax::NESTING_LIMIT;
use crate::syntax::cst::Chain;

impl Parser<'_> {
    /// Fails unless `levels` more fit under the nesting limit.
    pub(super) fn ensure_room(&self, levels: usize) -> Parsed<()> {
        if self.depth + levels > NESTING_LIMIT {
            return Err(SyntaxError::TooDeep.at(self.here()).into());
        }
        Ok(())
    }

    /// Notes that the tree goes `levels` deeper here.
    pub(super) fn reach(&mut self, levels: usize) -> Parsed<()> {
        self.deepest = self.deepest.max(self.depth + levels);
        self.ensure_room(levels)
    }

    /// Parses something that lies `levels` deeper in the tree.
    pub(super) fn nested<T>(
        &mut self,
        levels: usize,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.reach(levels)?;
        self.depth += levels;
        let parsed = parse(self);
        self.depth -= levels;
        parsed
    }

    /// Starts a sequence that may nest to the left, so that the depth of its first part is known
    /// only at its end. The result is for `end_spine`.
    pub(super) fn begin_spine(&mut self) -> usize {
        std::mem::replace(&mut self.deepest, self.depth)
    }

    /// A classic file is measured as it is lowered instead, with its synonyms expanded.
    pub(super) fn end_spine(&mut self, outer: usize, levels: usize) -> Parsed<()> {
        let height = if self.is_module() { self.deepest - self.depth + levels } else { 0 };
        self.deepest = outer;
        self.reach(height)
    }

    /// `operand (operator operand)*`, in a module.
    pub(super) fn chain<T>(
        &mut self,
        operand: impl Fn(&mut Self) -> Parsed<T>,
        finish: impl FnOnce(&Self, Chain<T>) -> T,
    ) -> Parsed<T> {
        let outer = self.begin_spine();
        let first = operand(self)?;
        if !self.at_infix_operator() {
            return self.end_spine(outer, 0).map(|()| first);
        }
        let (mut operands, mut operators) = (vec![first], Vec::new());
        while self.at_infix_operator() {
            operators.extend(self.maybe_operator());
            self.ensure_room(operators.len())?;
            operands.push(operand(self)?);
        }
        self.end_spine(outer, operators.len())?;
        Ok(finish(self, Chain { operands, operators }))
    }

    /// One before `)` makes a section instead.
    fn at_infix_operator(&self) -> bool {
        self.peek().is_operator() && self.peek_ahead(1) != Kind::CloseParen
    }

    pub(super) fn comma_separated<T>(
        &mut self,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Kind::Comma) {
            self.reach(items.len())?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `(, element)*`, of which each lies deeper than the one before.
    #[inline(never)]
    pub(super) fn more_elements<T>(
        &mut self,
        first: T,
        element: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = vec![first];
        while self.eat(Kind::Comma) {
            elements.push(self.nested(elements.len(), &element)?);
        }
        Ok(elements)
    }

    /// `[element, ...]`
    #[inline(never)]
    pub(super) fn list<T>(&mut self, element: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.advance();
        let elements = self.nested(1, |parser| {
            if parser.at(Kind::CloseBracket) {
                return Ok(Vec::new());
            }
            let first = element(parser)?;
            parser.more_elements(first, &element)
        })?;
        self.close(Kind::CloseBracket, "`,` or `]`", opening)?;
        Ok(elements)
    }

    /// Items with `;` between them and perhaps after the last, and then `}`. Each is told its index.
    pub(super) fn until_brace<T>(
        &mut self,
        opening: Span,
        item: impl Fn(&mut Self, usize) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.at(Kind::CloseBrace) {
            items.push(item(self, items.len())?);
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.close(Kind::CloseBrace, "`;` or `}`", opening)?;
        Ok(items)
    }
}
