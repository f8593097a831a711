//! The global names of a program as its trees declare them, and what a name means at a place.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Checker;
use crate::diagnostic::one_line;
use crate::source::{FileId, Sources, Span};
use crate::syntax::Dialect;
use crate::syntax::cst::{Decl, DeclKind, Modifier, Name, Path};

/// What a name is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    Module,
    Type,
    Constructor,
    Field,
    Function,
    /// A `let` without parameters.
    Constant,
    /// A pattern synonym.
    Pattern,
    Operator,
    Variable,
    Literal,
    Hole,
}

/// An entry in the outline of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    pub name: Span,
    pub kind: Kind,
    pub whole: Span,
    /// Its type, if that is written.
    pub signature: Option<String>,
    pub children: Vec<Symbol>,
}

pub(super) struct Declared {
    pub name: Name,
    pub kind: Kind,
    pub whole: Span,
    pub signature: Option<Span>,
    /// The name of the type that has this constructor or field.
    pub owner: Option<Span>,
    /// Where in its file it is in scope.
    visible: Range<u32>,
    /// What an operator stands for.
    meaning: Option<Path>,
}

#[derive(Default)]
pub(super) struct Declarations {
    all: Vec<Declared>,
    by_span: FxHashMap<Span, usize>,
    /// Those that need no import, in order.
    own: FxHashMap<Rc<str>, Vec<usize>>,
}

impl Declarations {
    pub fn of(checker: &Checker) -> Declarations {
        let mut this = Declarations::default();
        for (position, file) in checker.files().iter().enumerate() {
            let first = this.all.len();
            if let Some(header) = &file.syntax.header {
                this.add(header, Kind::Module, header.span, 0..0);
            }
            file.syntax.decls.iter().for_each(|decl| this.declaration(decl, None, u32::MAX));
            if checker.dialect() == Dialect::Classic || position + 1 == checker.files().len() {
                for (index, declared) in this.all.iter().enumerate().skip(first) {
                    this.own.entry(declared.name.text.clone()).or_default().push(index);
                }
            }
        }
        this
    }

    /// The members of a `mutual` block are in scope from its start, and all names `until` an offset.
    fn declaration(&mut self, decl: &Decl, block: Option<u32>, until: u32) {
        let (whole, after) = (decl.span, decl.span.end..until);
        match &decl.kind {
            DeclKind::Data(data) => {
                let body = data.constructors.first().map_or(whole.end, |it| it.span.start);
                self.add(&data.name, Kind::Type, whole, block.unwrap_or(body)..until).signature =
                    data.signature
                        .as_ref()
                        .filter(|_| data.parameters.is_empty())
                        .map(|it| it.span);
                for it in &data.constructors {
                    let declared = self.add(&it.name, Kind::Constructor, it.span, after.clone());
                    declared.owner = Some(data.name.span);
                    declared.signature =
                        it.target.as_ref().filter(|_| it.telescope.is_empty()).map(|it| it.span);
                }
                for field in &data.fields {
                    self.add(field, Kind::Field, field.span, after.clone()).owner =
                        Some(data.name.span);
                }
            }
            DeclKind::Function(function) => {
                let visible = block.unwrap_or(function.signature.span.end)..until;
                self.add(&function.name, Kind::Function, whole, visible).signature =
                    Some(function.signature.span);
            }
            DeclKind::Let { definition, .. } => {
                let is_constant = definition.parameters.is_empty();
                let kind = if is_constant { Kind::Constant } else { Kind::Function };
                // A cursor at the very end is still inside.
                self.add(&definition.name, kind, whole, whole.end + 1..until).signature =
                    definition.ty.as_ref().filter(|_| is_constant).map(|it| it.span);
            }
            DeclKind::Synonym { name, .. } => _ = self.add(name, Kind::Pattern, whole, after),
            DeclKind::Fixity { operator, meaning, .. } => {
                self.add(operator, Kind::Operator, whole, after).meaning = Some(meaning.clone());
            }
            DeclKind::Broken { names } => {
                names.iter().for_each(|it| _ = self.add(it, Kind::Function, whole, after.clone()));
            }
            DeclKind::Mutual(decls) => {
                decls
                    .iter()
                    .for_each(|it| self.declaration(it, block.or(Some(whole.start)), until));
            }
            DeclKind::Modified { modifier: Modifier::Check | Modifier::Fail, decls, .. } => {
                decls.iter().for_each(|it| self.declaration(it, block, whole.end));
            }
            DeclKind::Modified { decls, .. } | DeclKind::Private { decls, .. } => {
                decls.iter().for_each(|it| self.declaration(it, block, until));
            }
        }
    }

    fn add(&mut self, name: &Name, kind: Kind, whole: Span, visible: Range<u32>) -> &mut Declared {
        self.by_span.insert(name.span, self.all.len());
        let name = name.clone();
        self.all.push_mut(Declared {
            name,
            kind,
            whole,
            signature: None,
            owner: None,
            visible,
            meaning: None,
        })
    }

