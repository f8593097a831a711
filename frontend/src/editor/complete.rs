//! The names that can be written at a place.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Description, Document, Kind};
use crate::module::standard;
use crate::source::Span;
use crate::syntax::continues_name;

const MOST_UNFILTERED_NAMES: usize = 1000;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completions {
    /// What has been typed of the name, without a qualifier.
    pub replaces: Span,
    /// The variables, innermost first, and then the globals by name.
    pub items: Vec<Description>,
    /// Whether there were so many globals that only those which contain the typed text are listed.
    pub is_filtered: bool,
}

impl Document {
    pub fn completions(&mut self, offset: u32) -> Completions {
        let resolution = self.resolve_at(offset);
        let before = self.text().get(..offset as usize).unwrap_or_default();
        let start = before.trim_end_matches(continues_name).len();
        let replaces = self.span(start as u32, before.len() as u32);
        let path =
            &before[before.trim_end_matches(|it| continues_name(it) || it == '.').len()..start];
        let qualifier = Some(path.trim_matches('.')).filter(|it| !it.is_empty());
        if self.is_in_prose(offset) {
            return Completions { replaces, items: Vec::new(), is_filtered: false };
        }
        if before[..start - path.len()].split_whitespace().next_back() == Some("import") {
            let built_in = next_parts(standard::MODULES.iter().map(|it| it.0), qualifier);
            return Completions { replaces, items: built_in.collect(), is_filtered: false };
        }

        let variables = resolution.in_scope.iter().filter(|_| qualifier.is_none());
        let mut items: Vec<_> = variables.map(|it| self.describe(*it, &resolution)).collect();
        let (globals, variables) = (self.globals(), items.len());
        let at = self.gap_around(offset);
        let (mut names, typed) = (self.global_names(qualifier, at), before[start..].to_lowercase());
        let is_filtered = names.len() > MOST_UNFILTERED_NAMES && !typed.is_empty();
        names.retain(|it| !is_filtered || it.to_lowercase().contains(&typed));
        for name in names {
            if !items[..variables].iter().any(|it| it.name == **name) {
                let meanings = globals.meanings(qualifier, name, at).into_iter();
                items.extend(meanings.map(|it| self.describe(it, &resolution)));
            }
        }
        let qualifiers = self.checker.session().into_iter().flat_map(|it| it.qualifiers());
        for module in next_parts(qualifiers.map(|it| &**it), qualifier) {
            if items.iter().all(|it| it.name != module.name) {
                items.push(module);
            }
        }
        Completions { replaces, items, is_filtered }
    }

    /// In a comment or a string.
    fn is_in_prose(&self, offset: u32) -> bool {
        let tokens = &self.checker.syntax().tokens;
        if let Some(last) = tokens[..tokens.partition_point(|it| it.start < offset)].last()
            && let Some(inside) =
                self.text()[last.start as usize..last.end as usize].strip_prefix('"')
            && (offset < last.end || offset == last.end && !inside.ends_with('"'))
        {
            return true;
        }
        let comments = &self.checker.syntax().comments;
        let last = comments[..comments.partition_point(|it| it.start < offset)].last();
        last.is_some_and(|it| {
            offset < it.end
                || offset == it.end && self.text()[it.start as usize..].starts_with("--")
        })
    }

    /// Those that may be in scope, without the operators.
    fn global_names(&self, qualifier: Option<&str>, at: Span) -> Vec<&Rc<str>> {
        let mut names =
            self.checker.session().map(|it| it.imported_names(qualifier)).unwrap_or_default();
        if qualifier.is_none_or(|it| self.globals().is_own_module(it)) {
            names.extend(self.declarations.own_names());
        }
        if let Some(ty) = qualifier.and_then(|it| self.globals().data_type(it, at)) {
            names.extend(self.declarations.constructors(ty).map(|it| &it.name.text));
        }
        names.retain(|it| it.starts_with(continues_name));
        names.sort_unstable();
        names.dedup();
        names
    }
}

/// What follows `qualifier` in the names of the `modules`, up to the next dot.
fn next_parts<'a>(
    modules: impl Iterator<Item = &'a str>,
    qualifier: Option<&str>,
) -> impl Iterator<Item = Description> {
    let prefix = qualifier.map(|it| format!("{it}.")).unwrap_or_default();
    let parts: BTreeSet<&str> =
        modules.filter_map(|it| it.strip_prefix(&prefix)?.split('.').next()).collect();
    parts.into_iter().map(|it| Description::new(it, Kind::Module, None))
}
