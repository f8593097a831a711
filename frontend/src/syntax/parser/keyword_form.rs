//! Expressions that start with a keyword: lambdas, `let`, `case`, `if` and `do`.

use super::binder::variable_count;
use super::{Kind, Parsed, Parser, SyntaxError};
use crate::source::Span;
use crate::syntax::cst::{
    Binding, Clause, Definition, Expr, ExprKind, Mark, Pattern, PatternKind, Statement,
    StatementKind,
};

impl Parser<'_> {
    pub(super) fn keyword_form(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let kind = match self.peek() {
            Kind::Lambda => self.lambda()?,
            Kind::Let => self.local_let()?,
            Kind::Case => self.case()?,
            Kind::If => self.conditional()?,
            _ => self.do_block()?,
        };
        Ok(self.finish(kind, start))
    }

    /// The body of a lambda, a `let` or an `if`. In a module, a comma ends it.
    fn body(&mut self, levels: usize) -> Parsed<Box<Expr>> {
        let body = if self.is_module() { Self::expression } else { Self::tuple };
        self.nested(levels, body).map(Box::new)
    }

    #[inline(never)]
    fn lambda(&mut self) -> Parsed<ExprKind> {
        self.advance();
        let (patterns, levels) = self.lambda_patterns()?;
        if self.at_binder() {
            let help = "the variables of a lambda take their types from the expected type";
            return Err(self.expected_with("a variable", help));
        }
        if patterns.is_empty() {
            return Err(self.expected("a variable"));
        }
        let is_absurd = |it: &Pattern| matches!(it.kind, PatternKind::Absurd);
        if patterns.last().is_some_and(is_absurd) && !self.at(Kind::Arrow) {
            return Ok(ExprKind::AbsurdLambda(patterns));
        }
        self.expect(Kind::Arrow, "`->`")?;
        let body = self.body(levels)?;
        Ok(ExprKind::Lambda(patterns, body))
    }

    /// The result has the levels that they add above the body.
    fn lambda_patterns(&mut self) -> Parsed<(Vec<Pattern>, usize)> {
        let (mut patterns, mut levels) = (Vec::new(), 0);
        loop {
            if self.is_module() && self.at_binder() {
                let group = Box::new(self.nested(levels, |parser| parser.group(false))?);
                levels += 2 * group.names.len();
                patterns.push(Pattern { span: group.span, kind: PatternKind::Typed(group) });
            } else if matches!(self.peek(), Kind::Name | Kind::Underscore)
                || self.is_module() && self.starts_pattern(self.peek())
            {
                patterns.push(self.nested(levels, Self::argument_pattern)?);
                levels += 1;
            } else {
                return Ok((patterns, levels));
            }
        }
    }

    #[inline(never)]
    fn local_let(&mut self) -> Parsed<ExprKind> {
        let start = self.advance();
        let binding = self.nested(1, Self::binding)?;
        self.close(Kind::In, "`in`", start)?;
        Ok(ExprKind::Let(binding, self.body(1)?))
    }

    #[inline(never)]
    fn binding(&mut self) -> Parsed<Box<Binding>> {
        Ok(Box::new(if self.at_binder() {
            let group = self.group(false)?;
            let is_bounded = matches!(group.domain.kind, ExprKind::Below { .. });
            if group.names.len() > 1 || is_bounded || group.mark == Some(Mark::Braces) {
                return Err(SyntaxError::LetGroup.at(group.span).into());
            }
            self.expect(Kind::Equals, "`=`")?;
            Binding::Typed(group, self.expression()?)
        } else if self.at_pattern_binding() {
            let pattern = self.tuple_pattern()?;
            let (ty, value) = self.type_and_value()?;
            Binding::Pattern { pattern, ty, value }
        } else {
            Binding::Definition(self.definition()?)
        }))
    }

    fn at_pattern_binding(&self) -> bool {
        use Kind::*;
        let second = self.peek_ahead(1);
        self.is_module()
            && match self.peek() {
                Name | Underscore => {
                    (self.starts_pattern(second) || second.is_operator() || second == Comma)
                        && !self.is_binder_ahead(1)
                }
                OpenBracket => self.peek_ahead(2) != CloseBracket,
                Dot => false,
                first => self.starts_pattern(first),
            }
    }

    /// `(x | [x] | pol x) telescope (: expression)? = tuple`
    pub(super) fn definition(&mut self) -> Parsed<Definition> {
        let opening = self.here();
        let is_bracketed = self.eat(Kind::OpenBracket);
        let mark = if is_bracketed { Some(Mark::Brackets) } else { self.maybe_polarity() };
        let name = self.maybe_variable().ok_or_else(|| self.expected("a name to define"))?;
        if is_bracketed {
            self.close(Kind::CloseBracket, "`]`", opening)?;
        }
        let parameters = self.let_parameters()?;
        if self.at(Kind::Name) {
            let help = "a parameter needs its type: `let f (x : A) = ...`";
            return Err(self.expected_with("`:` or `=`", help));
        }
        let (ty, value) = self.nested(variable_count(&parameters), Self::type_and_value)?;
        Ok(Definition { mark, name, parameters, ty, value })
    }

    fn type_and_value(&mut self) -> Parsed<(Option<Expr>, Expr)> {
        let ty = self.maybe_annotation()?;
        self.expect(Kind::Equals, if ty.is_some() { "`=`" } else { "`:` or `=`" })?;
        Ok((ty, self.tuple()?))
    }

    #[inline(never)]
    fn case(&mut self) -> Parsed<ExprKind> {
        self.advance();
        let scrutinee = Box::new(self.nested(1, Self::tuple)?);
        let ty = self.nested(1, Self::maybe_annotation)?.map(Box::new);
        let opening = self.expect(Kind::OpenBrace, "`{` and the branches")?;
        let branches = self.until_brace(opening, |parser, _| parser.nested(1, Self::branch))?;
        Ok(ExprKind::Case { scrutinee, ty, branches })
    }

    fn branch(&mut self) -> Parsed<Clause> {
        let start = self.here();
        let patterns = vec![if self.is_module() { self.tuple_pattern()? } else { self.pattern()? }];
        if self.starts_pattern(self.peek()) {
            let help = "a constructor with arguments needs parentheses: `(suc n) -> ...`";
            return Err(self.expected_with("`->`", help));
        }
        if self.at(Kind::Equals) {
            return Err(self.expected("`->`"));
        }
        let body = self.eat(Kind::Arrow).then(|| self.tuple()).transpose()?;
        Ok(Clause { patterns, body, span: self.since(start) })
    }

    #[inline(never)]
    fn conditional(&mut self) -> Parsed<ExprKind> {
        let start = self.advance();
        let condition = self.body(1)?;
        self.close(Kind::Then, "`then`", start)?;
        let then = self.body(1)?;
        self.close(Kind::Else, "`else`", start)?;
        Ok(ExprKind::If { condition, then, otherwise: self.body(1)? })
    }

    /// `do { statement; ...; expression }`
    #[inline(never)]
    fn do_block(&mut self) -> Parsed<ExprKind> {
        let start = self.advance();
        let opening = self.expect(Kind::OpenBrace, "`{` and the statements")?;
        let mut statements =
            self.until_brace(opening, |parser, index| parser.nested(index + 1, Self::statement))?;
        match statements.pop() {
            Some(Statement { kind: StatementKind::Run(last), .. }) => {
                Ok(ExprKind::Do(statements, Box::new(last)))
            }
            last if self.is_repairing => {
                statements.extend(last);
                let closing = self.span_of(self.next - 1);
                let hole = Expr {
                    kind: ExprKind::Hole(None),
                    span: Span { end: closing.start, ..closing },
                };
                Ok(ExprKind::Do(statements, Box::new(hole)))
            }
            last => {
                let span = last.map_or(self.since(start), |statement| statement.span);
                Err(SyntaxError::UnfinishedDo.at(span).into())
            }
        }
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.here();
        let kind = if self.eat(Kind::Let) {
            let binding = self.binding()?;
            if self.eat(Kind::In) {
                let kind = ExprKind::Let(binding, self.body(1)?);
                StatementKind::Run(self.finish(kind, start))
            } else {
                StatementKind::Let(binding)
            }
        } else if self.lookahead.binds.contains(&self.next) {
            let pattern = self.tuple_pattern()?;
            self.expect(Kind::LeftArrow, "`<-`")?;
            StatementKind::Bind(pattern, self.expression()?)
        } else {
            StatementKind::Run(self.expression()?)
        };
        Ok(Statement { kind, span: self.since(start) })
    }
}
