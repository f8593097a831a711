//! Writes a decision tree as IR, with few operations.
//!
//! ```text
//! a - b * (a / b)                     becomes   a % b
//! if a - b >= 0 then a - b else 0     becomes   a - b, truncated
//! ```

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::symbolic::{
    Budget, Condition, Division, Factor, Head, Hypotheses, Node, Polynomial, Tree, Value,
};
use miniagdac_ir::{
    Atom, Block, Comparison, Exit, Expr, Function, Names, Operator, Statement, Var,
};

pub fn emit(tree: &Tree, name: Rc<str>, arity: usize, budget: &Budget) -> Function {
    let mut names = Names::default();
    let parameters = names.variables(arity);
    let (facts, available, statements) = Default::default();
    let mut emitter = Emitter { names, budget, facts, available, statements };
    let body = emitter.block(tree);
    Function::new(name, parameters, body, emitter.names)
}

/// Here a symbol is the variable with its number, so the parameters keep their meaning.
struct Emitter<'a> {
    names: Names,
    budget: &'a Budget,
    facts: Hypotheses,
    /// What has been computed on the way here.
    available: Vec<(Expr, Var)>,
    /// Those of the current block.
    statements: Vec<Statement>,
}

impl Emitter<'_> {
    fn block(&mut self, tree: &Tree) -> Block {
        let (outer, known) = (std::mem::take(&mut self.statements), self.available.len());
        let exit = self.exit(tree);
        self.available.truncate(known);
        Block { statements: std::mem::replace(&mut self.statements, outer), exit }
    }

    fn branch(&mut self, facts: Hypotheses, tree: &Tree) -> Box<Block> {
        let outer = std::mem::replace(&mut self.facts, facts);
        let block = self.block(tree);
        self.facts = outer;
        Box::new(block)
    }

    fn exit(&mut self, tree: &Tree) -> Exit {
        match tree {
            Tree::Leaf(Value::Node(node)) if let Head::Fail(message) = &node.head => {
                Exit::Fail(message.clone())
            }
            Tree::Leaf(value) => {
                let result = self.value(value);
                self.tail(result)
            }
            Tree::Split(condition @ Condition::Is(subject, tag), yes, no) => {
                let subject = self.value(subject);
                let yes = self.branch(self.facts.with(condition, true), yes);
                let no = self.branch(self.facts.with(condition, false), no);
                Exit::Switch(subject, vec![(tag.constructor, *yes)], Some(no))
            }
            Tree::Split(Condition::AtLeastZero(test), yes, no) => {
                let truncated = self.truncated(test, yes, no);
                match truncated.or_else(|| self.truncated(&test.complement(), no, yes)) {
                    Some(result) => self.tail(result),
                    None => self.comparison(test, yes, no),
                }
            }
        }
    }

    fn tail(&mut self, result: Atom) -> Exit {
        let is_result = |last: &mut Statement| last.binders() == Vec::from_iter(result.as_var());
        match self.statements.pop_if(is_result) {
            Some(Statement::Let(_, expr)) => Exit::Tail(expr),
            _ => Exit::Tail(Expr::Atom(result)),
        }
    }

    /// A constant plus a truncated difference, if that is what the test amounts to.
    fn truncated(&mut self, test: &Polynomial, yes: &Tree, no: &Tree) -> Option<Atom> {
        let (Tree::Leaf(Value::Scalar(above)), Tree::Leaf(Value::Scalar(floor))) = (yes, no) else {
            return None;
        };
        let difference = above - floor;
        let floor = floor.as_constant()?;
        let shift = (&difference - test).as_constant()?;
        (shift.is_zero() || shift.is_one()).then(|| {
            let difference = self.number(&difference, Operator::Subtract);
            self.operate(Operator::Add, difference, literal(&floor))
        })
    }

    fn comparison(&mut self, test: &Polynomial, yes: &Tree, no: &Tree) -> Exit {
        let at_least_zero = |number: &Polynomial| Condition::AtLeastZero(number.clone());
        let (holds, fails) = (test.clone(), test.complement());
        for (zero, inside, outside) in [(&holds, yes, no), (&fails, no, yes)] {
            let facts = self.facts.with(&at_least_zero(zero), true);
            let (equal, otherwise) = match equal_part(zero, inside, outside) {
                Some(equal) => (equal, self.facts.clone()),
                None if self.facts.plainly_imply(&-zero, self.budget) => {
                    (inside, self.facts.with(&at_least_zero(zero), false))
                }
                None => continue,
            };
            let (left, right) = self.sides(zero);
            let (left, right) = if left.as_var().is_some() { (left, right) } else { (right, left) };
            let equal = self.branch(facts.with(&at_least_zero(&-zero), true), equal);
            return Exit::If(
                Comparison::Equal,
                left,
                right,
                equal,
                self.branch(otherwise, outside),
            );
        }
        // Of `a < b` and `b < a + 1`, take the one without the addition.
        let (negative, below, above) = if fails.terms().len() < holds.terms().len() {
            (fails, yes, no)
        } else {
            (holds, no, yes)
        };
        let (left, right) = self.sides(&negative);
        let below = self.branch(self.facts.with(&at_least_zero(&negative), false), below);
        let above = self.branch(self.facts.with(&at_least_zero(&negative), true), above);
        Exit::If(Comparison::Less, left, right, below, above)
    }

    fn bind(&mut self, expr: Expr) -> Var {
        if let Some((_, var)) = self.available.iter().find(|known| known.0 == expr) {
            return *var;
        }
        let var = self.names.variable();
        self.available.push((expr.clone(), var));
        self.statements.push(Statement::Let(var, expr));
        var
    }

    fn operate(&mut self, operator: Operator, left: Atom, right: Atom) -> Atom {
        let (neutral, commutes) = match operator {
            Operator::Add => (0, true),
            Operator::Multiply => (1, true),
            Operator::Subtract | Operator::SubtractSmaller => (0, false),
            Operator::Divide => (1, false),
            Operator::Remainder | Operator::Signed(_) => {
                return self.bind(Expr::Arithmetic(operator, left, right)).into();
            }
        };
        if commutes && left.as_var().is_none() && right.as_var().is_some() {
            return self.operate(operator, right, left);
        }
        match Atom::number(neutral) {
            neutral if right == neutral => left,
            neutral if commutes && left == neutral => right,
            _ => self.bind(Expr::Arithmetic(operator, left, right)).into(),
        }
    }

    fn value(&mut self, value: &Value) -> Atom {
        match value {
            Value::Scalar(number) => self.number(number, Operator::SubtractSmaller),
            Value::Node(node) => self.node(node),
        }
    }

    fn node(&mut self, node: &Node) -> Atom {
        let mut children: Vec<Atom> = node.children.iter().map(|child| self.value(child)).collect();
        let expr = match node.head {
            Head::Constructor(tag) if children.is_empty() => {
                return Atom::Constructor(tag.constructor);
            }
            Head::Constructor(tag) => Expr::Construct(tag.constructor, children),
            Head::Closure(function) => Expr::Closure(function, children),
            Head::Call(function) => Expr::Call(function, children),
            Head::Apply => Expr::Apply(children.remove(0), children),
            Head::Field(tag, position) => {
                Expr::Field(children.remove(0), tag.constructor, position)
            }
            // The last two stand here only in a wrong guess.
            Head::Dummy | Head::Fail(_) | Head::Recursion(_) => return Atom::Dummy,
        };
        self.bind(expr).into()
    }

    fn number(&mut self, number: &Polynomial, subtract: Operator) -> Atom {
        let (positive, negative) = self.sides(number);
        let numerator = self.operate(subtract, positive, negative);
        self.operate(Operator::Divide, numerator, literal(number.denominator()))
    }

    /// An operand that is not known to be at least 0 is truncated.
    fn operand(&mut self, number: &Polynomial) -> Atom {
        let is_natural = self.facts.plainly_imply(number, self.budget);
        self.number(number, if is_natural { Operator::SubtractSmaller } else { Operator::Subtract })
    }

    /// Two natural numbers whose difference is the numerator.
    fn sides(&mut self, number: &Polynomial) -> (Atom, Atom) {
        let number = self.over_variables(number.numerator());
        let positive = positive_part(&number);
        (self.sum(&positive), self.sum(&(&positive - &number)))
    }

    /// Computes each quotient and opaque result, and puts its variable in its place.
    fn over_variables(&mut self, mut number: Polynomial) -> Polynomial {
        loop {
            let compound = number.factors().filter(|factor| !matches!(factor, Factor::Symbol(_)));
            let size = |factor: &Factor| Polynomial::from(factor.clone()).size();
            let Some(factor) = compound.cloned().max_by_key(size) else { return number };
            let computed = match &factor {
                Factor::Quotient(division) => match self.with_remainder(&number, &factor, division)
                {
                    Some(shorter) => {
                        number = shorter;
                        continue;
                    }
                    None => self.divide(Operator::Divide, division),
                },
                Factor::Opaque(node) => as_polynomial(self.node(node)),
                Factor::Symbol(_) => return number,
            };
            number = number.map_factors(&mut |own| match *own == factor {
                true => computed.clone(),
                false => own.clone().into(),
            });
        }
    }

    /// Trades multiples of `divisor * quotient` for the remainder, if that saves terms.
    fn with_remainder(
        &mut self,
        number: &Polynomial,
        quotient: &Factor,
        division: &Division,
    ) -> Option<Polynomial> {
        let (_, slope) = number.as_linear_in(quotient)?;
        let (times, _) = (-&slope).reduce(&division.divisor);
        let remainder = &division.dividend - &(&division.divisor * &quotient.clone().into());
        let rest = number - &(&times * &remainder);
        (rest.terms().len() + times.terms().len() < number.terms().len())
            .then(|| &rest + &(&times * &self.divide(Operator::Remainder, division)))
    }

    /// The normal form of a dividend can be negative, so this adds divisors until it is not.
    fn divide(&mut self, operator: Operator, division: &Division) -> Polynomial {
        let raised = |times: &Polynomial| &division.dividend + &(&division.divisor * times);
        let mut shifts = (0..3).map(Polynomial::constant);
        let shift = shifts.find(|times| self.facts.plainly_imply(&raised(times), self.budget));
        let shift = shift.unwrap_or_else(|| positive_part(&-&division.dividend));
        let dividend = self.operand(&raised(&shift));
        let divisor = self.operand(&division.divisor);
        let result = as_polynomial(self.operate(operator, dividend, divisor));
        if operator == Operator::Divide { &result - &shift } else { result }
    }

    /// A polynomial over variables with positive coefficients, by Horner's rule.
    fn sum(&mut self, number: &Polynomial) -> Atom {
        let uses =
            |factor: &&Factor| number.terms().iter().filter(|t| t.factors.contains(factor)).count();
        let Some(factor @ Factor::Symbol(var)) = number.factors().max_by_key(uses) else {
            return literal(&number.constant_term());
        };
        let (rest, multiple) = number.factor_out(factor);
        let (rest, multiple) = (self.sum(&rest), self.sum(&multiple));
        let product = self.operate(Operator::Multiply, multiple, Var(*var).into());
        self.operate(Operator::Add, rest, product)
    }
}

/// Where `zero >= 0` leads to `inside`, the branch for `zero == 0`, if all else is as `outside`.
fn equal_part<'a>(zero: &Polynomial, inside: &'a Tree, outside: &Tree) -> Option<&'a Tree> {
    let Tree::Split(Condition::AtLeastZero(test), yes, no) = inside else { return None };
    if *test == zero.clone() - 1 && **yes == *outside {
        return Some(no);
    }
    (*test == -zero && **no == *outside).then_some(yes)
}

fn positive_part(number: &Polynomial) -> Polynomial {
    Polynomial::from_terms(
        number.terms().iter().filter(|term| term.coefficient.is_positive()).cloned(),
    )
}

fn literal(number: &BigInt) -> Atom {
    Atom::Number(Rc::new(number.magnitude().clone()))
}

fn as_polynomial(atom: Atom) -> Polynomial {
    match atom {
        Atom::Var(var) => Polynomial::symbol(var.0),
        Atom::Number(number) => Polynomial::constant((*number).clone()),
        Atom::Constructor(_) | Atom::Dummy => Polynomial::constant(0),
    }
}
