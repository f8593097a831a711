//! Gives a type of integers the machine's signed arithmetic.
//!
//! [`wrap`] makes the type a record of one field, which holds the encoding of [`Signed`]:
//!
//! ```text
//! switch x                           z = x.integer.0
//!   pos: n = x.pos.0 ...       =>    if signed z < 0: n = z distance -1 ...
//!   negsuc: n = x.negsuc.0 ...       else: n = z distance 0 ...
//! ```
//!
//! The passes for records then take the record off. Where one is left, as in what the program reads
//! and shows, [`Wrapped::unwrap`] brings back the two constructors.

use super::arithmetic::Report;
use super::arithmetic::signed::{Integers, find};
use miniagdac_ir::{
    Atom, Block, Comparison, Constructor, ConstructorId, Exit, Expr, Input, InputId, Names,
    Operator, Program, Signed, Statement, Var,
};
use num_traits::Signed as _;

#[derive(Default)]
#[must_use]
pub struct Wrapped {
    types: Vec<Wrapper>,
    /// How the arguments of `main` are really read.
    inputs: Vec<Input>,
}

#[derive(Clone, Copy)]
struct Wrapper {
    integers: Integers,
    record: ConstructorId,
}

pub fn wrap(program: &mut Program, report: &mut Report) -> Wrapped {
    let inputs = program.main.as_ref().map_or(Vec::new(), |main| main.inputs.clone());
    let found = find(program);
    let mut types = Vec::new();
    for (integers, operations) in found {
        let record = ConstructorId(program.constructors.len() as u32);
        let (name, siblings) = ("integer".into(), record.0..record.0 + 1);
        program.constructors.push(Constructor {
            name,
            siblings,
            ..program[integers.natural].clone()
        });
        for operation in operations {
            report.add_operation(&operation, program);
            operation.formula.install(&mut program[operation.function], record);
        }
        types.push(Wrapper { integers, record });
    }
    for wrapper in &types {
        for function in &mut program.functions {
            function.edit(|body, names| body.for_each_block_mut(&mut |it| wrapper.wrap(it, names)));
        }
        if let Some(main) = &mut program.main {
            wrapper.wrap_inputs(&mut main.inputs);
        }
    }
    Wrapped { types, inputs }
}

impl Wrapped {
    pub fn count(&self) -> usize {
        self.types.len()
    }

    pub fn unwrap(self, program: &mut Program) -> usize {
        for wrapper in &self.types {
            for function in &mut program.functions {
                function.edit(|body, names| {
                    body.for_each_block_mut(&mut |block| wrapper.unwrap(block, names));
                });
            }
            if let Some(main) = &mut program.main {
                let read = main.inputs.iter_mut().zip(&self.inputs);
                read.filter(|it| wrapper.is_read_by(it.1)).for_each(|it| *it.0 = it.1.clone());
            }
        }
        self.count()
    }
}

fn signed(operator: Signed, left: Atom, right: Atom) -> Expr {
    Expr::Arithmetic(Operator::Signed(operator), left, right)
}

fn bind(expr: Expr, names: &mut Names, statements: &mut Vec<Statement>) -> Atom {
    let var = names.variable();
    statements.push(Statement::Let(var, expr));
    var.into()
}

impl Wrapper {
    fn is_read_by(self, input: &Input) -> bool {
        matches!(input, Input::Data(choices) if choices.iter().any(|it| self.integers.has(it.0)))
    }

    fn wrap_inputs(self, inputs: &mut Vec<Input>) {
        let number = InputId(inputs.len() as u32);
        for input in inputs.iter_mut().filter(|input| self.is_read_by(input)) {
            *input = Input::Data(vec![(self.record, vec![number])]);
        }
        inputs.push(Input::Number { below: None, unary: None });
    }

    /// The encoding of the integer with this constructor and this field.
    fn encode(
        self,
        id: ConstructorId,
        field: Atom,
        names: &mut Names,
        out: &mut Vec<Statement>,
    ) -> Atom {
        // A field that nothing reads is the dummy, but the sign may still be read.
        let field = if field == Atom::Dummy { Atom::number(0) } else { field };
        let natural = bind(signed(Signed::Difference, field, Atom::number(0)), names, out);
        match id == self.integers.natural {
            true => natural,
            false => bind(signed(Signed::Subtract, Atom::integer(-1), natural), names, out),
        }
    }

    /// The field of this constructor, for an integer that has it.
    fn field(self, id: ConstructorId, encoding: Atom) -> Expr {
        let origin = if id == self.integers.natural { 0 } else { -1 };
        signed(Signed::Distance, encoding, Atom::integer(origin))
    }

