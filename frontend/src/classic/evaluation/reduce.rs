//! Reduction to weak head normal form, by need.
//!
//! A `fun` unfolds when a clause matches. A call of a `cofun` is already a normal form: it unfolds
//! only when it is *forced*, so infinite values and recursive types can be compared.

use super::Semantics;
use super::environment::Environment;
use super::signature::FunctionState;
use super::value::{Elimination, Kind, Memo, Quantifier, Value};
use crate::core::{Body, Copattern, DataId, FunctionId, Mode, Polarity};

impl Semantics {
    pub fn whnf(&mut self, value: &Value) -> Value {
        if self.is_at_rest(value) {
            return value.clone();
        }
        self.reduce(value).unwrap_or_else(|| value.clone())
    }

    /// Like `whnf`, but also unfolds `cofun`s for as long as a clause matches.
    pub fn force(&mut self, value: &Value) -> Value {
        let mut value = self.whnf(value);
        while let Some(unfolded) = self.unfold(&value) {
            value = unfolded;
        }
        value
    }

    /// Unfolds the call of a `cofun` once.
    pub fn unfold(&mut self, value: &Value) -> Option<Value> {
        if self.is_cofun_call(value) { self.reduce(value) } else { None }
    }

    fn is_cofun_call(&self, value: &Value) -> bool {
        matches!(value.spine().0.kind(), Kind::Function(id) if self.program[*id].is_cofun)
    }

    fn is_at_rest(&self, value: &Value) -> bool {
        match value.kind() {
            Kind::Variable(_) | Kind::Meta(_) | Kind::Suspended(..) | Kind::Case(..) => false,
            Kind::Function(_) => self.is_cofun_call(value),
            Kind::Spine(head, _) => {
                matches!(head.kind(), Kind::Data(..)) || self.is_cofun_call(value)
            }
            _ => true,
        }
    }

    /// Takes at least one step, if there is one, and goes on to weak head normal form.
    fn reduce(&mut self, value: &Value) -> Option<Value> {
        if !self.budget.spend(1) {
            return None;
        }
        match value.memo() {
            Memo::Stuck(epoch) if epoch == self.epoch => return None,
            Memo::Reduces(reduct) => return Some(self.whnf(&reduct)),
            Memo::ReducesDuring(memo) if memo.1 == self.epoch => {
                self.is_provisional = true;
                return Some(memo.0);
            }
            _ => {}
        }
        let was_provisional = std::mem::take(&mut self.is_provisional);
        let mut reduct = self.step(value);
        // Only a node that others can reach needs a memo, so tail calls run in constant space.
        while let Some(current) = reduct.as_ref().filter(|current| !self.is_at_rest(current)) {
            if current.is_shared() {
                reduct = Some(self.whnf(current));
                break;
            }
            match self.step(current) {
                Some(next) => reduct = Some(next),
                None => break,
            }
        }
        if let Some(reduct) = &reduct {
            value.remember(match self.is_provisional {
                true => Memo::ReducesDuring(Box::new((reduct.clone(), self.epoch))),
                false => Memo::Reduces(reduct.clone()),
            });
            if let Some(remembered) = &mut self.remembered {
                remembered.add(value);
            }
        }
        self.is_provisional |= was_provisional;
        reduct
    }

    fn step(&mut self, value: &Value) -> Option<Value> {
        if !self.budget.spend(1) {
            return None;
        }
        let reduct = match value.kind() {
            Kind::Suspended(environment, term) => Some(self.eval(environment, term)),
            Kind::Function(id) => self.call(*id, &[]),
            Kind::Spine(head, eliminations) => self.step_spine(head, eliminations),
            Kind::Case(scrutinee, environment, branches) => {
                let mode = match branches.clauses.first().map(|it| &it.patterns[0]) {
                    Some(Copattern::Argument(mode, _)) => *mode,
                    _ => Mode::Kept,
                };
                let scrutinee = [Elimination::Apply(mode, scrutinee.clone())];
                self.run_clauses(branches, environment, &scrutinee)
            }
            Kind::Variable(_) | Kind::Meta(_) => {
                let solution = value.solution();
                self.is_provisional |= solution.is_some();
                solution
            }
            _ => None,
        };
        reduct.or_else(|| self.step_stuck(value))
    }

