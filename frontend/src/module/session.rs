//! Checking a main module a declaration at a time, for an editor, which goes back after an edit.
//!
//! Checking only ever appends to the elaborator's lists, so their lengths are a checkpoint.

use std::rc::Rc;

use super::declarations::Entries;
use super::load::Module;
use super::print::{Printer, Style};
use super::scope::{Interface, Scope};
use super::sizes::Constraints;
use super::standard::Standard;
use super::term::Term;
use super::typing::Recorder;
use super::{Elaborator, globals};
use crate::Request;
use crate::core::Program;
use crate::diagnostic::Coded;
use crate::editor::index::Index;
use crate::source::{Sources, Span};
use crate::syntax::cst::Decl;

pub(crate) struct Session {
    elaborator: Elaborator,
    interfaces: Vec<(Rc<str>, Rc<Interface>)>,
    /// The main module's scope before its first declaration.
    imports: Scope,
    entries: Entries,
    after_libraries: Checkpoint,
    /// For each declaration that has been checked, its span and the state before it.
    checked: Vec<(Span, Checkpoint)>,
    /// The last type that `main` has been found to be fine at, shown and as a term.
    fine_main: Option<(String, Rc<Term>)>,
}

#[derive(Clone, Copy)]
struct Checkpoint {
    standard: Standard,
    globals: globals::Counts,
    accepted_functions: usize,
    accepted_data_types: usize,
    accepted_constructors: u32,
    spans: usize,
    names: usize,
    errors: usize,
    warnings: usize,
    budget: u64,
}

impl Elaborator {
    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            standard: self.evaluator.globals.standard,
            globals: self.evaluator.globals.counts(),
            accepted_functions: self.kernel.functions().len(),
            accepted_data_types: self.kernel.data_types().len(),
            accepted_constructors: self.constructors_accepted,
            spans: self.spans.len(),
            names: self.scope.mark(),
            errors: self.errors.len(),
            warnings: self.warnings.len(),
            budget: self.budget,
        }
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        let globals = &mut self.evaluator.globals;
        globals.truncate(checkpoint.globals);
        globals.standard = checkpoint.standard;
        self.pairs.retain(|_, data| globals.data_types.is_valid(*data));
        self.kernel.truncate(checkpoint.accepted_functions, checkpoint.accepted_data_types);
        self.constructors_accepted = checkpoint.accepted_constructors;
        self.spans.truncate(checkpoint.spans);
        self.scope.forget_since(checkpoint.names);
        self.errors.truncate(checkpoint.errors);
        self.warnings.truncate(checkpoint.warnings);
        self.budget = checkpoint.budget;
    }
}

impl Session {
    /// Checks the `libraries`. Of those, the index gets only the types of the declarations.
    pub fn new(libraries: &[Module], request: &Request, index: Option<Index>) -> Session {
        let mut elaborator = Elaborator::new(request);
        let (mut interfaces, mut index) = (Vec::new(), index);
        for module in libraries {
            let before = elaborator.evaluator.globals.counts();
            elaborator.module(module, &interfaces, false);
            index.iter_mut().for_each(|index| elaborator.record_globals(before, index));
            interfaces.push((module.name.clone(), elaborator.take_interface()));
        }
        elaborator.recorder = index.map(Recorder::new);
        Session {
            after_libraries: elaborator.checkpoint(),
            elaborator,
            interfaces,
            imports: Scope::default(),
            entries: Entries::default(),
            checked: Vec::new(),
            fine_main: None,
        }
    }

    /// Starts the main module again, from its imports. It says whether they all fit.
    pub fn restart(&mut self, main: &Module) -> bool {
        self.roll_back(0);
        self.fine_main = None;
        self.elaborator.restore(self.after_libraries);
        self.entries = Entries { is_main_module: true, ..Entries::default() };
        let has_imports = self.elaborator.enter(main, &self.interfaces);
        self.imports = self.elaborator.scope.clone();
        has_imports
    }

    /// How many declarations of the main module have been checked.
    pub fn progress(&self) -> usize {
        self.checked.len()
    }

    /// Checks the next declaration.
    pub fn check(&mut self, decl: &Decl) {
        let checkpoint = self.elaborator.checkpoint();
        self.checked.push((decl.span, checkpoint));
        self.elaborator.declaration(decl, &mut self.entries);
        if let Some(mut recorder) = self.elaborator.recorder.take() {
            self.elaborator.record_globals(checkpoint.globals, &mut recorder.index);
            self.elaborator.recorder = Some(recorder);
        }
    }

    /// Forgets all declarations but the first `count`.
    pub fn roll_back(&mut self, count: usize) {
        let Some(&(span, checkpoint)) = self.checked.get(count) else { return };
        self.checked.truncate(count);
        self.elaborator.restore(checkpoint);
        let globals = &self.elaborator.evaluator.globals;
        self.entries.evals.retain(|id| globals.functions.is_valid(*id));
        self.entries.main.take_if(|id| !globals.functions.is_valid(*id));
        self.fine_main.take_if(|(_, ty)| !globals.declares_all_of(ty));
        self.index_mut().into_iter().for_each(|index| index.forget_from(span));
    }

    pub fn errors(&self) -> &[Coded] {
        &self.elaborator.errors
    }

    pub fn warnings(&self) -> &[Coded] {
        &self.elaborator.warnings
    }

    /// The program, if it has no errors, and what is still wrong with it, such as the type of its `main`.
    pub fn lower(&mut self, sources: Rc<Sources>) -> (Program, Vec<Coded>) {
        self.elaborator.lower(&self.entries, sources)
    }

    /// What is wrong with the type of `main`. Finding that takes the whole lowered program, which costs
    /// a tenth of checking it, so the verdict is kept until the type or something in it changes.
    pub fn errors_of_main(&mut self, sources: Rc<Sources>) -> Vec<Coded> {
        let Some(main) = self.entries.main else { return Vec::new() };
        let Elaborator { evaluator, scope, .. } = &self.elaborator;
        let (ty, none) = (evaluator.globals.functions[main].ty.clone(), Constraints::default());
        let shown = Printer::new(&evaluator.globals, scope, &none, Style::Explicit).show(&ty);
        if self.fine_main.as_ref().is_some_and(|it| it.0 == shown) {
            return Vec::new();
        }
        let errors = self.lower(sources).1;
        self.fine_main = errors.is_empty().then_some((shown, ty));
        errors
    }

    pub fn index(&self) -> Option<&Index> {
        self.elaborator.recorder.as_ref().map(|it| &it.index)
    }

    pub fn index_mut(&mut self) -> Option<&mut Index> {
        self.elaborator.recorder.as_mut().map(|it| &mut it.index)
    }

    /// Where the imported meanings of a name are declared. That of a broken one is not known.
    pub fn imported(&self, qualifier: Option<&str>, name: &str) -> Vec<Option<Span>> {
        let globals = &self.elaborator.evaluator.globals;
        let meanings = self.imports.meanings(qualifier, name, globals);
        meanings.into_iter().map(|it| it.declaration(globals).map(|it| it.1)).collect()
    }

    /// The names that imports bring, bare or after `qualifier`.
    pub fn imported_names(&self, qualifier: Option<&str>) -> Vec<&Rc<str>> {
        self.imports.imported_names(qualifier)
    }

    pub fn qualifiers(&self) -> impl Iterator<Item = &Rc<str>> {
        self.imports.qualifiers()
    }
}
