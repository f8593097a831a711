//! Expressions made by operators: tuples, arrows, pair types and chains, from the loosest form to
//! the tightest.

use super::binder::width;
use super::{Kind, Parsed, Parser};
use crate::source::Span;
use crate::syntax::cst::{Chain, Entry, Expr, ExprKind, Mark};

/// What stands before `->` or `&`, if one of them follows.
enum Operand {
    Plain(Expr),
    /// Binders, or a domain with a polarity: one of the two must follow.
    Domain(Box<Entry>),
}

fn anonymous(domain: Expr) -> Entry {
    Entry::Anonymous { mark: None, span: domain.span, domain }
}

impl Parser<'_> {
    pub(super) fn finish(&self, kind: ExprKind, start: Span) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    pub(super) fn subexpression(&mut self) -> Parsed<Box<Expr>> {
        self.nested(1, Self::expression).map(Box::new)
    }

    /// `(: expression)?`
    pub(super) fn maybe_annotation(&mut self) -> Parsed<Option<Expr>> {
        self.eat(Kind::Colon).then(|| self.expression()).transpose()
    }

    /// `expression (, expression)*`
    pub(super) fn tuple(&mut self) -> Parsed<Expr> {
        let first = self.expression()?;
        if !self.at(Kind::Comma) {
            return Ok(first);
        }
        let start = first.span;
        let elements = self.more_elements(first, Self::expression)?;
        Ok(self.finish(ExprKind::Tuple(elements), start))
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let first = self.link()?;
        if self.at_classic_operator(&first) { self.classic_chain(first) } else { Ok(first) }
    }

    /// An operator follows an application only: any other form has taken it or cannot have it.
    fn at_classic_operator(&self, left: &Expr) -> bool {
        use ExprKind::*;
        matches!(self.peek(), Kind::Plus | Kind::PipeLeft | Kind::PipeRight)
            && !self.is_module()
            && !matches!(
                left.kind,
                Lambda(..) | Let(..) | Case { .. } | Pi(..) | Sigma(..) | Bounded { .. }
            )
    }

    /// The classic operators nest to the right, and bind as loosely as `->`.
    #[inline(never)]
    fn classic_chain(&mut self, first: Expr) -> Parsed<Expr> {
        let start = first.span;
        let (mut operands, mut operators) = (vec![first], Vec::new());
        while self.at_classic_operator(&operands[operators.len()]) {
            operators.extend(self.maybe_operator());
            operands.push(self.nested(operators.len(), Self::link)?);
        }
        Ok(self.finish(ExprKind::Chain(Chain { operands, operators }), start))
    }

    /// An expression that is not a classic chain.
    fn link(&mut self) -> Parsed<Expr> {
        match self.peek() {
            Kind::Bar => self.measured_or_bounded(),
            Kind::Lambda | Kind::Let | Kind::Case if !self.is_module() => self.keyword_form(),
            _ => match self.operand()? {
                Operand::Plain(left) if !self.at(Kind::Arrow) => Ok(left),
                Operand::Plain(left) => self.arrow(vec![anonymous(left)]),
                Operand::Domain(entry) => self.after_domain(entry),
            },
        }
    }

    fn operand(&mut self) -> Parsed<Operand> {
        let start = self.here();
        if self.at_binder() && !self.at_annotated_operand() {
            return Ok(Operand::Domain(Box::new(Entry::Group(self.group(false)?))));
        }
        let (mark, domain) = if self.is_module() {
            self.module_operand()?
        } else if self.eat(Kind::OpenBracket) {
            let domain = self.nested(1, Self::expression)?;
            self.close(Kind::CloseBracket, "`]`", start)?;
            (Some(Mark::Brackets), domain)
        } else {
            (self.maybe_polarity(), self.application()?)
        };
        if mark.is_none() && !self.at(Kind::Ampersand) {
            return Ok(Operand::Plain(domain));
        }
        Ok(Operand::Domain(Box::new(Entry::Anonymous { mark, domain, span: self.since(start) })))
    }

    /// `(x : A)` starts a telescope, unless what follows it shows that it is a whole operand.
    fn at_annotated_operand(&self) -> bool {
        use Kind::*;
        self.lookahead.after_binders.get(&self.next).is_some_and(|after| {
            !matches!(after, Arrow | Ampersand | Bar | OpenBrace | Set | Size)
                && !self.starts_pattern(*after)
        })
    }

    /// A chain of operators. Alone before `->` or `&`, `[A]` is no list but an erased domain.
    #[inline(never)]
    fn module_operand(&mut self) -> Parsed<(Option<Mark>, Expr)> {
        let start = self.here();
        let operand = |parser: &mut Self| match parser.peek() {
            Kind::Lambda | Kind::Let | Kind::Case | Kind::If | Kind::Do => parser.keyword_form(),
            Kind::Minus => parser.negative(),
            _ => parser.application(),
        };
        let mut chain =
            self.chain(operand, |it, chain| it.finish(ExprKind::Chain(chain), start))?;
        if matches!(self.peek(), Kind::Arrow | Kind::Ampersand)
            && let ExprKind::List(elements) = &mut chain.kind
            && elements.len() == 1
        {
            return Ok((Some(Mark::Brackets), elements.remove(0)));
        }
        Ok((None, chain))
    }

    /// `- application`
    fn negative(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let operand = self.nested(1, Self::application)?;
        Ok(self.finish(ExprKind::Negative(Box::new(operand)), start))
    }

    #[inline(never)]
    fn after_domain(&mut self, entry: Box<Entry>) -> Parsed<Expr> {
        let entries = if self.at(Kind::Ampersand) {
            let sigma = self.sigma(entry)?;
            if !self.at(Kind::Arrow) {
                return Ok(sigma);
            }
            vec![anonymous(sigma)]
        } else if let Entry::Group(_) = *entry {
            self.telescope(vec![*entry])?
        } else {
            vec![*entry]
        };
        self.arrow(entries)
    }

    /// `& sigma`, after the first component.
    fn sigma(&mut self, entry: Box<Entry>) -> Parsed<Expr> {
        if !self.eat(Kind::Ampersand) {
            let help = "a function type inside a pair type needs parentheses";
            return Err(self.expected_with("`&`", help));
        }
        let second = self.nested(width(&entry), |parser| match parser.operand()? {
            Operand::Plain(last) => Ok(last),
            Operand::Domain(entry) => parser.sigma(entry),
        })?;
        let start = entry.span();
        Ok(self.finish(ExprKind::Sigma(entry, Box::new(second)), start))
    }

    /// `-> expression`, after the domain.
    fn arrow(&mut self, entries: Vec<Entry>) -> Parsed<Expr> {
        self.expect(Kind::Arrow, "`->` after this domain")?;
        let codomain = self.nested(entries.iter().map(width).sum(), Self::expression)?;
        let start = entries[0].span();
        Ok(self.finish(ExprKind::Pi(entries, Box::new(codomain)), start))
    }

    #[inline(never)]
    fn measured_or_bounded(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let left = self.measure()?;
        let Some(is_strict) = self.maybe_comparison() else {
            let entries = self.telescope(vec![Entry::Measure(left)])?;
            return self.arrow(entries);
        };
        let (left, right) = (Box::new(left), Box::new(self.measure()?));
        self.expect(Kind::Arrow, "`->` after the bound")?;
        let body = self.subexpression()?;
        Ok(self.finish(ExprKind::Bounded { left, is_strict, right, body }, start))
    }
}
