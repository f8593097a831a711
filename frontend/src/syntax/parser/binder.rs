//! Binders, telescopes and measures.

use std::rc::Rc;

use super::{Kind, Parsed, Parser};
use crate::core::Polarity;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Binder, Expr, ExprKind, Name};

/// A piece of a telescope, and where it starts.
pub(super) enum Entry {
    Binder(Binder, Span),
    Measure(Vec<Expr>, Span),
}

/// Puts `entries` in front of `body`, with `quantifier` for each binder.
pub(super) fn quantify(
    entries: Vec<Entry>,
    quantifier: fn(Box<Binder>, Box<Expr>) -> ExprKind,
    body: Expr,
    end: Span,
) -> Expr {
    entries.into_iter().rfold(body, |body, entry| match entry {
        Entry::Binder(binder, start) => {
            Expr { kind: quantifier(Box::new(binder), Box::new(body)), span: start.to(end) }
        }
        Entry::Measure(sizes, start) => {
            Expr { kind: ExprKind::Measured(sizes, Box::new(body)), span: start.to(end) }
        }
    })
}

fn polarity_of(kind: Kind) -> Option<Polarity> {
    Some(match kind {
        Kind::PlusPlus => Polarity::StrictlyPositive,
        Kind::Plus => Polarity::Monotone,
        Kind::Minus => Polarity::Antitone,
        Kind::Dot => Polarity::Erased,
        Kind::Caret => Polarity::Parametric,
        Kind::Star => Polarity::Unrestricted,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn at_polarity(&self) -> bool {
        polarity_of(self.peek()).is_some()
    }

    pub(super) fn maybe_polarity(&mut self) -> Option<Polarity> {
        let polarity = polarity_of(self.peek())?;
        self.advance();
        Some(polarity)
    }

    /// Whether a bracket opens a binder, where an expression could stand as well.
    pub(super) fn at_binder(&self) -> bool {
        let is_variable = |at| matches!(self.peek_ahead(at), Kind::Name | Kind::Underscore);
        let opening = usize::from(self.at_polarity());
        match self.peek_ahead(opening) {
            Kind::OpenParen => {}
            Kind::OpenBracket | Kind::OpenBrace if opening == 0 => {}
            _ => return false,
        }
        let mut last = opening + 1;
        while is_variable(last) && self.peek_ahead(last + 1) == Kind::Comma {
            last += 2;
        }
        is_variable(last)
            && match self.peek_ahead(last + 1) {
                Kind::Colon => true,
                Kind::Less | Kind::LessOrEqual => last == opening + 1,
                _ => false,
            }
    }

    /// `pol? (inner) | [inner] | {inner}`
    pub(super) fn binder_group(&mut self) -> Parsed<Vec<Binder>> {
        let mark = self.maybe_polarity();
        let opening = self.here();
        let is_hidden = self.at(Kind::OpenBrace);
        let (polarity, closing, wanted) = match self.peek() {
            Kind::OpenParen => (mark, Kind::CloseParen, "`)`"),
            _ if mark.is_some() => return Err(self.expected("`(` after the polarity")),
            Kind::OpenBracket => (Some(Polarity::Erased), Kind::CloseBracket, "`]`"),
            _ => (Some(Polarity::Erased), Kind::CloseBrace, "`}`"),
        };
        self.advance();
        let (names, domain) = self.names_and_domain()?;
        self.close(closing, wanted, opening)?;
        let binder = |name| Binder { name, polarity, is_hidden, domain: domain.clone() };
        Ok(names.into_iter().map(binder).collect())
    }

    /// `x, y : A | j < a | j <= a`
    fn names_and_domain(&mut self) -> Parsed<(Vec<Name>, Rc<Expr>)> {
        let names = self.comma_separated(Self::variable)?;
        let start = self.here();
        let comparison = if names.len() == 1 { self.maybe_comparison() } else { None };
        if comparison.is_none() {
            self.expect(Kind::Colon, "`:` and a type")?;
        }
        let mut domain = self.nested(1, Self::expression)?;
        if let Some(is_strict) = comparison {
            let kind = ExprKind::Below { is_strict, bound: Box::new(domain) };
            domain = Expr { kind, span: self.since(start) };
        }
        Ok((names, Rc::new(domain)))
    }

    /// `<` or `<=`: whether it is strict.
    pub(super) fn maybe_comparison(&mut self) -> Option<bool> {
        let is_strict = self.at(Kind::Less);
        (self.eat(Kind::Less) || self.eat(Kind::LessOrEqual)).then_some(is_strict)
    }

    /// `|a, b|`
    pub(super) fn measure(&mut self) -> Parsed<Vec<Expr>> {
        let opening = self.expect(Kind::Bar, "a measure, such as `|i|`")?;
        let sizes = self.nested(1, |parser| parser.comma_separated(Self::expression))?;
        self.close(Kind::Bar, "`|`", opening)?;
        Ok(sizes)
    }

    pub(super) fn binder_entries(&mut self) -> Parsed<Vec<Entry>> {
        let start = self.here();
        Ok(self.binder_group()?.into_iter().map(|binder| Entry::Binder(binder, start)).collect())
    }

    /// Adds to `entries` all the binders and measures that follow.
    pub(super) fn telescope(&mut self, mut entries: Vec<Entry>) -> Parsed<Vec<Entry>> {
        loop {
            let start = self.here();
            match self.peek() {
                Kind::Bar => {
                    let sizes = self.nested(entries.len(), Self::measure)?;
                    entries.push(Entry::Measure(sizes, self.since(start)));
                }
                Kind::OpenBrace if !self.at_binder() => return Ok(entries),
                Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => {
                    entries.append(&mut self.nested(entries.len(), Self::binder_entries)?);
                }
                _ if self.at_polarity() => {
                    entries.append(&mut self.nested(entries.len(), Self::binder_entries)?);
                }
                _ => return Ok(entries),
            }
        }
    }

    pub(super) fn let_parameters(&mut self) -> Parsed<Vec<Binder>> {
        let binder = |entry| match entry {
            Entry::Binder(binder, _) => Ok(binder),
            Entry::Measure(_, span) => Err(Box::new(
                Diagnostic::error(span, "a `let` cannot have a measure")
                    .note("a measure shows that recursion ends, and a `let` is not recursive"),
            )),
        };
        self.telescope(Vec::new())?.into_iter().map(binder).collect()
    }

    pub(super) fn data_parameters(&mut self) -> Parsed<Vec<Binder>> {
        let mut parameters = Vec::new();
        while self.at_polarity() || matches!(self.peek(), Kind::OpenParen | Kind::OpenBracket) {
            let mut group = self.nested(parameters.len(), Self::data_parameter_group)?;
            if let ExprKind::Below { .. } = group[0].domain.kind {
                let message = "a parameter of a data type cannot have a bound";
                let error = Diagnostic::error(group[0].domain.span, message);
                return Err(Box::new(error.help("give it the type `Size`")));
            }
            parameters.append(&mut group);
        }
        Ok(parameters)
    }

    /// A binder group, or `(+ A : Set)`, which is the older spelling of `++(A : Set)`.
    fn data_parameter_group(&mut self) -> Parsed<Vec<Binder>> {
        if !(self.at(Kind::OpenParen) && self.peek_ahead(1) == Kind::Plus) {
            return self.binder_group();
        }
        let opening = self.advance();
        self.advance();
        let (names, domain) = self.names_and_domain()?;
        self.close(Kind::CloseParen, "`)`", opening)?;
        let polarity = Some(Polarity::StrictlyPositive);
        let binder = |name| Binder { name, polarity, is_hidden: false, domain: domain.clone() };
        Ok(names.into_iter().map(binder).collect())
    }

    /// The binder of a domain that has no name.
    pub(super) fn anonymous(
        &mut self,
        polarity: Option<Polarity>,
        domain: Expr,
        start: Span,
    ) -> Vec<Entry> {
        let name = Name { text: self.intern("_"), span: domain.span, id: self.ids.fresh() };
        let binder = Binder { name, polarity, is_hidden: false, domain: Rc::new(domain) };
        vec![Entry::Binder(binder, start)]
    }
}
