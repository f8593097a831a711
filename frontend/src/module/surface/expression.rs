//! Expressions and binders.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::lambda::{annotated, lambda};
use super::pattern::constructor;
use super::{
    ANONYMOUS, Argument, Clause, Desugarer, Expr, ExprKind, Group, Mark, Name, Path, Pattern,
    PatternKind, expr, negative, notation, only_classic, path, standard, visible,
};
use crate::core::Polarity;
use crate::module::Result;
use crate::module::messages::ScopeError;
use crate::module::standard::Known;
use crate::source::Span;
use crate::syntax::cst;

const POWER_LEVEL: u8 = 8;
const HIGHEST_LEVEL: u32 = 1 << 16;

impl Desugarer<'_> {
    pub(super) fn expression(self, source: &cst::Expr) -> Result<Rc<Expr>> {
        match self.faultless_expression(source) {
            Err(_) if self.is_tolerant => Ok(expr(ExprKind::Hole(None), source.span)),
            outcome => outcome,
        }
    }

    fn faultless_expression(self, source: &cst::Expr) -> Result<Rc<Expr>> {
        use cst::ExprKind as Source;
        let span = source.span;
        let kind = match &source.kind {
            Source::Name(name) => ExprKind::Name(name.clone()),
            Source::Operator(name) => ExprKind::Name(path(name.text.clone(), span)),
            Source::Numeral(number) => ExprKind::Numeral(number.clone()),
            Source::Character(it) => {
                return Ok(of_number(Known::FromCode, u32::from(*it).into(), span));
            }
            Source::String(text) => ExprKind::String(text.as_str().into()),
            Source::Negative(operand) => return self.negation(operand, span),
            Source::Wildcard => ExprKind::Wildcard,
            Source::Hole(name) => ExprKind::Hole(name.clone()),
            Source::Parenthesized(inner) => return self.expression(inner),
            Source::Tuple(parts) => {
                let pair = |second: Rc<Expr>, first: Rc<Expr>| {
                    let span = first.span.to(second.span);
                    expr(ExprKind::Pair(first, second), span)
                };
                return Ok(self
                    .expressions(parts)?
                    .into_iter()
                    .rev()
                    .reduce(pair)
                    .expect("a tuple has parts"));
            }
            Source::List(elements) => {
                let cons = |rest, first| call(notation("cons", span), [first, rest], span);
                let nil = expr(ExprKind::Name(notation("nil", span)), span);
                return Ok(self.expressions(elements)?.into_iter().rfold(nil, cons));
            }
            Source::Apply(head, arguments) => return self.application(head, arguments, span),
            Source::Chain(chain) => {
                for (operand, operator) in chain.operands.iter().zip(&chain.operators) {
                    self.refuse_negative_base(operand, operator)?;
                }
                return self.associate(
                    self.expressions(&chain.operands)?,
                    &chain.operators,
                    |left, operator, right| self.operation(left, operator, right),
                );
            }
            Source::Annotated(value, ty) => {
                return Ok(annotated(self.expression(value)?, self.expression(ty)?));
            }
            Source::Section { operator, operand, gives_left } => {
                return self.section(operator, operand, *gives_left, span);
            }
            Source::Lambda(patterns, body) => {
                return self.lambdas(patterns, self.expression(body)?, span);
            }
            Source::AbsurdLambda(patterns) => return self.absurd_lambda(patterns, span),
            Source::Let(binding, body) => {
                return self.binding(binding, self.expression(body)?, span);
            }
            Source::Case { scrutinee, ty, branches } => ExprKind::Case {
                scrutinee: self.expression(scrutinee)?,
                ty: self.optional(ty.as_deref())?,
                branches: branches.iter().map(|it| self.clause(it)).collect::<Result<_>>()?,
            },
            Source::If { condition, then, otherwise } => {
                let scrutinee = self.expression(condition)?;
                let when = |name, body| -> Result<Clause> {
                    Ok(branch(
                        constructor(notation(name, condition.span), vec![]),
                        self.expression(body)?,
                    ))
                };
                let branches = Rc::new([when("true", then)?, when("false", otherwise)?]);
                ExprKind::Case { scrutinee, ty: None, branches }
            }
            Source::Do(statements, last) => {
                let rest = self.expression(last)?;
                return statements.iter().try_rfold(rest, |rest, it| self.statement(it, rest));
            }
            Source::Pi(entries, result) => {
                let (mut groups, mut result) = (self.entries(entries)?, &**result);
                while let Source::Pi(entries, rest) = &result.kind {
                    groups.extend(self.entries(entries)?);
                    result = rest;
                }
                return Ok(pi(groups, self.expression(result)?, span));
            }
            Source::Sigma(entry, second) => {
                let group = self.entry(entry)?;
                let sigma = |rest, name: &Name| {
                    expr(
                        ExprKind::Sigma(Group { names: vec![name.clone()], ..group.clone() }, rest),
                        span,
                    )
                };
                return Ok(group.names.iter().rfold(self.expression(second)?, sigma));
            }
            Source::Set(None) => ExprKind::Set(0),
            Source::Set(Some(level)) => match &self.expression(level)?.kind {
                ExprKind::Numeral(number) => {
                    match number.to_u32().filter(|it| *it <= HIGHEST_LEVEL) {
                        Some(level) => ExprKind::Set(level),
                        None => return only_classic("a level above 65536", level.span),
                    }
                }
                _ => return only_classic("a level that is no numeral", level.span),
            },
            Source::Size => ExprKind::SizeType,
            Source::Infinity => ExprKind::Infinity,
            Source::Successor(inner) => ExprKind::Successor(self.expression(inner)?),
            Source::Record(_) => return only_classic("`record { }`", span),
            Source::Singleton(..) => return only_classic("a singleton type", span),
            Source::Bounded { .. } => return only_classic("a bound", span),
            Source::Below { .. } => return only_classic("a bounded size", span),
            Source::CoSet(_) => return only_classic("`CoSet`", span),
            Source::Times(..) | Source::Max(_) => return only_classic("this size", span),
        };
        Ok(expr(kind, span))
    }

    fn negation(self, operand: &cst::Expr, span: Span) -> Result<Rc<Expr>> {
        if let cst::ExprKind::Numeral(number) = &operand.kind {
            let (constructor, field) = negative(number);
            return Ok(of_number(constructor, field, span));
        }
        let negate = expr(ExprKind::Name(standard(Known::Negate, span)), span);
        Ok(apply(negate, vec![visible(self.expression(operand)?)], span))
    }

    /// Languages differ on whether `-2 ^ 2` is 4 or -4.
    pub(super) fn refuse_negative_base(self, operand: &cst::Expr, operator: &Name) -> Result<()> {
        let Name { text, span } = operator;
        if matches!(operand.kind, cst::ExprKind::Negative(_))
            && self.scope.fixity(text, *span).is_ok_and(|it| it.level >= POWER_LEVEL)
        {
            return Err(ScopeError::NegativeBase { operator: text }.at(operand.span).into());
        }
        Ok(())
    }

    fn expressions(self, all: &[cst::Expr]) -> Result<Vec<Rc<Expr>>> {
        all.iter().map(|it| self.expression(it)).collect()
    }

    pub(super) fn optional(self, source: Option<&cst::Expr>) -> Result<Option<Rc<Expr>>> {
        source.map(|it| self.expression(it)).transpose()
    }

    /// `e .p` is `p e`.
    fn application(
        self,
        head: &cst::Expr,
        arguments: &[cst::Argument],
        span: Span,
    ) -> Result<Rc<Expr>> {
        let (mut head, mut given) = (self.expression(head)?, Vec::new());
        for argument in arguments {
            match argument {
                cst::Argument::Value(value) => given.push(visible(self.expression(value)?)),
                cst::Argument::Hidden(value) => {
                    given.push(Argument { is_hidden: true, value: self.expression(value)? });
                }
                cst::Argument::Projection(name) => {
                    given = vec![visible(apply(head, given, span))];
                    head = expr(ExprKind::Name(path(name.text.clone(), name.span)), name.span);
                }
            }
        }
        Ok(apply(head, given, span))
    }

    fn statement(self, statement: &cst::Statement, rest: Rc<Expr>) -> Result<Rc<Expr>> {
        let span = statement.span;
        let (pattern, action) = match &statement.kind {
            cst::StatementKind::Let(binding) => return self.binding(binding, rest, span),
            cst::StatementKind::Bind(pattern, action) => (self.pattern(pattern)?, action),
            cst::StatementKind::Run(action) => (ignoring(span), action),
        };
        Ok(bind(self.expression(action)?, pattern, rest, span))
    }

    pub(super) fn operation(self, left: Rc<Expr>, operator: &Name, right: Rc<Expr>) -> Rc<Expr> {
        let span = left.span.to(right.span);
        match &*operator.text {
            "<|" => apply(left, vec![visible(right)], span),
            "|>" => apply(right, vec![visible(left)], span),
            _ if self.is_sequence(operator) => bind(left, ignoring(operator.span), right, span),
            name => call(path(name, operator.span), [left, right], span),
        }
    }

    fn binding(self, binding: &cst::Binding, body: Rc<Expr>, span: Span) -> Result<Rc<Expr>> {
        let (name, mark, ty, value) = match binding {
            cst::Binding::Definition(definition) => {
                let parameters = self.groups(&definition.parameters)?;
                let mut ty = self.optional(definition.ty.as_ref())?;
                let value = parameter_patterns(&parameters)
                    .rfold(self.expression(&definition.value)?, |body, it| lambda(it, body, span));
                if !parameters.is_empty() {
                    let result =
                        ty.unwrap_or_else(|| expr(ExprKind::Wildcard, definition.name.span));
                    ty = Some(pi(parameters, result, span));
                }
                (definition.name.clone(), mark(definition.mark, span)?, ty, value)
            }
            cst::Binding::Typed(group, value) => {
                let Group { names, mark, ty } = self.group(group)?;
                (names[0].clone(), mark, Some(ty), self.expression(value)?)
            }
            cst::Binding::Pattern { pattern, ty, value } => {
                let (pattern, value) = (self.pattern(pattern)?, self.expression(value)?);
                let ty = self.optional(ty.as_ref())?;
                match pattern.kind {
                    PatternKind::Variable(text) => {
                        (Name { text, span: pattern.span }, Mark::Plain, ty, value)
                    }
                    PatternKind::Constructor(name, parameters)
                        if name.qualifier.is_none() && !self.scope.is_constructor(&name.text) =>
                    {
                        let value = match ty {
                            Some(ty) => annotated(value, ty),
                            None => value,
                        };
                        let value =
                            parameters.into_iter().rfold(value, |body, it| lambda(it, body, span));
                        (Name { text: name.text, span: name.span }, Mark::Plain, None, value)
                    }
                    _ => return Ok(case(value, ty, pattern, body, span)),
                }
            }
        };
        let is_erased = matches!(mark, Mark::Erased | Mark::Hidden);
        let constant = constructor(path(name.text.clone(), name.span), vec![]);
        if mark == Mark::Plain && self.scope.is_constructor(&name.text) {
            return Ok(case(value, ty, constant, body, span));
        }
        Ok(expr(ExprKind::Let { name, is_erased, ty, value, body }, span))
    }

    pub(super) fn entries(self, entries: &[cst::Entry]) -> Result<Vec<Group>> {
        entries.iter().map(|it| self.entry(it)).collect()
    }

    fn entry(self, entry: &cst::Entry) -> Result<Group> {
        let (group, span) = match entry {
            cst::Entry::Group(group) => (self.group(group)?, group.span),
            cst::Entry::Anonymous { mark: written, domain, span } => {
                let names = vec![Name { text: ANONYMOUS.into(), span: *span }];
                (Group { names, mark: mark(*written, *span)?, ty: self.expression(domain)? }, *span)
            }
            cst::Entry::Measure(measure) => return only_classic("a measure", measure.span),
        };
        refuse_positive(group, span)
    }

    pub(super) fn groups(self, groups: &[cst::Group]) -> Result<Vec<Group>> {
        groups.iter().map(|it| refuse_positive(self.group(it)?, it.span)).collect()
    }

    pub(super) fn group(self, group: &cst::Group) -> Result<Group> {
        let (mark, ty) = (mark(group.mark, group.span)?, self.expression(&group.domain)?);
        Ok(Group { names: group.names.clone(), mark, ty })
    }
}

