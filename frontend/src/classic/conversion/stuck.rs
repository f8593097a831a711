//! Comparing values that do not reduce: a head with its spine, and a `case` with its branches.

use std::rc::Rc;

use super::compare::{Goal, Mismatch, Outcome, Relation, Typed, untyped};
use super::question::Comparison;
use crate::classic::evaluation::{Elimination, Environment, Kind, Rollback, Value};
use crate::core::{Copattern, Match, Mode, Pattern, Polarity};

impl Comparison<'_> {
    /// Whether two stuck values are convertible, without reducing either any further.
    pub fn are_same_stuck(&mut self, a: &Value, b: &Value) -> bool {
        let (left, right) = (a.spine().0, b.spine().0);
        let are_cases = matches!((left.kind(), right.kind()), (Kind::Case(..), Kind::Case(..)));
        a.is(b)
            || (are_cases || left.is(right))
                && self.trial(|this| this.compare_stuck(Goal::new(Relation::Equal), a, b).is_ok())
    }

    /// The same head, and arguments related as the polarities in its type say.
    ///
    /// The variable rule has made the head vary so. Subtyping only weakens a polarity, and never
    /// changes what is erased.
    pub fn compare_stuck(&mut self, goal: Goal, a: &Value, b: &Value) -> Outcome {
        let ((head, left), (other, right)) = (a.spine(), b.spine());
        match (head.kind(), other.kind()) {
            _ if head.is(other) => {}
            (Kind::Data(first, _), Kind::Data(second, _)) if first == second => {}
            (Kind::Case(first, one, these), Kind::Case(second, other, those))
                if have_same_patterns(these, those) =>
            {
                self.compare(goal.equal(), untyped(first), untyped(second))?;
                let goal = if left.is_empty() { goal } else { goal.equal() };
                self.compare_branches(goal, first, (one, these), (other, those))?;
            }
            _ => return Err(Mismatch::Values(a.clone(), b.clone())),
        }
        if left.len() != right.len() {
            return Err(Mismatch::SpineLengths(a.clone(), b.clone()));
        }
        let ty = self.semantics.head_type(head);
        self.compare_spines(goal, head, (left, right), (ty.clone(), ty))
    }

    pub fn compare_spines(
        &mut self,
        goal: Goal,
        head: &Value,
        (left, right): (&[Elimination], &[Elimination]),
        mut types: (Option<Value>, Option<Value>),
    ) -> Outcome {
        // A projection need not be monotone in its subject, so what comes before one is equal.
        let last_projection = left.iter().rposition(|it| matches!(it, Elimination::Project(_)));
        for (taken, pair) in left.iter().zip(right).enumerate() {
            let mut next = |ty: &Option<Value>, spine: &[Elimination]| {
                self.semantics.eliminate_type(ty.as_ref()?, head, &spine[..taken], &spine[taken])
            };
            let is_shared = matches!(&types, (Some(left), Some(right)) if left.is(right));
            let second = next(&types.1, right);
            let is_skipped = matches!(&second, Some((_, Some((Polarity::Erased, _)))));
            let mut first =
                if is_shared && !is_skipped { second.clone() } else { next(&types.0, left) };
            let second = second.filter(|_| first.is_some());
            first = first.filter(|_| second.is_some());
            match pair {
                (Elimination::Project(one), Elimination::Project(other)) if one == other => {}
                (Elimination::Apply(mode, a), Elimination::Apply(same, b)) if mode.meets(*same) => {
                    let domains =
                        [&first, &second].map(|step| step.as_ref().and_then(|it| it.1.clone()));
                    let polarity = self.spine_polarity(&domains, *mode, head);
                    let [a, b] =
                        [(a, &domains[0]), (b, &domains[1])].map(|(value, domain)| Typed {
                            value: value.clone(),
                            ty: domain.as_ref().map(|(_, ty)| ty.clone()),
                        });
                    let is_projected = last_projection.is_some_and(|last| taken < last);
                    self.compare_at(
                        polarity,
                        if is_projected { goal.equal() } else { goal },
                        a,
                        b,
                    )?;
                }
                _ => return Err(Mismatch::Values(head.eliminate(left), head.eliminate(right))),
            }
            types = (first.map(|step| step.0), second.map(|step| step.0));
        }
        Ok(())
    }

    /// Without a type, only a constructor's modes show what is irrelevant: a function may depend
    /// on a size that is erased at run time.
    fn spine_polarity(
        &self,
        domains: &[Option<(Polarity, Value)>; 2],
        mode: Mode,
        head: &Value,
    ) -> Polarity {
        match domains {
            [Some((left, _)), Some((right, _))] if left == right => *left,
            [None, None] if matches!(head.kind(), Kind::Unknown) && !mode.is_kept() => {
                Polarity::Erased
            }
            _ => Polarity::Unrestricted,
        }
    }

    /// Each pair of bodies is compared with the scrutinee rewritten to their pattern.
    ///
    /// The same patterns in the same order select the same branch for any value.
    fn compare_branches(
        &mut self,
        goal: Goal,
        scrutinee: &Value,
        (left, these): (&Environment, &Match),
        (right, those): (&Environment, &Match),
    ) -> Outcome {
        for (this, that) in these.clauses.iter().zip(&those.clauses) {
            let (Some(first), Some(second), [Copattern::Argument(_, pattern)]) =
                (&this.body, &that.body, &this.patterns[..])
            else {
                continue;
            };
            let mut variables = Vec::new();
            let value = generic_match(pattern, &mut variables);
            let extended = |outer: &Environment| {
                variables.iter().fold(outer.clone(), |all, it| all.with(it.clone()))
            };
            self.scoped(|this| {
                this.semantics.rewrite(scrutinee, &value);
                let a = this.semantics.eval(&extended(left), first);
                let b = this.semantics.eval(&extended(right), second);
                this.compare(goal, untyped(&a), untyped(&b))
            })?;
        }
        Ok(())
    }
}

