//! Blocks of functions: their signatures, and then their clauses.

use std::rc::Rc;

use super::Context;
use super::pattern::Matching;
use super::types::SizeBinders;
use crate::module::evaluation::{Environment, Purpose, Role, Value};
use crate::module::explicit::Draft;
use crate::module::globals::{Function, FunctionId};
use crate::module::messages::{ScopeError, TypeError};
use crate::module::scope::Meaning;
use crate::module::sizes::{Constraints, Member, Origin, Signature, Size};
use crate::module::surface::{self, ANONYMOUS, Argument, ExprKind, Keyword, PatternKind};
use crate::module::term::{Clause, Level, Pattern, Term};
use crate::module::{Elaborator, Failure, Result};

impl Elaborator {
    /// `is_entry` tells the `let`s that the outside calls, all of whose sizes are `#`.
    pub(in crate::module) fn function_block(
        &mut self,
        functions: &[surface::Function],
        is_entry: impl Fn(&surface::Function) -> bool,
    ) -> Result<Vec<FunctionId>> {
        let keyword = functions[0].keyword;
        if let Some(odd) = functions.iter().find(|it| it.keyword != keyword) {
            return Err(ScopeError::MixedBlock.at(odd.name.span).into());
        }
        let signatures = functions
            .iter()
            .map(|it| self.unit(it.name.span, |this| this.signature(it, is_entry(it))));
        let signatures = signatures.collect::<Result<Vec<Signature>>>()?;
        let ids: Vec<FunctionId> = (functions.iter().zip(&signatures))
            .map(|(function, signature)| {
                self.add_function(&function.name, keyword == Keyword::Cofun, signature)
            })
            .collect();
        let declare = |this: &mut Self| {
            functions
                .iter()
                .zip(&ids)
                .try_for_each(|(it, id)| this.declare(&it.name, Meaning::Function(*id)))
        };
        let is_recursive = keyword.is_recursive();
        let mut outcome = if is_recursive { declare(self) } else { Ok(()) };
        if outcome.is_ok() {
            self.block = ids.clone();
            let drafts = functions
                .iter()
                .zip(signatures)
                .zip(&ids)
                .map(|((it, signature), id)| self.draft(it, signature, *id));
            let drafts: Vec<Option<(Draft, Member)>> = drafts.collect();
            self.block.clear();
            outcome = if is_recursive { Ok(()) } else { declare(self) }.and_then(|()| {
                let (drafts, members) = drafts
                    .into_iter()
                    .collect::<Option<(Vec<_>, Vec<_>)>>()
                    .ok_or(Failure::Echo)?;
                drafts.iter().for_each(|it| self.warn_of_hidden_clauses(it));
                self.submit_functions(&drafts, &members, Some(keyword))
            });
        }
        if outcome.is_err() {
            ids.iter().for_each(|id| self.evaluator.globals.functions[*id].has_failed = true);
        }
        outcome.map(|()| ids)
    }

    pub(super) fn add_function(
        &mut self,
        name: &surface::Name,
        is_cofun: bool,
        signature: &Signature,
    ) -> FunctionId {
        self.evaluator.globals.functions.push(Function {
            name: name.text.clone(),
            span: name.span,
            is_cofun,
            ty: signature.ty.clone(),
            sizes: signature.size_count() as u32,
            definition: None,
            accepted: None,
            has_failed: false,
        })
    }

    fn has_open_wildcard(&mut self) -> Result<bool> {
        self.wake()?;
        Ok(self
            .evaluator
            .metas
            .unsolved()
            .any(|it| matches!(it.purpose, Purpose::Wildcard) && it.role != Role::Placeholder))
    }

    /// What the type of a `let` leaves open comes from its value, which is elaborated just for this.
    fn signature(&mut self, function: &surface::Function, is_entry: bool) -> Result<Signature> {
        self.sizes = Constraints::default();
        let (mut groups, mut result) = (function.parameters.clone(), function.result.as_ref());
        if let Some(ExprKind::Pi(more, rest)) = result.map(|it| &it.kind) {
            groups.extend_from_slice(more);
            result = Some(rest);
        }
        let telescope =
            self.telescope(&Context::default().erased(), &groups, SizeBinders::Allowed)?;
        let names =
            self.sizes.variables.values().take_while(|it| matches!(it.origin, Origin::Signature));
        let names: Vec<_> = names.map(|it| it.name.clone()).collect();
        let result = match result {
            Some(result) => self.infer_type(&telescope.context, result)?.0,
            None => {
                let (ty, value) = self.unknown_type(&telescope.context, function.name.span);
                for body in function.clauses.iter().flat_map(|it| &it.body) {
                    let term = self.check(&telescope.context, body, &value)?;
                    self.finish()?;
                    self.zonk(telescope.context.depth, &term)?;
                }
                ty
            }
        };
        let written = telescope.binders.len();
        let ty = self.close_telescope(telescope, result);
        if function.result.is_some()
            && !function.keyword.is_recursive()
            && self.has_open_wildcard()?
        {
            let mut context = Context::default();
            context.sizes = self.sizes.variables.keys().take(names.len()).next_back();
            let value = self.value(&context, &ty);
            self.clause(
                &context,
                &function.name.text,
                &aligned_clauses(function, !names.is_empty())?[0],
                value,
            )?;
        }
        let mut ty = self.close_type(Level(0), &ty)?;
        if function.result.is_none() {
            let (mut binders, result) = ty.telescope();
            let inferred = Term::pis(binders.split_off(written), result);
            let left_out = inferred
                .map_sizes(&mut |_, it| if it.is_infinite() { Size::Omitted } else { it.clone() });
            ty = Term::pis(binders, left_out);
        }
        if is_entry && &*function.name.text == "main" {
            ty = self.as_program_type(ty);
        }
        Ok(match is_entry {
            true => Signature::as_written(&mut self.evaluator, ty, names),
            false => Signature::infer(&mut self.evaluator, ty, names),
        })
    }

