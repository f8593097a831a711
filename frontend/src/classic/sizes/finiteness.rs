//! Keeping `#` away from where a size must be finite.
//!
//! Since `$# = #`, the rule `i < $i` fails at `#`. Existing programs rely on it for every `i`, so
//! it stays, and a definition that uses it for a discontinuous type is marked instead: that
//! parameter may not be `#`. If the type varies with the size in one direction only, that is a
//! warning, as most such programs are sound.

use super::continuity::{Discontinuity, Rules};
use crate::classic::evaluation::{Kind, Quantifier, Risk, Value};
use crate::classic::report::Class;
use crate::classic::termination::Passed;
use crate::classic::typing::Side;
use crate::classic::{Elaborator, Result};
use crate::core::{FunctionId, Term};
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Span;

const WHY: &str = "`i < $i` does not hold for `i = #`, since `$# = #`";

impl Elaborator {
    /// Fails unless `size` may instantiate `binder`, whose `domain` is `< b`. The bound `< #` also
    /// admits `#`, if the body is semi-continuous.
    pub fn require_strictly_below(
        &mut self,
        size: &Value,
        domain: &Value,
        binder: &Quantifier,
        side: Side,
        span: Span,
    ) -> Result<()> {
        let normal = self.semantics.size(size);
        if self.semantics.is_finite(&normal) {
            return self.require_size_in(size, domain, span);
        }

        if matches!(domain.kind(), Kind::Below { bound, .. } if self.semantics.size(bound).is_infinite())
        {
            let Err(fault) = self.continuity(Rules::Basic, binder, side) else { return Ok(()) };
            let error = Diagnostic::error(span, "this size must be below `#`")
                .label("it may be `#` only where the rest of the type is semi-continuous");
            let error = self.explain_discontinuity(error, &binder.name, &fault);
            return self.excuse(error);
        }
        let assumed = self.semantics.assumed_finite.len();
        self.require_size_in(size, domain, span)?;
        if self.continuity(Rules::Containers, binder, side).is_ok() {
            self.semantics.assumed_finite.truncate(assumed);
        } else if self.varies_one_way(binder) {
            self.semantics.assumed_finite[assumed..]
                .iter_mut()
                .for_each(|it| it.1 = Risk::Unproved);
        }
        Ok(())
    }

    fn continuity(
        &mut self,
        rules: Rules,
        binder: &Quantifier,
        side: Side,
    ) -> std::result::Result<(), Discontinuity> {
        match side {
            Side::Function => {
                self.semantics.check_upper_continuous(rules, &binder.name, &binder.body)
            }
            Side::Pair => self.semantics.check_lower_continuous(rules, &binder.name, &binder.body),
        }
    }

    fn varies_one_way(&mut self, binder: &Quantifier) -> bool {
        let size = Value::fresh(&binder.name, Some(self.semantics.size_type()));
        let body = self.semantics.instantiate(&binder.body, &size);
        self.semantics.varies_with(&body, &size, false)
            || self.semantics.varies_with(&body, &size, true)
    }

    /// At a use of `callee`: its marked parameters must get finite sizes.
    pub fn require_finite_arguments(&mut self, callee: FunctionId, passed: &[Passed], span: Span) {
        for (position, risk) in self.semantics.function(callee).finite_parameters.clone() {
            if let Some(Passed::Size(size)) = passed.get(position) {
                let size = self.semantics.size(size);
                if self.semantics.is_finite(&size) {
                    continue;
                } else if !size.is_infinite() {
                    self.semantics
                        .assumed_finite
                        .extend(size.atoms().map(|atom| (atom.clone(), risk)));
                    continue;
                }
            }
            let function = &self.semantics.program[callee];
            let message =
                format!("argument {} of `{}` must be a finite size", position + 1, function.name);
            let error = Diagnostic::error(span, message)
                .also(function.span, "this relies on `i < $i` for it")
                .note(WHY);
            self.report_risk(error, risk);
        }
    }

    /// After a body of `function`, whose arguments were `parameters`: marks those that it took to
    /// be finite. `body` may go on with lambdas, which are parameters too.
    pub fn mark_finite_parameters(
        &mut self,
        function: FunctionId,
        parameters: &[Option<Value>],
        body: &Term,
        span: Span,
    ) {
        let lambdas = std::iter::successors(Some(body), |term| match term {
            Term::Lambda(_, inner) => Some(inner),
            _ => None,
        });
        let lambda_count = lambdas.count() as u32 - 1;
        for (size, risk) in std::mem::take(&mut self.semantics.assumed_finite) {
            let as_parameter = parameters.iter().position(|parameter| {
                parameter
                    .as_ref()
                    .is_some_and(|it| self.semantics.size(it).atoms().any(|it| it.is(&size)))
            });
            let level = size.as_variable().and_then(|variable| variable.level);
            let as_lambda = level.and_then(|level| level.checked_sub(self.context.depth()));
            let as_lambda = as_lambda.filter(|place| *place < lambda_count);
            match as_parameter.or(as_lambda.map(|place| parameters.len() + place as usize)) {
                Some(position) => {
                    let marked = &mut self.semantics.function_mut(function).finite_parameters;
                    if !marked.contains(&(position, risk)) {
                        marked.push((position, risk));
                    }
                }
                None if size.is_hole() => {}
                None => self.refuse_unbounded(&size, risk, span),
            }
        }
    }

    /// For a declaration without parameters to mark.
    pub fn refuse_assumed_finite(&mut self, span: Span) {
        for (size, risk) in std::mem::take(&mut self.semantics.assumed_finite) {
            self.refuse_unbounded(&size, risk, span);
        }
    }

    fn refuse_unbounded(&mut self, size: &Value, risk: Risk, span: Span) {
        let size = self.semantics.show(size);
        let error = Diagnostic::error(span, format!("this relies on `{size}` being finite"))
            .note(WHY)
            .help(format!("bind it as `[{size} < #]`"));
        self.report_risk(error, risk);
    }

    fn report_risk(&mut self, error: Diagnostic, risk: Risk) {
        match risk {
            _ if self.modifiers.is_trusted => {}
            Risk::Paradox => self.report(error, Class::Late),
            Risk::Unproved => {
                self.report(Diagnostic { severity: Severity::Warning, ..error }, Class::Unsafe)
            }
        }
    }
}
