//! Sharing the unfoldings of a stream that refers to itself.
//!
//! ```text
//! fibs ($ i) = cons i 0 (zipWith add i (fibs i) (cons i 1 (fibs i)))
//! ```
//!
//! Once sizes are erased `fibs` is a constant, and a field or a `[j < i] -> A` is a delay that runs
//! once. Here they are functions, so the `n`th element would cost `2^n` steps. Such applications
//! are therefore remembered, by their head and their arguments.

use rustc_hash::FxHashMap;

use super::Semantics;
use super::environment::Environment;
use super::fingerprint::Fingerprint;
use super::value::{Elimination, Kind, Value};
use crate::core::{Copattern, FunctionId, Match, Mode, Pattern};

const GENERATION: usize = 1 << 15;

/// The table keeps its values alive, so a long stream must not fill it for ever: an entry that is
/// not used for a whole generation is dropped.
#[derive(Default)]
pub struct Unfoldings {
    recent: FxHashMap<Fingerprint, Value>,
    older: FxHashMap<Fingerprint, Value>,
}

impl Unfoldings {
    fn get(&mut self, key: &Fingerprint) -> Option<Value> {
        if let Some((key, reduct)) = self.older.remove_entry(key) {
            self.recent.insert(key, reduct);
        }
        self.recent.get(key).cloned()
    }

    fn insert(&mut self, key: Fingerprint, reduct: Value) {
        if self.recent.len() >= GENERATION {
            self.older = std::mem::take(&mut self.recent);
        }
        self.recent.insert(key, reduct);
    }
}

impl Semantics {
    /// Each observation of a `cofun`'s call unfolds it anew, as does each mention of a constant.
    pub fn may_come_again(
        &self,
        id: FunctionId,
        clauses: &Match,
        eliminations: &[Elimination],
    ) -> bool {
        self.program[id].is_cofun && eliminations.iter().any(is_observation)
            || self.is_like_constant(id, clauses, eliminations)
    }

    /// What lies beyond the patterns is no part of the key, so all observations share one unfolding.
    pub fn shared_call(
        &mut self,
        id: FunctionId,
        clauses: &Match,
        eliminations: &[Elimination],
    ) -> Option<Value> {
        let longest = clauses.clauses.iter().map(|clause| clause.patterns.len()).max()?;
        let (matched, surplus) = eliminations.split_at(longest.min(eliminations.len()));
        let head = self.function(id).value.clone();
        let reduct = self.shared_step(&head, matched, |this| {
            this.run_clauses(clauses, &Environment::default(), matched)
        })?;
        Some(reduct.eliminate(surplus))
    }

    /// Whether a call passes only sizes and types or, for a `cofun`, values that the caller has not
    /// just computed and the callee does not take apart.
    fn is_like_constant(
        &self,
        id: FunctionId,
        clauses: &Match,
        eliminations: &[Elimination],
    ) -> bool {
        let patterns = clauses.clauses.first().map_or(&[][..], |clause| &clause.patterns);
        let is_handed_on = |position: usize, argument: &Value| {
            matches!(
                patterns.get(position),
                None | Some(Copattern::Argument(_, Pattern::Variable(_)))
            ) && match argument.kind() {
                Kind::Numeral(..) => true,
                Kind::Construct(_, parts) if parts.is_empty() => true,
                _ => argument.is_shared(),
            }
        };
        !eliminations.is_empty()
            && eliminations.iter().enumerate().all(|(position, elimination)| match elimination {
                Elimination::Apply(Mode::Kept, argument) => {
                    self.program[id].is_cofun && is_handed_on(position, argument)
                }
                _ => true,
            })
    }

    /// For a `value` in weak head normal form: one step, if `next` forces it as a delay or takes a
    /// field that copatterns define.
    pub fn observe(&mut self, value: &Value, next: &Elimination) -> Option<Value> {
        let ((head, earlier), only) = (value.spine(), std::slice::from_ref(next));
        match (head.kind(), next) {
            (Kind::Lambda(lambda), Elimination::Apply(Mode::Bounded, size))
                if earlier.is_empty() && !lambda.0.mode.is_kept() =>
            {
                self.shared_step(value, only, |this| Some(this.instantiate(&lambda.1, size)))
            }
            // The call of a `cofun` is a normal form, and is shared only when it is unfolded.
            (Kind::Function(id), _)
                if is_observation(next) && !earlier.is_empty() && !self.program[*id].is_cofun =>
            {
                self.shared_step(value, only, |_| Some(head.eliminate(&[earlier, only].concat())))
            }
            _ => None,
        }
    }

    /// What `step` makes of `head eliminations`, as the same node each time.
    fn shared_step(
        &mut self,
        head: &Value,
        eliminations: &[Elimination],
        step: impl FnOnce(&mut Self) -> Option<Value>,
    ) -> Option<Value> {
        let key = Fingerprint::of_spine(head, eliminations);
        if let Some(known) = self.unfoldings.get(&key) {
            return Some(known);
        }
        let was_provisional = std::mem::take(&mut self.is_provisional);
        let reduct = step(self);
        if let Some(reduct) = reduct.as_ref().filter(|_| !self.is_provisional) {
            self.unfoldings.insert(key, reduct.clone());
        }
        self.is_provisional |= was_provisional;
        reduct
    }

    pub fn forget_unfoldings(&mut self) {
        self.unfoldings = Unfoldings::default();
    }
}

fn is_observation(elimination: &Elimination) -> bool {
    matches!(elimination, Elimination::Apply(Mode::Bounded, _) | Elimination::Project(_))
}
