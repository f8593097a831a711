//! Files, declarations and binders.

use super::layout::{HEADING_STEP, Indent, Layout, STEP, When};
use super::text::width;
use crate::source::Span;
use crate::syntax::cst::{
    Clause, Data, Decl, DeclKind, Definition, Entry, Expr, File, Function, Group, Mark, Measure,
};

/// Several clauses, or constructors with types, share a line only in braces no wider than this.
const SHORT_BLOCK: usize = 44;

impl Layout<'_> {
    pub(super) fn file(&mut self, file: &File) {
        let margin = Indent::From(0, 0);
        self.break_before(0, When::Always, margin);
        for import in &file.imports {
            self.break_before(self.text.first(import.span), When::Always, margin);
            self.commas(import.only.iter().flatten().map(|name| name.span));
        }
        self.declarations(&file.decls, margin);
        self.break_before(self.text.token_count() - 1, When::Always, margin);
    }

    fn declarations(&mut self, decls: &[Decl], indent: Indent) {
        for decl in decls {
            self.break_before(self.text.first(decl.span), When::Always, indent);
            self.declaration(decl);
        }
    }

    fn declaration(&mut self, decl: &Decl) {
        let (start, end) = self.bounds(decl.span);
        match &decl.kind {
            DeclKind::Data(data) => self.data(data, start, end),
            DeclKind::Function(function) => self.function(function, start, end),
            DeclKind::Let { definition, .. } => self.definition(definition, start),
            DeclKind::Synonym { parameters, pattern, .. } => {
                let parameters = parameters.iter().map(|name| name.span);
                self.fill(start, parameters, Indent::From(start, HEADING_STEP));
                let when = When::unless_fits(start, end);
                self.break_after(
                    self.text.first(pattern.span) - 1,
                    when,
                    Indent::From(start, STEP),
                );
                self.pattern(pattern);
            }
            DeclKind::Modified { is_block: false, decls, .. }
            | DeclKind::Private { is_block: false, decls } => {
                let when = When::unless_fits(start, start + 1);
                self.break_before(start + 1, when, Indent::From(start, 0));
                decls.iter().for_each(|decl| self.declaration(decl));
            }
            DeclKind::Mutual(decls)
            | DeclKind::Modified { decls, .. }
            | DeclKind::Private { decls, .. } => {
                let margin = Indent::From(start, 0);
                self.break_before(start + 1, When::unless_fits(start, start + 1), margin);
                self.declarations(decls, Indent::From(start, STEP));
                self.break_before(end, When::unless_fits(start + 1, end), margin);
                self.gaps[end].is_tight = decls.is_empty();
            }
            DeclKind::Fixity { .. } | DeclKind::Broken { .. } => {}
        }
    }

    fn data(&mut self, data: &Data, start: usize, end: usize) {
        self.parameters(&data.parameters, start);
        self.signature(data.signature.as_ref(), start);
        for constructor in &data.constructors {
            let start = self.text.first(constructor.span);
            let entries = constructor.telescope.iter().map(Entry::span);
            self.fill(start, entries, Indent::From(start, HEADING_STEP));
            constructor.telescope.iter().for_each(|entry| self.entry(entry));
            self.signature(constructor.target.as_ref(), start);
        }
        let closing = data.fields.first().map_or(end, |field| self.text.first(field.span) - 2);
        let items: Vec<_> = data.constructors.iter().map(|it| it.span).collect();
        let opening = self.block(start, 0, &items, closing);
        if data.constructors.iter().any(|it| it.target.is_some()) {
            self.spread_unless_short(&items, start, opening, closing);
        }
        if closing < end {
            let when = When::unless_fits(closing, end);
            self.break_before(closing + 1, when, Indent::From(start, STEP));
            self.commas(data.fields.iter().map(|name| name.span));
        }
    }

    fn function(&mut self, function: &Function, start: usize, end: usize) {
        self.signature(Some(&function.signature), start);
        function.clauses.iter().for_each(|clause| self.clause(clause));
        let items: Vec<_> = function.clauses.iter().map(|it| it.span).collect();
        let opening = self.block(start, 0, &items, end);
        self.spread_unless_short(&items, start, opening, end);
    }

    fn spread_unless_short(
        &mut self,
        items: &[Span],
        start: usize,
        opening: usize,
        closing: usize,
    ) {
        let columns = |it| width(self.text.spelling(it)) + usize::from(!self.gaps[it].is_tight);
        if items.len() > 1 && (opening + 1..=closing).map(columns).sum::<usize>() >= SHORT_BLOCK {
            self.break_before(opening, When::Always, Indent::From(start, 0));
        }
    }

    /// Of a function, or of a `case`.
    pub(super) fn clause(&mut self, clause: &Clause) {
        let start = self.text.first(clause.span);
        let arguments = clause.patterns.iter().map(|it| it.span);
        let arguments = arguments.filter(|span| span.start > clause.span.start);
        self.fill(start, arguments, Indent::From(start, HEADING_STEP));
        clause.patterns.iter().for_each(|pattern| self.pattern(pattern));
        if let Some(body) = &clause.body {
            self.body(body, start);
        }
    }

    pub(super) fn definition(&mut self, definition: &Definition, start: usize) {
        if let Some(Mark::Prefix(_)) = definition.mark {
            self.close_up(self.text.first(definition.name.span));
        }
        self.parameters(&definition.parameters, start);
        self.signature(definition.ty.as_ref(), start);
        self.body(&definition.value, start);
    }

    fn parameters(&mut self, groups: &[Group], start: usize) {
        self.fill(start, groups.iter().map(|it| it.span), Indent::From(start, HEADING_STEP));
        groups.iter().for_each(|group| self.group(group));
    }

    /// The type after the `:` of what starts at `start`.
    pub(super) fn signature(&mut self, ty: Option<&Expr>, start: usize) {
        let Some(ty) = ty else { return };
        let (colon, indent) = (self.text.first(ty.span) - 1, Indent::From(start, HEADING_STEP));
        let head = self.arrows(ty, indent);
        self.break_after(colon, When::unless_fits(colon, head), indent);
    }

    pub(super) fn entry(&mut self, entry: &Entry) {
        match entry {
            Entry::Group(group) => self.group(group),
            Entry::Anonymous { mark, domain, .. } => {
                if let Some(Mark::Prefix(_)) = mark {
                    self.close_up(self.text.first(domain.span));
                }
                self.expression(domain);
            }
            Entry::Measure(measure) => self.measure(measure),
        }
    }

    pub(super) fn group(&mut self, group: &Group) {
        match group.mark {
            Some(Mark::Prefix(_)) => self.close_up(self.text.first(group.span) + 1),
            Some(Mark::Braces) => self.close_up_inside(group.span),
            Some(Mark::Brackets | Mark::InnerPlus) | None => {}
        }
        self.commas(group.names.iter().map(|name| name.span));
        self.expression(&group.domain);
    }

    pub(super) fn measure(&mut self, measure: &Measure) {
        self.close_up_inside(measure.span);
        self.elements(&measure.sizes);
    }
}
