//! Terms and types.

use std::rc::Rc;

use miniagdac_kernel::syntax::{
    self, Argument, ConstructorId, DataId, Domain, Index, Name, Relevance, Term,
};

use super::Lowering;
use crate::core::{self, Binder, Mode, Polarity, Size, Type};

type Lowered = Rc<core::Term>;

impl Lowering<'_> {
    pub(super) fn term(&mut self, term: &Term) -> Lowered {
        Rc::new(match term {
            Term::At(_, term) => return self.term(term),
            Term::Variable(index) => {
                return self.variable(self.levels[self.levels.len() - 1 - index.0 as usize]);
            }
            Term::Function(id) => {
                let function = Rc::new(core::Term::Function(core::FunctionId(id.0)));
                return match self.delay_takers[id.0 as usize] {
                    true => apply(function, Mode::Erased, infinity()),
                    false => function,
                };
            }
            Term::Data(id, _) => core::Term::Type(Type::Data(core::DataId(id.0))),
            Term::Set(level) => return set(*level),
            Term::Pi(_, Domain::Size, body) | Term::Lambda(_, syntax::Mode::Size, body) => {
                return self.under_size(body);
            }
            Term::Pi(name, Domain::Term(relevance, ty), body) => {
                return pi(domain(name, polarity(*relevance), self.term(ty)), self.under(body));
            }
            Term::Lambda(name, syntax::Mode::Term(relevance), body) => {
                core::Term::Lambda(binder(name, *relevance), self.under(body))
            }
            Term::Apply(..) => return self.application(term),
            Term::Construct(id, _, fields) => {
                let fields = fields.iter().map(|field| self.term(field)).collect();
                return self.construct(*id, fields);
            }
            Term::Numeral(data, number, _) => {
                core::Term::Numeral(core::DataId(data.0), number.clone())
            }
            // Such a `let` only gives its value a type.
            Term::Let { value, body, .. } if matches!(bare(body), Term::Variable(Index(0))) => {
                return self.term(value);
            }
            Term::Let { name, relevance, value, body, .. } => {
                core::Term::Let(binder(name, *relevance), self.term(value), self.under(body))
            }
            Term::Case(relevance, scrutinee, branches) => {
                let (mode, scrutinee) = (mode(*relevance), self.term(scrutinee));
                core::Term::Case(mode, scrutinee, self.branches(mode, branches))
            }
            Term::CaseSize(position, _, name, body) => {
                let modes = &self.modes.size_cases[position];
                return self.delay(name, modes, |this| this.under_size(body));
            }
        })
    }

    fn under(&mut self, body: &Term) -> Lowered {
        self.scoped(|this| {
            this.bind_term();
            this.term(body)
        })
    }

    fn under_size(&mut self, body: &Term) -> Lowered {
        self.scoped(|this| {
            this.bind_size();
            this.term(body)
        })
    }

    fn application(&mut self, term: &Term) -> Lowered {
        let (head, arguments) = spine(term);
        if let (Term::Data(id, _), &[(_, first), (_, second)]) = (head, &arguments[..])
            && self.accepted.pairs.contains(id)
        {
            return self.pair_type(*id, first, second);
        }
        let head = self.term(head);
        let applied =
            |head, (relevance, argument)| apply(head, mode(relevance), self.term(argument));
        arguments.into_iter().fold(head, applied)
    }

    /// The second parameter of a dependent pair is a function of the first component.
    fn pair_type(&mut self, id: DataId, first: &Term, second: &Term) -> Lowered {
        let data = self.accepted.kernel.data(id);
        let is_dependent = matches!(bare(&data.parameters[1].ty), Term::Pi(..));
        let field = &data.constructors[0].fields[0];
        let (name, second) = match bare(second) {
            Term::Lambda(name, _, body) if is_dependent => (name.clone(), self.under(body)),
            _ => self.scoped(|this| {
                this.depth += 1;
                let (second, component) = (this.term(second), this.variable(this.depth - 1));
                match is_dependent {
                    true => (field.name.clone(), apply(second, Mode::Kept, component)),
                    false => ("_".into(), second),
                }
            }),
        };
        let first = domain(&name, polarity(field.relevance), self.term(first));
        Rc::new(core::Term::Type(Type::Sigma(first, second)))
    }

    /// The mode of the first component, if the constructor is that of a pair.
    pub(super) fn as_pair(&self, id: ConstructorId) -> Option<Mode> {
        let kernel = self.accepted.kernel;
        let is_pair = self.accepted.pairs.contains(&kernel.owner(id));
        is_pair.then(|| mode(kernel.constructor(id).fields[0].relevance))
    }

    pub(super) fn construct(&self, id: ConstructorId, fields: Vec<Lowered>) -> Lowered {
        Rc::new(match (self.as_pair(id), &fields[..]) {
            (Some(mode), [first, second]) => core::Term::Pair(mode, first.clone(), second.clone()),
            _ => core::Term::Construct(core::ConstructorId(id.0), fields),
        })
    }
}

fn bare(mut term: &Term) -> &Term {
    while let Term::At(_, inner) = term {
        term = inner;
    }
    term
}

/// The head of an application, and its arguments other than sizes.
pub(super) fn spine(term: &Term) -> (&Term, Vec<(Relevance, &Term)>) {
    let (mut head, mut arguments) = (bare(term), Vec::new());
    while let Term::Apply(function, argument) = head {
        if let Argument::Term(relevance, term) = argument {
            arguments.push((*relevance, &**term));
        }
        head = bare(function);
    }
    arguments.reverse();
    (head, arguments)
}

pub(super) fn mode(relevance: Relevance) -> Mode {
    match relevance {
        Relevance::Kept => Mode::Kept,
        Relevance::Erased => Mode::Erased,
    }
}

pub(super) fn polarity(relevance: Relevance) -> Polarity {
    match relevance {
        Relevance::Kept => Polarity::Unrestricted,
        Relevance::Erased => Polarity::Erased,
    }
}

pub(super) fn binder(name: &Name, relevance: Relevance) -> Binder {
    Binder { name: name.clone(), mode: mode(relevance) }
}

pub(super) fn domain(name: &Name, polarity: Polarity, ty: Lowered) -> core::Domain {
    core::Domain { name: name.clone(), polarity, is_hidden: false, is_level: false, ty }
}

pub(super) fn pi(domain: core::Domain, body: Lowered) -> Lowered {
    Rc::new(core::Term::Type(Type::Pi(domain, body)))
}

pub(super) fn set(level: u32) -> Lowered {
    let level = Rc::new(core::Term::Size(Size::Constant(level.into())));
    Rc::new(core::Term::Type(Type::Set(level)))
}

pub(super) fn infinity() -> Lowered {
    Rc::new(core::Term::Size(Size::Infinity))
}

pub(super) fn apply(function: Lowered, mode: Mode, argument: Lowered) -> Lowered {
    Rc::new(core::Term::Apply(function, mode, argument))
}
