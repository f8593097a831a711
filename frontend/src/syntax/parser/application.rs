//! Applications and atoms, the tightest expressions.

use super::{Kind, NO_OPERATORS, Parsed, Parser, SyntaxError};
use crate::syntax::cst::{Argument, Expr, ExprKind, Field, Name};

/// A section stands for a `let`, a lambda and an application.
const SECTION_LEVELS: usize = 3;

impl Parser<'_> {
    pub(super) fn application(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let kind = match self.peek() {
            Kind::Max => self.maximum()?,
            Kind::Numeral if self.peek_ahead(1) == Kind::Star && !self.is_module() => {
                let factor = self.numeral();
                self.advance();
                ExprKind::Times(factor, Box::new(self.nested(1, Self::application)?))
            }
            _ if self.eat(Kind::CoSet) => ExprKind::CoSet(Box::new(self.atom()?)),
            _ if self.eat(Kind::Set) => {
                ExprKind::Set(self.at_atom().then(|| self.atom().map(Box::new)).transpose()?)
            }
            _ => {
                let outer = self.begin_spine();
                let (head, arguments) = (self.atom()?, self.arguments()?);
                self.end_spine(outer, arguments.len().saturating_sub(1))?;
                if arguments.is_empty() {
                    return Ok(head);
                }
                ExprKind::Apply(Box::new(head), arguments)
            }
        };
        Ok(self.finish(kind, start))
    }

    #[inline(never)]
    fn maximum(&mut self) -> Parsed<ExprKind> {
        let start = self.advance();
        let size = |argument| match argument {
            Argument::Value(size) => Some(size),
            _ => None,
        };
        match self.arguments()?.into_iter().map(size).collect::<Option<Vec<_>>>() {
            Some(sizes) if sizes.len() >= 2 => Ok(ExprKind::Max(sizes)),
            _ => Err(SyntaxError::LoneMax.at(self.since(start)).into()),
        }
    }

    /// In a module, a lambda or a `do` needs no parentheses as an argument.
    fn arguments(&mut self) -> Parsed<Vec<Argument>> {
        let mut arguments = Vec::new();
        loop {
            arguments.push(match self.peek() {
                _ if self.at_atom() || self.at(Kind::Set) => Argument::Value(self.argument()?),
                Kind::Lambda | Kind::Do if self.is_module() => {
                    Argument::Value(self.nested(1, Self::keyword_form)?)
                }
                Kind::Dot if self.peek_ahead(1) == Kind::Name => {
                    let start = self.advance();
                    let field = self.variable()?;
                    Argument::Projection(Name { span: self.since(start), ..field })
                }
                _ if self.eat(Kind::At) => Argument::Hidden(self.argument()?),
                _ => return Ok(arguments),
            });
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
            OpenParen | Character | String | Hole => true,
            Less => !self.is_module(),
            OpenBracket => self.is_module(),
            // Otherwise it starts the next declaration.
            Record => self.peek_ahead(1) == OpenBrace,
            _ => false,
        }
    }

    pub(super) fn atom(&mut self) -> Parsed<Expr> {
        if !self.at(Kind::OpenParen) {
            return self.bare_atom();
        }
        let after = self.lookahead.after_binders.get(&self.next);
        if self.at_binder() && matches!(after, None | Some(Kind::Arrow | Kind::Ampersand)) {
            return Err(SyntaxError::MisplacedBinder.at(self.here()).into());
        }
        let opening = self.advance();
        let kind = match self.is_module() {
            true => self.inside_parentheses()?,
            false => ExprKind::Parenthesized(Box::new(self.nested(1, Self::tuple)?)),
        };
        self.close(Kind::CloseParen, "`)`", opening)?;
        Ok(self.finish(kind, opening))
    }

    /// `operator expression? | tuple (operator | : expression)?`. But `(- e)` is a negation.
    fn inside_parentheses(&mut self) -> Parsed<ExprKind> {
        let is_alone = self.peek_ahead(1) == Kind::CloseParen;
        if (is_alone || !self.at(Kind::Minus))
            && let Some(operator) = self.maybe_operator()
        {
            if is_alone {
                return Ok(ExprKind::Operator(operator));
            }
            let operand = Box::new(self.nested(SECTION_LEVELS, Self::expression)?);
            return Ok(ExprKind::Section { operator, operand, gives_left: false });
        }
        let outer = self.begin_spine();
        let inner = Box::new(self.nested(1, Self::tuple)?);
        let (kind, levels) = self.after_parenthesized(inner)?;
        self.end_spine(outer, levels).map(|()| kind)
    }

    /// The result has the levels that the form adds above `inner`.
    #[inline(never)]
    fn after_parenthesized(&mut self, inner: Box<Expr>) -> Parsed<(ExprKind, usize)> {
        use ExprKind::*;
        if self.eat(Kind::Colon) {
            return Ok((Annotated(inner, self.subexpression()?), 0));
        }
        let Some(operator) = self.maybe_operator() else { return Ok((Parenthesized(inner), 0)) };
        // These reach as far as they can, so the operator lies inside them.
        if matches!(inner.kind, Tuple(_) | Lambda(..) | Let(..) | If { .. } | Pi(..) | Sigma(..)) {
            return Err(self.expected("an expression"));
        }
        Ok((Section { operator, operand: inner, gives_left: true }, SECTION_LEVELS))
    }

    #[inline(never)]
    fn bare_atom(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let kind = match self.peek() {
            Kind::Name | Kind::QualifiedName => ExprKind::Name(self.path()),
            Kind::Numeral => ExprKind::Numeral(self.numeral()),
            Kind::Character => ExprKind::Character(self.character()?),
            Kind::String => ExprKind::String(self.string()?),
            Kind::Less if !self.is_module() => self.singleton()?,
            Kind::OpenBracket if self.is_module() && self.at_binder() => {
                return Err(SyntaxError::MisplacedBinder.at(start).into());
            }
            Kind::OpenBracket if self.is_module() => ExprKind::List(self.list(Self::expression)?),
            Kind::Record => self.record()?,
            Kind::Max => return Err(SyntaxError::LoneMax.at(start).into()),
            _ if self.eat(Kind::Hole) => {
                let name = self.text_of(self.next - 1).trim_start_matches('?');
                ExprKind::Hole((!name.is_empty()).then(|| self.intern(name)))
            }
            _ if self.eat(Kind::Hash) => ExprKind::Infinity,
            _ if self.eat(Kind::Underscore) => ExprKind::Wildcard,
            _ if self.eat(Kind::Size) => ExprKind::Size,
            _ if self.eat(Kind::Dollar) => {
                ExprKind::Successor(Box::new(self.nested(1, Self::atom)?))
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.finish(kind, start))
    }

    /// `<tuple : expression>`
    fn singleton(&mut self) -> Parsed<ExprKind> {
        let opening = self.advance();
        let value = self.nested(1, Self::tuple)?;
        if !self.eat(Kind::Colon) {
            let error = self.expected_with("`:`", NO_OPERATORS);
            return Err(error.also(opening, "this opens a singleton type `<e : A>`").into());
        }
        let ty = self.subexpression()?;
        self.close(Kind::Greater, "`>`", opening)?;
        Ok(ExprKind::Singleton(Box::new(value), ty))
    }

    /// `record { p x = e; ... }`
    fn record(&mut self) -> Parsed<ExprKind> {
        self.advance();
        let opening = self.expect(Kind::OpenBrace, "`{`")?;
        let fields = self.until_brace(opening, |parser, _| {
            let (name, parameters) = (parser.name("a field")?, parser.variables()?);
            parser.expect(Kind::Equals, "`=`")?;
            let value = parser.nested(parameters.len() + 1, Self::tuple)?;
            Ok(Field { name, parameters, value })
        })?;
        Ok(ExprKind::Record(fields))
    }
}
