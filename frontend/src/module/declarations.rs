//! The declarations of one module, in order, and the modifiers around them.

use std::rc::Rc;

use super::globals::FunctionId;
use super::load::Module;
use super::messages::ScopeError;
use super::scope::{Fixity, Interface, Meaning, Scope};
use super::surface::{self, Desugarer, Keyword, Name, only_classic};
use super::{Elaborator, Failure, Result};
use crate::syntax::cst::{Decl, DeclKind, Modifier};

/// What the main module runs.
#[derive(Default)]
pub struct Entries {
    pub is_main_module: bool,
    pub evals: Vec<FunctionId>,
    pub main: Option<FunctionId>,
}

impl Elaborator {
    pub(super) fn module(
        &mut self,
        module: &Module,
        interfaces: &[(Rc<str>, Rc<Interface>)],
        is_main_module: bool,
    ) -> Entries {
        let mut entries = Entries { is_main_module, ..Entries::default() };
        if self.enter(module, interfaces) {
            module.syntax.decls.iter().for_each(|decl| self.declaration(decl, &mut entries));
        }
        entries
    }

    /// Starts on a module with its imports in scope, and says whether they all fit.
    pub(super) fn enter(
        &mut self,
        module: &Module,
        interfaces: &[(Rc<str>, Rc<Interface>)],
    ) -> bool {
        self.scope = Scope::new(module.name.clone());
        let mut all_fit = true;
        for (import, &index) in module.syntax.imports.iter().zip(&module.imports) {
            let imported = self.scope.import(import, &interfaces[index].1, &self.evaluator.globals);
            all_fit &= self.recover(imported).is_some();
        }
        all_fit
    }

