//! Constructor patterns: plain, dotted, sized, and with parameters as in the paper.

use super::errors::PatternError;
use super::pattern::{Dot, LeftSide, Place, Rest};
use crate::classic::evaluation::{Elimination, Kind, Value, Variable};
use crate::classic::trust::Trusted;
use crate::classic::typing::{Level, Side};
use crate::classic::{Elaborator, Failure, Result};
use crate::core::{ConstructorId, Mode, Pattern, Polarity};
use crate::source::Span;
use crate::syntax::ast::{self, PatternKind};

/// A constructor pattern whose subpatterns are checked, and whose target is yet to be unified.
pub struct Matched {
    id: ConstructorId,
    target: Value,
    ty: Value,
    arguments: Vec<Value>,
    /// The position of the size index, if that has been dealt with.
    settled_size: Option<usize>,
    span: Span,
}

/// `(.c p ...)`. Until something confirms it, it is a variable, so no type can rely on it.
pub struct Dotted {
    variable: Value,
    matched: Matched,
    rests: Vec<Rest>,
    pending: Vec<Value>,
}

impl Dotted {
    pub fn ty(&self) -> &Value {
        &self.matched.ty
    }
}

impl Elaborator {
    /// ```text
    /// c : Δ -> T at the parameters in args    the subpatterns fit Δ    T unifies with D args
    /// --------------------------------------------------------------------------------------
    ///                                (c p1 ... pn) : D args
    /// ```
    /// A value that `c` built lies in a target of `c` below `D args`, so the equations hold. A
    /// dotted constructor is only a guess, and must teach nothing until it is confirmed.
    pub fn check_constructor_pattern<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        pattern: &'a ast::Pattern,
        place: &Place,
    ) -> Result<(Pattern, Value)> {
        let PatternKind::Constructor { is_dotted, text, arguments: subpatterns } = &pattern.kind
        else {
            unreachable!("the caller has looked at the pattern");
        };
        let span = pattern.span;
        let data = self.semantics.carrier(&place.ty).as_data();
        if subpatterns.is_empty() && data.is_some_and(|(id, _)| self.semantics.is_unit(id)) {
            let value = self.bind_unnamed(
                text,
                Span { end: span.start, ..span },
                &place.ty,
                place.polarity,
                left.origin,
            )?;
            return Ok((Pattern::Variable(text.clone()), value));
        }
        let (id, arguments) = self.find_constructor(text, &place.ty, span)?;
        if !is_dotted {
            self.require_matchable(place.polarity, Some((id, &arguments)), span)?;
        } else if !place.polarity.is_erased() && self.is_blurred(place.polarity, &place.ty) {
            self.trust(Trusted::OpenedVariant, span);
        }
        let (parameters, subpatterns) =
            subpatterns.split_at(self.written_parameters(id, subpatterns.len(), span)?);
        self.check_parameter_patterns(left, id, parameters, &arguments)?;

        let target = self.signature_at(id, &arguments, span)?;
        let mut matched =
            Matched { id, target, ty: place.ty.clone(), arguments, settled_size: None, span };
        let is_guess = *is_dotted && self.rival(id, &matched.arguments).is_some();
        let (depth, solved) = (self.context.depth(), self.semantics.solved.len());
        let was_inside = left.is_inside_dotted;
        left.is_inside_dotted |= is_dotted;
        let (patterns, values) = self.check_subpatterns(left, &mut matched, subpatterns, place)?;
        left.is_inside_dotted = was_inside;
        let is_older = |it: &Value| it.as_variable().is_some_and(|it| it.level < Some(depth));
        if is_guess && self.semantics.solved[solved..].iter().any(is_older) {
            self.trust(Trusted::CircularGuess, span);
        }

        let mut value = Value::new(Kind::Construct(id, values.into()));
        if *is_dotted {
            let (name, ty) = (text.clone(), Some(place.ty.clone()));
            value =
                Value::variable(Variable { name, ty, claim: Some(value), ..Default::default() });
            left.dotted.push(Dotted {
                variable: value.clone(),
                matched,
                rests: left.rests.clone(),
                pending: left.pending.clone(),
            });
        } else {
            self.unify_matched(left, &matched)?;
        }
        Ok((Pattern::Constructor { id, is_dotted: *is_dotted, arguments: patterns }, value))
    }

    fn check_subpatterns<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        matched: &mut Matched,
        subpatterns: &'a [ast::Pattern],
        place: &Place,
    ) -> Result<(Vec<Pattern>, Vec<Value>)> {
        let is_sized = self.semantics.data(self.semantics.program[matched.id].data).is_sized;
        let (mut patterns, mut values) = (Vec::new(), Vec::new());
        for subpattern in subpatterns {
            let signature = matched.target.clone();
            let Kind::Pi(pi) = signature.kind() else {
                return Err(Failure::Echo);
            };
            let (pattern, value) = match is_sized && patterns.is_empty() {
                true => self.check_constructor_size(left, matched, subpattern, place.inside(pi))?,
                false => self.check_binder_pattern(
                    left,
                    subpattern,
                    pi,
                    place.inside(pi),
                    Side::Function,
                )?,
            };
            matched.target = self.semantics.instantiate(&pi.body, &value);
            patterns.push(pattern);
            values.push(value);
        }
        Ok((patterns, values))
    }

    /// At `D i` for a rigid `i`, a constructor of sized data is read as `[j < i] -> ... -> D i`.
    /// Otherwise its size is a `j` with `$j` as the size of the type. For codata that `j` must be
    /// dotted: a value of `Stream i` does not show that `i` is a successor.
    ///
    /// Sized data at `i` is the union of its constructors at all `j < i`. The fields are monotone
    /// in `j`, so at `$i` the size `j` may be raised to `i`. Codata at `$i` is the intersection up
    /// to `i`, and at `#` it has closed.
    fn check_constructor_size<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        matched: &mut Matched,
        pattern: &'a ast::Pattern,
        mut place: Place,
    ) -> Result<(Pattern, Value)> {
        let data = self.semantics.program[matched.id].data;
        let position = self.semantics.data(data).parameter_count;
        let (size, polarity) =
            (matched.arguments[position].clone(), self.semantics.data(data).polarities[position]);
        let normal = self.semantics.size(&size);
        let is_wildcard =
            matches!(&pattern.kind, PatternKind::Variable(name) if &*name.text == "_");
        let is_open = normal.is_infinite() || normal.atoms().any(|atom| left.is_flexible(atom));
        let is_variable = normal.as_atom().is_some_and(Value::is_variable_or_meta);
        if self.semantics.program[data].is_coinductive {
            if normal.predecessor().is_none() {
                self.semantics.trust(Trusted::ShallowCodata);
            }
            if let (true, Some(predecessor)) = (is_wildcard, normal.predecessor()) {
                matched.settled_size = Some(position);
                let (pattern, value) = self.check_pattern(left, pattern, place)?;
                self.semantics.solve(&value, predecessor.value());
                return Ok((pattern, value));
            } else if !matches!(pattern.kind, PatternKind::Dot(_)) {
                return Err(PatternError::UndottedSize.at(pattern.span).into());
            }
        } else if !is_open && (is_variable || is_wildcard) {
            matched.settled_size = Some(position);
            place.ty = Value::new(Kind::Below { is_strict: true, bound: size });
            return self.check_pattern(left, pattern, place);
        }
        let (pattern, value) = self.check_pattern(left, pattern, place)?;
        if !left.is_inside_dotted {
            matched.settled_size = Some(position);
            let (own, ty) = (value.successor(), self.semantics.size_type());
            self.check_split(left, data, &own, &size, matched.span)?;
            // The size has now taught all it implies, and the fields stand in for it.
            let mut rest = self.semantics.carrier(&matched.ty).spine().1.to_vec();
            *rest.get_mut(position).ok_or(Failure::Echo)? =
                Elimination::Apply(Mode::Erased, self.semantics.infinity());
            left.pending.pop();
            left.pending.push(self.semantics.data_head(data).eliminate(&rest));
            self.learn(left, (&own, &size), matched.span, |it| {
                it.learn_from_equation(&own, &size, &ty, polarity)
            })?;
        }
        Ok((pattern, value))
    }

    fn unify_matched(&mut self, left: &mut LeftSide, matched: &Matched) -> Result<()> {
        let data = self.semantics.program[matched.id].data;
        let own = self.semantics.whnf(&matched.target).as_data().map_or(Vec::new(), |it| it.1);
        let facts = self.semantics.data(data);
        let varies = |position: &usize| facts.polarities[*position].is_variant();
        let variant: Vec<usize> = (facts.parameter_count..own.len()).filter(varies).collect();
        for position in variant.into_iter().filter(|it| Some(*it) != matched.settled_size) {
            self.check_split(
                left,
                data,
                &own[position],
                &matched.arguments[position],
                matched.span,
            )?;
        }
        let Matched { target, ty, arguments, settled_size, span, .. } = matched;
        self.learn(left, (target, ty), *span, |it| {
            it.learn_from_target(target, arguments, *settled_size)
        })
    }

    /// Compiled code never looks at an erased value, so a constructor there must be the only
    /// possible one. A parametric or monotone argument cannot be matched at all.
    pub fn require_matchable(
        &mut self,
        polarity: Polarity,
        constructor: Option<(ConstructorId, &[Value])>,
        span: Span,
    ) -> Result<()> {
        let rival = match (polarity, constructor) {
            (Polarity::Unrestricted, _) => return Ok(()),
            (Polarity::Erased, Some((id, arguments))) => match self.rival(id, arguments) {
                None => return Ok(()),
                rival => rival,
            },
            _ => None,
        };
        self.excuse(PatternError::Unmatchable { polarity, rival: rival.as_deref() }.at(span))
    }

    /// Another constructor that is possible at the same type.
    fn rival(&mut self, id: ConstructorId, arguments: &[Value]) -> Option<String> {
        let possible =
            self.semantics.possible_constructors(self.semantics.program[id].data, arguments);
        possible
            .into_iter()
            .find(|other| *other != id)
            .map(|it| self.semantics.program[it].name.to_string())
    }

    /// In the paper's dialect a parameter is a dot pattern, or a variable that names a dotted
    /// argument of the function.
    fn check_parameter_patterns<'a>(
        &mut self,
        left: &mut LeftSide<'a>,
        id: ConstructorId,
        patterns: &'a [ast::Pattern],
        actuals: &[Value],
    ) -> Result<()> {
        let mut signature = self.semantics.data(self.semantics.program[id].data).ty.clone();
        for (pattern, actual) in patterns.iter().zip(actuals) {
            let function = self.semantics.whnf(&signature);
            let Kind::Pi(pi) = function.kind() else { break };
            let reduced = self.semantics.whnf(actual);
            let level = reduced.as_variable().and_then(|variable| variable.level);
            match (&pattern.kind, level) {
                (PatternKind::Dot(expr), _) => {
                    let (value, ty) = (actual.clone(), pi.domain.clone());
                    left.dots.push(Dot { value, ty, expr: Some(expr), span: pattern.span });
                }
                (PatternKind::Variable(name), _) if &*name.text == "_" => {}
                (PatternKind::Constructor { is_dotted: true, text, arguments }, _)
                    if arguments.is_empty() && self.is_built_by(actual, text) => {}
                (PatternKind::Variable(name), Some(level)) if left.is_flexible(&reduced) => {
                    left.flexible.retain(|flexible| !flexible.is(&reduced));
                    self.context.alias(name.id, Level(level));
                }
                _ => {
                    let actual = &self.semantics.show(actual);
                    return Err(PatternError::UndottedParameter { actual }.at(pattern.span).into());
                }
            }
            signature = self.semantics.instantiate(&pi.body, actual);
        }
        Ok(())
    }

    fn is_built_by(&mut self, value: &Value, name: &str) -> bool {
        let value = self.semantics.force(value);
        self.semantics
            .as_constructor(&value)
            .is_some_and(|(id, _)| &*self.semantics.program[id].name == name)
    }

    /// A dotted constructor that no other pattern has confirmed must be the only possible one.
    ///
    /// They go from left to right, so each is judged by what is already sure.
    pub fn confirm_dotted(&mut self, left: &mut LeftSide) -> Result<()> {
        left.dotted.sort_by_key(|dotted| std::cmp::Reverse(dotted.matched.span.start));
        while let Some(Dotted { variable, matched, rests, pending }) = left.dotted.pop() {
            (left.rests, left.pending) = (rests, pending);
            let Some(Variable { claim: Some(claim), solution, .. }) = variable.as_variable() else {
                unreachable!("a dotted constructor is a variable with a claim");
            };
            if solution.borrow().is_none() {
                if let Some(rival) = self.rival(matched.id, &matched.arguments) {
                    self.excuse(
                        PatternError::UnconfirmedConstructor { rival: &rival }.at(matched.span),
                    )?;
                }
                self.semantics.solve_unless_cyclic(&variable, claim);
            }
            self.unify_matched(left, &matched)?;
        }
        Ok(())
    }
}
