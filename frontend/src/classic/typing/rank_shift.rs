//! When a rank cannot be believed.
//!
//! Several rules take the members of a small type to hold no type and no size. That fails once a
//! large type can turn out to be small. With `U true = Bool` and `U false = Set`, a function of
//! `(b : Bool) -> U b` lies in `<true : Bool> -> Bool`, and equality still sees the type that it has
//! at `false`. Such a function may reach any lemma, earlier or later, so the test is of the whole
//! program: it is trusted if it has both a type whose rank may shift and a rule that relies on ranks.

use std::rc::Rc;

use super::sort::OpenBinder;
use crate::classic::Elaborator;
use crate::classic::evaluation::{Kind, Semantics, Sort, Value};
use crate::classic::sizes::Sum;
use crate::classic::trust::Trusted;
use crate::core::{Body, FunctionId, Match, Polarity, Term, Type};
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
        let is_assumed =
            !low.sums().iter().all(|low| high.sums().iter().any(|high| is_part(low, high)));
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

    fn declares_large_type(&mut self, id: FunctionId) -> bool {
        let result = self.final_result(&self.function(id).ty.clone());
        self.is_large_universe(&result)
    }

    /// Whether each instance of the type `term` is stuck or ends in a universe. So then do its
    /// supertypes, and none of them passes for a type of mere terms.
    ///
    /// A call counts by induction: its `fun` terminates, and `note_function` looks at its clauses.
    fn stays_large(&mut self, term: &Term) -> bool {
        match term.application().0 {
            Term::Type(Type::Set(_) | Type::CoSet(_)) => true,
            Term::Type(Type::Pi(_, rest) | Type::Sigma(_, rest)) | Term::Lambda(_, rest) => {
                self.stays_large(rest)
            }
            Term::Function(id) => match self.program[*id].body.clone() {
                Body::Term(body) => self.stays_large(&body),
                Body::Match(_) => self.declares_large_type(*id),
            },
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

    /// For a function whose clauses have been checked.
    pub fn note_function(&mut self, id: FunctionId, body: &Match) {
        let mut results = body.clauses.iter().filter_map(|clause| clause.body.as_ref());
        if self.semantics.declares_large_type(id)
            && (self.semantics.program[id].is_cofun
                || !results.all(|result| self.semantics.stays_large(result)))
        {
            self.note_shift(self.semantics.program[id].span);
        }
    }

    /// For the signature of a data type. If its level is an index, or varies by subtyping, then a
    /// false bound puts a value that holds types into the type at the level 0.
    pub fn note_level_of_data(
        &mut self,
        sort: &Rc<Term>,
        binders: &[OpenBinder],
        parameter_count: usize,
        span: Span,
    ) {
        let Term::Type(Type::Set(level)) = &**sort else { return };
        let level = self.value(level);
        if binders.iter().enumerate().any(|(position, binder)| {
            let may_move = match binder.domain.polarity {
                Polarity::Erased => false,
                Polarity::Parametric | Polarity::Unrestricted => position >= parameter_count,
                _ => true,
            };
            may_move && self.semantics.mentions(&level, &binder.variable)
        }) {
            self.note_shift(span);
        }
    }

    /// For a variable that a pattern refines. A parameter pattern can take a type out of a box.
    pub fn note_refined(&mut self, variable: &Value, span: Span) {
        if variable.is_level()
            || variable.variable_type().is_some_and(|ty| self.semantics.may_hold_large_types(&ty))
        {
            self.note_shift(span);
        }
    }

    /// For a `term` of type `ty` that is a head with its arguments. A variable and a data type keep
    /// their ranks, and the body of an abbreviation, or of a `fun` into a universe, is looked at itself.
    pub fn note_application(&mut self, term: &Term, ty: &Value, span: Span) {
        if !self.semantics.is_large_universe(ty) {
            return;
        }
        let is_stable = match term.application() {
            (Term::Type(Type::Data(_)), _) => true,
            (Term::Variable(_), arguments) => arguments.is_empty(),
            (Term::Function(id), arguments) => match &self.semantics.program[*id].body {
                Body::Term(body) => {
                    abbreviates_type(body, &self.semantics.program[*id].ty, arguments.len())
                }
                Body::Match(_) => self.semantics.declares_large_type(*id),
            },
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

/// Whether `high` is `low` with something added, so that no hypothesis is needed to order them.
fn is_part(low: &Sum, high: &Sum) -> bool {
    low.offset <= high.offset
        && low.atoms.iter().all(|(atom, count)| {
            high.atoms.iter().any(|(other, times)| other.is(atom) && count <= times)
        })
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
