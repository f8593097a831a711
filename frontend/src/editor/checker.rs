//! Checking one file again and again.
//!
//! A module keeps its checked imports for as long as their texts stay the same, and its own
//! declarations up to the first that has changed. A classic file starts afresh.

use std::mem::discriminant;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::Ordering;

use super::index::{Index, Probe};
use crate::core::Program;
use crate::diagnostic::Coded;
use crate::module::load::{self, Module};
use crate::module::session::Session;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{self, Dialect, cst};
use crate::{Imports, Request};

/// The diagnostics of a file that keeps changing.
pub struct Checker {
    request: Request,
    /// Whether to repair what does not parse, and to keep an index.
    is_for_answers: bool,
    sources: Rc<Sources>,
    main: FileId,
    dialect: Dialect,
    /// In the order in which they are checked. Classic files count as modules without imports.
    files: Vec<Module>,
    syntax_errors: Vec<Coded>,
    /// The offset up to which the main file has parsed without an error.
    sound_until: u32,
    progress: Progress,
}

enum Progress {
    Nothing,
    /// `imports_fit` is absent until the main module has been started.
    Module {
        session: Box<Session>,
        imports_fit: Option<bool>,
    },
    Classic {
        declarations: usize,
        index: Box<Index>,
        diagnostics: Vec<Coded>,
    },
}

impl Checker {
    pub fn new(request: Request) -> Checker {
        let mut checker = Checker {
            request,
            is_for_answers: false,
            sources: Rc::default(),
            main: FileId::default(),
            dialect: Dialect::Classic,
            files: Vec::new(),
            syntax_errors: Vec::new(),
            sound_until: 0,
            progress: Progress::Nothing,
        };
        checker.update(Sources::default());
        checker
    }

    pub(super) fn for_answers(request: Request) -> Checker {
        Checker { is_for_answers: true, ..Checker::new(request) }
    }

    /// Takes the present text, which is the last of `sources`, and reads its imports again. The files
    /// before it count only if it is classic.
    pub fn update(&mut self, mut sources: Sources) {
        if sources.files().next().is_none() {
            sources.add("", String::new());
        }
        let (mut main, file) = sources.files().last().expect("there is a file");
        let (dialect, mut errors) = (Dialect::of(&file.text), Vec::new());
        if dialect == Dialect::Module && main != FileId::default() {
            let file = file.clone();
            sources = Sources::default();
            main = sources.add(&file.name, file.text);
        }
        let (syntax, standing) = self.reparse(main, &sources.file(main).text, &mut errors);
        self.files = match dialect {
            Dialect::Module => {
                let imports = self.imports(&syntax);
                load::load_despite_errors(&mut sources, syntax, imports.as_ref(), &mut errors)
            }
            Dialect::Classic => {
                let earlier = sources.files().filter(|it| it.0 != main);
                let trees = earlier.map(|(id, file)| syntax::parse(id, &file.text, &mut errors));
                let file = |syntax| Module { name: Rc::default(), syntax, imports: Vec::new() };
                trees.chain([syntax]).map(file).collect()
            }
        };
        if errors.iter().any(|it| self.is_in_heading(main, it)) {
            // An import that has failed is no longer in the tree.
            self.sound_until = 0;
        }
        let has_same_imports = (main, dialect) == (self.main, self.dialect)
            && sources.files().count() == self.sources.files().count()
            && sources.files().zip(self.sources.files()).all(|((id, new), (_, old))| {
                new.name == old.name && (id == main || new.text == old.text)
            });
        match (&mut self.progress, standing) {
            (_, None) if has_same_imports => {}
            (Progress::Module { session, imports_fit }, Some(count)) if has_same_imports => {
                session.roll_back(count);
                imports_fit.take_if(|_| count == 0);
            }
            (progress, _) => *progress = Progress::Nothing,
        }
        (self.sources, self.main, self.dialect) = (Rc::new(sources), main, dialect);
        self.syntax_errors = errors;
    }

