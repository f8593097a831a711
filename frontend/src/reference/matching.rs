//! First-match on clauses, top down and left to right.
//!
//! A pattern on an erased argument cannot fail, since the checker has shown that it is the only
//! possible one. So it is matched lazily: a proof is run only if a result needs a part of it.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::CheckedSub;

use super::Stop;
use super::machine::{Frame, Machine, Step};
use super::value::{Call, Elimination, Environment, State, Thunk, Value};
use crate::core::{Clause, ConstructorId, Copattern, DataId, Field, Pattern, Shape};

/// A match in progress, which may be waiting for the value of an argument.
pub(super) struct Matcher<'p> {
    call: Call<'p>,
    clause: usize,
    /// How many of the clause's patterns have been taken up.
    position: usize,
    /// The next is last.
    goals: Vec<(Goal<'p>, Thunk<'p>)>,
    bindings: Environment<'p>,
}

enum Goal<'p> {
    Kept(&'p Pattern),
    Erased(&'p Pattern),
    /// What is left of a numeral.
    Number(DataId, BigUint),
}

impl<'p> Goal<'p> {
    fn new(pattern: &'p Pattern, is_kept: bool) -> Self {
        if is_kept { Goal::Kept(pattern) } else { Goal::Erased(pattern) }
    }
}

impl<'p> Matcher<'p> {
    fn next_clause(&mut self) {
        (self.clause, self.position) = (self.clause + 1, 0);
        self.goals.clear();
        self.bindings = self.call.environment.clone();
    }

    /// Adds goals for the arguments of a constructor or pair, the first on top.
    fn descend(&mut self, goals: impl DoubleEndedIterator<Item = (Goal<'p>, Thunk<'p>)>) {
        self.goals.extend(goals.rev());
    }

    /// Works on the next goal, if that takes no evaluation. Otherwise gives the thunk that it needs.
    fn advance(&mut self, goal: Goal<'p>, thunk: Thunk<'p>) -> Option<Thunk<'p>> {
        use Goal::{Erased, Kept};
        match goal {
            Kept(pattern) | Erased(pattern)
                if matches!(pattern, Pattern::Variable(_) | Pattern::Dot | Pattern::Absurd) =>
            {
                self.bindings.push(thunk)
            }
            // A program runs at the infinite size, which is its own predecessor.
            Kept(Pattern::Successor(inner, _)) | Erased(Pattern::Successor(inner, _)) => {
                self.goals.push((Erased(inner), thunk))
            }
            Erased(&Pattern::Constructor { id: constructor, ref arguments, .. }) => {
                self.descend(arguments.iter().enumerate().map(|(position, pattern)| {
                    let field = Field { constructor, position: position as u32 };
                    (Erased(pattern), thunk.clone().eliminated(Elimination::Project(field)))
                }))
            }
            Erased(Pattern::Pair(_, first, second)) => self.goals.extend([
                (Erased(second), thunk.clone().eliminated(Elimination::Second)),
                (Erased(first), thunk.eliminated(Elimination::First)),
            ]),
            Erased(_) => {}
            Kept(_) | Goal::Number(..) => {
                self.goals.push((goal, thunk.clone()));
                return Some(thunk);
            }
        }
        None
    }
}

