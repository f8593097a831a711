//! Edits that the checker can work out: a spelling, the missing clauses, and a split into cases.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Document;
use super::index::Probe;
use super::resolve::{Match, Resolution};
use super::split::Split;
use crate::source::Span;
use crate::syntax::{Dialect, continues_name};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action {
    pub title: String,
    /// The place of the diagnostic that it would mend, if it is for one.
    pub mends: Option<Span>,
    pub edit: Edit,
}

/// Puts `text` in the place of `span`.
#[derive(Clone, Debug)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Document {
    /// The actions for the text from `start` to `end`.
    pub fn actions(&mut self, start: u32, end: u32) -> Vec<Action> {
        let range = self.span(start, end);
        self.resolve_at(end);
        let mut actions = self.spellings(range);
        let hole = self.holes(range).first().copied();
        let offset = hole.map_or(start, |it| it.start);
        let Some(position) = self.declaration_at(offset) else { return actions };
        let resolution = self.resolve_at(offset);
        let variables = self.variables_to_split(&resolution, range, hole.is_some());
        if variables.is_empty() && resolution.matches.is_empty() {
            return actions;
        }
        let span = self.checker.syntax().decls[position].span;
        let holes = self.holes(span);
        let names = self.names_near(offset, span, &resolution);
        let Some(probe) = self.checker.probe(position, Probe { span, names, ..Probe::default() })
        else {
            return actions;
        };
        let around = resolution.matches.iter().rev().filter(|it| touches(it.whole, range));
        actions.extend(around.filter_map(|it| self.add_missing(it, &probe)));
        for binder in variables {
            let Some(cases) = probe.splits.get(&binder) else { continue };
            let split = Split { position, resolution: &resolution, binder, cases };
            let hole = hole.or_else(|| self.first_hole_under(binder, &holes));
            let edit = self.split(&split, hole);
            let title = format!("Split `{}` into cases", self.sources().text(binder));
            actions.extend(edit.map(|edit| Action { title, mends: None, edit }));
        }
        actions
    }

    fn first_hole_under(&mut self, binder: Span, holes: &[Span]) -> Option<Span> {
        let mut later = holes.iter().copied().filter(|it| it.start > binder.start);
        later.find(|it| self.resolve_at(it.start).in_scope.contains(&binder))
    }

    fn spellings(&self, range: Span) -> Vec<Action> {
        let mut actions = Vec::new();
        for error in self.checker.errors() {
            if let Some((span, text)) = error.spelling.as_deref().cloned()
                && (touches(span, range) || touches(error.primary.span, range))
                && span.start < span.end
            {
                let title = format!("Replace `{}` with `{text}`", self.sources().text(span));
                actions.push(Action {
                    title,
                    mends: Some(error.primary.span),
                    edit: Edit { span, text },
                });
            }
        }
        actions.dedup_by(|one, other| one.edit.span == other.edit.span);
        actions
    }

    /// Those that `range` touches, and at a hole all that are in scope.
    fn variables_to_split(
        &self,
        resolution: &Resolution,
        range: Span,
        is_at_hole: bool,
    ) -> Vec<Span> {
        let named = resolution
            .references
            .iter()
            .filter(|it| touches(it.span, range))
            .map(|it| it.targets[0]);
        let nameless = resolution.variables.keys().copied().filter(|it| touches(*it, range));
        let in_scope = resolution.in_scope.iter().copied().filter(|_| is_at_hole);
        let all: BTreeSet<Span> = named.chain(nameless).chain(in_scope).collect();
        all.into_iter().filter(|it| resolution.variables.contains_key(it)).collect()
    }

    /// Counts the words of the clause at `offset`, or else of the declaration, unless that has clauses.
    fn names_near(
        &self,
        offset: u32,
        declaration: Span,
        resolution: &Resolution,
    ) -> FxHashMap<String, u32> {
        let cursor = self.span(offset, offset);
        let function =
            resolution.matches.iter().find(|it| it.name.is_some() && it.whole.contains(cursor));
        let near = match function {
            Some(function) => {
                function.clauses.iter().map(|it| it.span).find(|it| it.contains(cursor))
            }
            None => Some(declaration),
        };
        let words =
            near.into_iter().flat_map(|it| self.sources().text(it).split(|it| !continues_name(it)));
        let mut names = FxHashMap::default();
        // In a classic file, a pattern variable may have no global's name.
        let is_classic = self.checker.dialect() == Dialect::Classic;
        let globals = self.declarations.own_names().filter(|_| is_classic);
        for word in words.chain(self.declarations.matchable_names().chain(globals).map(|it| &**it))
        {
            *names.entry(word.to_owned()).or_default() += 1;
        }
        names
    }

    fn add_missing(&self, block: &Match, probe: &Probe) -> Option<Action> {
        let start = block.name.unwrap_or(block.whole).start;
        let (key, missing) =
            probe.missing.iter().find(|it| it.0.start == start && !it.1.is_empty())?;
        let (sign, noun) = if block.name.is_some() { ("=", "clause") } else { ("->", "case") };
        let clauses: Vec<String> = missing.iter().map(|it| format!("{it} {sign} ?")).collect();
        let edit = match block.clauses.last() {
            Some(last) => self.after_clause(last.span, &clauses),
            None => {
                let before = self.sources().text(block.whole).strip_suffix('}')?.trim_end();
                let span = self.span(block.whole.start + before.len() as u32, block.whole.end - 1);
                let is_in_comment = before.rsplit('\n').next().is_some_and(|it| it.contains("--"));
                Edit {
                    span,
                    text: format!(
                        "{}{} ",
                        if is_in_comment { "\n" } else { " " },
                        clauses.join("; ")
                    ),
                }
            }
        };
        let title = format!("Add the missing {noun}{}", if clauses.len() == 1 { "" } else { "s" });
        Some(Action { title, mends: Some(*key), edit })
    }

    /// Puts `more` clauses after one, in the layout that is there. It keeps its comment.
    pub(super) fn after_clause(&self, clause: Span, more: &[String]) -> Edit {
        let before = self.text()[..clause.start as usize].rsplit('\n').next().unwrap_or_default();
        let indent = &before[..before.len() - before.trim_start().len()];
        let rest = self.text()[clause.end as usize..].lines().next().unwrap_or_default();
        let has_comment = rest.trim_start_matches([' ', '\t', ';']).starts_with("--");
        let (is_ended, comment) =
            match rest.split_once("--").filter(|_| has_comment && !more.is_empty()) {
                Some((gap, _)) => (gap.contains(';'), rest),
                None => (false, ""),
            };
        let span = self.span(clause.end, clause.end + comment.len() as u32);
        let each = |form: &dyn Fn(&String) -> String| more.iter().map(form).collect::<String>();
        let text = match before.trim() {
            _ if is_ended => comment.to_owned() + &each(&|it| format!("\n{indent}{it};")),
            "" if !more.is_empty() => {
                format!(";{comment}\n{indent}{}", more.join(&format!(";\n{indent}")))
            }
            start if has_comment || matches!(start, "{" | ";") => {
                comment.to_owned() + &each(&|it| format!("\n{indent}; {it}"))
            }
            _ => each(&|it| format!("; {it}")),
        };
        Edit { span, text }
    }
}

fn touches(one: Span, other: Span) -> bool {
    one.file == other.file && one.start <= other.end && other.start <= one.end
}
