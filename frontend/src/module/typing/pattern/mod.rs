//! Patterns, left to right: `Γ ⊢ p : A ⊣ Δ` extends the context by what `p` binds and teaches.

mod size;

use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::Context;
use super::context::Binding;
use super::literal::height;
use crate::module::evaluation::{Head, Kind, Purpose, Spine, Value};
use crate::module::globals::ConstructorId;
use crate::module::messages::TypeError;
use crate::module::scope::Meaning;
use crate::module::sizes::Size;
use crate::module::standard::Known;
use crate::module::surface::{self, ANONYMOUS, Argument, Expr, Path, PatternKind};
use crate::module::term::{Binder, Mode, Passing, Pattern, Term};
use crate::module::unification::{Relation, Unified};
use crate::module::{Elaborator, Result};
use crate::source::Span;

/// The patterns of one clause so far, and what is left to check once all are bound.
pub struct Matching {
    pub context: Context,
    names: FxHashSet<Rc<str>>,
    is_absurd: bool,
    /// Equations between indices that unification could not use.
    equations: Vec<(Span, Vec<(Value, Value)>)>,
    /// Each `.e`, with the variable that it stands for and its type.
    dots: Vec<(Rc<Expr>, Value, Value)>,
    /// Each size in a `.s` or an `(s > j)`, with the size that must not exceed it.
    claims: Vec<(Rc<Expr>, Option<Size>)>,
}

/// Patterns for some arguments, their values, and the type that is left.
pub struct Matched {
    pub patterns: Vec<(Passing, Pattern)>,
    values: Spine,
    pub rest: Value,
}

type Written<'a> = std::iter::Peekable<std::slice::Iter<'a, Argument<surface::Pattern>>>;

impl Matching {
    pub fn new(context: Context) -> Matching {
        let (equations, dots, claims) = Default::default();
        Matching { context, names: Default::default(), is_absurd: false, equations, dots, claims }
    }

    fn claim_name(&mut self, name: &Rc<str>, span: Span) -> Result<()> {
        match &**name == ANONYMOUS || self.names.insert(name.clone()) {
            true => Ok(()),
            false => Err(TypeError::BoundTwice { name }.at(span).into()),
        }
    }
}

impl Elaborator {
    /// Matches the arguments of a function type. A hidden one without a pattern gets a variable.
    pub(super) fn check_patterns(
        &mut self,
        matching: &mut Matching,
        written: &mut Written,
        mut ty: Value,
        is_erased: bool,
    ) -> Result<Matched> {
        let (mut patterns, mut values) = (Vec::new(), Spine::new());
        loop {
            let shape = self.shape(&matching.context, &ty);
            let (Kind::Pi(binder, ..) | Kind::ForallSize(binder, ..)) = shape.kind() else { break };
            let given =
                written.next_if(|it| it.is_hidden == binder.passing.is_hidden).map(|it| &it.value);
            if given.is_none() && !binder.passing.is_hidden {
                break;
            }
            let is_erased = is_erased || binder.passing.mode != Mode::Kept;
            let pattern = match (shape.kind(), given) {
                (Kind::Pi(_, domain, rest), given) => {
                    let (pattern, value) = match given {
                        Some(given) => {
                            self.check_argument_pattern(matching, given, domain, is_erased)?
                        }
                        None => {
                            let binding =
                                Binding { name: &binder.name, is_written: false, is_erased };
                            (
                                Pattern::Variable(binder.name.clone()),
                                matching.context.bind(binding, domain),
                            )
                        }
                    };
                    values.push((binder.passing, value.clone()));
                    ty = self.evaluator.instantiate(rest, value);
                    pattern
                }
                (Kind::ForallSize(_, Size::Variable(variable, 0), rest), given) => {
                    given
                        .map(|it| self.check_signature_size(matching, it, *variable))
                        .transpose()?;
                    ty = rest.clone();
                    Pattern::Size(*variable)
                }
                _ => break,
            };
            patterns.push((binder.passing, pattern));
        }
        Ok(Matched { patterns, values, rest: ty })
    }