/// The most general value that `pattern` matches.
fn generic_match(pattern: &Pattern, variables: &mut Vec<Value>) -> Value {
    let name = match pattern {
        Pattern::Variable(name) => name.clone(),
        Pattern::Dot | Pattern::Absurd => Rc::from("_"),
        Pattern::Numeral(data, number) => return Value::numeral(*data, number.clone()),
        Pattern::Successor(inner, _) => return generic_match(inner, variables).successor(),
        Pattern::Pair(mode, first, second) => {
            let first = generic_match(first, variables);
            return Value::new(Kind::Pair(*mode, first, generic_match(second, variables)));
        }
        Pattern::Constructor { id, arguments, .. } => {
            let arguments = arguments.iter().map(|argument| generic_match(argument, variables));
            return Value::new(Kind::Construct(*id, arguments.collect()));
        }
    };
    variables.push(Value::fresh(&name, None));
    variables[variables.len() - 1].clone()
}

fn have_same_patterns(a: &Match, b: &Match) -> bool {
    a.clauses.len() == b.clauses.len()
        && a.clauses.iter().zip(&b.clauses).all(|(a, b)| match (&a.patterns[..], &b.patterns[..]) {
            ([Copattern::Argument(_, a)], [Copattern::Argument(_, b)]) => is_same_pattern(a, b),
            _ => false,
        })
}

fn is_same_pattern(a: &Pattern, b: &Pattern) -> bool {
    use Pattern::*;
    match (a, b) {
        (Variable(_) | Dot, Variable(_) | Dot) | (Absurd, Absurd) => true,
        (Numeral(_, a), Numeral(_, b)) => a == b,
        (Successor(a, _), Successor(b, _)) => is_same_pattern(a, b),
        (Pair(_, a, c), Pair(_, b, d)) => is_same_pattern(a, b) && is_same_pattern(c, d),
        (Constructor { id, arguments, .. }, Constructor { id: other, arguments: others, .. }) => {
            id == other && arguments.iter().zip(others).all(|(a, b)| is_same_pattern(a, b))
        }
        _ => false,
    }
}
