//! When a pattern may take a size to be a successor.
//!
//! `f .($ j) (succ j n)` treats only successor sizes, though a value may have a limit size. That
//! is *admissible* if the clause at a limit follows from the clause below it: every value at hand
//! must have a type that is lower semi-continuous in the size, and the result one that is upper
//! semi-continuous. The test runs wherever a constructor splits a size, in any kind of definition,
//! since a helper could otherwise do the splitting for a recursion.

use super::continuity::{Discontinuity, Property, Rules};
use super::errors::SizeError;
use crate::classic::evaluation::Value;
use crate::classic::patterns::LeftSide;
use crate::classic::trust::Trusted;
use crate::classic::typing::{Level, Side};
use crate::classic::{Elaborator, Result};
use crate::core::{DataId, Polarity, Shape};
use crate::source::Span;

impl Elaborator {
    /// Called before the size `own` of a constructor of `data` is unified with `wanted`.
    pub fn check_split(
        &mut self,
        left: &mut LeftSide,
        data: DataId,
        own: &Value,
        wanted: &Value,
        span: Span,
    ) -> Result<()> {
        let (own, wanted) = (self.semantics.size(own), self.semantics.size(wanted));
        // A size that the fields have split was lowered, and may no longer be raised to meet the type.
        let is_lowered = left.split.iter().any(|it| {
            self.semantics.size(it).atoms().any(|atom| own.atoms().any(|it| it.is(atom)))
        });
        if is_lowered && !wanted.is_infinite() {
            self.semantics.trust_limit(left.pending.last().unwrap_or(&own.value()));
        }
        let (Some(own), Some(wanted)) = (own.as_sum(), wanted.as_sum()) else { return Ok(()) };
        let Some(size) =
            wanted.only_atom().filter(|it| left.is_flexible(it) && own.offset > wanted.offset)
        else {
            return Ok(());
        };
        let is_nested =
            left.split.iter().any(|it| self.semantics.size(it).atoms().any(|it| it.is(size)));
        left.splits_a_limit |= is_nested && !self.semantics.data(data).is_finitely_branching;
        left.split.push(size.clone());
        // Continuity leads from a limit to the successors below it, but not from one past a limit.
        if own.offset > &wanted.offset + 1u8 {
            self.semantics.trust_limit(left.pending.last().unwrap_or(size));
        }
        // Continuity finds another size for the same value, so the value must not keep this one.
        if let Some(part) = left.kept.iter().find(|part| self.semantics.keeps(part, size)) {
            self.semantics.trust_limit(part);
        }
        // The values being matched, and those under dots, are at hand too.
        for ty in left.pending.iter().chain(left.dotted.iter().map(|it| it.ty())) {
            self.semantics.trust_unless_lower_continuous(ty, size);
        }
        if self.admits_split(Rules::Basic, left, size).is_ok() {
            return Ok(());
        }
        left.splits_inside_container = true;
        let Err(fault) = self.admits_split(Rules::Containers, left, size) else { return Ok(()) };
        let fault = self.semantics.show_discontinuity(&fault, "i");
        self.excuse(SizeError::SplitsLimit { fault }.at(span))
    }

    fn admits_split(
        &mut self,
        rules: Rules,
        left: &LeftSide,
        size: &Value,
    ) -> std::result::Result<(), Discontinuity> {
        let bound = (left.outer_depth..self.context.depth()).map(Level);
        self.require_lower_continuous(rules, bound, size, "i")?;
        for rest in &left.rests {
            let body = self
                .semantics
                .instantiate(&rest.body, &Value::fresh(&"_".into(), Some(rest.domain.clone())));
            self.semantics.check_continuous_in(rest.side, rules, &body, size, "i")?;
        }
        Ok(())
    }

    /// The hypotheses, and the types of these variables, are lower semi-continuous in `size`.
    pub fn require_lower_continuous(
        &mut self,
        rules: Rules,
        mut levels: impl Iterator<Item = Level>,
        size: &Value,
        name: &str,
    ) -> std::result::Result<(), Discontinuity> {
        if let Some(part) = self.semantics.size_that_may_reach(size) {
            return Err(Discontinuity { part, wanted: Property::StrictlyBelow });
        }
        levels.try_for_each(|level| {
            self.semantics.check_continuous_in(
                Side::Pair,
                rules,
                &self.context.local(level).ty,
                size,
                name,
            )
        })
    }

    /// A type that is made by a successor pattern may refer to itself through an index of any data
    /// type, where no polarity keeps track of it.
    ///
    /// Continuity says that one value serves at all sizes. So a `result` that is no mere term must
    /// not depend on the size, whose binder has this `polarity`.
    pub fn trust_recursive_type(
        &mut self,
        shape: &Shape,
        polarity: Polarity,
        result: &Value,
        span: Span,
    ) {
        fn makes_type(shape: &Shape) -> bool {
            match shape {
                Shape::Function(_, result) => makes_type(result),
                Shape::Record(_, fields) => fields.iter().flatten().any(makes_type),
                other => *other == Shape::Type,
            }
        }
        if makes_type(shape) || !polarity.is_erased() && !self.semantics.has_only_terms(result) {
            self.trust(Trusted::RecursiveType, span);
        }
        self.report_trusted(span);
    }

    /// A branch of `case` on `size` may rely on a variable that it does not run: in an annotation,
    /// to rule out a case, or as the pattern for an earlier scrutinee.
    pub fn trust_unused_context(&mut self, size: &Value, span: Span) {
        for level in (0..self.context.depth()).map(Level) {
            self.semantics.trust_unless_lower_continuous(&self.context.local(level).ty, size);
        }
        if let Some(scrutinee) = self.semantics.rewrite_mentions(size) {
            self.semantics.trust_limit(&scrutinee);
        }
        self.report_trusted(span);
    }

    /// The variables `k` for which an argument `.($k)` does not show that `k` is smaller: both may
    /// be `#`, unless an admissible split made `k`.
    pub fn sizes_without_descent(
        &mut self,
        left: &LeftSide,
        sizes: &[Option<Value>],
        has_measure: bool,
    ) -> Vec<Value> {
        // Without a measure, the language counts only what the basic rules admit.
        let is_refused = left.splits_a_limit || left.splits_inside_container && !has_measure;
        let mut variables = Vec::new();
        for size in sizes.iter().flatten().filter(|size| left.is_flexible(size)) {
            let size = self.semantics.size(size);
            let is_successor = size.sums().iter().any(|sum| sum.offset.bits() > 0);
            if is_successor && (is_refused || !self.semantics.is_finite(&size)) {
                variables.extend(size.atoms().cloned());
            }
        }
        variables
    }
}