    fn call(&mut self, id: FunctionId, eliminations: &[Elimination]) -> Option<Value> {
        match self.function(id).state {
            FunctionState::Defined => {}
            FunctionState::Declared => return None,
            FunctionState::Broken => {
                self.caveats.meets_broken_function = true;
                return None;
            }
        }
        let empty = Environment::default();
        match self.program[id].body.clone() {
            Body::Match(clauses) if self.may_come_again(id, &clauses, eliminations) => {
                self.shared_call(id, &clauses, eliminations)
            }
            Body::Match(clauses) => self.run_clauses(&clauses, &empty, eliminations),
            Body::Term(term) if eliminations.is_empty() => Some(self.eval(&empty, &term)),
            Body::Term(_) => {
                let value = self.function(id).value.clone();
                Some(self.whnf(&value).eliminate(eliminations))
            }
        }
    }

    fn step_spine(&mut self, head: &Value, eliminations: &[Elimination]) -> Option<Value> {
        if let Kind::Function(id) = head.kind() {
            return self.call(*id, eliminations);
        }
        let reduced = self.whnf(head);
        let (first, rest) = eliminations.split_first()?;
        let result = match (reduced.kind(), first) {
            _ if let Some(observed) = self.observe(&reduced, first) => observed,
            (Kind::Lambda(lambda), Elimination::Apply(mode, argument))
                if mode.meets(lambda.0.mode) =>
            {
                self.instantiate(&lambda.1, argument)
            }
            (Kind::Construct(id, arguments), Elimination::Project(field))
                if *id == field.constructor =>
            {
                arguments[field.position as usize].clone()
            }
            (Kind::Record(id, fields), Elimination::Project(field)) if *id == field.constructor => {
                fields[field.position as usize].clone()?
            }
            (Kind::Numeral(data, number), Elimination::Project(field)) => {
                let (id, arguments) = self.open_numeral(*data, number);
                (id == field.constructor).then(|| arguments[field.position as usize].clone())?
            }
            (Kind::Spine(inner, earlier), _) => {
                let all = earlier.iter().chain(eliminations).cloned().collect();
                return Some(Value::new(Kind::Spine(inner.clone(), all)));
            }
            _ => return (!reduced.is(head)).then(|| reduced.eliminate(eliminations)),
        };
        Some(result.eliminate(rest))
    }

    /// A value that does not compute may still be rewritten by a `case`, or have a singleton type.
    fn step_stuck(&mut self, value: &Value) -> Option<Value> {
        // Marked first, since the tests below may come back to this value.
        value.remember(Memo::Stuck(self.epoch));
        let reduct = self.rewritten(value).or_else(|| self.singleton_value(value))?;
        value.remember(Memo::Unknown);
        self.is_provisional = true;
        Some(reduct)
    }

    fn rewritten(&mut self, value: &Value) -> Option<Value> {
        let (head, eliminations) = value.spine();
        // A variable is solved, and never rewritten.
        value.as_variable().is_none().then_some(())?;
        (self.first_rewrite..self.rewrites.len()).rev().find_map(|rule| {
            let (scrutinee, pattern) = self.rewrites[rule].clone();
            let (prefix, rest) = eliminations.split_at_checked(scrutinee.spine().1.len())?;
            self.comparing(|it| it.are_same_stuck(&head.eliminate(prefix), &scrutinee))
                .then(|| pattern.eliminate(rest))
        })
    }

    /// `e : <v : A>` gives `e ≡ v`, also for a prefix `e` of a spine.
    ///
    /// That needs the arguments in `e` to fit.
    fn singleton_value(&mut self, value: &Value) -> Option<Value> {
        if !self.has_singletons {
            return None;
        }
        let (head, eliminations) = value.spine();
        let mut ty = self.head_type(head)?;
        for taken in 0..=eliminations.len() {
            let (prefix, rest) = eliminations.split_at(taken);
            ty = self.force_past_bounds(&ty);
            if let Kind::Singleton(only, _) = ty.kind() {
                self.rely_on_own_type(&head.eliminate(prefix), &ty);
                return Some(only.eliminate(rest));
            }
            ty = self.eliminate_type(&ty, head, prefix, rest.first()?)?.0;
        }
        None
    }

    pub fn head_type(&self, head: &Value) -> Option<Value> {
        match head.kind() {
            Kind::Variable(variable) => variable.ty.clone(),
            Kind::Meta(_) => Some(self.size_type()),
            Kind::Function(id) => Some(self.function(*id).ty.clone()),
            Kind::Data(id, _) => Some(self.data(*id).ty.clone()),
            _ => None,
        }
    }

    /// The type of a stuck value. A stuck `case` does not record its own.
    pub fn type_of(&mut self, value: &Value) -> Option<Value> {
        let (head, eliminations) = value.spine();
        let mut ty = self.head_type(head)?;
        for (taken, next) in eliminations.iter().enumerate() {
            ty = self.eliminate_type(&ty, head, &eliminations[..taken], next)?.0;
        }
        Some(ty)
    }

