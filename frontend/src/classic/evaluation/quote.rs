//! From values back to terms, with nothing unfolded. Showing, substituting and the occurs check
//! all go through here.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Semantics;
use super::environment::{Closure, Environment};
use super::fingerprint::Identity;
use super::value::{Elimination, Kind, Quantifier, SizeForm, Sort, Value, Variable};
use crate::classic::typing::Local;
use crate::core::{Clause, Domain, Index, Match, Mode, Size, Term, Tree, Type, print};

/// A message shows at most this many nodes of a value.
const NODES_SHOWN: u64 = 200;

struct Quoter<'a> {
    semantics: &'a mut Semantics,
    /// Gives a free variable its index outside the term.
    free: &'a mut dyn FnMut(&Value) -> u32,
    bound: Vec<Value>,
    nodes_left: u64,
    /// Present if only the free variables matter: a shared node is then looked into once.
    visited: Option<FxHashSet<Identity>>,
}

/// Numbers free variables in the order in which they turn up.
fn numbering(seen: &mut Vec<Value>) -> impl FnMut(&Value) -> u32 {
    |variable| {
        let position = seen.iter().position(|other| other.is(variable)).unwrap_or_else(|| {
            seen.push(variable.clone());
            seen.len() - 1
        });
        position as u32
    }
}

impl Semantics {
    fn quote(
        &mut self,
        value: &Value,
        nodes_left: u64,
        free: &mut dyn FnMut(&Value) -> u32,
    ) -> Rc<Term> {
        Quoter { semantics: self, free, bound: Vec::new(), nodes_left, visited: None }.value(value)
    }

    /// `value` as a term in the context of `locals`. Fails with a variable that is not among them.
    pub fn quote_in_context(&mut self, value: &Value, locals: &[Local]) -> Result<Rc<Term>, Value> {
        let mut escaped = None;
        let term = self.quote(value, u64::MAX, &mut |variable| {
            let level = variable.as_variable().and_then(|it| it.level);
            match level
                .filter(|level| locals.get(*level as usize).is_some_and(|it| it.value.is(variable)))
            {
                Some(level) => locals.len() as u32 - 1 - level,
                None => {
                    escaped = Some(variable.clone());
                    0
                }
            }
        });
        escaped.map_or(Ok(term), Err)
    }

    pub fn show(&mut self, value: &Value) -> String {
        self.show_with(value, |_| None)
    }

    /// `rename` may give a free variable another name than its own.
    pub fn show_with(
        &mut self,
        value: &Value,
        rename: impl Fn(&Value) -> Option<Rc<str>>,
    ) -> String {
        let mut free = Vec::new();
        let term = self.quote(value, NODES_SHOWN, &mut numbering(&mut free));
        let own_name = |variable: &Value| {
            let Variable { name, level, .. } = variable.as_variable()?;
            let level = level.map(|it| it as usize).filter(|it| self.scope.get(*it) == Some(name));
            Some(self.mark_if_hidden(name, level.map_or(self.scope.len(), |it| it + 1)))
        };
        let names = free.iter().rev().filter_map(|it| rename(it).or_else(|| own_name(it)));
        let names: Vec<Rc<str>> = names.collect();
        print::term(&self.program, &names, &|global| self.mark_if_hidden(global, 0), &term)
    }

    /// A name that a variable from `level` on hides is shown as `n†`, under two of them as `n†2`, and
    /// so on. No source can spell that, and it is the same in all parts of a message.
    fn mark_if_hidden(&self, name: &Rc<str>, level: usize) -> Rc<str> {
        match self.scope[level..].iter().filter(|it| *it == name && &**name != "_").count() {
            0 => name.clone(),
            1 => format!("{name}†").into(),
            count => format!("{name}†{count}").into(),
        }
    }

    /// `value` as a term in which a shared part stands only once, and its free variables.
    pub fn outline(&mut self, value: &Value) -> (Rc<Term>, Vec<Value>) {
        let (mut free, visited) = (Vec::new(), Some(FxHashSet::default()));
        let term = Quoter {
            semantics: self,
            free: &mut numbering(&mut free),
            bound: Vec::new(),
            nodes_left: u64::MAX,
            visited,
        }
        .value(value);
        (term, free)
    }

    pub fn free_variables(&mut self, value: &Value) -> Vec<Value> {
        self.outline(value).1
    }

    pub fn mentions(&mut self, value: &Value, variable: &Value) -> bool {
        self.free_variables(value).iter().any(|free| free.is(variable))
    }

    /// `value` as a function of one of its variables.
    pub fn abstract_over(&mut self, value: &Value, variable: &Value) -> Closure {
        let mut free = vec![variable.clone()];
        let body = self.quote(value, u64::MAX, &mut numbering(&mut free));
        let others = free[1..].iter().rev().cloned();
        Closure { environment: others.fold(Environment::default(), |all, it| all.with(it)), body }
    }
}