    /// Records a failure, so that checking can go on with the next clause or declaration.
    pub(super) fn recover<T>(&mut self, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(Failure::Error(error)) => self.errors.push(*error),
            Err(Failure::Echo) => {}
        }
        None
    }

    pub(super) fn declaration(&mut self, decl: &Decl, entries: &mut Entries) {
        if let Some(listing) = &mut self.listing {
            listing.current = decl.span;
        }
        if self.may_redefine && entries.is_main_module {
            self.redefining_from = Some(decl.span.start);
        }
        let outcome = match &decl.kind {
            DeclKind::Private { decls, .. } => {
                let before = std::mem::replace(&mut self.scope.is_private, true);
                decls.iter().for_each(|decl| self.declaration(decl, entries));
                self.scope.is_private = before;
                return;
            }
            DeclKind::Modified { modifier: Modifier::Check, decls, .. } => {
                return self.forgetting(decls);
            }
            DeclKind::Modified { modifier: Modifier::Fail, decls, .. } => {
                self.expect_error(decl, decls)
            }
            DeclKind::Modified { keyword, .. } => {
                only_classic("`trustme` or `impredicative`", *keyword)
            }
            DeclKind::Synonym { name, .. } => only_classic("a pattern synonym", name.span),
            DeclKind::Fixity { associativity, level, operator, meaning } => self.operator(
                operator,
                Fixity { associativity: *associativity, level: *level },
                meaning,
            ),
            DeclKind::Broken { .. } => Err(Failure::Echo),
            DeclKind::Mutual(decls) => self.block(decls, entries),
            _ => self.block(std::slice::from_ref(decl), entries),
        };
        if self.recover(outcome).is_none() {
            // Whatever went wrong, a program that lacks a declaration must not pass.
            if self.errors.is_empty() {
                self.errors.push(ScopeError::DependsOnError.at(decl.span));
            }
            self.declare_broken(decl);
        }
    }

    fn forgetting(&mut self, decls: &[Decl]) {
        let (mark, listing) = (self.scope.mark(), self.listing.take());
        decls.iter().for_each(|decl| self.declaration(decl, &mut Entries::default()));
        self.scope.forget_since(mark);
        self.listing = listing;
    }

    fn expect_error(&mut self, whole: &Decl, decls: &[Decl]) -> Result<()> {
        let (before, warnings) = (self.errors.len(), self.warnings.len());
        self.forgetting(decls);
        self.warnings.truncate(warnings);
        let errors = self.errors.split_off(before);
        match errors.iter().find(|it| super::messages::is_limit(it)) {
            Some(limit) => Err(limit.clone().into()),
            None if errors.is_empty() && before == 0 => {
                Err(ScopeError::DidNotFail.at(whole.span).into())
            }
            None => Ok(()),
        }
    }

    fn operator(&mut self, operator: &Name, fixity: Fixity, meaning: &surface::Path) -> Result<()> {
        let name = &*operator.text;
        if surface::pipe(name).is_some() {
            return Err(ScopeError::BuiltInOperator { operator: name }.at(operator.span).into());
        }
        self.make_way_for_operator(name, fixity);
        if self.scope.own_fixity(name).is_some_and(|it| it != fixity) {
            return Err(ScopeError::FixityClash { operator: name }.at(operator.span).into());
        }
        let meanings = self.scope.resolve(meaning, &self.evaluator.globals);
        for meaning in meanings.as_ref().map_or(&[Meaning::Broken][..], Vec::as_slice) {
            self.scope.declare(&operator.text, *meaning, Some(fixity));
        }
        if let Some(listing) = &mut self.listing {
            listing.copy(self.scope.is_private);
        }
        meanings.map(drop)
    }

    /// Data types or functions that may refer to each other, or one `let`.
    fn block(&mut self, decls: &[Decl], entries: &mut Entries) -> Result<()> {
        let desugarer = Desugarer { scope: &self.scope, is_tolerant: self.recorder.is_some() };
        let (mut types, mut functions) = (Vec::new(), Vec::new());
        for decl in decls {
            match &decl.kind {
                DeclKind::Data(data) if functions.is_empty() => types.push(desugarer.data(data)?),
                DeclKind::Function(function) if types.is_empty() => {
                    functions.push(desugarer.function(function)?)
                }
                DeclKind::Let { is_eval, definition } if decls.len() == 1 => {
                    functions.push(desugarer.definition(definition, *is_eval)?);
                }
                _ => return Err(ScopeError::MixedBlock.at(decl.span).into()),
            }
        }
        if functions.is_empty() {
            return if types.is_empty() { Ok(()) } else { self.data_block(&types) };
        }
        let is_main = |it: &surface::Function| entries.is_main_module && &*it.name.text == "main";
        let ids = self.function_block(&functions, |it| {
            is_main(it) && it.keyword == Keyword::Let || it.keyword == Keyword::EvalLet
        })?;
        for (function, id) in functions.iter().zip(ids) {
            if function.keyword == Keyword::EvalLet {
                entries.evals.push(id);
            }
            if entries.is_main_module && &*function.name.text == "main" {
                entries.main = Some(id);
            }
        }
        Ok(())
    }

    /// Names a new declaration, unless the module has one of that name.
    pub(super) fn declare(&mut self, name: &Name, meaning: Meaning) -> Result<()> {
        self.make_way(&name.text, meaning.as_constructor().is_some());
        let rival = self.scope.rival(&name.text, meaning.as_constructor().is_some());
        if let Some((_, first)) = rival.and_then(|it| it.declaration(&self.evaluator.globals)) {
            return Err(ScopeError::DefinedTwice { name: &name.text, first }.at(name.span).into());
        }
        self.scope.declare(&name.text, meaning, None);
        self.evaluator.globals.standard.note(self.scope.module(), &name.text, meaning);
        Ok(())
    }

    /// Keeps the users of a failed declaration from having errors of their own.
    fn declare_broken(&mut self, decl: &Decl) {
        let mut names = Vec::new();
        match &decl.kind {
            DeclKind::Data(data) => {
                let is_declared = |it: Meaning, name: &Name| {
                    it.declaration(&self.evaluator.globals).is_some_and(|it| it.1 == name.span)
                };
                for Name { text, .. } in data
                    .constructors
                    .iter()
                    .map(|it| &it.name)
                    .filter(|name| {
                        !self
                            .scope
                            .meanings(None, &name.text, &self.evaluator.globals)
                            .iter()
                            .any(|it| is_declared(*it, name))
                    })
                    .collect::<Vec<_>>()
                {
                    self.scope.declare(text, Meaning::Broken, None);
                }
                names.extend(data.fields.iter().chain([&data.name]));
            }
            DeclKind::Function(function) => names.push(&function.name),
            DeclKind::Let { definition, .. } => names.push(&definition.name),
            DeclKind::Synonym { name, .. } => names.push(name),
            DeclKind::Modified { modifier: Modifier::Fail, .. } => {}
            DeclKind::Mutual(decls)
            | DeclKind::Modified { decls, .. }
            | DeclKind::Private { decls, .. } => {
                decls.iter().for_each(|decl| self.declare_broken(decl));
            }
            DeclKind::Broken { names: guessed } => names.extend(guessed),
            DeclKind::Fixity { .. } => {}
        }
        for name in names {
            if self.scope.rival(&name.text, false).is_none() {
                self.scope.declare(&name.text, Meaning::Broken, None);
            }
        }
    }
}
