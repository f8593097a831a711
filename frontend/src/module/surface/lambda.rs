//! The ways to write a function in an expression, and annotations. Each becomes lambdas of one
//! variable, `case` and `let`.

use std::rc::Rc;

use super::expression::{apply, case};
use super::{
    ANONYMOUS, Argument, Clause, Desugarer, Expr, ExprKind, Mark, Name, Pattern, PatternKind, expr,
    path, visible,
};
use crate::module::Result;
use crate::module::messages::ScopeError;
use crate::source::Span;
use crate::syntax::cst;

/// The variables that notation binds. No source can spell them, so they capture nothing.
const MATCHED: &str = "x ";
const GIVEN: &str = "y ";

impl Desugarer<'_> {
    /// `\ (x : A) -> e` is `\ x -> let [_] : A = x in e`, so `x` stays a variable.
    pub(super) fn lambdas(
        self,
        patterns: &[cst::Pattern],
        body: Rc<Expr>,
        span: Span,
    ) -> Result<Rc<Expr>> {
        patterns.iter().try_rfold(body, |body, pattern| {
            let cst::PatternKind::Typed(group) = &pattern.kind else {
                return Ok(lambda(self.pattern_argument(pattern)?, body, span));
            };
            let group = self.group(group)?;
            let is_hidden = group.mark == Mark::Hidden;
            Ok(group.names.into_iter().rfold(body, |body, mut name| {
                if &*name.text == ANONYMOUS {
                    name.text = MATCHED.into();
                }
                let checked = ExprKind::Let {
                    name: named(ANONYMOUS, pattern.span),
                    is_erased: true,
                    ty: Some(group.ty.clone()),
                    value: variable(&name.text, name.span),
                    body,
                };
                let parameter = Argument { is_hidden, value: name };
                expr(ExprKind::Lambda(parameter, expr(checked, span)), span)
            }))
        })
    }

    /// `\ ()` is `\ x -> case x { () }`.
    pub(super) fn absurd_lambda(self, patterns: &[cst::Pattern], span: Span) -> Result<Rc<Expr>> {
        let (last, before) = patterns.split_last().expect("the parser saw an absurd pattern");
        let patterns = vec![self.pattern_argument(last)?];
        let branches = Rc::new([Clause { patterns, body: None, span: last.span }]);
        let refutation =
            ExprKind::Case { scrutinee: variable(MATCHED, last.span), ty: None, branches };
        self.lambdas(before, binding_matched(expr(refutation, span), span), span)
    }

    /// `(+ e)` is `let y = e in \ x -> x + y`, so `e` is computed once.
    pub(super) fn section(
        self,
        operator: &Name,
        operand: &cst::Expr,
        gives_left: bool,
        span: Span,
    ) -> Result<Rc<Expr>> {
        self.refuse_split_operand(operator, operand, gives_left)?;
        if gives_left {
            self.refuse_negative_base(operand, operator)?;
        }
        let function = |given: Rc<Expr>| {
            let missing = variable(MATCHED, operator.span);
            let [left, right] = if gives_left { [given, missing] } else { [missing, given] };
            binding_matched(self.operation(left, operator, right), span)
        };
        let value = self.expression(operand)?;
        if !matches!(value.kind, ExprKind::Apply(..) | ExprKind::Let { .. } | ExprKind::Case { .. })
        {
            return Ok(function(value));
        }
        let (name, body) = (named(GIVEN, value.span), function(variable(GIVEN, value.span)));
        Ok(expr(ExprKind::Let { name, is_erased: false, ty: None, value, body }, span))
    }

    /// `(* 2 + 3)` is refused, since `x * 2 + 3` is no product.
    fn refuse_split_operand(
        self,
        operator: &Name,
        operand: &cst::Expr,
        gives_left: bool,
    ) -> Result<()> {
        let cst::ExprKind::Chain(chain) = &operand.kind else { return Ok(()) };
        let mut operators = chain.operators.clone();
        operators.insert(if gives_left { operators.len() } else { 0 }, operator.clone());
        let operands = vec![operator.span; operators.len() + 1];
        if self.associate(operands, &operators, |_, root, _| root.span)? != operator.span {
            let error = ScopeError::SplitSection { operator: &operator.text };
            return Err(error.at(operand.span).into());
        }
        Ok(())
    }
}

fn named(text: &str, span: Span) -> Name {
    Name { text: text.into(), span }
}

fn variable(text: &str, span: Span) -> Rc<Expr> {
    expr(ExprKind::Name(path(text, span)), span)
}

fn binding_matched(body: Rc<Expr>, span: Span) -> Rc<Expr> {
    expr(ExprKind::Lambda(visible(named(MATCHED, span)), body), span)
}

/// `\ x -> function x`
pub fn eta_expansion(function: &str, span: Span) -> Rc<Expr> {
    let argument = visible(variable(MATCHED, span));
    binding_matched(apply(variable(function, span), vec![argument], span), span)
}

/// `(e : A)` is `let x : A = e in x`.
pub(super) fn annotated(value: Rc<Expr>, ty: Rc<Expr>) -> Rc<Expr> {
    let span = value.span;
    let (name, body) = (named(MATCHED, span), variable(MATCHED, span));
    expr(ExprKind::Let { name, is_erased: false, ty: Some(ty), value, body }, span)
}

/// `\ p -> e` is `\ x -> case x { p -> e }`, unless `p` is a variable.
pub(super) fn lambda(parameter: Argument<Pattern>, body: Rc<Expr>, span: Span) -> Rc<Expr> {
    let Argument { is_hidden, value: pattern } = parameter;
    let at = pattern.span;
    let (text, body) = match pattern.kind {
        PatternKind::Variable(name) => (name, body),
        _ => (MATCHED.into(), case(variable(MATCHED, at), None, pattern, body, at)),
    };
    expr(ExprKind::Lambda(Argument { is_hidden, value: Name { text, span: at } }, body), span)
}
