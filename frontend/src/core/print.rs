//! Terms in source syntax, with the user's names.

use std::fmt::Write;
use std::rc::Rc;

use super::{Domain, Field, Match, Pattern, Polarity, Program, Size, Term, Type};
use crate::core::Copattern;

/// How tightly a form binds. A term goes in parentheses where a tighter one is wanted.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Open,
    Arrow,
    Product,
    Application,
    Atom,
}

/// Shows `term`, whose free variables are called `names`, outermost first.
pub(crate) fn term(program: &Program, names: &[Rc<str>], term: &Term) -> String {
    let mut printer = Printer { program, names: names.to_vec(), out: String::new() };
    printer.term(term, Tightness::Open);
    printer.out
}

/// Shows a pattern or a projection as it stands in a left-hand side.
pub(crate) fn copattern(program: &Program, copattern: &Copattern) -> String {
    let mut printer = Printer { program, names: Vec::new(), out: String::new() };
    printer.copattern(copattern);
    printer.out
}

struct Printer<'a> {
    program: &'a Program,
    names: Vec<Rc<str>>,
    out: String,
}

fn tightness(term: &Term) -> Tightness {
    match term {
        Term::Lambda(..) | Term::Let(..) | Term::Case(..) => Tightness::Open,
        Term::Type(Type::Pi(..) | Type::Measured(..) | Type::Bounded { .. }) => Tightness::Arrow,
        Term::Size(Size::Plus(..) | Size::Times(..)) => Tightness::Arrow,
        Term::Type(Type::Sigma(..)) => Tightness::Product,
        Term::Apply(..) | Term::Project(..) | Term::Size(Size::Max(_)) => Tightness::Application,
        Term::Construct(_, arguments) if !arguments.is_empty() => Tightness::Application,
        Term::Type(Type::Set(level)) if !is_zero(level) => Tightness::Application,
        Term::Type(Type::CoSet(_) | Type::Sizes(_) | Type::Large) => Tightness::Application,
        Term::Type(Type::Below { is_strict, bound }) if !is_all_sizes(*is_strict, bound) => {
            Tightness::Open
        }
        Term::Guarded(call) => tightness(call),
        _ => Tightness::Atom,
    }
}

fn is_zero(size: &Term) -> bool {
    matches!(size, Term::Size(Size::Constant(number)) if number.bits() == 0)
}

fn is_all_sizes(is_strict: bool, bound: &Term) -> bool {
    !is_strict && matches!(bound, Term::Size(Size::Infinity))
}

fn comparison(is_strict: bool) -> &'static str {
    if is_strict { "<" } else { "<=" }
}

