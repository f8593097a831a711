//! Filling an editor's index. Without a [`Recorder`], each hook here does nothing.
//!
//! A type may still have unknowns where its binder is met. So it is only noted there, and shown
//! when its clause or signature is done.

use std::rc::Rc;

use super::{Context, LocalMeaning};
use crate::editor::index::{Index, Typing};
use crate::module::evaluation::{Purpose, Role, Value};
use crate::module::globals::Counts;
use crate::module::print::{Printer, Style};
use crate::module::scope::Meaning;
use crate::module::sizes::Constraints;
use crate::module::surface::Clause;
use crate::module::term::{Level, Term};
use crate::module::{Elaborator, Failure, Result};
use crate::source::Span;

/// The budget for showing one type, which is apart from that for checking.
const BUDGET_OF_A_NOTE: u64 = 100_000;

pub struct Recorder {
    pub index: Index,
    /// These two are of the clause or signature in hand.
    notes: Vec<Note>,
    has_error_term: bool,
}

/// A binder or a literal, and its type.
pub(super) struct Note {
    pub span: Span,
    pub context: Context,
    pub ty: Value,
    pub variable: Option<(Rc<str>, Level)>,
    pub is_erased: bool,
}

impl Recorder {
    pub fn new(index: Index) -> Box<Recorder> {
        Box::new(Recorder { index, notes: Vec::new(), has_error_term: false })
    }
}

impl Elaborator {
    /// Notes the innermost local of `context`, whose binder is at `span`.
    pub(super) fn note_binder(&mut self, span: Span, context: &Context) {
        let Some(recorder) = &mut self.recorder else { return };
        let Some(local) = context.locals().next() else { return };
        match &local.meaning {
            LocalMeaning::Variable { level, ty, is_erased } => recorder.notes.push(Note {
                span,
                context: context.clone(),
                ty: ty.clone(),
                variable: Some((local.name.clone(), *level)),
                is_erased: *is_erased,
            }),
            LocalMeaning::Size(_) => {
                let size = Typing { ty: "Size".to_owned(), sized: None, is_erased: true };
                recorder.index.types.insert(span, size);
            }
        }
    }

    /// In a function type, whether a variable is erased is not its context's concern.
    pub(super) fn note_erasure(&mut self, variable: Level, is_erased: bool) {
        let Some(recorder) = &mut self.recorder else { return };
        let is_its = |note: &&mut Note| note.variable.as_ref().is_some_and(|it| it.1 == variable);
        recorder.notes.iter_mut().rfind(is_its).into_iter().for_each(|it| it.is_erased = is_erased);
    }

    pub(super) fn note_literal(&mut self, span: Span, context: &Context, ty: &Value) {
        let Some(recorder) = &mut self.recorder else { return };
        let (context, ty) = (context.clone(), ty.clone());
        recorder.notes.push(Note { span, context, ty, variable: None, is_erased: false });
    }

    /// Lets the variables of a clause know what its later patterns have shown.
    pub(super) fn note_left_side(&mut self, clause: &Clause, context: &Context) {
        let Some(recorder) = &mut self.recorder else { return };
        let is_in_pattern =
            |note: &&mut Note| clause.patterns.iter().any(|it| it.value.span.contains(note.span));
        for note in recorder.notes.iter_mut().rev().take_while(is_in_pattern) {
            note.context = context.clone();
        }
    }

    pub(super) fn note_choice(&mut self, name: Span, meaning: Meaning) {
        let Some(recorder) = &mut self.recorder else { return };
        let declaration = meaning.declaration(&self.evaluator.globals);
        recorder.index.choices.extend(declaration.map(|it| (name, it.1)));
    }

    /// For an editor, a faulty expression is reported and becomes an unknown, so that what is
    /// around it still gets types. Its clause fails in the end.
    #[cold]
    pub(super) fn error_term(
        &mut self,
        context: &Context,
        span: Span,
        failure: Failure,
    ) -> Result<Rc<Term>> {
        match &mut self.recorder {
            Some(recorder) if !self.evaluator.is_exhausted() => recorder.has_error_term = true,
            _ => return Err(failure),
        }
        self.recover::<()>(Err(failure));
        Ok(context.meta_term(self.new_meta(context, span, Role::Term, Purpose::Wildcard)))
    }

    /// Shows what has been noted, and says whether there was an error term. After an error, what
    /// still waits is done first, as far as it goes.
    pub(super) fn record_notes(&mut self) -> bool {
        if self.recorder.is_none() {
            return false;
        }
        while self.settle().is_err() && self.evaluator.step() {}
        let Some(mut recorder) = self.recorder.take() else { return false };
        for note in std::mem::take(&mut recorder.notes) {
            let budget = self.evaluator.budget.replace(BUDGET_OF_A_NOTE);
            let ty = self.show_note(&note);
            let typing = Typing { ty, sized: None, is_erased: note.is_erased };
            recorder.index.types.insert(note.span, typing);
            if let Some(probe) = recorder.index.probe_at(note.span) {
                let cases = self.cases_of(&note, probe);
                probe.splits.extend(cases.map(|it| (note.span, it)));
            }
            self.evaluator.budget = budget;
        }
        let has_error_term = std::mem::take(&mut recorder.has_error_term);
        self.recorder = Some(recorder);
        has_error_term
    }

    /// Naming the variables of a context takes as long as it is, and most types mention none.
    fn show_note(&mut self, note: &Note) -> String {
        let mut is_closed = true;
        let term = self.evaluator.quote(note.context.depth, &note.ty);
        term.for_each(&mut |it| is_closed &= !matches!(it, Term::Variable(_)));
        let empty = Context::default();
        self.show(if is_closed { &empty } else { &note.context }, &note.ty)
    }

    /// Records the types of the globals that have been declared `since`.
    pub(in crate::module) fn record_globals(&self, since: Counts, index: &mut Index) {
        let (globals, none) = (&self.evaluator.globals, Constraints::default());
        let show = |style, parameters: &[Rc<str>], ty: &Term| {
            Printer::new(globals, &self.scope, &none, style).within(parameters).show(ty)
        };
        let mut record = |span, ty, sized| {
            index.types.insert(span, Typing { ty, sized, is_erased: false });
        };
        let data_types = &globals.data_types.as_values_slice()[since.data_types..];
        for data in data_types.iter().filter(|it| it.pair.is_none()) {
            record(data.span, show(Style::Terse, &[], &data.ty), None);
            let arguments = data.arguments().into_iter().take(data.positive.len());
            let parameters: Vec<_> = arguments.map(|it| it.0.name).collect();
            for constructor in data.constructors.iter().map(|it| &globals.constructors[*it]) {
                record(constructor.span, show(Style::Terse, &parameters, &constructor.ty), None);
            }
        }
        for function in &globals.functions.as_values_slice()[since.functions..] {
            let has_sizes = function.sizes > 0 && !function.has_failed;
            let sized = has_sizes.then(|| show(Style::Explicit, &[], &function.ty));
            record(function.span, show(Style::Terse, &[], &function.ty), sized);
        }
    }
}
