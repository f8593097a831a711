//! Binders, telescopes and measures.

use super::{Kind, Parsed, Parser, SyntaxError};
use crate::core::Polarity;
use crate::syntax::cst::{Entry, Expr, ExprKind, Group, Mark, Measure};

/// The levels of nesting that an entry adds: one for each variable.
pub(super) fn width(entry: &Entry) -> usize {
    match entry {
        Entry::Group(group) => group.names.len(),
        _ => 1,
    }
}

pub(super) fn variable_count(groups: &[Group]) -> usize {
    groups.iter().map(|group| group.names.len()).sum()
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
    fn at_polarity(&self) -> bool {
        polarity_of(self.peek()).is_some()
    }

    pub(super) fn maybe_polarity(&mut self) -> Option<Mark> {
        let polarity = polarity_of(self.peek())?;
        self.advance();
        Some(Mark::Prefix(polarity))
    }

    /// Whether a bracket opens a binder, where an expression could stand as well.
    pub(super) fn at_binder(&self) -> bool {
        self.is_binder_ahead(0)
    }

    pub(super) fn is_binder_ahead(&self, distance: usize) -> bool {
        let is_variable = |at| matches!(self.peek_ahead(at), Kind::Name | Kind::Underscore);
        let opening = distance + usize::from(polarity_of(self.peek_ahead(distance)).is_some());
        match self.peek_ahead(opening) {
            Kind::OpenParen => {}
            Kind::OpenBracket | Kind::OpenBrace if opening == distance => {}
            _ => return false,
        }
        let mut last = opening + 1;
        while is_variable(last) && self.peek_ahead(last + 1) == Kind::Comma {
            last += 2;
        }
        is_variable(last)
            && match self.peek_ahead(last + 1) {
                Kind::Colon => true,
                Kind::Less | Kind::LessOrEqual => last == opening + 1 && !self.is_module(),
                _ => false,
            }
    }

    /// `pol? (inner) | [inner] | {inner}`, where `inner` is `x, y : A | j < a | j <= a`. A data
    /// parameter may also be `(+ inner)`.
    pub(super) fn group(&mut self, is_data_parameter: bool) -> Parsed<Group> {
        let start = self.here();
        let prefix = self.maybe_polarity();
        let (mut mark, closing, wanted) = match self.peek() {
            Kind::OpenParen => (prefix, Kind::CloseParen, "`)`"),
            _ if prefix.is_some() => return Err(self.expected("`(` after the polarity")),
            Kind::OpenBracket => (Some(Mark::Brackets), Kind::CloseBracket, "`]`"),
            _ => (Some(Mark::Braces), Kind::CloseBrace, "`}`"),
        };
        let opening = self.advance();
        if is_data_parameter && mark.is_none() && self.eat(Kind::Plus) {
            mark = Some(Mark::InnerPlus);
        }
        let names = self.comma_separated(Self::variable)?;
        let sign = self.here();
        let comparison = if names.len() == 1 { self.maybe_comparison() } else { None };
        if comparison.is_none() {
            self.expect(Kind::Colon, "`:` and a type")?;
        }
        let mut domain = self.nested(1, Self::expression)?;
        if let Some(is_strict) = comparison {
            let kind = ExprKind::Below { is_strict, bound: Box::new(domain) };
            domain = Expr { kind, span: self.since(sign) };
        }
        self.close(closing, wanted, opening)?;
        Ok(Group { mark, names, domain, span: self.since(start) })
    }

    /// `<` or `<=`: whether it is strict.
    pub(super) fn maybe_comparison(&mut self) -> Option<bool> {
        let is_strict = self.at(Kind::Less);
        (self.eat(Kind::Less) || self.eat(Kind::LessOrEqual)).then_some(is_strict)
    }

    /// `|a, b|`
    pub(super) fn measure(&mut self) -> Parsed<Measure> {
        let opening = self.expect(Kind::Bar, "a measure, such as `|i|`")?;
        let sizes = self.nested(1, |parser| parser.comma_separated(Self::expression))?;
        self.close(Kind::Bar, "`|`", opening)?;
        Ok(Measure { sizes, span: self.since(opening) })
    }

    fn at_group(&self) -> bool {
        self.at_polarity()
            || matches!(self.peek(), Kind::OpenParen | Kind::OpenBracket)
            || self.at(Kind::OpenBrace) && self.at_binder()
    }

    /// Adds to `entries` all the binders and measures that follow.
    pub(super) fn telescope(&mut self, mut entries: Vec<Entry>) -> Parsed<Vec<Entry>> {
        let mut levels = entries.iter().map(width).sum();
        loop {
            let entry = match self.peek() {
                Kind::Bar => Entry::Measure(self.nested(levels, Self::measure)?),
                _ if self.at_group() => Entry::Group(self.nested(levels, |it| it.group(false))?),
                _ => return Ok(entries),
            };
            levels += width(&entry);
            entries.push(entry);
        }
    }

    pub(super) fn let_parameters(&mut self) -> Parsed<Vec<Group>> {
        let group = |entry| match entry {
            Entry::Group(group) => Ok(group),
            other => Err(SyntaxError::MeasuredLet.at(other.span()).into()),
        };
        self.telescope(Vec::new())?.into_iter().map(group).collect()
    }

    pub(super) fn data_parameters(&mut self) -> Parsed<Vec<Group>> {
        let (mut parameters, mut levels) = (Vec::new(), 0);
        while self.at_group() && !self.at_constructors() {
            let group = self.nested(levels, |parser| parser.group(true))?;
            if let ExprKind::Below { .. } = group.domain.kind {
                return Err(SyntaxError::BoundedParameter.at(group.domain.span).into());
            }
            levels += group.names.len();
            parameters.push(group);
        }
        Ok(parameters)
    }

    /// The last braces of a data type hold its constructors, and only a module has others.
    fn at_constructors(&self) -> bool {
        use Kind::*;
        let has_more = |closing| {
            let after = self.kind_of(closing + 1);
            matches!(after, OpenParen | OpenBracket | OpenBrace | Colon)
                || polarity_of(after).is_some()
        };
        self.at(OpenBrace)
            && !(self.is_module() && self.closing_brace(self.next).is_some_and(has_more))
    }
}
