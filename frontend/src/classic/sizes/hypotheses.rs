//! Deciding `a <= b` and `a < b` for sizes, under the hypotheses in scope.
//!
//! A hypothesis between two variables is an edge `j + d <= i` of a graph, and an inequation holds
//! if the longest path is long enough. Other hypotheses are ignored, so the procedure is sound but
//! incomplete.

use std::slice::from_ref;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::normal::{NormalSize, Sum};
use crate::classic::conversion::{Mismatch, Relation};
use crate::classic::evaluation::{Bound, Kind, Quantifier, Risk, Semantics, Value};

#[derive(Clone)]
pub struct Hypothesis {
    smaller: Value,
    is_strict: bool,
    larger: Value,
    /// Whether the size-change test may use it.
    shows_descent: bool,
}

/// `smaller + distance <= larger`, where a missing `larger` is `#`.
struct Edge {
    smaller: Value,
    distance: BigInt,
    larger: Option<Value>,
}

/// An inequation, and the hypotheses that were in scope.
pub struct Unproved {
    pub goal: Bound,
    pub known: Vec<Bound>,
}

/// What the hypotheses are wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    AtMost,
    /// `$j <= i` also holds when both are `#`, so only a strict hypothesis makes a distance.
    Strictly,
    /// The same, with only those that the size-change test may use.
    Descent,
}

fn signed(number: &num_bigint::BigUint) -> BigInt {
    number.clone().into()
}

impl Semantics {
    pub fn assume(&mut self, smaller: &Value, is_strict: bool, larger: &Value, descends: bool) {
        if is_strict || !larger.is(&self.infinity) {
            let (smaller, larger) = (smaller.clone(), larger.clone());
            self.hypotheses.push(Hypothesis {
                smaller,
                is_strict,
                larger,
                shows_descent: descends,
            });
            self.next_epoch();
        }
    }

    /// A new variable for a binder, with the hypothesis that a bounded domain gives.
    pub fn generic(&mut self, binder: &Quantifier) -> Value {
        let domain = self.whnf(&binder.domain);
        let Kind::Below { is_strict, bound } = domain.kind() else {
            return Value::fresh(&binder.name, Some(domain));
        };
        let variable = Value::fresh(&binder.name, Some(self.size_type()));
        self.assume(&variable, *is_strict, bound, false);
        variable
    }

    /// Assumes a bound, unless it closes a cycle. Even a cycle of length 0 is refused: it would
    /// pin `j` to `i` under `j < $i`, which has no solution when `i` is `#`.
    pub fn assume_bound(&mut self, bound: &Bound) -> Result<(), Mismatch> {
        let ([smaller], [larger]) = (&bound.left[..], &bound.right[..]) else { return Ok(()) };
        if let Some(Edge { smaller: low, distance, larger: Some(high) }) =
            self.edge(smaller, bound.is_strict, larger)
        {
            let edges = self.edges(Purpose::AtMost);
            let closes_cycle = match low.is(&high) {
                true => distance.is_positive(),
                false => self
                    .distance(&edges, &high, &low)
                    .is_some_and(|it| !(it + distance).is_negative()),
            };
            if closes_cycle {
                let unproved = self.unproved(&bound.left, bound.is_strict, &bound.right);
                return Err(Mismatch::Cycle(unproved));
            }
        }
        self.assume(smaller, bound.is_strict, larger, false);
        Ok(())
    }

    /// Whether a size is already known that shows `smaller < larger` to be satisfiable. A
    /// hypothesis that is ignored proves nothing, so it needs no such witness.
    pub fn has_room(&mut self, smaller: &Value, is_strict: bool, larger: &Value) -> bool {
        let Some(Edge { distance, larger: Some(high), .. }) = self.edge(smaller, is_strict, larger)
        else {
            return true;
        };
        let edges = self.edges(Purpose::AtMost);
        distance <= self.height(&edges, &high)
    }

    fn edge(&mut self, smaller: &Value, is_strict: bool, larger: &Value) -> Option<Edge> {
        let (smaller, larger) = (self.size(smaller), self.size(larger));
        let low = smaller.as_sum()?;
        let (smaller, distance) =
            (low.only_atom()?.clone(), signed(&low.offset) + u8::from(is_strict));
        smaller.is_variable_or_meta().then_some(())?;
        if larger.is_infinite() {
            return is_strict.then_some(Edge { smaller, distance, larger: None });
        }
        let high = larger.as_sum()?;
        let larger = high.only_atom().filter(|atom| atom.is_variable_or_meta())?.clone();
        Some(Edge { smaller, distance: distance - signed(&high.offset), larger: Some(larger) })
    }

    fn edges(&mut self, purpose: Purpose) -> Vec<Edge> {
        let mut edges = Vec::new();
        self.budget.spend(16 * self.hypotheses.len() as u64);
        for Hypothesis { smaller, is_strict, larger, shows_descent } in self.hypotheses.clone() {
            if (shows_descent || purpose != Purpose::Descent)
                && let Some(mut edge) = self.edge(&smaller, is_strict, &larger)
            {
                if !is_strict && purpose != Purpose::AtMost {
                    edge.distance = edge.distance.min(BigInt::zero());
                }
                edges.push(edge);
            }
        }
        edges
    }

