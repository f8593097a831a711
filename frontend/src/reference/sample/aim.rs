//! Numbers that random samples would never meet: the edges of machine words, and a program's own
//! numerals.

use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::{Choose, Sample, Sampler};
use crate::core::{Body, Clause, Copattern, FunctionId, Pattern, Program, Term};

/// Random samples are full of the numbers below this.
const COMMON: u32 = 4;

/// How many definitions are searched for the numerals that one of them may come upon.
const MOST_CALLEES: usize = 100;

/// The numbers that a list of arguments is to hold. The default is only small, random ones.
#[derive(Clone, Debug, Default)]
pub struct Aim {
    numbers: Rc<[BigUint]>,
    /// Whether about half of the numbers stay small, as the count of a loop must. Otherwise none do.
    is_mixed: bool,
    /// The clause whose patterns the arguments follow.
    pub(super) clause: Option<usize>,
}

impl Aim {
    fn only(number: BigUint) -> Aim {
        Aim { numbers: Rc::new([number]), ..Aim::default() }
    }

    /// The same numbers among small ones, for types that do not admit them everywhere.
    pub fn mixed(&self) -> Aim {
        Aim { is_mixed: true, ..self.clone() }
    }

    /// Whether the samples hold a number as large as was aimed at. An empty list does not.
    pub fn is_met_by<'s>(&self, samples: impl Iterator<Item = &'s Sample>) -> bool {
        samples.filter_map(Sample::largest_number).max() >= self.numbers.iter().min()
    }

    /// So many aims at the numbers on either side of `2^e`. Every other one is a mixture of them.
    pub fn around_powers(exponents: &[u32], count: usize) -> Vec<Aim> {
        let powers: Vec<BigUint> = exponents.iter().map(|&it| BigUint::from(1u32) << it).collect();
        let numbers: Rc<[BigUint]> = distinct(neighbours(&powers).chain(powers.clone())).into();
        let mixture = Aim { numbers: numbers.clone(), is_mixed: true, clause: None };
        let single =
            numbers.iter().cloned().map(Aim::only).chain(std::iter::repeat(mixture.clone()));
        single.flat_map(|aim| [aim, mixture.clone()]).take(count).collect()
    }

    /// Aims at each clause of a definition that matches a numeral and at each numeral in it, up to
    /// `10 * count`. Then, up to `2 * count` in all, at the numerals of its callees and at neighbours.
    pub fn around_numerals(program: &Program, id: FunctionId, count: usize) -> Vec<Aim> {
        let mut aims = Vec::new();
        if let Body::Match(body) = &program[id].body {
            for (index, clause) in body.clauses.iter().enumerate() {
                let mut survey = Survey::default();
                survey.patterns(clause);
                if !survey.numerals.is_empty() {
                    aims.push(Aim { clause: Some(index), ..Aim::default() });
                }
            }
        }
        let mut survey = Survey::default();
        survey.term(&program[id].ty);
        survey.body(&program[id].body);
        let own = distinct(survey.numerals.iter().cloned());
        for next in 0..MOST_CALLEES {
            let Some(&callee) = survey.callees.get(next) else { break };
            survey.body(&program[callee].body);
        }
        let reached = distinct(survey.numerals);
        let most = (aims.len() + own.len()).clamp(2 * count, 10 * count);
        let numbers = own.iter().cloned().chain(neighbours(&own));
        let numbers = distinct(numbers.chain(reached.iter().cloned()).chain(neighbours(&reached)));
        aims.extend(numbers.into_iter().map(Aim::only));
        if reached.len() > 1 {
            let mixture = Aim { numbers: reached.into(), is_mixed: true, clause: None };
            aims.extend(vec![mixture; count / 2]);
        }
        aims.truncate(most);
        aims
    }

    fn draw(&self, choose: Choose) -> BigUint {
        // Even without a mixture the choice 0 is a small number, so that a failing case can shrink.
        let odds = if self.is_mixed { 2 } else { 1 << 16 };
        if !self.numbers.is_empty() && choose(odds) > 0 {
            return self.numbers[choose(self.numbers.len() as u32) as usize].clone();
        }
        // Small numbers meet base cases and each other. Larger ones tell closed forms apart.
        let bound = [3, 3, 4, 6, 6, 10, 30, 200][choose(8) as usize];
        choose(bound).into()
    }
}

