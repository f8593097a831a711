//! Zonking: replacing each metavariable by its solution.

use std::rc::Rc;

use crate::module::evaluation::{Environment, Evaluator, MetaId, Role};
use crate::module::term::{Binder, Level, Passing, Term};
use crate::module::{Elaborator, Result};

struct Zonker<'a> {
    evaluator: &'a mut Evaluator,
    /// For each level, whether it has occurred since it was last bound.
    is_used: Vec<bool>,
    /// The metavariable whose solution is being written in, as the source would know it.
    current: Option<MetaId>,
    unsolved: Option<MetaId>,
}

impl Elaborator {
    pub(in crate::module) fn zonk(&mut self, depth: Level, term: &Rc<Term>) -> Result<Rc<Term>> {
        let mut zonker = Zonker {
            evaluator: &mut self.evaluator,
            is_used: Vec::new(),
            current: None,
            unsolved: None,
        };
        let term = zonker.term(depth, term);
        zonker.unsolved.map_or(Ok(term), |meta| Err(self.explain_unsolved_meta(meta).into()))
    }
}

impl Zonker<'_> {
    fn term(&mut self, depth: Level, term: &Rc<Term>) -> Rc<Term> {
        if !self.evaluator.step() {
            return Rc::new(Term::Unknown);
        }
        match &**term {
            Term::Variable(level) => {
                *self.is_used(*level) = true;
                term.clone()
            }
            Term::Meta(meta, ..) => self.solution(depth, *meta, term),
            Term::Apply(head, _) if let Term::Meta(meta, ..) = **head => {
                self.solution(depth, meta, term)
            }
            Term::Unknown => {
                self.unsolved = self.unsolved.or(self.current);
                term.clone()
            }
            Term::Pi(binder, domain, rest) => {
                let domain = self.term(depth, domain);
                *self.is_used(depth) = false;
                let rest = self.term(depth.plus(1), rest);
                Rc::new(Term::Pi(
                    Binder { is_dependent: *self.is_used(depth), ..binder.clone() },
                    domain,
                    rest,
                ))
            }
            // The kernel has no annotations, but a `let` does their job.
            Term::Annotated(value, ty) => match self.term(depth, value) {
                value if is_inferable(&value) => value,
                value => {
                    let (binder, body) =
                        (Binder::new("x", Passing::PLAIN), Rc::new(Term::Variable(depth)));
                    Rc::new(Term::Let { binder, ty: self.term(depth, ty), value, body })
                }
            },
            _ => term.map_children(&mut |child, binders| self.term(depth.plus(binders), child)),
        }
    }

    fn is_used(&mut self, level: Level) -> &mut bool {
        if self.is_used.len() <= level.index() {
            self.is_used.resize(level.index() + 1, false);
        }
        &mut self.is_used[level.index()]
    }

    /// `term` is `meta`, perhaps applied.
    fn solution(&mut self, depth: Level, meta: MetaId, term: &Rc<Term>) -> Rc<Term> {
        let outer = self.current;
        if self.evaluator.metas[meta].role != Role::Placeholder {
            self.current = outer.or(Some(meta));
        }
        let solution = match (self.evaluator.metas[meta].solution.clone(), &**term) {
            (None, _) => {
                self.unsolved = self.unsolved.or(self.current).or(Some(meta));
                Rc::new(Term::Unknown)
            }
            (Some(solution), Term::Meta(_, shared, moved))
                if *shared == depth && moved.is_empty() =>
            {
                self.term(depth, &solution)
            }
            (Some(_), _) => {
                let value = self.evaluator.eval(&Environment::identity(depth), term);
                let solution = self.evaluator.quote(depth, &value);
                self.term(depth, &solution)
            }
        };
        self.current = outer;
        solution
    }
}

fn is_inferable(term: &Term) -> bool {
    matches!(term.application().0, Term::Variable(_) | Term::Function(_) | Term::Data(..))
}
