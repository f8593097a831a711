//! Which arguments of a constructor its target gives back (Brady, McBride and McKinna, "Inductive
//! families need not store their indices").

use super::declaration::OpenConstructor;
use super::facts::Examiner;
use crate::classic::evaluation::{ArgumentFacts, Kind, Value};
use crate::core::Polarity;

impl Examiner<'_> {
    /// An argument is erased if it is written so, is a size, or is forced by the target.
    ///
    /// Erasing more is always sound, so "forced" may be an estimate. Rules that need the index to
    /// fix the argument ask whether it is determined.
    pub fn erase_arguments(&mut self, open: &mut OpenConstructor) -> Vec<ArgumentFacts> {
        let mut forced = Vec::new();
        open.target.iter().for_each(|index| self.collect_forced(index, &mut forced));
        let mut determined = Vec::new();
        for (index, polarity) in
            open.target.iter().zip(self.semantics.data(open.data).polarities.clone())
        {
            if polarity.is_invariant() {
                self.collect_determined(index, &mut determined);
            }
        }
        let mut hidden: Vec<Value> = Vec::new();
        let facts = open.arguments.iter_mut().map(|argument| {
            let is_forced = forced.iter().any(|variable| variable.is(&argument.variable));
            let is_size = self.semantics.has_only_sizes(&argument.ty);
            let has_hidden_type = hidden.iter().any(|it| self.semantics.mentions(&argument.ty, it));
            if is_forced || is_size {
                argument.domain.polarity = Polarity::Erased;
            } else if argument.domain.polarity.is_erased()
                && !self.semantics.has_only_terms(&argument.ty)
            {
                hidden.push(argument.variable.clone());
            }
            let is_determined = determined.iter().any(|variable| variable.is(&argument.variable));
            ArgumentFacts {
                is_forced,
                is_determined,
                is_size,
                has_hidden_type,
                ..Default::default()
            }
        });
        facts.collect()
    }

    fn collect_determined(&mut self, value: &Value, determined: &mut Vec<Value>) {
        if !self.semantics.budget.spend(16) {
            return;
        }
        let value = self.semantics.whnf(value);
        let Kind::Construct(id, parts) = value.kind() else { return determined.push(value) };
        self.semantics
            .kept(*id, parts)
            .into_iter()
            .for_each(|part| self.collect_determined(part, determined));
    }

    /// The variables that are reached through data types, constructors, `$`, Pi, Sigma and lambda.
    fn collect_forced(&mut self, value: &Value, forced: &mut Vec<Value>) {
        if !self.semantics.budget.spend(16) {
            return;
        }
        let value = self.semantics.whnf(value);
        let mut under = |name, body| self.semantics.instantiate(body, &Value::fresh(name, None));
        let parts = match value.kind() {
            Kind::Variable(_) => return forced.push(value.clone()),
            Kind::Construct(_, parts) => parts.to_vec(),
            Kind::Pi(it) | Kind::Sigma(it) => vec![it.domain.clone(), under(&it.name, &it.body)],
            Kind::Lambda(lambda) => vec![under(&lambda.0.name, &lambda.1)],
            Kind::Size(_) => self
                .semantics
                .size(&value)
                .as_sum()
                .and_then(|it| it.only_atom())
                .cloned()
                .into_iter()
                .collect(),
            _ => value.as_data().map_or(Vec::new(), |(_, arguments)| arguments),
        };
        parts.iter().for_each(|part| self.collect_forced(part, forced));
    }
}
