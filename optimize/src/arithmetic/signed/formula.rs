//! Formulas over the integers, as IR and as text.

use num_bigint::BigInt;

use crate::arithmetic::report::parameter_name;
use miniagdac_ir::{
    Atom, Block, Comparison, ConstructorId, Exit, Expr, Function, Names, Operator, Program,
    Rounding, Signed, Statement, Var,
};

/// An integer.
#[derive(Clone, PartialEq)]
pub enum Term {
    /// A parameter that is an integer, by its position.
    Integer(u32),
    /// One that is a natural number.
    Natural(u32),
    Literal(BigInt),
    /// A sum, a difference, a product or a quotient.
    Operation(Signed, Box<[Term; 2]>),
}

#[derive(Clone, PartialEq)]
pub enum Formula {
    Integer(Term),
    /// A natural number.
    Magnitude(Term),
    Dummy,
    Construct(ConstructorId, Vec<Formula>),
    /// By `Equal` or `SignedLess`.
    If(Comparison, [Term; 2], Box<[Formula; 2]>),
}

impl Term {
    /// It and all that are inside it.
    fn parts(&self) -> Vec<&Term> {
        match self {
            Term::Operation(_, operands) => {
                operands.iter().flat_map(Term::parts).chain([self]).collect()
            }
            _ => vec![self],
        }
    }

    /// Gives the text, and how tightly its outermost operator binds.
    fn text(&self) -> (String, u8) {
        let (operator, [left, right]) = match self {
            Term::Integer(at) | Term::Natural(at) => return (parameter_name(*at as usize), 2),
            Term::Literal(literal) => return (literal.to_string(), 2),
            Term::Operation(operator, operands) => (operator, &**operands),
        };
        let (symbol, level) = match operator {
            Signed::Add => ("+", 0),
            Signed::Subtract | Signed::Difference | Signed::Distance => ("-", 0),
            Signed::Multiply => ("*", 1),
            Signed::Divide(Rounding::TowardZero) => ("/", 1),
            Signed::Divide(Rounding::Down) => ("floor", 1),
            Signed::Divide(Rounding::Euclidean) => ("euclid", 1),
        };
        let [left, right] = [(left, level), (right, level + 1)].map(|(term, least)| {
            let (text, own) = term.text();
            if own < least { format!("({text})") } else { text }
        });
        (format!("{left} {symbol} {right}"), level)
    }
}

impl Formula {
    /// At any depth.
    pub(super) fn terms(&self) -> Vec<&Term> {
        let (own, inner): (&[Term], &[Formula]) = match self {
            Formula::Integer(term) | Formula::Magnitude(term) => (std::slice::from_ref(term), &[]),
            Formula::Dummy => (&[], &[]),
            Formula::Construct(_, fields) => (&[], fields),
            Formula::If(_, operands, branches) => (operands, &**branches),
        };
        own.iter().flat_map(Term::parts).chain(inner.iter().flat_map(Formula::terms)).collect()
    }

    pub(super) fn size(&self) -> usize {
        self.terms().len()
    }

    /// As ` a b = a + b, on integers`.
    pub(super) fn describe(&self, arity: usize, program: &Program) -> String {
        let heading: String = (0..arity).map(|at| format!(" {}", parameter_name(at))).collect();
        format!("{heading} = {}, on integers", self.text(program))
    }

    fn text(&self, program: &Program) -> String {
        match self {
            Formula::Integer(term) => term.text().0,
            Formula::Magnitude(term) => format!("|{}|", term.text().0),
            Formula::Dummy => "_".into(),
            Formula::Construct(id, fields) => {
                let fields = fields.iter().map(|field| match field.text(program) {
                    text if text.contains(' ') => format!(" ({text})"),
                    text => format!(" {text}"),
                });
                format!("{}{}", program[*id].name, fields.collect::<String>())
            }
            Formula::If(comparison, operands, branches) => {
                let symbol = if *comparison == Comparison::Equal { "==" } else { "<" };
                let [left, right] = operands.each_ref().map(|term| term.text().0);
                let [then, otherwise] = branches.each_ref().map(|branch| branch.text(program));
                format!("if {left} {symbol} {right} then {then} else {otherwise}")
            }
        }
    }

    /// Becomes the body of a function. An integer there is its encoding, inside `wrapper`.
    pub fn install(&self, function: &mut Function, wrapper: ConstructorId) {
        let mut names = Names::default();
        function.parameters = names.variables(function.parameters.len());
        let mut writer = Writer { names, parameters: &function.parameters, wrapper };
        function.body = writer.block(self);
        function.set_names(writer.names);
    }
}

struct Writer<'a> {
    names: Names,
    parameters: &'a [Var],
    wrapper: ConstructorId,
}

impl Writer<'_> {
    fn block(&mut self, formula: &Formula) -> Block {
        let mut statements = Vec::new();
        let exit = match formula {
            Formula::If(comparison, operands, branches) => {
                let [left, right] = operands.each_ref().map(|it| self.term(it, &mut statements));
                let [then, otherwise] = branches.each_ref().map(|it| self.block(it).into());
                Exit::If(*comparison, left, right, then, otherwise)
            }
            _ => Exit::Tail(self.value(formula, &mut statements)),
        };
        Block { statements, exit }
    }

    fn value(&mut self, formula: &Formula, out: &mut Vec<Statement>) -> Expr {
        match formula {
            Formula::Integer(term) => Expr::Construct(self.wrapper, vec![self.term(term, out)]),
            Formula::Magnitude(term) => Expr::Arithmetic(
                Operator::Signed(Signed::Distance),
                self.term(term, out),
                Atom::integer(0),
            ),
            Formula::Dummy => Expr::Atom(Atom::Dummy),
            Formula::Construct(id, fields) if fields.is_empty() => {
                Expr::Atom(Atom::Constructor(*id))
            }
            Formula::Construct(id, fields) => {
                let field = |field| {
                    let expr = self.value(field, out);
                    self.bind(expr, out)
                };
                Expr::Construct(*id, fields.iter().map(field).collect())
            }
            Formula::If(..) => unreachable!("tests come before all else"),
        }
    }

    fn term(&mut self, term: &Term, out: &mut Vec<Statement>) -> Atom {
        let parameter = |at: &u32| Atom::from(self.parameters[*at as usize]);
        let expr = match term {
            Term::Integer(at) => Expr::Field(parameter(at), self.wrapper, 0),
            Term::Natural(at) => Expr::Arithmetic(
                Operator::Signed(Signed::Difference),
                parameter(at),
                Atom::number(0),
            ),
            Term::Literal(literal) => return Atom::integer(literal.clone()),
            Term::Operation(operator, operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.term(operand, out));
                Expr::Arithmetic(Operator::Signed(*operator), left, right)
            }
        };
        self.bind(expr, out)
    }

    fn bind(&mut self, expr: Expr, out: &mut Vec<Statement>) -> Atom {
        let var = self.names.variable();
        out.push(Statement::Let(var, expr));
        var.into()
    }
}
