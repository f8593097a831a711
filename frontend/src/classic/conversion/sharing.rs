//! Comparing graphs, and not the trees that they unfold to.
//!
//! With `a2 = node a1 a1` and `b2 = node b1 b1`, the question `a2 ≡ b2` asks `a1 ≡ b1` twice. So the
//! pairs that took some work to relate are remembered until the outermost question is answered.

use rustc_hash::FxHashMap;

use super::compare::{Goal, Outcome, Typed};
use super::question::Comparison;
use crate::classic::evaluation::{Epoch, Fingerprint, Kind, Sort, Value};

/// A comparison that is quicker than this is not worth remembering.
const STEPS_WORTH_SAVING: u64 = 128;

/// With the types of the two sides.
pub type Settled = FxHashMap<Question, [Option<Value>; 2]>;

#[derive(PartialEq, Eq, Hash)]
pub struct Question {
    goal: Goal,
    sides: [Fingerprint; 2],
    epoch: Epoch,
    /// A trial drops its caveats, so its answers serve only other trials.
    is_trial: bool,
}

impl Comparison<'_> {
    /// Runs `compare`, unless it has succeeded on the same question before.
    pub fn unless_settled(
        &mut self,
        goal: Goal,
        a: Typed,
        b: Typed,
        compare: impl FnOnce(&mut Self, Typed, Typed) -> Outcome,
    ) -> Outcome {
        if !self.settled.is_empty()
            && let Some([left, right]) = self.settled.get(&self.question(goal, &a, &b)).cloned()
            && self.are_one_type(left.as_ref(), a.ty.as_ref())
            && self.are_one_type(right.as_ref(), b.ty.as_ref())
        {
            return Ok(());
        }
        let before = self.semantics.budget.used();
        let outcome = compare(self, a.clone(), b.clone());
        if outcome.is_ok() && self.semantics.budget.used() - before >= STEPS_WORTH_SAVING {
            self.settled.insert(self.question(goal, &a, &b), [a.ty, b.ty]);
        }
        outcome
    }

    fn question(&self, goal: Goal, a: &Typed, b: &Typed) -> Question {
        let sides = [a, b].map(|side| Fingerprint::of(&side.value));
        Question {
            goal,
            sides,
            epoch: self.semantics.epoch(),
            is_trial: self.semantics.metas.is_frozen,
        }
    }

    /// Stricter than conversion, which skips erased arguments that may yet decide what is equal.
    fn are_one_type(&mut self, a: Option<&Value>, b: Option<&Value>) -> bool {
        let (Some(a), Some(b)) = (a, b) else { return a.is_none() && b.is_none() };
        match (a.kind(), b.kind()) {
            _ if a.is(b) => true,
            (Kind::Pi(a), Kind::Pi(b)) | (Kind::Sigma(a), Kind::Sigma(b)) => {
                let variable = Value::fresh(&a.name, None);
                let bodies = [a, b].map(|it| self.semantics.instantiate(&it.body, &variable));
                a.polarity == b.polarity
                    && self.semantics.budget.spend(1)
                    && self.are_one_type(Some(&a.domain), Some(&b.domain))
                    && self.are_one_type(Some(&bodies[0]), Some(&bodies[1]))
            }
            (Kind::Below { is_strict, bound: a }, Kind::Below { is_strict: other, bound: b }) => {
                is_strict == other && Fingerprint::of(a) == Fingerprint::of(b)
            }
            (Kind::Sort(Sort::Set(a)), Kind::Sort(Sort::Set(b))) => {
                Fingerprint::of(a) == Fingerprint::of(b)
            }
            _ => Fingerprint::of(a) == Fingerprint::of(b),
        }
    }
}
