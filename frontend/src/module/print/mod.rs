//! Terms as source text: in the user's notation for messages, and with nothing left out for
//! `--emit explicit`.

mod listing;
mod literal;
mod pattern;
mod term;

use std::rc::Rc;

use pretty::{DocAllocator, RcAllocator, RcDoc};
use rustc_hash::{FxHashMap, FxHashSet};

pub use listing::Listing;

use super::globals::Globals;
use super::scope::{Fixity, Meaning, Scope};
use super::sizes::{Constraints, Size, SizeVariable};
use super::surface::ANONYMOUS;
use super::term::{Level, Mode, Passing, Term};

type Doc = RcDoc<'static>;

const WIDTH: usize = 100;
const INDENT: isize = 2;
/// Without a limit, the spaces would grow with the square of the depth.
const DEEPEST_INDENT: usize = 50;
/// A message shows no more nodes of a term.
const NODES_IN_A_MESSAGE: usize = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// With operators, and without hidden arguments.
    Terse,
    /// With hidden arguments too, sizes aside.
    Hidden,
    /// Text that elaborates to the same term.
    Explicit,
}

/// How tightly a form binds. One that binds less than its place asks for gets parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Binder,
    Pair,
    Operator(u8),
    Application,
    Atom,
}

pub struct Printer<'a> {
    globals: &'a Globals,
    scope: &'a Scope,
    style: Style,
    operators: FxHashMap<Meaning, (Rc<str>, Fixity)>,
    constraints: &'a Constraints,
    /// The names of the term variables in scope, by level.
    locals: Vec<Rc<str>>,
    sizes: FxHashMap<SizeVariable, Rc<str>>,
    /// The names in scope, in order and as a set.
    bound: Vec<(Rc<str>, Option<SizeVariable>)>,
    taken: FxHashSet<Rc<str>>,
    /// The levels that occur somewhere, whose binders cannot be `_`.
    used: FxHashSet<Level>,
    nodes_left: usize,
    /// Tells the name of a global that is not in scope, if it can be brought in.
    reach: &'a dyn Fn(Meaning) -> Option<String>,
    has_met_nameless: bool,
}

fn text(text: impl ToString) -> Doc {
    RcDoc::text(text.to_string())
}

fn indented(doc: Doc, by: isize) -> Doc {
    let limited =
        move |present| if present < DEEPEST_INDENT { doc.clone().nest(by) } else { doc.clone() };
    RcAllocator.nesting(limited).into_doc()
}

fn enclose(open: &str, inner: Doc, close: &str) -> Doc {
    text(open).append(indented(inner, 1)).append(text(close))
}

/// A head and what follows it, on one line or indented on several.
fn hang(head: Doc, rest: impl IntoIterator<Item = Doc>) -> Doc {
    head.append(indented(
        RcDoc::concat(rest.into_iter().map(|it| RcDoc::line().append(it))),
        INDENT,
    ))
    .group()
}

/// `{ a; b }`, or an item a line.
fn braces(items: impl IntoIterator<Item = Doc>) -> Doc {
    let items: Vec<Doc> = items.into_iter().map(|it| indented(it, INDENT)).collect();
    if items.is_empty() {
        return text("{}");
    }
    text("{ ")
        .append(RcDoc::intersperse(items, RcDoc::line_().append("; ")))
        .append(RcDoc::line())
        .append("}")
        .group()
}

