//! Erased arguments that are too large for their data type, which is then a union over them.

use super::declaration::OpenConstructor;
use crate::classic::Elaborator;
use crate::classic::conversion::Relation;
use crate::classic::evaluation::{ArgumentFacts, Kind, Sort, Value};
use crate::classic::trust::Trusted;
use crate::core::Polarity;

impl Elaborator {
    /// The union over a large argument must be one of sets of mere terms. With `[X : Set 1] (x : X)`,
    /// a type `H` would hold each member of `H -> Set`, which gives Russell's paradox.
    pub fn trust_hidden_large_types(&mut self, open: &OpenConstructor, facts: &[ArgumentFacts]) {
        let hidden =
            open.arguments.iter().zip(facts).filter(|it| it.1.is_large && !it.1.is_determined);
        let hidden: Vec<&Value> = hidden.map(|(argument, _)| &argument.variable).collect();
        for (argument, written) in open.arguments.iter().zip(&open.written) {
            if !argument.domain.polarity.is_erased()
                && hidden.iter().any(|it| self.semantics.mentions(&argument.ty, it))
                && !self.semantics.has_only_terms(&argument.ty)
            {
                self.trust(Trusted::HiddenLargeType, written.domain.span);
            }
        }
    }

    /// A family on a large type `V` may not be a union over the predicates on `V`, for it would be one
    /// of them. Equality is untyped, so even a member of `Bool -> Set` can stand for such a predicate:
    /// with `f : [X : Set 1] -> X -> Set`, `f Bool` equals `f V`.
    ///
    /// So the union may range over no more than `Set`, or else the family may. An argument that the
    /// type gives back is like a parameter, and there is no union over it.
    pub fn trust_large_witnesses(&mut self, open: &OpenConstructor, facts: &[ArgumentFacts]) {
        if !facts.iter().any(|it| it.is_large) {
            return;
        }
        let data = self.semantics.data(open.data);
        let (signature, polarities, first_index) =
            (data.ty.clone(), data.polarities.clone(), data.parameter_count);
        let (binders, _) = self.semantics.open_constructor(&signature);
        if binders.iter().zip(&polarities).all(|(binder, polarity)| {
            polarity.is_erased()
                || binder.variable_type().is_some_and(|ty| self.is_at_most_set(&ty))
        }) {
            return;
        }
        let indices = open.target.iter().zip(&polarities).enumerate();
        let indices = indices.map(|(at, (index, polarity))| {
            (at < first_index || !polarity.is_erased()).then(|| index.clone())
        });
        let mut given = Vec::new();
        self.collect_given(signature, indices.collect(), &mut given);
        for ((argument, written), facts) in open.arguments.iter().zip(&open.written).zip(facts) {
            if facts.is_large
                && !given.iter().any(|it| it.is(&argument.variable))
                && !self.is_universe_of_small_types(&argument.ty)
            {
                self.trust(Trusted::LargeWitness, written.domain.span);
            }
        }
    }

    /// Whether the members of `ty` are mere terms, sizes or small types.
    fn is_at_most_set(&mut self, ty: &Value) -> bool {
        self.is_universe_of_small_types(ty)
            || self.semantics.is_size_type(ty)
            || self.semantics.has_only_terms(ty)
    }

    fn is_universe_of_small_types(&mut self, ty: &Value) -> bool {
        match self.semantics.whnf(ty).kind() {
            Kind::Sort(Sort::Set(level)) => self.semantics.size(level).is_zero(),
            Kind::Sort(Sort::CoSet(_)) => true,
            _ => false,
        }
    }

    /// The variables among `values`, or under their constructors, that stand at their own types in
    /// `telescope`. A value is absent if equal types may differ in it, and then gives no type.
    fn collect_given(
        &mut self,
        mut telescope: Value,
        values: Vec<Option<Value>>,
        given: &mut Vec<Value>,
    ) {
        let mut unknown = Vec::new();
        for value in values {
            let function = self.semantics.whnf(&telescope);
            let Kind::Pi(pi) = function.kind() else { return };
            let value = value.unwrap_or_else(|| {
                unknown.push(Value::fresh(&pi.name, Some(pi.domain.clone())));
                unknown[unknown.len() - 1].clone()
            });
            if matches!(pi.polarity, Polarity::Parametric | Polarity::Unrestricted)
                && !unknown.iter().any(|it| self.semantics.mentions(&pi.domain, it))
            {
                self.collect_given_at(&value, &pi.domain, given);
            }
            telescope = self.semantics.instantiate(&pi.body, &value);
        }
    }

    fn collect_given_at(&mut self, value: &Value, ty: &Value, given: &mut Vec<Value>) {
        let value = self.semantics.whnf(value);
        if let Some(own) = value.variable_type() {
            if self.semantics.trial(|it| it.relate(Relation::Equal, &own, ty, None).is_ok()) {
                given.push(value);
            }
        } else if let Kind::Construct(id, parts) = value.kind()
            && let Some((data, arguments)) = self.semantics.whnf(ty).as_data()
            && data == self.semantics.program[*id].data
            && let Ok(telescope) = self.semantics.constructor_type(*id, &arguments)
        {
            let binders = self.semantics.program[*id].arguments.iter();
            let parts = parts.iter().zip(binders).zip(&self.semantics.constructor(*id).arguments);
            let parts = parts.map(|((part, binder), facts)| {
                (binder.mode.is_kept() || facts.is_determined).then(|| part.clone())
            });
            self.collect_given(telescope, parts.collect(), given);
        }
    }
}