    /// A match on codata does not refine the value, so later types know it by a variable.
    fn check_argument_pattern(
        &mut self,
        matching: &mut Matching,
        pattern: &surface::Pattern,
        ty: &Value,
        is_erased: bool,
    ) -> Result<(Pattern, Value)> {
        let shape = self.shape(&matching.context, ty);
        let is_codata =
            shape.as_data().is_some_and(|it| self.evaluator.globals.data_types[it.0].is_codata());
        let (pattern, value) = match pattern.kind {
            PatternKind::Constructor(..) if is_codata => self.check_named(
                matching,
                (&ANONYMOUS.into(), Span::default()),
                pattern,
                ty,
                is_erased,
            )?,
            _ => self.check_pattern(matching, pattern, ty, is_erased)?,
        };
        Ok((pattern, value.unwrap_or_else(Value::unknown)))
    }

    /// Gives the value of the pattern too, unless it is a constructor of codata.
    pub(super) fn check_pattern(
        &mut self,
        matching: &mut Matching,
        pattern: &surface::Pattern,
        ty: &Value,
        is_erased: bool,
    ) -> Result<(Pattern, Option<Value>)> {
        let span = pattern.span;
        let mut variable = |name: &Rc<str>| {
            matching.context.bind(Binding { name, is_written: true, is_erased }, ty)
        };
        match &pattern.kind {
            PatternKind::Variable(name) => {
                let value = variable(name);
                self.note_binder(span, &matching.context);
                matching.claim_name(name, span)?;
                Ok((Pattern::Variable(name.clone()), Some(value)))
            }
            PatternKind::Absurd => {
                let value = variable(&ANONYMOUS.into());
                matching.is_absurd = true;
                Ok((Pattern::Absurd, Some(value)))
            }
            PatternKind::Dot(term) => {
                let value = variable(&ANONYMOUS.into());
                matching.dots.push((term.clone(), value.clone(), ty.clone()));
                Ok((Pattern::Variable(ANONYMOUS.into()), Some(value)))
            }
            PatternKind::Named(name, inner) => self.check_named(
                matching,
                (name, Span { end: span.start + name.len() as u32, ..span }),
                inner,
                ty,
                is_erased,
            ),
            PatternKind::Numeral(number) => self.check_numeral_pattern(matching, span, number, ty),
            PatternKind::Constructor(path, arguments) => {
                let constructor = self.pattern_constructor(
                    &matching.context,
                    path,
                    arguments.is_empty() && path.qualifier.is_none(),
                    ty,
                )?;
                self.check_constructor_pattern(
                    matching,
                    span,
                    constructor,
                    arguments,
                    ty,
                    is_erased,
                )
            }
            PatternKind::Pair(components) => {
                let shape = self.known_shape(&matching.context, span, ty, |this, it| {
                    this.unknown_product(it, span).map(Some)
                })?;
                let Some(pair) = self.pair_constructor(&shape) else {
                    return Err(self.unexpected(&matching.context, span, "a pair", ty));
                };
                let arguments =
                    components.clone().map(|value| Argument { is_hidden: false, value });
                self.check_constructor_pattern(matching, span, pair, &arguments, &shape, is_erased)
            }
            PatternKind::Below(..) | PatternKind::Successor(_) => {
                Err(self.unexpected(&matching.context, span, "a size", ty))
            }
        }
    }

    fn check_named(
        &mut self,
        matching: &mut Matching,
        (name, span): (&Rc<str>, Span),
        inner: &surface::Pattern,
        ty: &Value,
        is_erased: bool,
    ) -> Result<(Pattern, Option<Value>)> {
        matching.claim_name(name, inner.span)?;
        let level = matching.context.depth;
        let whole = matching.context.bind(Binding { name, is_written: true, is_erased }, ty);
        self.note_binder(span, &matching.context);
        let (inner, value) = self.check_pattern(matching, inner, ty, is_erased)?;
        if let Some(value) = value {
            self.evaluator.define(&mut matching.context.definitions, level, value);
        }
        Ok((Pattern::Named(name.clone(), Box::new(inner)), Some(whole)))
    }

    /// The weak head normal form of `ty`. If that is still unknown, `default` says what it is.
    fn known_shape(
        &mut self,
        context: &Context,
        span: Span,
        ty: &Value,
        default: impl FnOnce(&mut Self, &Context) -> Result<Option<Value>>,
    ) -> Result<Value> {
        let (shape, blockers) = self.evaluator.whnf_or_blocked(&context.definitions, ty);
        if blockers.is_empty() {
            return Ok(shape);
        }
        let default =
            default(self, context)?.ok_or_else(|| TypeError::UnknownPatternType.at(span))?;
        self.require(context, span, Relation::Subtype, ty, &default)?;
        let (shape, blockers) = self.evaluator.whnf_or_blocked(&context.definitions, ty);
        Ok(if blockers.is_empty() { shape } else { default })
    }

