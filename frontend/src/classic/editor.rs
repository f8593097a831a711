//! Holes, and the facts that an editor asks for. Without an index, nothing here but a hole costs time.

use std::rc::Rc;

use super::data::OpenConstructor;
use super::declarations::DeclarationError;
use super::evaluation::{Caveats, Checking, Environment, Kind, Value};
use super::report::Class;
use super::typing::{Local, TypeError};
use super::{Elaborator, Failure, Result};
use crate::core::{Body, ConstructorId, Function, Polarity, Term, Type};
use crate::editor::index::{Goal, Typing};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Name};

const VARIABLES_IN_A_GOAL: usize = 40;

impl Elaborator {
    /// Reports `?name`, and gives a term that lets checking go on.
    pub fn check_goal(&mut self, expr: &Expr, expected: Option<&Value>) -> Rc<Term> {
        let ExprKind::Goal(name) = &expr.kind else {
            self.report(DeclarationError::Echo.at(expr.span), Class::Echo);
            return self.error_term("?", expr.span);
        };
        let ty = expected.map_or("_".into(), |ty| self.semantics.on_the_side(|it| it.show(ty)));
        let locals = self.context.locals.iter().rev().filter(|it| self.is_written(it));
        let locals: Vec<Local> = locals.take(VARIABLES_IN_A_GOAL).cloned().collect();
        let variables = locals.iter().rev().map(|local| {
            let Typing { ty, is_erased, .. } = self.typing(local);
            format!("{} : {ty}{}", local.name, if is_erased { " (erased)" } else { "" })
        });
        let goal = Goal { ty, variables: variables.collect() };
        self.report(TypeError::Goal { name, goal: &goal }.at(expr.span), Class::Plain);
        if let Some(index) = &mut self.index {
            index.holes.insert(expr.span, goal);
        }
        self.suggest_splits(0);
        self.error_term(&format!("?{name}"), expr.span)
    }

    /// A broken definition, so that any error which evaluates it counts as an echo.
    fn error_term(&mut self, name: &str, span: Span) -> Rc<Term> {
        let ty = Rc::new(Term::Type(Type::Unknown));
        let (name, body) = (name.into(), Body::Term(ty.clone()));
        let id =
            self.semantics.declare_function(Function { name, span, ty, is_cofun: false, body });
        self.semantics.define_function(id, None);
        Rc::new(Term::Function(id))
    }

    /// For an editor, a part that fails becomes an error term, so that what follows still gets its types.
    pub fn recovering(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<Rc<Term>>,
    ) -> Result<Rc<Term>> {
        if self.index.is_none() {
            return work(self);
        }
        let (result, caveats) = self.with_caveats(work);
        let Caveats { meets_broken_function: is_echo, .. } = caveats;
        self.semantics.pass_on(caveats);
        match result {
            _ if self.semantics.budget.exhausted.is_some() => return result,
            Ok(_) | Err(Failure::Limit(_)) => return result,
            Err(Failure::Error(error)) if !is_echo => self.report(*error, Class::Plain),
            Err(_) => self.report(DeclarationError::Echo.at(span), Class::Echo),
        }
        Ok(self.error_term("?", span))
    }

    /// Dot patterns and eta-expansions bind variables too.
    pub fn is_written(&self, local: &Local) -> bool {
        &*local.name != "_" && self.semantics.program.sources.text(local.span) == &*local.name
    }

    fn typing(&mut self, local: &Local) -> Typing {
        self.semantics.on_the_side(|semantics| {
            let ty = match semantics.upper_bound_of(&local.value) {
                Some((is_strict, bound)) => Value::new(Kind::Below { is_strict, bound }),
                None => local.ty.clone(),
            };
            let is_erased = !semantics.mode(local.polarity, &ty).is_kept();
            Typing { ty: semantics.show(&ty), sized: None, is_erased }
        })
    }

    /// Records the types of the variables from `depth` on.
    pub fn record_locals(&mut self, depth: u32) {
        if self.index.is_none() {
            return;
        }
        let locals = self.context.locals[depth as usize..].to_vec();
        for local in locals {
            if self.is_written(&local) {
                let typing = self.typing(&local);
                self.index
                    .iter_mut()
                    .for_each(|it| _ = it.types.insert(local.span, typing.clone()));
            }
        }
    }

    /// Records the type of the declared `name`. It is a term in `environment`.
    pub fn record_type(&mut self, name: Span, environment: &Environment, ty: &Rc<Term>) {
        if let Some(index) = &mut self.index {
            let ty = self.semantics.on_the_side(|semantics| {
                let ty = semantics.suspend(environment, ty);
                semantics.show(&ty)
            });
            index.types.insert(name, Typing { ty, ..Typing::default() });
        }
    }

    /// Records the types of a constructor, in the `environment` of its parameters, and of its fields.
    pub fn record_constructor(
        &mut self,
        open: &OpenConstructor,
        target: &Rc<Term>,
        environment: &Environment,
        fields: &[Name],
    ) {
        let Some(index) = &mut self.index else { return };
        for field in fields {
            let argument = open.written.iter().find(|it| it.name.text == field.text);
            let typing = argument.and_then(|it| index.types.get(&it.name.span)).cloned();
            index.types.extend(typing.map(|it| (field.span, it)));
        }
        // Here an unmarked binder is parametric, so no mark is shown for that.
        let ty = open.arguments.iter().rfold(target.clone(), |rest, argument| {
            let mut domain = argument.close();
            if !domain.polarity.is_erased() {
                domain.polarity = Polarity::Unrestricted;
            }
            Rc::new(Term::Type(Type::Pi(domain, rest)))
        });
        self.record_type(open.name.span, environment, &ty);
    }

    /// Records that the expression or pattern at `span` is built by `id`, unless a synonym wrote that.
    pub fn record_choice(&mut self, span: Span, id: ConstructorId) {
        if self.index.is_some()
            && let Some(written) = self.find_word(span, &self.semantics.program[id].name, 2)
            && let Some(index) = &mut self.index
        {
            index.choices.insert(written, self.semantics.constructor(id).span);
        }
    }

    /// Where `name` stands among the `first` words of `span`.
    pub fn find_word(&self, span: Span, name: &str, first: usize) -> Option<Span> {
        let text = self.semantics.program.sources.text(span);
        let words = text.split(|it: char| it.is_whitespace() || "().,".contains(it));
        let word = words.filter(|it| !it.is_empty()).take(first).find(|it| *it == name)?;
        let start = span.start + (word.as_ptr().addr() - text.as_ptr().addr()) as u32;
        Some(Span { start, end: start + name.len() as u32, ..span })
    }
}
