//! The two things that a prompt takes. Neither recovers from an error.

use super::{Kind, Parsed, Parser};
use crate::diagnostic::Coded;
use crate::source::Span;
use crate::syntax::cst::ExprKind;
use crate::syntax::entry::{Entry, declared_names};

/// An error comes with the token at which the parser stopped.
type Attempt = Result<Entry, (usize, Box<Coded>)>;

impl Parser<'_> {
    /// `(module name)? import* declaration*`
    pub(in crate::syntax) fn declarations_entry(self) -> Attempt {
        self.attempt(|parser| {
            if parser.eat(Kind::Module) {
                parser.module_name()?;
            }
            let start = parser.end_of_consumed();
            while parser.at(Kind::Import) {
                parser.import()?;
            }
            let (imports, mut names) = (start..parser.end_of_consumed(), Vec::new());
            while !parser.at(Kind::End) {
                declared_names(&[parser.declaration()?], &mut names);
            }
            Ok(Entry::Declarations { imports, names })
        })
    }

    /// `tuple (: expression)?`
    pub(in crate::syntax) fn expression_entry(self) -> Attempt {
        self.attempt(|parser| {
            let (value, ty) = (parser.tuple()?, parser.maybe_annotation()?);
            if !parser.at(Kind::End) {
                let help = "a definition starts with a keyword: `let x = ...`, or `fun f : A -> B { f x = ... }`";
                let error = parser.expected("the end of the expression");
                return Err(if parser.at(Kind::Equals) { error.help(help).into() } else { error });
            }
            let range = |span: Span| span.start as usize..span.end as usize;
            let is_name = matches!(value.kind, ExprKind::Name(_) | ExprKind::Operator(_));
            Ok(Entry::Expression { value: range(value.span), ty: ty.map(|it| range(it.span)), is_name })
        })
    }

    fn attempt(mut self, parse: impl FnOnce(&mut Self) -> Parsed<Entry>) -> Attempt {
        parse(&mut self).map_err(|error| (self.next, error))
    }

    fn end_of_consumed(&self) -> usize {
        self.next.checked_sub(1).map_or(0, |last| self.tokens[last].end as usize)
    }
}
