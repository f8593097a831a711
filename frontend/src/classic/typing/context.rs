//! The local variables, and the rule for where each may occur.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::errors::TypeError;
use crate::classic::evaluation::{
    Assumptions, Checking, Environment, Kind, Rollback, Value, Variable,
};
use crate::classic::sizes::SizeError;
use crate::classic::trust::Trusted;
use crate::classic::{Elaborator, Result};
use crate::core::{Index, Polarity, Term};
use crate::source::Span;
use crate::syntax::ast::{Name, NameId};

/// A variable, counted inwards from the outermost binder. Unlike an index, it stays the same under
/// further binders.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Level(pub u32);

#[derive(Default)]
pub struct Context {
    pub locals: Vec<Local>,
    pub environment: Environment,
    levels: FxHashMap<NameId, Level>,
    entered: Entered,
    /// Whether a new bounded size needs a witness that there is room below its bound.
    pub tests_room: bool,
}

#[derive(Clone)]
pub struct Local {
    pub name: Rc<str>,
    pub span: Span,
    pub value: Value,
    pub ty: Value,
    pub polarity: Polarity,
    /// It stands for an erased part of a parameter, though its polarity does not say so.
    pub is_unerased: bool,
    entered: Entered,
}

/// How many positions of each polarity lie around the expression in hand. The demand on a variable
/// is the composition of those entered since its binder, so a difference of counts gives it.
#[derive(Clone, Copy, Default)]
struct Entered([u32; 6]);

/// The kinds of binder differ in what their bound `j < i` may be used for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    /// In a left-hand side. It shows descent.
    #[default]
    Clause,
    /// In a branch of `case`. The value that was matched is its witness.
    Branch,
    /// It needs room.
    Lambda,
    /// In a Pi or Sigma type. It needs room, and shows descent.
    Quantifier,
}

impl Entered {
    fn since(self, earlier: Entered) -> Polarity {
        use Polarity::*;
        let count = |polarity: Polarity| self.0[polarity as usize] - earlier.0[polarity as usize];
        let present = [Erased, Unrestricted, Parametric, Monotone].into_iter();
        let signs = match count(Antitone) {
            0 => StrictlyPositive,
            even if even.is_multiple_of(2) => Monotone,
            _ => Antitone,
        };
        present.filter(|it| count(*it) > 0).fold(signs, Polarity::compose)
    }
}

impl Context {
    pub fn depth(&self) -> u32 {
        self.locals.len() as u32
    }

    pub fn level(&self, id: NameId) -> Level {
        self.levels[&id]
    }

    /// Lets `id` name a variable that is already bound.
    pub fn alias(&mut self, id: NameId, level: Level) {
        self.levels.insert(id, level);
    }

    pub fn local(&self, level: Level) -> &Local {
        &self.locals[level.0 as usize]
    }

    pub fn last_level(&self) -> Level {
        Level(self.depth() - 1)
    }

    pub fn term(&self, level: Level) -> Rc<Term> {
        Rc::new(Term::Variable(Index(self.depth() - 1 - level.0)))
    }

    /// The polarity of the present position within the whole declaration.
    pub fn demand(&self) -> Polarity {
        self.entered.since(Entered::default())
    }
}

impl Rollback for Elaborator {
    type Snapshot = (Assumptions, Environment);

    fn snapshot(&self) -> Self::Snapshot {
        (self.semantics.snapshot(), self.context.environment.clone())
    }

    fn roll_back(&mut self, (assumptions, environment): Self::Snapshot) {
        self.semantics.roll_back(assumptions);
        self.context.locals.truncate(environment.length() as usize);
        self.semantics.scope.truncate(self.context.locals.len());
        self.context.environment = environment;
    }
}

impl Elaborator {
    /// Runs `work` at a position of this polarity.
    pub fn under<T>(&mut self, polarity: Polarity, work: impl FnOnce(&mut Self) -> T) -> T {
        self.context.entered.0[polarity as usize] += 1;
        let result = work(self);
        self.context.entered.0[polarity as usize] -= 1;
        result
    }

