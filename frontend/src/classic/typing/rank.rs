//! Ranks: whether the members of a type are terms, sizes or types. They are estimates, from above
//! for a result and from below for a variable.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::classic::evaluation::{Kind, Semantics, Sort, Value};
use crate::classic::trust::Trusted;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Terms,
    Sizes,
    /// Members of `Set n`.
    Types(BigUint),
    Unbounded,
}

impl Semantics {
    /// Whether no member of `ty` is, returns or holds a size or a type that anything can depend on.
    /// A function can hand what it holds to its argument, as `\ k -> k A` does, so domains count too.
    ///
    /// Here a wrong yes is unsound. `kinds` says why the form and the sort of a type may be believed.
    pub fn has_only_terms(&mut self, ty: &Value) -> bool {
        // An abbreviation may unfold to far more than it is long.
        let ty = self.resolve(ty);
        if let Kind::Function(_) = ty.spine().0.kind()
            && let Some(sort) = self.type_of(&ty)
            && matches!(self.whnf(&sort).kind(), Kind::Sort(Sort::Set(level)) if self.is_plain_zero(level))
        {
            return true;
        }
        let ty = self.whnf(&ty);
        match ty.kind() {
            Kind::Pi(it) | Kind::Sigma(it) => {
                let rest = self.open(it).1;
                self.budget.spend(1)
                    && (it.polarity.is_erased() || self.has_only_terms(&it.domain))
                    && self.has_only_terms(&rest)
            }
            Kind::Bounded(_, body) | Kind::Measured(_, body) | Kind::Singleton(_, body) => {
                self.has_only_terms(body)
            }
            _ => self.highest_rank(&ty) == Rank::Terms,
        }
    }

    /// Whether a member of `ty` surely holds no type, and so brings no members of one along.
    pub fn is_term_or_size_type(&mut self, ty: &Value) -> bool {
        self.is_size_type(ty) || self.has_only_terms(ty)
    }

    /// The language goes by the rank, which is that of the last component. Where a no would refuse
    /// the program, the difference is trusted.
    pub fn passes_for_terms(&mut self, ty: &Value) -> bool {
        let passes = self.highest_rank(ty) == Rank::Terms;
        if passes && !self.has_only_terms(ty) {
            let ty = self.show(ty);
            self.trust(Trusted::TakenForTerms { ty });
        }
        passes
    }

    /// Whether the members of `ty` are sizes, or functions or pairs that end in one.
    pub fn has_only_sizes(&mut self, ty: &Value) -> bool {
        matches!(self.last_component(ty).kind(), Kind::Below { .. })
    }

    /// A size or a type cannot matter to a result of a lower rank, so its binder is erased.
    pub fn cannot_matter(&mut self, domain: &Value, result: &Value, sort: &Sort) -> bool {
        let lowest = match self.last_component(domain).kind() {
            Kind::Below { .. } => Rank::Sizes,
            Kind::Sort(Sort::Set(level)) => {
                let level = self.size(level);
                Rank::Types(
                    level.sums().iter().map(|sum| sum.offset.clone()).max().unwrap_or_default(),
                )
            }
            Kind::Sort(_) => Rank::Types(BigUint::zero()),
            _ => return false,
        };
        self.rank_within(sort) < lowest || self.highest_rank(result) < lowest
    }

    /// The result of a function, or the last component of a pair, which gives it its rank.
    fn last_component(&mut self, ty: &Value) -> Value {
        let mut ty = self.final_result(ty);
        while let Kind::Sigma(sigma) = ty.clone().kind() {
            let second = self.open(sigma).1;
            ty = self.final_result(&second);
        }
        ty
    }

    fn highest_rank(&mut self, ty: &Value) -> Rank {
        let ty = self.last_component(ty);
        match (ty.kind(), ty.as_data()) {
            (Kind::Below { .. }, _) => Rank::Sizes,
            (Kind::Sort(Sort::Set(level)), _) => {
                self.size(level).as_constant().cloned().map_or(Rank::Unbounded, Rank::Types)
            }
            (Kind::Sort(_), _) => Rank::Types(BigUint::zero()),
            (_, Some((data, _))) if !self.data(data).may_hold_types => Rank::Terms,
            _ => match self.type_of(&ty).map(|sort| self.carrier(&sort)) {
                Some(ref sort) if let Kind::Sort(sort) = sort.kind() => self.rank_within(sort),
                _ => Rank::Unbounded,
            },
        }
    }

    /// The highest rank of the members of any type in `sort`.
    fn rank_within(&mut self, sort: &Sort) -> Rank {
        match sort {
            Sort::CoSet(_) => Rank::Terms,
            Sort::Set(level) if self.is_plain_zero(level) => Rank::Terms,
            Sort::Set(level) => match self.size(level).as_constant() {
                Some(level) if level.is_zero() => Rank::Terms,
                Some(level) => Rank::Types(level - 1u8),
                None => Rank::Unbounded,
            },
            Sort::Sizes(_) | Sort::Large => Rank::Unbounded,
        }
    }
}