    /// By the span of its name.
    pub fn get(&self, name: Span) -> Option<&Declared> {
        self.by_span.get(&name).map(|index| &self.all[*index])
    }

    /// The constructors of a type.
    pub fn constructors(&self, ty: Span) -> impl Iterator<Item = &Declared> {
        let after = self.by_span.get(&ty).map_or(&[][..], |index| &self.all[index + 1..]);
        after.iter().take_while(move |it| it.owner == Some(ty) && it.kind == Kind::Constructor)
    }

    /// The names that a pattern would not bind, wherever they are declared.
    pub fn matchable_names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.all.iter().filter(|it| it.is_matchable()).map(|it| &it.name.text)
    }

    pub fn own_names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.own.keys()
    }

    pub fn outline(&self, sources: &Sources, file: FileId) -> Vec<Symbol> {
        let mut outline: Vec<Symbol> = Vec::new();
        let is_shown = |it: &&Declared| {
            it.whole.file == file && it.kind != Kind::Module && !it.name.text.is_empty()
        };
        for &Declared { ref name, kind, whole, signature, owner, .. } in
            self.all.iter().filter(is_shown)
        {
            let signature = signature.map(|it| one_line(sources.text(it)));
            let symbol = Symbol { name: name.span, kind, whole, signature, children: Vec::new() };
            match outline.last_mut().filter(|it| Some(it.name) == owner) {
                Some(ty) => ty.children.push(symbol),
                None => outline.push(symbol),
            }
        }
        outline
    }
}

impl Declared {
    fn is_matchable(&self) -> bool {
        matches!(self.kind, Kind::Constructor | Kind::Pattern)
    }

    fn is_visible(&self, at: Span) -> bool {
        match self.whole.file == at.file {
            true => self.visible.contains(&at.start),
            false => self.whole.file < at.file && self.visible.end == u32::MAX,
        }
    }
}

/// The global scope: a file's own declarations, and what the checker has imported.
#[derive(Clone, Copy)]
pub(super) struct Globals<'a> {
    pub declarations: &'a Declarations,
    pub checker: &'a Checker,
}

impl Globals<'_> {
    /// The names in the declarations that `qualifier.name` may mean `at` a place. An operator means
    /// what it stands for.
    pub fn meanings(self, qualifier: Option<&str>, name: &str, at: Span) -> Vec<Span> {
        let is_own = qualifier.is_none_or(|it| self.is_own_module(it));
        let all = self.declarations.own.get(name).filter(|_| is_own).into_iter().flatten().rev();
        let mut own =
            all.map(|it| &self.declarations.all[*it]).filter(|it| it.is_visible(at)).peekable();
        let mut found = match own.peek().map(|it| it.kind) {
            None => self.imported(qualifier, name),
            Some(kind @ (Kind::Constructor | Kind::Operator | Kind::Field)) => {
                let overloads = |it: &Span| {
                    kind == Kind::Operator || kind == Kind::Constructor && self.is_matchable(*it)
                };
                let own = own.take_while(|it| it.kind == kind).flat_map(|it| match &it.meaning {
                    Some(path) => self.meanings(path.qualifier.as_deref(), &path.text, path.span),
                    None => vec![it.name.span],
                });
                own.chain(self.imported(qualifier, name).into_iter().filter(overloads)).collect()
            }
            Some(_) => own.take(1).map(|it| it.name.span).collect(),
        };
        if let Some(ty) = qualifier.and_then(|it| self.data_type(it, at))
            && (found.is_empty() || ty.file == at.file)
            && let Some(it) = self.declarations.constructors(ty).find(|it| &*it.name.text == name)
        {
            return vec![it.name.span];
        }
        found.sort();
        found.dedup();
        found
    }

    fn imported(self, qualifier: Option<&str>, name: &str) -> Vec<Span> {
        let meanings = self.checker.session().map(|it| it.imported(qualifier, name));
        let is_broken_one =
            |it: &&Declared| &*it.name.text == name && it.whole.file != self.checker.main();
        let broken = || self.declarations.all.iter().rfind(is_broken_one).map(|it| it.name.span);
        meanings.into_iter().flatten().filter_map(|it| it.or_else(broken)).collect()
    }

    /// The type that a qualifier names, as in `List.nil`.
    pub fn data_type(self, qualifier: &str, at: Span) -> Option<Span> {
        let (outer, name) =
            qualifier.rsplit_once('.').map_or((None, qualifier), |it| (Some(it.0), it.1));
        let is_type =
            |it: &Span| self.declarations.get(*it).is_some_and(|it| it.kind == Kind::Type);
        self.meanings(outer, name, at).into_iter().find(is_type)
    }

    pub fn is_own_module(self, qualifier: &str) -> bool {
        self.checker.files().last().is_some_and(|it| &*it.name == qualifier)
    }

    pub fn is_matchable(self, declaration: Span) -> bool {
        self.declarations.get(declaration).is_some_and(Declared::is_matchable)
    }
}
