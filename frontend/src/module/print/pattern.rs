//! Printing patterns and clauses.

use miniagdac_kernel::syntax::DataKind;
use pretty::RcDoc;

use super::{Doc, Precedence, Printer, Style, applied, enclose, hang, infix, passed, text};
use crate::module::globals::ConstructorId;
use crate::module::scope::Meaning;
use crate::module::sizes::{Origin, Size, SizeVariable};
use crate::module::surface::ANONYMOUS;
use crate::module::term::{Clause, Passing, Pattern};

impl Printer<'_> {
    /// The left of a clause of `function`, or of a branch of `case`, on one line.
    pub fn show_patterns(
        &mut self,
        function: Option<&str>,
        patterns: &[(Passing, Pattern)],
    ) -> String {
        self.left_side(function, patterns).pretty(usize::MAX / 2).to_string()
    }

    pub(super) fn clause(&mut self, function: Option<&str>, clause: &Clause) -> Doc {
        self.scoped(|this| {
            let left = this.left_side(function, &clause.patterns);
            let Some(body) = &clause.body else { return left };
            hang(
                left.append(if function.is_some() { " =" } else { " ->" }),
                [this.term(body, Precedence::Binder)],
            )
        })
    }

    fn left_side(&mut self, function: Option<&str>, patterns: &[(Passing, Pattern)]) -> Doc {
        match (function, patterns) {
            (None, [(_, only)]) => self.pattern(only, Precedence::Binder),
            _ => RcDoc::intersperse(
                function.map(text).into_iter().chain(self.patterns(patterns)),
                " ",
            ),
        }
    }

    pub(super) fn patterns(&mut self, patterns: &[(Passing, Pattern)]) -> Vec<Doc> {
        let argument = |(passing, pattern): &(Passing, Pattern)| {
            let doc = self.pattern(pattern, Precedence::Atom);
            self.shows(*passing).then(|| passed(*passing, doc))
        };
        patterns.iter().filter_map(argument).collect()
    }

    fn pattern(&mut self, pattern: &Pattern, place: Precedence) -> Doc {
        match pattern {
            Pattern::Variable(name) => self.bind(name, true),
            Pattern::Absurd => {
                self.locals.push(ANONYMOUS.into());
                text("()")
            }
            Pattern::Named(name, inner) => {
                let name = self.bind(name, true);
                match self.locals.last().is_some_and(|it| &**it == ANONYMOUS) {
                    true => self.pattern(inner, place),
                    false => name.append("@").append(self.pattern(inner, Precedence::Atom)),
                }
            }
            Pattern::Numeral(_, number, _) => text(number),
            Pattern::Size(variable) => self.bind_size(*variable, "i"),
            Pattern::Successor(variable) => enclose("($ ", self.bind_size(*variable, "i"), ")"),
            Pattern::Constructor(id, size, fields) => {
                self.constructor_pattern(*id, *size, fields, place)
            }
        }
    }

    fn constructor_pattern(
        &mut self,
        id: ConstructorId,
        size: Option<SizeVariable>,
        fields: &[(Passing, Pattern)],
        place: Precedence,
    ) -> Doc {
        let (data, meaning) = (self.globals.owner(id), Meaning::Constructor(id));
        if let (Some(_), [first, second]) = (data.pair, fields) {
            let [first, second] = [first, second].map(|it| self.pattern(&it.1, Precedence::Pair));
            return enclose("(", first.append(", ").append(second), ")");
        }
        if let [(_, Pattern::Numeral(_, number, _))] = fields
            && let Some(literal) = self.number_literal(id, number, place)
        {
            return literal;
        }
        let is_binary =
            fields.len() == 2 && fields.iter().all(|it| !it.0.is_hidden) && !data.has_visible_size;
        if let Some(operator) = self.operators.get(&meaning).filter(|_| is_binary).cloned() {
            return infix(&operator, place, |position, place| {
                self.pattern(&fields[position].1, place)
            });
        }
        let head = self.global(meaning);
        let passing = self.globals.constructors[id]
            .arguments
            .first()
            .filter(|it| data.is_sized() && self.shows(**it));
        let size = passing.map(|passing| {
            passed(*passing, self.size_pattern(size.filter(|_| data.kind == DataKind::SizedData)))
        });
        applied(head, size.into_iter().chain(self.patterns(fields)).collect(), place)
    }

    fn size_pattern(&mut self, variable: Option<SizeVariable>) -> Doc {
        let Some(variable) = variable.filter(|_| self.style == Style::Explicit) else {
            return text(ANONYMOUS);
        };
        let bound = match self.constraints.variables.get(variable).map(|it| &it.origin) {
            Some(Origin::Pattern {
                bound: bound @ (Size::Variable(_, 0) | Size::Infinity),
                ..
            }) => self.size(bound),
            _ => ANONYMOUS.to_owned(),
        };
        enclose(&format!("({bound} > "), self.bind_size(variable, "j"), ")")
    }
}
