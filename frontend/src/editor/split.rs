//! Splitting a variable into cases.
//!
//! ```text
//! { length xs = ? }    ==>    { length nil = ?; length (x :: xs) = ? }
//! ```
//!
//! Each way to write that is checked before it is offered, since a pattern in the place of a variable
//! can hide a descent from the checker, or need a type that nothing gives.

use std::collections::BTreeSet;

use super::index::{Case, Probe};
use super::resolve::{Arm, Resolution};
use super::{Document, Edit};
use crate::source::{Sources, Span};
use crate::syntax::Dialect;

pub(super) struct Split<'a> {
    /// Of the declaration.
    pub position: usize,
    pub resolution: &'a Resolution,
    pub binder: Span,
    pub cases: &'a [Case],
}

impl Document {
    /// Copies the variable's clause. Failing that, a `case` takes the place of a `hole` in its scope,
    /// or of the clause's body.
    pub(super) fn split(&mut self, split: &Split, hole: Option<Span>) -> Option<Edit> {
        let place = split.resolution.variables[&split.binder].clause;
        let clause = place.map(|(number, clause)| split.resolution.matches[number].clauses[clause]);
        if let Some(((number, first), clause)) = place.zip(clause) {
            let all: Vec<&Case> = split.cases.iter().collect();
            let edit = self.copies_of(clause, split, &all);
            let reached =
                self.try_out(split.position, &edit, |this| this.reached(split.position, number));
            if let Some(reached) = reached {
                let cases = all.iter().zip(reached.iter().skip(first)).filter(|it| *it.1);
                let cases: Vec<&Case> = cases.map(|it| *it.0).collect();
                return Some(if cases.is_empty() {
                    edit
                } else {
                    self.copies_of(clause, split, &cases)
                });
            }
        }
        let edit = self.case_around(hole.or(clause.and_then(|it| it.body))?, split)?;
        self.try_out(split.position, &edit, |_| ()).map(|()| edit)
    }

    /// Makes `edit` for as long as `look` takes, unless that gives the declaration a new kind of error.
    fn try_out<T>(
        &mut self,
        position: usize,
        edit: &Edit,
        look: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let (before, original) = (self.kinds_of_error(position), self.sources().clone());
        let with_main = |main: &str| {
            let mut sources = Sources::default();
            for (id, file) in original.files().take(edit.span.file.0 as usize + 1) {
                let add = if file.is_library { Sources::add_library } else { Sources::add };
                add(
                    &mut sources,
                    &file.name,
                    if id == edit.span.file { main } else { &file.text }.to_owned(),
                );
            }
            sources
        };
        let text = &original.file(edit.span.file).text;
        self.update(with_main(&self.edited(self.span(0, text.len() as u32), vec![edit.clone()])));
        let seen = self.kinds_of_error(position).is_subset(&before).then(|| look(self));
        self.update(with_main(text));
        seen
    }

    /// Those of the declaration at `position`, other than holes.
    fn kinds_of_error(&mut self, position: usize) -> BTreeSet<&'static str> {
        self.checker.check(position + 1);
        let decls = &self.checker.syntax().decls;
        let span = decls.get(position).map_or(self.span(0, u32::MAX), |it| it.span);
        let errors = self
            .checker
            .errors()
            .into_iter()
            .filter(|it| it.is_error() && span.contains(it.primary.span));
        errors.map(|it| it.code).filter(|it| !matches!(*it, "hole" | "depends-on-error")).collect()
    }

    /// For each clause of a match, whether the earlier ones leave anything to it.
    fn reached(&mut self, position: usize, number: usize) -> Vec<bool> {
        let Some(span) = self.checker.syntax().decls.get(position).map(|it| it.span) else {
            return Vec::new();
        };
        let resolution = self.resolve_at(span.start);
        let warnings =
            self.checker.errors().into_iter().filter(|it| it.code == "unreachable-clause");
        let mut covered: Vec<Span> = warnings.map(|it| it.primary.span).collect();
        if self.checker.dialect() == Dialect::Module {
            let probe = self.checker.probe(position, Probe { span, ..Probe::default() });
            covered.extend(probe.into_iter().flat_map(|it| it.unreachable));
        }
        let clauses = resolution.matches.get(number).into_iter().flat_map(|it| &it.clauses);
        clauses
            .map(|clause| {
                !covered
                    .iter()
                    .any(|it| (clause.span.start..clause.patterns_end).contains(&it.start))
            })
            .collect()
    }

    /// A copy of the clause for each case. If there is none, the variable becomes `()`.
    fn copies_of(&self, clause: Arm, split: &Split, cases: &[&Case]) -> Edit {
        let span = clause.span;
        if cases.is_empty() {
            let absurd = vec![Edit { span: split.binder, text: "()".to_owned() }];
            return Edit {
                span,
                text: self.edited(Span { end: clause.patterns_end, ..span }, absurd),
            };
        }
        let copy = |case: &&Case| {
            let mut edits = Vec::new();
            for refinement in case.iter().filter(|it| span.contains(it.binder)) {
                let (binder, all) = (refinement.binder, split.resolution.references.iter());
                let uses = all.filter(|it| it.targets == [binder] && it.span != binder);
                let (mut uses, mut text) =
                    (uses.map(|it| it.span).peekable(), refinement.pattern.clone());
                match &refinement.term {
                    Some(term) => edits.extend(uses.map(|span| Edit { span, text: term.clone() })),
                    None if uses.peek().is_some() => {
                        text = format!("{}@{text}", self.sources().text(binder))
                    }
                    None => {}
                }
                edits.push(Edit { span: binder, text });
            }
            self.edited(span, edits)
        };
        let copies: Vec<String> = cases.iter().map(copy).collect();
        let rest = self.after_clause(span, &copies[1..]);
        Edit { span: span.to(rest.span), text: format!("{}{}", copies[0], rest.text) }
    }

    /// A `case` with a copy of `body` in each branch.
    fn case_around(&self, body: Span, split: &Split) -> Option<Edit> {
        let is_module = self.checker.dialect() == Dialect::Module;
        let branch = |case: &Case| {
            let [only] = &case[..] else { return None };
            let bare = only.pattern.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
            let pattern = bare.filter(|it| is_module && !it.contains(',')).unwrap_or(&only.pattern);
            Some(format!(" {pattern} -> {}", self.sources().text(body)))
        };
        let branches = split.cases.iter().map(branch).collect::<Option<Vec<_>>>()?.join(";");
        let case = format!("case {} {{{branches} }}", self.sources().text(split.binder));
        let (before, after) =
            (&self.text()[..body.start as usize], &self.text()[body.end as usize..]);
        let previous = before.split_whitespace().next_back().unwrap_or_default();
        let stands_alone = matches!(previous, "=" | "->" | "in" | "else")
            && after.trim_start_matches(' ').chars().next().is_none_or(|it| "\n;})".contains(it));
        Some(Edit { span: body, text: if stands_alone { case } else { format!("({case})") } })
    }

    /// The text of `span`, after `edits` inside it.
    fn edited(&self, span: Span, mut edits: Vec<Edit>) -> String {
        let mut text = self.sources().text(span).to_owned();
        edits.sort_by_key(|it| it.span);
        for edit in edits.iter().rev().filter(|it| span.contains(it.span)) {
            let [start, end] =
                [edit.span.start, edit.span.end].map(|it| (it - span.start) as usize);
            text.replace_range(start..end, &edit.text);
        }
        text
    }
}
