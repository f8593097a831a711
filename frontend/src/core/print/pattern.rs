//! Clauses and their patterns.

use std::rc::Rc;

use pretty::DocAllocator;

use super::{Doc, Precedence, Printer};
use crate::core::{Clause, Copattern, Pattern};

/// The names that the variables of a clause have got, the first one last.
type Variables = Vec<Option<Rc<str>>>;

impl<'a> Printer<'a> {
    /// The patterns, and then `sign` and the body, if there is one.
    pub(super) fn clause(&mut self, clause: &Clause, sign: &'static str) -> Doc<'a> {
        let wanted = clause.variable_names();
        wanted.iter().for_each(|name| self.names.push(name, true));
        let body = clause.body.as_ref().map(|body| {
            self.text(sign) + self.indented(|this| this.hanging(body, Precedence::Open)).group()
        });
        let mut variables = wanted.iter().map(|_| self.names.pop()).collect();
        let patterns = clause.patterns.iter().map(|it| self.copattern(it, &mut variables));
        self.arena.intersperse(patterns, " ") + body
    }

    pub(super) fn copattern(&self, copattern: &Copattern, variables: &mut Variables) -> Doc<'a> {
        match copattern {
            Copattern::Argument(_, pattern) => self.pattern(pattern, false, variables),
            Copattern::Project(field) => self.text('.') + self.field(*field),
        }
    }

    fn pattern(&self, pattern: &Pattern, is_component: bool, variables: &mut Variables) -> Doc<'a> {
        match pattern {
            Pattern::Variable(own) => self.name(variables.pop().unwrap_or(Some(own.clone()))),
            Pattern::Dot => self.text(variables.pop().flatten().as_deref().unwrap_or("._")),
            Pattern::Absurd => {
                variables.pop();
                self.text("()")
            }
            Pattern::Numeral(_, number) => self.text(number),
            Pattern::Constructor { id, is_dotted, arguments } => {
                let head = self.text(if *is_dotted { "." } else { "" }) + &*self.program[*id].name;
                let doc = arguments
                    .iter()
                    .fold(head, |doc, it| doc + " " + self.pattern(it, false, variables));
                if arguments.is_empty() || is_component { doc } else { doc.parens() }
            }
            Pattern::Pair(_, first, second) => {
                let first = self.pattern(first, true, variables);
                (first + ", " + self.pattern(second, true, variables)).parens()
            }
            Pattern::Successor(inner, _) => self.text('$') + self.pattern(inner, false, variables),
        }
    }
}
