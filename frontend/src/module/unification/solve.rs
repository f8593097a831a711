//! Solving a metavariable by pattern unification (Miller 1991):
//!
//! ```text
//! x̄ are distinct variables that ?m cannot see    t mentions no others that it cannot, nor ?m
//! ------------------------------------------------------------------------------------------
//!                           ?m x̄ = t    is solved by    ?m := \ x̄ -> t
//! ```

use std::cmp::Reverse;
use std::rc::Rc;

use super::compare::Assumed;
use super::{Clash, Compared, Equation, Relation};
use crate::module::Elaborator;
use crate::module::evaluation::{Kind, MetaId, Obstacle, Renaming, Role, Value};
use crate::module::sizes::Size;
use crate::module::term::{Binder, Level, Term};

/// Whether a solution must be the only one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Licence {
    Deduce,
    /// Nothing else moves.
    Guess,
}

impl Elaborator {
    /// At least one side is an unsolved metavariable.
    pub(super) fn compare_flexible(
        &mut self,
        equation: Equation,
        assumed: &mut Assumed,
    ) -> Compared {
        self.solve_either(equation, Licence::Deduce, assumed)
    }

    fn solve_either(
        &mut self,
        equation: Equation,
        licence: Licence,
        assumed: &mut Assumed,
    ) -> Compared {
        let Equation { left, right, goal, .. } = &equation;
        let mut blockers: Vec<MetaId> =
            [left, right].iter().filter_map(|it| Some(it.as_meta()?.0)).collect();
        let mut sides = [(left, right), (right, left)];
        if let [one, other] = blockers[..] {
            if one == other {
                return self.compare_with_itself(equation, licence, assumed);
            }
            // Making two types one would make their sizes equal, where one may be smaller.
            let has_sizes = |it| self.evaluator.metas[it].role == Role::Type { is_erased: true };
            let is_lossy = equation.relation == Relation::Subtype
                && goal.context.sizes.is_some()
                && has_sizes(one)
                && has_sizes(other);
            if is_lossy && licence == Licence::Deduce {
                self.wait_for_equation(equation, &blockers);
                return Ok(());
            }
            // Solve the one that sees more variables, or else the one that wakes less.
            let rank = |it: &Value, meta| {
                (it.as_meta().map(|it| it.1.length()), Reverse(self.waiting.count_for(meta)), meta)
            };
            if rank(left, one) < rank(right, other) {
                sides.reverse();
            }
        }
        let mut failure = None;
        for (flexible, other) in sides {
            match self.solve(&equation, flexible, other, licence) {
                Ok(false) => return Ok(()),
                Ok(true) => return self.compare(equation.clone(), assumed),
                Err(Obstacle::Blocked(more)) => blockers.extend(more),
                Err(obstacle) => failure = Some((obstacle, other)),
            }
        }
        let Some((obstacle, other)) = failure.filter(|it| it.1.as_meta().is_none()) else {
            self.wait_for_equation(equation, &blockers);
            return Ok(());
        };
        // `?m = id ?m` is no cycle.
        let reduced = self.evaluator.whnf(&goal.context.definitions, other);
        if reduced.as_meta().is_some() {
            let [left, right] = [left, right].map(|it| if it.is(other) { &reduced } else { it });
            return self.compare(equation.part(equation.relation, left, right), assumed);
        }
        Err(Box::new(match obstacle {
            Obstacle::Escapes(variable) => Clash::Escapes(equation, variable),
            _ => Clash::Occurs(equation),
        }))
    }

    fn compare_with_itself(
        &mut self,
        equation: Equation,
        licence: Licence,
        assumed: &mut Assumed,
    ) -> Compared {
        let (Some((meta, _, left)), Some((_, _, right))) =
            (equation.left.as_meta(), equation.right.as_meta())
        else {
            return Ok(());
        };
        if left.is_empty() || licence == Licence::Guess {
            return self.compare_spines(&equation, left, right, &[], assumed);
        }
        self.wait_for_equation(equation, &[meta]);
        Ok(())
    }