    /// A size that is known to be strictly below `size`, or `#` for `#`.
    pub fn size_below(&mut self, size: &Value) -> Option<Value> {
        let size = self.size(size);
        size.predecessor().map(|it| it.value()).or_else(|| {
            let top = size.as_atom()?;
            let is_below = |edge: &Edge| {
                edge.distance.is_positive() && edge.larger.as_ref().is_some_and(|it| it.is(top))
            };
            self.edges(Purpose::Strictly).into_iter().find(is_below).map(|edge| edge.smaller)
        })
    }

    /// The first bound that has been assumed of `size`, and whether it is strict.
    pub fn upper_bound_of(&self, size: &Value) -> Option<(bool, Value)> {
        self.hypotheses
            .iter()
            .find(|it| it.smaller.is(size))
            .map(|it| (it.is_strict, it.larger.clone()))
    }

    /// Whether some hypothesis `a <= b` could hold only because `$# = #`.
    pub fn bounds_computed_size(&mut self) -> bool {
        self.hypotheses
            .clone()
            .iter()
            .any(|it| !it.is_strict && self.size(&it.smaller).as_atom().is_none())
    }

    /// A size whose upper bound is in terms of `size`, and lets it be as large as that.
    pub fn size_that_may_reach(&mut self, size: &Value) -> Option<Value> {
        self.hypotheses.clone().into_iter().find_map(|hypothesis| {
            let larger = self.size(&hypothesis.larger);
            let is_below = hypothesis.is_strict && larger.as_atom().is_some_and(|it| it.is(size));
            (!is_below && larger.atoms().any(|atom| self.mentions(atom, size)))
                .then_some(hypothesis.smaller)
        })
    }

    /// The longest distance from `start` up to each variable that it reaches.
    fn distances(&mut self, edges: &[Edge], start: &Value) -> Vec<(Value, BigInt)> {
        let mut reached = vec![(start.clone(), BigInt::zero())];
        for _ in 0..edges.len() {
            let mut has_changed = false;
            for edge in edges.iter().rev() {
                self.budget.spend(reached.len() as u64);
                let from = reached.iter().find(|(variable, _)| variable.is(&edge.smaller));
                let (Some((_, before)), Some(larger)) = (from, &edge.larger) else { continue };
                let distance = before + &edge.distance;
                match reached.iter_mut().find(|(variable, _)| variable.is(larger)) {
                    Some((_, known)) if *known >= distance => continue,
                    Some((_, known)) => *known = distance,
                    None => reached.push((larger.clone(), distance)),
                }
                has_changed = true;
            }
            if !has_changed || !self.budget.spend(1) {
                break;
            }
        }
        reached
    }

    fn distance(&mut self, edges: &[Edge], from: &Value, to: &Value) -> Option<BigInt> {
        let reached = self.distances(edges, from);
        reached.into_iter().find(|(variable, _)| variable.is(to)).map(|(_, distance)| distance)
    }

    /// The longest known distance from any size up to `top`.
    fn height(&mut self, edges: &[Edge], top: &Value) -> BigInt {
        let below = edges.iter().filter_map(|edge| self.distance(edges, &edge.smaller, top));
        below.fold(BigInt::zero(), BigInt::max)
    }

    /// How far `argument` lies below `pattern`, for the size-change test. Negative is an increase.
    pub fn descent(&mut self, argument: &Value, pattern: &Value) -> Option<BigInt> {
        let (argument, pattern) = (self.size(argument), self.size(pattern));
        let high = pattern.as_sum()?;
        let (top, edges) = (high.only_atom()?, self.edges(Purpose::Descent));
        let each = argument.sums().iter().map(|low| {
            let bottom = low.only_atom()?;
            let distance = self.distance(&edges, bottom, top)?;
            Some(distance + signed(&high.offset) - signed(&low.offset))
        });
        each.collect::<Option<Vec<_>>>()?.into_iter().min()
    }

    /// A size is finite if it lies strictly below some size, or at most a constant above a finite
    /// one.
    pub fn is_finite(&mut self, size: &NormalSize) -> bool {
        let edges = self.edges(Purpose::Strictly);
        let is_marked = |value: &Value| {
            value.as_variable().is_some_and(|variable| variable.is_finite.get())
                || edges.iter().any(|edge| edge.smaller.is(value) && edge.distance.is_positive())
        };
        !size.is_infinite()
            && size
                .atoms()
                .all(|atom| self.distances(&edges, atom).iter().any(|it| is_marked(&it.0)))
    }

    pub fn is_finite_size(&mut self, size: &Value) -> bool {
        let size = self.size(size);
        self.is_finite(&size)
    }

