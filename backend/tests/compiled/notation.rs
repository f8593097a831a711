//! A notation for IR programs, so that a test can have exactly the shape that it is about.
//!
//! ```text
//! data nil cons/2;
//! fun head xs { switch xs { cons { return field xs cons 0 } _ { fail } } }
//! eval one { let xs = cons(1 nil) return head(xs) }
//! ```
//!
//! The parameters of a function named `main` are numbers.

use std::collections::HashMap;
use std::rc::Rc;

use miniagdac_ir::*;

struct Parser<'a> {
    /// In reverse.
    tokens: Vec<&'a str>,
    functions: HashMap<&'a str, FunctionId>,
    constructors: HashMap<&'a str, ConstructorId>,
    variables: HashMap<&'a str, Var>,
    labels: HashMap<&'a str, Label>,
    names: Names,
    program: Program,
}

pub fn parse(text: &str) -> Program {
    let spaced =
        "(){};".chars().fold(text.to_owned(), |text, it| text.replace(it, &format!(" {it} ")));
    let tokens: Vec<&str> = spaced.split_whitespace().collect();
    let definitions = tokens.windows(2).filter(|it| ["fun", "const", "eval"].contains(&it[0]));
    let mut parser = Parser {
        functions: definitions.zip(0..).map(|(it, id)| (it[1], FunctionId(id))).collect(),
        tokens: tokens.into_iter().rev().collect(),
        constructors: HashMap::new(),
        variables: HashMap::new(),
        labels: HashMap::new(),
        names: Names::default(),
        program: Program::default(),
    };
    while let Some(keyword) = parser.tokens.pop() {
        match keyword {
            "data" | "codata" => parser.data(keyword == "codata"),
            _ => parser.function(keyword),
        }
    }
    check(&parser.program).expect("the test's program should be well formed");
    parser.program
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> &'a str {
        self.tokens.pop().expect("the program ends too early")
    }

    fn take(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn until<T>(&mut self, end: &str, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        std::iter::from_fn(|| (!self.take(end)).then(|| item(self))).collect()
    }

    fn data(&mut self, is_coinductive: bool) {
        let entries = self.until(";", Self::next);
        let first = self.program.constructors.len() as u32;
        for (entry, id) in entries.iter().zip(first..) {
            let (name, count) = entry.split_once('/').unwrap_or((entry, "0"));
            self.constructors.insert(name, ConstructorId(id));
            self.program.constructors.push(Constructor {
                name: name.into(),
                siblings: first..first + entries.len() as u32,
                notation: if name == "pair" { Notation::Pair } else { Notation::Named },
                is_coinductive,
                fields: vec![FieldKind::Plain; count.parse().unwrap()],
            });
        }
    }

    /// `fun name*2 a b { ... }` has two results.
    fn function(&mut self, keyword: &str) {
        let name = self.next();
        let id = self.functions[name];
        let parameters = self.until("{", Self::bind);
        if name == "main" {
            let parameter = Parameter { name: "n".into(), ty: "Nat".into(), input: InputId(0) };
            self.program.main = Some(Main {
                function: id,
                parameters: vec![parameter; parameters.len()],
                inputs: vec![Input::Number { below: None, unary: None }],
                returns_sequence: true,
            });
        }
        self.program.evals.extend((keyword == "eval").then(|| (name.into(), id)));
        let body = self.block();
        let mut function =
            Function::new(name.into(), parameters, body, std::mem::take(&mut self.names));
        function.is_constant = keyword == "const";
        function.result_count = name.split_once('*').map_or(1, |it| it.1.parse().unwrap());
        self.program.functions.push(function);
    }

    fn bind(&mut self) -> Var {
        let (name, var) = (self.next(), self.names.variable());
        self.variables.insert(name, var);
        var
    }

    /// Starts after its brace.
    fn block(&mut self) -> Block {
        let statements = std::iter::from_fn(|| self.statement()).collect();
        let exit = self.exit();
        assert_eq!(self.next(), "}");
        Block { statements, exit }
    }

    fn braced(&mut self) -> Block {
        assert_eq!(self.next(), "{");
        self.block()
    }

    fn statement(&mut self) -> Option<Statement> {
        if self.take("let") {
            let vars = self.until("=", Self::bind);
            return Some(match self.expr() {
                Expr::Call(id, arguments) if vars.len() > 1 => {
                    Statement::LetMany(vars, id, arguments)
                }
                expr => Statement::Let(vars[0], expr),
            });
        }
        if self.take("join") {
            let (name, label) = (self.next(), self.names.label());
            self.labels.insert(name, label);
            return Some(Statement::Join(label, self.until("{", Self::bind), self.block()));
        }
        self.take("fill").then(|| Statement::Fill {
            object: self.atom().as_var().unwrap(),
            field: self.next().parse().unwrap(),
            value: self.atom(),
        })
    }

    fn exit(&mut self) -> Exit {
        match self.next() {
            "return" => Exit::Tail(self.expr()),
            "results" => Exit::ReturnMany(self.atoms()),
            "fail" => Exit::Fail("no clause".into()),
            "jump" => {
                let name = self.next();
                Exit::Jump(self.labels[name], self.atoms())
            }
            "if" => {
                let left = self.atom();
                let by = match self.next() {
                    "<" => Comparison::Less,
                    "below" => Comparison::SignedLess,
                    _ => Comparison::Equal,
                };
                Exit::If(by, left, self.atom(), self.braced().into(), self.braced().into())
            }
            "switch" => {
                let (value, _) = (self.atom(), self.next());
                let mut arms = self.until("}", |this| (this.next(), this.braced()));
                let default = arms.pop_if(|arm| arm.0 == "_").map(|arm| arm.1.into());
                let cases = arms.into_iter().map(|(name, arm)| (self.constructors[name], arm));
                Exit::Switch(value, cases.collect(), default)
            }
            other => panic!("`{other}` starts no exit"),
        }
    }

    fn expr(&mut self) -> Expr {
        let name = self.next();
        let mut function = || self.functions[self.tokens.pop().unwrap()];
        match name {
            "closure" => Expr::Closure(function(), self.atoms()),
            "thunk" => Expr::Suspend(Suspension::Thunk, function(), self.atoms()),
            "memo" => Expr::Suspend(Suspension::Memo, function(), self.atoms()),
            "apply" => Expr::Apply(self.atom(), self.atoms()),
            "force" => Expr::Force(self.atom()),
            "field" => {
                let (object, constructor) = (self.atom(), self.next());
                Expr::Field(object, self.constructors[constructor], self.next().parse().unwrap())
            }
            _ if self.tokens.last() == Some(&"(") => match self.constructors.get(name) {
                Some(&id) => Expr::Construct(id, self.atoms()),
                None => Expr::Call(self.functions[name], self.atoms()),
            },
            _ => {
                self.tokens.push(name);
                let left = self.atom();
                let operator = OPERATORS.into_iter().find(|it| self.take(it.0));
                operator.map_or(Expr::Atom(left.clone()), |it| {
                    Expr::Arithmetic(it.1, left, self.atom())
                })
            }
        }
    }

    fn atoms(&mut self) -> Vec<Atom> {
        assert_eq!(self.next(), "(");
        self.until(")", Self::atom)
    }

    fn atom(&mut self) -> Atom {
        match self.next() {
            "_" => Atom::Dummy,
            name if self.constructors.contains_key(name) => {
                Atom::Constructor(self.constructors[name])
            }
            name => match name.parse() {
                Ok(number) => Atom::Number(Rc::new(number)),
                Err(_) => Atom::Var(self.variables[name]),
            },
        }
    }
}

const OPERATORS: [(&str, Operator); 14] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("--", Operator::SubtractSmaller),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("%", Operator::Remainder),
    ("difference", Operator::Signed(Signed::Difference)),
    ("distance", Operator::Signed(Signed::Distance)),
    ("plus", Operator::Signed(Signed::Add)),
    ("minus", Operator::Signed(Signed::Subtract)),
    ("times", Operator::Signed(Signed::Multiply)),
    ("quot", Operator::Signed(Signed::Divide(Rounding::TowardZero))),
    ("floor", Operator::Signed(Signed::Divide(Rounding::Down))),
    ("euclid", Operator::Signed(Signed::Divide(Rounding::Euclidean))),
];