    /// The meaning of `path` that belongs to `ty`.
    fn pattern_constructor(
        &mut self,
        context: &Context,
        path: &Path,
        is_bare: bool,
        ty: &Value,
    ) -> Result<ConstructorId> {
        let meanings = self.scope.resolve(path, &self.evaluator.globals)?;
        let constructors: Vec<ConstructorId> =
            meanings.iter().filter_map(|it| it.as_constructor()).collect();
        if constructors.is_empty() {
            return Err(TypeError::NotAConstructor { name: &path.text }.at(path.span).into());
        }
        let shape = self.known_shape(context, path.span, ty, |this, context| {
            let is_own =
                |it: &ConstructorId| this.scope.is_own(&path.text, Meaning::Constructor(*it));
            let own: Vec<_> = constructors.iter().copied().filter(is_own).collect();
            let (([only], _) | (_, [only])) = (&constructors[..], &own[..]) else {
                return Ok(None);
            };
            let only = *only;
            Ok(Some(this.unknown_instance(context, path.span, only)))
        })?;
        let globals = &self.evaluator.globals;
        let found = constructors
            .iter()
            .find(|it| shape.as_data().is_some_and(|ty| ty.0 == globals.constructors[**it].data));
        let Some(&found) = found else {
            let form = format!("a constructor of `{}`", globals.owner(constructors[0]).name);
            let error = TypeError::Mismatch {
                expected: format!("`{}`", self.show(context, ty)),
                found: form,
            };
            let help = is_bare.then(|| {
                format!("a variable cannot be named `{}`, like that constructor", path.text)
            });
            return Err(error.at(path.span).maybe_help(help).into());
        };
        self.note_choice(path.span, Meaning::Constructor(found));
        Ok(found)
    }

    /// The type of a constructor's values, at unknown arguments.
    fn unknown_instance(
        &mut self,
        context: &Context,
        span: Span,
        constructor: ConstructorId,
    ) -> Value {
        let id = self.evaluator.globals.constructors[constructor].data;
        let data = &self.evaluator.globals.data_types[id];
        let (size, binders) =
            (data.is_sized().then(|| self.sizes.fresh(context.sizes)), data.arguments());
        let unknown = |(binder, domain): &(Binder, Rc<Term>)| {
            let sort = if let Term::Set(level) = domain.bare() {
                Value::new(Kind::Set(*level))
            } else {
                Value::unknown()
            };
            (binder.passing, self.unknown_term(&context.erased(), span, &sort, Purpose::Type))
        };
        let arguments = binders.iter().map(unknown).collect();
        self.value(context, &Term::apply(Rc::new(Term::Data(id, size)), arguments))
    }

    /// ```text
    /// c : (x̄ : Ā) -> D P̄ t̄    Γ ⊢ p̄ : Ā ⊣ Δ    unifying t̄[p̄/x̄] with ū turns Δ into Δ'
    /// ---------------------------------------------------------------------------------
    ///                             Γ ⊢ c p̄ : D P̄ ū ⊣ Δ'
    /// ```
    fn check_constructor_pattern(
        &mut self,
        matching: &mut Matching,
        span: Span,
        id: ConstructorId,
        arguments: &[Argument<surface::Pattern>],
        ty: &Value,
        is_erased: bool,
    ) -> Result<(Pattern, Option<Value>)> {
        let shape = self.shape(&matching.context, ty);
        let Some((data, size, given)) = shape.as_data() else {
            return Err(TypeError::UnknownPatternType.at(span).into());
        };
        let globals = &self.evaluator.globals;
        let (is_codata, count) =
            (globals.data_types[data].is_codata(), globals.data_types[data].positive.len());
        let (name, passings) =
            (globals.constructors[id].name.clone(), globals.constructors[id].arguments.clone());
        let takes = passings.iter().filter(|it| !it.is_hidden).count();
        let gets = arguments.iter().filter(|it| !it.is_hidden).count();
        if takes != gets {
            return Err(TypeError::ConstructorArity { name: &name, takes, gets }.at(span).into());
        }

        let mut written = arguments.iter().peekable();
        let (mut binder, mut inner_size) = (None, Size::Infinity);
        if let Some(size) = size {
            let pattern =
                written.next_if(|it| it.is_hidden == passings[0].is_hidden).map(|it| &it.value);
            match is_codata {
                true => inner_size = self.open_codata(matching, span, size, pattern)?,
                false => binder = self.open_data(matching, size, 1, pattern)?,
            }
        }
        let inner_size = binder.map_or(inner_size, |it| Size::Variable(it, 0));
        let parameters: Vec<Value> = given.iter().take(count).map(|it| it.1.clone()).collect();
        let mut fields = self.constructor_type(id, &parameters, inner_size.clone());
        if let Kind::ForallSize(_, _, rest) = fields.kind() {
            fields = rest.clone();
        }
        let Matched { patterns, mut values, rest } =
            self.check_patterns(matching, &mut written, fields, is_erased)?;
        if let Some(surplus) = written.next() {
            return Err(TypeError::NoHiddenArgument { name: &name }.at(surplus.value.span).into());
        }

        let indices = rest.as_data().into_iter().flat_map(|it| it.2.iter().zip(given).skip(count));
        let equations = indices.map(|(own, given)| (own.1.clone(), given.1.clone())).collect();
        self.learn(matching, span, equations)?;
        values.splice(0..0, size.map(|_| (passings[0], Value::new(Kind::Size(inner_size)))));
        let value = (!is_codata).then(|| Value::new(Kind::Applied(Head::Constructor(id), values)));
        Ok((Pattern::Constructor(id, binder, patterns), value))
    }

