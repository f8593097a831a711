//! Patterns. Which names are constructors is left to the scope pass.

use rustc_hash::FxHashSet;

use super::{Kind, Parsed, Parser, Token};
use crate::syntax::ast::{Name, Pattern, PatternKind};

/// Finds the `(` of each `(...) >`. Looking ahead from every `(` would take quadratic time.
pub(super) fn groups_before_greater(tokens: &[Token]) -> FxHashSet<usize> {
    let mut open = Vec::new();
    let mut groups = FxHashSet::default();
    for (index, pair) in tokens.windows(2).enumerate() {
        match pair[0].kind {
            Kind::OpenParen => open.push(index),
            Kind::CloseParen => groups.extend(open.pop().filter(|_| pair[1].kind == Kind::Greater)),
            _ => {}
        }
    }
    groups
}

fn starts_pattern(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Name | QualifiedName | Underscore | Numeral | Dot | Dollar | OpenParen)
}

fn bare(is_dotted: bool, name: Name) -> PatternKind {
    PatternKind::Name { is_dotted, name, arguments: Vec::new() }
}

impl Parser<'_> {
    pub(super) fn at_pattern(&self) -> bool {
        starts_pattern(self.peek())
    }

    /// A pattern that needs no parentheses around it.
    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.here();
        let kind = match self.peek() {
            Kind::Name => bare(false, self.variable()?),
            Kind::Underscore => PatternKind::Variable(self.variable()?),
            Kind::Numeral => PatternKind::Numeral(self.numeral()),
            Kind::QualifiedName => {
                let help = "write the constructor alone: the type decides which one is meant";
                return Err(Box::new(self.expected("a pattern").help(help)));
            }
            _ if self.eat(Kind::Dot) => match self.peek() {
                Kind::Name => bare(true, self.variable()?),
                _ => PatternKind::Dot(self.argument()?),
            },
            _ if self.eat(Kind::Dollar) => {
                PatternKind::Successor(Box::new(self.nested(1, Self::pattern)?))
            }
            _ if self.eat(Kind::OpenParen) => {
                let kind = match self.peek() {
                    Kind::CloseParen => PatternKind::Absurd,
                    _ => self.nested(1, Self::tuple_pattern)?.kind,
                };
                self.close(Kind::CloseParen, "`)`", start)?;
                kind
            }
            _ => return Err(self.expected("a pattern")),
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    /// `element (, tuple)?`
    pub(super) fn tuple_pattern(&mut self) -> Parsed<Pattern> {
        let first = self.element_pattern()?;
        if !self.eat(Kind::Comma) {
            return Ok(first);
        }
        let rest = self.nested(1, Self::tuple_pattern)?;
        let span = self.since(first.span);
        Ok(Pattern { kind: PatternKind::Pair(Box::new(first), Box::new(rest)), span })
    }

    /// `pattern | .? c pattern+ (<| element)? | atom > j | j < atom`
    fn element_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.here();
        let head = usize::from(self.at(Kind::Dot));
        let kind = if self.at_upper_bound() {
            let bound = self.atom()?;
            self.expect(Kind::Greater, "`>`")?;
            PatternKind::Below { name: self.variable()?, bound }
        } else if matches!(self.peek(), Kind::Name | Kind::Underscore)
            && self.peek_ahead(1) == Kind::Less
        {
            let name = self.variable()?;
            self.advance();
            PatternKind::Below { name, bound: self.atom()? }
        } else if self.peek_ahead(head) == Kind::Name && starts_pattern(self.peek_ahead(head + 1)) {
            let is_dotted = self.eat(Kind::Dot);
            let name = self.variable()?;
            PatternKind::Name { is_dotted, name, arguments: self.patterns()? }
        } else {
            return self.pattern();
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    /// Whether `atom >` follows.
    fn at_upper_bound(&self) -> bool {
        let mut index = self.next;
        while self.kind_of(index) == Kind::Dollar {
            index += 1;
        }
        match self.kind_of(index) {
            Kind::OpenParen => self.size_groups.contains(&index),
            _ => self.kind_of(index + 1) == Kind::Greater,
        }
    }

    /// `(pattern | <| element)*`
    pub(super) fn patterns(&mut self) -> Parsed<Vec<Pattern>> {
        let mut patterns = Vec::new();
        loop {
            if self.eat(Kind::PipeLeft) {
                patterns.push(self.nested(1, Self::element_pattern)?);
            } else if self.at_pattern() {
                patterns.push(self.pattern()?);
            } else {
                return Ok(patterns);
            }
            self.ensure_room(patterns.len() - 1)?;
        }
    }
}
