//! Occurrence analysis (Peyton Jones and Marlow, 2002): how a function uses its variables and join
//! points, which tells whether knowing a value pays.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::growth::growing_parameters;
use super::query::variables;
use miniagdac_ir::{
    Atom, Block, CallGraph, Exit, Expr, Function, FunctionId, Label, Operator, Program, Signed,
    Statement, Var,
};

/// What is done with a value, here or in the functions that it is passed to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// It is applied, forced, taken apart or compared with a literal.
    pub is_inspected: bool,
    pub is_applied: bool,
    pub is_divisor: bool,
    /// It goes to a parameter that gets larger as a recursion goes on.
    pub is_growing: bool,
}

impl Usage {
    fn include(&mut self, other: Usage) {
        self.is_inspected |= other.is_inspected;
        self.is_applied |= other.is_applied;
        self.is_divisor |= other.is_divisor;
        self.is_growing |= other.is_growing;
    }
}

/// What a function passes for a parameter when it refers to itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Course {
    #[default]
    Steady,
    /// The parameter itself, the parameter less a literal, or a field of it.
    Descending,
    Varying,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interest {
    pub usage: Usage,
    pub course: Course,
    /// This is such a parameter itself.
    grows: bool,
}

impl Interest {
    pub fn inspecting(is_inspected: bool) -> Interest {
        Interest { usage: Usage { is_inspected, ..Usage::default() }, ..Interest::default() }
    }

    /// Keeps the parameter growing after the call that showed it has been inlined.
    pub fn keep_growing(&mut self) {
        self.grows = self.usage.is_growing;
    }

    /// Whether a copy of the function for how this argument is built is likely to pay.
    pub fn wants_objects(self) -> bool {
        self.usage.is_inspected && !self.usage.is_growing
    }

    /// Whether a copy of the function for this one number is likely to pay.
    pub fn wants(self, number: &num_bigint::BigUint) -> bool {
        const UNROLL_LIMIT: u32 = 4;
        match self.course {
            Course::Steady => self.usage.is_divisor,
            Course::Descending => {
                self.usage.is_inspected && number.to_u32().is_some_and(|n| n <= UNROLL_LIMIT)
            }
            Course::Varying => false,
        }
    }

    /// Whether it is a large count. A copy for it would serve one round, and leave all the others.
    pub fn is_fuel(self, atom: &Atom) -> bool {
        let is_large = matches!(atom, Atom::Number(number) if number.bits() > 8);
        is_large && self.usage.is_inspected && !self.usage.is_divisor
    }
}

/// For each function, its interest in each parameter.
pub type Interests = PrimaryMap<FunctionId, Vec<Interest>>;

pub fn program_interests(program: &Program, finds_growth: bool) -> Interests {
    let growing = finds_growth.then(|| growing_parameters(program));
    let mut interests = Interests::default();
    for id in program.function_ids() {
        let grows = |place: usize| {
            growing
                .as_ref()
                .is_some_and(|growing| growing.contains(&(id, program[id].parameters[place])))
        };
        let places = 0..program[id].parameters.len();
        interests.push(
            places.map(|place| Interest { grows: grows(place), ..Interest::default() }).collect(),
        );
    }
    for component in CallGraph::new(program).components() {
        update_interests(program, component, &mut interests);
    }
    interests
}

/// Recomputes the interests of functions that may refer to each other.
pub fn update_interests(program: &Program, group: &[FunctionId], interests: &mut Interests) {
    // Interests only guide choices, so stopping short of the fixed point is safe.
    const ROUNDS: usize = 4;
    for _ in 0..ROUNDS {
        let mut is_settled = true;
        for &id in group {
            let function = &program[id];
            let census = Census::new(function, interests);
            let parameters = function.parameters.iter().zip(courses(id, function));
            let found = parameters.zip(&interests[id]).map(
                |((&parameter, course), &Interest { grows, .. })| {
                    let usage = census.usage[parameter];
                    Interest {
                        usage: Usage { is_growing: usage.is_growing || grows, ..usage },
                        course,
                        grows,
                    }
                },
            );
            let found: Vec<Interest> = found.collect();
            is_settled &= found == interests[id];
            interests[id] = found;
        }
        if is_settled {
            break;
        }
    }
}

