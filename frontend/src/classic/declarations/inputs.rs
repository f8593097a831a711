//! The types of `main`'s arguments, as a grammar that a compiled program reads by.
//!
//! The reader checks nothing but that grammar, so it must admit only well-typed values. An erased
//! index that is used once is no constraint: `[n : Nat] -> Vec A n` reads any vector. A type that
//! ties two values together is unreadable.

use super::errors::DeclarationError;
use crate::classic::conversion::Relation;
use crate::classic::evaluation::{Elimination, Kind, Quantifier, Rollback, Semantics, Value};
use crate::classic::patterns::component_mode;
use crate::classic::sizes::Rules;
use crate::classic::trust::Trusted;
use crate::classic::typing::Side;
use crate::core::{
    Binder, ConstructorId, DataId, FunctionId, Input, InputId, Main, Mode, Parameter,
};
use crate::diagnostic::{Coded, one_line};

/// A closed index such as `Fin 100` unrolls into this many types at most.
const MOST_TYPES: usize = 4096;
/// How many enclosing types are searched for the one at hand.
const LONGEST_CYCLE: usize = 32;

/// A type's head and arguments, where a missing one is a free variable that occurs only there.
type Key = (Value, Vec<Option<Value>>);

#[derive(Clone)]
struct Enclosing {
    key: Key,
    /// The types that the key mentions. Once a constructor has solved one, it names a narrower type.
    variables: Vec<Value>,
    input: InputId,
}

struct Grammar<'a> {
    semantics: &'a mut Semantics,
    inputs: Vec<Input>,
    /// The types being described, around the one at hand.
    enclosing: Vec<Enclosing>,
    /// The erased variables that may take whatever value fits.
    free: Vec<Value>,
    /// Whether two inputs share a free type, and whether some constructor has chosen one. The reader
    /// cannot make two choices agree.
    shares_type: bool,
    chosen_type: Option<Value>,
}

impl Semantics {
    /// With a warning if `main` assumes an erased value.
    pub fn describe_main(&mut self, function: FunctionId) -> (Main, Option<Coded>) {
        let mut ty = self.function(function).ty.clone();
        let mut grammar = Grammar {
            semantics: self,
            inputs: Vec::new(),
            enclosing: Vec::new(),
            free: Vec::new(),
            shares_type: false,
            chosen_type: None,
        };
        let (mut binders, mut types) = (Vec::new(), Vec::new());
        grammar.prove_bounds(&ty);
        // A bounded size inside a recursive type is the delay of the result, and no argument.
        while let Kind::Pi(pi) = grammar.semantics.carrier(&ty).kind()
            && !(grammar.semantics.whnf(&ty).is_stuck()
                && grammar.semantics.mode(pi.polarity, &pi.domain) == Mode::Bounded)
            && binders.len() < MOST_TYPES
        {
            let mode = grammar.semantics.mode(pi.polarity, &pi.domain);
            binders.push((
                Binder { name: pi.name.clone(), mode },
                one_line(&grammar.semantics.show(&pi.domain)),
            ));
            types.push((mode, pi.domain.clone()));
            ty = grammar.choose(pi, Side::Function).1;
            grammar.prove_bounds(&ty);
        }
        let inputs = grammar.fields(&types);
        if let Some(ty) = grammar.chosen_type.take().filter(|_| grammar.shares_type) {
            grammar.assume(&ty);
        }
        let is_assumed = |grammar: &mut Grammar, ty: &Value| !grammar.is_evidently_inhabited(ty);
        let assumed =
            types.iter().position(|(mode, ty)| !mode.is_kept() && is_assumed(&mut grammar, ty));
        let mut inputs = inputs.into_iter();
        let parameters = binders.into_iter().map(|(binder, ty)| {
            let input = if binder.mode.is_kept() { inputs.next() } else { None };
            Parameter { binder, ty, input: input.unwrap_or_else(|| grammar.add(Input::Type)) }
        });
        let parameters: Vec<Parameter> = parameters.collect();
        let (returns_sequence, inputs) = (grammar.is_sequence(&ty), grammar.inputs);
        let warning = assumed.map(|position| {
            let warning = DeclarationError::AssumedArgument { ty: &parameters[position].ty };
            warning.at(self.program[function].span)
        });
        (Main { function, parameters, inputs, returns_sequence }, warning)
    }
}

