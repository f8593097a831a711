//! Which parameters are numbers by their declared type, a fact that erasure would otherwise lose.

use miniagdac_frontend::core::{Body, FunctionId, Mode, Program, Term, Type};

use super::Eraser;

/// How many definitions are unfolded to find out what a type is.
const MOST_ALIASES: usize = 16;

impl Eraser<'_> {
    /// See [`crate::ir::Function::number_parameters`]. `modes` are those of its binders.
    pub(super) fn number_parameters(&self, id: FunctionId, modes: &[Mode]) -> u64 {
        let mut rest = &*self.source[id].ty;
        let domains = modes.iter().map_while(|&mode| match head(self.source, rest)? {
            Type::Pi(domain, result) => {
                rest = result;
                Some((mode, head(self.source, &domain.ty)))
            }
            _ => None,
        });
        let kept = domains.filter(|(mode, _)| self.keeps(*mode)).zip(0..u64::BITS);
        let is_number = |(mode, domain): (Mode, Option<&Type>)| {
            mode.is_kept()
                && matches!(domain, Some(Type::Data(data)) if self.layout.number(*data).is_some())
        };
        kept.map(|(domain, position)| u64::from(is_number(domain)) << position).sum()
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
