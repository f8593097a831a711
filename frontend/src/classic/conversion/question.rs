//! The questions that the rest of the checker asks. Each starts a [`Comparison`].

use super::compare::{Goal, Outcome, Relation, Typed};
use super::sharing::Settled;
use crate::classic::evaluation::{Assumptions, Kind, Rollback, Semantics, Value};

/// One question, and those that it leads to.
pub struct Comparison<'a> {
    pub semantics: &'a mut Semantics,
    pub settled: &'a mut Settled,
}

impl Semantics {
    pub fn comparing<T>(&mut self, work: impl FnOnce(&mut Comparison) -> T) -> T {
        work(&mut Comparison { semantics: self, settled: &mut Settled::default() })
    }

    /// `Γ ⊢ a ≡ b : ty`, or `a ≤ b`.
    pub fn relate(
        &mut self,
        relation: Relation,
        a: &Value,
        b: &Value,
        ty: Option<&Value>,
    ) -> Outcome {
        let typed = |value: &Value| Typed { value: value.clone(), ty: ty.cloned() };
        self.comparing(|it| it.compare(Goal::new(relation), typed(a), typed(b)))
    }

    /// The same as a mere question, without a type.
    pub fn holds(&mut self, relation: Relation, a: &Value, b: &Value) -> bool {
        self.trial(|semantics| semantics.relate(relation, a, b, None).is_ok())
    }

    /// `Γ ⊢ <term : found> ≤ expected`: a term of type `found` may stand where `expected` is due.
    pub fn subsume(&mut self, term: &Value, found: &Value, expected: &Value) -> Outcome {
        // There is no such term, so unlike inside another type, this rule joins no two types.
        if let Some((data, _)) = self.whnf(found).as_data()
            && self.is_empty(data)
            && matches!(self.whnf(expected).kind(), Kind::Sort(_) | Kind::Pi(_) | Kind::Sigma(_))
        {
            return Ok(());
        }
        self.comparing(|it| it.subtype(Goal::new(Relation::Below), found, expected, Some(term)))
    }

    pub fn relate_stuck(&mut self, relation: Relation, a: &Value, b: &Value) -> Outcome {
        self.comparing(|it| it.compare_stuck(Goal::new(relation), a, b))
    }
}

impl Comparison<'_> {
    pub fn trial<T>(&mut self, work: impl FnOnce(&mut Comparison) -> T) -> T {
        self.semantics.trial(|semantics| work(&mut Comparison { semantics, settled: self.settled }))
    }
}

impl Rollback for Comparison<'_> {
    type Snapshot = Assumptions;

    fn snapshot(&self) -> Assumptions {
        self.semantics.snapshot()
    }

    fn roll_back(&mut self, snapshot: Assumptions) {
        self.semantics.roll_back(snapshot);
    }
}