fn mark(mark: Option<cst::Mark>, span: Span) -> Result<Mark> {
    match mark.map(|it| (it, it.polarity())) {
        None => Ok(Mark::Plain),
        Some((cst::Mark::Braces, _)) => Ok(Mark::Hidden),
        Some((_, Polarity::Erased)) => Ok(Mark::Erased),
        Some((_, Polarity::StrictlyPositive)) => Ok(Mark::Positive),
        Some(_) => only_classic("a polarity other than `++`", span),
    }
}

fn refuse_positive(group: Group, span: Span) -> Result<Group> {
    match group.mark {
        Mark::Positive => only_classic("`++` on anything but a data type's parameter", span),
        _ => Ok(group),
    }
}

pub(super) fn parameter_patterns(
    groups: &[Group],
) -> impl DoubleEndedIterator<Item = Argument<Pattern>> {
    groups.iter().flat_map(|group| {
        group.names.iter().map(|name| Argument {
            is_hidden: group.mark == Mark::Hidden,
            value: Pattern { kind: PatternKind::Variable(name.text.clone()), span: name.span },
        })
    })
}

fn pi(mut groups: Vec<Group>, result: Rc<Expr>, span: Span) -> Rc<Expr> {
    let ExprKind::Pi(more, result) = &result.kind else {
        return expr(ExprKind::Pi(groups, result), span);
    };
    groups.extend_from_slice(more);
    expr(ExprKind::Pi(groups, result.clone()), span)
}

