//! Which binder or declaration each name of a concrete tree refers to.
//!
//! Nothing here can fail: a name that means nothing is left out.

mod expression;
mod pattern;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::declarations::Globals;
use crate::core::Polarity;
use crate::source::Span;
use crate::syntax::Dialect;
use crate::syntax::cst::*;

/// A name in the source, also where it is introduced.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// Without a qualifier.
    pub span: Span,
    /// The name in its binder or declaration. There are several if an error has kept the checker from
    /// choosing among them.
    pub targets: Vec<Span>,
}

#[derive(Default)]
pub(super) struct Resolution {
    /// In order.
    pub references: Vec<Reference>,
    /// By binder.
    pub variables: FxHashMap<Span, Variable>,
    /// The binders of the variables at the cursor, the innermost first.
    pub in_scope: Vec<Span>,
    /// The outer ones come first.
    pub matches: Vec<Match>,
}

/// What the source alone tells of a variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    pub annotation: Option<Span>,
    pub is_size: bool,
    pub is_erased: bool,
    /// For a variable that a pattern can replace, its match and its clause in that.
    pub clause: Option<(usize, usize)>,
}

/// The clauses of a function, or the branches of a `case`.
pub(super) struct Match {
    pub whole: Span,
    /// Of a function.
    pub name: Option<Span>,
    pub clauses: Vec<Arm>,
}

/// A clause or a branch.
#[derive(Clone, Copy)]
pub(super) struct Arm {
    pub span: Span,
    pub patterns_end: u32,
    pub body: Option<Span>,
}

impl Resolution {
    pub fn reference_at(&self, offset: u32) -> Option<&Reference> {
        let after = self.references.partition_point(|it| it.span.start <= offset);
        self.references[..after].last().filter(|it| offset <= it.span.end)
    }
}

/// Resolves `decls`, and the header and imports of `heading`. The `cursor` spans the white space
/// around it.
pub(super) fn resolve(
    globals: Globals,
    heading: Option<&File>,
    decls: &[Decl],
    cursor: Option<Span>,
) -> Resolution {
    let mut walk = Walk {
        globals,
        is_module: globals.checker.dialect() == Dialect::Module,
        cursor,
        innermost: FxHashMap::default(),
        bound: Vec::new(),
        found: Resolution::default(),
    };
    heading.into_iter().for_each(|it| walk.heading(it));
    decls.iter().for_each(|it| walk.declaration(it));
    walk.found.references.sort_by_key(|it| it.span);
    walk.found.references.dedup();
    walk.found
}

struct Walk<'a> {
    globals: Globals<'a>,
    is_module: bool,
    cursor: Option<Span>,
    innermost: FxHashMap<Rc<str>, Span>,
    /// Each name in scope, with the binder that it hides.
    bound: Vec<(Rc<str>, Option<Span>)>,
    found: Resolution,
}