impl<'a> Printer<'a> {
    pub fn new(
        globals: &'a Globals,
        scope: &'a Scope,
        constraints: &'a Constraints,
        style: Style,
    ) -> Printer<'a> {
        let is_explicit = style == Style::Explicit;
        Printer {
            globals,
            scope,
            style,
            operators: if is_explicit { FxHashMap::default() } else { scope.operators() },
            constraints,
            locals: Vec::new(),
            sizes: FxHashMap::default(),
            bound: Vec::new(),
            taken: FxHashSet::default(),
            used: FxHashSet::default(),
            nodes_left: if is_explicit { usize::MAX } else { NODES_IN_A_MESSAGE },
            reach: &|_| None,
            has_met_nameless: false,
        }
    }

    /// Starts in a context whose variables have these names. Of several with one name, the
    /// innermost keeps it.
    pub fn within(mut self, names: &[Rc<str>]) -> Printer<'a> {
        self.locals = names.iter().rev().map(|it| self.take_name(it, None, false)).collect();
        self.locals.reverse();
        for (variable, it) in &self.constraints.variables {
            self.sizes.extend(it.name.clone().map(|name| (variable, name)));
        }
        self
    }

    pub fn name_of(&self, variable: Level) -> &str {
        self.locals.get(variable.index()).map_or(ANONYMOUS, |it| it)
    }

    /// On one line.
    pub fn show(&mut self, term: &Term) -> String {
        self.note_uses(term);
        self.nodes_left = NODES_IN_A_MESSAGE;
        self.term(term, Precedence::Binder).pretty(usize::MAX / 2).to_string()
    }

    fn note_uses(&mut self, term: &Term) {
        term.for_each(&mut |it| {
            self.used.extend(if let Term::Variable(level) = it { Some(*level) } else { None })
        });
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, bound) = (self.locals.len(), self.bound.len());
        let result = work(self);
        self.locals.truncate(locals);
        for (name, size) in self.bound.drain(bound..) {
            self.taken.remove(&name);
            size.map(|it| self.sizes.remove(&it));
        }
        result
    }

    /// A name like `wanted` that captures nothing. In a pattern, a constructor's would not bind.
    fn take_name(&mut self, wanted: &str, size: Option<SizeVariable>, is_pattern: bool) -> Rc<str> {
        let stem = if wanted == ANONYMOUS { "x" } else { wanted.trim_end() };
        let is_free = |it: &String| {
            !(self.taken.contains(it.as_str()) || is_pattern && self.scope.is_constructor(it))
        };
        let likely = [stem].into_iter().chain(["j", "k"].into_iter().filter(|_| size.is_some()));
        let numbered = (1..4).chain(self.bound.len()..).map(|number| format!("{stem}{number}"));
        let name: Rc<str> = likely
            .map(String::from)
            .chain(numbered)
            .find(is_free)
            .expect("numbers never run out")
            .into();
        self.taken.insert(name.clone());
        self.bound.push((name.clone(), size));
        name
    }

    fn bind(&mut self, wanted: &Rc<str>, is_pattern: bool) -> Doc {
        let is_needed =
            &**wanted != ANONYMOUS || self.used.contains(&Level(self.locals.len() as u32));
        let name =
            if is_needed { self.take_name(wanted, None, is_pattern) } else { wanted.clone() };
        self.locals.push(name.clone());
        text(name)
    }

    fn bind_size(&mut self, variable: SizeVariable, fallback: &str) -> Doc {
        let written = self.constraints.variables.get(variable).and_then(|it| it.name.clone());
        let wanted =
            written.as_deref().unwrap_or(if fallback == ANONYMOUS { "i" } else { fallback });
        let name = self.take_name(wanted, Some(variable), true);
        self.sizes.insert(variable, name.clone());
        text(name)
    }

    fn global(&mut self, meaning: Meaning) -> Doc {
        let spelling = self.scope.spelling(meaning, self.globals, |it| self.taken.contains(it));
        let own_name = || {
            meaning.declaration(self.globals).filter(|_| self.style != Style::Explicit).map(|it| {
                format!("{}{}", it.0, if self.scope.was_hidden(meaning) { "†" } else { "" })
            })
        };
        let name = spelling.or_else(|| (self.reach)(meaning)).or_else(own_name);
        self.has_met_nameless |= name.is_none();
        text(name.as_deref().unwrap_or(ANONYMOUS))
    }

    /// As an argument. It is `_` if it mentions a size that has no name here.
    pub fn size(&self, size: &Size) -> String {
        let member = |it: &Size| match it {
            Size::Infinity | Size::Omitted => Some("#".to_owned()),
            Size::Variable(variable, offset) if *offset <= 64 => Some(
                (0..*offset)
                    .fold(self.sizes.get(variable)?.to_string(), |inner, _| format!("(${inner})")),
            ),
            _ => None,
        };
        let members = size.members().iter().map(member).collect::<Option<Vec<String>>>();
        let whole = members
            .and_then(|it| it.into_iter().reduce(|left, right| format!("(max {left} {right})")));
        whole.unwrap_or_else(|| ANONYMOUS.to_owned())
    }

    fn shows(&self, passing: Passing) -> bool {
        match self.style {
            _ if !passing.is_hidden => true,
            Style::Terse => false,
            Style::Hidden => passing.mode != Mode::Size,
            Style::Explicit => true,
        }
    }
}

fn at(precedence: Precedence, place: Precedence, doc: Doc) -> Doc {
    if precedence < place { enclose("(", doc, ")") } else { doc }
}

/// `@x` for a hidden argument.
fn passed(passing: Passing, argument: Doc) -> Doc {
    if passing.is_hidden { text("@").append(argument) } else { argument }
}

fn applied(head: Doc, arguments: Vec<Doc>, place: Precedence) -> Doc {
    if arguments.is_empty() {
        head
    } else {
        at(Precedence::Application, place, hang(head, arguments))
    }
}

/// `left op right`, where `side` prints either operand at the precedence that it needs.
fn infix(
    (operator, fixity): &(Rc<str>, Fixity),
    place: Precedence,
    mut side: impl FnMut(usize, Precedence) -> Doc,
) -> Doc {
    use crate::syntax::cst::Associativity::{Left, Right};
    let [left, right] = [(0, Left), (1, Right)].map(|(position, lean)| {
        side(position, Precedence::Operator(fixity.level + u8::from(fixity.associativity != lean)))
    });
    at(
        Precedence::Operator(fixity.level),
        place,
        left.append(text(format!(" {operator} "))).append(right),
    )
}
