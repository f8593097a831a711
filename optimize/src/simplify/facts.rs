//! What is known about the variables of the function being written, at the place being written.

use std::hash::Hash;

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

use super::numbers::{Bounds, Orderings};
use miniagdac_ir::{Atom, ConstructorId, Expr, Var};

/// What the branches around a place have shown about one variable.
#[derive(Clone, Debug, Default)]
pub struct Knowledge {
    /// A literal that it equals or, for a thunk that has been forced, its value.
    pub equal: Option<Atom>,
    pub constructor: Option<ConstructorId>,
    /// It is no thunk.
    pub is_evaluated: bool,
    /// It has been computed, or computed with, so it is a number whatever its type depends on.
    pub is_number: bool,
    pub bounds: Bounds,
}

impl Knowledge {
    /// Keeps what also holds on another path.
    pub fn merge(&mut self, other: &Knowledge) {
        self.equal.take_if(|atom| Some(&*atom) != other.equal.as_ref());
        self.constructor.take_if(|constructor| Some(*constructor) != other.constructor);
        self.is_evaluated &= other.is_evaluated;
        self.is_number &= other.is_number;
        self.bounds = self.bounds.union(other.bounds);
    }
}

enum Undo {
    Knowledge(Var, Knowledge),
    Available(Expr),
    Orderings((Var, Var), Option<Orderings>),
    Excluded((Var, ConstructorId), Option<()>),
}

/// A state of [`Facts`] to go back to.
#[derive(Clone, Copy)]
pub struct Mark(usize);

#[derive(Default)]
pub struct Facts {
    definitions: PrimaryMap<Var, Option<Expr>>,
    knowledge: PrimaryMap<Var, Knowledge>,
    available: FxHashMap<Expr, Atom>,
    orderings: FxHashMap<(Var, Var), Orderings>,
    excluded: FxHashMap<(Var, ConstructorId), ()>,
    trail: Vec<Undo>,
}

impl Facts {
    pub fn variable_count(&self) -> u32 {
        self.knowledge.len() as u32
    }

    pub fn variable(&mut self, definition: Option<Expr>, knowledge: Knowledge) -> Var {
        self.definitions.push(definition);
        self.knowledge.push(knowledge)
    }

    pub fn forget_variable(&mut self, var: Var) {
        self.definitions[var] = None;
        self.knowledge[var] = Knowledge::default();
    }

    pub fn definition(&self, atom: &Atom) -> Option<&Expr> {
        self.definitions[atom.as_var()?].as_ref()
    }

    pub fn knowledge(&self, atom: &Atom) -> Knowledge {
        let literal =
            Knowledge { equal: Some(atom.clone()), is_evaluated: true, ..Knowledge::default() };
        match atom {
            Atom::Var(var) => self.knowledge[*var].clone(),
            Atom::Number(number) => {
                Knowledge { is_number: true, bounds: Bounds::of(number), ..literal }
            }
            Atom::Constructor(id) => Knowledge { constructor: Some(*id), ..literal },
            Atom::Dummy => literal,
        }
    }

    /// The best atom for the same value here.
    pub fn resolve(&self, atom: &Atom) -> Atom {
        match atom.as_var().and_then(|var| self.knowledge[var].equal.as_ref()) {
            Some(equal) => self.resolve(equal),
            None => atom.clone(),
        }
    }

    pub fn learn(&mut self, var: Var, update: impl FnOnce(&mut Knowledge)) {
        self.trail.push(Undo::Knowledge(var, self.knowledge[var].clone()));
        update(&mut self.knowledge[var]);
    }

    pub fn available(&self, expr: &Expr) -> Option<Atom> {
        self.available.get(expr).map(|atom| self.resolve(atom))
    }

    pub fn make_available(&mut self, expr: Expr, value: Atom) {
        self.available.insert(expr.clone(), value);
        self.trail.push(Undo::Available(expr));
    }

    pub fn orderings(&self, left: Var, right: Var) -> Orderings {
        self.orderings.get(&(left, right)).copied().unwrap_or(Orderings::ANY)
    }

    pub fn set_orderings(&mut self, left: Var, right: Var, orderings: Orderings) {
        for (key, value) in [((left, right), orderings), ((right, left), orderings.reversed())] {
            self.trail.push(Undo::Orderings(key, self.orderings.insert(key, value)));
        }
    }

    pub fn is_excluded(&self, var: Var, constructor: ConstructorId) -> bool {
        self.excluded.contains_key(&(var, constructor))
    }

    pub fn exclude(&mut self, var: Var, constructor: ConstructorId) {
        let key = (var, constructor);
        self.trail.push(Undo::Excluded(key, self.excluded.insert(key, ())));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    pub fn forget_since(&mut self, mark: Mark) {
        for undo in self.trail.drain(mark.0..).rev() {
            match undo {
                Undo::Knowledge(var, old) => self.knowledge[var] = old,
                Undo::Available(expr) => restore(&mut self.available, expr, None),
                Undo::Orderings(key, old) => restore(&mut self.orderings, key, old),
                Undo::Excluded(key, old) => restore(&mut self.excluded, key, old),
            }
        }
    }
}

fn restore<K: Hash + Eq, V>(map: &mut FxHashMap<K, V>, key: K, old: Option<V>) {
    match old {
        Some(value) => map.insert(key, value),
        None => map.remove(&key),
    };
}
