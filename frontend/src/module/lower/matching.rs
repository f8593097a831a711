//! Functions, clauses and patterns.

use std::rc::Rc;

use miniagdac_kernel::Kernel;
use miniagdac_kernel::syntax::{self, Clause, Function, FunctionId, Name, Pattern};

use super::Lowering;
use super::term::{domain, infinity, mode, pi};
use crate::core::{self, Binder, Body, Copattern, Match, Mode, Polarity, Shape, Term, Type};
use crate::module::messages::TypeError;
use crate::source::Span;

/// The `x` of `x@p`, which becomes a `let` that puts `p` together again. The optimiser then uses
/// the value that was matched.
struct Alias {
    binder: Binder,
    /// Its place among the kernel's variables.
    place: usize,
    pattern: core::Pattern,
    /// That of the pattern's first variable.
    level: u32,
}

/// The `j` of a pattern `($ j)` in some clause. It delays all of them.
fn successor(function: &Function) -> Option<&Name> {
    let mut patterns = function.clauses.iter().flat_map(|clause| &clause.patterns);
    patterns.find_map(|it| if let Pattern::Successor(name) = it { Some(name) } else { None })
}

/// Whether the function keeps one size, as a first argument, to hang the delay of its clauses on.
/// One that takes nothing but sizes is a constant instead.
pub(super) fn takes_delay(kernel: &Kernel, id: FunctionId) -> bool {
    successor(kernel.function(id)).is_some()
        && without_sizes(&kernel.modes(id).signature).next().is_some()
}

fn without_sizes(modes: &[syntax::Mode]) -> impl DoubleEndedIterator<Item = Mode> {
    modes.iter().filter_map(|it| match it {
        syntax::Mode::Term(relevance) => Some(mode(*relevance)),
        syntax::Mode::Size => None,
    })
}

/// A pattern that delays the codata to which these arguments lead.
fn delay_pattern(name: &Name, modes: &[syntax::Mode]) -> Copattern {
    let shape =
        without_sizes(modes).rfold(Shape::Codata, |rest, it| Shape::Function(it, rest.into()));
    let size = Box::new(core::Pattern::Variable(name.clone()));
    Copattern::Argument(Mode::Erased, core::Pattern::Successor(size, shape))
}

impl<'a> Lowering<'a> {
    pub(super) fn function(&mut self, id: FunctionId) {
        let function = self.accepted.kernel.function(id);
        self.modes = self.accepted.kernel.modes(id);
        let span = self.span(function.position);
        let mut ty = self.term(&function.ty);
        let body = match successor(function) {
            _ if self.is_bind(function) => Body::Term(self.bind_as_node()),
            None => self.body(function, None, span),
            Some(name) if self.delay_takers[id.0 as usize] => {
                let size = Rc::new(Term::Type(Type::Below { is_strict: false, bound: infinity() }));
                ty = pi(domain(name, Polarity::Erased, size), ty);
                self.body(function, Some(name), span)
            }
            Some(name) => Body::Term(self.delay(name, &[], |this| {
                let clause = this.clause(&function.clauses[0], &this.modes.clauses[0]);
                clause.body.expect("no size is absurd")
            })),
        };
        let (name, is_cofun) = (function.name.clone(), function.is_cofun);
        self.program.functions.push(core::Function { name, span, ty, is_cofun, body });
    }

    fn body(&mut self, function: &Function, delay: Option<&Name>, span: Span) -> Body {
        let modes = self.modes;
        let mut clauses: Vec<_> = self.scoped(|this| {
            this.depth += u32::from(delay.is_some());
            let clauses = function.clauses.iter().zip(&modes.clauses);
            clauses.map(|(clause, modes)| this.clause(clause, modes)).collect()
        });
        // With no clause it would be a postulate, which fails before it has its arguments.
        if clauses.is_empty() {
            let absurd = |mode| Copattern::Argument(mode, core::Pattern::Absurd);
            let patterns = without_sizes(&modes.signature).map(absurd).collect();
            clauses.push(core::Clause { patterns, body: None, span });
        }
        if let Some(name) = delay {
            let pattern = delay_pattern(name, &modes.signature);
            clauses.iter_mut().for_each(|clause| clause.patterns.insert(0, pattern.clone()));
        }
        if let Some(term) = as_lambdas(&clauses[0]) {
            return Body::Term(term);
        }
        let arity = without_sizes(&modes.signature).count() + usize::from(delay.is_some());
        Body::Match(self.with_tree(clauses, Some(arity), span))
    }

    pub(super) fn branches(&mut self, mode: Mode, branches: &[Clause]) -> Rc<Match> {
        let relevance = match mode.is_kept() {
            true => syntax::Relevance::Kept,
            false => syntax::Relevance::Erased,
        };
        let modes = [syntax::Mode::Term(relevance)];
        let clauses: Vec<_> = branches.iter().map(|branch| self.clause(branch, &modes)).collect();
        let span = clauses.first().map(|clause| clause.span).unwrap_or_default();
        self.with_tree(clauses, None, span)
    }

    /// `case # { $name -> body }`
    pub(super) fn delay(
        &mut self,
        name: &Name,
        modes: &[syntax::Mode],
        body: impl FnOnce(&mut Self) -> Rc<Term>,
    ) -> Rc<Term> {
        let body = self.scoped(|this| {
            this.depth += 1;
            body(this)
        });
        let (patterns, span) = (vec![delay_pattern(name, modes)], Span::default());
        let branches =
            self.with_tree(vec![core::Clause { patterns, body: Some(body), span }], None, span);
        Rc::new(Term::Case(Mode::Erased, infinity(), branches))
    }