    /// The tree of the new text. If that differs, also how many declarations stand as they were.
    fn reparse(
        &mut self,
        main: FileId,
        text: &str,
        errors: &mut Vec<Coded>,
    ) -> (cst::File, Option<usize>) {
        let outline = |it: &cst::Decl| (it.span, discriminant(&it.kind));
        let (mut before, mut unchanged, mut is_same) = (Vec::new(), 0, false);
        let mut syntax = match self.files.pop().filter(|_| main == self.main) {
            None => syntax::parse(main, text, errors),
            Some(Module { syntax: old, .. }) => {
                let old_text = &self.sources.file(main).text;
                unchanged =
                    old_text.bytes().zip(text.bytes()).take_while(|it| it.0 == it.1).count() as u32;
                (before, is_same) = (old.decls.iter().map(outline).collect(), old_text == text);
                syntax::reparse(main, text, old, unchanged.min(self.sound_until), errors)
            }
        };
        let broken = syntax.decls.iter().find(|it| matches!(it.kind, cst::DeclKind::Broken { .. }));
        self.sound_until = broken.map_or(u32::MAX, |it| it.span.start);
        if self.is_for_answers {
            syntax::repair(main, text, &mut syntax);
        }
        let stands =
            |(old, new): &(_, &cst::Decl)| *old == outline(new) && new.span.end <= unchanged;
        let standing = before.into_iter().zip(&syntax.decls).take_while(stands).count();
        (syntax, (!is_same).then_some(standing))
    }

    /// Whether an error of loading is in the header, an import or an imported file.
    fn is_in_heading(&self, main: FileId, error: &Coded) -> bool {
        let span = error.primary.span;
        span.file != main || self.syntax().decls.first().is_none_or(|it| span.start < it.span.start)
    }

    /// The errors and warnings of the file and its imports, in order, unless checking was interrupted.
    /// Unlike a compilation, it goes on past a declaration that does not parse.
    pub fn diagnostics(&mut self) -> Option<Vec<Coded>> {
        // Without all its imports, a module would be full of unknown names.
        if self.dialect == Dialect::Module
            && self.syntax_errors.iter().any(|it| self.is_in_heading(self.main, it))
        {
            return Some(self.syntax_errors.clone());
        }
        self.check(0);
        if !matches!(self.progress, Progress::Module { imports_fit: Some(false), .. }) {
            self.check(usize::MAX);
        }
        if self.is_interrupted() {
            return None;
        }
        let mut all = self.errors();
        if let Progress::Module { session, .. } = &mut self.progress
            && !all.iter().any(|it| it.is_error())
        {
            all.extend(session.errors_of_main(self.sources.clone()));
        }
        if !self.syntax_errors.is_empty() {
            all.retain(|it| it.code != "depends-on-error");
        }
        crate::sort_diagnostics(&mut all);
        Some(all)
    }

    /// The program to run, once [`Checker::diagnostics`] has found no error in it.
    pub fn program(&mut self) -> Option<Program> {
        match &mut self.progress {
            Progress::Nothing => None,
            Progress::Module { session, .. } => {
                let lowered =
                    session.errors().is_empty().then(|| session.lower(self.sources.clone()));
                lowered.filter(|it| it.1.is_empty()).map(|it| it.0)
            }
            Progress::Classic { .. } => crate::analyze(self.sources.clone(), &self.request).program,
        }
    }

    /// The name in the import that leads to `file`, directly or not.
    pub fn import_of(&self, file: FileId) -> Option<Span> {
        let mut leads_there = Vec::new();
        for module in &self.files {
            let is_it = module
                .syntax
                .header
                .iter()
                .chain(module.syntax.imports.iter().map(|it| &it.module))
                .any(|it| it.span.file == file);
            leads_there.push(is_it || module.imports.iter().any(|&it| leads_there[it]));
        }
        let main = self.files.last()?;
        let mut imports = main.syntax.imports.iter().zip(&main.imports);
        imports.find(|it| leads_there[*it.1]).map(|it| it.0.module.span)
    }

    /// The files that spans refer to.
    pub fn sources(&self) -> &Rc<Sources> {
        &self.sources
    }

    /// The file that is being edited.
    pub fn main(&self) -> FileId {
        self.main
    }

    /// Sees to it that the first `count` declarations have been checked.
    pub(super) fn check(&mut self, count: usize) {
        let count = count.min(self.syntax().decls.len());
        match self.dialect {
            Dialect::Module => self.check_module(count),
            Dialect::Classic => self.check_classic(count, None),
        }
    }

