//! Checking patterns, left to right. Constructors are in `constructor`.
//!
//! A pattern variable is rigid. A dot pattern is a *flexible* variable, which the indices of later
//! constructors must solve. Whatever may depend on those solutions waits for the end.

use std::rc::Rc;

use super::constructor::Dotted;
use super::errors::PatternError;
use crate::classic::conversion::{Relation, Solvable, Unified, Unifier};
use crate::classic::evaluation::{Closure, Kind, Quantifier, Value};
use crate::classic::report::Class;
use crate::classic::sizes::SizeError;
use crate::classic::trust::Trusted;
use crate::classic::typing::{Found, Origin, Side};
use crate::classic::{Elaborator, Result};
use crate::core::{Mode, Pattern, Polarity};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, PatternKind};

/// What is known while one left-hand side is checked.
#[derive(Default)]
pub struct LeftSide<'a> {
    pub origin: Origin,
    /// How many variables the context had before.
    pub outer_depth: u32,
    pub flexible: Vec<Value>,
    /// The types that follow each pattern around the present one.
    pub rests: Vec<Rest>,
    /// The types of the patterns that have been entered, but have not yet taught all they imply.
    pub pending: Vec<Value>,
    /// The kept parts of those patterns that are no mere terms, so that a type may depend on a size in them.
    pub kept: Vec<Value>,
    /// The flexible sizes that a constructor has shown to be successors.
    pub split: Vec<Value>,
    /// A successor was split again, on a type whose sizes may be limits.
    pub splits_a_limit: bool,
    /// A size was split that is continuous only by the rules for containers.
    pub splits_inside_container: bool,
    pub is_inside_dotted: bool,
    pub dotted: Vec<Dotted>,
    pub dots: Vec<Dot<'a>>,
    /// The equations at erased positions, which teach nothing.
    skipped: Vec<(Value, Value)>,
    bounds: Vec<(Value, Value, &'a Expr)>,
    absurd: Vec<(Value, Span)>,
}

#[derive(Clone)]
pub struct Rest {
    pub domain: Value,
    pub body: Closure,
    pub side: Side,
}

pub struct Dot<'a> {
    pub value: Value,
    pub ty: Value,
    /// A hidden binder has none.
    pub expr: Option<&'a Expr>,
    pub span: Span,
}

/// The type and polarity at which a pattern stands.
#[derive(Clone)]
pub struct Place {
    pub ty: Value,
    pub polarity: Polarity,
}

impl Place {
    pub fn of(binder: &Quantifier) -> Place {
        Place { ty: binder.domain.clone(), polarity: binder.polarity }
    }

    pub fn inside(&self, binder: &Quantifier) -> Place {
        Place { ty: binder.domain.clone(), polarity: self.polarity.compose(binder.polarity) }
    }
}

impl LeftSide<'_> {
    pub fn new(origin: Origin, outer_depth: u32) -> Self {
        LeftSide { origin, outer_depth, ..LeftSide::default() }
    }

    fn solvable(&self) -> Solvable<'_> {
        Solvable::These { variables: &self.flexible, confirms: !self.is_inside_dotted }
    }

    pub fn is_flexible(&self, value: &Value) -> bool {
        self.flexible.iter().any(|flexible| flexible.is(value))
    }
}

pub fn component_mode(sigma: &Quantifier) -> Mode {
    if sigma.polarity.is_erased() { Mode::Erased } else { Mode::Kept }
}