    fn learn(
        &mut self,
        matching: &mut Matching,
        span: Span,
        equations: Vec<(Value, Value)>,
    ) -> Result<()> {
        match self.unify_indices(&mut matching.context, equations) {
            Unified::Solved(stuck) if stuck.is_empty() => {}
            Unified::Solved(stuck) => matching.equations.push((span, stuck)),
            Unified::Clash(one, other) => {
                let [one, other] = [one, other].map(|it| self.show(&matching.context, &it));
                return Err(TypeError::ImpossiblePattern { one, other }.at(span).into());
            }
        }
        Ok(())
    }

    fn check_numeral_pattern(
        &mut self,
        matching: &mut Matching,
        span: Span,
        number: &BigUint,
        ty: &Value,
    ) -> Result<(Pattern, Option<Value>)> {
        let shape = self.known_shape(&matching.context, span, ty, |this, it| {
            Ok(this.default_number_type(it))
        })?;
        if self.is_standard(&shape, Known::Int) {
            let integer = surface::of_number(Known::ToInt, number.clone(), span);
            return self.check_pattern(matching, &integer, ty, false);
        }
        let data = self.number_type(&matching.context, span, &shape, ty)?;
        let size = shape.as_data().and_then(|it| it.1);
        let zero = size
            .zip(height(number))
            .map(|(size, gap)| self.open_data(matching, size, gap, None))
            .transpose()?
            .flatten();
        let size = size.map(|_| zero.map_or(Size::Infinity, |it| Size::Variable(it, 0)));
        Ok((
            Pattern::Numeral(data, number.clone(), zero),
            Some(Value::new(Kind::Numeral(data, number.clone(), size))),
        ))
    }

    /// Checks what the patterns have left over, and then the body of their clause.
    pub(super) fn check_body(
        &mut self,
        mut matching: Matching,
        clause: &surface::Clause,
        expected: &Value,
    ) -> Result<Option<Rc<Term>>> {
        for (span, equations) in std::mem::take(&mut matching.equations) {
            self.learn(&mut matching, span, equations)?;
        }
        self.note_left_side(clause, &matching.context);
        let (context, aside) = (&matching.context, matching.context.erased());
        for (span, equations) in &matching.equations {
            equations.iter().try_for_each(|(own, given)| {
                self.require(context, *span, Relation::Equal, own, given)
            })?;
        }
        for (claim, variable, ty) in &matching.dots {
            let term = self.check(&aside, claim, ty)?;
            let (claimed, actual) = (self.value(context, &term), self.shape(context, variable));
            self.require(context, claim.span, Relation::Equal, &claimed, &actual)?;
        }
        for (claim, actual) in &matching.claims {
            let claimed = self.check_size(context, claim)?;
            actual.iter().for_each(|it| self.sizes.require(it, &claimed, claim.span));
        }
        match (&clause.body, matching.is_absurd) {
            (Some(body), false) => self.check(context, body, expected).map(Some),
            (None, true) => Ok(None),
            (_, is_absurd) => Err(TypeError::AbsurdBody { is_absurd }.at(clause.span).into()),
        }
    }
}
