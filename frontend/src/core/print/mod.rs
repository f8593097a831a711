//! Core terms in source syntax, with the user's names where they capture nothing.
//!
//! Long lines are broken as in Wadler, "A prettier printer": a group stands on one line if it fits.

mod listing;
mod names;
mod pattern;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use pretty::{Arena, DocAllocator, DocBuilder};

use super::{Copattern, Domain, Field, Polarity, Program, Size, Term, Type};
use names::Names;

const WIDTH: usize = 100;

/// Deeper terms are indented no further, since the spaces would grow with the square of the depth.
const INDENTED_DEPTH: usize = 20;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// A term goes in parentheses where one of higher precedence is wanted.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Open,
    Arrow,
    Product,
    Application,
    Atom,
}

/// Shows `term`, whose free variables are called `free`, outermost first. `global` says how a
/// global's name is written in their scope.
pub(crate) fn term(
    program: &Program,
    free: &[Rc<str>],
    global: &dyn Fn(&Rc<str>) -> Rc<str>,
    term: &Term,
) -> String {
    let (arena, names) = (&Arena::new(), &mut Names::default());
    let mut printer = Printer { program, arena, names, global, depth: 0 };
    printer.reserve_globals(term);
    free.iter().for_each(|name| printer.names.push_free(name));
    printer.term(term, Precedence::Open).nest(2).pretty(WIDTH).to_string()
}

/// Shows a pattern or a projection as it stands in a left-hand side.
pub(crate) fn copattern(program: &Program, copattern: &Copattern) -> String {
    let (arena, names) = (&Arena::new(), &mut Names::default());
    let printer = Printer { program, arena, names, global: &Rc::clone, depth: 0 };
    printer.copattern(copattern, &mut Vec::new()).pretty(WIDTH).to_string()
}

struct Printer<'a> {
    program: &'a Program,
    arena: &'a Arena<'a>,
    names: &'a mut Names,
    global: &'a dyn Fn(&Rc<str>) -> Rc<str>,
    /// How many indented parts enclose the term in hand.
    depth: usize,
}

fn precedence(term: &Term) -> Precedence {
    match term {
        Term::Lambda(..) | Term::Let(..) | Term::Case(..) => Precedence::Open,
        Term::Type(Type::Pi(..) | Type::Measured(..) | Type::Bounded { .. }) => Precedence::Arrow,
        Term::Size(Size::Plus(..) | Size::Times(..)) => Precedence::Arrow,
        Term::Type(Type::Sigma(..)) => Precedence::Product,
        Term::Apply(..) | Term::Project(..) | Term::Size(Size::Max(_)) => Precedence::Application,
        Term::Construct(_, arguments) if !arguments.is_empty() => Precedence::Application,
        Term::Type(Type::Set(level)) if !is_zero(level) => Precedence::Application,
        Term::Type(Type::CoSet(_) | Type::Sizes(_) | Type::Large) => Precedence::Application,
        _ if is_bound(term) => Precedence::Open,
        Term::Guarded(call) => precedence(call),
        _ => Precedence::Atom,
    }
}

fn is_zero(size: &Term) -> bool {
    matches!(size, Term::Size(Size::Constant(number)) if number.bits() == 0)
}

/// Whether this is `< a` or `<= a`, but not `<= #`, which is `Size`.
fn is_bound(ty: &Term) -> bool {
    matches!(ty, Term::Type(Type::Below { is_strict, bound })
        if *is_strict || !matches!(**bound, Term::Size(Size::Infinity)))
}

fn comparison(is_strict: bool) -> &'static str {
    if is_strict { "< " } else { "<= " }
}

