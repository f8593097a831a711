//! Unifying a constructor's target with a type. There are two entry points.
//!
//! *Learning* starts from a value that exists, so the equations are true, and draws only what they
//! imply. It drops what it cannot use: nothing is learnt from an erased position or at a unit type,
//! and a stuck call never clashes with anything. Its `Done` therefore proves nothing.
//!
//! *Checking* asks whether the equations are true. It drops none.

use rustc_hash::FxHashSet;

use super::compare::{Goal, Mismatch, Relation, Typed};
use crate::classic::evaluation::{Elimination, Fingerprint, Kind, Semantics, Sort, Value};
use crate::classic::sizes::NormalSize;
use crate::classic::trust::Trusted;
use crate::core::{ConstructorId, DataId, Polarity};

#[derive(Clone, Copy)]
pub enum Solvable<'a> {
    /// Checking a clause: these are flexible, and what they cannot settle must hold as it stands.
    /// With `confirms`, a dotted constructor that meets a constructor takes effect.
    These { variables: &'a [Value], confirms: bool },
    /// Looking for a clash: any variable may be refined, and open equations are dropped.
    Any,
}

pub enum Unified {
    Done,
    Clash,
    Stuck(Mismatch),
}

impl Solvable<'_> {
    fn has(&self, value: &Value) -> bool {
        match self {
            Solvable::These { variables, .. } => variables.iter().any(|it| it.is(value)),
            Solvable::Any => value.as_variable().is_some(),
        }
    }
}

/// `left = right`, at a position of this polarity.
#[derive(Clone)]
struct Equation {
    left: Value,
    right: Value,
    ty: Option<Value>,
    polarity: Polarity,
}

pub struct Unifier<'a> {
    semantics: &'a mut Semantics,
    solvable: Solvable<'a>,
    /// The equations that have been taken apart. One that comes again, by sharing, has nothing to add.
    opened: FxHashSet<[Fingerprint; 2]>,
    /// The equations that a pattern has met at erased positions.
    pub skipped: Vec<(Value, Value)>,
}

impl Semantics {
    /// Whether `target`, a data type applied, lies below the same type at `arguments` for some
    /// values of the `flexible` variables, which it solves. Learning only proposes those values,
    /// and subtyping has the last word.
    pub fn check_target(
        &mut self,
        target: &Value,
        arguments: &[Value],
        flexible: &[Value],
    ) -> bool {
        let solvable = Solvable::These { variables: flexible, confirms: false };
        let Unified::Done = Unifier::new(self, solvable).learn_from_target(target, arguments, None)
        else {
            return false;
        };
        let target = self.whnf(target);
        let (head, own) = target.spine();
        let wanted = own.iter().zip(arguments).map(|(own, argument)| match own {
            Elimination::Apply(mode, _) => Elimination::Apply(*mode, argument.clone()),
            projection => projection.clone(),
        });
        let wanted = head.eliminate(&wanted.collect::<Vec<_>>());
        self.relate(Relation::Below, &target, &wanted, None).is_ok()
    }
}

