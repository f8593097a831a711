//! Patterns and clauses.

use std::rc::Rc;

use num_bigint::BigUint;

use super::{
    ANONYMOUS, Argument, Clause, Desugarer, Expr, ExprKind, Path, Pattern, PatternKind, expr,
    negative, notation, only_classic, path, standard, visible,
};
use crate::module::Result;
use crate::module::messages::ScopeError;
use crate::module::standard::Known;
use crate::source::Span;
use crate::syntax::cst;

pub(super) fn constructor(name: Path, arguments: Vec<Pattern>) -> Pattern {
    let span = name.span;
    let arguments = arguments.into_iter().map(visible).collect();
    Pattern { kind: PatternKind::Constructor(name, arguments), span }
}

/// A constructor of `Std` whose one field is a `Nat`.
pub fn of_number(known: Known, number: BigUint, span: Span) -> Pattern {
    constructor(standard(known, span), vec![Pattern { kind: PatternKind::Numeral(number), span }])
}

fn character(character: char, span: Span) -> Pattern {
    of_number(Known::FromCode, u32::from(character).into(), span)
}

impl Desugarer<'_> {
    pub(super) fn clause(self, clause: &cst::Clause) -> Result<Clause> {
        let patterns = self.pattern_arguments(&clause.patterns)?;
        let body = clause.body.as_ref().map(|body| self.expression(body)).transpose()?;
        Ok(Clause { patterns, body, span: clause.span })
    }

    pub(super) fn pattern_arguments(self, all: &[cst::Pattern]) -> Result<Vec<Argument<Pattern>>> {
        all.iter().map(|it| self.pattern_argument(it)).collect()
    }

    pub(super) fn pattern_argument(self, pattern: &cst::Pattern) -> Result<Argument<Pattern>> {
        match &pattern.kind {
            cst::PatternKind::Hidden(inner) => {
                Ok(Argument { is_hidden: true, value: as_size_pattern(self.pattern(inner)?) })
            }
            _ => self.pattern(pattern).map(visible),
        }
    }

    fn patterns(self, all: &[cst::Pattern]) -> Result<Vec<Pattern>> {
        all.iter().map(|it| self.pattern(it)).collect()
    }

    pub(super) fn pattern(self, pattern: &cst::Pattern) -> Result<Pattern> {
        let span = pattern.span;
        let kind = match &pattern.kind {
            cst::PatternKind::Name { is_dotted: true, name, arguments } if arguments.is_empty() => {
                PatternKind::Dot(expr(ExprKind::Name(name.clone()), span))
            }
            cst::PatternKind::Name { is_dotted: true, .. } => {
                return only_classic("a dotted constructor", span);
            }
            cst::PatternKind::Name { name, arguments, .. } => {
                let is_bare = name.qualifier.is_none() && arguments.is_empty();
                match is_bare && !self.scope.is_constructor(&name.text) {
                    true => PatternKind::Variable(name.text.clone()),
                    false => {
                        PatternKind::Constructor(name.clone(), self.pattern_arguments(arguments)?)
                    }
                }
            }
            cst::PatternKind::Wildcard => PatternKind::Variable(ANONYMOUS.into()),
            cst::PatternKind::Numeral(number) => PatternKind::Numeral(number.clone()),
            cst::PatternKind::Negative(number) => {
                let (constructor, field) = negative(number);
                return Ok(of_number(constructor, field, span));
            }
            cst::PatternKind::Character(it) => return Ok(character(*it, span)),
            cst::PatternKind::String(text) => {
                let cons = |rest, first| {
                    constructor(standard(Known::Cons, span), vec![character(first, span), rest])
                };
                return Ok(text
                    .chars()
                    .rfold(constructor(standard(Known::Nil, span), vec![]), cons));
            }
            cst::PatternKind::Dot(term) => PatternKind::Dot(self.expression(term)?),
            cst::PatternKind::Absurd => PatternKind::Absurd,
            cst::PatternKind::Parenthesized(inner) | cst::PatternKind::Piped(inner) => {
                return self.pattern(inner);
            }
            cst::PatternKind::Hidden(_) => return Err(ScopeError::StrayHidden.at(span).into()),
            cst::PatternKind::Typed(_) => unreachable!("only a lambda has one"),
            cst::PatternKind::As(name, inner) => {
                PatternKind::Named(name.text.clone(), Box::new(self.pattern(inner)?))
            }
            cst::PatternKind::Tuple(parts) => {
                let pair = |second: Pattern, first: Pattern| Pattern {
                    span: first.span.to(second.span),
                    kind: PatternKind::Pair(Box::new([first, second])),
                };
                return Ok(self
                    .patterns(parts)?
                    .into_iter()
                    .rev()
                    .reduce(pair)
                    .expect("a tuple has parts"));
            }
            cst::PatternKind::List(elements) => {
                let cons = |rest, first| constructor(notation("cons", span), vec![first, rest]);
                return Ok(self
                    .patterns(elements)?
                    .into_iter()
                    .rfold(constructor(notation("nil", span), vec![]), cons));
            }
            cst::PatternKind::Chain(chain) => {
                let operands = self.patterns(&chain.operands)?;
                if let [operator] = &chain.operators[..]
                    && is_bound(&operator.text)
                    && !self.scope.is_constructor(&operator.text)
                {
                    return Ok(as_size_pattern(Pattern {
                        span,
                        ..constructor(path(operator.text.clone(), operator.span), operands)
                    }));
                }
                return self.associate(operands, &chain.operators, |left, operator, right| {
                    let span = left.span.to(right.span);
                    Pattern {
                        span,
                        ..constructor(path(operator.text.clone(), operator.span), vec![left, right])
                    }
                });
            }
            cst::PatternKind::Successor(inner) => match self.pattern(inner)?.kind {
                PatternKind::Variable(name) => PatternKind::Successor(name),
                _ => return only_classic("a pattern under `$` that is no variable", span),
            },
            cst::PatternKind::Below { name, bound } => {
                PatternKind::Below(self.expression(bound)?, name.text.clone())
            }
        };
        Ok(Pattern { kind, span })
    }
}