impl<'a> Printer<'a> {
    fn text(&self, text: impl std::fmt::Display) -> Doc<'a> {
        self.arena.as_string(text)
    }

    fn name(&self, name: Option<Rc<str>>) -> Doc<'a> {
        self.text(name.as_deref().unwrap_or("_"))
    }

    fn global_name(&self, term: &Term) -> Option<Rc<str>> {
        let program = self.program;
        let name = match term {
            Term::Function(id) => &program[*id].name,
            Term::Construct(id, _) => &program[*id].name,
            Term::Type(Type::Data(id)) => &program[*id].name,
            _ => return None,
        };
        Some(match self.names.is_redefined(program, term) {
            true => format!("{name}†").into(),
            false => (self.global)(name),
        })
    }

    fn reserve_globals(&mut self, term: &Term) {
        self.global_name(term).inspect(|name| self.names.reserve(name));
        term.for_each_child(&mut |child, _| self.reserve_globals(child));
    }

    fn field(&self, field: Field) -> Doc<'a> {
        self.text(&self.program[field.constructor].arguments[field.position as usize].name)
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.depth += 1;
        let doc = print(self);
        self.depth -= 1;
        if self.depth < INDENTED_DEPTH { doc.nest(2) } else { doc }
    }

    /// A space and `term`, or `term` indented on the next line.
    fn hanging(&mut self, term: &Term, wanted: Precedence) -> Doc<'a> {
        self.indented(|this| this.arena.line() + this.term(term, wanted))
    }

    fn term(&mut self, term: &Term, wanted: Precedence) -> Doc<'a> {
        self.tail(term, wanted).group()
    }

    /// A term that breaks together with the one that it ends, like the arrows of one type.
    fn tail(&mut self, term: &Term, wanted: Precedence) -> Doc<'a> {
        if precedence(term) < wanted { self.form(term).group().parens() } else { self.form(term) }
    }

    /// The body of a binder, and the name that the binder has got.
    fn under(
        &mut self,
        name: &Rc<str>,
        print: impl FnOnce(&mut Self) -> Doc<'a>,
    ) -> (Doc<'a>, Option<Rc<str>>) {
        self.names.push(name, false);
        (print(self), self.names.pop())
    }

    /// What follows `->` or `&`: more of the same breaks with it, and anything else is a group.
    fn codomain(&mut self, body: &Term, wanted: Precedence) -> Doc<'a> {
        let is_more = precedence(body) == wanted;
        self.arena.line() + if is_more { self.tail(body, wanted) } else { self.term(body, wanted) }
    }

    fn applied(&mut self, head: Doc<'a>, arguments: &[Rc<Term>]) -> Doc<'a> {
        arguments.iter().fold(head, |doc, it| doc + self.hanging(it, Precedence::Atom).group())
    }

    /// `{ a; b }`, or an item a line, each after its `{` or `;`.
    fn braced(&self, items: Vec<Doc<'a>>) -> Doc<'a> {
        if items.is_empty() {
            return self.text("{}");
        }
        let items = self.arena.intersperse(items, self.arena.line_() + "; ");
        self.text("{ ") + items + self.arena.line() + "}"
    }

    fn form(&mut self, term: &Term) -> Doc<'a> {
        let line = self.arena.line();
        match term {
            Term::Variable(index) => {
                let name = self.names.refer(*index);
                self.text(name)
            }
            Term::Function(_) => self.name(self.global_name(term)),
            Term::Construct(_, arguments) => {
                self.applied(self.name(self.global_name(term)), arguments)
            }
            Term::Lambda(binder, body) => {
                let (body, name) = self.under(&binder.name, |this| match **body {
                    Term::Lambda(..) => this.arena.softline() + this.form(body),
                    _ => this.hanging(body, Precedence::Open).group(),
                });
                self.text("\\ ") + self.name(name) + " ->" + body
            }
            Term::Apply(function, _, argument) => {
                let function = self.tail(function, Precedence::Application);
                self.applied(function, std::slice::from_ref(argument))
            }
            Term::Project(subject, field) => {
                let subject = self.tail(subject, Precedence::Application);
                subject + self.indented(|this| this.arena.softline() + "." + this.field(*field))
            }
            Term::Let(binder, value, body) => {
                let value = self.hanging(value, Precedence::Open).group();
                let (body, name) = self.under(&binder.name, |this| match **body {
                    Term::Let(..) => this.form(body),
                    _ => this.term(body, Precedence::Open),
                });
                self.text("let ") + self.name(name) + " =" + value + " in" + line + body
            }
            Term::Numeral(_, number) => self.text(number),
            Term::Pair(_, first, second) => {
                let first = self.term(first, Precedence::Arrow);
                (first + "," + self.hanging(second, Precedence::Open)).group().parens()
            }
            Term::Record(constructor, fields) => {
                let given = (0..).zip(fields).filter_map(|(at, value)| Some((at, value.as_ref()?)));
                let field = |(position, value): (u32, &Rc<Term>)| {
                    let name = self.field(Field { constructor: *constructor, position });
                    name + " ="
                        + self.indented(|this| this.hanging(value, Precedence::Open)).group()
                };
                let fields = given.map(field).collect();
                (self.text("record") + line + self.braced(fields)).group()
            }
            Term::Case(_, scrutinee, branches) => {
                let scrutinee = self.indented(|this| this.term(scrutinee, Precedence::Open));
                let branches = branches.clauses.iter().map(|it| self.clause(it, " ->")).collect();
                self.text("case ") + scrutinee + line + self.braced(branches)
            }
            Term::Guarded(call) => self.form(call),
            Term::Type(ty) if !is_bound(term) && matches!(ty, Type::Below { .. }) => {
                self.text("Size")
            }
            Term::Type(ty) => self.ty(ty),
            Term::Size(size) => self.size(size),
        }
    }

    #[inline(never)]
    fn ty(&mut self, ty: &Type) -> Doc<'a> {
        match ty {
            Type::Pi(domain, body) => {
                self.quantifier(domain, Precedence::Product, " ->", body, Precedence::Arrow)
            }
            Type::Sigma(domain, body) => {
                self.quantifier(domain, Precedence::Application, " &", body, Precedence::Product)
            }
            Type::Singleton(value, ty) => {
                let value = self.term(value, Precedence::Open);
                (value + " :" + self.hanging(ty, Precedence::Open)).group().angles()
            }
            Type::Set(level) if is_zero(level) => self.text("Set"),
            Type::Set(level) => self.applied(self.text("Set"), std::slice::from_ref(level)),
            Type::CoSet(size) => self.applied(self.text("CoSet"), std::slice::from_ref(size)),
            Type::Below { is_strict, bound } => {
                self.text(comparison(*is_strict)) + self.term(bound, Precedence::Arrow)
            }
            Type::Measured(sizes, body) => {
                self.measure(sizes) + " ->" + self.codomain(body, Precedence::Arrow)
            }
            Type::Bounded { left, is_strict, right, body } => {
                let bound = self.measure(left) + " " + comparison(*is_strict) + self.measure(right);
                bound + " ->" + self.codomain(body, Precedence::Arrow)
            }
            Type::Sizes(_) => self.text("the sort of Size"),
            Type::Large => self.text("a sort above every Set"),
            Type::Data(id) => self.name(self.global_name(&Term::Type(Type::Data(*id)))),
            Type::Unknown => self.text("..."),
        }
    }

    /// `domain sign body`, where a bare domain has the precedence `left`, and the body `right`.
    fn quantifier(
        &mut self,
        domain: &Domain,
        left: Precedence,
        sign: &'static str,
        body: &Term,
        right: Precedence,
    ) -> Doc<'a> {
        let (body, name) = self.under(&domain.name, |this| this.codomain(body, right));
        let (open, close) = match domain.polarity {
            _ if domain.is_hidden => ("{", "}"),
            Polarity::Erased => ("[", "]"),
            _ if name.is_some() || is_bound(&domain.ty) => ("(", ")"),
            _ => ("", ""),
        };
        let is_marked = !matches!(domain.polarity, Polarity::Erased | Polarity::Unrestricted);
        let mark = self.text(if is_marked { domain.polarity.symbol() } else { "" });
        let binder = match name {
            _ if is_bound(&domain.ty) => self.name(name) + " ",
            None if !domain.is_hidden => self.arena.nil(),
            _ => self.name(name) + " : ",
        };
        let wanted = if open.is_empty() { left } else { Precedence::Open };
        mark + open
            + binder
            + self.indented(|this| this.term(&domain.ty, wanted))
            + close
            + sign
            + body
    }

    fn measure(&mut self, sizes: &[Rc<Term>]) -> Doc<'a> {
        let arena = self.arena;
        let sizes = sizes.iter().map(|size| self.term(size, Precedence::Open));
        arena.intersperse(sizes, ", ").enclose("|", "|")
    }

    #[inline(never)]
    fn size(&mut self, size: &Size) -> Doc<'a> {
        match size {
            Size::Constant(number) => self.text(number),
            Size::Infinity => self.text('#'),
            Size::Hole(_) => self.text('_'),
            Size::Successor(inner) => self.text('$') + self.term(inner, Precedence::Atom),
            Size::Plus(left, right) => {
                self.term(left, Precedence::Application)
                    + " +"
                    + self.codomain(right, Precedence::Arrow)
            }
            Size::Times(factor, inner) => {
                self.text(factor) + " * " + self.term(inner, Precedence::Application)
            }
            Size::Max(members) => self.applied(self.text("max"), members),
        }
    }
}