impl Grammar<'_> {
    fn add(&mut self, input: Input) -> InputId {
        self.inputs.push(input);
        InputId(self.inputs.len() as u32 - 1)
    }

    /// A value for a binder, and its body. A size is as large as it may be.
    fn enter(&mut self, binder: &Quantifier) -> (Value, Value) {
        let mut value = Value::fresh(&binder.name, Some(binder.domain.clone()));
        match self.semantics.whnf(&binder.domain).kind() {
            Kind::Below { is_strict, bound } => {
                let bound = self.semantics.size(bound);
                let largest = if *is_strict { bound.predecessor() } else { Some(bound) };
                value = largest.map_or(value, |size| size.value());
            }
            _ if binder.polarity.is_erased() => self.free.push(value.clone()),
            _ => {}
        }
        let body = self.semantics.instantiate(&binder.body, &value);
        (value, body)
    }

    /// `enter` gives `#` to a binder that must be below `#`, which needs continuity as it does in a program.
    fn choose(&mut self, binder: &Quantifier, side: Side) -> (Value, Value) {
        let (value, body) = self.enter(binder);
        if self.semantics.mode(binder.polarity, &binder.domain) == Mode::Bounded
            && self.semantics.size(&value).is_infinite()
            && let Err(fault) =
                self.semantics.check_continuous(side, Rules::Containers, &binder.name, &binder.body)
        {
            self.semantics.trust_limit(&fault.part);
        }
        (value, body)
    }

    /// No caller proves the bounds at the start of `ty`, so they must hold of the sizes chosen.
    fn prove_bounds(&mut self, ty: &Value) {
        if let Kind::Bounded(bound, rest) = self.semantics.force(ty).kind() {
            if self.semantics.prove_bound(bound).is_err() {
                self.semantics.trust_limit(ty);
            }
            self.prove_bounds(rest);
        }
    }

    /// The grammar lets an erased `value` be, though nothing shows that it exists and fits.
    fn assume(&mut self, value: &Value) {
        let value = self.semantics.show(value);
        self.semantics.trust(Trusted::MadeUp { value });
    }

    fn is_free(&self, value: &Value) -> bool {
        self.free.iter().any(|free| free.is(value))
    }

    fn is_evidently_inhabited(&mut self, ty: &Value) -> bool {
        let Some((data, arguments)) = self.semantics.carrier(ty).as_data() else {
            return self.semantics.yields_types_or_sizes(ty);
        };
        let constructors = &self.semantics.program[data].constructors;
        arguments.len() == self.semantics.data(data).parameter_count
            && constructors.iter().any(|id| {
                let facts = self.semantics.constructor(*id);
                facts.parameter_patterns.is_none() && facts.arguments.is_empty()
            })
    }

    /// The inputs for the kept ones of a row of values. Two may not share a variable.
    fn fields(&mut self, types: &[(Mode, Value)]) -> Vec<InputId> {
        let kept = types.iter().filter(|(mode, _)| mode.is_kept());
        let variables: Vec<(&Value, Vec<Value>)> =
            kept.map(|(_, ty)| (ty, self.variables_of(ty))).collect();
        let uses = |wanted: &Value| {
            variables.iter().filter(|(_, all)| all.iter().any(|it| it.is(wanted))).count()
        };
        let fields = variables.iter().map(|(ty, own)| {
            match own.iter().all(|it| self.is_free(it) && (uses(it) == 1 || self.is_type(it))) {
                true => {
                    self.shares_type |= own.iter().any(|it| uses(it) > 1);
                    self.input(ty)
                }
                false => self.add(Input::Unreadable),
            }
        });
        fields.collect()
    }

    /// The free variables of `ty`. One of a singleton type may reduce to those that its type names.
    fn variables_of(&mut self, ty: &Value) -> Vec<Value> {
        let (mut all, mut next) = (self.semantics.free_variables(ty), 0);
        while let Some(variable) = all.get(next).cloned() {
            next += 1;
            let Some(own) = variable.variable_type().filter(|_| self.semantics.has_singletons)
            else {
                continue;
            };
            let named = self.semantics.free_variables(&own).into_iter();
            let new: Vec<Value> = named.filter(|it| !all.iter().any(|old| old.is(it))).collect();
            all.extend(new);
        }
        all
    }

    /// Nothing if `ty` constrains a free variable: describing it would refine that variable, and
    /// the key would no longer mean what it did.
    fn key(&mut self, ty: &Value) -> Option<Key> {
        let (head, eliminations) = ty.spine();
        let arguments = Elimination::arguments(eliminations);
        let parts = arguments.iter().map(|argument| {
            let own = self.semantics.whnf(argument);
            let uses = arguments.iter().filter(|it| self.semantics.mentions(it, &own)).count();
            match self.is_free(&own) && uses == 1 {
                true => Some(None),
                false => self.is_fixed(argument).then(|| Some(argument.clone())),
            }
        });
        let parts: Vec<Option<Value>> = parts.collect::<Option<_>>()?;
        // A key stands for its type at any index, so each free variable must admit them all.
        for taken in (0..parts.len()).filter(|taken| parts[*taken].is_none()) {
            let function = self
                .semantics
                .type_of(&head.eliminate(&eliminations[..taken]))
                .map(|ty| self.semantics.carrier(&ty));
            let own = self.semantics.whnf(&arguments[taken]).variable_type();
            if let (Some(Kind::Pi(pi)), Some(own)) = (function.as_ref().map(Value::kind), own)
                && !self.semantics.holds(Relation::Below, &pi.domain, &own)
            {
                self.assume(&arguments[taken]);
            }
        }
        self.is_fixed(head).then(|| (head.clone(), parts))
    }

    fn is_fixed(&mut self, value: &Value) -> bool {
        self.semantics.free_variables(value).iter().all(|variable| self.is_type(variable))
    }

    fn is_type(&mut self, variable: &Value) -> bool {
        let ty = variable.variable_type();
        ty.is_some_and(|ty| self.semantics.yields_types_or_sizes(&ty))
    }

    fn is_same(&mut self, a: &Key, b: &Key) -> bool {
        a.1.len() == b.1.len()
            && (a.0.is(&b.0)
                || matches!((a.0.kind(), b.0.kind()), (Kind::Data(a, _), Kind::Data(b, _)) if a == b))
            && a.1.iter().zip(&b.1).all(|parts| match parts {
                (Some(a), Some(b)) => self.semantics.holds(Relation::Equal, a, b),
                (a, b) => a.is_none() && b.is_none(),
            })
    }

    fn input(&mut self, ty: &Value) -> InputId {
        let ty = self.semantics.whnf(ty);
        let (key, outer) = (self.key(&ty), self.enclosing.len());
        let recent = self.enclosing[outer.saturating_sub(LONGEST_CYCLE)..].to_vec();
        if let Some(key) = &key
            && let Some(same) = recent.iter().find(|it| {
                it.variables.iter().all(|it| it.solution().is_none()) && self.is_same(&it.key, key)
            })
        {
            return same.input;
        }
        let id = self.add(Input::Unreadable);
        if self.inputs.len() <= MOST_TYPES {
            self.enclosing.extend(key.map(|key| {
                let parts = key.1.iter().flatten();
                let variables = parts.flat_map(|it| self.semantics.free_variables(it)).collect();
                Enclosing { key, variables, input: id }
            }));
            let forced = self.semantics.force(&ty);
            self.inputs[id.0 as usize] = self.describe(&forced, id).unwrap_or(Input::Unreadable);
            self.enclosing.truncate(outer);
        }
        id
    }

    fn describe(&mut self, ty: &Value, own: InputId) -> Option<Input> {
        match ty.kind() {
            Kind::Sort(_) => Some(Input::Type),
            Kind::Below { is_strict, bound } => {
                if *is_strict && self.semantics.size(bound).predecessor().is_none() {
                    self.assume(ty);
                }
                Some(Input::Type)
            }
            Kind::Pi(pi) if self.semantics.mode(pi.polarity, &pi.domain) == Mode::Bounded => {
                // One value is read for all sizes, at the largest.
                let size = Value::fresh(&pi.name, Some(self.semantics.size_type()));
                let family = self.semantics.instantiate(&pi.body, &size);
                if !self.semantics.varies_with(&family, &size, true) {
                    self.semantics.trust_limit(ty);
                }
                let result = self.enter(pi).1;
                Some(Input::Delayed(self.input(&result)))
            }
            Kind::Sigma(sigma) => {
                let (mode, (first, second)) =
                    (component_mode(sigma), self.choose(sigma, Side::Pair));
                if !mode.is_kept()
                    && !self.is_witnessed(&first, &sigma.domain, std::slice::from_ref(&second))
                {
                    return None;
                }
                let fields = self.fields(&[(mode, sigma.domain.clone()), (Mode::Kept, second)]);
                Some(Input::Pair(mode.is_kept().then(|| fields[0]), *fields.last()?))
            }
            _ => {
                let (data, arguments) = ty.as_data()?;
                let possible = self.semantics.possible_constructors(data, &arguments).into_iter();
                let choices = possible.map(|id| {
                    let before = self.semantics.snapshot();
                    let fields = self.constructor(id, &arguments);
                    self.semantics.roll_back(before);
                    Some((id, fields?))
                });
                let choices = choices.collect::<Option<Vec<_>>>()?;
                match self.semantics.program[data].number {
                    Some(_) => self.number(data, &choices, own),
                    None => Some(Input::Data(choices)),
                }
            }
        }
    }

    /// An erased value needs no reading if there surely is one. That a kept value's type mentions it
    /// may not fix it, so that is trusted.
    fn is_witnessed(&mut self, value: &Value, ty: &Value, kept: &[Value]) -> bool {
        if !self.semantics.whnf(value).is(value) || value.as_variable().is_none() {
            return true;
        } else if !self.is_free(value) {
            return false;
        } else if self.is_evidently_inhabited(ty) {
            return true;
        }
        let is_mentioned = kept.iter().any(|it| self.semantics.mentions(it, value));
        if is_mentioned {
            self.assume(value);
        }
        is_mentioned
    }

    /// After a target has solved the variables from `first` on: each solution must fit its variable.
    /// `own` has the constructor's arguments, each with the type that binds it.
    fn check_solutions(&mut self, id: ConstructorId, first: usize, own: &[(Value, Value)]) {
        for (position, (value, binder)) in own.iter().enumerate() {
            if let Kind::Pi(pi) = binder.kind()
                && self.semantics.constructor(id).arguments[position].is_forced
                && !self.semantics.fits_forced(value, pi)
            {
                self.assume(value);
            }
        }
        let solved = self.semantics.solved[first..].to_vec();
        for variable in solved {
            let (Some(solution), Some(ty)) = (variable.solution(), variable.variable_type()) else {
                continue;
            };
            if !self.semantics.is_size_type(&ty)
                && !self.semantics.is_evident_member(&solution, &ty)
            {
                self.assume(&solution);
            }
            if self.is_type(&variable) && own.iter().all(|(value, _)| !value.is(&variable)) {
                self.chosen_type = Some(solution);
            }
        }
    }

    fn constructor(&mut self, id: ConstructorId, arguments: &[Value]) -> Option<Vec<InputId>> {
        let mut rest = self.semantics.general_constructor_type(id, arguments);
        let outer =
            arguments.iter().flat_map(|it| self.semantics.free_variables(it)).collect::<Vec<_>>();
        let unknown = self.semantics.free_variables(&rest).into_iter();
        for part in unknown.filter(|it| !outer.iter().any(|known| known.is(it))) {
            if part.variable_type().is_none_or(|ty| !self.is_evidently_inhabited(&ty)) {
                self.assume(&part);
            }
            self.free.push(part);
        }
        let mut binders = Vec::new();
        let (mut values, mut types) = (Vec::new(), Vec::new());
        while let Kind::Pi(pi) = rest.clone().kind() {
            binders.push(rest.clone());
            let is_forced = self.semantics.constructor(id).arguments[values.len()].is_forced;
            let value;
            (value, rest) =
                if is_forced { self.semantics.open(pi) } else { self.choose(pi, Side::Function) };
            self.free.extend(is_forced.then(|| value.clone()));
            types
                .push((self.semantics.program[id].arguments[values.len()].mode, pi.domain.clone()));
            values.push(value);
        }
        let first = self.semantics.solved.len();
        self.semantics.check_target(&rest, arguments, &self.free).then_some(())?;
        self.check_solutions(id, first, &values.iter().cloned().zip(binders).collect::<Vec<_>>());
        let kept: Vec<Value> =
            types.iter().filter(|it| it.0.is_kept()).map(|it| it.1.clone()).collect();
        let mut erased = values.iter().zip(&types).filter(|(_, (mode, _))| !mode.is_kept());
        erased
            .all(|(value, (_, ty))| self.is_witnessed(value, ty, &kept))
            .then(|| self.fields(&types))
    }

    /// A number-like type admits every number, or those below a limit.
    fn number(
        &self,
        data: DataId,
        choices: &[(ConstructorId, Vec<InputId>)],
        own: InputId,
    ) -> Option<Input> {
        let predecessor = choices.iter().find_map(|(_, fields)| fields.first());
        let below = match (choices.len(), predecessor) {
            (0, _) => Some(0),
            (1, None) => Some(1),
            (2, Some(id)) if *id == own => None,
            (2, Some(id)) => match self.inputs[id.0 as usize] {
                Input::Number { below, .. } => below.map(|limit| limit + 1),
                _ => return None,
            },
            _ => return None,
        };
        Some(Input::Number { data, below })
    }

    /// Whether `ty` is an element and a rest of the same kind, perhaps delayed, or else an end.
    fn is_sequence(&mut self, ty: &Value) -> bool {
        let head = self.semantics.whnf(ty).spine().0.clone();
        let is_rest = |this: &mut Self, rest: &Value| {
            let mut rest = this.semantics.whnf(rest);
            if let Kind::Pi(pi) = rest.clone().kind()
                && this.semantics.mode(pi.polarity, &pi.domain) == Mode::Bounded
            {
                rest = this.enter(pi).1;
            }
            let rest = this.semantics.whnf(&rest);
            this.semantics.look_alike(rest.spine().0, &head)
        };
        let mut forced = self.semantics.carrier(ty);
        // The rest of a data type is in its declaration, and not in what it is given.
        if let Kind::Data(data, _) = head.kind() {
            let signature = self.semantics.data(*data).ty.clone();
            let mut arguments = forced.spine().1.to_vec();
            let (variables, _) = self.semantics.open_constructor(&signature);
            for (argument, variable) in arguments.iter_mut().zip(variables) {
                if let Elimination::Apply(_, value) = argument
                    && self.is_type(&variable)
                {
                    *value = variable;
                }
            }
            forced = head.eliminate(&arguments);
        }
        if let Kind::Pi(pi) = forced.clone().kind() {
            let delayed = self.enter(pi).1;
            forced = self.semantics.carrier(&delayed);
        }
        if let Kind::Sigma(sigma) = forced.kind() {
            let second = self.enter(sigma).1;
            return !sigma.polarity.is_erased() && is_rest(self, &second);
        }
        let Some((data, arguments)) = forced.as_data() else { return false };
        let mut links = 0;
        self.semantics.program[data].constructors.clone().into_iter().all(|id| {
            let signature = self.semantics.general_constructor_type(id, &arguments);
            let (values, _) = self.semantics.open_constructor(&signature);
            let types = self.semantics.kept(id, values.iter().filter_map(Value::variable_type));
            links += usize::from(!types.is_empty());
            matches!(&types[..], []) || matches!(&types[..], [_, rest] if is_rest(self, rest))
        }) && links == 1
    }
}
