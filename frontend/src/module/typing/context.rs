//! The local variables. A context is persistent, so that waiting work can keep its own.

use std::rc::Rc;

use immutable_chunkmap::map::Map;

use crate::module::Elaborator;
use crate::module::evaluation::{Definitions, Environment, Meta, MetaId, Purpose, Role, Value};
use crate::module::sizes::{Size, SizeScope};
use crate::module::surface::{ANONYMOUS, Path};
use crate::module::term::{Level, Term};
use crate::source::Span;

/// Each binder copies one node of the map of names.
const NAMES_IN_A_NODE: usize = 8;

#[derive(Clone, Default)]
pub struct Context {
    pub depth: Level,
    pub definitions: Definitions,
    pub sizes: SizeScope,
    innermost: Option<Rc<Local>>,
    /// The locals that the source can refer to.
    names: Map<Rc<str>, LocalMeaning, NAMES_IN_A_NODE>,
    /// In an erased position, the depth at which it began. Variables bound before may be used.
    erased_from: Option<Level>,
}

pub struct Local {
    pub name: Rc<str>,
    /// A hidden binder that the source leaves out has a name only for messages.
    pub is_written: bool,
    pub meaning: LocalMeaning,
    outer: Option<Rc<Local>>,
}

#[derive(Clone)]
pub enum LocalMeaning {
    Variable { level: Level, ty: Value, is_erased: bool },
    Size(Size),
}

/// A variable that is about to be bound.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub name: &'a Rc<str>,
    pub is_written: bool,
    pub is_erased: bool,
}

impl Context {
    /// The innermost comes first.
    pub fn locals(&self) -> impl Iterator<Item = &Local> {
        std::iter::successors(self.innermost.as_deref(), |it| it.outer.as_deref())
    }

    pub fn written_names(&self) -> impl Iterator<Item = &str> {
        self.locals()
            .filter(|it| it.is_written && it.name.trim_end() == &*it.name)
            .map(|it| &*it.name)
    }

    /// The context for something that does not exist at run time.
    pub fn erased(&self) -> Context {
        Context { erased_from: Some(self.depth), ..self.clone() }
    }

    pub fn is_erased(&self) -> bool {
        self.erased_from.is_some()
    }

    /// Whether `variable` does not exist where this context does.
    pub fn lacks(&self, variable: Level) -> bool {
        let is_erased = |it: &Local| match it.meaning {
            LocalMeaning::Variable { level, is_erased, .. } => {
                (level == variable).then_some(is_erased)
            }
            LocalMeaning::Size(_) => None,
        };
        self.erased_from.is_none_or(|start| variable >= start)
            && self.locals().find_map(is_erased) == Some(true)
    }

    pub fn bind(&mut self, binding: Binding, ty: &Value) -> Value {
        let Binding { name, is_written, is_erased } = binding;
        let level = self.depth;
        self.depth = level.plus(1);
        self.add(name, is_written, LocalMeaning::Variable { level, ty: ty.clone(), is_erased });
        Value::variable(level)
    }

    pub fn name_size(&mut self, name: &Rc<str>, size: Size) {
        self.add(name, true, LocalMeaning::Size(size));
    }

    fn add(&mut self, name: &Rc<str>, is_written: bool, meaning: LocalMeaning) {
        if is_written && &**name != ANONYMOUS {
            self.names.insert_cow(name.clone(), meaning.clone());
        }
        let outer = self.innermost.take();
        self.innermost = Some(Rc::new(Local { name: name.clone(), is_written, meaning, outer }));
    }

    pub fn local(&self, path: &Path) -> Option<LocalMeaning> {
        self.names.get(&path.text).filter(|_| path.qualifier.is_none()).cloned()
    }

    pub fn meta_term(&self, meta: MetaId) -> Rc<Term> {
        Rc::new(Term::Meta(meta, self.depth, Vec::new()))
    }
}

impl Elaborator {
    pub(in crate::module) fn value(&mut self, context: &Context, term: &Term) -> Value {
        self.evaluator.eval(&Environment::identity(context.depth), term)
    }

    pub(super) fn shape(&mut self, context: &Context, ty: &Value) -> Value {
        self.evaluator.whnf(&context.definitions, ty)
    }

    pub(in crate::module) fn new_meta(
        &mut self,
        context: &Context,
        span: Span,
        role: Role,
        purpose: Purpose,
    ) -> MetaId {
        self.evaluator.metas.add(Meta { solution: None, sizes: context.sizes, role, purpose, span })
    }

    /// A type that is yet to be found, for an annotation that was left out.
    pub(super) fn unknown_type(&mut self, context: &Context, span: Span) -> (Rc<Term>, Value) {
        let meta = self.new_meta(context, span, Role::Type { is_erased: true }, Purpose::Type);
        let term = context.meta_term(meta);
        (term.clone(), self.value(context, &term))
    }
}
