//! The errors of modules, and their wording. `scope` and `typing` have those that the elaborator
//! finds at once, `unsolved` those of unification, and `refusal` those of the kernel.

mod recursion;
mod refusal;
mod scope;
mod typing;
mod unsolved;

use std::rc::Rc;

pub use scope::ScopeError;
pub use typing::{TypeError, size_violation};

use super::evaluation::{Head, Kind, Value};
use super::print::{Printer, Style};
use super::surface::ANONYMOUS;
use super::term::{Level, Term};
use super::typing::{Context, LocalMeaning};
use super::{Elaborator, Failure};
use crate::diagnostic::Coded;
use crate::editor::index::Goal;
use crate::source::Span;

/// Whether checking gave up, so that not even `fail` knows the verdict.
pub fn is_limit(error: &Coded) -> bool {
    let limits = [TypeError::OutOfBudget { steps: 0 }, TypeError::OutOfMemory];
    limits.into_iter().any(|limit| error.code == limit.at(Span::default()).code)
}

impl Elaborator {
    pub(super) fn show(&mut self, context: &Context, value: &Value) -> String {
        self.show_in(context, context.depth, Style::Terse, value)
    }

    /// `depth` may lie under further binders, which have no names.
    fn show_in(&mut self, context: &Context, depth: Level, style: Style, value: &Value) -> String {
        let term = self.evaluator.quote(depth, value);
        let term = self.with_what_patterns_tell(context, depth, &term);
        self.printer(context, depth, style).show(&term)
    }

    pub(super) fn printer(&self, context: &Context, depth: Level, style: Style) -> Printer<'_> {
        let mut names = vec![Rc::from(ANONYMOUS); depth.index()];
        for local in context.locals() {
            if let LocalMeaning::Variable { level, .. } = local.meaning {
                names[level.index()] = local.name.clone();
            }
        }
        Printer::new(&self.evaluator.globals, &self.scope, &self.sizes, style).within(&names)
    }

    fn with_what_patterns_tell(
        &mut self,
        context: &Context,
        depth: Level,
        term: &Rc<Term>,
    ) -> Rc<Term> {
        let Term::Variable(level) = **term else {
            return term.map_children(&mut |it, binders| {
                self.with_what_patterns_tell(context, depth.plus(binders), it)
            });
        };
        match context.definitions.get(level).filter(|it| is_pattern(it) && self.evaluator.step()) {
            Some(definition) => {
                let definition = self.evaluator.quote(depth, definition);
                self.with_what_patterns_tell(context, depth, &definition)
            }
            None => term.clone(),
        }
    }

    /// An error for a form, such as "a function", where the expected type wants another.
    pub(super) fn unexpected(
        &mut self,
        context: &Context,
        span: Span,
        form: &str,
        expected: &Value,
    ) -> Failure {
        TypeError::Mismatch {
            expected: format!("`{}`", self.show(context, expected)),
            found: form.to_owned(),
        }
        .at(span)
        .into()
    }

    /// Each hole is an error that shows its goal and the variables in scope.
    pub(super) fn report_holes(&mut self) {
        for hole in std::mem::take(&mut self.holes) {
            let context = &hole.context;
            let mut variables = Vec::new();
            for local in context.locals().filter(|it| &*it.name != ANONYMOUS) {
                let LocalMeaning::Variable { level, ty, is_erased } = &local.meaning else {
                    continue;
                };
                if context.definitions.get(*level).is_some_and(is_pattern)
                    && !(local.is_written && local.name.trim_end() == &*local.name)
                {
                    continue;
                }
                let name =
                    self.printer(context, context.depth, Style::Terse).name_of(*level).to_owned();
                let remark = match (local.is_written, is_erased) {
                    (false, _) => " (hidden)",
                    (_, true) => " (erased)",
                    _ => "",
                };
                variables.push(format!("{name} : {}{remark}", self.show(context, ty)));
                if variables.len() == VARIABLES_IN_A_MESSAGE {
                    break;
                }
            }
            variables.reverse();
            let goal = self.show(context, &hole.goal);
            if let Some(recorder) = &mut self.recorder {
                let goal = Goal { ty: goal.clone(), variables: variables.clone() };
                recorder.index.holes.insert(hole.span, goal);
            }
            let error =
                TypeError::Hole { name: hole.name.as_deref().unwrap_or(""), goal, variables };
            self.errors.push(error.at(hole.span));
        }
    }
}

const VARIABLES_IN_A_MESSAGE: usize = 40;

fn is_pattern(value: &Value) -> bool {
    value.as_variable().is_some()
        || matches!(value.kind(), Kind::Numeral(..) | Kind::Applied(Head::Constructor(_), _))
}

fn quoted(items: &[String], separator: &str) -> String {
    items.iter().map(|it| format!("`{it}`")).collect::<Vec<_>>().join(separator)
}
