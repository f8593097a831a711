//! From zonked terms to the kernel's syntax: levels and names of sizes become indices, and what is
//! hidden is no longer told apart.

use std::rc::Rc;

use cranelift_entity::{EntityRef, SecondaryMap};
use miniagdac_kernel::syntax as core;

use super::Draft;
use crate::module::globals::{ConstructorId, DataId, Globals};
use crate::module::sizes::{Size, SizeVariable};
use crate::module::term::{Clause, Mode, Passing, Pattern, Term};
use crate::source::Span;

/// Each method gives nothing if its term refers to a declaration that the kernel has not accepted.
pub struct Exporter<'a> {
    globals: &'a Globals,
    spans: &'a mut Vec<Span>,
    /// How many variables the kernel's context has. It counts sizes too.
    depth: u32,
    /// The place in that context of each term variable, by level, and of each size.
    terms: Vec<u32>,
    sizes: SecondaryMap<SizeVariable, Option<u32>>,
}

fn relevance(mode: Mode) -> core::Relevance {
    if mode == Mode::Kept { core::Relevance::Kept } else { core::Relevance::Erased }
}

impl<'a> Exporter<'a> {
    pub fn new(globals: &'a Globals, spans: &'a mut Vec<Span>) -> Exporter<'a> {
        Exporter { globals, spans, depth: 0, terms: Vec::new(), sizes: SecondaryMap::new() }
    }

    fn position(&mut self, span: Span) -> core::Position {
        self.spans.push(span);
        core::Position(self.spans.len() as u32 - 1)
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, terms) = (self.depth, self.terms.len());
        let result = work(self);
        self.depth = depth;
        self.terms.truncate(terms);
        result
    }

    fn bind(&mut self) {
        self.terms.push(self.depth);
        self.depth += 1;
    }

    fn bind_size(&mut self, variable: Option<SizeVariable>) -> core::Name {
        variable.into_iter().for_each(|it| self.sizes[it] = Some(self.depth));
        self.depth += 1;
        "i".into()
    }

    fn under(&mut self, body: &Term) -> Option<Rc<core::Term>> {
        self.scoped(|it| {
            it.bind();
            it.term(body)
        })
    }

    fn index(&self, place: u32) -> Option<core::Index> {
        self.depth.checked_sub(place + 1).map(core::Index)
    }

    pub fn function(&mut self, draft: &Draft) -> Option<core::Function> {
        let function = &self.globals.functions[draft.id];
        let ty = self.term(&draft.ty)?;
        let clause = |it| {
            self.sizes.clear();
            self.clause(it)
        };
        let clauses = draft.clauses.iter().map(clause).collect::<Option<_>>()?;
        let (name, position) = (function.name.clone(), self.position(function.span));
        Some(core::Function { name, position, is_cofun: function.is_cofun, ty, clauses })
    }

    pub fn data_type(&mut self, id: DataId) -> Option<core::DataType> {
        let data = &self.globals.data_types[id];
        let Term::Set(level) = *data.ty.telescope().1 else { return None };
        let mut indices = Vec::new();
        self.scoped(|this| {
            data.arguments().into_iter().try_for_each(|(binder, ty)| {
                indices.push((binder.name, this.term(&ty)?));
                this.bind();
                Some(())
            })
        })?;
        let parameters = indices.drain(..data.positive.len()).zip(&data.positive);
        let parameters = parameters
            .map(|((name, ty), &is_positive)| core::Parameter { name, is_positive, ty })
            .collect();
        let constructors = data
            .constructors
            .iter()
            .map(|it| self.scoped(|this| this.constructor(*it)))
            .collect::<Option<_>>()?;
        let (name, position) = (data.name.clone(), self.position(data.span));
        Some(core::DataType {
            name,
            position,
            kind: data.kind,
            parameters,
            indices,
            level,
            constructors,
        })
    }

    fn constructor(&mut self, id: ConstructorId) -> Option<core::Constructor> {
        let (constructor, data) = (&self.globals.constructors[id], self.globals.owner(id));
        data.positive.iter().for_each(|_| self.bind());
        if data.is_sized() {
            self.bind_size(Some(SizeVariable::new(0)));
        }
        let mut fields = Vec::new();
        for (binder, ty) in constructor.fields() {
            fields.push(core::Field {
                name: binder.name,
                relevance: relevance(binder.passing.mode),
                ty: self.term(&ty)?,
            });
            self.bind();
        }
        let target = constructor.ty.telescope().1;
        let indices = target.application().1[data.positive.len()..]
            .iter()
            .map(|it| self.term(&it.1))
            .collect::<Option<_>>()?;
        Some(core::Constructor {
            name: constructor.name.clone(),
            position: self.position(constructor.span),
            fields,
            indices,
        })
    }

    fn clause(&mut self, clause: &Clause) -> Option<core::Clause> {
        self.scoped(|this| {
            let patterns = this.patterns(&clause.patterns)?;
            let body = match &clause.body {
                Some(body) => Some(this.term(body)?),
                None => None,
            };
            Some(core::Clause { position: this.position(clause.span), patterns, body })
        })
    }

    fn patterns(&mut self, patterns: &[(Passing, Pattern)]) -> Option<Vec<core::Pattern>> {
        patterns.iter().map(|it| self.pattern(&it.1)).collect()
    }

    fn pattern(&mut self, pattern: &Pattern) -> Option<core::Pattern> {
        if matches!(pattern, Pattern::Variable(_) | Pattern::Named(..) | Pattern::Absurd) {
            self.bind();
        }
        let binds_size =
            |data: DataId| self.globals.data_types[data].kind == core::DataKind::SizedData;
        Some(match pattern {
            Pattern::Variable(name) => core::Pattern::Variable(name.clone()),
            Pattern::Named(name, inner) => {
                core::Pattern::Named(name.clone(), Box::new(self.pattern(inner)?))
            }
            Pattern::Absurd => core::Pattern::Absurd,
            Pattern::Constructor(id, size, fields) => {
                let constructor = &self.globals.constructors[*id];
                let size = binds_size(constructor.data).then(|| self.bind_size(*size));
                core::Pattern::Constructor(constructor.accepted?, size, self.patterns(fields)?)
            }
            Pattern::Numeral(data, number, size) => {
                let size = binds_size(*data).then(|| self.bind_size(*size));
                core::Pattern::Numeral(
                    self.globals.data_types[*data].accepted?,
                    number.clone(),
                    size,
                )
            }
            Pattern::Size(variable) => core::Pattern::Variable(self.bind_size(Some(*variable))),
            Pattern::Successor(variable) => {
                core::Pattern::Successor(self.bind_size(Some(*variable)))
            }
        })
    }

    fn size(&self, size: &Size) -> core::Size {
        let member = |it: &Size| match it {
            Size::Variable(variable, offset) => {
                Some((self.index(self.sizes[*variable]?)?, *offset))
            }
            _ => None,
        };
        size.members()
            .iter()
            .map(member)
            .collect::<Option<_>>()
            .map_or(core::Size::Infinity, core::Size::Max)
    }

    fn term(&mut self, term: &Term) -> Option<Rc<core::Term>> {
        let globals = self.globals;
        let optional = |size: &Option<Size>| size.as_ref().map(|it| self.size(it));
        // Whatever cannot occur here becomes a variable that is not bound, which the kernel refuses.
        let unbound = core::Index(u32::MAX);
        Some(Rc::new(match term {
            Term::Variable(level) => core::Term::Variable(
                self.terms.get(level.index()).and_then(|it| self.index(*it)).unwrap_or(unbound),
            ),
            Term::Function(id) => core::Term::Function(globals.functions[*id].accepted?),
            Term::Data(id, size) => {
                core::Term::Data(globals.data_types[*id].accepted?, optional(size))
            }
            Term::Numeral(id, number, size) => core::Term::Numeral(
                globals.data_types[*id].accepted?,
                number.clone(),
                optional(size),
            ),
            Term::Constructor(id) => return self.construct(*id, &[]),
            Term::Apply(head, arguments) if let Term::Constructor(id) = head.bare() => {
                return self.construct(*id, arguments);
            }
            Term::Apply(head, arguments) => {
                return arguments.iter().try_fold(
                    self.term(head)?,
                    |function, (passing, argument)| {
                        let argument = match &**argument {
                            Term::Size(size) => core::Argument::Size(self.size(size)),
                            _ => {
                                core::Argument::Term(relevance(passing.mode), self.term(argument)?)
                            }
                        };
                        Some(Rc::new(core::Term::Apply(function, argument)))
                    },
                );
            }
            Term::Set(level) => core::Term::Set(*level),
            Term::Pi(binder, domain, rest) => {
                let domain = core::Domain::Term(relevance(binder.passing.mode), self.term(domain)?);
                core::Term::Pi(binder.name.clone(), domain, self.under(rest)?)
            }
            Term::ForallSize(binder, size, rest) => {
                let rest = self.scoped(|it| {
                    it.bind_size(if let Size::Variable(variable, _) = size {
                        Some(*variable)
                    } else {
                        None
                    });
                    it.term(rest)
                });
                core::Term::Pi(binder.name.clone(), core::Domain::Size, rest?)
            }
            Term::Lambda(binder, body) => core::Term::Lambda(
                binder.name.clone(),
                core::Mode::Term(relevance(binder.passing.mode)),
                self.under(body)?,
            ),
            Term::Let { binder, ty, value, body } => core::Term::Let {
                name: binder.name.clone(),
                relevance: relevance(binder.passing.mode),
                ty: self.term(ty)?,
                value: self.term(value)?,
                body: self.under(body)?,
            },
            Term::Case(mode, scrutinee, branches) => {
                let scrutinee = self.term(scrutinee)?;
                core::Term::Case(
                    relevance(*mode),
                    scrutinee,
                    branches.iter().map(|it| self.clause(it)).collect::<Option<_>>()?,
                )
            }
            Term::CaseSize(whole, part, body) => {
                let whole = if let core::Size::Max(members) = self.size(whole) {
                    members[0].0
                } else {
                    unbound
                };
                let position = self.position(self.spans.last().copied().unwrap_or_default());
                self.scoped(|it| {
                    Some(core::Term::CaseSize(
                        position,
                        whole,
                        it.bind_size(Some(*part)),
                        it.term(body)?,
                    ))
                })?
            }
            Term::At(span, inner) => core::Term::At(self.position(*span), self.term(inner)?),
            Term::Size(_) | Term::Annotated(..) | Term::Meta(..) | Term::Unknown => {
                core::Term::Variable(unbound)
            }
        }))
    }

    /// The kernel's constructors have all their fields, so lambdas supply those that are missing.
    fn construct(
        &mut self,
        id: ConstructorId,
        given: &[(Passing, Rc<Term>)],
    ) -> Option<Rc<core::Term>> {
        let constructor = &self.globals.constructors[id];
        let missing = constructor.arguments.get(given.len()..).unwrap_or_default();
        self.scoped(|this| {
            this.depth += missing.len() as u32;
            let (mut size, mut fields) = (None, Vec::new());
            for (_, argument) in given {
                match &**argument {
                    Term::Size(it) => size = Some(this.size(it)),
                    _ => fields.push(this.term(argument)?),
                }
            }
            fields.extend(
                (0..missing.len() as u32)
                    .rev()
                    .map(|it| Rc::new(core::Term::Variable(core::Index(it)))),
            );
            let lambda = |body, it: &Passing| {
                Rc::new(core::Term::Lambda("x".into(), core::Mode::Term(relevance(it.mode)), body))
            };
            Some(
                missing.iter().rfold(
                    Rc::new(core::Term::Construct(constructor.accepted?, size, fields)),
                    lambda,
                ),
            )
        })
    }
}
