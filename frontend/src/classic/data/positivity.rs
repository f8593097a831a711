//! Strict positivity: every cycle of occurrences through a data type must compose to `++` or `.`.

use super::errors::DataError;
use crate::classic::{Elaborator, Global, Result};
use crate::core::{DataId, Polarity};
use crate::source::Span;

impl Elaborator {
    pub fn check_positivity(&mut self) -> Result<()> {
        for member in self.block.members.clone() {
            let Global::Data(data) = member else { continue };
            if let Some((polarity, span)) = self.negative_cycle(data) {
                let name = &self.semantics.program[data].name;
                return self.excuse(DataError::NotPositive { name, polarity }.at(span));
            }
        }
        Ok(())
    }

    /// The first occurrence that is not strictly positive, on a path from `data` back to itself.
    fn negative_cycle(&self, data: DataId) -> Option<(Polarity, Span)> {
        let start = Global::Data(data);
        let (mut seen, mut stack) = (Vec::new(), vec![(start, None)]);
        while let Some((member, fault)) = stack.pop() {
            let edges = self
                .block
                .occurrences
                .iter()
                .filter(|it| it.inside == member && !it.polarity.is_erased());
            for edge in edges {
                let is_positive = edge.polarity == Polarity::StrictlyPositive;
                let fault = fault.or((!is_positive).then_some((edge.polarity, edge.span)));
                if edge.of == start && fault.is_some() {
                    return fault;
                }
                if !seen.contains(&(edge.of, fault.is_some())) {
                    seen.push((edge.of, fault.is_some()));
                    stack.push((edge.of, fault));
                }
            }
        }
        None
    }
}