    /// A `case` has no arity.
    pub(super) fn with_tree(
        &mut self,
        clauses: Vec<core::Clause>,
        arity: Option<usize>,
        span: Span,
    ) -> Rc<Match> {
        let (program, steps) = (&self.program, self.budget);
        let tree = match arity {
            Some(arity) => {
                core::case_tree(program, &clauses, core::Known { arity, patterns: &[] }, steps)
            }
            None => core::case_tree_of_branches(program, &clauses, steps),
        };
        let tree = tree.unwrap_or_else(|| {
            self.errors.push(TypeError::OutOfBudget { steps }.at(span));
            core::Tree::Missing
        });
        Rc::new(Match { clauses, tree, span })
    }

    fn clause(&mut self, clause: &Clause, modes: &[syntax::Mode]) -> core::Clause {
        self.scoped(|this| {
            let (mut patterns, mut aliases) = (Vec::new(), Vec::new());
            for (pattern, it) in clause.patterns.iter().zip(modes) {
                let syntax::Mode::Term(relevance) = *it else {
                    this.bind_size();
                    continue;
                };
                let pattern = this.pattern(pattern, mode(relevance), &mut aliases);
                patterns.push(Copattern::Argument(mode(relevance), pattern));
            }
            let body = clause.body.as_ref().map(|body| this.with_aliases(aliases, body));
            core::Clause { patterns, body, span: this.span(clause.position) }
        })
    }

    fn pattern(&mut self, pattern: &Pattern, own: Mode, aliases: &mut Vec<Alias>) -> core::Pattern {
        match pattern {
            Pattern::Variable(name) | Pattern::Successor(name) => {
                self.bind_term();
                core::Pattern::Variable(name.clone())
            }
            Pattern::Absurd => {
                self.bind_term();
                core::Pattern::Absurd
            }
            Pattern::Named(name, inner) => {
                let (place, level) = (self.levels.len(), self.depth);
                self.levels.push(level);
                let pattern = self.pattern(inner, own, aliases);
                let binder = Binder { name: name.clone(), mode: own };
                aliases.push(Alias { binder, place, pattern: pattern.clone(), level });
                pattern
            }
            Pattern::Numeral(data, number, size) => {
                size.iter().for_each(|_| self.bind_size());
                core::Pattern::Numeral(core::DataId(data.0), number.clone())
            }
            Pattern::Constructor(id, size, patterns) => {
                size.iter().for_each(|_| self.bind_size());
                let fields = patterns.iter().zip(&self.accepted.kernel.constructor(*id).fields);
                let arguments = fields.map(|(pattern, field)| {
                    let mode = if own.is_kept() { mode(field.relevance) } else { own };
                    self.pattern(pattern, mode, aliases)
                });
                let arguments = arguments.collect();
                self.constructor_pattern(*id, arguments)
            }
        }
    }

    pub(super) fn constructor_pattern(
        &self,
        id: syntax::ConstructorId,
        arguments: Vec<core::Pattern>,
    ) -> core::Pattern {
        let Some(mode) = self.as_pair(id) else {
            let id = core::ConstructorId(id.0);
            return core::Pattern::Constructor { id, is_dotted: false, arguments };
        };
        let [first, second] = arguments.try_into().expect("a pair has two fields");
        core::Pattern::Pair(mode, first.into(), second.into())
    }

    fn with_aliases(&mut self, aliases: Vec<Alias>, body: &syntax::Term) -> Rc<Term> {
        let define = |Alias { binder, place, pattern, mut level }| {
            let value = self.rebuild(&pattern, &mut level);
            self.levels[place] = self.depth;
            self.depth += 1;
            (binder, value)
        };
        let definitions: Vec<_> = aliases.into_iter().map(define).collect();
        let wrap = |body, (binder, value)| Rc::new(Term::Let(binder, value, body));
        definitions.into_iter().rfold(self.term(body), wrap)
    }

    /// The term that a pattern matches. Its variables have the levels from `next` on.
    fn rebuild(&self, pattern: &core::Pattern, next: &mut u32) -> Rc<Term> {
        Rc::new(match pattern {
            core::Pattern::Numeral(data, number) => Term::Numeral(*data, number.clone()),
            core::Pattern::Pair(mode, first, second) => {
                Term::Pair(*mode, self.rebuild(first, next), self.rebuild(second, next))
            }
            core::Pattern::Constructor { id, arguments, .. } => {
                Term::Construct(*id, arguments.iter().map(|it| self.rebuild(it, next)).collect())
            }
            _ => {
                *next += 1;
                return self.variable(*next - 1);
            }
        })
    }
}

/// A first clause that tests nothing is the whole definition.
fn as_lambdas(clause: &core::Clause) -> Option<Rc<Term>> {
    clause.patterns.iter().try_rfold(clause.body.clone()?, |body, pattern| {
        let Copattern::Argument(mode, core::Pattern::Variable(name)) = pattern else { return None };
        Some(Rc::new(Term::Lambda(Binder { name: name.clone(), mode: *mode }, body)))
    })
}
