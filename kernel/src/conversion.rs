//! When two terms are the same, and when one type lies within another.
//!
//! Answers are remembered, so values that share their parts cost what they occupy, and the
//! arguments of a call are not compared a second time after it is unfolded.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::Checker;
use crate::error::{Fault, Result};
use crate::sizes::Ordinal;
use crate::syntax::{DataId, Mode, Pattern};
use crate::value::{Case, Head, Moment, Node, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Relation {
    Same,
    Subtype,
}

type Question = (Relation, usize, usize);

#[derive(Default)]
pub struct Comparisons {
    answers: FxHashMap<Question, (bool, Moment)>,
    /// The pairs of `case`s whose branches are being compared.
    open_cases: FxHashSet<(usize, usize)>,
    /// Set when a comparison fails for a size or a level.
    reason: Option<Fault>,
}

impl Comparisons {
    pub fn bytes(&self) -> usize {
        self.answers.capacity() * size_of::<(Question, (bool, Moment))>()
    }
}

impl<'a> Checker<'a> {
    pub fn is_same(&mut self, left: Value<'a>, right: Value<'a>) -> Result<bool> {
        self.compare(Relation::Same, left, right)
    }

    pub fn is_subtype(&mut self, left: Value<'a>, right: Value<'a>) -> Result<bool> {
        self.compare(Relation::Subtype, left, right)
    }

    pub fn require_subtype(&mut self, found: Value<'a>, expected: Value<'a>) -> Result<()> {
        self.comparisons.reason = None;
        if self.is_subtype(found, expected)? {
            return Ok(());
        }
        Err(self.comparisons.reason.take().unwrap_or(Fault::Mismatch).into())
    }

    fn compare(&mut self, relation: Relation, left: Value<'a>, right: Value<'a>) -> Result<bool> {
        self.step()?;
        let (left, right) = (self.peek(left)?, self.peek(right)?);
        if left.address() == right.address() {
            return Ok(true);
        }
        if let (Node::Data(_, _, []) | Node::Set(_), Node::Data(..) | Node::Set(_)) = (left, right)
        {
            return self.compare_forms(relation, left, right);
        }
        let question = (relation, left.address(), right.address());
        if let Some(&(answer, then)) = self.comparisons.answers.get(&question)
            && then == self.now()
        {
            return Ok(answer);
        }
        let answer = self.compare_unfolding(relation, left, right)?;
        self.comparisons.answers.insert(question, (answer, self.now()));
        Ok(answer)
    }

    /// Calls of one function are the same if their arguments are, which is tried before either is
    /// unfolded. Of two functions the later is unfolded first, since it may call the earlier.
    ///
    /// Rule 7: a `cofun` unfolds only to meet something that is no call of a `cofun`. Two such
    /// calls could be unfolded for ever.
    fn compare_unfolding(
        &mut self,
        relation: Relation,
        mut left: Value<'a>,
        mut right: Value<'a>,
    ) -> Result<bool> {
        while let (Node::Call(Head::Function(f), ..), Node::Call(Head::Function(g), ..)) =
            (left, right)
        {
            if f == g {
                if self.compare_forms(relation, left, right)? {
                    return Ok(true);
                }
                break;
            }
            let later = if f > g { &mut left } else { &mut right };
            if self.is_cofun_call(later) {
                break;
            }
            let Some(next) = self.unfold(later)? else { break };
            *later = next;
        }
        (left, right) = (self.reduce(left)?, self.reduce(right)?);
        if self.is_cofun_call(left) != self.is_cofun_call(right) {
            (left, right) = (self.force(left)?, self.force(right)?);
        }
        self.compare_forms(relation, left, right)
    }

    /// Rule 6: subtyping is by sizes and levels only, through arrows and `++` parameters.
    ///
    /// ```text
    ///     m <= n           A' <= A    x : A' |- B <= B'
    /// --------------    ---------------------------------
    /// Set m <= Set n    (x : A) -> B  <=  (x : A') -> B'
    /// ```
    ///
    /// Each is an inclusion of sets, so a value keeps its form and its equality in the larger type.
    ///
    /// Rule 7: terms are compared without their types, and eta holds for functions only. An eta
    /// that asked for a type would not be stable when an erased argument changes that type.
    fn compare_forms(
        &mut self,
        relation: Relation,
        left: Value<'a>,
        right: Value<'a>,
    ) -> Result<bool> {
        Ok(match (left, right) {
            (&Node::Set(found), &Node::Set(limit)) => {
                let holds = found == limit || (found < limit && relation == Relation::Subtype);
                if found > limit {
                    self.comparisons.reason = Some(Fault::LevelMismatch { found, limit });
                }
                holds
            }
            (&Node::Pi(one, body), &Node::Pi(other, other_body)) => {
                if one.mode != other.mode || !self.compare(relation, other.domain, one.domain)? {
                    return Ok(false);
                }
                let argument = self.unknown_of(one.mode);
                let left = self.instantiate(body, argument)?;
                let right = self.instantiate(other_body, argument)?;
                self.compare(relation, left, right)?
            }
            (&Node::Data(id, size, arguments), &Node::Data(other, other_size, others)) => {
                id == other
                    && self.compare_data_arguments(relation, id, arguments, others)?
                    && self.compare_sizes(relation, id, size, other_size)?
            }
            (Node::Lambda(one, _), Node::Lambda(other, _)) if one != other => false,
            (&Node::Lambda(mode, _), Node::Lambda(..) | Node::Call(..) | Node::Data(..))
            | (Node::Call(..) | Node::Data(..), &Node::Lambda(mode, _)) => {
                let argument = if Node::Blank.suits(mode) { &Node::Blank } else { self.unknown() };
                let argument = self.arena.alloc([argument]);
                let (left, right) = (self.apply(left, argument)?, self.apply(right, argument)?);
                self.is_same(left, right)?
            }
            (&Node::Call(head, arguments, _), &Node::Call(other, others, _)) => {
                self.is_same_head(head, other)? && self.are_same(arguments, others)?
            }
            (&Node::Numeral(one), &Node::Numeral(other)) => {
                one.data == other.data && self.order_numerals(one, other)?.is_eq()
            }
            (Node::Blank, Node::Blank) => true,
            _ => match (self.as_constructor(left), self.as_constructor(right)) {
                (Some((id, fields)), Some((other, others))) => {
                    id == other && self.are_same(fields, others)?
                }
                _ => false,
            },
        })
    }

    fn compare_data_arguments(
        &mut self,
        relation: Relation,
        id: DataId,
        left: &[Value<'a>],
        right: &[Value<'a>],
    ) -> Result<bool> {
        let data = self.data(id)?;
        for (place, (one, other)) in left.iter().zip(right).enumerate() {
            let relation = if data.is_positive(place) { relation } else { Relation::Same };
            if !self.compare(relation, one, other)? {
                return Ok(false);
            }
        }
        Ok(left.len() == right.len())
    }

    fn compare_sizes(
        &mut self,
        relation: Relation,
        id: DataId,
        left: Ordinal<'a>,
        right: Ordinal<'a>,
    ) -> Result<bool> {
        let holds = self.is_stage_within(id, left, right)?
            && (relation == Relation::Subtype || self.is_stage_within(id, right, left)?);
        if !holds {
            self.comparisons.reason = Some(Fault::SizeMismatch);
        }
        Ok(holds)
    }

    fn are_same(&mut self, left: &[Value<'a>], right: &[Value<'a>]) -> Result<bool> {
        self.spend(left.len())?;
        for (one, other) in left.iter().zip(right) {
            if !self.is_same(one, other)? {
                return Ok(false);
            }
        }
        Ok(left.len() == right.len())
    }

    fn is_same_head(&mut self, left: Head<'a>, right: Head<'a>) -> Result<bool> {
        match (left, right) {
            (Head::Variable(x), Head::Variable(y)) => Ok(x == y),
            (Head::Function(f), Head::Function(g)) => Ok(f == g),
            (Head::Case(one), Head::Case(other)) => self.is_same_case(one, other),
            _ => Ok(false),
        }
    }

    /// Rule 12: two stuck `case`s are the same if their parts are. The branches are compared
    /// without what their patterns would show, so conversion never rests on an assumed equation.
    ///
    /// The branches of recursive functions lead back to the same two `case`s, which then differ.
    fn is_same_case(&mut self, left: &Case<'a>, right: &Case<'a>) -> Result<bool> {
        if std::ptr::eq(left, right) {
            return Ok(true);
        }
        let pair = (left.branches.as_ptr().addr(), right.branches.as_ptr().addr());
        if left.branches.len() != right.branches.len()
            || !self.is_same(left.scrutinee, right.scrutinee)?
            || !self.comparisons.open_cases.insert(pair)
        {
            return Ok(false);
        }
        let mut is_same = true;
        for (one, other) in left.branches.iter().zip(right.branches) {
            is_same = is_same && self.are_same_patterns(&one.patterns, &other.patterns)? && {
                let variables = self.unknowns_for(&one.patterns)?;
                let one = self.open_branch(left, one, &variables)?;
                let other = self.open_branch(right, other, &variables)?;
                self.is_same(one, other)?
            };
        }
        self.comparisons.open_cases.remove(&pair);
        Ok(is_same)
    }

    fn are_same_patterns(&mut self, left: &[Pattern], right: &[Pattern]) -> Result<bool> {
        use std::slice::from_ref;
        for pair in left.iter().zip(right) {
            self.step()?;
            let is_same = match pair {
                (Pattern::Variable(_), Pattern::Variable(_)) => true,
                (Pattern::Absurd, Pattern::Absurd) => true,
                (Pattern::Named(_, one), Pattern::Named(_, other)) => {
                    self.are_same_patterns(from_ref(one), from_ref(other))?
                }
                (Pattern::Constructor(c, _, fields), Pattern::Constructor(d, _, others)) => {
                    c == d && self.are_same_patterns(fields, others)?
                }
                (Pattern::Numeral(c, m, _), Pattern::Numeral(d, n, _)) => c == d && m == n,
                _ => false,
            };
            if !is_same {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// An argument of which nothing is known.
    pub fn unknown_of(&mut self, mode: Mode) -> Value<'a> {
        match mode {
            Mode::Term(_) => self.unknown(),
            Mode::Size => {
                let size = self.variable(None);
                self.size_value(size, 0)
            }
        }
    }
}
