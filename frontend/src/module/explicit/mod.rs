//! Making a block fully explicit, and handing it to the kernel.
//!
//! `zonk` writes in the solutions of metavariables, `sizes` finds the sizes, and `export` spells the
//! result in the kernel's syntax. If the kernel refuses one guess at the sizes, it gets the next.

mod export;
mod zonk;

use std::cell::OnceCell;
use std::rc::Rc;

use miniagdac_kernel::syntax as core;

use super::globals::{DataId, Definition, FunctionId};
use super::sizes::{Guess, Member, Origin, Size, Solution, Splits};
use super::surface::Keyword;
use super::term::{Clause, Level, Term};
use super::{Elaborator, Failure, Result};
use export::Exporter;

/// A function whose sizes may still be unknown.
pub struct Draft {
    pub id: FunctionId,
    pub ty: Rc<Term>,
    pub clauses: Vec<Clause>,
}

impl Elaborator {
    /// Finishes a signature. What it leaves open is `#`, unless written sizes need less.
    pub(super) fn close_type(&mut self, depth: Level, ty: &Rc<Term>) -> Result<Rc<Term>> {
        self.finish()?;
        let ty = self.zonk(depth, ty)?;
        if self.sizes.variables.is_empty() {
            return Ok(ty);
        }
        let members = [Member {
            constraints: std::mem::take(&mut self.sizes),
            variables: 0,
            slots: Vec::new(),
        }];
        let mut guess = Guess::infinite(&members);
        if guess.violation().is_some() {
            guess = Guess::new(&members, Splits::Written);
        }
        match guess.violation() {
            Some((solution, inequation)) => {
                Err(super::messages::size_violation(solution, inequation).into())
            }
            None => Ok(guess.solutions[0].resolve(&ty)),
        }
    }

    /// A projection has no keyword.
    pub(super) fn submit_functions(
        &mut self,
        drafts: &[Draft],
        members: &[Member],
        keyword: Option<Keyword>,
    ) -> Result<()> {
        let all = || members.iter().map(|it| &it.constraints);
        let has_sites = all()
            .flat_map(|it| it.variables.values())
            .any(|it| matches!(it.origin, Origin::Site { .. }));
        let mut plans = vec![Splits::Clauses, Splits::Everywhere];
        plans.retain(|it| keyword == Some(Keyword::Cofun) && (has_sites || *it == Splits::Clauses));
        // A size is split only where a recursive call or a match needs it.
        let is_recursive = all().any(|it| !it.calls.is_empty());
        plans.insert(if is_recursive { plans.len() } else { 0 }, Splits::Written);

        let (mut violation, mut refusal, mut lossy) = (None, None, Vec::new());
        for splits in plans {
            let guess = Guess::new(members, splits);
            if let Some((solution, inequation)) = guess.violation() {
                violation = violation
                    .or_else(|| Some(super::messages::size_violation(solution, inequation).into()));
            } else if guess.losses > 0 {
                lossy.push(guess);
            } else if self.try_guess(drafts, &guess, keyword, &mut refusal)? {
                return Ok(());
            }
        }
        lossy.sort_by_key(|it| it.losses);
        let has_metas = all().any(|it| !it.metas.is_empty());
        lossy.extend(
            has_metas.then(|| Guess::infinite(members)).filter(|it| it.violation().is_none()),
        );
        for guess in &lossy {
            if self.try_guess(drafts, guess, keyword, &mut refusal)? {
                return Ok(());
            }
        }
        Err(refusal.or(violation).unwrap_or(Failure::Echo))
    }

