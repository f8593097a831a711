//! Declarations: what each one sees, and what it leaves in scope.

use super::Resolver;
use super::environment::Meaning;
use super::expression::Place;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Decl, DeclKind, Expr, ExprKind, Function, Modifier, Name};

impl Resolver<'_> {
    pub(in crate::syntax) fn declaration(&mut self, decl: &mut Decl) {
        let checkpoint = self.globals.checkpoint();
        self.is_broken = false;
        self.deepest = 0;
        match &mut decl.kind {
            DeclKind::Modified { modifier, decls, .. } => return self.modified(*modifier, decls),
            DeclKind::Data(_) | DeclKind::Function(_) => self.block(std::slice::from_mut(decl)),
            DeclKind::Mutual(members) => self.mutual(members, decl.span),
            DeclKind::Let { definition, .. } => {
                if definition.polarity.is_some() {
                    let message = "a global `let` cannot have a polarity";
                    self.report(Diagnostic::error(definition.name.span, message));
                }
                self.let_definition(definition);
                self.define(&definition.name, Meaning::Definition(definition.name.id));
            }
            DeclKind::Synonym { name, parameters, pattern } => {
                self.synonym(name, parameters, pattern);
            }
            DeclKind::Broken { .. } => self.is_broken = true,
        }
        if self.is_broken {
            self.globals.roll_back(checkpoint);
            self.break_declaration(decl);
        }
    }

    fn modified(&mut self, modifier: Modifier, decls: &mut Vec<Decl>) {
        let forgets = matches!(modifier, Modifier::Fail | Modifier::Check);
        for decl in decls.iter_mut() {
            let checkpoint = self.globals.checkpoint();
            self.declaration(decl);
            if forgets {
                self.globals.roll_back(checkpoint);
            }
        }
        if forgets {
            decls.retain(|decl| !matches!(decl.kind, DeclKind::Broken { .. }));
        }
    }

    fn break_declaration(&mut self, decl: &mut Decl) {
        let mut names = Vec::new();
        declared_names(decl, &mut names);
        for name in &names {
            // Another type's constructor of this name is still good.
            let is_constructor = self.globals.get(&name.text).is_some_and(|earlier| {
                matches!(earlier.meaning, Meaning::Constructor)
                    && !self.may_redefine(earlier.span, name.span)
            });
            if !is_constructor {
                self.globals.define(name, Meaning::Broken);
            }
        }
        decl.kind = DeclKind::Broken { names };
    }

    /// Defines a name that no other global may have.
    pub(super) fn define(&mut self, name: &Name, meaning: Meaning) {
        if let Some(earlier) = self.globals.get(&name.text)
            && !matches!(earlier.meaning, Meaning::Broken)
            && !self.may_redefine(earlier.span, name.span)
        {
            let error = Diagnostic::error(name.span, format!("`{}` is defined twice", name.text))
                .label("defined again here")
                .also(earlier.span, format!("already {}", earlier.meaning.describe()));
            self.report(error);
        }
        self.globals.define(name, meaning);
    }

    fn mutual(&mut self, members: &mut Vec<Decl>, span: Span) {
        let mut flat = Vec::new();
        self.flatten(std::mem::take(members), span, &mut flat);
        *members = flat;
        for member in members.iter() {
            if let Some(error) = misfit(member, &members[0], self.sources.text(member.span)) {
                self.report(error);
            }
        }
        if !self.is_broken {
            self.block(members);
        }
    }

    fn flatten(&mut self, members: Vec<Decl>, span: Span, flat: &mut Vec<Decl>) {
        if members.is_empty() {
            self.report(Diagnostic::error(span, "a `mutual` block cannot be empty"));
        }
        for member in members {
            match member.kind {
                DeclKind::Mutual(inner) => self.flatten(inner, member.span, flat),
                _ => flat.push(member),
            }
        }
    }

    /// Data types and functions that may refer to each other: all signatures, then all bodies.
    fn block(&mut self, members: &mut [Decl]) {
        let is_data_first = matches!(members[0].kind, DeclKind::Data(_));
        for member in members.iter_mut() {
            match &mut member.kind {
                DeclKind::Data(data) => self.data_signature(data),
                DeclKind::Function(function) => {
                    let chain = self.locals.new_chain();
                    self.expression_at(&mut function.signature, chain, Place::FunctionSpine);
                    if is_data_first {
                        self.define(&function.name, Meaning::Definition(function.name.id));
                    }
                }
                _ => {}
            }
        }
        if !is_data_first {
            for function in functions(members) {
                self.define(&function.name, Meaning::Definition(function.name.id));
            }
        }
        self.compare_measures(members, is_data_first);
        for member in members {
            match &mut member.kind {
                DeclKind::Data(data) => self.data_body(data),
                DeclKind::Function(function) => {
                    function.clauses.iter_mut().for_each(|clause| self.clause(clause, true));
                }
                _ => {}
            }
        }
    }

    fn compare_measures(&mut self, members: &[Decl], is_data_first: bool) {
        let mut first: Option<(&Name, usize)> = None;
        for Function { name, signature, .. } in functions(members) {
            let length = measure_length(signature);
            let (first_name, first_length) = *first.get_or_insert((name, length));
            if is_data_first && length > 0 {
                let message = "a function that is mutual with a data type cannot have a measure";
                self.report(Diagnostic::error(name.span, message));
            } else if !is_data_first && length != first_length {
                let message = "the functions of a `mutual` block need measures of one length";
                let error = Diagnostic::error(name.span, message)
                    .label(describe_measure(length))
                    .also(first_name.span, describe_measure(first_length));
                self.report(error);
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
fn misfit(member: &Decl, first: &Decl, text: &str) -> Option<Diagnostic> {
    let keyword = text.split(|letter: char| !letter.is_ascii_alphabetic()).next().unwrap_or(text);
    let span = Span { end: member.span.start + keyword.len() as u32, ..member.span };
    let is_allowed = matches!(member.kind, DeclKind::Data(_) | DeclKind::Function(_));
    if !is_allowed || keyword == "record" {
        let error =
            Diagnostic::error(span, format!("`{keyword}` cannot stand in a `mutual` block"));
        return Some(
            error.note("its members are `data`, `codata`, `fun` and `cofun` declarations"),
        );
    }
    let DeclKind::Function(leader) = &first.kind else { return None };
    let help = match &member.kind {
        DeclKind::Function(function) if function.is_cofun == leader.is_cofun => return None,
        DeclKind::Function(_) => "make them all `fun` or all `cofun`",
        _ => "to mix types and functions, put a data type first",
    };
    let form = if leader.is_cofun { "cofun" } else { "fun" };
    let error = Diagnostic::error(span, format!("this `mutual` block can hold only `{form}`s"));
    Some(error.also(leader.name.span, format!("its first member is a `{form}`")).help(help))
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

fn describe_measure(length: usize) -> String {
    match length {
        0 => "has no measure".to_owned(),
        _ => format!("has a measure of length {length}"),
    }
}

fn declared_names(decl: &Decl, names: &mut Vec<Name>) {
    match &decl.kind {
        DeclKind::Data(data) => {
            names.push(data.name.clone());
            names.extend(data.constructors.iter().map(|constructor| constructor.name.clone()));
            names.extend_from_slice(&data.fields);
        }
        DeclKind::Function(Function { name, .. }) | DeclKind::Synonym { name, .. } => {
            names.push(name.clone());
        }
        DeclKind::Let { definition, .. } => names.push(definition.name.clone()),
        DeclKind::Mutual(decls) | DeclKind::Modified { decls, .. } => {
            decls.iter().for_each(|decl| declared_names(decl, names));
        }
        DeclKind::Broken { names: guessed } => names.extend_from_slice(guessed),
    }
}