impl Walk<'_> {
    fn heading(&mut self, file: &File) {
        file.header.iter().for_each(|it| self.introduce(it));
        let modules = self.globals.checker.files();
        for (import, &index) in file.imports.iter().zip(&modules[modules.len() - 1].imports) {
            self.refer(
                import.module.span,
                modules[index].syntax.header.iter().map(|it| it.span).collect(),
            );
            let qualifier = import.alias.as_ref().unwrap_or(&import.module);
            for name in import.only.iter().flatten() {
                self.refer(
                    name.span,
                    self.globals.meanings(Some(&qualifier.text), &name.text, name.span),
                );
            }
        }
    }

    fn declaration(&mut self, decl: &Decl) {
        self.scoped(|this| match &decl.kind {
            DeclKind::Data(data) => this.data(data),
            DeclKind::Function(Function { name, signature, clauses, .. }) => {
                this.introduce(name);
                this.expression(signature);
                for Clause { span, .. } in clauses {
                    let head = Span { end: span.start + name.text.len() as u32, ..*span };
                    this.refer(head, vec![name.span]);
                }
                this.clauses(decl.span, Some(name.span), clauses);
            }
            DeclKind::Let { definition, .. } => {
                this.introduce(&definition.name);
                this.definition(definition);
            }
            DeclKind::Synonym { name, parameters, pattern } => {
                this.introduce(name);
                parameters.iter().for_each(|it| this.bind(it, Variable::default()));
                this.pattern_as_use(pattern);
            }
            DeclKind::Fixity { operator, meaning, .. } => {
                let targets = this.globals.meanings(
                    meaning.qualifier.as_deref(),
                    &meaning.text,
                    meaning.span,
                );
                this.refer(operator.span, targets);
                this.global(meaning);
            }
            DeclKind::Mutual(decls)
            | DeclKind::Modified { decls, .. }
            | DeclKind::Private { decls, .. } => {
                decls.iter().for_each(|it| this.declaration(it));
            }
            DeclKind::Broken { names } => names.iter().for_each(|it| this.introduce(it)),
        });
    }

    /// A constructor's argument and the projection of the same name are one thing.
    fn data(&mut self, data: &Data) {
        self.introduce(&data.name);
        data.fields.iter().for_each(|it| self.introduce(it));
        data.parameters.iter().for_each(|it| self.group(it, &[]));
        data.signature.iter().for_each(|it| self.expression(it));
        for constructor in &data.constructors {
            self.introduce(&constructor.name);
            self.scoped(|this| {
                if let Some(target) = constructor.target.as_ref().filter(|_| !this.is_module) {
                    this.bind_parameter_patterns(
                        target,
                        data.parameters.iter().map(|it| it.names.len()).sum(),
                    );
                }
                constructor.telescope.iter().for_each(|it| this.entry(it, &data.fields));
                let mut target = constructor.target.as_ref();
                while let Some(ExprKind::Pi(entries, rest)) = target.map(|it| &it.kind) {
                    entries.iter().for_each(|it| this.entry(it, &data.fields));
                    target = Some(rest);
                }
                target.into_iter().for_each(|it| this.expression(it));
            });
        }
    }

    /// In a classic constructor's target, an unknown name among the first `count` arguments is bound
    /// for the whole constructor.
    fn bind_parameter_patterns(&mut self, target: &Expr, count: usize) {
        match &target.kind {
            ExprKind::Name(path) => {
                let is_global = !self
                    .globals
                    .meanings(path.qualifier.as_deref(), &path.text, path.span)
                    .is_empty();
                if !is_global && !self.innermost.contains_key(&path.text) {
                    self.bind(&name_of(path), Variable::default());
                }
            }
            ExprKind::Pi(_, inner)
            | ExprKind::Parenthesized(inner)
            | ExprKind::Successor(inner) => self.bind_parameter_patterns(inner, count),
            ExprKind::Tuple(parts) => {
                parts.iter().for_each(|it| self.bind_parameter_patterns(it, count))
            }
            ExprKind::Apply(_, arguments) => {
                for argument in arguments.iter().take(count) {
                    if let Argument::Value(value) = argument {
                        self.bind_parameter_patterns(value, usize::MAX);
                    }
                }
            }
            _ => {}
        }
    }

    fn entry(&mut self, entry: &Entry, fields: &[Name]) {
        match entry {
            Entry::Group(group) => self.group(group, fields),
            Entry::Anonymous { domain, .. } => self.expression(domain),
            Entry::Measure(measure) => self.expressions(&measure.sizes),
        }
    }

    fn group(&mut self, group: &Group, fields: &[Name]) {
        self.expression(&group.domain);
        self.bind_group(group, fields);
    }

    fn bind_group(&mut self, group: &Group, fields: &[Name]) {
        let is_size = matches!(group.domain.kind, ExprKind::Size | ExprKind::Below { .. });
        let is_erased = group.mark.is_some_and(|it| it.polarity() == Polarity::Erased);
        let variable =
            Variable { annotation: Some(group.domain.span), is_size, is_erased, clause: None };
        for name in &group.names {
            match fields.iter().find(|it| it.text == name.text) {
                Some(field) => self.bind_to(name, field.span),
                None => self.bind(name, variable),
            }
        }
    }

    fn definition(&mut self, definition: &Definition) {
        self.scoped(|this| {
            definition.parameters.iter().for_each(|it| this.group(it, &[]));
            definition.ty.iter().chain([&definition.value]).for_each(|it| this.expression(it));
        });
    }

    fn would_bind(&self, path: &Path) -> bool {
        path.qualifier.is_none() && !self.is_matchable(&path.text, path.span)
    }

    fn is_matchable(&self, name: &str, at: Span) -> bool {
        self.globals.meanings(None, name, at).into_iter().any(|it| self.globals.is_matchable(it))
    }

    fn name(&mut self, path: &Path) {
        match self.innermost.get(&path.text).filter(|_| path.qualifier.is_none()) {
            Some(&binder) => self.refer(last_part(path), vec![binder]),
            None => self.global(path),
        }
    }

    fn global(&mut self, path: &Path) {
        self.chosen(path, path.span);
    }

    /// The checker's choice among several meanings is recorded for some span within `written`.
    fn chosen(&mut self, path: &Path, written: Span) {
        let mut targets = self.globals.meanings(path.qualifier.as_deref(), &path.text, path.span);
        if let Some(index) = self.globals.checker.index().filter(|_| targets.len() > 1) {
            let within = Span { end: 0, ..written }..Span { start: written.end, end: 0, ..written };
            let mut choices = index.choices.range(within).filter(|it| written.contains(*it.0));
            if let Some((_, &choice)) = choices.find(|it| targets.contains(it.1)) {
                targets = vec![choice];
            }
        }
        let span = last_part(path);
        if let Some(qualifier) = &path.qualifier
            && let Some(ty) = self.globals.data_type(qualifier, path.span)
            && targets
                .iter()
                .any(|it| self.globals.declarations.get(*it).is_some_and(|it| it.owner == Some(ty)))
        {
            let end = span.start - 1;
            self.refer(Span { start: end - (ty.end - ty.start), end, ..span }, vec![ty]);
        } else if path.qualifier.is_some() {
            let headers = self.globals.checker.files().iter().flat_map(|it| &it.syntax.header);
            let module = headers
                .map(|it| it.span)
                .find(|it| targets.first().is_some_and(|target| target.file == it.file));
            self.refer(Span { end: span.start - 1, ..path.span }, Vec::from_iter(module));
        }
        self.refer(span, targets);
    }

    fn refer(&mut self, span: Span, targets: Vec<Span>) {
        if span.start < span.end && !targets.is_empty() {
            self.found.references.push(Reference { span, targets });
        }
    }

    fn introduce(&mut self, name: &Name) {
        self.refer(name.span, vec![name.span]);
    }

    fn bind(&mut self, name: &Name, variable: Variable) {
        self.found.variables.insert(name.span, variable);
        self.bind_to(name, name.span);
    }

    fn bind_to(&mut self, name: &Name, target: Span) {
        if !matches!(&*name.text, "_" | "") {
            self.refer(name.span, vec![target]);
            self.bound.push((name.text.clone(), self.innermost.insert(name.text.clone(), target)));
        }
    }

    fn scoped(&mut self, work: impl FnOnce(&mut Self)) {
        let count = self.bound.len();
        work(self);
        for (name, hidden) in self.bound.drain(count..).rev() {
            match hidden {
                Some(binder) => self.innermost.insert(name, binder),
                None => self.innermost.remove(&name),
            };
        }
    }
}

fn plain(name: &Name) -> Path {
    Path { qualifier: None, text: name.text.clone(), span: name.span }
}

fn name_of(path: &Path) -> Name {
    Name { text: path.text.clone(), span: path.span }
}

/// Without the qualifier, or the dot of a projection.
fn last_part(path: &Path) -> Span {
    Span { start: path.span.end - path.text.len() as u32, ..path.span }
}