    /// `Γ ⊢ a <= b`, or `a < b`.
    ///
    /// Each step holds for ordinals below `#`, and for `<=` also at `#`. A strict result needs `a`
    /// to be finite, which is noted unless it is known.
    pub fn prove_size(&mut self, a: &Value, is_strict: bool, b: &Value) -> Result<(), Mismatch> {
        let (low, high) = (self.size(a), self.size(b));
        if self.is_below(&low, is_strict, &high) {
            if is_strict && !self.is_finite(&low) {
                self.assume_finite(low.atoms().map(|atom| (atom.clone(), Risk::Paradox)));
            }
            return Ok(());
        }
        if !self.metas.constrain(&low, is_strict, &high) {
            return Err(Mismatch::Size(self.unproved(from_ref(a), is_strict, from_ref(b))));
        }
        // `$_ <= i` is met by a `j < i`, so offer each such variable as a further bound.
        for edge in self.edges(Purpose::AtMost).iter().filter(|_| high.as_atom().is_some()) {
            if edge.larger.as_ref().zip(high.as_atom()).is_some_and(|(a, b)| a.is(b))
                && let Some(offset) = edge.distance.to_biguint()
            {
                let atoms = vec![(edge.smaller.clone(), 1u8.into())];
                self.metas.constrain(
                    &low,
                    is_strict,
                    &NormalSize::Max(vec![Sum { atoms, offset }]),
                );
            }
        }
        Ok(())
    }

    pub fn is_below(&mut self, low: &NormalSize, is_strict: bool, high: &NormalSize) -> bool {
        if high.is_infinite() {
            return !is_strict || self.is_finite(low);
        }
        !low.is_infinite()
            && low
                .sums()
                .iter()
                .all(|low| high.sums().iter().any(|high| self.is_sum_below(low, is_strict, high)))
    }

    /// Decides `A + needed <= B`, for the atoms `A` and `B` that are left after cancelling.
    fn is_sum_below(&mut self, low: &Sum, is_strict: bool, high: &Sum) -> bool {
        let needed = signed(&low.offset) + u8::from(is_strict) - signed(&high.offset);
        let is_constant = low.atoms.is_empty();
        let (low, high) = self.cancel(low, high);
        if low.atoms.is_empty() && !needed.is_positive() {
            return true;
        }
        let Some(top) = high.only_atom() else { return false };
        let edges = self.edges(if is_strict { Purpose::Strictly } else { Purpose::AtMost });
        match low.only_atom() {
            None => low.atoms.is_empty() && !is_constant && needed <= self.height(&edges, top),
            Some(bottom) if bottom.is_variable_or_meta() => {
                self.distance(&edges, bottom, top).is_some_and(|distance| needed <= distance)
            }
            // Two stuck calls are related by the polarities of their head, but never strictly.
            Some(bottom) => {
                !needed.is_positive()
                    && self.trial(|semantics| {
                        semantics.relate_stuck(Relation::Below, bottom, top).is_ok()
                    })
            }
        }
    }

    fn unproved(&mut self, left: &[Value], is_strict: bool, right: &[Value]) -> Box<Unproved> {
        let mut bound = |left: &[Value], is_strict, right: &[Value]| {
            let mut normal = |all: &[Value]| all.iter().map(|it| self.size(it).value()).collect();
            Bound { left: normal(left), is_strict, right: normal(right) }
        };
        let goal = bound(left, is_strict, right);
        let known = self.hypotheses.iter().map(|hypothesis| Bound {
            left: vec![hypothesis.smaller.clone()],
            is_strict: hypothesis.is_strict,
            right: vec![hypothesis.larger.clone()],
        });
        Box::new(Unproved { goal, known: known.collect() })
    }

    /// `|a1, ..., an| < |b1, ..., bn|` is lexicographic; `<=` holds componentwise.
    pub fn prove_bound(&mut self, bound: &Bound) -> Result<(), Mismatch> {
        self.prove_bound_where(bound, &[]).map_err(Mismatch::Size)
    }

    pub fn prove_bound_where(
        &mut self,
        bound: &Bound,
        no_descent: &[Value],
    ) -> Result<(), Box<Unproved>> {
        // Which component descends is not known until the `_` are, so those get no bound from here.
        if bound.left.len() > 1
            && bound.left.iter().any(|it| self.size(it).atoms().any(Value::is_meta))
        {
            return Ok(());
        }
        let mut holds = !bound.is_strict && bound.left.len() == bound.right.len();
        for (a, b) in bound.left.iter().zip(&bound.right) {
            let may_descend = bound.is_strict
                && !self.size(b).atoms().any(|atom| no_descent.iter().any(|it| it.is(atom)));
            if may_descend && self.prove_size(a, true, b).is_ok() {
                return Ok(());
            }
            if self.prove_size(a, false, b).is_err() {
                holds = false;
                break;
            }
        }
        if holds {
            return Ok(());
        }
        Err(self.unproved(&bound.left, bound.is_strict, &bound.right))
    }
}