/// All those just below, and then all those just above. None of `numbers` is 0.
fn neighbours(numbers: &[BigUint]) -> impl Iterator<Item = BigUint> {
    numbers.iter().map(|it| it - 1u32).chain(numbers.iter().map(|it| it + 1u32))
}

fn distinct(numbers: impl IntoIterator<Item = BigUint>) -> Vec<BigUint> {
    let mut seen = FxHashSet::default();
    numbers.into_iter().filter(|number| seen.insert(number.clone())).collect()
}

impl Sampler<'_, '_> {
    /// A number that matches `guide`.
    pub(super) fn number(&mut self, guide: Option<&Pattern>) -> BigUint {
        match guide {
            Some(Pattern::Numeral(_, number)) => number.clone(),
            Some(Pattern::Constructor { id, arguments, .. }) => {
                let mut fields = arguments.iter().zip(&self.machine.program[*id].arguments);
                let predecessor = fields.find(|(_, binder)| binder.mode.is_kept());
                predecessor.map_or(BigUint::ZERO, |(inner, _)| self.number(Some(inner)) + 1u32)
            }
            _ => self.aim.draw(self.choose),
        }
    }
}

impl Sample {
    pub fn largest_number(&self) -> Option<&BigUint> {
        match self {
            Sample::Number(_, number) => Some(number),
            Sample::Construct(_, parts) => parts.iter().filter_map(Sample::largest_number).max(),
            Sample::Pair(_, first, second) => first.largest_number().max(second.largest_number()),
            Sample::IfEqual(_, _, parts) => parts.iter().filter_map(Sample::largest_number).max(),
            Sample::Lambda(_, body) | Sample::Cycle(_, body) => body.largest_number(),
            Sample::Infinity
            | Sample::Type(_)
            | Sample::Forced
            | Sample::Variable(_)
            | Sample::Again { .. } => None,
        }
    }
}

/// The uncommon numerals and the definitions that some code mentions, in order.
#[derive(Default)]
struct Survey {
    numerals: Vec<BigUint>,
    callees: Vec<FunctionId>,
    known_callees: FxHashSet<FunctionId>,
    /// An inferred type may share its parts, and be exponentially large as a tree.
    visited: FxHashSet<*const Term>,
}

impl Survey {
    fn body(&mut self, body: &Body) {
        match body {
            Body::Term(term) => self.term(term),
            Body::Match(body) => body.clauses.iter().for_each(|clause| {
                self.patterns(clause);
                clause.body.iter().for_each(|term| self.term(term));
            }),
        }
    }

    fn term(&mut self, term: &Term) {
        if !self.visited.insert(term) {
            return;
        }
        match term {
            Term::Numeral(_, number) => self.numeral(number),
            Term::Function(id) if self.known_callees.insert(*id) => self.callees.push(*id),
            Term::Case(_, _, branches) => branches.clauses.iter().for_each(|it| self.patterns(it)),
            _ => {}
        }
        term.for_each_child(&mut |child, _| self.term(child));
    }

    fn patterns(&mut self, clause: &Clause) {
        for copattern in &clause.patterns {
            if let Copattern::Argument(_, pattern) = copattern {
                self.pattern(pattern);
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Numeral(_, number) => self.numeral(number),
            Pattern::Constructor { arguments, .. } => {
                arguments.iter().for_each(|it| self.pattern(it))
            }
            Pattern::Pair(_, first, second) => {
                [first, second].iter().for_each(|it| self.pattern(it))
            }
            Pattern::Variable(_) | Pattern::Dot | Pattern::Absurd | Pattern::Successor(..) => {}
        }
    }

    fn numeral(&mut self, number: &BigUint) {
        if *number >= COMMON.into() {
            self.numerals.push(number.clone());
        }
    }
}
