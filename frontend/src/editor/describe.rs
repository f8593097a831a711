//! What a name, a literal or a hole is.

use super::resolve::Resolution;
use super::{Document, Kind, comment};
use crate::diagnostic::one_line;
use crate::source::Span;

/// Types are in source syntax.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    pub name: String,
    pub kind: Kind,
    /// For a hole, its goal. It is absent if an error hides it.
    pub ty: Option<String>,
    /// For a function with inferred sizes, its type with them.
    pub sized: Option<String>,
    pub comment: Option<String>,
    /// Whether a variable is absent at run time.
    pub is_erased: bool,
    /// The variables that a hole may use, with their types.
    pub context: Vec<String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    pub span: Span,
    /// There are several if an error has kept the checker from choosing.
    pub meanings: Vec<Description>,
}

impl Description {
    pub(super) fn new(name: &str, kind: Kind, ty: Option<String>) -> Description {
        let (sized, comment, context) = Default::default();
        Description { name: name.to_owned(), kind, ty, sized, comment, is_erased: false, context }
    }
}

impl Document {
    /// Describes what is at `offset`, or else just before it.
    pub fn hover(&mut self, offset: u32) -> Option<Hover> {
        let resolution = self.resolve_at(offset);
        let name = resolution.reference_at(offset).map(|reference| Hover {
            span: reference.span,
            meanings: reference.targets.iter().map(|it| self.describe(*it, &resolution)).collect(),
        });
        let all = [name, self.hover_on_hole(offset), self.hover_on_literal(offset)];
        all.into_iter().flatten().max_by_key(|it| it.span.start)
    }

    fn hover_on_hole(&self, offset: u32) -> Option<Hover> {
        let span = self.holes(self.span(offset, offset)).pop()?;
        let goal = self.checker.index()?.holes.get(&span)?;
        let hole = Description::new(self.sources().text(span), Kind::Hole, Some(goal.ty.clone()));
        Some(Hover {
            span,
            meanings: vec![Description { context: goal.variables.clone(), ..hole }],
        })
    }

    /// The holes that are written and touch `range`.
    pub(super) fn holes(&self, range: Span) -> Vec<Span> {
        let all = self.checker.index().into_iter().flat_map(|it| it.holes.keys().copied());
        let touches =
            |it: &Span| it.file == range.file && it.start <= range.end && range.start <= it.end;
        all.filter(touches).filter(|it| self.sources().text(*it).starts_with('?')).collect()
    }

    fn hover_on_literal(&self, offset: u32) -> Option<Hover> {
        let tokens = &self.checker.syntax().tokens;
        let after = tokens.partition_point(|it| it.start <= offset && it.start < it.end);
        let token = tokens[..after].last().filter(|it| offset <= it.end)?;
        let span = self.span(token.start, token.end);
        let text = self.sources().text(span);
        let is_literal = text.starts_with(|it: char| it.is_ascii_digit() || it == '_' || it == '"');
        let typing = self.checker.index()?.types.get(&span).filter(|_| is_literal)?;
        Some(Hover {
            span,
            meanings: vec![Description::new(text, Kind::Literal, Some(typing.ty.clone()))],
        })
    }

    /// `target` is the name in a binder or a declaration. If the checker has not got to it, what is
    /// written has to do.
    pub(super) fn describe(&self, target: Span, resolution: &Resolution) -> Description {
        let sources = self.sources();
        let written = |span| one_line(sources.text(span));
        let mut description = Description::new(sources.text(target), Kind::Variable, None);
        if let Some(declared) = self.declarations.get(target) {
            let text = &sources.file(target.file).text;
            let owner = || self.declarations.get(declared.owner?);
            description.kind = declared.kind;
            description.ty = declared.signature.map(written);
            description.comment = comment::after(text, declared.whole.end)
                .filter(|_| declared.owner.is_some())
                .or_else(|| comment::above(text, declared.whole.start))
                .or_else(|| comment::after(text, declared.whole.end))
                .or_else(|| comment::above(text, owner()?.whole.start));
        } else if let Some(variable) = resolution.variables.get(&target) {
            description.ty = if variable.is_size {
                Some("Size".to_owned())
            } else {
                variable.annotation.map(written)
            };
            description.is_erased = variable.is_erased;
        }
        if let Some(typing) = self.checker.index().and_then(|it| it.types.get(&target)) {
            description.ty = Some(typing.ty.clone()).filter(|it| it != "_").or(description.ty);
            (description.sized, description.is_erased) = (typing.sized.clone(), typing.is_erased);
        }
        description
    }
}