fn is_bound(operator: &str) -> bool {
    operator == ">" || operator == "<"
}

/// Reads `i > j` and `j < i` as sizes. Any other pattern stays as it is.
fn as_size_pattern(pattern: Pattern) -> Pattern {
    let PatternKind::Constructor(operator, operands) = &pattern.kind else { return pattern };
    let (larger, smaller) = match &operands[..] {
        [left, right] if &*operator.text == ">" => (&left.value, &right.value),
        [left, right] if &*operator.text == "<" => (&right.value, &left.value),
        _ => return pattern,
    };
    match (as_size(larger), &smaller.kind) {
        (Some(bound), PatternKind::Variable(name)) => {
            Pattern { kind: PatternKind::Below(bound, name.clone()), span: pattern.span }
        }
        _ => pattern,
    }
}

fn as_size(pattern: &Pattern) -> Option<Rc<Expr>> {
    let name =
        |text: &Rc<str>| expr(ExprKind::Name(path(text.clone(), pattern.span)), pattern.span);
    let kind = match &pattern.kind {
        PatternKind::Variable(text) if &**text == ANONYMOUS => ExprKind::Wildcard,
        PatternKind::Variable(text) => return Some(name(text)),
        PatternKind::Successor(text) => ExprKind::Successor(name(text)),
        PatternKind::Constructor(head, parts) if &*head.text == "max" => ExprKind::Apply(
            name(&head.text),
            parts.iter().map(|it| as_size(&it.value).map(visible)).collect::<Option<_>>()?,
        ),
        _ => return None,
    };
    Some(expr(kind, pattern.span))
}
