//! The names in scope. Every look-up is one probe of a hash table.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::synonym::Synonym;
use crate::source::Span;
use crate::syntax::ast::{Name, NameId};

#[derive(Clone)]
pub(super) enum Meaning {
    Data(NameId),
    /// A function or a `let`.
    Definition(NameId),
    Constructor,
    Projection,
    Synonym(Rc<Synonym>),
    Broken,
}

impl Meaning {
    pub fn describe(&self) -> &'static str {
        match self {
            Meaning::Data(_) => "a data type",
            Meaning::Definition(_) | Meaning::Broken => "a definition",
            Meaning::Constructor => "a constructor",
            Meaning::Projection => "a projection",
            Meaning::Synonym(_) => "a pattern synonym",
        }
    }
}

#[derive(Clone)]
pub(super) struct Global {
    pub meaning: Meaning,
    pub span: Span,
}

/// What to undo when a declaration is forgotten.
enum Change {
    Meaning(Rc<str>, Option<Global>),
    Field(Rc<str>),
}

#[derive(Default)]
pub(super) struct Globals {
    meanings: FxHashMap<Rc<str>, Global>,
    /// For `D.c`. A forgotten type leaves its entries here, where no name leads to them.
    constructors: FxHashMap<(NameId, Rc<str>), Span>,
    /// For `e .p`, which still projects when a library's `p` has been given another meaning.
    fields: FxHashSet<Rc<str>>,
    changes: Vec<Change>,
}

impl Globals {
    pub fn get(&self, text: &str) -> Option<&Global> {
        self.meanings.get(text)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Rc<str>, &Global)> {
        self.meanings.iter()
    }

    pub fn define(&mut self, name: &Name, meaning: Meaning) {
        if matches!(meaning, Meaning::Projection) && self.fields.insert(name.text.clone()) {
            self.changes.push(Change::Field(name.text.clone()));
        }
        let earlier = self.meanings.insert(name.text.clone(), Global { meaning, span: name.span });
        self.changes.push(Change::Meaning(name.text.clone(), earlier));
    }

    /// Returns the place of an earlier constructor of `data` with the same name.
    pub fn add_constructor(&mut self, data: NameId, name: &Name) -> Option<Span> {
        self.constructors.insert((data, name.text.clone()), name.span)
    }

    pub fn has_constructor(&self, data: NameId, text: &Rc<str>) -> bool {
        self.constructors.contains_key(&(data, text.clone()))
    }

    pub fn is_field(&self, text: &str) -> bool {
        self.fields.contains(text)
    }

    pub fn checkpoint(&self) -> usize {
        self.changes.len()
    }

    pub fn roll_back(&mut self, checkpoint: usize) {
        for change in self.changes.drain(checkpoint..).rev() {
            match change {
                Change::Meaning(text, Some(earlier)) => drop(self.meanings.insert(text, earlier)),
                Change::Meaning(text, None) => drop(self.meanings.remove(&text)),
                Change::Field(text) => drop(self.fields.remove(&text)),
            }
        }
    }
}

/// A run of binders, each directly in the body of the one before, in which names may not repeat.
/// It is known by the number of locals that were in scope when it began.
#[derive(Clone, Copy)]
pub(super) struct Chain(usize);

struct Local {
    name: Name,
    /// The index of the local of the same name that this one hides.
    hidden: Option<usize>,
}

#[derive(Default)]
pub(super) struct Locals {
    stack: Vec<Local>,
    innermost: FxHashMap<Rc<str>, usize>,
}

impl Locals {
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn new_chain(&self) -> Chain {
        Chain(self.stack.len())
    }

    pub fn get(&self, text: &str) -> Option<&Name> {
        self.innermost.get(text).map(|&index| &self.stack[index].name)
    }

    pub fn names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.innermost.keys()
    }

    pub fn by_id(&self) -> FxHashMap<NameId, Name> {
        self.stack.iter().map(|local| (local.name.id, local.name.clone())).collect()
    }

    /// Returns the place of an earlier binder of the same name in `chain`.
    pub fn bind(&mut self, name: &Name, chain: Chain) -> Option<Span> {
        if &*name.text == "_" {
            return None;
        }
        let hidden = self.innermost.insert(name.text.clone(), self.stack.len());
        self.stack.push(Local { name: name.clone(), hidden });
        hidden.filter(|&index| index >= chain.0).map(|index| self.stack[index].name.span)
    }

    pub fn truncate(&mut self, count: usize) {
        for Local { name, hidden } in self.stack.drain(count..).rev() {
            match hidden {
                Some(index) => self.innermost.insert(name.text, index),
                None => self.innermost.remove(&name.text),
            };
        }
    }
}
