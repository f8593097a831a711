//! Printing terms.

use std::rc::Rc;

use pretty::RcDoc;

use super::{
    Doc, INDENT, Precedence, Printer, Style, applied, at, braces, enclose, hang, indented, infix,
    passed, text,
};
use crate::module::globals::{DataId, PairKind};
use crate::module::scope::Meaning;
use crate::module::sizes::Size;
use crate::module::surface::ANONYMOUS;
use crate::module::term::{Binder, Level, Mode, Passing, Term};

type Arguments = [(Passing, Rc<Term>)];

impl Printer<'_> {
    pub(super) fn term(&mut self, term: &Term, place: Precedence) -> Doc {
        let Some(nodes_left) = self.nodes_left.checked_sub(1) else { return text("...") };
        self.nodes_left = nodes_left;
        let loose = match term {
            Term::At(_, inner) | Term::Annotated(inner, _) => return self.term(inner, place),
            Term::Variable(level) => return text(self.name_of(*level)),
            Term::Function(_) | Term::Data(..) | Term::Constructor(_) | Term::Apply(..) => {
                return self.literal(term, place).unwrap_or_else(|| self.application(term, place));
            }
            Term::Numeral(_, number, _) => return text(number),
            Term::Set(0) => return text("Set"),
            Term::Set(level) => {
                return at(Precedence::Application, place, text(format!("Set {level}")));
            }
            Term::Size(size) => return text(self.size(size)),
            Term::Meta(..) | Term::Unknown => return text(ANONYMOUS),
            Term::Pi(..) | Term::ForallSize(..) => self.scoped(|it| it.function_type(term)),
            Term::Lambda(..) => self.scoped(|it| it.lambda(term)),
            Term::Let { binder, ty, value, body } => {
                let (ty, value) =
                    (self.term(ty, Precedence::Binder), self.term(value, Precedence::Binder));
                self.scoped(|this| {
                    let typed = this.bind(&binder.name, true).append(" : ").append(ty);
                    let typed = if binder.passing.mode == Mode::Kept {
                        typed
                    } else {
                        enclose("[", typed, "]")
                    };
                    let binding =
                        hang(text("let ").append(typed).append(" ="), [value.append(" in")]);
                    binding
                        .append(RcDoc::line())
                        .append(this.term(body, Precedence::Binder))
                        .group()
                })
            }
            Term::Case(_, scrutinee, branches) => {
                let head = text("case ").append(self.term(scrutinee, Precedence::Application));
                let branches: Vec<Doc> = branches.iter().map(|it| self.clause(None, it)).collect();
                head.append(RcDoc::line()).append(braces(branches)).group()
            }
            Term::CaseSize(_, _, body) if self.style != Style::Explicit => {
                return self.term(body, place);
            }
            Term::CaseSize(whole, part, body) => {
                let head = text(format!("case {}", self.size(whole)));
                let branch = self.scoped(|this| {
                    let pattern = enclose("($ ", this.bind_size(*part, "j"), ") ->");
                    hang(pattern, [this.term(body, Precedence::Binder)])
                });
                head.append(RcDoc::line()).append(braces([branch])).group()
            }
        };
        at(Precedence::Binder, place, loose)
    }

    fn function_type(&mut self, mut term: &Term) -> Doc {
        let mut parts = Vec::new();
        loop {
            match term.bare() {
                Term::Pi(binder, domain, rest) => {
                    parts.push(self.domain(binder, domain, false));
                    term = rest;
                }
                Term::ForallSize(binder, size, rest) => {
                    if self.shows(binder.passing) {
                        parts.push(self.domain(binder, &Term::Size(size.clone()), true));
                    }
                    term = rest;
                }
                _ => break,
            }
        }
        parts.push(self.term(term, Precedence::Binder));
        indented(RcDoc::intersperse(parts, RcDoc::line().append("-> ")), INDENT).group()
    }

    /// Binds the variable of a function type. If nothing refers to it, it is shown only on request.
    pub(super) fn domain(&mut self, binder: &Binder, domain: &Term, needs_name: bool) -> Doc {
        let is_named = &*binder.name != ANONYMOUS && self.style == Style::Explicit;
        let is_used = binder.is_dependent && self.used.contains(&Level(self.locals.len() as u32));
        if binder.passing == Passing::PLAIN && !(needs_name || is_named || is_used) {
            let domain = self.term(domain, Precedence::Pair);
            self.locals.push(ANONYMOUS.into());
            return domain;
        }
        let typed = match domain {
            Term::Size(Size::Variable(variable, _)) => {
                self.bind_size(*variable, &binder.name).append(" : Size")
            }
            Term::Size(_) => text(format!("{} : Size", binder.name)),
            _ => {
                let domain = self.term(domain, Precedence::Binder);
                self.bind(&binder.name, false).append(" : ").append(domain)
            }
        };
        match binder.passing {
            Passing { is_hidden: true, .. } => enclose("{", typed, "}"),
            Passing::PLAIN => enclose("(", typed, ")"),
            _ => enclose("[", typed, "]"),
        }
    }

    fn lambda(&mut self, mut term: &Term) -> Doc {
        let mut parameters = Vec::new();
        while let Term::Lambda(binder, body) = term.bare() {
            let name = self.bind(&binder.name, true);
            parameters.extend(self.shows(binder.passing).then(|| passed(binder.passing, name)));
            term = body;
        }
        self.abstraction(parameters, term)
    }

    pub(super) fn abstraction(&mut self, parameters: Vec<Doc>, body: &Term) -> Doc {
        let body = self.term(body, Precedence::Binder);
        if parameters.is_empty() {
            return body;
        }
        hang(enclose("\\ ", RcDoc::intersperse(parameters, " "), " ->"), [body])
    }

    fn application(&mut self, term: &Term, place: Precedence) -> Doc {
        let (head, arguments) = term.application();
        let meaning = match head {
            Term::Function(id) => Meaning::Function(*id),
            Term::Constructor(id) => Meaning::Constructor(*id),
            Term::Data(id, size) => return self.data_type(*id, size.as_ref(), arguments, place),
            _ => {
                let head = self.term(head, Precedence::Atom);
                return applied(head, self.arguments(arguments), place);
            }
        };
        if let (Meaning::Constructor(id), [first, second]) = (meaning, arguments)
            && self.globals.owner(id).pair.is_some()
        {
            let [first, second] = [first, second].map(|it| self.term(&it.1, Precedence::Pair));
            return enclose("(", first.append(",").append(RcDoc::line()).append(second), ")")
                .group();
        }
        if let Some(elements) = self.list_elements(term) {
            let elements: Vec<Doc> =
                elements.into_iter().map(|it| self.term(it, Precedence::Pair)).collect();
            return enclose("[", RcDoc::intersperse(elements, ", "), "]");
        }
        self.call(meaning, arguments, place)
    }

    fn call(&mut self, meaning: Meaning, arguments: &Arguments, place: Precedence) -> Doc {
        let shown: Vec<_> = arguments.iter().filter(|it| self.shows(it.0)).collect();
        match self.operators.get(&meaning).cloned() {
            Some(operator) if shown.len() == 2 && shown.iter().all(|it| !it.0.is_hidden) => {
                infix(&operator, place, |position, place| self.term(&shown[position].1, place))
            }
            _ => {
                let head = self.global(meaning);
                applied(head, self.arguments(arguments), place)
            }
        }
    }

    /// A hidden argument that cannot be spelt, such as another module's private type, is `_`.
    fn arguments(&mut self, arguments: &Arguments) -> Vec<Doc> {
        let shown: Vec<_> = arguments.iter().filter(|it| self.shows(it.0)).collect();
        let argument = |(passing, argument): &(Passing, Rc<Term>)| {
            let before = std::mem::take(&mut self.has_met_nameless);
            let doc = self.term(argument, Precedence::Atom);
            let is_nameless = self.has_met_nameless && passing.is_hidden;
            self.has_met_nameless = before || self.has_met_nameless && !is_nameless;
            passed(*passing, if is_nameless { text(ANONYMOUS) } else { doc })
        };
        shown.into_iter().map(argument).collect()
    }

    fn data_type(
        &mut self,
        id: DataId,
        size: Option<&Size>,
        arguments: &Arguments,
        place: Precedence,
    ) -> Doc {
        let data = &self.globals.data_types[id];
        if let (Some(kind), [first, second]) = (data.pair, arguments) {
            return at(
                Precedence::Pair,
                place,
                self.scoped(|it| it.pair_type(kind, &first.1, &second.1)),
            );
        }
        if let Some(string) = self.as_string_type(id, arguments) {
            return self.global(string);
        }
        let mut arguments = arguments.to_vec();
        if let Some(size) = size {
            let position =
                if data.has_visible_size { data.positive.len().min(arguments.len()) } else { 0 };
            let passing = Passing { is_hidden: !data.has_visible_size, mode: Mode::Size };
            arguments.insert(position, (passing, Rc::new(Term::Size(size.clone()))));
        }
        self.call(Meaning::Data(id), &arguments, place)
    }

    fn pair_type(&mut self, kind: PairKind, first: &Term, second: &Term) -> Doc {
        let PairKind::Dependent { is_erased } = kind else {
            let first = self.term(first, Precedence::Operator(0));
            return first.append(" & ").append(self.term(second, Precedence::Pair));
        };
        let passing =
            Passing { is_hidden: false, mode: if is_erased { Mode::Erased } else { Mode::Kept } };
        if let Term::Lambda(binder, body) = second.bare() {
            self.used.insert(Level(self.locals.len() as u32));
            let first = self.domain(&Binder::new(binder.name.clone(), passing), first, true);
            return first.append(" & ").append(self.term(body, Precedence::Pair));
        }
        let (family, variable) =
            (self.term(second, Precedence::Application), Level(self.locals.len() as u32));
        let first = self.domain(&Binder::new(self.unused_name(), passing), first, true);
        first.append(" & ").append(family).append(text(format!(" {}", self.name_of(variable))))
    }

    /// A name that no global has either.
    fn unused_name(&self) -> String {
        (0..).map(|it| format!("x{it}")).find(|it| !self.scope.is_bound(it)).unwrap_or_default()
    }
}
