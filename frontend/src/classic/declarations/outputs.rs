//! Whether the values that a program shows go as deep as they are shown.
//!
//! Showing a value runs its delays, whatever their sizes. Past its size, codata promises nothing,
//! and a function of `[j < 0]` may cast between any two types.

use crate::classic::Elaborator;
use crate::classic::evaluation::{Kind, Quantifier, Semantics, Value};
use crate::classic::trust::Trusted;
use crate::core::{DataId, Index, Term, Type};

/// A type with more parts than this counts as one that may be shown too deep.
const MOST_PARTS: u32 = 2000;

/// Only a program with both of these can stop short.
#[derive(Default)]
pub struct Delays {
    /// There is sized codata, or a function of a bounded size.
    pub exist: bool,
    /// A numeral has been a size, or a bound has compared two. Until then every size may be read as `#`.
    pub has_finite_size: bool,
}

struct Shown<'a> {
    semantics: &'a mut Semantics,
    seen: Vec<Value>,
    parts_left: u32,
}

impl Elaborator {
    pub fn check_shown_values(&mut self) {
        let evals = self.semantics.program.evals.clone().into_iter();
        let may_stop_short = self.delays.has_finite_size && self.delays.exist;
        for id in evals.chain(self.main).filter(|_| may_stop_short).collect::<Vec<_>>() {
            let (ty, span) =
                (self.semantics.function(id).ty.clone(), self.semantics.program[id].span);
            let is_applied = Some(id) == self.main;
            let is_whole = self.attempt(span, |this| {
                Ok(this.semantics.trial(|semantics| {
                    Shown { semantics, seen: Vec::new(), parts_left: MOST_PARTS }
                        .is_whole(&ty, is_applied)
                }))
            });
            if is_whole == Some(false) {
                self.trust(Trusted::Unfinished, span);
            }
        }
    }
}

impl Shown<'_> {
    /// Whether each delay in a member of `ty` may be run. A function is shown only if `is_applied`.
    fn is_whole(&mut self, ty: &Value, is_applied: bool) -> bool {
        let Some(left) = self.parts_left.checked_sub(1) else { return false };
        self.parts_left = left;
        let ty = self.semantics.whnf(ty);
        if self.seen.iter().any(|it| self.semantics.look_alike(it, &ty)) {
            return true;
        }
        self.seen.push(ty.clone());
        let ty = self.semantics.without_singletons(&ty);
        match ty.kind() {
            Kind::Sort(_) | Kind::Below { .. } => true,
            Kind::Pi(pi) => match self.semantics.whnf(&pi.domain).kind() {
                Kind::Below { is_strict, bound } => {
                    let body = self.semantics.instantiate(&pi.body, bound);
                    let body = self.past_own_bound(pi, &body).unwrap_or(body);
                    (!is_strict || self.semantics.size(bound).is_infinite())
                        && self.is_whole(&body, is_applied)
                }
                // By subtyping, a function of a singleton size may be a delay.
                _ if is_applied || self.semantics.is_size_type(&pi.domain) => {
                    let body = self.semantics.open(pi).1;
                    self.is_whole(&body, is_applied)
                }
                _ => true,
            },
            Kind::Sigma(sigma) => {
                let second = self.semantics.open(sigma).1;
                (sigma.polarity.is_erased() || self.is_whole(&sigma.domain, false))
                    && self.is_whole(&second, false)
            }
            _ => ty
                .as_data()
                .is_some_and(|(data, arguments)| self.has_whole_fields(data, &arguments)),
        }
    }

    /// `[j : Size] -> |j| < |#| -> A` is a delay like `[j < #] -> A`. Any other bound may be false.
    fn past_own_bound(&mut self, pi: &Quantifier, body: &Value) -> Option<Value> {
        let (Term::Type(Type::Bounded { left, right, .. }), Kind::Bounded(bound, inner)) =
            (&*pi.body.body, body.kind())
        else {
            return None;
        };
        (matches!(&left[..], [own] if matches!(**own, Term::Variable(Index(0))))
            && !right[0].mentions(0)
            && self.semantics.size(&bound.right[0]).is_infinite())
        .then(|| inner.clone())
    }

    fn has_whole_fields(&mut self, data: DataId, arguments: &[Value]) -> bool {
        let facts = self.semantics.data(data);
        let (is_sized, position) = (facts.is_sized, facts.parameter_count);
        if facts.holds_only_parameters {
            // All that it holds is of its own parameters' types.
            return arguments.iter().zip(self.semantics.domains(data)).all(|(argument, domain)| {
                self.semantics.is_term_or_size_type(&domain) || self.is_whole(argument, false)
            });
        }
        if self.semantics.is_sized_codata(data)
            && !self.semantics.size(&arguments[position]).is_infinite()
        {
            return false;
        }
        self.semantics.program[data].constructors.clone().into_iter().all(|id| {
            let mut rest = self.semantics.general_constructor_type(id, arguments);
            if let (true, Kind::Pi(size)) = (is_sized, rest.clone().kind()) {
                rest = self.semantics.instantiate(&size.body, &self.semantics.infinity());
            }
            while let Kind::Pi(pi) = rest.clone().kind() {
                if !pi.polarity.is_erased() && !self.is_whole(&pi.domain, false) {
                    return false;
                }
                rest = self.semantics.open(pi).1;
            }
            true
        })
    }
}
