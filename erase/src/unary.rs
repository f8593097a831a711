//! Numerals under `--no-erase`, for a number-like type whose constructors have erased arguments
//! and which therefore stays unary.

use miniagdac_frontend::core::DataId;

use super::Eraser;
use miniagdac_ir::{
    Atom, Block, Comparison, Exit, Expr, Function, FunctionId, Names, Operator, Statement,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Conversion {
    /// From a machine number to constructors.
    Build,
    /// From constructors to a machine number.
    Count,
}

impl Eraser<'_> {
    pub(super) fn convert(&mut self, data: DataId, conversion: Conversion, value: Atom) -> Expr {
        let id = match self.conversions.get(&(data, conversion)) {
            Some(&id) => id,
            None => self.define_conversion(data, conversion),
        };
        Expr::Call(id, vec![value])
    }

    fn define_conversion(&mut self, data: DataId, conversion: Conversion) -> FunctionId {
        let source = &self.source[data];
        let number = source.number.expect("only a number-like type has numerals");
        let zero = self.layout.constructor(number.zero);
        let successor = self.layout.constructor(number.predecessor.constructor);
        let offset = self.layout.offset(number.predecessor);
        let id = FunctionId(self.program.functions.len() as u32);
        let mut names = Names::default();
        let [input, smaller, rest] = [(); 3].map(|()| names.variable());
        let recurse = |step, result| Block {
            statements: vec![
                Statement::Let(smaller, step),
                Statement::Let(rest, Expr::Call(id, vec![smaller.into()])),
            ],
            exit: Exit::Tail(result),
        };
        let blank = |id| vec![Atom::Dummy; self.layout.constructors[id as usize].fields.len()];
        let (role, exit) = match conversion {
            Conversion::Build => {
                let base = match blank(zero.0) {
                    fields if fields.is_empty() => Expr::Atom(Atom::Constructor(zero)),
                    fields => Expr::Construct(zero, fields),
                };
                let mut fields = blank(successor.0);
                fields[offset as usize] = rest.into();
                let step =
                    Expr::Arithmetic(Operator::SubtractSmaller, input.into(), Atom::number(1));
                let base = Box::new(Exit::Tail(base).into());
                let next = Box::new(recurse(step, Expr::Construct(successor, fields)));
                ("build", Exit::If(Comparison::Equal, input.into(), Atom::number(0), base, next))
            }
            Conversion::Count => {
                let base = Exit::Tail(Expr::Atom(Atom::number(0))).into();
                let sum = Expr::Arithmetic(Operator::Add, rest.into(), Atom::number(1));
                let next = recurse(Expr::Field(input.into(), successor, offset), sum);
                ("count", Exit::Switch(input.into(), vec![(zero, base), (successor, next)], None))
            }
        };
        self.conversions.insert((data, conversion), id);
        let name = format!("{}.{role}", source.name).into();
        self.program.add_function(Function::new(name, vec![input], exit.into(), names))
    }
}
