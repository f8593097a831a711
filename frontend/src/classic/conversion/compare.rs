//! Conversion and subtyping: one procedure with a direction. The rules for type formers are in
//! `subtype`, and those for values that do not reduce in `stuck`.

use super::question::Comparison;
use crate::classic::evaluation::{Elimination, Kind, Quantifier, Role, Rollback, Value};
use crate::classic::sizes::Unproved;
use crate::classic::trust::Trusted;
use crate::core::{ConstructorId, DataId, Polarity};

/// How long to try whether two values that are equal by eta are also equal without it.
const STEPS_WITHOUT_ETA: u64 = 200_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Relation {
    Below,
    Equal,
}

/// The innermost reason why a comparison failed.
pub enum Mismatch {
    Values(Value, Value),
    /// Past an erased argument, two terms turned out to have types of different forms.
    Types(Value, Value),
    /// Two function or pair types whose binders have incompatible polarities.
    Polarities(Polarity, Polarity),
    SpineLengths(Value, Value),
    Size(Box<Unproved>),
    Measure(Box<Unproved>),
    /// The bound, if assumed, would close a cycle.
    Cycle(Box<Unproved>),
    MeasureNotReached,
    InfiniteLevel,
}

pub type Outcome = Result<(), Mismatch>;

/// One side of a comparison.
#[derive(Clone)]
pub struct Typed {
    pub value: Value,
    pub ty: Option<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Goal {
    pub relation: Relation,
    /// Whether a `cofun` on the left, or on the right, was unfolded on the way here. The other
    /// side then never is, or two recursive types could chase each other for ever.
    unfolded: (bool, bool),
}

impl Goal {
    pub fn new(relation: Relation) -> Goal {
        Goal { relation, unfolded: (false, false) }
    }

    pub fn flipped(self) -> Goal {
        Goal { unfolded: (self.unfolded.1, self.unfolded.0), ..self }
    }

    pub fn equal(self) -> Goal {
        Goal { relation: Relation::Equal, ..self }
    }
}

pub fn untyped(value: &Value) -> Typed {
    Typed { value: value.clone(), ty: None }
}

impl Comparison<'_> {
    /// Compares at a position of this polarity. Erased positions are skipped.
    ///
    /// That is sound because equality is of erased terms, and asks nothing of their types.
    pub fn compare_at(&mut self, polarity: Polarity, goal: Goal, a: Typed, b: Typed) -> Outcome {
        match polarity {
            Polarity::Erased => Ok(()),
            Polarity::Monotone | Polarity::StrictlyPositive => self.compare(goal, a, b),
            Polarity::Antitone => self.compare(goal.flipped(), b, a),
            Polarity::Parametric | Polarity::Unrestricted => self.compare(goal.equal(), a, b),
        }
    }

    /// The sides have different types only after an erased argument has been skipped.
    pub fn compare(&mut self, goal: Goal, a: Typed, b: Typed) -> Outcome {
        self.unless_settled(goal, a, b, |this, a, b| this.compare_afresh(goal, a, b))
    }

    fn compare_afresh(&mut self, goal: Goal, a: Typed, b: Typed) -> Outcome {
        if !self.semantics.budget.spend(1) {
            return Err(Mismatch::Values(a.value, b.value));
        }
        let has_one_type = match (&a.ty, &b.ty) {
            (Some(left), Some(right)) => left.is(right),
            _ => true,
        };
        if has_one_type && self.semantics.look_alike(&a.value, &b.value) {
            return Ok(());
        }
        // Eta at a recursive type would go on for ever, and cannot make two variables equal.
        let is_recursive = a.ty.as_ref().is_some_and(|ty| self.is_folded_function_type(ty));
        if is_recursive
            && has_one_type
            && [&a, &b]
                .iter()
                .all(|it| self.semantics.whnf(&it.value).spine().0.as_variable().is_some())
        {
            return self.compare_values(goal, a, b);
        }
        let singleton =
            [&a, &b].into_iter().find_map(|side| self.as_singleton(side).and(side.ty.clone()));
        let Some(ty) = singleton else { return self.compare_by_type(goal, a, b, has_one_type) };
        // A value whose own type is a singleton reduces to its member, and needs no help from here.
        let [first, second] = [&a, &b].map(|side| self.as_singleton(side).unwrap_or(side.clone()));
        self.compare_by_type(goal, a, b, has_one_type).or_else(|_| {
            self.compare_by_type(goal, first, second, has_one_type)?;
            self.semantics.trust_eta(&ty);
            Ok(())
        })
    }

