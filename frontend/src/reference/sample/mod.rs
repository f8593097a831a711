//! Sample arguments for a definition, made up from its type.
//!
//! The arguments are chosen left to right, so each type is closed by the time that it is needed,
//! and the reference evaluator can compute it. A type parameter or a postulated type is the
//! natural numbers, and every size is `#`.

mod aim;
mod closed;
mod inhabit;
mod syntax;

use std::rc::Rc;

use num_bigint::BigUint;

use super::machine::Machine;
use super::value::{Environment, Thunk, Value};
use crate::core::{
    Body, ConstructorId, Copattern, DataId, FunctionId, Mode, Pattern, Program, Term, Type,
};

pub use aim::Aim;
pub use syntax::number_type;

/// The evaluation steps for finding one list of arguments.
const BUDGET: u64 = 50_000;

/// An arity that is computed from an argument may be large.
const MAX_ARGUMENTS: usize = 32;

/// How often to try for another value of an erased argument.
const ALTERNATIVES: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Sample {
    Infinity,
    Type(DataId),
    /// An erased argument that is determined by the type, and has no text here.
    Forced,
    Number(DataId, BigUint),
    Construct(ConstructorId, Vec<Sample>),
    Pair(Mode, Box<Sample>, Box<Sample>),
    Lambda(Mode, Box<Sample>),
    /// Counted from the outermost lambda.
    Variable(usize),
    /// Tests whether a variable is this number.
    IfEqual(usize, (DataId, BigUint), Box<[Sample; 2]>),
    /// An endless value, which has a number so that [`Sample::Again`] can refer to it.
    Cycle(usize, Box<Sample>),
    /// It is codata, which must be delayed, or else lies under a function of a bounded size.
    Again {
        cycle: usize,
        is_codata: bool,
    },
}

pub struct Argument {
    pub mode: Mode,
    pub sample: Sample,
    /// For an erased argument, perhaps a different value of its type.
    pub alternative: Option<Sample>,
}

/// Why there are no arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The result is a type or a size, so there is nothing to compare.
    StaticResult,
    /// No value was found for the argument at this position, from 1. Other choices may find one.
    NoValue(usize),
    /// A type could not be computed.
    UnknownType,
}

/// Gives a number below its argument. The smaller the numbers, the simpler the samples.
pub type Choose<'a> = &'a mut dyn FnMut(u32) -> u32;

/// All the arguments of a definition. `numbers` comes from [`number_type`].
pub fn arguments(
    program: &Program,
    id: FunctionId,
    numbers: DataId,
    choose: Choose,
) -> Result<Vec<Argument>, Refusal> {
    aimed_arguments(program, id, numbers, &Aim::default(), choose)
}

/// The same, with the numbers that `aim` asks for.
pub fn aimed_arguments(
    program: &Program,
    id: FunctionId,
    numbers: DataId,
    aim: &Aim,
    choose: Choose,
) -> Result<Vec<Argument>, Refusal> {
    let patterns = match (&program[id].body, aim.clause) {
        (Body::Match(body), Some(index)) => {
            body.clauses.get(index).map_or(&[][..], |it| &it.patterns)
        }
        _ => &[],
    };
    let mut guides = patterns.iter().map_while(|copattern| match copattern {
        Copattern::Argument(_, pattern) => Some(pattern),
        Copattern::Project(_) => None,
    });
    let (mut console, mut budget) = (String::new(), BUDGET);
    let mut machine = Machine::new(program, &mut console, &mut budget);
    machine.stand_in = Some(numbers);
    let (locals, goals) = Default::default();
    let mut sampler =
        Sampler { machine, choose, aim: aim.clone(), numbers, locals, goals, fuel: 0 };
    let mut arguments = Vec::new();
    let mut ty = Thunk::of(&program[id].ty, &Environment::new(id));
    while arguments.len() < MAX_ARGUMENTS {
        let (domain, codomain, mut environment) = match sampler.head(&ty) {
            Some(Value::Closure(Term::Type(Type::Pi(domain, codomain)), environment)) => {
                (domain, codomain, environment)
            }
            Some(Value::Closure(
                Term::Type(Type::Set(_) | Type::CoSet(_) | Type::Below { .. }),
                _,
            )) => {
                return Err(Refusal::StaticResult);
            }
            Some(_) => break,
            None => return Err(Refusal::UnknownType),
        };
        let expected = Thunk::of(&domain.ty, &environment);
        let mode = sampler.mode(domain, &expected);
        let sample = sampler
            .argument(&expected, guides.next())
            .ok_or(Refusal::NoValue(arguments.len() + 1))?;
        let alternative =
            if mode.is_kept() { None } else { sampler.other_than(&sample, &expected) };
        environment.push(closed::value_of(&sample));
        ty = Thunk::of(codomain, &environment);
        arguments.push(Argument { mode, sample, alternative });
    }
    Ok(arguments)
}

struct Sampler<'p, 'c> {
    machine: Machine<'p, 'c>,
    choose: Choose<'c>,
    aim: Aim,
    numbers: DataId,
    /// The type of each enclosing lambda's variable, if it may be used.
    locals: Vec<Option<Thunk<'p>>>,
    /// The types whose samples are being made, the outermost first.
    goals: Vec<inhabit::Goal<'p>>,
    /// How many more constructors may be picked freely. Then the simplest are.
    fuel: u32,
}

impl<'p> Sampler<'p, '_> {
    fn argument(&mut self, ty: &Thunk<'p>, guide: Option<&Pattern>) -> Option<Sample> {
        self.fuel = (self.choose)(12);
        self.inhabit(ty, guide)
    }

    fn other_than(&mut self, sample: &Sample, ty: &Thunk<'p>) -> Option<Sample> {
        match sample {
            Sample::Infinity | Sample::Type(_) => Some(Sample::Forced),
            _ => {
                let aim = std::mem::take(&mut self.aim);
                let mut others = (0..ALTERNATIVES).map_while(|_| self.argument(ty, None));
                let other = others.find(|other| other != sample);
                self.aim = aim;
                other
            }
        }
    }
}

impl Sample {
    /// Adds a definition to `program` for each endless value.
    pub fn to_term(&self, program: &mut Program) -> Rc<Term> {
        syntax::Builder { program, depth: 0, lambdas: Vec::new(), cycles: Vec::new() }.term(self)
    }
}
