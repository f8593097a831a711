//! Strict positivity: every cycle of occurrences through a data type must compose to `++` or `.`.

use super::errors::DataError;
use crate::classic::declarations::Occurrence;
use crate::classic::termination::cyclic_components;
use crate::classic::{Elaborator, Global, Result};
use crate::core::{DataId, Polarity};

impl Elaborator {
    /// The constructors are then a monotone operator on sets of terms, which has a least and a
    /// greatest fixed point. An erased occurrence does not matter to the set.
    pub fn check_positivity(&mut self) -> Result<()> {
        let Some((data, &Occurrence { polarity, span, .. })) =
            negative_occurrence(&self.findings.occurrences)
        else {
            return Ok(());
        };
        let name = &self.semantics.program[data].name;
        self.excuse(DataError::NotPositive { name, polarity }.at(span))
    }
}

/// A data type, and an occurrence that is not strictly positive on a path from it back to itself.
fn negative_occurrence(occurrences: &[Occurrence]) -> Option<(DataId, &Occurrence)> {
    occurrences.iter().find(|it| matches!(it.inside, Global::Data(_)))?;
    let relevant = occurrences.iter().filter(|it| !it.polarity.is_erased());
    cyclic_components(relevant, |it| (it.inside, it.of)).into_iter().find_map(|component| {
        let data = component.iter().find_map(|it| match it.inside {
            Global::Data(data) => Some(data),
            Global::Function(_) => None,
        })?;
        Some((data, component.into_iter().find(|it| it.polarity != Polarity::StrictlyPositive)?))
    })
}
