//! Which parameters are numbers by their declared type, a fact that erasure would otherwise lose.

use miniagdac_frontend::core::{Body, FunctionId, Mode, Polarity, Program, Term, Type};

use super::Eraser;

/// How many definitions are unfolded to find out what a type is.
const MOST_ALIASES: usize = 16;

impl Eraser<'_> {
    /// See [`miniagdac_ir::Function::number_parameters`]. `modes` are those of its binders. Numbers
    /// that its result takes straight after them count as further parameters.
    pub(super) fn number_parameters(&self, id: FunctionId, modes: &[Mode]) -> u64 {
        let (mut rest, mut modes) = (&*self.source[id].ty, modes.iter());
        let (mut bits, mut next_bit) = (0, 1u64);
        while let Some(Type::Pi(domain, result)) = head(self.source, rest) {
            let is_number = domain.polarity != Polarity::Erased
                && matches!(head(self.source, &domain.ty), Some(Type::Data(data)) if self.layout.number(*data).is_some());
            match modes.next() {
                Some(mode) if !self.keeps(*mode) => {}
                None if !is_number => break,
                Some(_) | None => {
                    bits |= if is_number { next_bit } else { 0 };
                    next_bit <<= 1;
                }
            }
            if next_bit == 0 {
                break;
            }
            rest = result;
        }
        bits
    }
}

/// What kind of type this is, if that does not depend on any variable.
fn head<'s>(source: &'s Program, mut ty: &'s Term) -> Option<&'s Type> {
    let mut aliases = 0;
    loop {
        ty = match ty {
            Term::Apply(inner, ..) | Term::Lambda(_, inner) => inner,
            Term::Type(Type::Measured(_, body) | Type::Bounded { body, .. }) => body,
            Term::Type(head) => return Some(head),
            Term::Function(id) if aliases < MOST_ALIASES => {
                aliases += 1;
                let Body::Term(definition) = &source[*id].body else { return None };
                definition
            }
            _ => return None,
        };
    }
}