    /// Checks the declaration at `position` once more, for what `probe` asks.
    pub(super) fn probe(&mut self, position: usize, probe: Probe) -> Option<Probe> {
        if self.dialect == Dialect::Classic {
            self.check_classic(position + 1, Some(probe));
            let Progress::Classic { index, .. } = &mut self.progress else { return None };
            return index.probe.take();
        }
        self.check(position);
        let Progress::Module { session, .. } = &mut self.progress else { return None };
        session.roll_back(position);
        session.index_mut()?.probe = Some(probe);
        session.check(&self.files.last()?.syntax.decls[position]);
        // Trying out patterns leaves constraints behind.
        session.roll_back(position);
        session.index_mut()?.probe.take()
    }

    fn check_module(&mut self, count: usize) {
        let (main, libraries) = self.files.split_last().expect("there is a main file");
        if !matches!(self.progress, Progress::Module { .. }) {
            let index = self.is_for_answers.then(Index::default);
            let session = Box::new(Session::new(libraries, &self.request, index));
            if !self.is_interrupted() {
                self.progress = Progress::Module { session, imports_fit: None };
            }
        }
        let Progress::Module { session, imports_fit } = &mut self.progress else { return };
        imports_fit.get_or_insert_with(|| session.restart(main));
        for position in session.progress()..count {
            session.check(&main.syntax.decls[position]);
            if self.request.interrupt.load(Ordering::Relaxed) {
                return session.roll_back(position);
            }
        }
    }

    fn check_classic(&mut self, count: usize, probe: Option<Probe>) {
        if probe.is_none()
            && matches!(self.progress, Progress::Classic { declarations, .. } if declarations >= count)
        {
            return;
        }
        let (main, libraries) = self.files.split_last().expect("there is a main file");
        let decls =
            libraries.iter().flat_map(|it| &it.syntax.decls).chain(&main.syntax.decls[..count]);
        let mut index = Box::new(Index { probe, ..Index::default() });
        let recording = self.is_for_answers.then_some(&mut *index);
        let decls = decls.take_while(|_| !self.is_interrupted());
        let diagnostics =
            crate::check_classic_trees(&self.sources, decls, &self.request, recording);
        self.progress = match self.is_interrupted() {
            true => Progress::Nothing,
            false => Progress::Classic { declarations: count, index, diagnostics },
        };
    }

    fn is_interrupted(&self) -> bool {
        self.request.interrupt.load(Ordering::Relaxed)
    }

    /// Those of all that has been checked so far.
    pub(super) fn errors(&self) -> Vec<Coded> {
        let syntax = &self.syntax_errors[..];
        match &self.progress {
            Progress::Nothing => syntax.to_vec(),
            Progress::Module { session, .. } => {
                [syntax, session.errors(), session.warnings()].concat()
            }
            Progress::Classic { diagnostics, .. } => [syntax, diagnostics].concat(),
        }
    }

    pub(super) fn index(&self) -> Option<&Index> {
        match &self.progress {
            Progress::Nothing => None,
            Progress::Module { session, .. } => session.index(),
            Progress::Classic { index, .. } => Some(index),
        }
    }

    pub(super) fn session(&self) -> Option<&Session> {
        if let Progress::Module { session, .. } = &self.progress { Some(session) } else { None }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The main file is the last.
    pub(super) fn files(&self) -> &[Module] {
        &self.files
    }

    pub(super) fn syntax(&self) -> &cst::File {
        &self.files[self.files.len() - 1].syntax
    }

    /// `module Data.Queue` in `lib/Data/Queue.ma` imports from `lib`, as it does when it is imported.
    pub(super) fn imports(&self, syntax: &cst::File) -> Option<Imports> {
        let mut imports = self.request.imports.clone()?;
        let header = syntax.header.as_ref().map_or("", |it| &it.text);
        let relative = PathBuf::from(load::relative_path(header));
        if header.contains('.') && imports.main.ends_with(&relative) {
            let root = imports.main.ancestors().nth(relative.components().count())?;
            imports.main = root.join(format!("{header}.ma"));
        }
        Some(imports)
    }
}
