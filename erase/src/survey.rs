//! What must be known about the whole program before any of it is erased.

use miniagdac_frontend::core::{
    Body, ConstructorId, Field, FunctionId, Input, Match, Mode, Program, Shape, Term, Tree,
};
use rustc_hash::FxHashSet;

use super::Options;
use super::signature::subtrees;

#[derive(Default)]
pub(super) struct Survey {
    /// The fields for which some copattern or `record` gives work, and not just a value. A lambda
    /// is a value, so a stream's `tail : [j < i] -> Stream j` is one memo and not two.
    pub(super) memo_fields: FxHashSet<Field>,
    pub(super) has_bounded_functions: bool,
}

pub(super) fn survey(source: &Program, options: &Options) -> Survey {
    let mut walk = Walk {
        source,
        keeps_erased: options.keep_erased,
        pending: source.evals.clone(),
        found: Survey::default(),
    };
    if let Some(main) = &source.main {
        walk.pending.push(main.function);
        walk.found.has_bounded_functions =
            main.inputs.iter().any(|input| matches!(input, Input::Delayed(_)));
    }
    let mut seen = FxHashSet::default();
    while let Some(id) = walk.pending.pop() {
        match &source[id].body {
            _ if !seen.insert(id) => {}
            Body::Term(term) => walk.term(term),
            Body::Match(clauses) => walk.matching(clauses),
        }
    }
    walk.found
}

struct Walk<'s> {
    source: &'s Program,
    keeps_erased: bool,
    pending: Vec<FunctionId>,
    found: Survey,
}

impl Walk<'_> {
    fn term(&mut self, term: &Term) {
        match term {
            Term::Variable(_) | Term::Numeral(..) | Term::Type(_) | Term::Size(_) => {}
            Term::Function(id) => self.pending.push(*id),
            Term::Lambda(binder, body) => {
                self.binder(binder.mode);
                self.term(body);
            }
            Term::Apply(kept, mode, argument) | Term::Pair(mode, argument, kept) => {
                self.argument(*mode, argument);
                self.term(kept);
            }
            Term::Let(binder, value, body) => {
                self.argument(binder.mode, value);
                self.term(body);
            }
            Term::Construct(id, arguments) => {
                for (binder, argument) in self.source[*id].arguments.iter().zip(arguments) {
                    self.argument(binder.mode, argument);
                }
            }
            Term::Record(id, fields) => {
                self.fields(*id, fields.iter().map(|field| field.as_deref().is_some_and(is_value)));
                fields.iter().flatten().for_each(|field| self.term(field));
            }
            Term::Project(inner, _) | Term::Guarded(inner) => self.term(inner),
            Term::Case(mode, scrutinee, branches) => {
                self.argument(*mode, scrutinee);
                self.matching(branches);
            }
        }
    }

    fn binder(&mut self, mode: Mode) {
        self.found.has_bounded_functions |= mode == Mode::Bounded;
    }

    fn argument(&mut self, mode: Mode, term: &Term) {
        if mode.is_kept() || self.keeps_erased {
            self.term(term);
        }
    }

    fn matching(&mut self, clauses: &Match) {
        self.tree(clauses, &clauses.tree);
        clauses.clauses.iter().flat_map(|clause| &clause.body).for_each(|body| self.term(body));
    }

    fn tree(&mut self, clauses: &Match, tree: &Tree) {
        match tree {
            Tree::Introduce(binder, _) => self.binder(binder.mode),
            Tree::Delay(shape, _) => self.shape(shape),
            Tree::Record(id, fields) => {
                let is_value = |tree| gives_value(clauses, tree);
                self.fields(*id, fields.iter().map(|field| field.as_ref().is_some_and(is_value)));
            }
            _ => {}
        }
        subtrees(tree).for_each(|subtree| self.tree(clauses, subtree));
    }

    fn shape(&mut self, shape: &Shape) {
        match shape {
            Shape::Function(mode, result) => {
                self.binder(*mode);
                self.shape(result);
            }
            Shape::Bounded => self.binder(Mode::Bounded),
            Shape::Record(_, fields) => fields.iter().flatten().for_each(|field| self.shape(field)),
            Shape::Codata | Shape::Type => {}
        }
    }

    fn fields(&mut self, constructor: ConstructorId, are_values: impl Iterator<Item = bool>) {
        let delayed = (0..).zip(are_values).filter(|(_, is_value)| !is_value);
        self.found.memo_fields.extend(delayed.map(|(position, _)| Field { constructor, position }));
    }
}

fn gives_value(clauses: &Match, tree: &Tree) -> bool {
    match tree {
        Tree::Introduce(..) | Tree::Delay(..) | Tree::Record(..) => true,
        Tree::Leaf(leaf) if leaf.is_staged(&clauses.clauses) => false,
        Tree::Leaf(leaf) => {
            let body = clauses.clauses[leaf.clause].body.as_deref();
            leaf.surplus.is_empty() && body.is_some_and(is_value)
        }
        Tree::Switch { .. } | Tree::Equals { .. } | Tree::Unpair(..) | Tree::Missing => false,
    }
}

fn is_value(term: &Term) -> bool {
    match term {
        Term::Construct(_, arguments) => arguments.is_empty(),
        Term::Variable(_) | Term::Lambda(..) | Term::Numeral(..) | Term::Guarded(_) => true,
        _ => matches!(term, Term::Type(_) | Term::Size(_)),
    }
}
