//! Subtyping: the rules of the comparison for each way to form a type.

use super::compare::{Goal, Mismatch, Outcome, Relation, Typed, untyped};
use super::question::Comparison;
use crate::classic::evaluation::{Bound, Kind, Quantifier, Rollback, Sort, Value};
use crate::classic::trust::Trusted;

impl Comparison<'_> {
    /// `member`, if given, is the term of the smaller type whose place is in question. Singletons
    /// and bounds on the larger side are about it.
    pub fn subtype(&mut self, goal: Goal, a: &Value, b: &Value, member: Option<&Value>) -> Outcome {
        if member.is_some() {
            let (a, b) = (self.semantics.whnf(a), self.semantics.whnf(b));
            let is_about_member = matches!(
                (a.kind(), b.kind()),
                (_, Kind::Singleton(..) | Kind::Below { .. } | Kind::Bounded(..))
                    | (Kind::Bounded(..) | Kind::Measured(..) | Kind::Singleton(..), _)
                    | (Kind::Pi(_), Kind::Pi(_))
            );
            if is_about_member && self.semantics.budget.spend(1) {
                return self.compare_types(goal, &a, &b, member);
            }
        }
        self.compare(goal, untyped(a), untyped(b))
    }

    /// Compares two values in weak head normal form that are not built by constructors.
    pub fn compare_types(
        &mut self,
        goal: Goal,
        a: &Value,
        b: &Value,
        member: Option<&Value>,
    ) -> Outcome {
        let is_below = goal.relation == Relation::Below;
        match (a.kind(), b.kind()) {
            (Kind::Sort(first), Kind::Sort(second)) => self.compare_sorts(goal, first, second),
            (Kind::Pi(first), Kind::Pi(second)) => {
                self.compare_functions(goal, first, second, member)
            }
            (Kind::Sigma(first), Kind::Sigma(second)) => {
                check_polarities(goal, first, second)?;
                self.compare(goal, untyped(&first.domain), untyped(&second.domain))?;
                self.compare_bodies(goal, first, (first, second), None)
            }
            (Kind::Bounded(first, one), Kind::Bounded(second, other)) if member.is_none() => {
                self.compare_bounds(goal, first, second)
                    .ok_or(Mismatch::Values(a.clone(), b.clone()))?;
                self.compare(goal, untyped(one), untyped(other))
            }
            (_, Kind::Bounded(bound, body)) if is_below => self.scoped(|this| {
                this.semantics.assume_bound(bound)?;
                this.subtype(goal, a, body, member)
            }),
            (Kind::Bounded(bound, body), _) if is_below => {
                self.semantics.prove_bound(bound)?;
                self.subtype(goal, body, b, member)
            }
            (Kind::Measured(sizes, body), _) => {
                self.semantics.prove_measure(sizes)?;
                self.subtype(goal, body, b, member)
            }
            // A singleton is dropped only on the smaller side.
            (Kind::Singleton(value, ty), _) if is_below => self.subtype(goal, ty, b, Some(value)),
            (Kind::Singleton(one, first), Kind::Singleton(other, second)) => {
                self.compare(goal, untyped(first), untyped(second))?;
                self.compare_members(goal, one, other, second)
            }
            (_, Kind::Singleton(value, ty)) if let Some(member) = member => {
                self.subtype(goal, a, ty, Some(member))?;
                self.compare_members(goal, member, value, ty)
            }
            (Kind::Below { .. }, Kind::Below { is_strict, bound }) if let Some(member) = member => {
                self.semantics.prove_size(member, *is_strict, bound)
            }
            (Kind::Below { .. }, Kind::Below { .. }) => {
                self.compare_domains(a, b)?;
                if is_below { Ok(()) } else { self.compare_domains(b, a) }
            }
            _ if is_below && self.is_trivially_below(a, b) => Ok(()),
            _ => self.compare_stuck(goal, a, b),
        }
    }

    fn compare_members(&mut self, goal: Goal, a: &Value, b: &Value, ty: &Value) -> Outcome {
        let typed = |value: &Value| Typed { value: value.clone(), ty: Some(ty.clone()) };
        self.compare(goal.equal(), typed(a), typed(b))
    }

    /// An empty type is below any other, and any other is below a unit type. Sizes are left out:
    /// they take no place at run time, so a function of one is no function of a unit.
    ///
    /// The second is no inclusion of sets, so it is trusted. The first is one, but gives a common
    /// supertype to functions whose arguments differ in whether they ignore a size, which their
    /// comparison cannot see. So it is trusted for a type that holds more than terms.
    fn is_trivially_below(&mut self, a: &Value, b: &Value) -> bool {
        let data = |ty: &Value| ty.as_data().map(|(id, _)| id);
        let (first, second) = (data(a), data(b));
        if first == second {
            return false;
        } else if first.is_some_and(|id| self.semantics.is_empty(id)) {
            let is_below = !self.semantics.is_size_type(b);
            if is_below && !self.semantics.has_only_terms(b) {
                let ty = self.semantics.show(b);
                self.semantics.trust(Trusted::EmptyBelowLarge { ty });
            }
            return is_below;
        }
        let is_discarded =
            second.is_some_and(|id| self.semantics.is_unit(id)) && !self.semantics.is_size_type(a);
        if is_discarded {
            let ty = self.semantics.show(a);
            self.semantics.trust(Trusted::Discarding { ty });
        }
        is_discarded
    }

    /// `Set a ≤ Set b` if `a ≤ b`; `CoSet a ≤ CoSet b` if `b ≤ a`; `Set 0 ≤ CoSet a`;
    /// `CoSet # ≤ Set b`. No type lies in `Set #`, which would contain itself.
    ///
    /// The universes are cumulative, and `CoSet` holds only small types.
    fn compare_sorts(&mut self, goal: Goal, a: &Sort, b: &Sort) -> Outcome {
        let differ = || Mismatch::Values(Value::sort(a.clone()), Value::sort(b.clone()));
        let is_below = goal.relation == Relation::Below;
        let outcome = match (a, b) {
            (Sort::Set(first), Sort::Set(_)) if self.semantics.size(first).is_infinite() => {
                return Err(Mismatch::InfiniteLevel);
            }
            (Sort::Set(first), Sort::Set(second))
            | (Sort::Sizes(first), Sort::Sizes(second))
            | (Sort::CoSet(second), Sort::CoSet(first)) => self.compare_sizes(goal, first, second),
            (Sort::Set(level), Sort::CoSet(_)) if is_below => {
                self.semantics.prove_size(level, false, &self.semantics.zero())
            }
            (Sort::CoSet(size), Sort::Set(_)) if is_below => {
                self.semantics.prove_size(&self.semantics.infinity(), false, size)
            }
            _ => return Err(differ()),
        };
        outcome.map_err(|_| differ())
    }

    /// ```text
    /// A' ≤ A    x : A' ⊢ B ≤ B'    q ≤ p    p is erased iff q is
    /// ----------------------------------------------------------
    ///             p(x : A) -> B  ≤  q(x : A') -> B'
    /// ```
    /// Types are equal if they have the same members, so here `x` may be taken to lie in its
    /// domain.
    fn compare_functions(
        &mut self,
        goal: Goal,
        a: &Quantifier,
        b: &Quantifier,
        member: Option<&Value>,
    ) -> Outcome {
        check_polarities(goal, b, a).map_err(|_| Mismatch::Polarities(a.polarity, b.polarity))?;
        self.compare(goal.flipped(), untyped(&b.domain), untyped(&a.domain))?;
        self.compare_bodies(goal, b, (a, b), member)
    }

    fn compare_bodies(
        &mut self,
        goal: Goal,
        smaller_domain: &Quantifier,
        (a, b): (&Quantifier, &Quantifier),
        function: Option<&Value>,
    ) -> Outcome {
        self.scoped(|this| {
            let variable = this.semantics.generic(smaller_domain);
            let first = this.semantics.instantiate(&a.body, &variable);
            let second = this.semantics.instantiate(&b.body, &variable);
            let result =
                function.map(|it| it.apply(this.semantics.mode(a.polarity, &a.domain), &variable));
            this.subtype(goal, &first, &second, result.as_ref())
        })
    }

    /// Every size in the first of two bounded domains lies in the second.
    fn compare_domains(&mut self, a: &Value, b: &Value) -> Outcome {
        let (Kind::Below { is_strict, bound }, Kind::Below { is_strict: other, bound: limit }) =
            (a.kind(), b.kind())
        else {
            unreachable!("both are bounded domains");
        };
        match (is_strict, other) {
            (true, false) => self.semantics.prove_size(bound, false, &limit.successor()),
            (false, true) => self.semantics.prove_size(bound, true, limit),
            _ => self.semantics.prove_size(bound, false, limit),
        }
    }

    /// For `(first -> A) ≤ (second -> B)`: the second bound implies the first.
    fn compare_bounds(&mut self, goal: Goal, first: &Bound, second: &Bound) -> Option<()> {
        let mut holds = |left: &[Value], is_strict, right: &[Value]| {
            self.semantics
                .prove_bound(&Bound { left: left.to_vec(), is_strict, right: right.to_vec() })
                .is_ok()
        };
        let mut implies = |known: &Bound, wanted: &Bound| {
            holds(&wanted.left, false, &known.left)
                && holds(&known.right, false, &wanted.right)
                && (known.is_strict
                    || !wanted.is_strict
                    || holds(&wanted.left, true, &known.left)
                    || holds(&known.right, true, &wanted.right))
        };
        (implies(second, first) && (goal.relation == Relation::Below || implies(first, second)))
            .then_some(())
    }
}

/// `lower` promises at most what `upper` does. Erasure must agree exactly, so that subtyping never
/// changes which arguments exist at run time.
fn check_polarities(goal: Goal, lower: &Quantifier, upper: &Quantifier) -> Outcome {
    let (lower, upper) = (lower.polarity, upper.polarity);
    let is_fine = match goal.relation {
        Relation::Equal => lower == upper,
        Relation::Below => lower.at_most(upper) && lower.is_erased() == upper.is_erased(),
    };
    if is_fine { Ok(()) } else { Err(Mismatch::Polarities(lower, upper)) }
}
