//! Termination by a measure `|a, b|`, which each recursive call must lower.

use crate::classic::conversion::Mismatch;
use crate::classic::evaluation::{Bound, Checking, Kind, Semantics, SizeForm, Value};
use crate::classic::trust::Trusted;
use crate::core::FunctionId;

/// What the semantics must know of the block that is being checked.
#[derive(Default)]
pub struct Recursion {
    /// Its first function. None from here on is known to terminate.
    pub first: Option<FunctionId>,
    /// Whether a type has mentioned such a function where termination does not look.
    pub has_uncounted_call: bool,
    /// That of the clause in hand.
    pub measure: Option<Measure>,
    /// A measure may be read with a `+` that goes on past `#`, so that `i + j` descends with `j` whatever
    /// `i` is. That serves as long as no call in the block relies on `$# = #` instead.
    passes_infinity: bool,
    stops_at_infinity: bool,
}

/// The measure of a clause.
#[derive(Clone)]
pub struct Measure {
    pub sizes: Vec<Value>,
    /// Variables `k` for which a dot pattern `.($k)` does not show that `k` is smaller.
    pub without_descent: Vec<Value>,
    /// It is arithmetic on arguments that the patterns leave as variables, or as finite sizes.
    pub has_plain_sizes: bool,
}

impl Recursion {
    pub fn includes(&self, id: FunctionId) -> bool {
        self.first.is_some_and(|first| id >= first)
    }
}

impl Semantics {
    pub fn is_plain_measure(&mut self, measure: &Value, arguments: &[&Value]) -> bool {
        if arguments.iter().any(|argument| argument.is(measure)) {
            let size = self.size(measure);
            return size.as_atom().is_some_and(|it| it.as_variable().is_some())
                || self.is_finite(&size);
        }
        let Kind::Size(form) = measure.kind() else { return false };
        match &**form {
            SizeForm::Infinity => false,
            SizeForm::Constant(_) => true,
            SizeForm::Successor(part) | SizeForm::Times(_, part) => {
                self.is_plain_measure(part, arguments)
            }
            SizeForm::Plus(left, right) => {
                [left, right].iter().all(|it| self.is_plain_measure(it, arguments))
            }
            SizeForm::Max(parts) => parts.iter().all(|it| self.is_plain_measure(it, arguments)),
        }
    }

    /// A recursive call with this measure must stay below the measure of its clause.
    ///
    /// Tuples of ordinals are well ordered, so that is induction, if the block keeps to one reading.
    pub fn prove_measure(&mut self, sizes: &[Value]) -> Result<(), Mismatch> {
        let measure = self.recursion.measure.clone().ok_or(Mismatch::MeasureNotReached)?;
        let mut bound = Bound { left: sizes.to_vec(), is_strict: true, right: measure.sizes };
        // The callee takes its `$i` to be above `i`, so that is not known to be at most `#`.
        let exceeds = bound.left.iter().zip(&bound.right).position(|(own, limit)| {
            let is_computed = match own.kind() {
                Kind::Size(form) => !matches!(**form, SizeForm::Infinity),
                kind => !matches!(kind, Kind::Variable(_) | Kind::Meta(_) | Kind::Suspended(..)),
            };
            let own = self.size(own);
            is_computed && self.size(limit).is_infinite() && !self.is_finite(&own)
        });
        bound.left.truncate(exceeds.map_or(usize::MAX, |position| position + 1));

        let (outcome, finite) = self
            .with_assumed_finite(|this| this.prove_bound_where(&bound, &measure.without_descent));
        // A limit is treated by way of the sizes below it, where a stuck measure may be larger.
        let is_lowered = |this: &mut Self, atom: &Value| {
            atom.as_variable().is_none()
                && this
                    .free_variables(atom)
                    .iter()
                    .any(|it| it.as_variable().is_some_and(|it| it.is_finite.get()))
        };
        let may_stop = !measure.has_plain_sizes || self.bounds_computed_size();
        let readings = &mut self.recursion;
        readings.passes_infinity |= !finite.is_empty();
        readings.stops_at_infinity |= may_stop;
        let is_mixed = readings.passes_infinity
            && readings.stops_at_infinity
            && (may_stop || !finite.is_empty());
        if is_mixed
            || bound.right.iter().any(|it| self.size(it).atoms().any(|atom| is_lowered(self, atom)))
        {
            self.trust(Trusted::Descent);
        }
        outcome.map_err(Mismatch::Measure)
    }
}
