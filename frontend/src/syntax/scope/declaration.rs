//! Declarations: what each one sees, and what it leaves in scope.

use super::binder::Place;
use super::environment::Meaning;
use super::{Resolver, ScopeError};
use crate::diagnostic::Coded;
use crate::source::Span;
use crate::syntax::ast::{Decl, DeclKind, Expr, ExprKind, Function, Modifier, Name};
use crate::syntax::cst::{self, DeclKind as Written};

impl Resolver<'_> {
    pub(crate) fn declaration(&mut self, decl: &cst::Decl) -> Decl {
        let (checkpoint, span) = (self.globals.checkpoint(), decl.span);
        self.is_broken = false;
        self.deepest = 0;
        let kind = match &decl.kind {
            &Written::Modified { modifier, keyword, ref decls, .. } => {
                let decls = self.modified(modifier, decls);
                return Decl { kind: DeclKind::Modified { modifier, keyword, decls }, span };
            }
            Written::Data(_) | Written::Function(_) => self.block(&[decl]).remove(0).kind,
            Written::Mutual(members) => DeclKind::Mutual(self.mutual(members, span)),
            Written::Let { is_eval, definition } => {
                if definition.mark.is_some() {
                    self.report(ScopeError::PolarizedGlobal.at(definition.name.span));
                }
                let definition = self.definition(definition);
                self.define(&definition.name, Meaning::Definition(definition.name.id));
                DeclKind::Let { is_eval: *is_eval, definition }
            }
            Written::Synonym { name, parameters, pattern } => {
                self.synonym(name, parameters, pattern);
                DeclKind::Synonym
            }
            Written::Broken { .. } => DeclKind::Broken,
            Written::Private { .. } | Written::Fixity { .. } => super::only_in_modules(),
        };
        if !self.is_broken && !matches!(kind, DeclKind::Broken) {
            return Decl { kind, span };
        }
        self.globals.roll_back(checkpoint);
        self.break_names(decl);
        Decl { kind: DeclKind::Broken, span }
    }

    fn modified(&mut self, modifier: Modifier, decls: &[cst::Decl]) -> Vec<Decl> {
        let forgets = matches!(modifier, Modifier::Fail | Modifier::Check);
        let lower = |decl| {
            let checkpoint = self.globals.checkpoint();
            let decl = self.declaration(decl);
            if forgets {
                self.globals.roll_back(checkpoint);
            }
            (!forgets || !matches!(decl.kind, DeclKind::Broken)).then_some(decl)
        };
        decls.iter().filter_map(lower).collect()
    }

    fn break_names(&mut self, decl: &cst::Decl) {
        let mut names = Vec::new();
        declared_names(decl, &mut names);
        for name in names {
            // Another type's constructor of this name is still good.
            let is_constructor = self.globals.get(&name.text).is_some_and(|earlier| {
                matches!(earlier.meaning, Meaning::Constructor)
                    && !self.may_redefine(earlier.span, name.span)
            });
            if !is_constructor {
                self.globals.define(&self.fresh(name), Meaning::Broken);
            }
        }
    }

    /// Defines a name that no other global may have.
    pub(super) fn define(&mut self, name: &Name, meaning: Meaning) {
        if let Some(earlier) = self.globals.get(&name.text)
            && !matches!(earlier.meaning, Meaning::Broken)
            && !self.may_redefine(earlier.span, name.span)
        {
            self.report(ScopeError::DefinedTwice { name: &name.text, earlier }.at(name.span));
        }
        self.globals.define(name, meaning);
    }

    fn mutual(&mut self, members: &[cst::Decl], span: Span) -> Vec<Decl> {
        let mut flat = Vec::new();
        self.flatten(members, span, &mut flat);
        for member in &flat {
            if let Some(error) = misfit(member, flat[0], self.sources.text(member.span)) {
                self.report(error);
            }
        }
        if self.is_broken { Vec::new() } else { self.block(&flat) }
    }

    fn flatten<'c>(&mut self, members: &'c [cst::Decl], span: Span, flat: &mut Vec<&'c cst::Decl>) {
        if members.is_empty() {
            self.report(ScopeError::EmptyMutual.at(span));
        }
        for member in members {
            match &member.kind {
                Written::Mutual(inner) => self.flatten(inner, member.span, flat),
                _ => flat.push(member),
            }
        }
    }

    /// Data types and functions that may refer to each other: all signatures, then all bodies.
    #[inline(never)]
    fn block(&mut self, written: &[&cst::Decl]) -> Vec<Decl> {
        let is_data_first = matches!(written[0].kind, Written::Data(_));
        let signature = |member: &&cst::Decl| {
            let kind = match &member.kind {
                Written::Data(data) => DeclKind::Data(self.data_signature(data)),
                Written::Function(cst::Function { is_cofun, name, signature, .. }) => {
                    let (name, chain) = (self.fresh(name), self.locals.new_chain());
                    let signature = self.body(0, signature, chain, Place::FunctionSpine);
                    if is_data_first {
                        self.define(&name, Meaning::Definition(name.id));
                    }
                    DeclKind::Function(Function {
                        name,
                        is_cofun: *is_cofun,
                        signature,
                        clauses: Vec::new(),
                    })
                }
                _ => DeclKind::Broken,
            };
            Decl { kind, span: member.span }
        };
        let mut members: Vec<_> = written.iter().map(signature).collect();
        if !is_data_first {
            for function in functions(&members) {
                self.define(&function.name, Meaning::Definition(function.name.id));
            }
        }
        self.compare_measures(&members, is_data_first);
        for (written, member) in written.iter().zip(&mut members) {
            match (&written.kind, &mut member.kind) {
                (Written::Data(written), DeclKind::Data(data)) => self.data_body(written, data),
                (Written::Function(written), DeclKind::Function(function)) => {
                    function.clauses =
                        written.clauses.iter().map(|it| self.clause(it, true)).collect();
                }
                _ => {}
            }
        }
        members
    }

    fn compare_measures(&mut self, members: &[Decl], is_data_first: bool) {
        let mut first: Option<(&Name, usize)> = None;
        for Function { name, signature, .. } in functions(members) {
            let length = measure_length(signature);
            let (first_name, first_length) = *first.get_or_insert((name, length));
            if is_data_first && length > 0 {
                self.report(ScopeError::MeasureBesideData.at(name.span));
            } else if !is_data_first && length != first_length {
                let error =
                    ScopeError::MeasureLengths { length, first: first_name.span, first_length };
                self.report(error.at(name.span));
            }
        }
    }
}

