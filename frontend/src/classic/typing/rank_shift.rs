//! When a rank cannot be believed.
//!
//! Several rules take the members of a small type to hold no type and no size. That fails once a
//! large type can turn out to be small. With `U true = Bool` and `U false = Set`, a function of
//! `(b : Bool) -> U b` lies in `<true : Bool> -> Bool`, and equality still sees the type that it has
//! at `false`. Such a function may reach any lemma, earlier or later, so the test is of the whole
//! program: it is trusted if it has both a type whose rank may shift and a rule that relies on ranks.

use crate::classic::Elaborator;
use crate::classic::evaluation::{Kind, Semantics, Sort, Value};
use crate::classic::trust::Trusted;
use crate::core::{Body, Term, Type};
use crate::source::Span;

#[derive(Clone, Copy, Default)]
pub struct RankUses {
    /// The first place where a type above `Set` is computed, or is learnt from a pattern.
    shift: Option<Span>,
    /// The present declaration has put one level below another by a hypothesis, which may be false.
    has_assumed_level: bool,
    are_relied_on: bool,
}

impl Semantics {
    /// For a step that is unsound if a member of a small type can hold a type or a size.
    pub fn rely_on_ranks(&mut self) {
        self.rank_uses.are_relied_on = true;
    }

    /// Called once `Set low` has been found to lie below `Set high`.
    pub fn note_level_step(&mut self, low: &Value, high: &Value) {
        let (low, high) = (self.size(low), self.size(high));
        let is_guess = low.atoms().chain(high.atoms()).any(Value::is_meta);
        let is_assumed = low.atoms().any(|atom| high.atoms().all(|it| !it.is(atom)));
        self.rank_uses.has_assumed_level |= is_assumed && !is_guess;
    }

    /// Whether `ty` is a universe that may lie above `Set`.
    fn is_large_universe(&mut self, ty: &Value) -> bool {
        match self.whnf(ty).kind() {
            Kind::Sort(Sort::Set(level)) => {
                let level = self.size(level);
                !level.is_zero() && !level.atoms().any(Value::is_meta)
            }
            Kind::Singleton(_, inner) | Kind::Bounded(_, inner) => self.is_large_universe(inner),
            _ => false,
        }
    }
}

impl Elaborator {
    pub fn note_shift(&mut self, span: Span) {
        self.semantics.rank_uses.shift.get_or_insert(span);
    }

    /// For something of type `ty` that a match or a call decides.
    pub fn note_computed(&mut self, ty: &Value, span: Span) {
        if self.semantics.is_large_universe(ty) {
            self.note_shift(span);
        }
    }

    /// For a variable that a pattern refines.
    pub fn note_refined(&mut self, variable: &Value, span: Span) {
        match variable.variable_type() {
            _ if variable.is_level() => self.note_shift(span),
            Some(ty) => self.note_computed(&ty, span),
            None => {}
        }
    }

    /// For a `term` of type `ty` that is a head with its arguments. A variable and a data type keep
    /// their ranks, and the body of an abbreviation has been looked at.
    pub fn note_application(&mut self, term: &Term, ty: &Value, span: Span) {
        if !self.semantics.is_large_universe(ty) {
            return;
        }
        let is_stable = match term.application() {
            (Term::Type(Type::Data(_)), _) => true,
            (Term::Variable(_), arguments) => arguments.is_empty(),
            (Term::Function(id), arguments) => {
                let function = &self.semantics.program[*id];
                matches!(&function.body, Body::Term(body)
                    if abbreviates_type(body, &function.ty, arguments.len()))
            }
            _ => false,
        };
        if !is_stable {
            self.note_shift(span);
        }
    }

    /// Called at the end of each declaration.
    pub fn note_assumed_level(&mut self, declaration: Span) {
        if std::mem::take(&mut self.semantics.rank_uses.has_assumed_level) {
            self.note_shift(declaration);
        }
    }

    /// Called at the end of the program.
    pub fn trust_ranks(&mut self) {
        if let RankUses { shift: Some(span), are_relied_on: true, .. } = self.semantics.rank_uses {
            self.trust(Trusted::ShiftingRank, span);
        }
    }
}

/// Whether `body : ty` is this many lambdas, around what is declared to be a type.
fn abbreviates_type(body: &Term, ty: &Term, parameters: usize) -> bool {
    match (body, ty) {
        (Term::Lambda(_, body), Term::Type(Type::Pi(_, ty))) if parameters > 0 => {
            abbreviates_type(body, ty, parameters - 1)
        }
        _ => parameters == 0 && matches!(ty, Term::Type(Type::Set(_))),
    }
}