    fn test_sign(self, encoding: Atom, branch: impl FnMut(ConstructorId) -> Block) -> Exit {
        let [negative, natural] = [self.integers.negative, self.integers.natural].map(branch);
        Exit::If(
            Comparison::SignedLess,
            encoding,
            Atom::integer(0),
            negative.into(),
            natural.into(),
        )
    }

    fn wrap(self, block: &mut Block, names: &mut Names) {
        let mut out = Vec::with_capacity(block.statements.len());
        for mut statement in std::mem::take(&mut block.statements) {
            if let Statement::Let(_, expr) = &mut statement {
                self.wrap_expr(expr, names, &mut out);
            }
            out.push(statement);
        }
        match &mut block.exit {
            Exit::Tail(expr) => self.wrap_expr(expr, names, &mut out),
            Exit::Switch(subject, cases, default)
                if cases.iter().any(|it| self.integers.has(it.0)) =>
            {
                let encoding = bind(Expr::Field(subject.clone(), self.record, 0), names, &mut out);
                block.exit = self.test_sign(encoding, |id| {
                    let case = cases.iter_mut().find(|case| case.0 == id).map(|case| &mut case.1);
                    case.or(default.as_deref_mut())
                        .map_or(Exit::unreachable().into(), std::mem::take)
                });
            }
            _ => {}
        }
        block.statements = out;
    }

    fn wrap_expr(self, expr: &mut Expr, names: &mut Names, out: &mut Vec<Statement>) {
        *expr = match expr {
            Expr::Construct(id, fields) if self.integers.has(*id) => {
                Expr::Construct(self.record, vec![self.encode(*id, fields.remove(0), names, out)])
            }
            Expr::Field(object, id, _) if self.integers.has(*id) => {
                self.field(*id, bind(Expr::Field(object.clone(), self.record, 0), names, out))
            }
            _ => return,
        }
    }

    fn unwrap(self, block: &mut Block, names: &mut Names) {
        if let Exit::Tail(expr) = &block.exit
            && let Some(exit) =
                self.unwrap_expr(expr, names, &|result| Exit::Tail(Expr::Atom(result)))
        {
            block.exit = exit;
        }
        for place in (0..block.statements.len()).rev() {
            let Statement::Let(var, expr) = &mut block.statements[place] else { continue };
            if let Some(literal) = self.literal(expr) {
                *expr = literal;
            } else if self.is_mentioned_by(expr) {
                let (var, label): (Var, _) = (*var, names.label());
                let test = self.unwrap_expr(expr, names, &|result| Exit::Jump(label, vec![result]));
                let exit = std::mem::replace(&mut block.exit, test.expect("it has the record"));
                let statements = block.statements.split_off(place + 1);
                block.statements[place] =
                    Statement::Join(label, vec![var], Block { statements, exit });
            }
        }
    }

    fn is_mentioned_by(self, expr: &Expr) -> bool {
        matches!(*expr, Expr::Construct(id, _) | Expr::Field(_, id, _) if id == self.record)
    }

    /// A constant integer stays constant data.
    fn literal(self, expr: &Expr) -> Option<Expr> {
        let Expr::Construct(_, fields) = Some(expr).filter(|it| self.is_mentioned_by(it))? else {
            return None;
        };
        let integer = match &fields[0] {
            Atom::Var(_) => return None,
            Atom::Number(encoding) => Signed::decode(encoding),
            Atom::Constructor(_) | Atom::Dummy => 0.into(),
        };
        let (id, field) = match integer.is_negative() {
            true => (self.integers.negative, !integer),
            false => (self.integers.natural, integer),
        };
        Some(Expr::Construct(id, vec![Atom::Number(field.into_parts().1.into())]))
    }

    /// A test whose branches pass the value of the expression to `finish`.
    fn unwrap_expr(
        self,
        expr: &Expr,
        names: &mut Names,
        finish: &dyn Fn(Atom) -> Exit,
    ) -> Option<Exit> {
        if let Some(literal) = self.literal(expr) {
            return Some(Exit::Tail(literal));
        }
        let operand = expr.operands().next().filter(|_| self.is_mentioned_by(expr))?;
        let mut branch = |id| {
            let mut statements = Vec::new();
            let result = if let Expr::Construct(..) = expr {
                let field = bind(self.field(id, operand.clone()), names, &mut statements);
                bind(Expr::Construct(id, vec![field]), names, &mut statements)
            } else {
                let field = bind(Expr::Field(operand.clone(), id, 0), names, &mut statements);
                self.encode(id, field, names, &mut statements)
            };
            Block { statements, exit: finish(result) }
        };
        Some(if let Expr::Construct(..) = expr {
            self.test_sign(operand.clone(), branch)
        } else {
            let cases = [self.integers.natural, self.integers.negative].map(|id| (id, branch(id)));
            Exit::Switch(operand.clone(), cases.into(), None)
        })
    }
}
