//! Names and applications, with their hidden arguments.

use std::rc::Rc;

use super::context::LocalMeaning;
use super::{Context, Overload, Typed};
use crate::module::evaluation::{Environment, Kind, Purpose, Role, Value};
use crate::module::globals::{ConstructorId, DataId};
use crate::module::messages::TypeError;
use crate::module::scope::Meaning;
use crate::module::sizes::{Call, Size};
use crate::module::standard::Known;
use crate::module::surface::{Argument, Expr, ExprKind};
use crate::module::term::{Mode, Passing, Term};
use crate::module::unification::Relation;
use crate::module::{Elaborator, Failure, Result};
use crate::source::Span;

pub(super) const FOR_DOLLAR: &str = "to apply a function, write `f <| x`";

/// What is applied.
pub struct Callee {
    pub term: Rc<Term>,
    pub ty: Value,
    pub name: Rc<str>,
}

#[derive(Clone)]
pub enum Operand {
    Written(Rc<Expr>),
    /// It has been elaborated to choose among several meanings.
    Elaborated(Typed),
}

impl Operand {
    fn span(&self) -> Span {
        match self {
            Operand::Written(expr) => expr.span,
            Operand::Elaborated(given) => given.span,
        }
    }
}

/// The arguments so far. One that no later type mentions is checked last, when the expected type
/// has had its say.
#[derive(Default)]
struct Arguments<'a> {
    terms: Vec<(Passing, Rc<Term>)>,
    deferred: Vec<(usize, &'a Operand, Value)>,
}

impl Elaborator {
    /// Elaborates a name or an application. With an expected type, it checks.
    pub(super) fn application(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<&Value>,
    ) -> Result<(Rc<Term>, Value)> {
        let (head, arguments) = match &expr.kind {
            ExprKind::Apply(head, arguments) => (Some(head), &arguments[..]),
            _ => (None, &[][..]),
        };
        let written = |it: &Argument<Rc<Expr>>| Argument {
            is_hidden: it.is_hidden,
            value: Operand::Written(it.value.clone()),
        };
        let (operands, span): (Vec<_>, _) = (arguments.iter().map(written).collect(), expr.span);
        let path = match (&head.map_or(expr, |it| it).kind, head) {
            (ExprKind::Name(path), _) => path,
            (_, head) => {
                let (term, ty) = self.infer(context, head.ok_or(Failure::Echo)?)?;
                return self.apply(
                    context,
                    span,
                    Callee { term, ty, name: "(...)".into() },
                    &operands,
                    expected,
                );
            }
        };
        let meanings = match context.local(path) {
            Some(LocalMeaning::Variable { level, ty, .. }) => {
                let callee =
                    Callee { term: Rc::new(Term::Variable(level)), ty, name: path.text.clone() };
                return self.apply(context, span, callee, &operands, expected);
            }
            Some(LocalMeaning::Size(_)) => {
                return Err(TypeError::SizeAsTerm { name: &path.text }.at(path.span).into());
            }
            None => {
                self.scope.resolve_among(path, &self.evaluator.globals, context.written_names())?
            }
        };
        if let [meaning @ (Meaning::Function(_) | Meaning::Data(_))] = meanings[..] {
            let callee = self.callee(context, span, meaning, expected);
            return self.apply(context, span, callee, &operands, expected);
        }
        let overload =
            Overload { name: path.text.clone(), name_span: path.span, span, meanings, operands };
        match expected {
            Some(expected) => {
                Ok((self.choose_meaning(context, overload, expected)?, expected.clone()))
            }
            None => {
                let (ty, value) = self.unknown_type(context, span);
                Ok((
                    Rc::new(Term::Annotated(self.choose_meaning(context, overload, &value)?, ty)),
                    value,
                ))
            }
        }
    }

    /// A global, at unknown sizes. A constructor takes its parameters from the expected type.
    pub(super) fn callee(
        &mut self,
        context: &Context,
        span: Span,
        meaning: Meaning,
        expected: Option<&Value>,
    ) -> Callee {
        let globals = &self.evaluator.globals;
        let name = meaning.declaration(globals).map_or_else(Rc::default, |it| it.0.clone());
        let (term, ty) = match meaning {
            Meaning::Function(id) => {
                let (ty, count) = (globals.functions[id].ty.clone(), globals.functions[id].sizes);
                let sizes: Rc<[Size]> =
                    (0..count).map(|_| self.sizes.fresh(context.sizes)).collect();
                if let Ok(callee) = self.block.binary_search(&id) {
                    self.sizes.calls.push(Call { callee, sizes: sizes.clone() });
                }
                (Term::Function(id), self.evaluator.eval(&Environment::of_global(sizes), &ty))
            }
            Meaning::Data(id) => {
                let ty = globals.data_types[id].ty.clone();
                (
                    Term::Data(id, None),
                    self.evaluator.eval(&Environment::of_global(Rc::default()), &ty),
                )
            }
            Meaning::Constructor(id) => {
                let (data, is_sized) =
                    (globals.constructors[id].data, globals.owner(id).is_sized());
                let parameters = self.parameters(context, span, data, expected);
                let size = if is_sized { self.sizes.fresh(context.sizes) } else { Size::Infinity };
                (Term::Constructor(id), self.constructor_type(id, &parameters, size))
            }
            Meaning::Broken => (Term::Unknown, Value::unknown()),
        };
        Callee { term: Rc::new(term), ty, name }
    }

