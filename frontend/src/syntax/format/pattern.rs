//! Patterns.

use super::layout::{HEADING_STEP, Indent, Layout};
use crate::syntax::cst::{Pattern, PatternKind};

impl Layout<'_> {
    pub(super) fn pattern(&mut self, pattern: &Pattern) {
        use PatternKind::*;
        let start = self.text.first(pattern.span);
        let indent = Indent::From(start, HEADING_STEP);
        match &pattern.kind {
            Wildcard | Numeral(_) | Character(_) | String(_) | Absurd => {}
            Name { is_dotted, arguments, .. } => {
                if *is_dotted {
                    self.close_up(start + 1);
                }
                self.fill(start, arguments.iter().map(|it| it.span), indent);
                arguments.iter().for_each(|argument| self.pattern(argument));
            }
            Dot(value) => {
                self.close_up(start + 1);
                self.expression(value);
            }
            Parenthesized(inner) | Piped(inner) => match &inner.kind {
                // The paper writes `($ i)`.
                Successor(size) => self.pattern(size),
                _ => self.pattern(inner),
            },
            Negative(_) => self.close_up(start + 1),
            Hidden(inner) | Successor(inner) => {
                self.close_up(start + 1);
                self.pattern(inner);
            }
            As(_, inner) => {
                self.close_up(start + 1);
                self.close_up(start + 2);
                self.pattern(inner);
            }
            Tuple(elements) | List(elements) => {
                self.commas(elements.iter().map(|it| it.span));
                elements.iter().for_each(|element| self.pattern(element));
            }
            Chain(chain) => {
                let links = chain.operators.iter().zip(&chain.operands[1..]);
                self.fill(start, links.map(|(operator, it)| operator.span.to(it.span)), indent);
                chain.operands.iter().for_each(|operand| self.pattern(operand));
            }
            Typed(group) => self.group(group),
            Below { bound, .. } => self.expression(bound),
        }
    }
}