    /// Given `head prefix : ty`, the type of `head prefix next`, and the polarity and type of the
    /// argument in `next`.
    pub fn eliminate_type(
        &mut self,
        ty: &Value,
        head: &Value,
        prefix: &[Elimination],
        next: &Elimination,
    ) -> Option<(Value, Option<(Polarity, Value)>)> {
        let ty = self.carrier(ty);
        match (ty.kind(), next) {
            (Kind::Pi(pi), Elimination::Apply(mode, argument)) if self.takes(pi, *mode) => {
                Some((self.instantiate(&pi.body, argument), Some((pi.polarity, pi.domain.clone()))))
            }
            (_, Elimination::Project(field)) => {
                let (_, arguments) = ty.as_data()?;
                let mut instance =
                    self.instance(field.constructor, &arguments, &head.eliminate(prefix))?;
                Some((instance.types.swap_remove(field.position as usize), None))
            }
            _ => None,
        }
    }

    /// Whether the argument of `pi` is one of this `mode`. A binder that is not erased may be a size.
    fn takes(&mut self, pi: &Quantifier, mode: Mode) -> bool {
        match mode {
            Mode::Kept => !pi.polarity.is_erased(),
            _ => pi.polarity.is_erased() || self.is_size_type(&pi.domain),
        }
    }

    fn force_past_bounds(&mut self, ty: &Value) -> Value {
        let mut ty = self.force(ty);
        while let Kind::Bounded(_, body) | Kind::Measured(_, body) = ty.kind() {
            ty = self.force(&body.clone());
        }
        ty
    }

    /// `ty` forced, and `A` for `<e : A>`.
    pub fn without_singletons(&mut self, ty: &Value) -> Value {
        let mut ty = self.force(ty);
        while let Kind::Singleton(_, inner) = ty.kind() {
            ty = self.force(&inner.clone());
        }
        ty
    }

    /// What `value` stands for, as far as that takes no reduction.
    pub fn resolve(&mut self, value: &Value) -> Value {
        let next = match value.kind() {
            Kind::Variable(_) | Kind::Meta(_) => value.solution(),
            Kind::Suspended(environment, term) if self.budget.spend(1) => {
                Some(self.eval(environment, term))
            }
            _ => None,
        };
        next.map_or_else(|| value.clone(), |next| self.resolve(&next))
    }

    /// The type that gives the members of `ty` their form: `ty` forced, without bounds, measures
    /// and singletons.
    pub fn carrier(&mut self, ty: &Value) -> Value {
        let mut ty = self.force_past_bounds(ty);
        while let Kind::Singleton(_, inner) = ty.kind() {
            ty = self.force_past_bounds(&inner.clone());
        }
        ty
    }

    pub fn is_codata(&mut self, ty: &Value) -> bool {
        let data = self.carrier(ty).as_data();
        data.is_some_and(|(id, _)| self.program[id].is_coinductive)
    }

    pub fn is_data(&mut self, ty: &Value, data: DataId) -> bool {
        self.carrier(ty).as_data().is_some_and(|(found, _)| found == data)
    }

    pub fn is_size_type(&mut self, ty: &Value) -> bool {
        matches!(self.carrier(ty).kind(), Kind::Below { .. })
    }

    /// Whether an argument of this polarity and type exists at run time.
    pub fn mode(&mut self, polarity: Polarity, domain: &Value) -> Mode {
        match self.carrier(domain).kind() {
            Kind::Below { is_strict: true, .. } => Mode::Bounded,
            Kind::Below { .. } => Mode::Erased,
            _ if polarity.is_erased() => Mode::Erased,
            _ => Mode::Kept,
        }
    }

    /// Whether the members of `ty` are types or sizes, or functions that return them.
    pub fn yields_types_or_sizes(&mut self, ty: &Value) -> bool {
        matches!(self.final_result(ty).kind(), Kind::Sort(_) | Kind::Below { .. })
    }

    /// What a function of this type returns once it has all its arguments.
    pub fn final_result(&mut self, ty: &Value) -> Value {
        let mut ty = self.whnf(ty);
        loop {
            let next = match ty.kind() {
                Kind::Pi(pi) => self.open(pi).1,
                Kind::Bounded(_, body) | Kind::Measured(_, body) | Kind::Singleton(_, body) => {
                    body.clone()
                }
                _ => return ty,
            };
            ty = self.whnf(&next);
        }
    }
}