    /// Says whether the kernel accepts the block at these sizes. Its first refusal is kept.
    fn try_guess(
        &mut self,
        drafts: &[Draft],
        guess: &Guess,
        keyword: Option<Keyword>,
        refusal: &mut Option<Failure>,
    ) -> Result<bool> {
        let resolved =
            drafts.iter().zip(&guess.solutions).zip(&guess.slots).map(|((it, solution), slots)| {
                it.resolve(solution, slots, self.evaluator.globals.functions[it.id].sizes as usize)
            });
        let resolved: Vec<Draft> = resolved.collect();
        let (first, spans) = (self.kernel.functions().len() as u32, self.spans.len());
        for (id, draft) in (first..).zip(drafts) {
            self.evaluator.globals.functions[draft.id].accepted = Some(core::FunctionId(id));
        }
        let mut exporter = Exporter::new(&self.evaluator.globals, &mut self.spans);
        let block = resolved
            .iter()
            .map(|it| exporter.function(it))
            .collect::<Option<_>>()
            .map(core::Block::Functions);
        let verdict = block.map(|block| self.kernel.check(block));
        if !matches!(verdict, Some(Ok(()))) {
            drafts.iter().for_each(|it| self.evaluator.globals.functions[it.id].accepted = None);
            let Some(Err(error)) = verdict else { return Err(Failure::Echo) };
            let error = self.explain_refusal(&error, &resolved);
            self.spans.truncate(spans);
            if super::messages::is_limit(&error) {
                return Err(error.into());
            }
            refusal.get_or_insert(error.into());
            return Ok(false);
        }
        if let Some((listing, keyword)) = self.listing.as_mut().zip(keyword) {
            let constraints = guess.solutions.iter().map(|it| it.constraints);
            listing.add_functions(
                &self.evaluator.globals,
                &self.scope,
                keyword,
                resolved.iter().zip(constraints),
            );
        }
        for (Draft { id, ty, clauses }, slots) in resolved.into_iter().zip(&guess.slots) {
            let function = &mut self.evaluator.globals.functions[id];
            (function.ty, function.sizes) = (ty, function.sizes - slots.len() as u32);
            function.definition =
                Some(Definition { clauses: clauses.into(), shared: OnceCell::new() });
        }
        Ok(true)
    }

    pub(super) fn submit_data(&mut self, block: &[DataId]) -> Result<()> {
        self.number_data(
            block,
            Some((self.kernel.data_types().len() as u32, self.constructors_accepted)),
        );
        let mut exporter = Exporter::new(&self.evaluator.globals, &mut self.spans);
        let types = block.iter().map(|it| exporter.data_type(*it)).collect::<Option<_>>();
        let failure = match types.map(|types| self.kernel.check(core::Block::Data(types))) {
            Some(Ok(())) => {
                let types = &self.evaluator.globals.data_types;
                self.constructors_accepted +=
                    block.iter().map(|it| types[*it].constructors.len() as u32).sum::<u32>();
                return Ok(());
            }
            Some(Err(error)) => self.explain_refusal(&error, &[]).into(),
            None => Failure::Echo,
        };
        self.number_data(block, None);
        Err(failure)
    }

    /// Gives a block's types and constructors the kernel's numbers from `first` on, or none.
    fn number_data(&mut self, block: &[DataId], first: Option<(u32, u32)>) {
        let globals = &mut self.evaluator.globals;
        let mut constructors = first.map(|it| it.1..);
        for (offset, id) in (0..).zip(block) {
            globals.data_types[*id].accepted = first.map(|it| core::DataId(it.0 + offset));
            for constructor in &globals.data_types[*id].constructors {
                globals.constructors[*constructor].accepted =
                    constructors.as_mut().and_then(Iterator::next).map(core::ConstructorId);
            }
        }
    }
}

impl Draft {
    /// `count` is how many sizes the type refers to, of which the last are the slots.
    fn resolve(&self, solution: &Solution, slots: &[Size], count: usize) -> Draft {
        if solution.constraints.variables.is_empty() {
            return Draft { id: self.id, ty: self.ty.clone(), clauses: self.clauses.clone() };
        }
        let sizes: Vec<Size> =
            (0..count - slots.len()).map(Size::variable).chain(slots.iter().cloned()).collect();
        let ty = self.ty.map_sizes(&mut |_, size| size.instantiate(&sizes));
        Draft {
            id: self.id,
            ty,
            clauses: self.clauses.iter().map(|it| solution.resolve_clause(it)).collect(),
        }
    }
}
