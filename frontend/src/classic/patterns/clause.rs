//! The clauses of a function.

use std::rc::Rc;

use super::errors::PatternError;
use super::pattern::{LeftSide, Place};
use crate::classic::conversion::Relation;
use crate::classic::evaluation::{
    Checking, Elimination, Environment, Kind, Quantifier, Role, Rollback, Value,
};
use crate::classic::sizes::SizeError;
use crate::classic::termination::{Caller, Guard, Measure};
use crate::classic::trust::Trusted;
use crate::classic::typing::{Origin, Side};
use crate::classic::{Elaborator, Result};
use crate::core::{
    Binder, Clause, ConstructorId, Copattern, FunctionId, Match, Pattern, Term, Type,
};
use crate::source::Span;
use crate::syntax::ast::{self, PatternKind};

/// The patterns of a clause so far, and the type that is left.
struct Spine {
    patterns: Vec<Copattern>,
    eliminations: Vec<Elimination>,
    /// Each argument that is a size.
    sizes: Vec<Option<Value>>,
    ty: Value,
    measure: Option<Vec<Value>>,
    guard: Guard,
    singleton: Option<Singleton>,
}

/// The type `<function : ty>`, which was left after some patterns and took the next.
struct Singleton {
    function: Value,
    ty: Value,
    patterns_before: usize,
    environment: Environment,
}

impl Elaborator {
    /// Each clause is checked on its own, so one run reports an error in each.
    pub fn check_function(
        &mut self,
        id: FunctionId,
        function: &ast::Function,
        span: Span,
    ) -> Option<Match> {
        let clauses = function.clauses.iter().map(|clause| {
            let checked = self.attempt(clause.span, |this| {
                this.solving_holes(|this| this.check_clause(id, function, clause))
            });
            (self.block.caller, self.semantics.recursion.measure) = (None, None);
            checked
        });
        let clauses = clauses.collect::<Vec<_>>().into_iter().collect::<Option<Vec<_>>>()?;
        self.trust_mixed_fields(&clauses);
        let ty = self.semantics.function(id).ty.clone();
        self.attempt(span, |this| {
            this.scoped(|this| this.compile_function(&function.name, &ty, clauses))
        })
    }

    /// ```text
    /// f : T    T takes the patterns ps, binds Δ and leaves B    Δ ⊢ e ⇐ B
    /// --------------------------------------------------------------------
    ///                               f ps = e
    /// ```
    /// The clause runs only if its tests pass, and then all that its patterns have learnt is true.
    /// `f` may be assumed to have its type, by the induction that the termination check justifies.
    fn check_clause(
        &mut self,
        id: FunctionId,
        function: &ast::Function,
        clause: &ast::Clause,
    ) -> Result<Clause> {
        let (result, finite) =
            self.with_assumed_finite(|this| this.check_both_sides(id, function, clause));
        let (clause, sizes) = result?;
        self.mark_finite_parameters(id, &sizes, clause.body.as_deref(), finite, clause.span);
        Ok(clause)
    }

    /// Also returns each argument that is a size.
    fn check_both_sides(
        &mut self,
        id: FunctionId,
        function: &ast::Function,
        clause: &ast::Clause,
    ) -> Result<(Clause, Vec<Option<Value>>)> {
        (self.block.caller, self.semantics.recursion.measure) = (None, None);
        let measured = self.block.measured_types.get(&id).cloned();
        let (has_measure, is_cofun) = (measured.is_some(), function.is_cofun);
        let ty = measured.unwrap_or_else(|| self.semantics.function(id).ty.clone());
        let is_abbreviation =
            !is_cofun && function.clauses.len() == 1 && self.semantics.yields_kinds(&ty);
        let mut spine = Spine {
            patterns: Vec::new(),
            eliminations: Vec::new(),
            sizes: Vec::new(),
            ty,
            measure: None,
            guard: Guard::Root,
            singleton: None,
        };
        let mut left = LeftSide::new(Origin::Clause, self.context.depth());
        let mut patterns = Vec::new();
        for pattern in &clause.patterns {
            self.take_pattern(&mut left, &mut spine, pattern, is_cofun)?;
            patterns.resize(spine.patterns.len() - 1, None);
            patterns.push(Some(pattern.span));
        }
        self.pass_bounds(&mut spine, clause.span)?;
        self.with_room_test(!is_cofun, |this| {
            this.finish_left_side(&mut left)?;
            this.report_trusted(clause.span);
            let without_descent = this.sizes_without_descent(&left, &spine.sizes, has_measure);
            if has_measure {
                let sizes: Vec<&Value> = spine.sizes.iter().flatten().collect();
                let has_plain_sizes = spine
                    .measure
                    .iter()
                    .flatten()
                    .all(|it| this.semantics.is_plain_measure(it, &sizes));
                this.semantics.recursion.measure =
                    spine.measure.map(|sizes| Measure { sizes, without_descent, has_plain_sizes });
            } else {
                let columns = this.heights().columns(&spine.eliminations, &spine.sizes);
                this.block.caller =
                    Some(Caller { id, is_cofun, columns, patterns, without_descent });
            }
            let body = clause.body.as_ref().map(|body| {
                this.recovering(body.span, |this| match is_abbreviation {
                    true => this.check_abbreviation(body, &spine.ty),
                    false => this.check_at(body, &spine.ty, spine.guard),
                })
            });
            let body = body.transpose()?;
            if let (Some(singleton), Some(body)) = (&spine.singleton, &body) {
                this.compare_with_singleton(singleton, &spine.patterns, body, clause.span);
            }
            Ok((Clause { patterns: spine.patterns, body, span: clause.span }, spine.sizes))
        })
    }

