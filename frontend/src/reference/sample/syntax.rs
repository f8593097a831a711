//! Samples as core terms and as text.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use num_bigint::BigUint;

use super::Sample;
use crate::core::*;
use crate::source::Span;

/// The program's own natural numbers, which are added if it has none.
pub fn number_type(program: &mut Program) -> DataId {
    let is_plain =
        |data: &DataType| data.number.is_some() && matches!(*data.ty, Term::Type(Type::Set(_)));
    if let Some(id) = program.data_ids().find(|&id| is_plain(&program[id])) {
        return id;
    }
    let data = DataId(program.data_types.len() as u32);
    let [zero, successor] = [0, 1].map(|at| ConstructorId(program.constructors.len() as u32 + at));
    let ty = Rc::new(Term::Type(Type::Data(data)));
    let binder = Binder { name: "n".into(), mode: Mode::Kept };
    let domain = Domain {
        name: "n".into(),
        polarity: Polarity::Parametric,
        is_hidden: false,
        is_level: false,
        ty: ty.clone(),
    };
    let step = Rc::new(Term::Type(Type::Pi(domain, ty.clone())));
    program.constructors.extend([
        Constructor { name: "zero".into(), data, ty, arguments: Vec::new() },
        Constructor { name: "succ".into(), data, ty: step, arguments: vec![binder] },
    ]);
    program.data_types.push(DataType {
        name: "Natural".into(),
        ty: Rc::new(Term::Type(Type::Set(size_zero()))),
        is_coinductive: false,
        constructors: vec![zero, successor],
        number: Some(Number { zero, predecessor: Field { constructor: successor, position: 0 } }),
    });
    data
}

fn size_zero() -> Rc<Term> {
    Rc::new(Term::Size(Size::Constant(BigUint::ZERO)))
}

impl Program {
    /// Adds a definition that nothing will check, and whose type is not recorded.
    pub fn add_unchecked(&mut self, name: &str, term: Rc<Term>) -> FunctionId {
        let (name, span, body) = (name.into(), Span::default(), Body::Term(term));
        self.functions.push(Function { name, span, ty: size_zero(), is_cofun: false, body });
        FunctionId(self.functions.len() as u32 - 1)
    }
}

pub(super) struct Builder<'a> {
    pub(super) program: &'a mut Program,
    /// The number of enclosing binders, and for each lambda the number outside it.
    pub(super) depth: usize,
    pub(super) lambdas: Vec<usize>,
    pub(super) cycles: Vec<(usize, FunctionId)>,
}

impl Builder<'_> {
    pub(super) fn term(&mut self, sample: &Sample) -> Rc<Term> {
        Rc::new(match sample {
            Sample::Infinity => Term::Size(Size::Infinity),
            Sample::Type(id) => Term::Type(Type::Data(*id)),
            Sample::Forced => return size_zero(),
            Sample::Number(data, number) => Term::Numeral(*data, number.clone()),
            Sample::Construct(id, arguments) => {
                Term::Construct(*id, arguments.iter().map(|argument| self.term(argument)).collect())
            }
            Sample::Pair(mode, first, second) => {
                Term::Pair(*mode, self.term(first), self.term(second))
            }
            Sample::Lambda(mode, body) => {
                self.lambdas.push(self.depth);
                let body = self.under_binder(body);
                self.lambdas.pop();
                Term::Lambda(Binder { name: "x".into(), mode: *mode }, body)
            }
            Sample::Variable(level) => {
                Term::Variable(Index((self.depth - 1 - self.lambdas[*level]) as u32))
            }
            Sample::IfEqual(level, (data, number), branches) => {
                let branches = self.numeral_match(*data, number, branches);
                Term::Case(Mode::Kept, self.term(&Sample::Variable(*level)), Rc::new(branches))
            }
            Sample::Cycle(number, body) => {
                let id = self.program.add_unchecked("cycle", size_zero());
                self.cycles.push((*number, id));
                self.program.functions[id.0 as usize].body = Body::Term(self.term(body));
                self.cycles.pop();
                Term::Function(id)
            }
            Sample::Again { cycle, is_codata } => {
                let (_, id) =
                    self.cycles.iter().find(|it| it.0 == *cycle).expect("an enclosing cycle");
                if *is_codata {
                    Term::Guarded(Rc::new(Term::Function(*id)))
                } else {
                    Term::Function(*id)
                }
            }
        })
    }

    fn under_binder(&mut self, sample: &Sample) -> Rc<Term> {
        self.depth += 1;
        let term = self.term(sample);
        self.depth -= 1;
        term
    }

    fn numeral_match(
        &mut self,
        data: DataId,
        number: &BigUint,
        [then, otherwise]: &[Sample; 2],
    ) -> Match {
        let span = Span::default();
        let clause = |pattern, body| Clause {
            patterns: vec![Copattern::Argument(Mode::Kept, pattern)],
            body: Some(body),
            span,
        };
        let (then, otherwise) = (self.term(then), self.under_binder(otherwise));
        let clauses = vec![
            clause(Pattern::Numeral(data, number.clone()), then),
            clause(Pattern::Variable("_".into()), otherwise),
        ];
        let leaf =
            |clause, bindings| Box::new(Tree::Leaf(Leaf { clause, bindings, surplus: Vec::new() }));
        let (then, otherwise) = (leaf(0, Vec::new()), leaf(1, vec![Some(Slot(0))]));
        Match {
            clauses,
            tree: Tree::Equals { slot: Slot(0), data, number: number.clone(), then, otherwise },
            span,
        }
    }
}

impl Sample {
    /// In source syntax, as an argument. An endless value is written as a recursive `let`.
    pub fn display(&self, program: &Program) -> impl Display {
        fmt::from_fn(move |out| self.write(program, 0, out))
    }

    fn write(&self, program: &Program, depth: usize, out: &mut Formatter<'_>) -> fmt::Result {
        let under = |binders: usize, sample| {
            fmt::from_fn(move |out| Sample::write(sample, program, depth + binders, out))
        };
        match self {
            Sample::Infinity => out.write_str("#"),
            Sample::Type(id) => out.write_str(&program[*id].name),
            Sample::Forced => out.write_str("_"),
            Sample::Number(_, number) => write!(out, "{number}"),
            Sample::Construct(id, arguments) if arguments.is_empty() => {
                out.write_str(program[*id].short_name())
            }
            Sample::Construct(id, arguments) => {
                write!(out, "({}", program[*id].short_name())?;
                arguments.iter().try_for_each(|argument| write!(out, " {}", under(0, argument)))?;
                out.write_str(")")
            }
            Sample::Pair(_, first, second) => {
                write!(out, "({}, {})", under(0, first), under(0, second))
            }
            Sample::Lambda(_, body) => write!(out, "(\\ x{depth} -> {})", under(1, body)),
            Sample::Variable(level) => write!(out, "x{level}"),
            Sample::IfEqual(level, (_, number), branches) => {
                let (then, otherwise) = (under(0, &branches[0]), under(0, &branches[1]));
                write!(out, "(case x{level} {{ {number} -> {then}; _ -> {otherwise} }})")
            }
            Sample::Cycle(cycle, body) => {
                write!(out, "(let s{cycle} = {} in s{cycle})", under(0, body))
            }
            Sample::Again { cycle, .. } => write!(out, "s{cycle}"),
        }
    }
}
