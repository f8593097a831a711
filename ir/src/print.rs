//! The IR as text, for `--emit erased` and `--emit optimized`.
//!
//! ```text
//! fun length(v0):
//!   switch v0
//!     nil:
//!       return 0
//!     cons:
//!       v1 = v0.cons.1
//!       v2 = length(v1)
//!       return v2 + 1
//! ```

use std::fmt::{self, Display, Formatter};

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::*;

/// Deeper blocks are not indented further, so that the text stays linear in the program.
const MAX_INDENT: usize = 40;

impl Display for Var {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "v{}", self.0)
    }
}

impl Display for Label {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "j{}", self.0)
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer::new(self);
        for id in self.function_ids() {
            printer.function(out, id)?;
            writeln!(out)?;
        }
        for (name, id) in &self.evals {
            writeln!(out, "eval {name} = {}()", printer.name(*id))?;
        }
        match &self.main {
            Some(main) => writeln!(out, "main = {}", printer.name(main.function)),
            None => Ok(()),
        }
    }
}

impl Program {
    /// One function as text.
    pub fn display_function(&self, id: FunctionId) -> impl Display {
        fmt::from_fn(move |out| Printer::new(self).function(out, id))
    }
}

struct Printer<'p> {
    program: &'p Program,
    /// The second function of a name is `name#2`, and so on.
    names: Vec<String>,
}

impl<'p> Printer<'p> {
    fn new(program: &'p Program) -> Self {
        let mut counts = FxHashMap::default();
        let names = program.functions.iter().map(|function| {
            match *counts.entry(&function.name).and_modify(|count| *count += 1).or_insert(1) {
                1 => function.name.to_string(),
                count => format!("{}#{count}", function.name),
            }
        });
        Printer { program, names: names.collect() }
    }

    /// A broken program prints too, since that is when its text is wanted most.
    fn name(&self, id: FunctionId) -> &str {
        self.names.get(id.index()).map_or("?", String::as_str)
    }

    fn constructor(&self, id: ConstructorId) -> &str {
        self.program.constructors.get(id.index()).map_or("?", |constructor| &constructor.name)
    }

    fn function(&self, out: &mut Formatter<'_>, id: FunctionId) -> fmt::Result {
        let function = &self.program[id];
        if function.is_constant {
            write!(out, "constant {}", self.name(id))?;
        } else {
            write!(out, "fun {}({})", self.name(id), commas(&function.parameters))?;
        }
        if function.result_count != 1 {
            write!(out, " -> {} values", function.result_count)?;
        }
        writeln!(out, ":")?;
        self.block(out, &function.body, 1)
    }

    fn block(&self, out: &mut Formatter<'_>, block: &Block, depth: usize) -> fmt::Result {
        for statement in &block.statements {
            self.statement(out, statement, depth)?;
        }
        self.exit(out, &block.exit, depth)
    }

    fn statement(
        &self,
        out: &mut Formatter<'_>,
        statement: &Statement,
        depth: usize,
    ) -> fmt::Result {
        indent(out, depth)?;
        match statement {
            Statement::Let(var, expr) => writeln!(out, "{var} = {}", self.expr(expr)),
            Statement::LetMany(vars, id, atoms) => {
                writeln!(out, "({}) = {}({})", commas(vars), self.name(*id), self.atoms(atoms))
            }
            Statement::Join(label, vars, body) => {
                writeln!(out, "join {label}({}):", commas(vars))?;
                self.block(out, body, depth + 1)
            }
            Statement::Fill { object, field, value } => {
                writeln!(out, "fill {object}.{field} with {}", self.atom(value))
            }
        }
    }

    fn exit(&self, out: &mut Formatter<'_>, exit: &Exit, depth: usize) -> fmt::Result {
        indent(out, depth)?;
        match exit {
            Exit::Tail(expr) => writeln!(out, "return {}", self.expr(expr)),
            Exit::ReturnMany(atoms) => writeln!(out, "return ({})", self.atoms(atoms)),
            Exit::Jump(label, atoms) => writeln!(out, "jump {label}({})", self.atoms(atoms)),
            Exit::Fail(message) => writeln!(out, "fail {message:?}"),
            Exit::If(comparison, left, right, then, otherwise) => {
                let symbol = if *comparison == Comparison::Equal { "==" } else { "<" };
                let is_signed = *comparison == Comparison::SignedLess;
                writeln!(out, "if {}:", self.infix(left, symbol, right, is_signed))?;
                self.block(out, then, depth + 1)?;
                self.branch(out, "else", otherwise, depth)
            }
            Exit::Switch(scrutinee, cases, default) => {
                writeln!(out, "switch {}", self.atom(scrutinee))?;
                let cases = cases.iter().map(|(id, body)| (self.constructor(*id), body));
                cases
                    .chain(default.as_deref().map(|body| ("else", body)))
                    .try_for_each(|(title, body)| self.branch(out, title, body, depth + 1))
            }
        }
    }

