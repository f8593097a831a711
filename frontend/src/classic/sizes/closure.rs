//! Whether a sized type has closed at `#`.
//!
//! Sized data at `i` is the union, and sized codata the intersection, of its constructors at the
//! sizes below `i`. But `$# = #` lets a constructor of data be applied at `#`, and one of codata be
//! matched there, so one more step must change nothing. There are two arguments for that.
//!
//! - The constructors are continuous in the size, so that the type closes at every limit.
//! - The stages form a chain of families of sets of terms that is the same operator applied again
//!   and again. If the families have few enough indices, such a chain ends long before `#`. They
//!   have too many if sizes can be told apart, for then a stage can ask for each size in turn.

use std::collections::BTreeSet;

use super::continuity::Rules;
use crate::classic::data::Generic;
use crate::classic::evaluation::{Checking, Kind, Semantics, Value};
use crate::classic::trust::Trusted;
use crate::classic::typing::Side;
use crate::classic::{Elaborator, Global};
use crate::core::{DataId, Polarity, Term, Type};
use crate::source::Span;
use crate::syntax::ast::{Decl, DeclKind};

/// The types of a block, and all its members.
struct Closing<'a> {
    semantics: &'a mut Semantics,
    members: &'a BTreeSet<Global>,
}

impl Elaborator {
    /// The types of a block close together, so one argument must serve for all.
    pub fn check_closure(&mut self, decls: &[Decl]) {
        let types = decls.iter().filter_map(|decl| {
            let DeclKind::Data(data) = &decl.kind else { return None };
            let Global::Data(id) = *self.globals.get(&data.name.id)? else { return None };
            Some((id, data.name.span))
        });
        let types: Vec<(DataId, Span)> = types.collect();
        let mut closing = Closing { semantics: &mut self.semantics, members: &self.block.members };
        for (id, span) in closing.unproved(types) {
            let name = self.semantics.program[id].name.to_string();
            self.trust(Trusted::Closure { name }, span);
        }
    }
}

impl Checking for Closing<'_> {
    fn semantics(&mut self) -> &mut Semantics {
        self.semantics
    }
}

impl Closing<'_> {
    /// The sized ones among the `types` for which neither argument holds.
    fn unproved(&mut self, mut types: Vec<(DataId, Span)>) -> Vec<(DataId, Span)> {
        let has_sized = types.iter().any(|(id, _)| self.semantics.data(*id).is_sized);
        if let ([(only, _)], false) = (&types[..], has_sized) {
            self.mark_if_like_sized(*only);
        }
        let is_stationary = has_sized && types.iter().all(|(id, _)| self.is_stationary(*id));
        types.retain(|(id, _)| {
            let facts = self.semantics.data_mut(*id);
            facts.is_stationary = facts.is_sized && is_stationary;
            facts.is_sized && !is_stationary && !self.is_continuous(*id)
        });
        types
    }

    /// Data with a monotone size that each constructor raises by one is continuous in it if its fields
    /// are, by induction on its values.
    fn mark_if_like_sized(&mut self, id: DataId) {
        let (facts, data) = (self.semantics.data(id), &self.semantics.program[id]);
        let position = facts.parameter_count;
        let has_form = !data.is_coinductive
            && facts.polarities.get(position) == Some(&Polarity::Monotone)
            && Generic::all(self.semantics, id).iter().all(|generic| {
                let below = self.semantics.size(&generic.target[position]).predecessor();
                below
                    .zip(generic.arguments.first())
                    .is_some_and(|(below, size)| below.as_atom().is_some_and(|it| it.is(size)))
            });
        self.semantics.data_mut(id).is_like_sized = has_form;
        let (holds, caveats) = self.with_caveats(|this| has_form && this.is_continuous(id));
        self.semantics.data_mut(id).is_like_sized = holds && caveats.trusted.is_empty();
    }

    fn is_continuous(&mut self, id: DataId) -> bool {
        let is_codata = self.semantics.program[id].is_coinductive;
        let side = if is_codata { Side::Function } else { Side::Pair };
        (!is_codata || self.semantics.data(id).is_witness_free)
            && Generic::all(self.semantics, id).iter().all(|Generic { arguments, .. }| {
                arguments.iter().filter_map(Value::variable_type).all(|ty| {
                    self.semantics
                        .check_continuous_in(side, Rules::Containers, &ty, &arguments[0], "i")
                        .is_ok()
                })
            })
    }

    fn is_stationary(&mut self, id: DataId) -> bool {
        let facts = self.semantics.data(id);
        let own_size = facts.is_sized.then_some(facts.parameter_count);
        let mut domains = self.semantics.domains(id).into_iter().enumerate();
        domains.all(|(position, ty)| Some(position) == own_size || self.has_few_members(&ty))
            && Generic::all(self.semantics, id).iter().all(|generic| {
                generic.kept.iter().all(|(_, ty)| self.has_few_members(ty))
                    && (own_size.is_none()
                        || generic.arguments.iter().filter_map(Value::variable_type).all(|ty| {
                            let family = self.semantics.abstract_over(&ty, &generic.arguments[0]);
                            self.only_counts_stages(&family.body, 0)
                        }))
            })
    }

    /// Whether `ty` has fewer members than there are sizes, as it does if it keeps no size. A small
    /// type is known by its members, which are terms, and not by the sizes in it.
    fn has_few_members(&mut self, ty: &Value) -> bool {
        if !self.semantics.budget.spend(16) {
            return false;
        }
        let ty = self.semantics.whnf(ty);
        match (ty.kind(), ty.as_data()) {
            (Kind::Sort(_), _) => true,
            (Kind::Pi(it) | Kind::Sigma(it), _) => {
                let body = self.semantics.open(it).1;
                (it.polarity.is_erased() || self.has_few_members(&it.domain))
                    && self.has_few_members(&body)
            }
            (_, Some((id, _))) if self.members.contains(&Global::Data(id)) => true,
            _ => self.semantics.has_only_terms(&ty),
        }
    }

    /// Whether the variable `size` occurs in `term` only in the sizes of types whose stages end.
    fn only_counts_stages(&self, term: &Term, size: u32) -> bool {
        if let (Term::Type(Type::Data(id)), arguments) = term.application()
            && let facts = self.semantics.data(*id)
            && facts.is_sized
            && (facts.is_stationary || self.members.contains(&Global::Data(*id)))
        {
            return arguments.iter().enumerate().all(|(position, argument)| {
                position == facts.parameter_count && argument.is_arithmetic()
                    || self.only_counts_stages(argument, size)
            });
        }
        if let (Term::Function(id), arguments) = term.application() {
            let mut ty = &*self.semantics.program[*id].ty;
            return arguments.iter().all(|argument| {
                let Term::Type(Type::Pi(domain, rest)) = ty else {
                    return self.only_counts_stages(argument, size);
                };
                ty = rest;
                domain.polarity.is_erased() || self.only_counts_stages(argument, size)
            });
        }
        match term {
            Term::Variable(index) => index.0 != size,
            // A constructor erases the sizes that it is given.
            Term::Construct(id, _)
                if !self.semantics.data(self.semantics.program[*id].data).may_hold_types =>
            {
                true
            }
            _ => term.all_children(|child, binders| self.only_counts_stages(child, size + binders)),
        }
    }
}
