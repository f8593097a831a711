//! From terms to values. Nothing is reduced here, so the cost is at most the size of the term.

use std::rc::Rc;

use num_traits::Zero;

use super::Semantics;
use super::environment::{Closure, Environment};
use super::value::{Bound, Elimination, Kind, Quantifier, SizeForm, Sort, Value};
use crate::classic::sizes::MetaId;
use crate::core::{Domain, Size, Term, Type};

impl Semantics {
    /// The value of `term`, in constant time: even its graph is built only on demand.
    pub fn suspend(&mut self, environment: &Environment, term: &Rc<Term>) -> Value {
        match **term {
            Term::Variable(_) | Term::Function(_) | Term::Type(Type::Data(_)) => {
                self.eval(environment, term)
            }
            _ => Value::new(Kind::Suspended(environment.clone(), term.clone())),
        }
    }

    pub fn instantiate(&mut self, closure: &Closure, argument: &Value) -> Value {
        self.eval(&closure.environment.with(argument.clone()), &closure.body)
    }

    /// A new variable for `binder`, and its body at that.
    pub fn open(&mut self, binder: &Quantifier) -> (Value, Value) {
        let variable = Value::fresh(&binder.name, Some(binder.domain.clone()));
        let body = self.instantiate(&binder.body, &variable);
        (variable, body)
    }

    pub fn eval(&mut self, environment: &Environment, term: &Rc<Term>) -> Value {
        if !self.budget.spend(1) {
            return Value::new(Kind::Suspended(environment.clone(), term.clone()));
        }
        Value::new(match &**term {
            Term::Variable(index) => return environment.get(*index).clone(),
            Term::Function(id) => return self.function(*id).value.clone(),
            Term::Guarded(call) => return self.eval(environment, call),
            Term::Apply(..) | Term::Project(..) => return self.eval_spine(environment, term),
            Term::Type(ty) => return self.eval_type(environment, ty),
            Term::Size(size) => return self.eval_size(environment, size),
            Term::Let(_, value, body) => {
                let value = self.suspend(environment, value);
                Kind::Suspended(environment.with(value), body.clone())
            }
            Term::Lambda(binder, body) => {
                let closure = Closure { environment: environment.clone(), body: body.clone() };
                Kind::Lambda(Box::new((binder.clone(), closure)))
            }
            Term::Construct(id, arguments) => {
                Kind::Construct(*id, self.eval_all(environment, arguments).into())
            }
            Term::Numeral(data, number) => return Value::numeral(*data, number.clone()),
            Term::Pair(mode, first, second) => {
                Kind::Pair(*mode, self.eval(environment, first), self.eval(environment, second))
            }
            Term::Record(id, fields) => {
                let fields = fields.iter().map(|it| Some(self.eval(environment, it.as_ref()?)));
                Kind::Record(*id, fields.collect())
            }
            Term::Case(_, scrutinee, branches) => {
                Kind::Case(self.eval(environment, scrutinee), environment.clone(), branches.clone())
            }
        })
    }

    fn eval_all(&mut self, environment: &Environment, terms: &[Rc<Term>]) -> Vec<Value> {
        terms.iter().map(|term| self.eval(environment, term)).collect()
    }

    fn eval_spine(&mut self, environment: &Environment, term: &Rc<Term>) -> Value {
        fn inner(term: &Term) -> Option<&Rc<Term>> {
            match term {
                Term::Apply(inner, ..) | Term::Project(inner, _) => Some(inner),
                _ => None,
            }
        }
        let length = std::iter::successors(inner(term), |term| inner(term)).count();
        let mut eliminations = Vec::with_capacity(length);
        let mut head = term;
        while let Some(next) = inner(head) {
            eliminations.push(match &**head {
                Term::Apply(_, mode, argument) => {
                    Elimination::Apply(*mode, self.eval(environment, argument))
                }
                Term::Project(_, field) => Elimination::Project(*field),
                _ => unreachable!("only these have an inner term"),
            });
            head = next;
        }
        eliminations.reverse();
        Value::new(Kind::Spine(self.eval(environment, head), eliminations.into()))
    }

    fn eval_type(&mut self, environment: &Environment, ty: &Type) -> Value {
        Value::new(match ty {
            Type::Data(id) => return self.data_head(*id),
            Type::Pi(domain, body) => Kind::Pi(self.quantifier(environment, domain, body)),
            Type::Sigma(domain, body) => Kind::Sigma(self.quantifier(environment, domain, body)),
            Type::Singleton(value, ty) => {
                Kind::Singleton(self.eval(environment, value), self.eval(environment, ty))
            }
            Type::Set(level) => Kind::Sort(Sort::Set(self.eval(environment, level))),
            Type::CoSet(size) => Kind::Sort(Sort::CoSet(self.eval(environment, size))),
            Type::Sizes(level) => Kind::Sort(Sort::Sizes(self.eval(environment, level))),
            Type::Large => Kind::Sort(Sort::Large),
            Type::Unknown => Kind::Unknown,
            Type::Below { is_strict, bound } => {
                Kind::Below { is_strict: *is_strict, bound: self.eval(environment, bound) }
            }
            Type::Measured(sizes, body) => Kind::Measured(
                self.eval_all(environment, sizes).into(),
                self.eval(environment, body),
            ),
            Type::Bounded { left, is_strict, right, body } => {
                let left = self.eval_all(environment, left);
                let right = self.eval_all(environment, right);
                let bound = Bound { left, is_strict: *is_strict, right };
                Kind::Bounded(Box::new(bound), self.eval(environment, body))
            }
        })
    }

    fn quantifier(
        &mut self,
        environment: &Environment,
        domain: &Domain,
        body: &Rc<Term>,
    ) -> Box<Quantifier> {
        Box::new(Quantifier {
            name: domain.name.clone(),
            polarity: domain.polarity,
            is_hidden: domain.is_hidden,
            is_level: domain.is_level,
            domain: self.eval(environment, &domain.ty),
            body: Closure { environment: environment.clone(), body: body.clone() },
        })
    }

    fn eval_size(&mut self, environment: &Environment, size: &Size) -> Value {
        Value::size(match size {
            Size::Infinity => return self.infinity(),
            Size::Hole(number) => return self.metas.value(MetaId(*number)),
            Size::Constant(number) if number.is_zero() => return self.zero(),
            Size::Constant(number) => SizeForm::Constant(number.clone()),
            Size::Successor(inner) => SizeForm::Successor(self.eval(environment, inner)),
            Size::Plus(left, right) => {
                SizeForm::Plus(self.eval(environment, left), self.eval(environment, right))
            }
            Size::Times(factor, inner) => {
                SizeForm::Times(factor.clone(), self.eval(environment, inner))
            }
            Size::Max(members) => SizeForm::Max(self.eval_all(environment, members)),
        })
    }
}