    fn branch(
        &self,
        out: &mut Formatter<'_>,
        title: &str,
        body: &Block,
        depth: usize,
    ) -> fmt::Result {
        indent(out, depth)?;
        writeln!(out, "{title}:")?;
        self.block(out, body, depth + 1)
    }

    fn expr(&self, expr: &Expr) -> impl Display {
        fmt::from_fn(move |out| match expr {
            Expr::Atom(atom) => self.atom(atom).fmt(out),
            Expr::Arithmetic(operator, left, right) => {
                let is_signed =
                    matches!(operator, Operator::Signed(it) if *it != Signed::Difference);
                self.infix(left, symbol(*operator), right, is_signed).fmt(out)
            }
            Expr::Construct(id, atoms) => {
                write!(out, "new {}({})", self.constructor(*id), self.atoms(atoms))
            }
            Expr::Field(atom, id, field) => {
                write!(out, "{}.{}.{field}", self.atom(atom), self.constructor(*id))
            }
            Expr::Call(id, atoms) => write!(out, "{}({})", self.name(*id), self.atoms(atoms)),
            Expr::Closure(id, atoms) => {
                write!(out, "closure {}({})", self.name(*id), self.atoms(atoms))
            }
            Expr::Suspend(kind, id, atoms) => {
                let kind = if *kind == Suspension::Thunk { "thunk" } else { "memo" };
                write!(out, "{kind} {}({})", self.name(*id), self.atoms(atoms))
            }
            Expr::Apply(function, atoms) => {
                write!(out, "apply {}({})", self.atom(function), self.atoms(atoms))
            }
            Expr::Force(atom) => write!(out, "force {}", self.atom(atom)),
        })
    }

    fn infix(&self, left: &Atom, symbol: &str, right: &Atom, is_signed: bool) -> impl Display {
        let [left, right] = [left, right].map(|atom| match atom {
            Atom::Number(number) if is_signed => Signed::decode(number).to_string(),
            _ => self.atom(atom).to_string(),
        });
        format!("{}{left} {symbol} {right}", if is_signed { "signed " } else { "" })
    }

    fn atoms(&self, atoms: &[Atom]) -> impl Display {
        commas(atoms.iter().map(|atom| self.atom(atom)))
    }

    fn atom(&self, atom: &Atom) -> impl Display {
        fmt::from_fn(move |out| match atom {
            Atom::Var(var) => var.fmt(out),
            Atom::Number(number) => number.fmt(out),
            Atom::Constructor(id) => out.write_str(self.constructor(*id)),
            Atom::Dummy => out.write_str("_"),
        })
    }
}

fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add | Operator::Signed(Signed::Add) => "+",
        Operator::Subtract => "monus",
        Operator::SubtractSmaller | Operator::Signed(Signed::Subtract) => "-",
        Operator::Multiply | Operator::Signed(Signed::Multiply) => "*",
        Operator::Divide | Operator::Signed(Signed::Divide(Rounding::TowardZero)) => "/",
        Operator::Remainder => "%",
        Operator::Signed(Signed::Difference) => "difference",
        Operator::Signed(Signed::Distance) => "distance",
        Operator::Signed(Signed::Divide(Rounding::Down)) => "floor",
        Operator::Signed(Signed::Divide(Rounding::Euclidean)) => "euclid",
    }
}

fn indent(out: &mut Formatter<'_>, depth: usize) -> fmt::Result {
    write!(out, "{:1$}", "", 2 * depth.min(MAX_INDENT))
}

fn commas(items: impl IntoIterator<Item: Display> + Clone) -> impl Display {
    fmt::from_fn(move |out| {
        items.clone().into_iter().enumerate().try_for_each(|(position, item)| {
            write!(out, "{}{item}", if position == 0 { "" } else { ", " })
        })
    })
}
