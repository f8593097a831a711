//! Declarations at the top level, and the modifiers around them.

use super::errors::DeclarationError;
use crate::classic::report::{Class, Report};
use crate::classic::{Elaborator, Global};
use crate::core::{DataId, FunctionId, Program};
use crate::source::Span;
use crate::syntax::ast::{Decl, DeclKind, Modifier, Name};

#[derive(Clone, Copy, Default)]
pub struct Modifiers {
    pub is_trusted: bool,
    pub is_impredicative: bool,
    /// Under `check` or `fail`: the declaration is no part of the program.
    is_forgotten: bool,
}

impl Elaborator {
    pub fn declaration(&mut self, decl: &Decl) {
        self.semantics.forget_unfoldings();
        self.semantics.budget.renew();
        match &decl.kind {
            DeclKind::Data(_) | DeclKind::Function(_) => {
                self.check_block(std::slice::from_ref(decl))
            }
            DeclKind::Mutual(members) => self.check_block(members),
            DeclKind::Let { is_eval, definition } => {
                let id = self.check_global_let(definition, decl.span);
                if *is_eval && definition.parameters.is_empty() && !self.modifiers.is_forgotten {
                    self.semantics.program.evals.extend(id);
                }
            }
            DeclKind::Modified { modifier, keyword, decls } => {
                self.modified(*modifier, *keyword, decls);
            }
            DeclKind::Synonym | DeclKind::Broken => {}
        }
    }

    pub fn declare_global(&mut self, name: &Name, global: Global) {
        self.globals.insert(name.id, global);
        self.record_type(name.span, &Default::default(), &self.semantics.declared_type(global));
        if let (Global::Function(id), "main", false) =
            (global, &*name.text, self.modifiers.is_forgotten)
        {
            self.main = Some(id);
        }
    }

    pub fn is_forgotten(&self) -> bool {
        self.modifiers.is_forgotten
    }

    fn modified(&mut self, modifier: Modifier, keyword: Span, decls: &[Decl]) {
        let outer = self.modifiers;
        match modifier {
            Modifier::Fail | Modifier::Check => self.modifiers.is_forgotten = true,
            Modifier::TrustMe => {
                self.modifiers.is_trusted = true;
                self.report(DeclarationError::TrustMe.at(keyword), Class::Unsafe);
            }
            Modifier::Impredicative => {
                self.modifiers.is_impredicative = true;
                self.report(DeclarationError::Impredicative.at(keyword), Class::Unsafe);
            }
        }
        let Program { functions, data_types, .. } = &self.semantics.program;
        let (first_function, first_data) = (functions.len() as u32, data_types.len() as u32);
        for decl in decls {
            match modifier {
                Modifier::Fail => self.expect_failure(keyword, decl),
                _ => self.declaration(decl),
            }
        }
        if self.modifiers.is_forgotten {
            let Program { functions, data_types, forgotten, .. } = &mut self.semantics.program;
            forgotten.functions.extend((first_function..functions.len() as u32).map(FunctionId));
            forgotten.data_types.extend((first_data..data_types.len() as u32).map(DataId));
        }
        self.modifiers = outer;
    }

    fn expect_failure(&mut self, keyword: Span, decl: &Decl) {
        let before = self.findings.reports.len();
        self.declaration(decl);
        let reports = self.findings.reports.split_off(before);
        // After an error some function may not unfold, which can make a comparison succeed.
        if !reports.iter().chain(&self.findings.reports).any(Report::is_error) {
            self.report(DeclarationError::ShouldFail { keyword }.at(decl.span), Class::Plain);
        }
        self.findings.reports.extend(reports.into_iter().filter(Report::is_limit));
    }
}