fn functions(members: &[Decl]) -> impl Iterator<Item = &Function> {
    members.iter().filter_map(|member| match &member.kind {
        DeclKind::Function(function) => Some(function),
        _ => None,
    })
}

/// Why `member`, whose source is `text`, cannot be in a block that starts with `first`.
fn misfit(member: &cst::Decl, first: &cst::Decl, text: &str) -> Option<Coded> {
    let keyword = text.split(|letter: char| !letter.is_ascii_alphabetic()).next().unwrap_or(text);
    let span = Span { end: member.span.start + keyword.len() as u32, ..member.span };
    let is_cofun = match &member.kind {
        Written::Function(function) => Some(function.is_cofun),
        Written::Data(data) if data.keyword != cst::DataKeyword::Record => None,
        _ => return Some(ScopeError::NotMutual { keyword }.at(span)),
    };
    let Written::Function(leader) = &first.kind else { return None };
    let form = if leader.is_cofun { "cofun" } else { "fun" };
    let error =
        ScopeError::MixedMutual { form, first: leader.name.span, is_function: is_cofun.is_some() };
    (is_cofun != Some(leader.is_cofun)).then(|| error.at(span))
}

/// The number of components of a signature's measure, or 0.
fn measure_length(mut signature: &Expr) -> usize {
    loop {
        match &signature.kind {
            ExprKind::Measured(sizes, _) => return sizes.len(),
            ExprKind::Pi(_, body) | ExprKind::Bounded { body, .. } => signature = body,
            _ => return 0,
        }
    }
}

fn declared_names<'c>(decl: &'c cst::Decl, names: &mut Vec<&'c cst::Name>) {
    match &decl.kind {
        Written::Data(data) => {
            names.push(&data.name);
            names.extend(data.constructors.iter().map(|it| &it.name).chain(&data.fields));
        }
        Written::Function(cst::Function { name, .. })
        | Written::Synonym { name, .. }
        | Written::Let { definition: cst::Definition { name, .. }, .. } => names.push(name),
        Written::Mutual(decls) | Written::Modified { decls, .. } => {
            decls.iter().for_each(|decl| declared_names(decl, names));
        }
        Written::Broken { names: guessed } => names.extend(guessed),
        Written::Private { .. } | Written::Fixity { .. } => super::only_in_modules(),
    }
}