    /// For a side of the type `<v : A>`: `v`.
    fn as_singleton(&mut self, side: &Typed) -> Option<Typed> {
        let ty = self.semantics.force(side.ty.as_ref().filter(|_| self.semantics.has_singletons)?);
        let Kind::Singleton(value, _) = ty.kind() else { return None };
        Some(Typed { value: value.clone(), ty: side.ty.clone() })
    }

    fn compare_by_type(
        &mut self,
        goal: Goal,
        mut a: Typed,
        mut b: Typed,
        has_one_type: bool,
    ) -> Outcome {
        for side in [&mut a, &mut b] {
            side.ty = side.ty.as_ref().map(|ty| self.semantics.carrier(ty));
        }
        let (Some(left), Some(right)) = (a.ty.clone(), b.ty.clone()) else {
            return self.compare_values(goal, a, b);
        };
        let outcome = match (left.kind(), right.kind()) {
            (Kind::Below { .. }, Kind::Below { .. }) => {
                self.compare_sizes(goal, &a.value, &b.value)
            }
            (Kind::Pi(first), Kind::Pi(second))
                if first.polarity.is_erased() == second.polarity.is_erased() =>
            {
                let second = if has_one_type { first } else { second };
                self.compare_pointwise(goal, (&a.value, first), (&b.value, second))
            }
            _ if !has_one_type && !have_same_form(&left, &right) => {
                return Err(Mismatch::Types(left, right));
            }
            _ => match self.compare_by_eta(goal, &a, &b) {
                Some(outcome) => outcome,
                None => self.compare_values(goal, a, b),
            },
        };
        if outcome.is_ok() && !has_one_type && !self.agree_on_relevance(&left, &right) {
            let (left, right) = (self.semantics.show(&left), self.semantics.show(&right));
            self.semantics.trust(Trusted::UnrelatedTypes { left, right });
        }
        outcome
    }

    /// An application shows whether its argument is erased, unless that is a size. So only types
    /// can tell a function that ignores a size from one that does not. A mere term ignores them all.
    fn agree_on_relevance(&mut self, a: &Value, b: &Value) -> bool {
        matches!(a.kind(), Kind::Sort(_) | Kind::Below { .. })
            || self.semantics.has_only_terms(a) && self.semantics.has_only_terms(b)
            || [(a, b), (b, a)]
                .into_iter()
                .any(|(a, b)| self.semantics.holds(Relation::Below, a, b))
    }

    /// ```text
    /// f x ≡ g x    for an arbitrary x
    /// -------------------------------
    ///             f ≡ g
    /// ```
    /// Nothing is assumed of `x`, so the equation survives any change of the domain.
    fn compare_pointwise(
        &mut self,
        goal: Goal,
        (f, first): (&Value, &Quantifier),
        (g, second): (&Value, &Quantifier),
    ) -> Outcome {
        let domain = self.semantics.without_singletons(&first.domain);
        let variable = Value::fresh_as(Role::Arbitrary, &first.name, &domain);
        let mode = self.semantics.mode(first.polarity, &first.domain);
        let left = self.semantics.instantiate(&first.body, &variable);
        let right = match std::ptr::eq(first, second) {
            true => left.clone(),
            false => self.semantics.instantiate(&second.body, &variable),
        };
        let a = Typed { value: f.apply(mode, &variable), ty: Some(left) };
        let b = Typed { value: g.apply(mode, &variable), ty: Some(right) };
        match (self.compare(goal, a.clone(), b.clone()), domain.kind()) {
            (Err(_), Kind::Below { is_strict, bound })
                if !first.polarity.is_erased() && !self.semantics.size(bound).is_infinite() =>
            {
                self.scoped(|this| {
                    this.semantics.assume(&variable, *is_strict, bound, false);
                    this.compare(goal, a, b)
                })?;
                self.semantics.trust(Trusted::BoundedLambda);
                Ok(())
            }
            (outcome, _) => outcome,
        }
    }

    fn is_folded_function_type(&mut self, ty: &Value) -> bool {
        self.semantics.whnf(ty).is_stuck() && matches!(self.semantics.force(ty).kind(), Kind::Pi(_))
    }

    pub fn compare_sizes(&mut self, goal: Goal, a: &Value, b: &Value) -> Outcome {
        self.semantics.prove_size(a, false, b)?;
        match goal.relation {
            Relation::Below => Ok(()),
            Relation::Equal => self.semantics.prove_size(b, false, a),
        }
    }

