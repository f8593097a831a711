//! How many arguments a known function takes at once: all that it can take without repeating work.

use std::rc::Rc;

use miniagdac_frontend::core::{
    Body, FunctionId, Match, Mode, Program, Shape, Surplus, Term, Tree,
};
use rustc_hash::FxHashMap;

pub(super) struct Signatures<'s> {
    source: &'s Program,
    known: FxHashMap<FunctionId, Rc<[Mode]>>,
}

impl<'s> Signatures<'s> {
    pub(super) fn new(source: &'s Program) -> Self {
        Signatures { source, known: FxHashMap::default() }
    }

    pub(super) fn of_function(&mut self, id: FunctionId) -> Rc<[Mode]> {
        if let Some(modes) = self.known.get(&id) {
            return modes.clone();
        }
        // What a recursive use sees: too few arguments are always safe.
        self.known.insert(id, Rc::new([]));
        let modes: Rc<[Mode]> = match &self.source[id].body {
            Body::Term(term) => self.of_term(term).into(),
            Body::Match(clauses) => self.of_tree(clauses, &clauses.tree).unwrap_or_default().into(),
        };
        self.known.insert(id, modes.clone());
        modes
    }

    /// The binders that all paths share, or nothing if every path fails.
    pub(super) fn of_tree(&mut self, clauses: &Match, tree: &Tree) -> Option<Vec<Mode>> {
        match tree {
            Tree::Introduce(..) => {
                let (mut modes, mut rest) = (Vec::new(), tree);
                while let Tree::Introduce(binder, inner) = rest {
                    modes.push(binder.mode);
                    rest = inner;
                }
                modes.extend(self.of_tree(clauses, rest).unwrap_or_default());
                Some(modes)
            }
            Tree::Switch { .. } | Tree::Equals { .. } | Tree::Unpair(..) => {
                subtrees(tree).filter_map(|branch| self.of_tree(clauses, branch)).reduce(shared)
            }
            Tree::Record(..) => Some(Vec::new()),
            Tree::Delay(shape, _) => Some(of_shape(shape)),
            Tree::Leaf(leaf) if leaf.is_staged(&clauses.clauses) => Some(Vec::new()),
            Tree::Leaf(leaf) => {
                let mut modes = self.of_term(clauses.clauses[leaf.clause].body.as_ref()?);
                let is_projected = leaf.surplus.iter().any(|it| matches!(it, Surplus::Project(_)));
                let taken = if is_projected { modes.len() } else { leaf.surplus.len() };
                Some(modes.split_off(taken.min(modes.len())))
            }
            Tree::Missing => None,
        }
    }

    /// Its lambdas, then what a known function under them still waits for.
    fn of_term(&mut self, term: &Term) -> Vec<Mode> {
        let (mut modes, mut head) = lambdas(term);
        let mut given = 0;
        while let Term::Apply(function, mode, argument) = head
            && (!mode.is_kept() || is_atomic(argument))
        {
            head = function;
            given += 1;
        }
        if let Term::Function(id) = head {
            modes.extend(self.of_function(*id).iter().skip(given));
        }
        modes
    }
}

/// The binders of the leading lambdas, and the body under them.
pub(super) fn lambdas(mut term: &Term) -> (Vec<Mode>, &Term) {
    let mut modes = Vec::new();
    while let Term::Lambda(binder, body) = term {
        modes.push(binder.mode);
        term = body;
    }
    (modes, term)
}

/// The binders under which a delay moves.
pub(super) fn of_shape(mut shape: &Shape) -> Vec<Mode> {
    let mut modes = Vec::new();
    while let Shape::Function(mode, result) = shape {
        modes.push(*mode);
        shape = result;
    }
    modes.extend((*shape == Shape::Bounded).then_some(Mode::Bounded));
    modes
}

pub(super) fn subtrees(tree: &Tree) -> Box<dyn Iterator<Item = &Tree> + '_> {
    match tree {
        Tree::Introduce(_, rest) | Tree::Unpair(_, _, rest) | Tree::Delay(_, rest) => {
            Box::new([&**rest].into_iter())
        }
        Tree::Switch { branches, otherwise, .. } => {
            Box::new(branches.iter().map(|branch| &branch.1).chain(otherwise.as_deref()))
        }
        Tree::Equals { then, otherwise, .. } => Box::new([&**then, &**otherwise].into_iter()),
        Tree::Record(_, fields) => Box::new(fields.iter().flatten()),
        Tree::Leaf(_) | Tree::Missing => Box::new(std::iter::empty()),
    }
}

/// Whether computing it again costs nothing.
fn is_atomic(term: &Term) -> bool {
    match term {
        Term::Construct(_, arguments) => arguments.is_empty(),
        Term::Variable(_) | Term::Function(_) | Term::Numeral(..) => true,
        _ => matches!(term, Term::Type(_) | Term::Size(_)),
    }
}

fn shared(mut left: Vec<Mode>, right: Vec<Mode>) -> Vec<Mode> {
    left.truncate(left.iter().zip(&right).take_while(|(left, right)| left == right).count());
    left
}