    /// Elaborates each clause, and reports the errors of all.
    fn draft(
        &mut self,
        function: &surface::Function,
        signature: Signature,
        id: FunctionId,
    ) -> Option<(Draft, Member)> {
        self.sizes = Constraints::default();
        let mut context = Context::default();
        for name in &signature.names {
            self.sizes.bind(&mut context.sizes, name.clone(), Origin::Signature);
        }
        if let Some(whole) = signature.produces.filter(|_| function.keyword == Keyword::Cofun) {
            self.sizes.clause_split =
                Some((whole, self.sizes.bind(&mut context.sizes, None, Origin::ClauseSplit)));
        }
        let variables = (0..signature.names.len()).map(Size::variable);
        let sizes: Rc<[Size]> = variables
            .chain(signature.slots.iter().map(|_| self.sizes.fresh(context.sizes)))
            .collect();

        let mut written = aligned_clauses(function, !sizes.is_empty());
        if written.is_err() && self.recorder.is_some() {
            // The clauses get their types all the same, and the kernel refuses them in the end.
            written = Ok(function.clauses.clone());
        }
        let environment = Environment::of_global(sizes);
        self.probe_clauses(
            &context,
            &function.name,
            &function.clauses,
            &signature.ty,
            &environment,
        );
        let mut clauses = Vec::new();
        for clause in self.recover(written)? {
            let checked = self.unit(clause.span, |this| {
                let ty = this.evaluator.eval(&environment, &signature.ty);
                this.clause(&context, &function.name.text, &clause, ty)
            });
            clauses.push(self.recover(checked));
        }
        let Signature { ty, names, slots, .. } = signature;
        let member =
            Member { constraints: std::mem::take(&mut self.sizes), variables: names.len(), slots };
        Some((Draft { id, ty, clauses: clauses.into_iter().collect::<Option<_>>()? }, member))
    }

    /// ```text
    /// f : (x̄ : Ā) -> B    ⊢ p̄ : Ā ⊣ Δ    Δ ⊢ e ⇐ B[p̄/x̄]
    /// ----------------------------------------------------
    ///                     ⊢ f p̄ = e
    /// ```
    fn clause(
        &mut self,
        context: &Context,
        name: &str,
        clause: &surface::Clause,
        ty: Value,
    ) -> Result<Clause> {
        let (mut matching, mut written) =
            (Matching::new(context.clone()), clause.patterns.iter().peekable());
        let matched = self.check_patterns(&mut matching, &mut written, ty, false)?;
        if let Some(Argument { is_hidden, value: surplus }) = written.next() {
            let takes = matched.patterns.iter().filter(|it| !it.0.is_hidden).count();
            let error = match is_hidden {
                true => TypeError::NoHiddenArgument { name },
                false => TypeError::TooManyArguments {
                    name,
                    takes,
                    result: self.show(&matching.context, &matched.rest),
                },
            };
            return Err(error.at(surplus.span).into());
        }
        self.sizes
            .clause_split
            .take_if(|(whole, _)| matched.patterns.iter().all(|it| it.1 != Pattern::Size(*whole)));
        let body = self.check_body(matching, clause, &matched.rest)?;
        self.finish()?;
        let clause = Clause { span: clause.span, patterns: matched.patterns, body };
        let body =
            clause.body.as_ref().map(|it| self.zonk(Level(clause.width()), it)).transpose()?;
        Ok(Clause { body, ..clause })
    }
}

/// The clauses, each with as many patterns as the others. Hidden arguments that follow the
/// patterns get patterns too, and only patterns can bind sizes, so leading lambdas may become ones.
fn aligned_clauses(function: &surface::Function, has_sizes: bool) -> Result<Vec<surface::Clause>> {
    let mut clauses = function.clauses.clone();
    let variable = |is_hidden, name, span| Argument {
        is_hidden,
        value: surface::Pattern { kind: PatternKind::Variable(name), span },
    };
    let takes_all = has_sizes && clauses.len() == 1;
    for clause in &mut clauses {
        while let Some(ExprKind::Lambda(parameter, body)) =
            clause.body.clone().as_ref().map(|it| &it.kind)
            && (takes_all || parameter.is_hidden)
            && !binds(&clause.patterns, &parameter.value.text)
        {
            clause.patterns.push(variable(
                parameter.is_hidden,
                parameter.value.text.clone(),
                parameter.value.span,
            ));
            clause.body = Some(body.clone());
        }
    }
    let arity =
        |clause: &surface::Clause| clause.patterns.iter().filter(|it| !it.is_hidden).count();
    let most = clauses.iter().map(arity).max().unwrap_or(0);
    for clause in &mut clauses {
        let own = arity(clause);
        if own < most && clause.body.is_some() {
            return Err(TypeError::ClauseArity { own, most }.at(clause.span).into());
        }
        clause.patterns.extend((own..most).map(|_| variable(false, ANONYMOUS.into(), clause.span)));
    }
    Ok(clauses)
}

/// Whether one more pattern variable of this name might repeat one of `patterns`.
fn binds(patterns: &[Argument<surface::Pattern>], name: &str) -> bool {
    let may_bind = |it: &Argument<surface::Pattern>| match &it.value.kind {
        PatternKind::Variable(own) | PatternKind::Successor(own) => &**own == name,
        _ => true,
    };
    name != ANONYMOUS && patterns.iter().any(may_bind)
}
