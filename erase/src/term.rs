//! Erasing terms.

use std::rc::Rc;

use miniagdac_frontend::core::{self, Mode, Term};
use miniagdac_frontend::source::Span;

use super::signature::lambdas;
use super::types::has_open_result;
use super::{Binding, Elimination, Eraser};
use miniagdac_ir::{Atom, Exit, Expr, FieldKind, Suspension};

impl Eraser<'_> {
    /// Writes code that gives `term`, applied to `spine`, as its result.
    pub(super) fn tail(&mut self, term: &Term, spine: &[Elimination]) -> Exit {
        let head = match term {
            Term::Apply(..) | Term::Project(..) => return self.application(term, spine),
            Term::Function(id) => return self.call(*id, spine),
            Term::Lambda(_, body) => {
                return match spine.first().and_then(Elimination::argument) {
                    Some((_, argument)) => self.under(argument.clone(), body, &spine[1..]),
                    None => self.function_value(&lambdas(term).0, |this, all| this.tail(term, all)),
                };
            }
            Term::Let(binder, value, body) => {
                let value = self.argument(binder.mode, value);
                return self.under(value, body, spine);
            }
            Term::Case(mode, scrutinee, branches) => {
                let scrutinee = Binding::Value(self.argument(*mode, scrutinee));
                return self.matching(branches, vec![scrutinee], spine);
            }
            Term::Variable(index) => self.variable(*index).read(),
            Term::Construct(id, arguments) if self.guards_open_call(*id, arguments) => {
                let build =
                    |this: &mut Self| Exit::Tail(this.constructor(*id, arguments, Self::argument));
                self.suspend(Suspension::Thunk, "thunk", build)
            }
            Term::Construct(id, arguments) => self.constructor(*id, arguments, Self::argument),
            Term::Numeral(data, number) => self.numeral(*data, number),
            Term::Pair(mode, first, second) => match self.layout.pair(*mode) {
                Some(pair) => {
                    Expr::Construct(pair, vec![self.argument(*mode, first), self.second(second)])
                }
                None => return self.tail(second, spine),
            },
            Term::Record(id, fields) => self.record(*id, fields),
            Term::Guarded(call) => {
                self.suspend(Suspension::Thunk, "thunk", |this| this.tail(call, &[]))
            }
            Term::Type(_) | Term::Size(_) => Expr::Atom(Atom::Dummy),
        };
        self.eliminate(head, spine)
    }

    fn atom(&mut self, term: &Term) -> Atom {
        self.value(|this| this.tail(term, &[]))
    }

    fn second(&mut self, term: &Term) -> Atom {
        if self.layout.second == FieldKind::Plain {
            return self.atom(term);
        }
        let memo = self.suspend(Suspension::Memo, "second", |this| this.tail(term, &[]));
        self.bind(memo)
    }

    /// Whether a coconstructor guards a call that cannot be a thunk itself, since its result need
    /// not be codata. The coconstructor is then the thunk.
    fn guards_open_call(&self, id: core::ConstructorId, arguments: &[Rc<Term>]) -> bool {
        fn calls(source: &core::Program, term: &Term) -> bool {
            let mut is_found = false;
            match term {
                Term::Function(id) => return source[*id].is_cofun && has_open_result(source, *id),
                Term::Construct(id, _) if source[source[*id].data].is_coinductive => {}
                Term::Guarded(_) | Term::Type(_) | Term::Size(_) => {}
                _ => term.for_each_child(&mut |it, _| is_found = is_found || calls(source, it)),
            }
            is_found
        }
        let source = self.source;
        source[self.definition.id].is_cofun
            && source[source[id].data].is_coinductive
            && arguments.iter().any(|argument| calls(source, argument))
    }

    fn variable(&self, index: core::Index) -> Binding {
        let scope = &self.definition.scope;
        scope[scope.len() - 1 - index.0 as usize].clone()
    }

    fn under(&mut self, value: Atom, body: &Term, spine: &[Elimination]) -> Exit {
        self.in_scope([Binding::Value(value)], body, spine)
    }

    /// Like [`Eraser::tail`], for a term under binders.
    pub(super) fn in_scope(
        &mut self,
        bindings: impl IntoIterator<Item = Binding>,
        body: &Term,
        spine: &[Elimination],
    ) -> Exit {
        let outer = self.definition.scope.len();
        self.definition.scope.extend(bindings);
        let exit = self.tail(body, spine);
        self.definition.scope.truncate(outer);
        exit
    }

    fn application(&mut self, term: &Term, rest: &[Elimination]) -> Exit {
        let (mut head, mut layers) = (term, Vec::new());
        while let Term::Apply(inner, ..) | Term::Project(inner, _) = head {
            layers.push(head);
            head = inner;
        }
        let own = layers.into_iter().rev().map(|layer| match layer {
            Term::Apply(_, mode, term) => Elimination::Argument(*mode, self.argument(*mode, term)),
            Term::Project(_, field) => Elimination::Project(*field),
            _ => unreachable!("only applications and projections were collected"),
        });
        let spine: Vec<Elimination> = own.chain(rest.iter().cloned()).collect();
        self.tail(head, &spine)
    }

    fn argument(&mut self, mode: Mode, term: &Term) -> Atom {
        match mode {
            Mode::Kept => self.atom(term),
            _ if self.keeps_erased => self.unerased(term),
            _ => Atom::Dummy,
        }
    }

    /// An erased argument under `--no-erase`. Only what just allocates is computed. The rest
    /// becomes a closure, since it may be absurd or endless, and nothing ever applies it.
    fn unerased(&mut self, term: &Term) -> Atom {
        let expr = match term {
            Term::Variable(index) => return self.variable(*index).stored().clone(),
            Term::Lambda(..) | Term::Type(_) | Term::Size(_) => return self.atom(term),
            Term::Numeral(data, number) if self.layout.number(*data).is_some() => {
                self.numeral(*data, number)
            }
            // The successor of such a closure cannot be a machine number.
            Term::Construct(id, arguments)
                if arguments.is_empty() || self.layout.number(self.source[*id].data).is_none() =>
            {
                self.constructor(*id, arguments, |this, _, argument| this.unerased(argument))
            }
            // Not a memo: the optimiser runs cheap ones early, and this code may add to a closure.
            _ => {
                let body = self.block(|this| this.tail(term, &[]));
                let (id, captured) = self.lift("erased", &[], body);
                Expr::Closure(id, captured)
            }
        };
        self.bind(expr)
    }

    /// A constructor is strict, also in a field that is a memo for the sake of other definitions.
    fn constructor(
        &mut self,
        id: core::ConstructorId,
        arguments: &[Rc<Term>],
        argument: fn(&mut Self, Mode, &Term) -> Atom,
    ) -> Expr {
        let binders = self.source[id].arguments.iter().zip(arguments);
        let atoms: Vec<Atom> =
            binders.map(|(binder, term)| argument(self, binder.mode, term)).collect();
        self.construct(id, |_, position| Exit::Tail(Expr::Atom(atoms[position].clone())))
    }

    fn record(&mut self, id: core::ConstructorId, fields: &[Option<Rc<Term>>]) -> Expr {
        let binders = &self.source[id].arguments;
        self.construct(id, |this, position| match (&fields[position], &binders[position]) {
            (Some(term), binder) if binder.mode.is_kept() => this.tail(term, &[]),
            (None, binder) if binder.mode.is_kept() => {
                let span = this.source[this.definition.id].span;
                this.fail(&format!("field `{}`", binder.name), span)
            }
            _ => Exit::Tail(Expr::Atom(Atom::Dummy)),
        })
    }

    pub(super) fn fail(&self, missing: &str, span: Span) -> Exit {
        let name = &self.source[self.definition.id].name;
        let position = self.source.sources.position(span);
        Exit::Fail(format!("missing {missing} in `{name}` at {position}").into())
    }
}
