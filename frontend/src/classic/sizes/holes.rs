//! `_` for sizes: check once to guess each, then again with the guesses in place.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::errors::mention_guess;
use super::metas::{HoleSolution, MetaId};
use crate::classic::evaluation::{Checking, Rollback};
use crate::classic::typing::Level;
use crate::classic::{Elaborator, Failure, Result};
use crate::core::{Size, Term};
use crate::source::Span;
use crate::syntax::ast::NameId;

#[derive(Default)]
pub struct Holes {
    /// The second pass elaborates the source again, and meets each `_` again.
    metas: FxHashMap<NameId, MetaId>,
    /// Present in the second pass.
    solutions: Option<FxHashMap<MetaId, HoleSolution>>,
    /// The guesses as text, for an error in the second pass.
    shown: Vec<(Span, String)>,
}

impl Elaborator {
    /// Runs `work`, and runs it again if it met a `_`.
    pub fn solving_holes<T>(&mut self, work: impl Fn(&mut Self) -> Result<T>) -> Result<T> {
        let before = self.findings.snapshot();
        let (mut result, finite) = self.with_assumed_finite(|this| this.scoped(&work));
        if self.holes.metas.is_empty() {
            self.semantics.assume_finite(finite);
            return result;
        }
        self.holes.solutions = Some(self.semantics.solve_metas());
        if result.is_ok() {
            self.findings.roll_back(before);
            // What the first pass trusted goes with it, and so must the reductions that relied on that.
            self.semantics.take_trusted();
            self.semantics.next_epoch();
            result = self.scoped(&work);
        }
        let guesses = std::mem::take(&mut self.holes).shown;
        if let Err(Failure::Error(error)) = &mut result {
            for (span, size) in guesses {
                **error = mention_guess((**error).clone(), span, &size);
            }
        }
        result
    }

    fn hole(&mut self, id: NameId, span: Span) -> Rc<Term> {
        let Some(solutions) = &self.holes.solutions else {
            let meta = self.holes.metas.entry(id);
            let meta = meta.or_insert_with(|| self.semantics.metas.fresh(self.context.depth()));
            return size(Size::Hole(meta.0));
        };
        let solution = self.holes.metas.get(&id).map(|meta| solutions[meta].clone());
        let term = solution.and_then(|it| self.solution_term(it)).unwrap_or(size(Size::Infinity));
        let value = self.value(&term);
        let normal = self.semantics.size(&value);
        self.delays.has_finite_size |= normal.as_constant().is_some();
        let normal = normal.value();
        self.holes.shown.push((span, self.semantics.show(&normal)));
        term
    }

    fn solution_term(&mut self, solution: HoleSolution) -> Option<Rc<Term>> {
        let HoleSolution::Max(sums) = solution else { return None };
        let members = sums.into_iter().map(|(atoms, offset)| self.sum_term(atoms, offset));
        let mut members: Vec<Rc<Term>> = members.collect::<Option<_>>()?;
        Some(if members.len() == 1 { members.remove(0) } else { size(Size::Max(members)) })
    }

    fn sum_term(&mut self, atoms: Vec<(u32, BigUint)>, offset: BigUint) -> Option<Rc<Term>> {
        let mut parts = Vec::new();
        for (level, count) in atoms {
            // A `_` in a signature can get its bound in the body, where the level means another
            // variable.
            let ty = self.context.locals.get(level as usize)?.ty.clone();
            self.semantics.is_size_type(&ty).then_some(())?;
            let variable = self.context.term(Level(level));
            parts.push(if count.is_one() { variable } else { size(Size::Times(count, variable)) });
        }
        if parts.is_empty() || !offset.is_zero() {
            parts.push(size(Size::Constant(offset)));
        }
        parts.into_iter().reduce(|left, right| size(Size::Plus(left, right)))
    }

    /// A guess must obey the variable rule like any written size.
    pub fn check_hole(&mut self, id: NameId, span: Span) -> Result<Rc<Term>> {
        let term = self.hole(id, span);
        for level in self.levels_in(&term, 0) {
            self.infer_variable(level, span)?;
        }
        Ok(term)
    }

    /// The variables of the context that occur in `term`, which lies under `binders` more.
    pub fn levels_in(&self, term: &Term, binders: u32) -> Vec<Level> {
        fn collect(term: &Term, binders: u32, indices: &mut Vec<u32>) {
            if let Term::Variable(index) = term {
                indices.extend(index.0.checked_sub(binders));
            }
            term.for_each_child(&mut |child, more| collect(child, binders + more, indices));
        }
        let mut indices = Vec::new();
        collect(term, binders, &mut indices);
        indices.sort_unstable();
        indices.dedup();
        indices.into_iter().map(|index| Level(self.context.depth() - 1 - index)).collect()
    }
}

fn size(size: Size) -> Rc<Term> {
    Rc::new(Term::Size(size))
}
