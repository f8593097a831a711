//! Errors for names that are not in scope, with a guess at what was meant.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::environment::Meaning;
use super::{Resolver, ScopeError};
use crate::source::Span;

/// Each guess reads every name in scope, so only the first errors get one.
const GUESS_LIMIT: usize = 25;

#[derive(Default)]
pub(super) struct UnknownNames {
    /// The one error of each name, as an index into the diagnostics.
    errors: FxHashMap<Rc<str>, usize>,
    guesses: usize,
}

impl UnknownNames {
    /// The candidate closest to `text`, if one is close.
    pub fn suggest<'a>(
        &mut self,
        text: &str,
        candidates: impl Iterator<Item = &'a Rc<str>>,
    ) -> Option<String> {
        self.guesses += 1;
        if self.guesses > GUESS_LIMIT || text.len() > 100 {
            return None;
        }
        let tolerance = (text.chars().count() + 1) / 3;
        let distance = |candidate: &str| {
            if candidate.eq_ignore_ascii_case(text) {
                0
            } else {
                strsim::osa_distance(text, candidate)
            }
        };
        let (_, closest) = candidates
            .filter(|candidate| candidate.len().abs_diff(text.len()) <= tolerance)
            .map(|candidate| (distance(candidate), candidate))
            .filter(|(distance, _)| *distance <= tolerance)
            .min()?;
        Some(closest.to_string())
    }
}

impl Resolver<'_> {
    /// Whether `text` still needs its error. If so, the next diagnostic must be that error.
    fn is_first_miss(&mut self, text: &Rc<str>) -> bool {
        self.is_broken = true;
        let next = self.diagnostics.len();
        let is_first = !self.unknown.errors.contains_key(text);
        self.unknown.errors.entry(text.clone()).or_insert(next);
        is_first
    }

    fn suggest_global(&mut self, text: &str, fits: fn(&Meaning) -> bool) -> Option<String> {
        let candidates = self.globals.iter().filter(|(_, global)| fits(&global.meaning));
        self.unknown.suggest(text, candidates.map(|(text, _)| text))
    }

    #[cold]
    pub(super) fn unknown_name(&mut self, text: &Rc<str>, span: Span) {
        if !self.is_first_miss(text) {
            return;
        }
        let has_library = self.sources.files().any(|(_, file)| file.is_library);
        let mut meant = None;
        let help = match (&**text, text.strip_prefix('λ')) {
            (_, Some(variable)) => {
                self.is_first_miss(&variable.into());
                Some(format!("for a lambda, type `\\ {variable} -> ...`"))
            }
            ("Type" | "set", _) => Some("the type of types is `Set`".to_owned()),
            ("then", _) => {
                self.is_first_miss(&"else".into());
                Some("write `case b { true -> ...; false -> ... }`, or call a function".to_owned())
            }
            ("of", _) => Some("the branches follow at once: `case e { ... }`".to_owned()),
            ("where", _) => Some("define a local name with `let ... in`".to_owned()),
            ("Nat" | "Bool" | "List" | "Stream", _) if !has_library => {
                Some(format!("no type is built in: declare `{text}`, or pass `--prelude`"))
            }
            _ => {
                let globals = self.globals.iter().map(|(text, _)| text);
                meant = match &**text {
                    "size" => Some("Size".to_owned()),
                    _ => self.unknown.suggest(text, self.locals.names().chain(globals)),
                };
                None
            }
        };
        self.report(
            ScopeError::UnknownName { name: text }.at(span).maybe_help(help).suggest(meant),
        );
    }

    #[cold]
    pub(super) fn unknown_constructor(&mut self, text: &Rc<str>, span: Span) {
        if !self.is_first_miss(text) {
            return;
        }
        let mut error = ScopeError::NotConstructor { name: text }.at(span);
        if let Some(global) = self.globals.get(text) {
            error = error.also(global.span, format!("`{text}` is {}", global.meaning.describe()));
        }
        let fits =
            |meaning: &Meaning| matches!(meaning, Meaning::Constructor | Meaning::Synonym(_));
        let meant = self.suggest_global(text, fits);
        self.report(error.suggest(meant));
    }

    #[cold]
    pub(super) fn unknown_field(&mut self, text: &Rc<str>, span: Span) {
        if !self.is_first_miss(text) {
            return;
        }
        let meant = self.suggest_global(text, |meaning| matches!(meaning, Meaning::Projection));
        let help = format!("declare it after its type: `fields {text}`");
        self.report(ScopeError::NotField { name: text }.at(span).help(help).suggest(meant));
    }

    /// Replaces the guess for each unknown name that turned out to be declared too late.
    pub(super) fn point_out_later_definitions(&mut self) {
        for (text, &index) in &self.unknown.errors {
            let error = &mut self.diagnostics[index];
            let Some(global) = self.globals.get(text) else { continue };
            let (label, help) = if !error.secondary.is_empty() {
                continue;
            } else if global.span > error.primary.span {
                ("declared later, here", "move it up, or put both in a `mutual` block")
            } else if error.code == "unknown-name" {
                ("not yet in scope here", "only clauses and constructors can be recursive")
            } else {
                continue;
            };
            *error = error.clone().also(global.span, label).help(help);
            error.spelling = None;
        }
    }
}