    /// All members of an empty or unit type are equal, and two members of an inductive record type
    /// that is not recursive are equal if their fields are.
    ///
    /// For a tuple that is surjective pairing, which untyped terms may satisfy too. Otherwise it
    /// holds only of members, so it needs evidence for both sides.
    fn compare_by_eta(&mut self, goal: Goal, a: &Typed, b: &Typed) -> Option<Outcome> {
        let types = (a.ty.as_ref()?, b.ty.as_ref()?);
        let (data, left) = types.0.as_data()?;
        if !self.semantics.is_empty(data) && !self.semantics.is_unit(data) {
            if !self.semantics.data(data).is_record_like
                || self.semantics.program[data].is_coinductive
            {
                return None;
            }
            let (_, right) = types.1.as_data()?;
            let left = self.semantics.record_instance(data, &left, &a.value)?;
            if self.semantics.constructor(left.constructor).is_recursive {
                return None;
            }
            let right = self.semantics.instance(left.constructor, &right, &b.value)?;
            let (fields, types) =
                ((&left.values[..], &right.values[..]), (Some(types.0), Some(types.1)));
            let outcome = self.compare_arguments(goal, left.constructor, fields, types);
            if outcome.is_err() || self.is_tuple(data) {
                return Some(outcome);
            }
        }
        let is_proved = self.semantics.is_evident_member(&a.value, types.0)
            && self.semantics.is_evident_member(&b.value, types.1)
            || self.semantics.brief_trial(STEPS_WITHOUT_ETA, |it| {
                it.comparing(|it| it.compare_values(goal, a.clone(), b.clone())).is_ok()
            }) == Some(true);
        if !is_proved {
            self.semantics.trust_eta(types.0);
        }
        Some(Ok(()))
    }

    /// One constructor, with at least one kept argument.
    fn is_tuple(&self, data: DataId) -> bool {
        matches!(self.semantics.program[data].constructors[..], [only] if self.semantics.program[only].arguments.iter().any(|it| it.mode.is_kept()))
    }

    fn compare_values(&mut self, mut goal: Goal, mut a: Typed, mut b: Typed) -> Outcome {
        for round in 1u64.. {
            (a.value, b.value) = (self.semantics.whnf(&a.value), self.semantics.whnf(&b.value));
            if a.value.is(&b.value) && self.semantics.budget.exhausted.is_none() {
                return Ok(());
            }
            if !self.peel_successors(&mut a, &mut b)
                && !self.unfold_one_side(&mut goal, &mut a, &mut b)
            {
                break;
            }
            // Ever more rarely, so that a long number does not pay for it at each successor.
            if (round < 16 || round.is_power_of_two())
                && self.semantics.look_alike(&a.value, &b.value)
            {
                return Ok(());
            }
        }
        self.compare_heads(goal, &a, &b)
    }

    /// Numbers are compared in a loop, since a million successors would not fit on the stack.
    fn peel_successors(&mut self, a: &mut Typed, b: &mut Typed) -> bool {
        let kinds = (a.value.kind(), b.value.kind());
        if matches!(kinds, (Kind::Numeral(..), Kind::Numeral(..)))
            || self.semantics.builder(&a.value) != self.semantics.builder(&b.value)
            || !self.semantics.budget.spend(1)
        {
            return false;
        }
        let (Some(left), Some(right)) =
            (self.semantics.predecessor(&a.value), self.semantics.predecessor(&b.value))
        else {
            return false;
        };
        (*a, *b) = (untyped(&left), untyped(&right));
        true
    }

    /// Unfolds a `cofun` if exactly one side can be. A side that ends in a projection goes first,
    /// as productivity bounds that.
    fn unfold_one_side(&mut self, goal: &mut Goal, a: &mut Typed, b: &mut Typed) -> bool {
        let projects = |side: &Typed| {
            side.value.spine().1.iter().any(|it| matches!(it, Elimination::Project(_)))
        };
        // What such a type wraps may be the same call as the other side.
        if matches!(a.value.kind(), Kind::Measured(..) | Kind::Bounded(..) | Kind::Singleton(..))
            && goal.relation == Relation::Below
        {
            return false;
        }
        match (self.semantics.unfold(&a.value), self.semantics.unfold(&b.value)) {
            (Some(_), Some(_)) if projects(a) && self.are_same_stuck(&a.value, &b.value) => {
                return false;
            }
            (Some(left), _) if projects(a) => a.value = left,
            (_, Some(right)) if projects(b) => b.value = right,
            (Some(left), None) if !goal.unfolded.1 => (a.value, goal.unfolded.0) = (left, true),
            (None, Some(right)) if !goal.unfolded.0 => (b.value, goal.unfolded.1) = (right, true),
            _ => return false,
        }
        true
    }

