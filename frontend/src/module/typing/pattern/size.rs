//! The sizes that patterns bind: below a constructor of data, under one of codata, and in a signature.

use std::rc::Rc;

use super::Matching;
use crate::module::messages::TypeError;
use crate::module::sizes::{Origin, Size, SizeVariable};
use crate::module::surface::{self, ANONYMOUS, PatternKind};
use crate::module::{Elaborator, Result};
use crate::source::Span;

impl Elaborator {
    /// The `j` of `(size > j)`. One below `#` is of no use, unless the user names it.
    pub(super) fn open_data(
        &mut self,
        matching: &mut Matching,
        size: &Size,
        gap: u32,
        pattern: Option<&surface::Pattern>,
    ) -> Result<Option<SizeVariable>> {
        let name = match pattern.map(|it| (&it.kind, it.span)) {
            None => None,
            Some((PatternKind::Variable(name), span)) => Some((name, span)),
            Some((PatternKind::Below(bound, name), span)) => {
                matching.claims.push((bound.clone(), Some(size.clone())));
                Some((name, span))
            }
            Some((PatternKind::Dot(claim), _)) => {
                matching.claims.push((claim.clone(), None));
                None
            }
            Some((_, span)) => {
                return Err(TypeError::SizePattern { allowed: "`(i > j)`" }.at(span).into());
            }
        };
        let name = name.filter(|it| &**it.0 != ANONYMOUS);
        if name.is_none() && size.is_infinite() {
            return Ok(None);
        }
        let origin = Origin::Pattern { bound: size.clone(), gap };
        let variable =
            self.sizes.bind(&mut matching.context.sizes, name.map(|it| it.0.clone()), origin);
        if let Some((name, span)) = name {
            self.bind_size(matching, name, span, Size::Variable(variable, 0))?;
        }
        Ok(Some(variable))
    }

    /// Codata can be matched only at a successor. This gives the size of its fields.
    pub(super) fn open_codata(
        &mut self,
        matching: &mut Matching,
        span: Span,
        size: &Size,
        pattern: Option<&surface::Pattern>,
    ) -> Result<Size> {
        let inner = size.predecessor().unwrap_or_else(|| self.sizes.fresh(matching.context.sizes));
        self.sizes.require(&inner.plus(1), size, span);
        match pattern.map(|it| (&it.kind, it.span)) {
            None => {}
            Some((PatternKind::Variable(name), span)) => {
                self.bind_size(matching, name, span, inner.clone())?
            }
            Some((PatternKind::Dot(claim), _)) => {
                matching.claims.push((claim.clone(), Some(inner.clone())))
            }
            Some((_, span)) => {
                return Err(TypeError::SizePattern { allowed: "`.i`" }.at(span).into());
            }
        }
        Ok(inner)
    }

    pub(super) fn check_signature_size(
        &mut self,
        matching: &mut Matching,
        pattern: &surface::Pattern,
        variable: SizeVariable,
    ) -> Result<()> {
        let (name, named) = match (&pattern.kind, self.sizes.clause_split) {
            (PatternKind::Variable(name), _) => (name, variable),
            (PatternKind::Successor(name), Some((whole, part))) if whole == variable => {
                self.sizes.is_clause_split_written = true;
                (name, part)
            }
            (PatternKind::Successor(_), _) => {
                return Err(TypeError::SuccessorPattern.at(pattern.span).into());
            }
            _ => {
                return Err(TypeError::SizePattern { allowed: "`($ i)`, in a `cofun`" }
                    .at(pattern.span)
                    .into());
            }
        };
        self.sizes.variables[named].name = Some(name.clone()).filter(|it| &**it != ANONYMOUS);
        self.bind_size(matching, name, pattern.span, Size::Variable(named, 0))
    }

    fn bind_size(
        &mut self,
        matching: &mut Matching,
        name: &Rc<str>,
        span: Span,
        size: Size,
    ) -> Result<()> {
        matching.context.name_size(name, size);
        self.note_binder(span, &matching.context);
        matching.claim_name(name, span)
    }
}
