//! What matching a constructor teaches: its indices are those of the type that it is matched at.

use rustc_hash::FxHashSet;

use crate::module::Elaborator;
use crate::module::evaluation::Value;
use crate::module::term::{Level, Mode, Term};
use crate::module::typing::Context;

pub enum Unified {
    /// Apart from these equations, which must come to hold by conversion.
    Solved(Vec<(Value, Value)>),
    Clash(Value, Value),
}

impl Elaborator {
    /// Defines variables of `context` so that the equations hold.
    pub(in crate::module) fn unify_indices(
        &mut self,
        context: &mut Context,
        mut equations: Vec<(Value, Value)>,
    ) -> Unified {
        let (mut stuck, mut has_learnt) = (Vec::new(), false);
        equations.reverse();
        while let Some((left, right)) = equations.pop().filter(|_| self.evaluator.step()) {
            let [one, other] =
                [&left, &right].map(|it| self.evaluator.whnf(&context.definitions, it));
            let solution = match (one.as_variable(), other.as_variable()) {
                _ if one.as_meta().is_some() || other.as_meta().is_some() => None,
                (Some(first), Some(second)) if first == second => continue,
                (Some(first), Some(second)) => {
                    Some((first.max(second), Value::variable(first.min(second))))
                }
                (Some(variable), None) => Some((variable, other.clone())),
                (None, Some(variable)) => Some((variable, one.clone())),
                (None, None) => None,
            };
            if let Some((variable, value)) =
                solution.filter(|it| !self.mentions(context, &it.1, it.0))
            {
                self.evaluator.define(&mut context.definitions, variable, value);
                has_learnt = true;
            } else {
                let inductive = |it| {
                    self.evaluator
                        .as_constructor(it)
                        .filter(|it| !self.evaluator.globals.owner(it.0).is_codata())
                };
                match (
                    one.as_numeral().zip(other.as_numeral()),
                    inductive(&one).zip(inductive(&other)),
                ) {
                    (Some((first, second)), _) if first == second => {}
                    (None, Some((first, second))) if first.0 == second.0 => {
                        let fields = first
                            .1
                            .into_iter()
                            .zip(second.1)
                            .filter(|it| it.0.0.mode == Mode::Kept);
                        equations.extend(
                            fields.map(|(left, right)| (left.1, right.1)).rev().collect::<Vec<_>>(),
                        );
                    }
                    (Some(_), _) | (_, Some(_)) => return Unified::Clash(one, other),
                    (None, None) => stuck.push((left, right)),
                }
            }
            if equations.is_empty() && std::mem::take(&mut has_learnt) {
                equations = std::mem::take(&mut stuck);
            }
        }
        Unified::Solved(stuck)
    }

    /// The occurs check, through the definitions of other variables.
    pub(in crate::module) fn mentions(
        &mut self,
        context: &Context,
        value: &Value,
        variable: Level,
    ) -> bool {
        let (mut pending, mut seen) = (vec![value.clone()], FxHashSet::default());
        while let Some(value) = pending.pop() {
            self.evaluator.quote(context.depth, &value).for_each(&mut |term| {
                if let Term::Variable(level) = term
                    && seen.insert(*level)
                {
                    pending.extend(context.definitions.get(*level).cloned());
                }
            });
        }
        seen.contains(&variable)
    }
}