    fn compare_heads(&mut self, goal: Goal, a: &Typed, b: &Typed) -> Outcome {
        let differ = || Err(Mismatch::Values(a.value.clone(), b.value.clone()));
        match (a.value.kind(), b.value.kind()) {
            (Kind::Size(_), _) | (_, Kind::Size(_)) => self.compare_sizes(goal, &a.value, &b.value),
            (Kind::Lambda(lambda), _) | (_, Kind::Lambda(lambda)) => {
                let variable = Value::fresh(&lambda.0.name, None);
                let applied = |side: &Typed| untyped(&side.value.apply(lambda.0.mode, &variable));
                self.compare(goal, applied(a), applied(b))
            }
            (Kind::Numeral(one, first), Kind::Numeral(other, second))
                if (one, first) == (other, second) =>
            {
                Ok(())
            }
            (Kind::Numeral(..), Kind::Numeral(..)) => differ(),
            (Kind::Construct(..) | Kind::Numeral(..), _) => {
                match (
                    self.semantics.as_constructor(&a.value),
                    self.semantics.as_constructor(&b.value),
                ) {
                    (Some((id, left)), Some((other, right))) if id == other => self
                        .compare_arguments(
                            goal,
                            id,
                            (&left, &right),
                            (a.ty.as_ref(), b.ty.as_ref()),
                        ),
                    _ => differ(),
                }
            }
            (Kind::Pair(mode, one, first), Kind::Pair(same, other, second)) if mode == same => {
                let ((one, first), (other, second)) =
                    (self.components(a, one, first), self.components(b, other, second));
                if mode.is_kept() {
                    self.compare(goal.equal(), one, other)?;
                }
                self.compare(goal.equal(), first, second)
            }
            (Kind::Record(one, first), Kind::Record(other, second)) if one == other => {
                first.iter().zip(second).try_for_each(|fields| match fields {
                    (Some(a), Some(b)) => self.compare(goal.equal(), untyped(a), untyped(b)),
                    (None, None) => Ok(()),
                    _ => differ(),
                })
            }
            _ => self.compare_types(goal, &a.value, &b.value, None),
        }
    }

    fn components(&mut self, pair: &Typed, first: &Value, second: &Value) -> (Typed, Typed) {
        let (mut first, mut second) = (untyped(first), untyped(second));
        if let Some(Kind::Sigma(sigma)) = pair.ty.as_ref().map(Value::kind) {
            first.ty = Some(sigma.domain.clone());
            second.ty = Some(self.semantics.instantiate(&sigma.body, &first.value));
        }
        (first, second)
    }

    fn compare_arguments(
        &mut self,
        goal: Goal,
        id: ConstructorId,
        values: (&[Value], &[Value]),
        types: (Option<&Value>, Option<&Value>),
    ) -> Outcome {
        let mut signature =
            |ty: Option<&Value>| self.semantics.constructor_type(id, &ty?.as_data()?.1).ok();
        let left = signature(types.0);
        let is_shared = types.0.zip(types.1).is_some_and(|(left, right)| left.is(right));
        let right = if is_shared { left.clone() } else { signature(types.1) };
        let spine = |values: &[Value]| -> Vec<Elimination> {
            let modes = self.semantics.program[id].arguments.iter().map(|binder| binder.mode);
            modes.zip(values).map(|(mode, it)| Elimination::Apply(mode, it.clone())).collect()
        };
        let (first, second) = (spine(values.0), spine(values.1));
        self.compare_spines(goal, &Value::new(Kind::Unknown), (&first, &second), (left, right))
    }
}

fn have_same_form(a: &Value, b: &Value) -> bool {
    let data = |ty: &Value| -> Option<DataId> { ty.as_data().map(|(id, _)| id) };
    match (a.kind(), b.kind()) {
        (Kind::Sigma(a), Kind::Sigma(b)) => a.polarity.is_erased() == b.polarity.is_erased(),
        (Kind::Sort(a), Kind::Sort(b)) => std::mem::discriminant(a) == std::mem::discriminant(b),
        _ => a.is_stuck() && b.is_stuck() || data(a).is_some() && data(a) == data(b),
    }
}