impl Elaborator {
    /// Checks the pattern for a binder whose body is still to come.
    pub fn check_binder_pattern<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        pattern: &'a ast::Pattern,
        binder: &Quantifier,
        place: Place,
        side: Side,
    ) -> Result<(Pattern, Value)> {
        left.rests.push(Rest { domain: binder.domain.clone(), body: binder.body.clone(), side });
        let result = self.check_pattern(left, pattern, place);
        left.rests.pop();
        if let Ok((_, value)) = &result
            && !binder.polarity.is_erased()
            && !left.pending.is_empty()
            && !self.semantics.has_only_terms(&binder.domain)
        {
            left.kept.push(value.clone());
        }
        result
    }

    /// Binds the pattern's variables, and returns it with the value that it stands for.
    pub fn check_pattern<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        pattern: &'a ast::Pattern,
        mut place: Place,
    ) -> Result<(Pattern, Value)> {
        let (span, origin) = (pattern.span, left.origin);
        let is_opened = matches!(
            pattern.kind,
            PatternKind::Pair(..) | PatternKind::Numeral(_) | PatternKind::Constructor { .. }
        );
        if is_opened {
            place.ty = self.discharge_bounds(&place.ty, span)?;
        }
        let pending = left.pending.len();
        if is_opened {
            left.pending.push(place.ty.clone());
        }
        let checked = match &pattern.kind {
            PatternKind::Variable(name) => {
                let value = self.bind(name, &place.ty, place.polarity, origin)?;
                return Ok((Pattern::Variable(name.text.clone()), value));
            }
            PatternKind::Below { name, bound } => {
                let value = self.bind(name, &place.ty, place.polarity, origin)?;
                left.bounds.push((value.clone(), place.ty, bound));
                return Ok((Pattern::Variable(name.text.clone()), value));
            }
            PatternKind::Dot(expr) => {
                let name = self.semantics.program.sources.text(expr.span);
                let name = if name.chars().all(char::is_alphanumeric) {
                    name.into()
                } else {
                    format!(".{name}").into()
                };
                return Ok((Pattern::Dot, self.flexible(left, &name, place, Some(expr), span)?));
            }
            PatternKind::Absurd => {
                left.absurd.push((place.ty.clone(), span));
                let value =
                    self.bind_unnamed(&"_".into(), span, &place.ty, place.polarity, origin)?;
                return Ok((Pattern::Absurd, value));
            }
            PatternKind::Pair(first, second) => {
                self.check_pair_pattern(left, first, second, &place, span)?
            }
            PatternKind::Numeral(number) => {
                let data = self.number_like(&place.ty, span)?;
                self.require_matchable(place.polarity, None, span)?;
                (Pattern::Numeral(data, number.clone()), Value::numeral(data, number.clone()))
            }
            PatternKind::Constructor { .. } => {
                self.check_constructor_pattern(left, pattern, &place)?
            }
            PatternKind::Successor(_) => {
                return Err(PatternError::MisplacedSuccessor.at(span).into());
            }
            PatternKind::Projection(_) => {
                return Err(self.unexpected(span, Found::Projection, &place.ty).into());
            }
        };
        if let Kind::Singleton(only, ty) = self.semantics.force(&place.ty).kind() {
            self.learn(left, (&checked.1, only), span, |it| {
                it.learn_from_equation(&checked.1, only, ty, Polarity::Parametric)
            })?;
        }
        left.pending.truncate(pending);
        self.report_trusted(span);
        Ok(checked)
    }

    pub fn flexible<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        name: &Rc<str>,
        place: Place,
        expr: Option<&'a Expr>,
        span: Span,
    ) -> Result<Value> {
        let value = self.bind_unnamed(name, span, &place.ty, place.polarity, left.origin)?;
        let ty = self.context.local(self.context.last_level()).ty.clone();
        left.flexible.push(value.clone());
        left.dots.push(Dot { value: value.clone(), ty, expr, span });
        Ok(value)
    }

    /// Only a pair can hold a value whose type starts with a bound, since an application proves its
    /// bounds. So without trust each variable is a member of the type that it shows.
    fn check_pair_pattern<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        first: &'a ast::Pattern,
        second: &'a ast::Pattern,
        place: &Place,
        span: Span,
    ) -> Result<(Pattern, Value)> {
        let forced = self.semantics.carrier(&place.ty);
        let Kind::Sigma(sigma) = forced.kind() else {
            return Err(self.unexpected(span, Found::Pair, &place.ty).into());
        };
        let first =
            self.check_binder_pattern(left, first, sigma, place.inside(sigma), Side::Pair)?;
        let ty = self.semantics.instantiate(&sigma.body, &first.1);
        if let Kind::Bounded(..) = ty.kind() {
            self.trust(Trusted::BoundInPair, span);
        }
        let second =
            self.check_pattern(left, second, Place { ty: ty.clone(), polarity: place.polarity })?;
        if !self.semantics.has_only_terms(&ty) {
            left.kept.push(second.1.clone());
        }
        let mode = component_mode(sigma);
        let pattern = Pattern::Pair(mode, Box::new(first.0), Box::new(second.0));
        Ok((pattern, Value::new(Kind::Pair(mode, first.1, second.1))))
    }

    /// Runs `unify`, which must succeed for a pattern of the type or value `own` to fit the `wanted` one.
    pub fn learn(
        &mut self,
        left: &mut LeftSide,
        (own, wanted): (&Value, &Value),
        span: Span,
        unify: impl FnOnce(&mut Unifier) -> Unified,
    ) -> Result<()> {
        let mut unifier = Unifier::new(&mut self.semantics, left.solvable());
        let (outcome, skipped) = (unify(&mut unifier), unifier.skipped);
        left.skipped.extend(skipped);
        if let Unified::Done = outcome {
            return Ok(());
        }
        let (found, expected) = (&self.semantics.show(own), &self.semantics.show(wanted));
        match outcome {
            Unified::Stuck(mismatch) => {
                let error = PatternError::Misfit { expected, found }.at(span);
                self.fail_between(error, &[expected, found], mismatch)
            }
            _ => self.excuse(PatternError::Impossible { expected, found }.at(span)),
        }
    }

    /// Everything that had to wait for the last pattern.
    pub fn finish_left_side(&mut self, left: &mut LeftSide) -> Result<()> {
        self.confirm_dotted(left)?;
        let unsolved = left.dots.iter().find(|dot| self.is_unsolved(dot, left)).map(|dot| dot.span);
        let has_guessed =
            Unifier::new(&mut self.semantics, left.solvable()).guess_from_erased(&left.skipped);
        if let (true, Some(span)) = (has_guessed, unsolved) {
            self.report(PatternError::GuessedDot.at(span), Class::Unsafe);
        }
        for size in &left.split {
            let size = self.semantics.size(size);
            // The mark outlasts the clause, so it is not for a variable from outside.
            let own = size
                .atoms()
                .filter_map(Value::as_variable)
                .filter(|it| it.level >= Some(left.outer_depth));
            own.for_each(|it| it.is_finite.set(true));
        }
        for (variable, domain, bound) in &left.bounds {
            self.check_size_pattern(variable, domain, bound, left.origin)?;
        }
        self.record_locals(left.outer_depth);
        self.suggest_splits(left.outer_depth);
        left.dots.iter().try_for_each(|dot| self.check_dot(dot, left))?;
        left.absurd.iter().try_for_each(|(ty, span)| self.check_absurd(ty, *span))
    }

    /// `(j < a)` needs a domain below `< a`: a bound cannot be invented.
    fn check_size_pattern(
        &mut self,
        variable: &Value,
        domain: &Value,
        bound: &Expr,
        origin: Origin,
    ) -> Result<()> {
        let term = self.aside(|this| this.check_size(bound))?;
        let limit = self.value(&term);
        if !self.semantics.is_size_type(domain) {
            return Err(self.unexpected(bound.span, Found::SizePattern, domain).into());
        }
        let claimed = Value::new(Kind::Below { is_strict: true, bound: limit.clone() });
        if let Err(mismatch) = self.semantics.relate(Relation::Below, domain, &claimed, None) {
            self.fail_with(SizeError::InventedBound.at(bound.span), mismatch)?;
            self.semantics.assume(variable, true, &limit, origin == Origin::Clause);
        }
        Ok(())
    }

    fn is_unsolved(&mut self, dot: &Dot, left: &LeftSide) -> bool {
        let solution = match self.semantics.is_size_type(&dot.ty) {
            true => self.semantics.size(&dot.value).as_atom().cloned(),
            false if matches!(self.semantics.force(&dot.ty).kind(), Kind::Singleton(..)) => None,
            false => Some(self.semantics.resolve(&dot.value)),
        };
        solution.is_some_and(|solution| left.is_flexible(&solution))
    }

    /// `.e` must have been solved, by a value that is at most `e`.
    ///
    /// The clause is checked at the solution, so nothing rests on `e` itself.
    fn check_dot(&mut self, dot: &Dot, left: &LeftSide) -> Result<()> {
        if self.is_unsolved(dot, left) {
            let error = if dot.expr.is_some() {
                PatternError::UnsolvedDot
            } else {
                PatternError::UnsolvedHidden
            };
            return self.excuse(error.at(dot.span));
        }
        let Some(expr) = dot.expr else { return Ok(()) };
        let term = self.aside(|this| this.check_allowing_kind(expr, &dot.ty))?;
        let (solution, written) = (self.semantics.resolve(&dot.value), self.value(&term));
        if let Err(mismatch) =
            self.semantics.relate(Relation::Below, &solution, &written, Some(&dot.ty))
        {
            let solution = &self.semantics.show(&dot.value);
            self.fail_with(PatternError::WrongDot { solution }.at(dot.span), mismatch)?;
        }
        Ok(())
    }

    /// `()` needs a data type in which every constructor clashes with the indices.
    ///
    /// The type must also be one whose every member a constructor built.
    fn check_absurd(&mut self, ty: &Value, span: Span) -> Result<()> {
        let data = self.semantics.as_constructed(ty);
        let possible =
            data.map(|(id, arguments)| self.semantics.possible_constructors(id, &arguments));
        if possible.as_ref().is_some_and(Vec::is_empty) {
            return Ok(());
        }
        let ty = &self.semantics.show(ty);
        let constructor = possible.map(|all| &*self.semantics.program[all[0]].name);
        self.excuse(PatternError::NotEmpty { ty, constructor }.at(span))
    }
}