    /// Runs `work` on something that leaves no trace in the checked term, such as an annotation:
    /// any variable may occur in it, and its calls never run.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.without_calls(|this| this.under(Polarity::Erased, work))
    }

    /// Runs `work` on something that never runs, so that its calls do not count for termination.
    ///
    /// Such a call may be no member of its type. A type means a set whatever its indices are, as long
    /// as nothing asks for their types, and `evidence` vouches for no such call.
    pub fn without_calls<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let caller = self.block.caller.take();
        let (result, finite) = self.with_assumed_finite(work);
        // A mark goes to a parameter by its level, which a variable bound in here may share.
        let depth = self.context.depth();
        if finite
            .iter()
            .any(|(size, _)| size.as_variable().is_some_and(|it| it.level >= Some(depth)))
        {
            self.semantics.trust(Trusted::FiniteInAnnotation);
        }
        self.semantics.assume_finite(finite);
        self.block.caller = caller;
        result
    }

    pub fn with_room_test<T>(&mut self, is_on: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.context.tests_room, is_on);
        let result = work(self);
        self.context.tests_room = before;
        result
    }

    pub fn value(&mut self, term: &Rc<Term>) -> Value {
        self.semantics.suspend(&self.context.environment, term)
    }

    /// The type `ty` as a term, which may mention only the variables outside `level`.
    pub fn quote_below(&mut self, ty: &Value, level: Level, span: Span) -> Result<Rc<Term>> {
        let locals = &self.context.locals[..level.0 as usize];
        self.semantics.quote_in_context(ty, locals).map_err(|escaped| {
            TypeError::Escape { variable: &self.semantics.show(&escaped) }.at(span).into()
        })
    }

    pub fn bind(
        &mut self,
        name: &Name,
        domain: &Value,
        polarity: Polarity,
        origin: Origin,
    ) -> Result<Value> {
        self.context.alias(name.id, Level(self.context.depth()));
        self.bind_unnamed(&name.text, name.span, domain, polarity, origin)
    }

    /// Binds a variable that the source cannot refer to. At the domain `< a` it is a `Size`, with
    /// the hypothesis that it is below `a`.
    pub fn bind_unnamed(
        &mut self,
        name: &Rc<str>,
        span: Span,
        domain: &Value,
        polarity: Polarity,
        origin: Origin,
    ) -> Result<Value> {
        let reduced = self.semantics.whnf(domain);
        let is_size = matches!(reduced.kind(), Kind::Below { .. });
        let ty = if is_size { self.semantics.size_type() } else { domain.clone() };
        let level = Some(self.context.depth());
        let variable =
            Variable { name: name.clone(), ty: Some(ty.clone()), level, ..Default::default() };
        let value = Value::variable(variable);
        if let Kind::Below { is_strict, bound } = reduced.kind() {
            if matches!(origin, Origin::Lambda | Origin::Quantifier) {
                self.require_room(&value, *is_strict, bound, span)?;
            }
            let descends = matches!(origin, Origin::Clause | Origin::Quantifier);
            self.semantics.assume(&value, *is_strict, bound, descends);
        }
        self.push_local(name, span, value.clone(), ty, polarity);
        Ok(value)
    }

    pub fn push_local(
        &mut self,
        name: &Rc<str>,
        span: Span,
        value: Value,
        ty: Value,
        polarity: Polarity,
    ) {
        let Context { environment, locals, entered, .. } = &mut self.context;
        *environment = environment.with(value.clone());
        let (name, entered) = (name.clone(), *entered);
        self.semantics.scope.push(name.clone());
        locals.push(Local { name, span, value, ty, polarity, is_unerased: false, entered });
        self.record_locals(self.context.depth() - 1);
    }

    /// Evaluation goes under binders, so `\ j -> f j` with `j < i` would unfold for ever if no such
    /// `j` had to exist. A `cofun` is exempt, since it unfolds only on demand.
    pub fn require_room(
        &mut self,
        smaller: &Value,
        is_strict: bool,
        larger: &Value,
        span: Span,
    ) -> Result<()> {
        if !self.context.tests_room || self.semantics.has_room(smaller, is_strict, larger) {
            return Ok(());
        }
        let bound = &self.semantics.show(larger);
        self.excuse(SizeError::NoRoom { bound }.at(span))
    }

    /// ```text
    /// p(x : A) ∈ Γ    q is the polarity of this position, seen from the binder    p ≤ q
    /// ---------------------------------------------------------------------------------
    ///                                     Γ ⊢ x ⇒ A
    /// ```
    /// Each former composes its own variance into `q`, so the whole varies with `x` as `p` says.
    pub fn infer_variable(&mut self, level: Level, span: Span) -> Result<(Rc<Term>, Value)> {
        let local = self.context.local(level);
        let (ty, demand) = (local.ty.clone(), self.context.entered.since(local.entered));
        if !local.polarity.at_most(demand) {
            let (name, binder) = (&*local.name, local.span);
            let error = match local.polarity {
                Polarity::Erased => TypeError::Erased { name, binder },
                declared => TypeError::Variance { name, binder, declared, demand },
            };
            self.excuse(error.at(span))?;
        } else if local.is_unerased && !demand.is_erased() {
            self.trust(Trusted::Unerased, span);
        }
        Ok((self.context.term(level), ty))
    }
}