impl Printer<'_> {
    fn text(&mut self, text: impl std::fmt::Display) {
        write!(self.out, "{text}").expect("a string takes any text");
    }

    fn under(&mut self, names: &[Rc<str>], body: &Term, wanted: Tightness) {
        self.names.extend_from_slice(names);
        self.term(body, wanted);
        self.names.truncate(self.names.len() - names.len());
    }

    fn arguments(&mut self, arguments: &[Rc<Term>]) {
        for argument in arguments {
            self.text(' ');
            self.term(argument, Tightness::Atom);
        }
    }

    fn field(&mut self, field: Field) {
        let program = self.program;
        self.text(&program[field.constructor].arguments[field.position as usize].name);
    }

    fn term(&mut self, term: &Term, wanted: Tightness) {
        if tightness(term) < wanted {
            self.text('(');
            self.term(term, Tightness::Open);
            return self.text(')');
        }
        let program = self.program;
        match term {
            Term::Variable(index) => {
                let name = self.names.iter().rev().nth(index.0 as usize).cloned();
                self.text(name.as_deref().unwrap_or("_"));
            }
            Term::Function(id) => self.text(&program[*id].name),
            Term::Lambda(binder, body) => {
                self.text(format_args!("\\ {} -> ", binder.name));
                self.under(std::slice::from_ref(&binder.name), body, Tightness::Open);
            }
            Term::Apply(function, _, argument) => {
                self.term(function, Tightness::Application);
                self.arguments(std::slice::from_ref(argument));
            }
            Term::Let(binder, value, body) => {
                self.text(format_args!("let {} = ", binder.name));
                self.term(value, Tightness::Open);
                self.text(" in ");
                self.under(std::slice::from_ref(&binder.name), body, Tightness::Open);
            }
            Term::Construct(id, arguments) => {
                self.text(&program[*id].name);
                self.arguments(arguments);
            }
            Term::Numeral(_, number) => self.text(number),
            Term::Pair(_, first, second) => {
                self.text('(');
                self.term(first, Tightness::Arrow);
                self.text(", ");
                self.term(second, Tightness::Open);
                self.text(')');
            }
            Term::Record(constructor, fields) => {
                self.text("record {");
                let given = (0..).zip(fields).filter_map(|(at, value)| Some((at, value.as_ref()?)));
                for (count, (position, value)) in given.enumerate() {
                    self.text(if count == 0 { " " } else { "; " });
                    self.field(Field { constructor: *constructor, position });
                    self.text(" = ");
                    self.term(value, Tightness::Open);
                }
                self.text(" }");
            }
            Term::Project(subject, field) => {
                self.term(subject, Tightness::Application);
                self.copattern_after_space(&Copattern::Project(*field));
            }
            Term::Case(_, scrutinee, branches) => self.case(scrutinee, branches),
            Term::Guarded(call) => self.term(call, wanted),
            Term::Type(ty) => self.ty(ty),
            Term::Size(size) => self.size(size),
        }
    }

    fn case(&mut self, scrutinee: &Term, branches: &Match) {
        self.text("case ");
        self.term(scrutinee, Tightness::Open);
        self.text(" {");
        for (count, clause) in branches.clauses.iter().enumerate() {
            self.text(if count == 0 { "" } else { ";" });
            clause.patterns.iter().for_each(|pattern| self.copattern_after_space(pattern));
            if let Some(body) = &clause.body {
                self.text(" -> ");
                self.under(&clause.variable_names(), body, Tightness::Open);
            }
        }
        self.text(" }");
    }

    fn ty(&mut self, ty: &Type) {
        let program = self.program;
        match ty {
            Type::Data(id) => self.text(&program[*id].name),
            Type::Pi(domain, body) => {
                self.domain(domain, Tightness::Product);
                self.text(" -> ");
                self.under(std::slice::from_ref(&domain.name), body, Tightness::Arrow);
            }
            Type::Sigma(domain, body) => {
                self.domain(domain, Tightness::Application);
                self.text(" & ");
                self.under(std::slice::from_ref(&domain.name), body, Tightness::Product);
            }
            Type::Singleton(value, ty) => {
                self.text('<');
                self.term(value, Tightness::Open);
                self.text(" : ");
                self.term(ty, Tightness::Open);
                self.text('>');
            }
            Type::Set(level) if is_zero(level) => self.text("Set"),
            Type::Set(size) | Type::CoSet(size) => {
                self.text(if matches!(ty, Type::Set(_)) { "Set" } else { "CoSet" });
                self.arguments(std::slice::from_ref(size));
            }
            Type::Below { is_strict, bound } if is_all_sizes(*is_strict, bound) => {
                self.text("Size");
            }
            Type::Below { is_strict, bound } => {
                self.text(format_args!("{} ", comparison(*is_strict)));
                self.term(bound, Tightness::Arrow);
            }
            Type::Measured(sizes, body) => {
                self.measure(sizes);
                self.text(" -> ");
                self.term(body, Tightness::Arrow);
            }
            Type::Bounded { left, is_strict, right, body } => {
                self.measure(left);
                self.text(format_args!(" {} ", comparison(*is_strict)));
                self.measure(right);
                self.text(" -> ");
                self.term(body, Tightness::Arrow);
            }
            Type::Sizes(_) => self.text("the sort of Size"),
            Type::Large => self.text("a sort above every Set"),
            Type::Unknown => self.text("..."),
        }
    }

    fn domain(&mut self, domain: &Domain, wanted: Tightness) {
        let is_named = &*domain.name != "_";
        let (open, close) = match domain.polarity {
            _ if domain.is_hidden => ("{", "}"),
            Polarity::Erased => ("[", "]"),
            _ if is_named => ("(", ")"),
            _ => ("", ""),
        };
        if !matches!(domain.polarity, Polarity::Erased | Polarity::Unrestricted) {
            self.text(domain.polarity.symbol());
        }
        self.text(open);
        if is_named {
            let is_bound = matches!(&*domain.ty, Term::Type(Type::Below { is_strict, bound })
                if !is_all_sizes(*is_strict, bound));
            self.text(format_args!("{} {}", domain.name, if is_bound { "" } else { ": " }));
        }
        self.term(&domain.ty, if open.is_empty() { wanted } else { Tightness::Open });
        self.text(close);
    }

    fn measure(&mut self, sizes: &[Rc<Term>]) {
        for (count, size) in sizes.iter().enumerate() {
            self.text(if count == 0 { "|" } else { ", " });
            self.term(size, Tightness::Open);
        }
        self.text('|');
    }

    fn size(&mut self, size: &Size) {
        match size {
            Size::Constant(number) => self.text(number),
            Size::Infinity => self.text('#'),
            Size::Hole(_) => self.text('_'),
            Size::Successor(inner) => {
                self.text('$');
                self.term(inner, Tightness::Atom);
            }
            Size::Plus(left, right) => {
                self.term(left, Tightness::Application);
                self.text(" + ");
                self.term(right, Tightness::Arrow);
            }
            Size::Times(factor, inner) => {
                self.text(format_args!("{factor} * "));
                self.term(inner, Tightness::Application);
            }
            Size::Max(members) => {
                self.text("max");
                self.arguments(members);
            }
        }
    }

    fn copattern_after_space(&mut self, copattern: &Copattern) {
        self.text(' ');
        self.copattern(copattern);
    }

    fn copattern(&mut self, copattern: &Copattern) {
        match copattern {
            Copattern::Argument(_, pattern) => self.pattern(pattern, false),
            Copattern::Project(field) => {
                self.text('.');
                self.field(*field);
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern, is_component: bool) {
        let program = self.program;
        match pattern {
            Pattern::Variable(name) => self.text(name),
            Pattern::Dot => self.text("._"),
            Pattern::Absurd => self.text("()"),
            Pattern::Numeral(_, number) => self.text(number),
            Pattern::Constructor { id, is_dotted, arguments } => {
                let (open, close) =
                    if arguments.is_empty() || is_component { ("", "") } else { ("(", ")") };
                let dot = if *is_dotted { "." } else { "" };
                self.text(format_args!("{open}{dot}{}", program[*id].name));
                for argument in arguments {
                    self.text(' ');
                    self.pattern(argument, false);
                }
                self.text(close);
            }
            Pattern::Pair(_, first, second) => {
                self.text('(');
                self.pattern(first, true);
                self.text(", ");
                self.pattern(second, true);
                self.text(')');
            }
            Pattern::Successor(inner, _) => {
                self.text('$');
                self.pattern(inner, false);
            }
        }
    }
}
