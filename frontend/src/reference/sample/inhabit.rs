//! Finding a value of a closed type.

use super::super::value::{Environment, Thunk, Value};
use super::closed::value_of;
use super::{Sample, Sampler};
use crate::core::{ConstructorId, DataId, Domain, FunctionId, Mode, Pattern, Term, Type};

/// How deeply a sample may nest, which ends the search in a type without values.
const MAX_DEPTH: usize = 24;

pub(super) struct Goal<'p> {
    ty: Thunk<'p>,
    /// Whether its sample uses no variables from outside, and so can be made a definition.
    is_closed: bool,
    /// Whether it is a function of a bounded size.
    is_delay: bool,
    is_cycle: bool,
}

impl<'p> Sampler<'p, '_> {
    /// The sample matches `guide` where the type allows it.
    pub(super) fn inhabit(&mut self, ty: &Thunk<'p>, guide: Option<&Pattern>) -> Option<Sample> {
        let head = self.head(ty).filter(|_| self.goals.len() < MAX_DEPTH)?;
        let local = self.local(ty);
        if local.is_some() && (self.choose)(3) == 0 {
            return local.map(Sample::Variable);
        }
        let is_codata =
            matches!(head, Value::Data(id, _) if self.machine.program[id].is_coinductive);
        if let Some(again) = self.again(ty, is_codata) {
            return Some(again);
        }
        let is_closed = self.locals.iter().all(Option::is_none);
        self.goals.push(Goal { ty: ty.clone(), is_closed, is_delay: false, is_cycle: false });
        let sample = self.hiding_locals(is_codata, |this| this.introduce(ty, head, guide));
        let is_cycle = self.goals.pop().is_some_and(|goal| goal.is_cycle);
        let sample = sample.or(local.map(Sample::Variable))?;
        Some(if is_cycle { Sample::Cycle(self.goals.len(), Box::new(sample)) } else { sample })
    }

    /// What may become endless must not use variables.
    fn hiding_locals<T>(&mut self, hides: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let locals = self.locals.clone();
        if hides {
            self.locals.fill(None);
        }
        let result = work(self);
        self.locals = locals;
        result
    }

    fn local(&mut self, ty: &Thunk<'p>) -> Option<usize> {
        let locals = self.locals.clone().into_iter().enumerate().rev();
        let fitting =
            locals.filter(|(_, local)| local.as_ref().is_some_and(|it| self.are_equal(it, ty)));
        let levels: Vec<usize> = fitting.map(|(level, _)| level).collect();
        (!levels.is_empty()).then(|| levels[(self.choose)(levels.len() as u32) as usize])
    }

    /// Once the fuel is gone, ties the knot to an enclosing value if a delay lies between.
    fn again(&mut self, ty: &Thunk<'p>, is_codata: bool) -> Option<Sample> {
        let last_delay = self.goals.iter().rposition(|goal| goal.is_delay);
        let end = if is_codata { self.goals.len() } else { last_delay? + 1 };
        let cycle = (0..end).find(|&place| {
            let Goal { ty: outer, is_closed, .. } = &self.goals[place];
            self.fuel == 0 && *is_closed && self.are_equal(&outer.clone(), ty)
        })?;
        self.goals[cycle].is_cycle = true;
        Some(Sample::Again { cycle, is_codata })
    }

    fn introduce(
        &mut self,
        ty: &Thunk<'p>,
        head: Value<'p>,
        guide: Option<&Pattern>,
    ) -> Option<Sample> {
        let (form, mut environment) = match head {
            Value::Data(id, arguments) => return self.data(ty, id, &arguments, guide),
            Value::Closure(Term::Type(form), environment) => (form, environment),
            _ => return None,
        };
        match form {
            Type::Set(_) | Type::CoSet(_) => Some(Sample::Type(self.numbers)),
            Type::Below { .. } => Some(Sample::Infinity),
            Type::Singleton(value, _) => self.quote(&Thunk::of(value, &environment), Mode::Kept),
            Type::Pi(domain, codomain) => self.lambda(domain, codomain, environment),
            Type::Sigma(domain, rest) => {
                let (left, right) = match guide {
                    Some(Pattern::Pair(_, left, right)) => (Some(&**left), Some(&**right)),
                    _ => (None, None),
                };
                let first_type = Thunk::of(&domain.ty, &environment);
                let (mode, first) =
                    (self.mode(domain, &first_type), self.inhabit(&first_type, left)?);
                environment.push(value_of(&first));
                let second = self.inhabit(&Thunk::of(rest, &environment), right)?;
                Some(Sample::Pair(mode, Box::new(first), Box::new(second)))
            }
            _ => None,
        }
    }

    fn lambda(
        &mut self,
        domain: &'p Domain,
        codomain: &'p Term,
        mut environment: Environment<'p>,
    ) -> Option<Sample> {
        let ty = Thunk::of(&domain.ty, &environment);
        let (mode, head) = (self.mode(domain, &ty), self.head(&ty)?);
        let is_size = matches!(head, Value::Closure(Term::Type(Type::Below { .. }), _));
        environment.push(if is_size { Value::infinity() } else { Value::Unknown }.into());
        let result = Thunk::of(codomain, &environment);
        self.goals.last_mut()?.is_delay = mode == Mode::Bounded;
        let body = self.hiding_locals(mode == Mode::Bounded, |this| {
            let level = this.locals.len();
            this.locals.push(mode.is_kept().then_some(ty));
            match head {
                Value::Data(id, arguments)
                    if mode.is_kept()
                        && this.has_all_numbers(id, &arguments)
                        && (this.choose)(2) == 1 =>
                {
                    let number = (id, (this.choose)(4).into());
                    let branches = [this.inhabit(&result, None)?, this.inhabit(&result, None)?];
                    Some(Sample::IfEqual(level, number, Box::new(branches)))
                }
                _ => this.inhabit(&result, None),
            }
        });
        Some(Sample::Lambda(mode, Box::new(body?)))
    }

    fn has_all_numbers(&mut self, id: DataId, arguments: &[Thunk<'p>]) -> bool {
        self.machine.program[id].number.is_some() && arguments.iter().all(|it| self.is_size(it))
    }

    fn data(
        &mut self,
        ty: &Thunk<'p>,
        id: DataId,
        arguments: &[Thunk<'p>],
        guide: Option<&Pattern>,
    ) -> Option<Sample> {
        // Inside a function, constructors give the likes of `succ x`.
        if self.has_all_numbers(id, arguments) && (self.local(ty).is_none() || self.fuel == 0) {
            return Some(Sample::Number(id, self.number(guide)));
        }
        let program = self.machine.program;
        if let Some(Pattern::Constructor { id: wanted, arguments: guides, .. }) = guide
            && program[*wanted].data == id
            && let Some(sample) = self.construct(*wanted, ty, guides)
        {
            return Some(sample);
        }
        let mut constructors = program[id].constructors.clone();
        constructors
            .sort_by_key(|&id| program[id].arguments.iter().filter(|it| it.mode.is_kept()).count());
        let count = constructors.len() as u32;
        if count > 0 && self.fuel > 0 {
            self.fuel -= 1;
            constructors.rotate_left((self.choose)(count).max((self.choose)(count)) as usize);
        } else if count > 1 && constructors.iter().all(|&id| program[id].arguments.is_empty()) {
            constructors.rotate_left((self.choose)(count) as usize);
        }
        constructors.into_iter().find_map(|constructor| self.construct(constructor, ty, &[]))
    }

    fn construct(
        &mut self,
        id: ConstructorId,
        ty: &Thunk<'p>,
        guides: &[Pattern],
    ) -> Option<Sample> {
        let constructor = &self.machine.program[id];
        let (mut domains, mut target) = (Vec::new(), &*constructor.ty);
        while let Term::Type(Type::Pi(domain, rest)) = target {
            domains.push(domain);
            target = rest;
        }
        let parameter_count = domains.len().checked_sub(constructor.arguments.len())?;
        let mut solved = vec![None; domains.len()];
        self.solve(target, ty, &mut solved)?;
        let (mut environment, mut samples) = (Environment::new(FunctionId(0)), Vec::new());
        for (position, (domain, solution)) in domains.into_iter().zip(solved).enumerate() {
            let field = position.checked_sub(parameter_count);
            let binder = field.map(|at| &constructor.arguments[at]);
            let guide = field.and_then(|at| guides.get(at));
            let sample = match (&solution, binder) {
                (Some(_), None) => Sample::Forced,
                (Some(value), Some(binder)) => self.quote(value, binder.mode)?,
                (None, _) => self.inhabit(&Thunk::of(&domain.ty, &environment), guide)?,
            };
            environment.push(solution.unwrap_or_else(|| value_of(&sample)));
            samples.extend(binder.map(|_| sample));
        }
        self.are_equal(&Thunk::of(target, &environment), ty)
            .then_some(Sample::Construct(id, samples))
    }
}