    /// The parameters of `ty` if that is `data`, and unknown ones if not.
    pub(super) fn parameters(
        &mut self,
        context: &Context,
        span: Span,
        data: DataId,
        ty: Option<&Value>,
    ) -> Vec<Value> {
        let count = self.evaluator.globals.data_types[data].positive.len();
        let shape = ty.map(|it| self.shape(context, it));
        if let Some((_, _, arguments)) =
            shape.as_ref().and_then(Value::as_data).filter(|it| it.0 == data)
        {
            return arguments.iter().take(count).map(|it| it.1.clone()).collect();
        }
        let binders = self.evaluator.globals.data_types[data].arguments();
        let unknown = |(_, domain): &(_, Rc<Term>)| {
            let role = if matches!(domain.bare(), Term::Set(_)) {
                Role::Type { is_erased: true }
            } else {
                Role::Term
            };
            let meta = self.new_meta(context, span, role, Purpose::Type);
            self.waiting.note_shared(meta);
            self.value(context, &context.meta_term(meta))
        };
        binders.iter().take(count).map(unknown).collect()
    }

    pub(in crate::module) fn constructor_type(
        &mut self,
        constructor: ConstructorId,
        parameters: &[Value],
        size: Size,
    ) -> Value {
        let mut environment = Environment::of_global(Rc::new([size]));
        parameters.iter().for_each(|it| environment.push(it.clone()));
        self.evaluator
            .eval(&environment, &self.evaluator.globals.constructors[constructor].ty.clone())
    }

    /// ```text
    /// Γ ⊢ f ⇒ (x : A) -> B    Γ ⊢ e ⇐ A      Γ ⊢ f ⇒ {x : A} -> B      Γ ⊢ e ⇒ A    A ≤ B
    /// ----------------------------------    ----------------------    ------------------
    ///         Γ ⊢ f e ⇒ B[e/x]              Γ ⊢ f ⇒ B[?m/x] ↝ f @?m        Γ ⊢ e ⇐ B
    /// ```
    pub(super) fn apply(
        &mut self,
        context: &Context,
        span: Span,
        callee: Callee,
        given: &[Argument<Operand>],
        expected: Option<&Value>,
    ) -> Result<(Rc<Term>, Value)> {
        let Callee { term: mut head, mut ty, name } = callee;
        let (mut operands, mut arguments) = (given.iter().peekable(), Arguments::default());
        loop {
            let (shape, blockers) = self.evaluator.whnf_or_blocked(&context.definitions, &ty);
            let (binder, operand) = match shape.kind() {
                Kind::Pi(binder, ..) | Kind::ForallSize(binder, ..) => (
                    Some(binder),
                    operands
                        .next_if(|it| it.is_hidden == binder.passing.is_hidden)
                        .map(|it| &it.value),
                ),
                _ => (None, None),
            };
            let is_supplied = operand.is_some() || binder.is_some_and(|it| it.passing.is_hidden);
            match (shape.kind(), operands.peek()) {
                (Kind::ForallSize(binder, own, rest), _) if is_supplied => {
                    if let Some(Operand::Written(given)) = operand
                        && binder.passing.is_hidden
                        && !self.may_be_size(context, given)
                    {
                        return Err(no_hidden_argument(&head, &name, given.span));
                    }
                    let written = operand.map(|it| self.size_operand(context, it)).transpose()?;
                    if let Term::Data(id, _) = *head {
                        head = Rc::new(Term::Data(id, Some(written.unwrap_or(Size::Omitted))));
                    } else {
                        written.iter().for_each(|it| {
                            self.sizes.equate(own, it, operand.map_or(span, Operand::span))
                        });
                        arguments.terms.push((binder.passing, Rc::new(Term::Size(own.clone()))));
                    }
                    ty = rest.clone();
                }
                (Kind::Pi(binder, domain, rest), _) if is_supplied => {
                    let term = match operand {
                        Some(operand) if binder.is_dependent => {
                            self.check_operand(context, binder.passing.mode, operand, domain)?
                        }
                        Some(operand) => {
                            arguments.deferred.push((
                                arguments.terms.len(),
                                operand,
                                domain.clone(),
                            ));
                            Rc::new(Term::Unknown)
                        }
                        None => {
                            let before = arguments
                                .terms
                                .iter()
                                .rev()
                                .take_while(|it| it.0.is_hidden)
                                .count();
                            let is_leading = before == arguments.terms.len();
                            let purpose = Purpose::Argument {
                                of: name.clone(),
                                name: binder.name.clone(),
                                before,
                                is_leading,
                            };
                            let domain = self.shape(context, domain);
                            self.unknown_term(
                                &in_mode(context, binder.passing.mode),
                                span,
                                &domain,
                                purpose,
                            )
                        }
                    };
                    let value = self.value(context, &term);
                    ty = self.evaluator.instantiate(rest, value);
                    arguments.terms.push((binder.passing, term));
                }
                (Kind::ForallSize(..), None) => {
                    return Err(TypeError::MissingSize { name: &name }.at(span).into());
                }
                (_, None) => break,
                (_, Some(_)) if !blockers.is_empty() && !arguments.deferred.is_empty() => {
                    self.check_deferred(context, &mut arguments)?
                }
                (_, Some(next)) if next.is_hidden => {
                    return Err(no_hidden_argument(&head, &name, next.value.span()));
                }
                (_, Some(_)) if !blockers.is_empty() => {
                    let function = self.unknown_function_type(context, span);
                    self.require(context, span, Relation::Subtype, &ty, &function)?;
                    ty = function;
                }
                (_, Some(next)) => {
                    let takes = arguments.terms.iter().filter(|it| !it.0.is_hidden).count();
                    let error = TypeError::TooManyArguments {
                        name: &name,
                        takes,
                        result: self.show(context, &ty),
                    };
                    let help = self.cure_for_surplus(&shape, given);
                    return Err(error.at(next.value.span()).maybe_help(help).into());
                }
            }
        }
        let coerced = expected.filter(|it| self.coercion(context, &ty, it).is_some());
        if let (Some(expected), None) = (expected, coerced) {
            self.require(context, span, Relation::Subtype, &ty, expected)?;
        }
        self.check_deferred(context, &mut arguments)?;
        let term = Rc::new(Term::At(span, Term::apply(head, arguments.terms)));
        match coerced {
            Some(expected) => {
                Ok((self.subsume(context, Typed { term, ty, span }, expected)?, expected.clone()))
            }
            None => Ok((term, ty)),
        }
    }

