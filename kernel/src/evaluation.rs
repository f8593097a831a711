//! Lazy evaluation of terms that have been checked.
//!
//! There are three depths to which a value can be looked at. `peek` unfolds no call, `reduce`
//! unfolds every `fun` and `case` at its head, and `force` unfolds a `cofun` too.

use std::cell::Cell;
use std::cmp::Ordering;

use crate::checker::Checker;
use crate::error::{Fault, Result};
use crate::sizes::Ordinal;
use crate::syntax::{
    Argument, Clause, ConstructorId, Domain, Mode, Pattern, Position, Relevance, Term,
};
use crate::value::{Binder, Case, Closure, Environment, Head, Node, Numeral, Unfolding, Value};

/// An application, taken apart. A term that is none has no arguments.
pub struct Spine<'a> {
    pub head: &'a Term,
    pub position: Position,
    pub arguments: Vec<&'a Argument>,
}

/// Ordered so that several patterns do as the worst of them does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Fails,
    Stuck,
    Succeeds,
}

impl<'a> Checker<'a> {
    pub fn spine(&mut self, term: &'a Term) -> Result<Spine<'a>> {
        let mut spine = Spine { head: term, position: self.position, arguments: Vec::new() };
        loop {
            self.step()?;
            match spine.head {
                Term::At(position, term) => (spine.head, spine.position) = (term, *position),
                Term::Apply(function, argument) => {
                    spine.head = function;
                    spine.arguments.push(argument);
                }
                _ => break,
            }
        }
        spine.arguments.reverse();
        Ok(spine)
    }

    /// The value of a term, in constant time.
    pub fn delay(&self, environment: Environment<'a>, body: &'a Term) -> Result<Value<'a>> {
        let bare = if let Term::At(_, term) = body { term } else { body };
        match bare {
            Term::Variable(index) => environment.get(*index),
            _ => Ok(self.allocate(Node::Thunk(Closure { environment, body }, Cell::new(None)))),
        }
    }