    /// Says whether the solution has sizes of its own, which are yet to be related to `value`'s.
    fn solve(
        &mut self,
        equation: &Equation,
        flexible: &Value,
        value: &Value,
        licence: Licence,
    ) -> Result<bool, Obstacle> {
        let (meta, environment, spine) = flexible.as_meta().ok_or(Obstacle::Blocked(Vec::new()))?;
        let (role, scope) = (self.evaluator.metas[meta].role, self.evaluator.metas[meta].sizes);
        if role == Role::Placeholder {
            return Err(Obstacle::Blocked(Vec::new()));
        }
        let shared = environment.unchanged();
        let changed = (shared.0..).zip(environment.values_from(shared));
        let mut moved: Vec<_> =
            changed.filter_map(|(to, it)| Some((it.as_variable()?, Level(to)))).collect();
        for (position, (_, argument)) in (0..).zip(spine) {
            let argument = self.evaluator.resolve(argument);
            let is_new = |it: &_| *it >= shared && moved.iter().all(|earlier| earlier.0 != *it);
            match argument.as_variable() {
                Some(variable) if is_new(&variable) || licence == Licence::Guess => {
                    moved.push((variable, environment.length().plus(position)));
                }
                _ => {
                    return Err(Obstacle::Blocked(
                        argument.as_meta().map(|it| it.0).into_iter().collect(),
                    ));
                }
            }
        }
        let renaming = Renaming {
            definitions: equation.goal.context.definitions.clone(),
            shared,
            moved,
            source: equation.depth,
            target: environment.length().plus(spine.len() as u32),
            solving: Some(meta),
        };
        let mut has_own_sizes = false;
        let body = match role {
            Role::Type { is_erased } if equation.goal.context.sizes.is_some() => {
                self.evaluator.resize(&renaming, value, &mut |_, _, _, _| {
                    has_own_sizes = true;
                    // Sizes are erased, so a type that exists at run time has none but `#`.
                    Some(if is_erased { self.sizes.fresh(scope) } else { Size::Infinity })
                })?
            }
            _ => self.evaluator.rename(&renaming, 0, value)?,
        };
        let lambda = |body, it: &(_, Value)| Rc::new(Term::Lambda(Binder::new("x", it.0), body));
        self.evaluator.metas.solve(meta, spine.iter().rfold(body, lambda));
        Ok(has_own_sizes)
    }

    /// Tries a likely solution of an equation that has several, and says whether it found one.
    pub(super) fn guess(&mut self, equation: &Equation) -> Result<bool, Box<Clash>> {
        let (left, right) =
            (self.evaluator.resolve(&equation.left), self.evaluator.resolve(&equation.right));
        let (equation, assumed) =
            (equation.part(equation.relation, &left, &right), &mut Assumed::default());
        if left
            .as_function()
            .is_some_and(|one| right.as_function().is_some_and(|other| one.0 == other.0))
        {
            return self.compare_applied(&equation, assumed).map(|()| true);
        }
        let is_solvable = |it: &Value| {
            it.as_meta().is_some_and(|it| self.evaluator.metas[it.0].role != Role::Placeholder)
        };
        if !is_solvable(&left) && !is_solvable(&right) {
            return Ok(false);
        }
        // `?F a = List b` is taken to mean `?F = List` and `a = b`.
        let split = |value: &Value| match value.kind() {
            Kind::Applied(head, spine) => spine.split_last().map(|(last, rest)| {
                (Value::new(Kind::Applied(head.clone(), rest.to_vec())), last.1.clone())
            }),
            _ => None,
        };
        let is_over_variables = |it: &Value| {
            it.as_meta().is_some_and(|it| it.2.iter().all(|it| it.1.as_variable().is_some()))
        };
        match split(&left).zip(split(&right)) {
            Some((left, right))
                if !is_over_variables(&equation.left) && !is_over_variables(&equation.right) =>
            {
                self.compare(equation.part(Relation::Equal, &left.0, &right.0), assumed)?;
                self.compare(equation.part(Relation::Equal, &left.1, &right.1), assumed)
                    .map(|()| true)
            }
            _ => {
                let solved = self.evaluator.metas.newly_solved.len();
                let waiting = self.waiting.mark();
                self.solve_either(equation, Licence::Guess, assumed)?;
                let has_moved = self.evaluator.metas.newly_solved.len() > solved
                    || self.waiting.mark() == waiting;
                if !has_moved {
                    self.waiting.forget_since(waiting);
                }
                Ok(has_moved)
            }
        }
    }
}