impl Quoter<'_> {
    fn all(&mut self, values: &[Value]) -> Vec<Rc<Term>> {
        values.iter().map(|value| self.value(value)).collect()
    }

    fn under(&mut self, names: &[Rc<str>], environment: &Environment, body: &Rc<Term>) -> Rc<Term> {
        let mut environment = environment.clone();
        for name in names {
            // The level here is a place in `bound`, which tells these apart from all others.
            let level = Some(self.bound.len() as u32);
            let variable =
                Value::variable(Variable { name: name.clone(), level, ..Default::default() });
            self.bound.push(variable.clone());
            environment = environment.with(variable);
        }
        let value = self.semantics.eval(&environment, body);
        let term = self.value(&value);
        self.bound.truncate(self.bound.len() - names.len());
        term
    }

    fn closure(&mut self, name: &Rc<str>, closure: &Closure) -> Rc<Term> {
        self.under(std::slice::from_ref(name), &closure.environment, &closure.body)
    }

    fn value(&mut self, value: &Value) -> Rc<Term> {
        let is_repeated = value.is_shared()
            && self.visited.as_mut().is_some_and(|all| !all.insert(Identity(value.clone())));
        if is_repeated || self.nodes_left == 0 || !self.semantics.budget.spend(4) {
            return Rc::new(Term::Type(Type::Unknown));
        }
        self.nodes_left -= 1;
        Rc::new(match value.kind() {
            _ if let Some(solution) = value.solution() => return self.value(&solution),
            Kind::Variable(variable) => Term::Variable(self.index(value, variable)),
            Kind::Meta(meta) => Term::Size(Size::Hole(meta.id.0)),
            Kind::Suspended(environment, term) => return self.under(&[], environment, term),
            Kind::Spine(head, eliminations) => {
                let head = self.value(head);
                return eliminations.iter().fold(head, |inner, elimination| {
                    Rc::new(match elimination {
                        Elimination::Apply(mode, it) => Term::Apply(inner, *mode, self.value(it)),
                        Elimination::Project(field) => Term::Project(inner, *field),
                    })
                });
            }
            Kind::Function(id) => Term::Function(*id),
            Kind::Case(scrutinee, environment, branches) => {
                Term::Case(Mode::Kept, self.value(scrutinee), self.branches(environment, branches))
            }
            Kind::Lambda(lambda) => {
                Term::Lambda(lambda.0.clone(), self.closure(&lambda.0.name, &lambda.1))
            }
            Kind::Construct(id, arguments) => Term::Construct(*id, self.all(arguments)),
            Kind::Numeral(data, number) => Term::Numeral(*data, number.clone()),
            Kind::Pair(mode, left, right) => Term::Pair(*mode, self.value(left), self.value(right)),
            Kind::Record(id, fields) => {
                Term::Record(*id, fields.iter().map(|it| Some(self.value(it.as_ref()?))).collect())
            }
            Kind::Size(form) => Term::Size(self.size(form)),
            Kind::Data(id, _) => Term::Type(Type::Data(*id)),
            Kind::Unknown => Term::Type(Type::Unknown),
            Kind::Pi(pi) => Term::Type(self.quantifier(pi, Type::Pi)),
            Kind::Sigma(sigma) => Term::Type(self.quantifier(sigma, Type::Sigma)),
            Kind::Singleton(it, ty) => Term::Type(Type::Singleton(self.value(it), self.value(ty))),
            Kind::Sort(Sort::Set(level)) => Term::Type(Type::Set(self.value(level))),
            Kind::Sort(Sort::CoSet(size)) => Term::Type(Type::CoSet(self.value(size))),
            Kind::Sort(Sort::Sizes(level)) => Term::Type(Type::Sizes(self.value(level))),
            Kind::Sort(Sort::Large) => Term::Type(Type::Large),
            Kind::Below { is_strict, bound } => {
                Term::Type(Type::Below { is_strict: *is_strict, bound: self.value(bound) })
            }
            Kind::Measured(sizes, body) => {
                Term::Type(Type::Measured(self.all(sizes), self.value(body)))
            }
            Kind::Bounded(bound, body) => Term::Type(Type::Bounded {
                left: self.all(&bound.left),
                is_strict: bound.is_strict,
                right: self.all(&bound.right),
                body: self.value(body),
            }),
        })
    }

    fn index(&mut self, value: &Value, variable: &Variable) -> Index {
        let depth = self.bound.len() as u32;
        let is_bound = |level: &u32| self.bound.get(*level as usize).is_some_and(|it| it.is(value));
        Index(match variable.level.filter(is_bound) {
            Some(level) => depth - 1 - level,
            None => depth + (self.free)(value),
        })
    }

    fn quantifier(&mut self, it: &Quantifier, former: fn(Domain, Rc<Term>) -> Type) -> Type {
        let domain = Domain {
            name: it.name.clone(),
            polarity: it.polarity,
            is_hidden: it.is_hidden,
            is_level: it.is_level,
            ty: self.value(&it.domain),
        };
        former(domain, self.closure(&it.name, &it.body))
    }

    /// A quoted term is part of a type and never runs, so it needs no case tree.
    fn branches(&mut self, environment: &Environment, branches: &Match) -> Rc<Match> {
        let clauses = branches.clauses.iter().map(|clause| {
            let names = clause.variable_names();
            let body = clause.body.as_ref().map(|body| self.under(&names, environment, body));
            Clause { patterns: clause.patterns.clone(), body, span: clause.span }
        });
        Rc::new(Match { clauses: clauses.collect(), tree: Tree::Missing, span: branches.span })
    }

    fn size(&mut self, form: &SizeForm) -> Size {
        match form {
            SizeForm::Constant(number) => Size::Constant(number.clone()),
            SizeForm::Infinity => Size::Infinity,
            SizeForm::Successor(inner) => match self.value(inner) {
                ref inner if let Term::Size(Size::Constant(number)) = &**inner => {
                    Size::Constant(number + 1u8)
                }
                inner => Size::Successor(inner),
            },
            SizeForm::Plus(left, right) => Size::Plus(self.value(left), self.value(right)),
            SizeForm::Times(factor, inner) => Size::Times(factor.clone(), self.value(inner)),
            SizeForm::Max(members) => Size::Max(self.all(members)),
        }
    }
}