impl<'p> Machine<'p, '_> {
    pub(super) fn call(&mut self, call: Call<'p>) -> Result<Step<'p>, Stop> {
        let wants_argument = |clause: &Clause| {
            let awaited = clause.patterns.get(call.spine.len());
            matches!(awaited, Some(Copattern::Argument(..)))
        };
        let clauses = &call.clauses.clauses;
        if !clauses.is_empty() && clauses.iter().all(wants_argument) {
            return Ok(Step::Return(Value::Partial(Rc::new(call))));
        }
        let (goals, bindings) = (Vec::new(), call.environment.clone());
        self.proceed(Box::new(Matcher { call, clause: 0, position: 0, goals, bindings }))
    }

    /// Goes on with the value that the last goal was waiting for.
    pub(super) fn resume_match(
        &mut self,
        mut matcher: Box<Matcher<'p>>,
        value: Value<'p>,
    ) -> Result<Step<'p>, Stop> {
        let (goal, _) = matcher.goals.pop().expect("a goal was waiting");
        if let Value::Unknown = value {
            return Err(Stop::Stuck("a match on an erased argument that nobody gave"));
        }
        if !self.test(&mut matcher, goal, value) {
            matcher.next_clause();
        }
        self.proceed(matcher)
    }

    fn proceed(&mut self, mut matcher: Box<Matcher<'p>>) -> Result<Step<'p>, Stop> {
        loop {
            while let Some((goal, thunk)) = matcher.goals.pop() {
                if let Some(needed) = matcher.advance(goal, thunk) {
                    self.stack.push(Frame::Match(matcher));
                    return Ok(Step::Enter(needed));
                }
            }
            let Matcher { ref call, position, .. } = *matcher;
            let Some(clause) = call.clauses.clauses.get(matcher.clause) else {
                return Err(self.missing("clause", call.environment.owner, call.clauses.span));
            };
            let Some(body) = &clause.body else {
                matcher.next_clause();
                continue;
            };
            match (clause.patterns.get(position), call.spine.get(position)) {
                (None, _) => {
                    let last = self.count_down(call.clauses, matcher.clause, &matcher.bindings);
                    self.put_back(matcher.call.spine.split_off(position));
                    return Ok(Step::Evaluate(body, last.unwrap_or(matcher.bindings)));
                }
                (Some(Copattern::Argument(..)), None) => {
                    return Ok(Step::Return(Value::Partial(Rc::new(matcher.call))));
                }
                (Some(Copattern::Project(field)), None) => {
                    return Ok(Step::Return(self.expand(call, field.constructor)));
                }
                (
                    Some(Copattern::Argument(mode, pattern)),
                    Some(Elimination::Argument(argument)),
                ) => {
                    if let Pattern::Successor(_, shape) = pattern
                        && !call.is_unfolding
                    {
                        return Ok(self.fold(matcher.call, position + 1, shape));
                    }
                    let goal = (Goal::new(pattern, mode.is_kept()), argument.clone());
                    matcher.goals.push(goal);
                    matcher.position += 1;
                }
                (Some(Copattern::Project(wanted)), Some(Elimination::Project(field)))
                    if wanted == field =>
                {
                    matcher.position += 1
                }
                _ => matcher.next_clause(),
            }
        }
    }

    /// Whether the head of a value meets a goal. What lies below becomes new goals.
    fn test(&self, matcher: &mut Matcher<'p>, goal: Goal<'p>, value: Value<'p>) -> bool {
        match (goal, &value) {
            (Goal::Kept(Pattern::Constructor { id, arguments: patterns, .. }), _) => {
                let Some(arguments) = self.arguments_of(&value, *id) else { return false };
                let binders = patterns.iter().zip(&self.program[*id].arguments);
                let goals =
                    binders.map(|(pattern, binder)| Goal::new(pattern, binder.mode.is_kept()));
                matcher.descend(goals.zip(arguments.iter().cloned()));
                true
            }
            (Goal::Kept(Pattern::Pair(mode, left, right)), Value::Pair(_, first, second)) => {
                matcher.goals.push((Goal::Kept(right), second.clone()));
                matcher.goals.push((Goal::new(left, mode.is_kept()), first.clone()));
                true
            }
            (Goal::Kept(Pattern::Numeral(data, number)), _) => {
                self.test(matcher, Goal::Number(*data, number.clone()), value)
            }
            (Goal::Number(_, wanted), Value::Number(_, number)) => wanted == **number,
            (Goal::Number(data, wanted), Value::Construct(id, arguments)) => {
                let Some(shape) = self.program[data].number else { return false };
                let Some(rest) = wanted.checked_sub(&1u32.into()) else { return *id == shape.zero };
                if *id != shape.zero {
                    let predecessor = arguments[shape.predecessor.position as usize].clone();
                    matcher.goals.push((Goal::Number(data, rest), predecessor));
                }
                *id != shape.zero
            }
            _ => false,
        }
    }

    fn put_back(&mut self, surplus: Vec<Elimination<'p>>) {
        self.stack.extend(surplus.into_iter().rev().map(Frame::Eliminate));
    }

    /// Stops at a successor pattern. The first `end` eliminations give a value of this shape.
    fn fold(&mut self, mut call: Call<'p>, mut end: usize, mut shape: &'p Shape) -> Step<'p> {
        while let Shape::Function(_, result) = shape
            && end < call.spine.len()
        {
            (shape, end) = (result, end + 1);
        }
        self.put_back(call.spine.split_off(end));
        call.is_unfolding = true;
        Step::Enter(Thunk::new(State::Call(Box::new(call))).delayed(shape))
    }

    /// A call that waits for a projection is the record of all its projections.
    fn expand(&self, call: &Call<'p>, constructor: ConstructorId) -> Value<'p> {
        let fields = (0..).zip(&self.program[constructor].arguments).map(|(position, binder)| {
            if !binder.mode.is_kept() {
                return Value::Unknown.into();
            }
            let mut call = Box::new(call.clone());
            call.spine.push(Elimination::Project(Field { constructor, position }));
            Thunk::new(State::Call(call))
        });
        Value::Construct(constructor, fields.collect())
    }
}