fn courses(id: FunctionId, function: &Function) -> Vec<Course> {
    let mut courses = vec![Course::Steady; function.parameters.len()];
    let mut wholes = FxHashMap::default();
    function.body.for_each_block(&mut |block| {
        for statement in &block.statements {
            if let Statement::Let(part, expr) = statement
                && let Expr::Field(whole, ..)
                | Expr::Arithmetic(
                    Operator::SubtractSmaller | Operator::Subtract,
                    whole,
                    Atom::Number(_),
                ) = expr
            {
                wholes.insert(*part, whole);
            }
        }
    });
    function.body.for_each_expr(|expr| {
        if expr.function() != Some(id) {
            return;
        }
        for ((course, &parameter), argument) in
            courses.iter_mut().zip(&function.parameters).zip(expr.operands())
        {
            let step = match argument.as_var() {
                Some(var) if var == parameter => Course::Steady,
                Some(var) if wholes.get(&var) == Some(&&parameter.into()) => Course::Descending,
                _ => Course::Varying,
            };
            *course = step.max(*course);
        }
    });
    courses
}

#[derive(Clone, Debug, Default)]
pub struct JoinCensus {
    pub jumps: u32,
    pub size: usize,
    /// `None` until the body has been surveyed.
    parameters: Option<Vec<Usage>>,
}

#[derive(Clone, Debug)]
pub struct Census {
    pub usage: SecondaryMap<Var, Usage>,
    pub joins: SecondaryMap<Label, JoinCensus>,
    pub is_loop: SecondaryMap<Label, bool>,
    pub size: usize,
}

impl Census {
    pub fn new(function: &Function, interests: &Interests) -> Census {
        let mut census = Census {
            usage: SecondaryMap::with_capacity(function.variable_count as usize),
            joins: SecondaryMap::new(),
            is_loop: function.loops(),
            size: 0,
        };
        census.block(&function.body, interests);
        census
    }

    /// Sees all the uses of a variable before its definition.
    fn block(&mut self, block: &Block, interests: &Interests) {
        self.size += block.statements.len() + 1;
        for statement in &block.statements {
            if let Statement::Join(label, parameters, body) = statement {
                let before = self.size;
                self.block(body, interests);
                let join = &mut self.joins[*label];
                join.size = self.size - before;
                join.parameters = Some(parameters.iter().map(|&p| self.usage[p]).collect());
            }
        }
        block.exit.branches().for_each(|branch| self.block(branch, interests));
        self.exit(&block.exit, interests);
        for statement in block.statements.iter().rev() {
            if let Statement::Let(var, expr) = statement {
                self.expression(expr, self.usage[*var], interests);
            }
        }
    }

    fn exit(&mut self, exit: &Exit, interests: &Interests) {
        match exit {
            Exit::Tail(expr) => self.expression(expr, Usage::default(), interests),
            Exit::Jump(label, arguments) => {
                let join = &mut self.joins[*label];
                join.jumps += 1;
                for (argument, usage) in arguments.iter().zip(join.parameters.iter().flatten()) {
                    argument.as_var().into_iter().for_each(|var| self.usage[var].include(*usage));
                }
            }
            Exit::If(_, atom, Atom::Number(_), ..)
            | Exit::If(_, Atom::Number(_), atom, ..)
            | Exit::Switch(atom, ..) => self.inspect(atom),
            Exit::If(..) | Exit::ReturnMany(_) | Exit::Fail(_) => {}
        }
    }

    fn expression(&mut self, expr: &Expr, result: Usage, interests: &Interests) {
        match expr {
            Expr::Atom(_) => variables(expr).for_each(|var| self.usage[var].include(result)),
            Expr::Construct(..) => {
                let usage = Usage { is_applied: false, is_growing: false, ..result };
                variables(expr).for_each(|var| self.usage[var].include(usage));
            }
            Expr::Arithmetic(
                Operator::Divide | Operator::Remainder | Operator::Signed(Signed::Divide(_)),
                _,
                Atom::Var(divisor),
            ) => {
                self.usage[*divisor].is_divisor = true;
            }
            Expr::Arithmetic(
                Operator::Add | Operator::SubtractSmaller | Operator::Signed(Signed::Difference),
                Atom::Var(var),
                right,
            ) => {
                self.usage[*var].is_divisor |= result.is_divisor && right.as_var().is_none();
            }
            Expr::Arithmetic(..) => {}
            Expr::Field(atom, ..) | Expr::Force(atom) => self.inspect(atom),
            Expr::Apply(function, _) => {
                self.inspect(function);
                function.as_var().into_iter().for_each(|var| self.usage[var].is_applied = true);
            }
            Expr::Call(id, arguments)
            | Expr::Closure(id, arguments)
            | Expr::Suspend(_, id, arguments) => {
                for (argument, interest) in arguments.iter().zip(&interests[*id]) {
                    if let Atom::Var(var) = argument {
                        self.usage[*var].include(interest.usage);
                    }
                }
            }
        }
    }

    fn inspect(&mut self, atom: &Atom) {
        if let Atom::Var(var) = atom {
            self.usage[*var].is_inspected = true;
        }
    }
}