pub(super) fn apply(head: Rc<Expr>, arguments: Vec<Argument<Rc<Expr>>>, span: Span) -> Rc<Expr> {
    match &head.kind {
        _ if arguments.is_empty() => head,
        ExprKind::Apply(head, first)
            if matches!(head.kind, ExprKind::Name(_)) && first.len() < 64 =>
        {
            expr(ExprKind::Apply(head.clone(), [first.clone(), arguments].concat()), span)
        }
        _ => expr(ExprKind::Apply(head, arguments), span),
    }
}

fn of_number(constructor: Known, number: BigUint, span: Span) -> Rc<Expr> {
    let head = expr(ExprKind::Name(standard(constructor, span)), span);
    apply(head, vec![visible(expr(ExprKind::Numeral(number), span))], span)
}

fn call(name: Path, arguments: [Rc<Expr>; 2], span: Span) -> Rc<Expr> {
    let at = name.span;
    apply(expr(ExprKind::Name(name), at), arguments.map(visible).into(), span)
}

fn bind(action: Rc<Expr>, pattern: Pattern, rest: Rc<Expr>, span: Span) -> Rc<Expr> {
    call(path(">>=", span), [action, lambda(visible(pattern), rest, span)], span)
}

fn ignoring(span: Span) -> Pattern {
    Pattern { kind: PatternKind::Variable(ANONYMOUS.into()), span }
}

fn branch(pattern: Pattern, body: Rc<Expr>) -> Clause {
    Clause { span: pattern.span, patterns: vec![visible(pattern)], body: Some(body) }
}

pub(super) fn case(
    scrutinee: Rc<Expr>,
    ty: Option<Rc<Expr>>,
    pattern: Pattern,
    body: Rc<Expr>,
    span: Span,
) -> Rc<Expr> {
    let span = Span { end: pattern.span.end, ..span };
    let mut branch = branch(pattern, body);
    branch.span = span;
    expr(ExprKind::Case { scrutinee, ty, branches: Rc::new([branch]) }, span)
}
