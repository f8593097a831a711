//! Metavariables: the terms that elaboration has yet to find.

use std::ops::Index;
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::module::sizes::SizeScope;
use crate::module::term::{Level, Term};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MetaId(u32);
entity_impl!(MetaId);

#[derive(Clone)]
pub struct Meta {
    /// A term under the variables of the place where the metavariable was made.
    pub solution: Option<Rc<Term>>,
    pub sizes: SizeScope,
    pub role: Role,
    pub purpose: Purpose,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Unification solves it, by a copy of the other side.
    Term,
    /// Likewise, but the copy gets sizes of its own, so that it can lie between several bounds.
    Type { is_erased: bool },
    /// It stands for an expression that waits to be checked, so unification must leave it alone.
    Placeholder,
}

/// What to tell the user if nothing solves it.
#[derive(Clone)]
pub enum Purpose {
    /// A hidden argument, and how many `@` arguments would come before it.
    Argument {
        of: Rc<str>,
        name: Rc<str>,
        before: usize,
        is_leading: bool,
    },
    Wildcard,
    /// The type of some expression, or a part of that type.
    Type,
}

/// The metavariables of one clause or signature.
#[derive(Default)]
pub struct Metas {
    all: PrimaryMap<MetaId, Meta>,
    /// Those whose waiting constraints have not been woken yet.
    pub newly_solved: Vec<MetaId>,
}

impl Metas {
    pub fn add(&mut self, meta: Meta) -> MetaId {
        self.all.push(meta)
    }

    pub fn unsolved(&self) -> impl Iterator<Item = &Meta> {
        self.all.values().filter(|it| it.solution.is_none())
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn solve(&mut self, meta: MetaId, solution: Rc<Term>) {
        self.all[meta].solution = Some(solution);
        self.newly_solved.push(meta);
    }

    /// The solution, with a chain of metavariables that are solved by each other cut short.
    pub fn solution(&mut self, meta: MetaId) -> Option<Rc<Term>> {
        let alias = |term: &Term| match term {
            Term::Meta(next, _, moved) if moved.is_empty() => Some(*next),
            _ => None,
        };
        let solution = self.all[meta].solution.clone()?;
        let further = alias(&solution).and_then(|next| self.all[next].solution.clone());
        if let Some(further) = further.filter(|it| alias(it).is_some()) {
            self.all[meta].solution = Some(further);
        }
        self.all[meta].solution.clone()
    }

    /// Pruning: lets `meta` mention only the variables below `depth`.
    pub fn restrict(&mut self, meta: MetaId, depth: Level, sizes: SizeScope) {
        let narrower = self.add(Meta { sizes, ..self.all[meta].clone() });
        self.solve(meta, Rc::new(Term::Meta(narrower, depth, Vec::new())));
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.newly_solved.clear();
    }
}

impl Index<MetaId> for Metas {
    type Output = Meta;

    fn index(&self, meta: MetaId) -> &Meta {
        &self.all[meta]
    }
}
