//! Expressions, from the loosest form to the tightest.

use super::binder::{Entry, quantify};
use super::{Kind, NO_OPERATORS, Parsed, Parser};
use crate::core::Polarity;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::apply;
use crate::syntax::ast::{Argument, Clause, Expr, ExprKind, LetDefinition, Name};

/// What stands before `->` or `&`, if one of them follows.
enum Operand {
    Plain(Expr),
    /// Binders, or a domain with a polarity: one of the two must follow.
    Domain(Vec<Entry>),
}

fn lambdas(names: Vec<Name>, body: Expr, end: Span) -> Expr {
    names.into_iter().rfold(body, |body, name| {
        let span = name.span.to(end);
        Expr { kind: ExprKind::Lambda(name, Box::new(body)), span }
    })
}

impl Parser<'_> {
    fn finish(&self, kind: ExprKind, start: Span) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    fn subexpression(&mut self) -> Parsed<Box<Expr>> {
        self.nested(1, Self::expression).map(Box::new)
    }

    /// `expression (, tuple)?`
    pub(super) fn tuple(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let first = self.expression()?;
        if !self.eat(Kind::Comma) {
            return Ok(first);
        }
        let rest = self.nested(1, Self::tuple)?;
        Ok(self.finish(ExprKind::Pair(Box::new(first), Box::new(rest)), start))
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let start = self.here();
        match self.peek() {
            Kind::Lambda => self.lambda(),
            Kind::Let => self.local_let(),
            Kind::Case => self.case(),
            Kind::Bar => self.measured_or_bounded(),
            _ => {
                let is_binder = self.at_binder();
                match self.operand()? {
                    Operand::Plain(left) => self.after_application(left, start),
                    Operand::Domain(entries) => self.after_domain(entries, is_binder, start),
                }
            }
        }
    }

    fn operand(&mut self) -> Parsed<Operand> {
        let start = self.here();
        if self.at_binder() {
            return self.binder_entries().map(Operand::Domain);
        }
        if self.eat(Kind::OpenBracket) {
            let domain = self.subexpression()?;
            self.close(Kind::CloseBracket, "`]`", start)?;
            return Ok(Operand::Domain(self.anonymous(Some(Polarity::Erased), *domain, start)));
        }
        let polarity = self.maybe_polarity();
        let application = self.application()?;
        Ok(if polarity.is_some() || self.at(Kind::Ampersand) {
            Operand::Domain(self.anonymous(polarity, application, start))
        } else {
            Operand::Plain(application)
        })
    }

    #[inline(never)]
    fn after_application(&mut self, left: Expr, start: Span) -> Parsed<Expr> {
        let operator = self.peek();
        if operator == Kind::Arrow {
            let entries = self.anonymous(None, left, start);
            return self.arrow(entries);
        }
        if !(self.eat(Kind::Plus) || self.eat(Kind::PipeLeft) || self.eat(Kind::PipeRight)) {
            return Ok(left);
        }
        let right = self.subexpression()?;
        Ok(match operator {
            Kind::PipeLeft => apply(left, vec![Argument::Value(*right)], self.since(start)),
            Kind::PipeRight => apply(*right, vec![Argument::Value(left)], self.since(start)),
            _ => self.finish(ExprKind::Plus(Box::new(left), right), start),
        })
    }

    #[inline(never)]
    fn after_domain(&mut self, entries: Vec<Entry>, is_binder: bool, start: Span) -> Parsed<Expr> {
        let entries = if self.at(Kind::Ampersand) {
            let sigma = self.sigma(entries)?;
            if !self.at(Kind::Arrow) {
                return Ok(sigma);
            }
            self.anonymous(None, sigma, start)
        } else if is_binder {
            self.telescope(entries)?
        } else {
            entries
        };
        self.arrow(entries)
    }

    /// `& sigma`, after the first component.
    fn sigma(&mut self, entries: Vec<Entry>) -> Parsed<Expr> {
        if !self.eat(Kind::Ampersand) {
            let help = "a function type inside a pair type needs parentheses";
            return Err(Box::new(self.expected("`&`").help(help)));
        }
        let second = self.nested(entries.len(), |parser| match parser.operand()? {
            Operand::Plain(last) => Ok(last),
            Operand::Domain(entries) => parser.sigma(entries),
        })?;
        Ok(quantify(entries, ExprKind::Sigma, second, self.after_previous()))
    }

    /// `-> expression`, after the domain.
    fn arrow(&mut self, entries: Vec<Entry>) -> Parsed<Expr> {
        self.expect(Kind::Arrow, "`->` after this domain")?;
        let codomain = self.nested(entries.len(), Self::expression)?;
        Ok(quantify(entries, ExprKind::Pi, codomain, self.after_previous()))
    }

    #[inline(never)]
    fn measured_or_bounded(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let left = self.measure()?;
        let Some(is_strict) = self.maybe_comparison() else {
            let entries = self.telescope(vec![Entry::Measure(left, start)])?;
            return self.arrow(entries);
        };
        let right = self.measure()?;
        self.expect(Kind::Arrow, "`->` after the bound")?;
        let body = self.subexpression()?;
        Ok(self.finish(ExprKind::Bounded { left, is_strict, right, body }, start))
    }

    #[inline(never)]
    fn lambda(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let names = self.variables()?;
        if self.at_binder() {
            let help = "the variables of a lambda take their types from the expected type";
            return Err(Box::new(self.expected("a variable").help(help)));
        }
        if names.is_empty() {
            return Err(self.expected("a variable"));
        }
        self.expect(Kind::Arrow, "`->`")?;
        let body = self.nested(names.len(), Self::tuple)?;
        Ok(self.finish(lambdas(names, body, self.after_previous()).kind, start))
    }

    #[inline(never)]
    fn local_let(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let definition = self.nested(1, |parser| {
            if parser.at_binder() { parser.binder_definition() } else { parser.let_definition() }
        })?;
        self.close(Kind::In, "`in`", start)?;
        let body = self.nested(1, Self::tuple)?;
        Ok(self.finish(ExprKind::Let(definition, Box::new(body)), start))
    }

    /// `[x : A] = e`, or the same with another polarity.
    fn binder_definition(&mut self) -> Parsed<Box<LetDefinition>> {
        let start = self.here();
        let mut group = self.binder_group()?;
        let binder = group.swap_remove(0);
        let is_bounded = matches!(binder.domain.kind, ExprKind::Below { .. });
        if !group.is_empty() || is_bounded || binder.is_hidden {
            let error =
                Diagnostic::error(self.since(start), "a `let` defines one name at one type");
            return Err(Box::new(error.help("write `let x : A = ...` or `let [x : A] = ...`")));
        }
        self.expect(Kind::Equals, "`=`")?;
        Ok(Box::new(LetDefinition {
            name: binder.name,
            polarity: binder.polarity,
            parameters: Vec::new(),
            ty: Some(std::rc::Rc::unwrap_or_clone(binder.domain)),
            value: self.expression()?,
        }))
    }

    /// `(x | [x] | pol x) telescope (: expression)? = tuple`
    pub(super) fn let_definition(&mut self) -> Parsed<Box<LetDefinition>> {
        let opening = self.here();
        let is_bracketed = self.eat(Kind::OpenBracket);
        let polarity = if is_bracketed { Some(Polarity::Erased) } else { self.maybe_polarity() };
        let name = self.maybe_variable().ok_or_else(|| self.expected("a name to define"))?;
        if is_bracketed {
            self.close(Kind::CloseBracket, "`]`", opening)?;
        }
        let parameters = self.let_parameters()?;
        if self.at(Kind::Name) {
            let help = "a parameter needs its type: `let f (x : A) = ...`";
            return Err(Box::new(self.expected("`:` or `=`").help(help)));
        }
        let (ty, value) = self.nested(parameters.len(), |parser| {
            let ty = parser.maybe_annotation()?;
            parser.expect(Kind::Equals, if ty.is_some() { "`=`" } else { "`:` or `=`" })?;
            Ok((ty, parser.tuple()?))
        })?;
        Ok(Box::new(LetDefinition { name, polarity, parameters, ty, value }))
    }

    /// `(: expression)?`
    pub(super) fn maybe_annotation(&mut self) -> Parsed<Option<Expr>> {
        self.eat(Kind::Colon).then(|| self.expression()).transpose()
    }

    #[inline(never)]
    fn case(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let scrutinee = Box::new(self.nested(1, Self::tuple)?);
        let ty = self.nested(1, Self::maybe_annotation)?.map(Box::new);
        let opening = self.expect(Kind::OpenBrace, "`{` and the branches")?;
        let branches = self.until_brace(opening, |parser| parser.nested(1, Self::branch))?;
        Ok(self.finish(ExprKind::Case { scrutinee, ty, branches }, start))
    }

    /// Items with `;` between them and perhaps after the last, and then `}`.
    fn until_brace<T>(
        &mut self,
        opening: Span,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.at(Kind::CloseBrace) {
            items.push(item(self)?);
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.close(Kind::CloseBrace, "`;` or `}`", opening)?;
        Ok(items)
    }

    fn branch(&mut self) -> Parsed<Clause> {
        let start = self.here();
        let patterns = vec![self.pattern()?];
        if self.at_pattern() {
            let help = "a constructor with arguments needs parentheses: `(suc n) -> ...`";
            return Err(Box::new(self.expected("`->`").help(help)));
        }
        if self.at(Kind::Equals) {
            return Err(self.expected("`->`"));
        }
        let body = self.eat(Kind::Arrow).then(|| self.tuple()).transpose()?;
        Ok(Clause { patterns, body, span: self.since(start) })
    }

    fn application(&mut self) -> Parsed<Expr> {
        let start = self.here();
        match self.peek() {
            Kind::Set | Kind::CoSet => self.sort(),
            Kind::Max => self.maximum(),
            Kind::Numeral if self.peek_ahead(1) == Kind::Star => self.multiple(),
            _ => {
                let head = self.atom()?;
                let arguments = self.arguments()?;
                Ok(apply(head, arguments, self.since(start)))
            }
        }
    }

    #[inline(never)]
    fn sort(&mut self) -> Parsed<Expr> {
        let is_coset = self.at(Kind::CoSet);
        let start = self.advance();
        let kind = if is_coset {
            ExprKind::CoSet(Box::new(self.atom()?))
        } else {
            ExprKind::Set(self.at_atom().then(|| self.atom().map(Box::new)).transpose()?)
        };
        Ok(self.finish(kind, start))
    }

    #[inline(never)]
    fn maximum(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let size = |argument| match argument {
            Argument::Value(size) => Some(size),
            Argument::Projection(..) => None,
        };
        match self.arguments()?.into_iter().map(size).collect::<Option<Vec<_>>>() {
            Some(sizes) if sizes.len() >= 2 => Ok(self.finish(ExprKind::Max(sizes), start)),
            _ => Err(lone_max(self.since(start))),
        }
    }

    /// `n * application`
    #[inline(never)]
    fn multiple(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let factor = self.numeral();
        self.advance();
        let size = self.nested(1, Self::application)?;
        Ok(self.finish(ExprKind::Times(factor, Box::new(size)), start))
    }

    fn arguments(&mut self) -> Parsed<Vec<Argument>> {
        let mut arguments = Vec::new();
        loop {
            if self.at_atom() || self.at(Kind::Set) {
                arguments.push(Argument::Value(self.argument()?));
            } else if self.at(Kind::Dot) && self.peek_ahead(1) == Kind::Name {
                let start = self.advance();
                self.advance();
                let field = self.intern(self.text_of(self.next - 1));
                arguments.push(Argument::Projection(field, self.since(start)));
            } else {
                return Ok(arguments);
            }
            self.ensure_room(arguments.len() - 1)?;
        }
    }

    /// An atom, or a `Set` that takes no level.
    pub(super) fn argument(&mut self) -> Parsed<Expr> {
        if self.at(Kind::Set) {
            return Ok(Expr { kind: ExprKind::Set(None), span: self.advance() });
        }
        self.atom()
    }

    fn at_atom(&self) -> bool {
        use Kind::*;
        match self.peek() {
            Name | QualifiedName | Numeral | Hash | Dollar | Underscore | Size | Max => true,
            OpenParen | Less => true,
            // Otherwise it starts the next declaration.
            Record => self.peek_ahead(1) == OpenBrace,
            _ => false,
        }
    }

    pub(super) fn atom(&mut self) -> Parsed<Expr> {
        if !self.at(Kind::OpenParen) {
            return self.bare_atom();
        }
        if self.at_binder() {
            return Err(self.misplaced_binder());
        }
        let opening = self.advance();
        let inner = self.nested(1, Self::tuple)?;
        self.close(Kind::CloseParen, "`)`", opening)?;
        Ok(inner)
    }

    #[cold]
    fn misplaced_binder(&self) -> Box<Diagnostic> {
        let error = Diagnostic::error(self.here(), "a binder cannot stand here")
            .label("this opens a binder, which must start a function or pair type")
            .help("put `->` before it, or parentheses around the whole type");
        Box::new(error)
    }

    #[inline(never)]
    fn bare_atom(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let kind = match self.peek() {
            Kind::Numeral => ExprKind::Numeral(self.numeral()),
            Kind::Name | Kind::QualifiedName => self.reference(),
            Kind::Less => self.singleton()?,
            Kind::Record => self.record()?,
            Kind::Max => return Err(lone_max(start)),
            _ if self.eat(Kind::Hash) => ExprKind::Infinity,
            _ if self.eat(Kind::Underscore) => ExprKind::Hole,
            _ if self.eat(Kind::Size) => ExprKind::Size,
            _ if self.eat(Kind::Dollar) => {
                ExprKind::Successor(Box::new(self.nested(1, Self::atom)?))
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.finish(kind, start))
    }

    fn reference(&mut self) -> ExprKind {
        let text = self.text_of(self.next);
        self.advance();
        match text.split_once('.') {
            Some((data, text)) => {
                ExprKind::Name { qualifier: Some(self.intern(data)), text: self.intern(text) }
            }
            None => ExprKind::Name { qualifier: None, text: self.intern(text) },
        }
    }

    /// `<tuple : expression>`
    fn singleton(&mut self) -> Parsed<ExprKind> {
        let opening = self.advance();
        let value = self.nested(1, Self::tuple)?;
        if !self.eat(Kind::Colon) {
            let error = self.expected("`:`").also(opening, "this opens a singleton type `<e : A>`");
            return Err(Box::new(error.help(NO_OPERATORS)));
        }
        let ty = self.subexpression()?;
        self.close(Kind::Greater, "`>`", opening)?;
        Ok(ExprKind::Singleton(Box::new(value), ty))
    }

    /// `record { p x = e; ... }`
    fn record(&mut self) -> Parsed<ExprKind> {
        self.advance();
        let opening = self.expect(Kind::OpenBrace, "`{`")?;
        let fields = self.until_brace(opening, |parser| {
            let field = parser.name("a field")?;
            let names = parser.variables()?;
            parser.expect(Kind::Equals, "`=`")?;
            let body = parser.nested(names.len() + 1, Self::tuple)?;
            Ok((field, lambdas(names, body, parser.after_previous())))
        })?;
        Ok(ExprKind::Record(fields))
    }
}

#[cold]
fn lone_max(span: Span) -> Box<Diagnostic> {
    let error = Diagnostic::error(span, "`max` must be applied to at least two sizes");
    Box::new(error.note("`max` is a keyword, so no definition can have this name"))
}
