//! The few things that erasure reads from declared types.

use miniagdac_frontend::core::{
    Body, ConstructorId, FunctionId, Mode, Polarity, Program, Term, Type,
};

use miniagdac_ir::FieldKind;

use super::Eraser;
use super::layout::Layout;

/// How many definitions are unfolded to find out what a type is.
const MOST_ALIASES: usize = 16;

impl Eraser<'_> {
    /// See [`miniagdac_ir::Function::number_parameters`]. `modes` are those of its binders. Numbers
    /// that its result takes straight after them count as further parameters.
    pub(super) fn number_parameters(&self, id: FunctionId, modes: &[Mode]) -> u64 {
        let (mut rest, mut modes) = (&*self.source[id].ty, modes.iter());
        let (mut bits, mut next_bit) = (0, 1u64);
        while let Some(Type::Pi(domain, result)) = head(self.source, rest) {
            let is_number =
                domain.polarity != Polarity::Erased && self.layout.is_number(&domain.ty);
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

impl Layout<'_> {
    fn is_number(&self, ty: &Term) -> bool {
        matches!(head(self.source, ty), Some(Type::Data(data)) if self.number(*data).is_some())
    }

    /// The kinds of the stored fields, with numbers and recursive ones told apart.
    pub(super) fn declared_kinds(&self, id: ConstructorId) -> Vec<FieldKind> {
        let (mut rest, mut domains) = (&*self.source[id].ty, Vec::new());
        while let Some(Type::Pi(domain, result)) = head(self.source, rest) {
            domains.push(domain);
            rest = result;
        }
        let mut kinds = self.kinds(id);
        // The arguments come last, unless an alias hides some of them.
        if let Some(Type::Data(own)) = head(self.source, rest)
            && kinds.len() <= domains.len()
        {
            for (kind, domain) in kinds.iter_mut().rev().zip(domains.iter().rev()) {
                *kind = match head(self.source, &domain.ty) {
                    _ if *kind != Some(FieldKind::Plain) => *kind,
                    _ if self.is_number(&domain.ty) => Some(FieldKind::Number),
                    Some(Type::Data(data)) if data == own && !self.source[*own].is_coinductive => {
                        Some(FieldKind::Recursive)
                    }
                    _ => *kind,
                };
            }
        }
        kinds.into_iter().flatten().collect()
    }
}

/// Whether the function's declared type leaves open what kind of value it ends in.
pub(super) fn has_open_result(source: &Program, id: FunctionId) -> bool {
    let mut ty = head(source, &source[id].ty);
    while let Some(Type::Pi(_, result)) = ty {
        ty = head(source, result);
    }
    ty.is_none()
}

/// Whether some type is `(x : A) & |j| < |i| -> B`. A term may assume that bound where it is false,
/// and subtyping lets any pair stand for such a one, so then every second component is delayed.
pub(super) fn has_bounded_pairs(source: &Program) -> bool {
    fn occurs_in(term: &Term) -> bool {
        let mut is_found = matches!(term, Term::Type(Type::Sigma(_, second))
            if matches!(**second, Term::Type(Type::Bounded { .. })));
        term.for_each_child(&mut |child, _| is_found = is_found || occurs_in(child));
        is_found
    }
    let in_function = |id: FunctionId| {
        occurs_in(&source[id].ty)
            || match &source[id].body {
                Body::Term(term) => occurs_in(term),
                Body::Match(it) => {
                    it.clauses.iter().flat_map(|it| &it.body).any(|it| occurs_in(it))
                }
            }
    };
    source.function_ids().any(in_function) || source.constructors.iter().any(|it| occurs_in(&it.ty))
}

/// What kind of type this is, if that does not depend on any variable.
fn head<'s>(source: &'s Program, mut ty: &'s Term) -> Option<&'s Type> {
    let mut aliases = 0;
    loop {
        ty = match ty {
            Term::Apply(inner, ..) | Term::Lambda(_, inner) => inner,
            Term::Type(
                Type::Measured(_, body) | Type::Bounded { body, .. } | Type::Singleton(_, body),
            ) => body,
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
