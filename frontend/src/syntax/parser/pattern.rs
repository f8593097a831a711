//! Patterns. Which names are constructors is not known here.

use super::{Kind, Parsed, Parser};
use crate::source::Span;
use crate::syntax::cst::{Pattern, PatternKind};

impl Parser<'_> {
    fn finish_pattern(&self, kind: PatternKind, start: Span) -> Pattern {
        Pattern { kind, span: self.since(start) }
    }

    pub(super) fn starts_pattern(&self, kind: Kind) -> bool {
        use Kind::*;
        matches!(kind, Name | QualifiedName | Underscore | Numeral | Dot | Dollar | OpenParen)
            || self.is_module() && matches!(kind, OpenBracket | Character | String | At)
    }

    fn is_pattern_name(&self, kind: Kind) -> bool {
        kind == Kind::Name || kind == Kind::QualifiedName && self.is_module()
    }

    /// Whether `x@` follows, with no space.
    fn at_as_pattern(&self) -> bool {
        self.at(Kind::Name)
            && self.peek_ahead(1) == Kind::At
            && self.here().end == self.span_of(self.next + 1).start
    }

    fn subpattern(&mut self) -> Parsed<Box<Pattern>> {
        self.nested(1, Self::pattern).map(Box::new)
    }

    /// A pattern that needs no parentheses around it.
    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.here();
        let is_dotted = self.eat(Kind::Dot);
        let kind = match self.peek() {
            _ if !is_dotted && self.at_as_pattern() => {
                let name = self.variable()?;
                self.advance();
                PatternKind::As(name, self.subpattern()?)
            }
            kind if self.is_pattern_name(kind) => {
                PatternKind::Name { is_dotted, name: self.path(), arguments: Vec::new() }
            }
            _ if is_dotted => PatternKind::Dot(Box::new(self.argument()?)),
            Kind::Numeral => PatternKind::Numeral(self.numeral()),
            Kind::Character => PatternKind::Character(self.character()?),
            Kind::String => PatternKind::String(self.string()?),
            Kind::QualifiedName => {
                let help = "write the constructor alone: the type decides which one is meant";
                return Err(self.expected_with("a pattern", help));
            }
            Kind::OpenBracket if self.is_module() => {
                PatternKind::List(self.list(Self::element_pattern)?)
            }
            _ if self.eat(Kind::Underscore) => PatternKind::Wildcard,
            _ if self.eat(Kind::Dollar) => PatternKind::Successor(self.subpattern()?),
            _ if self.eat(Kind::OpenParen) => {
                let kind = match self.peek() {
                    Kind::CloseParen => PatternKind::Absurd,
                    _ => PatternKind::Parenthesized(Box::new(self.nested(1, Self::tuple_pattern)?)),
                };
                self.close(Kind::CloseParen, "`)`", start)?;
                kind
            }
            _ => return Err(self.expected("a pattern")),
        };
        Ok(self.finish_pattern(kind, start))
    }

    /// `element (, element)*`
    pub(super) fn tuple_pattern(&mut self) -> Parsed<Pattern> {
        let first = self.element_pattern()?;
        if !self.at(Kind::Comma) {
            return Ok(first);
        }
        let start = first.span;
        let elements = self.more_elements(first, Self::element_pattern)?;
        Ok(self.finish_pattern(PatternKind::Tuple(elements), start))
    }

    /// `atom > j | j < atom | applied (operator applied)*`
    fn element_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.here();
        // In a module `<` and `>` may be constructors, so a bound that can be a pattern is read as one.
        let is_bound = |first| !self.is_module() || matches!(first, Kind::Hash | Kind::Dollar);
        let kind = if is_bound(self.peek()) && self.at_upper_bound() {
            let bound = Box::new(if self.is_module() { self.application()? } else { self.atom()? });
            self.expect(Kind::Greater, "`>`")?;
            PatternKind::Below { name: self.variable()?, bound }
        } else if matches!(self.peek(), Kind::Name | Kind::Underscore)
            && self.peek_ahead(1) == Kind::Less
            && is_bound(self.peek_ahead(2))
        {
            let name = self.variable()?;
            self.advance();
            PatternKind::Below { name, bound: Box::new(self.atom()?) }
        } else if self.is_module() {
            return self.chain(Self::applied_pattern, |parser, chain| {
                parser.finish_pattern(PatternKind::Chain(chain), start)
            });
        } else {
            return self.applied_pattern();
        };
        Ok(self.finish_pattern(kind, start))
    }

    /// `pattern | - numeral | .? c pattern+ (<| element)?`
    fn applied_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.here();
        if self.is_module() && self.peek_ahead(1) == Kind::Numeral && self.eat(Kind::Minus) {
            let kind = PatternKind::Negative(self.numeral());
            return Ok(self.finish_pattern(kind, start));
        }
        let head = usize::from(self.at(Kind::Dot));
        if !self.is_pattern_name(self.peek_ahead(head))
            || !self.starts_pattern(self.peek_ahead(head + 1))
            || self.at_as_pattern()
        {
            return self.pattern();
        }
        let (is_dotted, name) = (self.eat(Kind::Dot), self.path());
        let kind = PatternKind::Name { is_dotted, name, arguments: self.patterns()? };
        Ok(self.finish_pattern(kind, start))
    }

    /// Whether a size and `>` follow.
    fn at_upper_bound(&self) -> bool {
        let mut index = self.next;
        while !self.is_module() && self.kind_of(index) == Kind::Dollar {
            index += 1;
        }
        if self.is_module() || self.kind_of(index) == Kind::OpenParen {
            return self.lookahead.upper_bounds.contains(&index);
        }
        self.kind_of(index + 1) == Kind::Greater
    }

    /// `@? pattern`
    pub(super) fn argument_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.here();
        if !self.eat(Kind::At) {
            return self.pattern();
        }
        let inner = Box::new(self.pattern()?);
        Ok(self.finish_pattern(PatternKind::Hidden(inner), start))
    }

    /// `(argument | <| element)*`
    pub(super) fn patterns(&mut self) -> Parsed<Vec<Pattern>> {
        let mut patterns = Vec::new();
        loop {
            let start = self.here();
            patterns.push(if self.eat(Kind::PipeLeft) {
                let inner = Box::new(self.nested(1, Self::element_pattern)?);
                self.finish_pattern(PatternKind::Piped(inner), start)
            } else if self.starts_pattern(self.peek()) {
                self.argument_pattern()?
            } else {
                return Ok(patterns);
            });
            self.reach(patterns.len() - 1)?;
        }
    }
}