    /// A copattern is checked for any earlier fields, but a whole record only for its own. So a record
    /// with dependent fields may not take some from a copattern and the rest from a shorter clause.
    fn trust_mixed_fields(&mut self, clauses: &[Clause]) {
        let mut deepest = None;
        for clause in clauses.iter().filter(|clause| clause.body.is_some()) {
            if deepest >= Some(clause.patterns.len()) {
                self.trust(Trusted::MixedFields, clause.span);
            }
            deepest = deepest.max(clause.patterns.iter().rposition(|pattern| {
                matches!(pattern, Copattern::Project(field) if self.has_dependent_fields(field.constructor))
            }));
        }
    }

    fn has_dependent_fields(&self, id: ConstructorId) -> bool {
        let rests = std::iter::successors(Some(&*self.semantics.program[id].ty), |ty| match ty {
            Term::Type(Type::Pi(_, rest)) => Some(rest),
            _ => None,
        });
        let rests = rests.skip(1 + self.semantics.constructor(id).parameter_count);
        self.semantics.program[id]
            .arguments
            .iter()
            .zip(rests)
            .any(|(binder, rest)| binder.mode.is_kept() && rest.mentions(0))
    }

    /// Assumes the bounds at the start of the remaining type, and notes the measure.
    fn pass_bounds(&mut self, spine: &mut Spine, span: Span) -> Result<Value> {
        loop {
            let forced = self.semantics.force(&spine.ty);
            spine.ty = match forced.kind() {
                Kind::Bounded(bound, body) => {
                    self.assume_bound(bound, span).map(|()| body.clone())?
                }
                Kind::Measured(sizes, body) => {
                    spine.measure = Some(sizes.to_vec());
                    body.clone()
                }
                _ => return Ok(forced),
            };
        }
    }