impl<'a> Unifier<'a> {
    pub fn new(semantics: &'a mut Semantics, solvable: Solvable<'a>) -> Unifier<'a> {
        Unifier { semantics, solvable, opened: FxHashSet::default(), skipped: Vec::new() }
    }

    /// What follows if a value of `target` is one of the same type at `arguments`. The argument at
    /// the position `left_out` teaches nothing.
    pub fn learn_from_target(
        &mut self,
        target: &Value,
        arguments: &[Value],
        left_out: Option<usize>,
    ) -> Unified {
        let Some((data, own)) = self.semantics.whnf(target).as_data() else { return Unified::Done };
        let mut equations =
            self.equations(Some(self.semantics.data(data).ty.clone()), &own, arguments);
        if let Some(position) = left_out {
            equations.remove(position);
        }
        let outcome = self.unify_all(&equations);
        match (&outcome, self.solvable) {
            // A later equation may have refined the variable that an earlier one was stuck on.
            (Unified::Stuck(_), Solvable::Any) => {
                self.opened.clear();
                self.unify_all(&equations)
            }
            _ => outcome,
        }
    }

    /// What follows from `left = right : ty`.
    pub fn learn_from_equation(
        &mut self,
        left: &Value,
        right: &Value,
        ty: &Value,
        polarity: Polarity,
    ) -> Unified {
        let (left, right, ty) = (left.clone(), right.clone(), Some(ty.clone()));
        self.unify(&Equation { left, right, ty, polarity })
    }

    /// Pairs up two lists of arguments for a function of type `ty`.
    fn equations(
        &mut self,
        mut ty: Option<Value>,
        left: &[Value],
        right: &[Value],
    ) -> Vec<Equation> {
        let mut equations = Vec::new();
        for (left, right) in left.iter().cloned().zip(right.iter().cloned()) {
            let mut equation = Equation { left, right, ty: None, polarity: Polarity::Parametric };
            let function = ty.take().map(|ty| self.semantics.whnf(&ty));
            if let Some(Kind::Pi(pi)) = function.as_ref().map(Value::kind) {
                (equation.ty, equation.polarity) = (Some(pi.domain.clone()), pi.polarity);
                ty = Some(self.semantics.instantiate(&pi.body, &equation.right));
            }
            equations.push(equation);
        }
        equations
    }

    fn unify_all(&mut self, equations: &[Equation]) -> Unified {
        let mut outcome = Unified::Done;
        for equation in equations {
            match (self.unify(equation), self.solvable) {
                (Unified::Done, _) => {}
                (stuck @ Unified::Stuck(_), Solvable::Any) => outcome = stuck,
                (failure, _) => return failure,
            }
        }
        outcome
    }

    /// Each step holds of untyped terms: constructors are distinct and injective, and a variable
    /// equals its solution. A type serves only to drop an equation, or to find that it is one of
    /// sizes.
    fn unify(&mut self, equation: &Equation) -> Unified {
        if equation.polarity.is_erased()
            && matches!(self.solvable, Solvable::These { confirms: true, .. })
        {
            self.skipped.push((equation.left.clone(), equation.right.clone()));
        }
        if equation.polarity.is_erased() || equation.left.is(&equation.right) {
            return Unified::Done;
        }
        if !self.semantics.budget.spend(1) {
            return Unified::Stuck(Mismatch::Values(equation.left.clone(), equation.right.clone()));
        }
        let ty = equation.ty.as_ref().map(|ty| self.semantics.carrier(ty));
        if let Some(Kind::Below { .. }) = ty.as_ref().map(Value::kind) {
            return self.unify_sizes(equation);
        }
        let data = ty.as_ref().and_then(Value::as_data);
        // A variable is solved before the other side is evaluated, if it can be.
        let (left, right) =
            (self.semantics.resolve(&equation.left), self.semantics.resolve(&equation.right));
        if self.solve_either(&left, &right) {
            return Unified::Done;
        }
        let (left, right) = (self.semantics.whnf(&left), self.semantics.whnf(&right));
        if self.solve_either(&left, &right) {
            return Unified::Done;
        }

        if data
            .as_ref()
            .is_some_and(|(id, _)| self.semantics.is_unit(*id) || self.semantics.is_empty(*id))
        {
            return Unified::Done;
        }
        if self.lies_under_constructors(&left, &right)
            || self.lies_under_constructors(&right, &left)
        {
            return Unified::Clash;
        }
        let (left, right) = (self.semantics.force(&left), self.semantics.force(&right));
        let (left, right) = (self.confirmed(&left, &right), self.confirmed(&right, &left));
        let parts = match (left.kind(), right.kind()) {
            (Kind::Numeral(_, a), Kind::Numeral(_, b)) => (a == b).then(Vec::new),
            (Kind::Pair(..), Kind::Pair(..)) => Some(self.component_equations(ty, &left, &right)),
            _ => match (self.open_like(&left, &right), self.open_like(&right, &left)) {
                (Some((id, a)), Some((other, b)))
                    if id == other || self.semantics.are_distinct(id, other) =>
                {
                    (id == other).then(|| self.argument_equations(id, data, &a, &b))
                }
                _ => match (left.as_data(), right.as_data()) {
                    (Some((id, a)), Some((other, b))) if equation.polarity.is_invariant() => {
                        (id == other).then(|| self.index_equations(id, &a, &b))
                    }
                    _ if equation.polarity.is_invariant()
                        && are_different_formers(&left, &right) =>
                    {
                        None
                    }
                    _ => return self.compare_as_they_stand(equation),
                },
            },
        };
        match parts {
            Some(parts)
                if parts.len() > 1
                    && !self
                        .opened
                        .insert([&equation.left, &equation.right].map(Fingerprint::of)) =>
            {
                Unified::Done
            }
            Some(parts) => self.unify_all(&parts),
            None => Unified::Clash,
        }
    }

    /// Solves what is still flexible as the erased positions suggest, though they imply nothing.
    /// Returns whether there was any such variable.
    pub fn guess_from_erased(&mut self, skipped: &[(Value, Value)]) -> bool {
        let before = self.semantics.solved.len();
        for (left, right) in skipped {
            let (left, right) = (self.semantics.resolve(left), self.semantics.resolve(right));
            self.solve_either(&left, &right);
        }
        self.semantics.solved.len() > before
    }

    fn solve_either(&mut self, left: &Value, right: &Value) -> bool {
        left.is(right)
            || [(left, right), (right, left)].into_iter().any(|(variable, other)| {
                // A variable of a singleton type reduces, and has its value already.
                self.solvable.has(variable)
                    && self.semantics.whnf(variable).is(variable)
                    && self.semantics.solve_unless_cyclic(variable, other)
            })
    }

    /// `value` as a constructor with its arguments; by eta, if `other` is one.
    fn open_like(&mut self, value: &Value, other: &Value) -> Option<(ConstructorId, Vec<Value>)> {
        self.semantics.as_constructor(value).or_else(|| {
            let (id, _) = self.semantics.as_constructor(other)?;
            (!self.semantics.program[self.semantics.program[id].data].is_coinductive)
                .then(|| self.semantics.expand_for_matching(id, value))?
        })
    }

    /// `x = succ x` has no solution in an inductive type.
    fn lies_under_constructors(&mut self, variable: &Value, value: &Value) -> bool {
        if !self.semantics.budget.spend(1) {
            return false;
        }
        let Some(value) = variable.as_variable().map(|_| self.semantics.resolve(value)) else {
            return false;
        };
        let Kind::Construct(id, arguments) = value.kind() else { return false };
        !self.semantics.program[self.semantics.program[*id].data].is_coinductive
            && self.semantics.kept(*id, arguments).into_iter().any(|argument| {
                self.semantics.resolve(argument).is(variable)
                    || self.lies_under_constructors(variable, argument)
            })
    }

    /// A dotted constructor that meets a constructor is what it claims to be, or clashes with it.
    fn confirmed(&mut self, value: &Value, other: &Value) -> Value {
        let claim = value.as_variable().and_then(|variable| variable.claim.clone());
        match (claim, self.solvable) {
            (Some(claim), Solvable::These { confirms: true, .. })
                if self.semantics.as_constructor(other).is_some()
                    && self.semantics.solve_unless_cyclic(value, &claim) =>
            {
                claim
            }
            _ => value.clone(),
        }
    }

    fn component_equations(&mut self, ty: Option<Value>, a: &Value, b: &Value) -> Vec<Equation> {
        let (Kind::Pair(mode, one, first), Kind::Pair(_, other, second)) = (a.kind(), b.kind())
        else {
            unreachable!("both are pairs");
        };
        let types = match ty.as_ref().map(Value::kind) {
            Some(Kind::Sigma(it)) => {
                [Some(it.domain.clone()), Some(self.semantics.instantiate(&it.body, other))]
            }
            _ => [None, None],
        };
        let pairs = [(one, other), (first, second)].into_iter().zip(types);
        let equations = pairs.map(|((left, right), ty)| Equation {
            left: left.clone(),
            right: right.clone(),
            ty,
            polarity: Polarity::Parametric,
        });
        let equations = equations.skip(usize::from(!mode.is_kept())).collect();
        let hides_type = !mode.is_kept()
            && !matches!(ty.as_ref().map(Value::kind), Some(Kind::Sigma(it)) if self.semantics.is_size_type(&it.domain));
        if hides_type { Vec::new() } else { equations }
    }

    /// Constructors are injective in their kept arguments, unless an erased one hides the type at
    /// which those are equal.
    fn argument_equations(
        &mut self,
        id: ConstructorId,
        data: Option<(DataId, Vec<Value>)>,
        left: &[Value],
        right: &[Value],
    ) -> Vec<Equation> {
        let ty =
            data.and_then(|(_, arguments)| self.semantics.constructor_type(id, &arguments).ok());
        let mut equations = self.equations(ty, left, right);
        for (position, equation) in equations.iter_mut().enumerate() {
            let is_known = self.semantics.is_kept(id, position)
                && !self.semantics.constructor(id).arguments[position].has_hidden_type;
            equation.polarity = if is_known { Polarity::Parametric } else { Polarity::Erased };
        }
        equations
    }

    /// Data types are injective in terms, sizes and small types. `D : (Set -> Set) -> Set` would
    /// embed a larger type in a smaller. Rigid parameters are not compared.
    ///
    /// A small type may be named by its former, those arguments and its members, with no more names
    /// than there are small types. Sizes would be too many, so that step is trusted.
    fn index_equations(&mut self, id: DataId, left: &[Value], right: &[Value]) -> Vec<Equation> {
        let mut equations = self.equations(Some(self.semantics.data(id).ty.clone()), left, right);
        let mut positions = 0..;
        equations.retain_mut(|equation| {
            let domain = equation.ty.as_ref().map(|ty| self.semantics.carrier(ty));
            let is_size = matches!(domain.as_ref().map(Value::kind), Some(Kind::Below { .. }));
            let is_small = domain.is_some_and(|domain| match domain.kind() {
                Kind::Sort(Sort::Set(level)) => self.semantics.size(level).is_zero(),
                Kind::Below { .. } => true,
                _ => {
                    matches!(self.solvable, Solvable::These { .. })
                        && self.semantics.passes_for_terms(&domain)
                        || self.semantics.has_only_terms(&domain)
                }
            });
            let is_wanted = positions.next() >= Some(self.semantics.data(id).parameter_count)
                || [&equation.left, &equation.right].into_iter().any(|side| {
                    let side = self.semantics.whnf(side);
                    self.solvable.has(&side) || side.as_data().is_some()
                });
            if !equation.polarity.is_erased() {
                equation.polarity = Polarity::Parametric;
            }
            if is_wanted
                && is_size
                && !equation.polarity.is_erased()
                && !self.semantics.look_alike(&equation.left, &equation.right)
            {
                self.semantics.trust(Trusted::InjectiveInSize);
            }
            is_wanted && is_small
        });
        equations
    }

    /// `$j = $k` gives `j = k` also at `#`. At a variant index there is only an inequation. The
    /// constructor's own size may then be raised, as its fields vary with it, and `check_split` has
    /// justified any other solution.
    fn unify_sizes(&mut self, equation: &Equation) -> Unified {
        let (left, right) =
            (self.semantics.size(&equation.left), self.semantics.size(&equation.right));
        if let Solvable::Any = self.solvable {
            // Subtyping blurs sizes, so all that is sure is that a successor is not at most 0.
            let is_above =
                |a: &NormalSize, b: &NormalSize| a.predecessor().is_some() && b.is_zero();
            let is_monotone = equation.polarity != Polarity::Antitone;
            let clashes = is_monotone && is_above(&left, &right)
                || equation.polarity.is_invariant() && is_above(&right, &left);
            return match clashes {
                true => Unified::Clash,
                false => Unified::Done,
            };
        }
        for (flexible, other) in [(&left, &right), (&right, &left)] {
            let Some(sum) = flexible.as_sum() else { continue };
            let Some(variable) = sum.only_atom().filter(|atom| self.solvable.has(atom)) else {
                continue;
            };
            let Some(solution) = other.minus(&sum.offset) else { continue };
            if !solution.atoms().any(|atom| self.semantics.mentions(atom, variable)) {
                self.semantics.solve(variable, solution.value());
                return Unified::Done;
            }
        }
        self.compare_as_they_stand(equation)
    }

    fn compare_as_they_stand(&mut self, equation: &Equation) -> Unified {
        if let Solvable::Any = self.solvable {
            return Unified::Stuck(Mismatch::Values(equation.left.clone(), equation.right.clone()));
        }
        let typed = |value: &Value| Typed { value: value.clone(), ty: equation.ty.clone() };
        let (left, right) = (typed(&equation.left), typed(&equation.right));
        match self.semantics.comparing(|it| {
            it.compare_at(equation.polarity, Goal::new(Relation::Below), left, right)
        }) {
            Ok(()) => Unified::Done,
            Err(mismatch) => Unified::Stuck(mismatch),
        }
    }
}

fn are_different_formers(a: &Value, b: &Value) -> bool {
    let former = |ty: &Value| {
        let kind = ty.spine().0.kind();
        matches!(kind, Kind::Data(..) | Kind::Pi(_) | Kind::Sigma(_) | Kind::Sort(_))
            .then(|| std::mem::discriminant(kind))
    };
    former(a).zip(former(b)).is_some_and(|(a, b)| a != b)
}
