//! Writing a solution into the terms that it is for.

use std::rc::Rc;

use cranelift_entity::SecondaryMap;

use super::solve::Extent;
use super::{Origin, Size, SizeVariable, Solution};
use crate::module::term::{Clause, Passing, Pattern, Term};

struct Resolver<'a> {
    solution: &'a Solution<'a>,
    /// What each variable means here. One that is out of scope means `#`.
    meanings: SecondaryMap<SizeVariable, Size>,
}

impl Term {
    /// Changes each size but those of binders.
    pub fn map_sizes(self: &Rc<Term>, change: &mut impl FnMut(&Term, &Size) -> Size) -> Rc<Term> {
        Rc::new(match &**self {
            Term::Data(id, Some(size)) => Term::Data(*id, Some(change(self, size))),
            Term::Numeral(data, number, Some(size)) => {
                Term::Numeral(*data, number.clone(), Some(change(self, size)))
            }
            Term::Size(size) => Term::Size(change(self, size)),
            _ => return self.map_children(&mut |child, _| child.map_sizes(change)),
        })
    }
}

impl Solution<'_> {
    pub fn size(&self, size: &Size) -> Size {
        match self.value(size) {
            Extent::Max(members) => Size::max(members.iter().map(|it| Size::Variable(it.0, it.1))),
            Extent::Infinite => Size::Infinity,
        }
    }

    pub fn resolve_clause(&self, clause: &Clause) -> Clause {
        self.resolver().clause(clause)
    }

    pub fn resolve(&self, term: &Rc<Term>) -> Rc<Term> {
        self.resolver().term(term)
    }

    fn resolver(&self) -> Resolver<'_> {
        let mut meanings = SecondaryMap::with_default(Size::Infinity);
        let outermost = self
            .constraints
            .variables
            .iter()
            .take_while(|(_, it)| matches!(it.origin, Origin::Signature | Origin::ClauseSplit));
        outermost.for_each(|(variable, _)| meanings[variable] = Size::Variable(variable, 0));
        Resolver { solution: self, meanings }
    }
}

impl Resolver<'_> {
    fn size(&self, size: &Size) -> Size {
        match size {
            Size::Omitted => Size::Omitted,
            _ => self.solution.size(size).substitute(&|variable| self.meanings[variable].clone()),
        }
    }

    fn with<T>(
        &mut self,
        meanings: &[(SizeVariable, Size)],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let swap = |(variable, size): &(SizeVariable, Size)| {
            std::mem::replace(&mut self.meanings[*variable], size.clone())
        };
        let before: Vec<Size> = meanings.iter().map(swap).collect();
        let result = work(self);
        meanings.iter().zip(before).for_each(|(it, size)| self.meanings[it.0] = size);
        result
    }

    fn term(&mut self, term: &Rc<Term>) -> Rc<Term> {
        match &**term {
            Term::Data(..) | Term::Numeral(..) | Term::Size(_) => {
                term.map_sizes(&mut |_, size| self.size(size))
            }
            Term::Case(mode, scrutinee, branches) => {
                let scrutinee = self.term(scrutinee);
                Rc::new(Term::Case(
                    *mode,
                    scrutinee,
                    branches.iter().map(|it| self.clause(it)).collect(),
                ))
            }
            Term::CaseSize(_, part, body) if !self.solution.is_bound(*part) => self.term(body),
            Term::CaseSize(size, part, body) => match self.size(size) {
                size @ Size::Variable(whole, 0) => {
                    let meanings =
                        [(*part, Size::Variable(*part, 0)), (whole, Size::Variable(*part, 1))];
                    Rc::new(Term::CaseSize(size, *part, self.with(&meanings, |it| it.term(body))))
                }
                // It is a successor already.
                size => {
                    self.with(&[(*part, size.predecessor().unwrap_or(size))], |it| it.term(body))
                }
            },
            _ => term.map_children(&mut |child, _| self.term(child)),
        }
    }

    fn clause(&mut self, clause: &Clause) -> Clause {
        let mut bound = Vec::new();
        sizes_bound_by(&clause.patterns, &mut bound);
        let mut clause = self.with(&bound, |it| clause.map_body(&mut |body, _| it.term(body)));
        if let Some((whole, part)) = self.solution.clause_split() {
            let split = clause.patterns.iter_mut().filter(|it| it.1 == Pattern::Size(whole));
            split.for_each(|it| it.1 = Pattern::Successor(part));
        }
        clause
    }
}

fn sizes_bound_by(patterns: &[(Passing, Pattern)], bound: &mut Vec<(SizeVariable, Size)>) {
    for (_, pattern) in patterns {
        let (size, fields) = match pattern.unnamed() {
            Pattern::Constructor(_, size, fields) => (size, &fields[..]),
            Pattern::Numeral(_, _, size) => (size, &[][..]),
            _ => continue,
        };
        bound.extend(size.map(|it| (it, Size::Variable(it, 0))));
        sizes_bound_by(fields, bound);
    }
}
