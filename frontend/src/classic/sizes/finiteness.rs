//! Keeping `#` away from where a size must be finite.
//!
//! Since `$# = #`, the rule `i < $i` fails at `#`. Existing programs rely on it for every `i`, so
//! it stays, and a definition that uses it for a discontinuous type is marked instead: that
//! parameter may not be `#`. If the type varies with the size in one direction only, that is a
//! warning, as most such programs are sound.

use super::continuity::{Discontinuity, Rules};
use super::errors::SizeError;
use crate::classic::evaluation::{
    AssumedFinite, Checking, FunctionState, Kind, Quantifier, Risk, Value,
};
use crate::classic::report::Class;
use crate::classic::termination::Passed;
use crate::classic::trust::Trusted;
use crate::classic::typing::Side;
use crate::classic::{Elaborator, Result};
use crate::core::{FunctionId, Term};
use crate::diagnostic::{Coded, Severity};
use crate::source::Span;

/// A use of a function whose body, and so whose marks, are still to come.
pub struct EarlyCall {
    callee: FunctionId,
    /// For each argument, whether it is a finite size.
    is_finite: Vec<bool>,
    span: Span,
}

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
        if self.semantics.is_finite_size(size) {
            return self.require_size_in(size, domain, span);
        }

        if matches!(domain.kind(), Kind::Below { bound, .. } if self.semantics.size(bound).is_infinite())
        {
            let Err(fault) = self.continuity(Rules::Basic, binder, side) else { return Ok(()) };
            let fault = self.semantics.show_discontinuity(&fault, &binder.name);
            return self.excuse(SizeError::MayBeInfinite { fault }.at(span));
        }
        let (outcome, finite) =
            self.with_assumed_finite(|this| this.require_size_in(size, domain, span));
        outcome?;
        if self.continuity(Rules::Containers, binder, side).is_err() {
            let risk = if self.varies_one_way(binder) { Risk::Unproved } else { Risk::Paradox };
            self.semantics.assume_finite(finite.into_iter().map(|(size, _)| (size, risk)));
        }
        Ok(())
    }

    fn continuity(
        &mut self,
        rules: Rules,
        binder: &Quantifier,
        side: Side,
    ) -> std::result::Result<(), Discontinuity> {
        let (name, body) = (&binder.name, &binder.body);
        self.semantics.check_continuous(side, rules, name, body)?;
        let result = self.semantics.instantiate(body, &self.semantics.infinity());
        if !binder.polarity.is_erased()
            && (side == Side::Pair || !self.semantics.has_only_terms(&result))
        {
            self.semantics.trust(Trusted::KeptInfinity);
        }
        Ok(())
    }

    fn varies_one_way(&mut self, binder: &Quantifier) -> bool {
        let size = Value::fresh(&binder.name, Some(self.semantics.size_type()));
        let body = self.semantics.instantiate(&binder.body, &size);
        self.semantics.varies_with(&body, &size, false)
            || self.semantics.varies_with(&body, &size, true)
    }

    /// At a use of `callee`: its marked parameters must get finite sizes.
    pub fn require_finite_arguments(&mut self, callee: FunctionId, passed: &[Passed], span: Span) {
        if self.block.starts_with_data
            && self.semantics.function(callee).state == FunctionState::Declared
        {
            let is_finite = passed
                .iter()
                .map(|it| matches!(it, Passed::Size(size) if self.semantics.is_finite_size(size)));
            let is_finite = is_finite.collect();
            self.block.early_calls.push(EarlyCall { callee, is_finite, span });
        }
        for (position, risk) in self.semantics.function(callee).finite_parameters.clone() {
            if let Some(Passed::Size(size)) = passed.get(position) {
                let size = self.semantics.size(size);
                if self.semantics.is_finite(&size) {
                    continue;
                } else if !size.is_infinite() {
                    self.semantics.assume_finite(size.atoms().map(|atom| (atom.clone(), risk)));
                    continue;
                }
            }
            let function = &self.semantics.program[callee];
            self.report_risk(SizeError::InfiniteArgument { function, position }.at(span), risk);
        }
    }

    /// In a block that starts with a data type, what precedes `function` is not checked again.
    pub fn require_finite_in_early_calls(&mut self, id: FunctionId, calls: &[EarlyCall]) {
        for (position, _) in self.semantics.function(id).finite_parameters.clone() {
            for call in calls
                .iter()
                .filter(|it| it.callee == id && it.is_finite.get(position) != Some(&true))
            {
                let function = &self.semantics.program[id];
                self.report_risk(
                    SizeError::InfiniteArgument { function, position }.at(call.span),
                    Risk::Unproved,
                );
            }
        }
    }

    /// The command line gives `#` for each size.
    pub fn require_no_finite_parameter(&mut self, main: FunctionId, span: Span) {
        self.require_finite_in_early_calls(
            main,
            &[EarlyCall { callee: main, is_finite: Vec::new(), span }],
        );
    }

    /// After a body of `function`, whose arguments were `parameters`: marks those that it took to
    /// be finite. `body` may go on with lambdas, which are parameters too.
    pub fn mark_finite_parameters(
        &mut self,
        function: FunctionId,
        parameters: &[Option<Value>],
        body: Option<&Term>,
        finite: Vec<AssumedFinite>,
        span: Span,
    ) {
        let lambdas = std::iter::successors(body, |term| match term {
            Term::Lambda(_, inner) => Some(inner),
            _ => None,
        });
        let lambda_count = lambdas.skip(1).count() as u32;
        for (size, risk) in finite {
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
                None if size.is_meta() => {}
                None => self.refuse_unbounded(&size, risk, span),
            }
        }
    }

    /// For a size that was taken to be finite, and is no parameter that could be marked.
    pub fn refuse_unbounded(&mut self, size: &Value, risk: Risk, span: Span) {
        let size = &self.semantics.show(size);
        self.report_risk(SizeError::AssumedFinite { size }.at(span), risk);
    }

    fn report_risk(&mut self, mut error: Coded, risk: Risk) {
        match risk {
            _ if self.modifiers.is_trusted => {}
            Risk::Paradox => self.report(error, Class::Late),
            Risk::Unproved => {
                error.severity = Severity::Warning;
                self.report(error, Class::Unsafe)
            }
        }
    }
}