    fn cure_for_surplus(
        &self,
        result: &Value,
        given: &[Argument<Operand>],
    ) -> Option<&'static str> {
        let has_dollar = |it: &Argument<Operand>| match &it.value {
            Operand::Written(expr) => !it.is_hidden && matches!(expr.kind, ExprKind::Successor(_)),
            Operand::Elaborated(_) => false,
        };
        if given.iter().any(has_dollar) {
            return Some(FOR_DOLLAR);
        }
        let is_action = [Known::Command, Known::Io].iter().any(|it| self.is_standard(result, *it));
        is_action.then_some("in a `do`, a `;` ends each statement")
    }

    fn check_deferred(&mut self, context: &Context, arguments: &mut Arguments) -> Result<()> {
        for (position, operand, domain) in arguments.deferred.drain(..) {
            let (passing, term) = &mut arguments.terms[position];
            *term = self.check_operand(context, passing.mode, operand, &domain)?;
        }
        Ok(())
    }

    fn check_operand(
        &mut self,
        context: &Context,
        mode: Mode,
        operand: &Operand,
        domain: &Value,
    ) -> Result<Rc<Term>> {
        match operand {
            Operand::Written(expr) => self.check_argument(context, mode, expr, domain),
            Operand::Elaborated(given) => self.subsume(context, given.clone(), domain),
        }
    }

    pub(super) fn check_argument(
        &mut self,
        context: &Context,
        mode: Mode,
        expr: &Rc<Expr>,
        domain: &Value,
    ) -> Result<Rc<Term>> {
        if mode == Mode::Kept {
            return self.check(context, expr, domain);
        }
        let term = self.check(&context.erased(), expr, domain)?;
        let is_type = matches!(self.shape(context, domain).kind(), Kind::Set(_));
        Ok(if is_type { self.with_unknown_sizes(context, term) } else { term })
    }

    fn size_operand(&mut self, context: &Context, operand: &Operand) -> Result<Size> {
        match operand {
            Operand::Written(expr) => self.check_size(context, expr),
            Operand::Elaborated(given) => Err(TypeError::NotASize.at(given.span).into()),
        }
    }
}

fn no_hidden_argument(head: &Term, name: &str, span: Span) -> Failure {
    let help = matches!(head, Term::Constructor(_)).then_some(
        "a constructor is never given its type's parameters: give the type of the whole",
    );
    TypeError::NoHiddenArgument { name }.at(span).maybe_help(help).into()
}

fn in_mode(context: &Context, mode: Mode) -> Context {
    if mode == Mode::Kept { context.clone() } else { context.erased() }
}