    fn take_pattern<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        spine: &mut Spine,
        pattern: &'a ast::Pattern,
        is_cofun: bool,
    ) -> Result<()> {
        let forced = self.pass_bounds(spine, pattern.span)?;
        if let Kind::Singleton(function, ty) = forced.kind() {
            spine.singleton.get_or_insert(Singleton {
                function: function.clone(),
                ty: ty.clone(),
                patterns_before: spine.patterns.len(),
                environment: self.context.environment.clone(),
            });
        }
        let view = self.function_view(&forced);
        match (view.kind(), &pattern.kind) {
            (Kind::Pi(pi), _) if pi.is_hidden => {
                let value = self.flexible(left, &pi.name, Place::of(pi), None, pattern.span)?;
                self.advance(spine, pi, Pattern::Dot, value);
                self.take_pattern(left, spine, pattern, is_cofun)
            }
            (_, PatternKind::Projection(name)) if !matches!(forced.kind(), Kind::Singleton(..)) => {
                let subject = Value::fresh_as(Role::Unfinished, &"self".into(), &spine.ty);
                let (field, ty) = self.find_field(&subject, &spine.ty, name, pattern.span)?;
                self.require_forced_arguments(&spine.ty, pattern.span)?;
                if self.is_inductive_by_size(field.constructor) {
                    spine.guard = Guard::Unguarded;
                }
                spine.patterns.push(Copattern::Project(field));
                spine.eliminations.push(Elimination::Project(field));
                spine.sizes.push(None);
                spine.ty = ty;
                Ok(())
            }
            (Kind::Pi(pi), kind) => {
                let (checked, value) = match kind {
                    PatternKind::Successor(inner) => {
                        self.check_successor(left, inner, pi, is_cofun, pattern.span)?
                    }
                    _ => {
                        self.check_binder_pattern(left, pattern, pi, Place::of(pi), Side::Function)?
                    }
                };
                self.advance(spine, pi, checked, value);
                Ok(())
            }
            _ => {
                let ty = &self.semantics.show(&spine.ty);
                Err(PatternError::TooMany { ty }.at(pattern.span).into())
            }
        }
    }

    /// Whether a recursion can descend through this constructor by a size, even past codata, and
    /// whether or not its type is declared `sized`. A copattern builds it, so no corecursion may cross.
    fn is_inductive_by_size(&self, id: ConstructorId) -> bool {
        let (data, facts) = (self.semantics.program[id].data, self.semantics.constructor(id));
        !self.semantics.program[data].is_coinductive
            && (self.semantics.data(data).is_sized
                || facts.is_recursive && facts.arguments.iter().any(|it| it.is_size))
    }

    /// A clause has been seen to agree with the function of its singleton type on the domain. To equal
    /// that function it must agree at any argument, which can be shown if it matches nothing.
    fn compare_with_singleton(
        &mut self,
        singleton: &Singleton,
        patterns: &[Copattern],
        body: &Rc<Term>,
        span: Span,
    ) {
        let Singleton { function, ty, patterns_before, environment } = singleton;
        let lambda =
            patterns[*patterns_before..].iter().try_rfold(body.clone(), |body, pattern| {
                let Copattern::Argument(mode, Pattern::Variable(name)) = pattern else {
                    return None;
                };
                Some(Rc::new(Term::Lambda(Binder { name: name.clone(), mode: *mode }, body)))
            });
        let lambda = lambda.map(|it| self.semantics.suspend(environment, &it));
        if lambda.is_none_or(|it| {
            self.semantics.relate(Relation::Equal, &it, function, Some(ty)).is_err()
        }) {
            let ty = self.semantics.show(ty);
            self.trust(Trusted::Eta { ty }, span);
        }
    }

    /// `<f : (x : A) -> B>` is `(x : A) -> <f x : B>`.
    fn function_view(&mut self, ty: &Value) -> Value {
        let Kind::Singleton(function, _) = ty.kind() else { return ty.clone() };
        let carrier = self.semantics.carrier(ty);
        let Kind::Pi(pi) = carrier.kind() else { return ty.clone() };
        let (variable, body) = self.semantics.open(pi);
        let result = function.apply(self.semantics.mode(pi.polarity, &pi.domain), &variable);
        let body = Value::new(Kind::Singleton(result, body));
        let (name, domain, body) =
            (pi.name.clone(), pi.domain.clone(), self.semantics.abstract_over(&body, &variable));
        Value::new(Kind::Pi(Box::new(Quantifier { name, domain, body, ..**pi })))
    }

    fn advance(&mut self, spine: &mut Spine, pi: &Quantifier, pattern: Pattern, value: Value) {
        let mode = self.semantics.mode(pi.polarity, &pi.domain);
        spine.ty = self.semantics.instantiate(&pi.body, &value);
        spine.patterns.push(Copattern::Argument(mode, pattern));
        spine.sizes.push(self.semantics.is_size_type(&pi.domain).then(|| value.clone()));
        spine.eliminations.push(Elimination::Apply(mode, value));
    }

    /// `$p` covers every size if the rest of the type is coinductive in it: at 0 there is nothing
    /// to produce, and a limit follows from the sizes below it.
    fn check_successor<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        mut inner: &'a ast::Pattern,
        pi: &Quantifier,
        is_cofun: bool,
        span: Span,
    ) -> Result<(Pattern, Value)> {
        if !is_cofun || !self.is_plain_size(&pi.domain) {
            return Err(PatternError::MisplacedSuccessor.at(span).into());
        }
        let shape = self.semantics.check_coinductive(&pi.name, &pi.body).map_err(|fault| {
            let fault = self.semantics.show_discontinuity(&fault, &pi.name);
            SizeError::NotCoinductive { size: &pi.name, fault }.at(span)
        })?;
        let result = self.semantics.open(pi).1;
        self.trust_recursive_type(&shape, pi.polarity, &result, span);
        let mut depth = 1;
        while let PatternKind::Successor(deeper) = &inner.kind {
            self.excuse(PatternError::NestedSuccessor.at(span))?;
            (inner, depth) = (deeper, depth + 1);
        }
        let (mut pattern, mut value) = self.check_pattern(left, inner, Place::of(pi))?;
        value.as_variable().inspect(|variable| variable.is_finite.set(true));
        for _ in 0..depth {
            (pattern, value) =
                (Pattern::Successor(Box::new(pattern), shape.clone()), value.successor());
        }
        Ok((pattern, value))
    }
}