    /// Rule 7: an erased argument is not compared. It is dropped here, so nothing can look at it.
    fn delay_unless_erased(
        &self,
        relevance: Relevance,
        environment: Environment<'a>,
        term: &'a Term,
    ) -> Result<Value<'a>> {
        match relevance {
            Relevance::Kept => self.delay(environment, term),
            Relevance::Erased => Ok(&Node::Blank),
        }
    }

    pub fn evaluate(&mut self, environment: Environment<'a>, term: &'a Term) -> Result<Value<'a>> {
        self.step()?;
        let node = match term {
            Term::At(_, term) => return self.evaluate(environment, term),
            Term::Variable(index) => return environment.get(*index),
            Term::Function(id) => {
                let fresh = self.call(Head::Function(*id), &[]);
                return Ok(self.constants.entry(*id).or_insert(fresh));
            }
            Term::Apply(..) => return self.evaluate_application(environment, term),
            Term::Let { value, body, .. } => {
                let value = self.delay(environment, value)?;
                return self.instantiate(Closure { environment, body }, value);
            }
            Term::CaseSize(.., body) => {
                return self.instantiate(Closure { environment, body }, &Node::Blank);
            }
            Term::Case(relevance, scrutinee, branches) => {
                let scrutinee = self.delay_unless_erased(*relevance, environment, scrutinee)?;
                let case = self.arena.alloc(Case { scrutinee, environment, branches });
                return Ok(self.call(Head::Case(case), &[]));
            }
            Term::Data(id, None) => Node::Data(*id, Ordinal::Infinity, &[]),
            Term::Data(id, Some(size)) => Node::Data(*id, self.ordinal(environment, size)?, &[]),
            Term::Set(level) => Node::Set(*level),
            Term::Pi(name, domain, body) => {
                let (mode, domain) = match domain {
                    Domain::Size => (Mode::Size, &Node::Blank),
                    Domain::Term(relevance, ty) => {
                        (Mode::Term(*relevance), self.delay(environment, ty)?)
                    }
                };
                Node::Pi(Binder { name, mode, domain }, Closure { environment, body })
            }
            Term::Lambda(_, mode, body) => Node::Lambda(*mode, Closure { environment, body }),
            Term::Numeral(data, number, _) => Node::Numeral(Numeral::new(*data, number)),
            Term::Construct(id, _, terms) => {
                self.spend(terms.len())?;
                let fields = self.kernel.constructor(*id).fields.iter().zip(terms);
                let values = fields.map(|(field, term)| {
                    self.delay_unless_erased(field.relevance, environment, term)
                });
                Node::Construct(*id, self.arena.alloc_slice_try_fill_iter(values)?)
            }
        };
        Ok(self.allocate(node))
    }

    fn evaluate_application(
        &mut self,
        environment: Environment<'a>,
        term: &'a Term,
    ) -> Result<Value<'a>> {
        let Spine { head, arguments, .. } = self.spine(term)?;
        let values = arguments.iter().map(|argument| match argument {
            Argument::Term(relevance, term) => {
                self.delay_unless_erased(*relevance, environment, term)
            }
            Argument::Size(_) => Ok(&Node::Blank),
        });
        let values = self.arena.alloc_slice_try_fill_iter(values)?;
        let function = self.evaluate(environment, head)?;
        self.apply(function, values)
    }

    pub fn instantiate(&mut self, closure: Closure<'a>, argument: Value<'a>) -> Result<Value<'a>> {
        self.evaluate(closure.environment.with(argument, self.arena), closure.body)
    }

    pub fn apply(
        &mut self,
        mut function: Value<'a>,
        mut arguments: &'a [Value<'a>],
    ) -> Result<Value<'a>> {
        while let [first, rest @ ..] = arguments {
            match *self.run_thunks(function)? {
                Node::Lambda(mode, body) if first.suits(mode) => {
                    function = self.instantiate(body, first)?
                }
                Node::Call(head, earlier, _) => {
                    let arguments = self.join(earlier, arguments)?;
                    return Ok(self.call(head, arguments));
                }
                Node::Data(id, size, earlier) => {
                    let arguments = self.join(earlier, arguments)?;
                    return Ok(self.allocate(Node::Data(id, size, arguments)));
                }
                // Only a cast by a false assumption gets here.
                _ => return Err(Fault::NotAFunction.into()),
            }
            arguments = rest;
        }
        Ok(function)
    }

    fn join(&mut self, left: &'a [Value<'a>], right: &'a [Value<'a>]) -> Result<&'a [Value<'a>]> {
        if left.is_empty() {
            return Ok(right);
        }
        self.spend(left.len() + right.len())?;
        Ok(self.arena.alloc_slice_copy(&[left, right].concat()))
    }

    /// A thunk keeps its value after a match has gone out of scope. So neither this nor `evaluate`
    /// nor `apply` may look at a solution.
    fn run_thunks(&mut self, mut value: Value<'a>) -> Result<Value<'a>> {
        while let Node::Thunk(closure, result) = value {
            self.step()?;
            value = match result.get() {
                Some(known) => known,
                None => self.evaluate(closure.environment, closure.body)?,
            };
            result.set(Some(value));
        }
        Ok(value)
    }

    /// Looks through thunks and solved variables.
    pub fn peek(&mut self, mut value: Value<'a>) -> Result<Value<'a>> {
        loop {
            value = self.run_thunks(value)?;
            let Node::Call(Head::Variable(variable), arguments, _) = value else {
                return Ok(value);
            };
            let Some(solution) = variable.solution.get() else { return Ok(value) };
            self.step()?;
            value = self.apply(solution, arguments)?;
        }
    }

    pub fn reduce(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        let start = self.peek(value)?;
        let mut value = start;
        while !self.is_cofun_call(value)
            && let Some(next) = self.unfold(value)?
        {
            value = next;
        }
        if let Node::Call(_, _, unfolding) = start
            && start.address() != value.address()
        {
            unfolding.set(Unfolding::To(value, self.now()));
        }
        Ok(value)
    }

    pub fn force(&mut self, mut value: Value<'a>) -> Result<Value<'a>> {
        loop {
            value = self.reduce(value)?;
            match self.unfold(value)? {
                Some(next) => value = next,
                None => return Ok(value),
            }
        }
    }

    pub fn is_cofun_call(&self, value: Value<'a>) -> bool {
        matches!(value, Node::Call(Head::Function(id), ..)
            if self.function(*id).is_ok_and(|function| function.is_cofun))
    }

    /// One step, from a value that has been peeked at to another.
    pub fn unfold(&mut self, value: Value<'a>) -> Result<Option<Value<'a>>> {
        let Node::Call(head, arguments, unfolding) = value else { return Ok(None) };
        self.step()?;
        let result = match (unfolding.get(), *head) {
            (Unfolding::To(result, then), _) if self.still_holds(then) => {
                return self.peek(result).map(Some);
            }
            (Unfolding::Stuck(then), _) if then == self.now() => None,
            (_, Head::Variable(_)) => None,
            (_, Head::Function(id)) if id.0 as usize >= self.kernel.functions.len() => None,
            (_, Head::Function(id)) => {
                let (function, modes) = (self.kernel.function(id), self.kernel.modes(id));
                self.select(Environment::default(), &function.clauses, &modes.clauses, arguments)?
            }
            (_, Head::Case(case)) => {
                let scrutinee = std::slice::from_ref(&case.scrutinee);
                let branch = self.select(case.environment, case.branches, &[], scrutinee)?;
                branch.map(|branch| self.apply(branch, arguments)).transpose()?
            }
        };
        let now = self.now();
        unfolding.set(result.map_or(Unfolding::Stuck(now), |result| Unfolding::To(result, now)));
        result.map(|result| self.peek(result)).transpose()
    }

    /// A clause is taken if it matches and every earlier one fails. One that is only stuck may yet
    /// match, when its variables get values, so it is never passed over. A cast by a false
    /// assumption can give an argument of the wrong mode, which is stuck too.
    fn select(
        &mut self,
        outer: Environment<'a>,
        clauses: &'a [Clause],
        modes: &[Vec<Mode>],
        arguments: &'a [Value<'a>],
    ) -> Result<Option<Value<'a>>> {
        for (place, clause) in clauses.iter().enumerate() {
            let Some((matched, rest)) = arguments.split_at_checked(clause.patterns.len()) else {
                break;
            };
            let (mut environment, modes) = (outer, modes.get(place).into_iter().flatten());
            let values = matched.iter().copied();
            match (self.match_all(&clause.patterns, values, &mut environment)?, &clause.body) {
                (Match::Fails, _) => {}
                (Match::Succeeds, Some(body))
                    if matched.iter().zip(modes).all(|(value, &mode)| value.suits(mode)) =>
                {
                    let body = self.evaluate(environment, body)?;
                    return self.apply(body, rest).map(Some);
                }
                _ => break,
            }
        }
        Ok(None)
    }

    fn match_all(
        &mut self,
        patterns: &'a [Pattern],
        values: impl Iterator<Item = Value<'a>>,
        environment: &mut Environment<'a>,
    ) -> Result<Match> {
        let mut worst = Match::Succeeds;
        for (pattern, value) in patterns.iter().zip(values) {
            worst = worst.min(self.match_one(pattern, value, environment)?);
            if worst == Match::Fails {
                break;
            }
        }
        Ok(worst)
    }

    /// A pattern on an erased argument always matches: by rule 8 the earlier patterns imply it.
    fn match_one(
        &mut self,
        pattern: &'a Pattern,
        value: Value<'a>,
        environment: &mut Environment<'a>,
    ) -> Result<Match> {
        self.step()?;
        let mut bind = |value| *environment = environment.with(value, self.arena);
        match pattern {
            Pattern::Variable(_) | Pattern::Absurd | Pattern::Successor(_) => {
                bind(value);
                Ok(Match::Succeeds)
            }
            Pattern::Named(_, pattern) => {
                bind(value);
                self.match_one(pattern, value, environment)
            }
            Pattern::Numeral(data, number, size) => {
                size.iter().for_each(|_| bind(&Node::Blank));
                self.match_numeral(Numeral::new(*data, number), value)
            }
            Pattern::Constructor(expected, size, patterns) => {
                size.iter().for_each(|_| bind(&Node::Blank));
                let value = self.force(value)?;
                match self.as_constructor(value) {
                    Some((found, fields)) if found == *expected => {
                        self.match_all(patterns, fields.iter().copied(), environment)
                    }
                    Some((found, _)) if self.are_rivals(found, *expected) => Ok(Match::Fails),
                    None if matches!(value, Node::Blank) => {
                        self.match_all(patterns, std::iter::repeat(value), environment)
                    }
                    _ => Ok(Match::Stuck),
                }
            }
        }
    }

    fn match_numeral(&mut self, mut numeral: Numeral<'a>, mut value: Value<'a>) -> Result<Match> {
        loop {
            self.step()?;
            let is_equal = match *self.force(value)? {
                Node::Numeral(other) if other.data == numeral.data => {
                    self.order_numerals(numeral, other)?.is_eq()
                }
                Node::Construct(id, fields) if self.kernel.owner(id) == numeral.data => {
                    match (numeral.predecessor(), fields) {
                        (Some(predecessor), [field]) => {
                            (numeral, value) = (predecessor, field);
                            continue;
                        }
                        (predecessor, _) => predecessor.is_none() && fields.is_empty(),
                    }
                }
                Node::Blank => true,
                _ => return Ok(Match::Stuck),
            };
            return Ok(if is_equal { Match::Succeeds } else { Match::Fails });
        }
    }

    pub fn order_numerals(&mut self, left: Numeral, right: Numeral) -> Result<Ordering> {
        self.spend(left.written.iter_u64_digits().len() + right.written.iter_u64_digits().len())?;
        Ok((left.written + right.peeled).cmp(&(right.written + left.peeled)))
    }

    pub fn are_rivals(&self, one: ConstructorId, other: ConstructorId) -> bool {
        one != other && self.kernel.owner(one) == self.kernel.owner(other)
    }

    /// Sees a numeral as the constructor that it begins with.
    pub fn as_constructor(&self, value: Value<'a>) -> Option<(ConstructorId, &'a [Value<'a>])> {
        match *value {
            Node::Construct(id, fields) => Some((id, fields)),
            Node::Numeral(numeral) => {
                let numerals = self.kernel.numerals(numeral.data)?;
                Some(match numeral.predecessor() {
                    None => (numerals.zero, &[]),
                    Some(predecessor) => {
                        let field = self.allocate(Node::Numeral(predecessor));
                        (numerals.successor, self.arena.alloc([field]))
                    }
                })
            }
            _ => None,
        }
    }

    /// The body of a branch, with `variables` for what its patterns bind.
    pub fn open_branch(
        &mut self,
        case: &Case<'a>,
        branch: &'a Clause,
        variables: &[Value<'a>],
    ) -> Result<Value<'a>> {
        let Some(body) = &branch.body else { return Ok(&Node::Blank) };
        let bind = |environment: Environment<'a>, value| environment.with(value, self.arena);
        self.evaluate(variables.iter().copied().fold(case.environment, bind), body)
    }

    /// An unknown for each variable that the patterns bind.
    pub fn unknowns_for(&mut self, patterns: &[Pattern]) -> Result<Vec<Value<'a>>> {
        let mut unknowns = Vec::new();
        let mut pending: Vec<_> = patterns.iter().collect();
        while let Some(pattern) = pending.pop() {
            self.step()?;
            match pattern {
                Pattern::Named(_, inner) => pending.push(inner),
                Pattern::Constructor(_, _, fields) => pending.extend(fields),
                _ => {}
            }
            if !matches!(pattern, Pattern::Constructor(_, None, _) | Pattern::Numeral(_, _, None)) {
                unknowns.push(self.unknown());
            }
        }
        Ok(unknowns)
    }
}
