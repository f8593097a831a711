//! Says which functions became arithmetic, and why the others did not.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use miniagdac_ir::{
    Atom, Block, Comparison, Exit, Expr, Function, Operator, Program, Statement, Var,
};

/// Shown as one line for each recursive function, and for each other one that was rewritten.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(super) entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub name: Rc<str>,
    /// The parameters and the closed form, as text.
    pub outcome: Result<String, Obstacle>,
}

/// Why a function has no closed form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    Data,
    Builds,
    Lazy,
    Opaque,
    Arity,
    Lowered,
    Grows,
    NoGuess,
    Unproved,
    Needs,
    Budget,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Obstacle::Data => "it takes apart data other than numbers and tuples",
            Obstacle::Builds => "it builds data around its own result",
            Obstacle::Lazy => "it works on delayed values",
            Obstacle::Opaque => "it depends on a function that is not known to be arithmetic",
            Obstacle::Arity => "its result is not known to be a function on every path",
            Obstacle::Lowered => "it has already been made a loop",
            Obstacle::Grows => "its results or its running time grow too fast",
            Obstacle::NoGuess => "no formula of polynomials, quotients and tests was found to fit",
            Obstacle::Unproved => "a formula was guessed, but could not be proved",
            Obstacle::Needs => "its formula would use an argument that it may leave alone",
            Obstacle::Budget => "it is too large to analyse",
        })
    }
}

impl Report {
    /// How many functions got a closed form.
    pub fn replaced(&self) -> usize {
        self.entries.iter().filter(|entry| entry.outcome.is_ok()).count()
    }

    /// Adds what a later run found.
    pub fn merge(&mut self, later: Report) {
        self.entries.extend(later.entries);
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.entries.iter().try_for_each(|Entry { name, outcome }| match outcome {
            Ok(form) => writeln!(formatter, "{name}{form}"),
            Err(obstacle) => writeln!(formatter, "{name} stays recursive: {obstacle}"),
        })
    }
}

/// A closed form as ` a b = if a < b then a else b`.
pub(super) fn describe(form: &Function, program: &Program) -> String {
    let mut writer = Writer { program, texts: FxHashMap::default() };
    let mut heading = String::new();
    for (position, parameter) in form.parameters.iter().enumerate() {
        let name = parameter_name(position);
        heading += &format!(" {name}");
        writer.texts.insert(*parameter, (Precedence::Atom, name));
    }
    format!("{heading} = {}", writer.block(&form.body))
}

pub(super) fn parameter_name(position: usize) -> String {
    ('a'..='z').nth(position).map_or_else(|| format!("x{position}"), String::from)
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Sum,
    Product,
    Application,
    Atom,
}

struct Writer<'a> {
    program: &'a Program,
    /// Each variable is written as what it stands for.
    texts: FxHashMap<Var, (Precedence, String)>,
}

impl Writer<'_> {
    fn block(&mut self, block: &Block) -> String {
        for statement in &block.statements {
            if let Statement::Let(var, expr) = statement {
                self.texts.insert(*var, self.expr(expr));
            }
        }
        let test = match &block.exit {
            Exit::If(comparison, left, right, ..) => {
                let sign = if *comparison == Comparison::Equal { "==" } else { "<" };
                let [left, right] = [left, right].map(|side| self.atom(side, Precedence::Sum));
                format!("{left} {sign} {right}")
            }
            Exit::Switch(subject, branches, _) => {
                let name = &self.program[branches[0].0].name;
                format!("{} is {name}", self.atom(subject, Precedence::Sum))
            }
            Exit::Tail(expr) => return self.expr(expr).1,
            Exit::Fail(_) | Exit::Jump(..) | Exit::ReturnMany(_) => return "fail".into(),
        };
        let branches = block.exit.branches().map(|branch| self.block(branch));
        format!("if {test} then {}", branches.collect::<Vec<_>>().join(" else "))
    }

    fn atom(&self, atom: &Atom, least: Precedence) -> String {
        match atom {
            Atom::Var(var) if self.texts[var].0 < least => format!("({})", self.texts[var].1),
            Atom::Var(var) => self.texts[var].1.clone(),
            Atom::Number(number) => number.to_string(),
            Atom::Constructor(constructor) => self.program[*constructor].name.to_string(),
            Atom::Dummy => "_".into(),
        }
    }

    fn expr(&self, expr: &Expr) -> (Precedence, String) {
        let head = match expr {
            Expr::Atom(atom) => return (Precedence::Sum, self.atom(atom, Precedence::Sum)),
            Expr::Arithmetic(operator, left, right) => {
                return self.operation(*operator, left, right);
            }
            Expr::Field(subject, _, position) => {
                let subject = self.atom(subject, Precedence::Atom);
                return (Precedence::Atom, format!("{subject}.{position}"));
            }
            Expr::Construct(constructor, _) => Some(&self.program[*constructor].name),
            _ => expr.function().map(|function| &self.program[function].name),
        };
        let operands = expr.operands().map(|operand| self.atom(operand, Precedence::Atom));
        let words: Vec<String> =
            head.map(|name| name.to_string()).into_iter().chain(operands).collect();
        (if words.len() > 1 { Precedence::Application } else { Precedence::Atom }, words.join(" "))
    }

    fn operation(&self, operator: Operator, left: &Atom, right: &Atom) -> (Precedence, String) {
        let (own, inner) = match operator {
            Operator::Add | Operator::Subtract | Operator::SubtractSmaller => {
                (Precedence::Sum, Precedence::Product)
            }
            _ => (Precedence::Product, Precedence::Application),
        };
        let sign = match operator {
            Operator::Add => "+",
            Operator::Subtract | Operator::SubtractSmaller => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
            Operator::Signed(_) => unreachable!("no closed form is about encodings"),
        };
        (own, format!("{} {sign} {}", self.atom(left, own), self.atom(right, inner)))
    }
}
