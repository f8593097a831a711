//! From a flat chain of operators to a tree, by the shunting-yard algorithm.

use super::{Desugarer, Name};
use crate::module::Result;
use crate::module::messages::ScopeError;
use crate::module::scope::Fixity;
use crate::syntax::cst::Associativity;

/// `f <| e` and `e |> f` are applications, looser than any declared operator but those of level 0.
pub fn pipe(operator: &str) -> Option<Fixity> {
    match operator {
        "<|" => Some(Fixity { associativity: Associativity::Right, level: 0 }),
        "|>" => Some(Fixity { associativity: Associativity::Left, level: 0 }),
        _ => None,
    }
}

impl Desugarer<'_> {
    /// `a >> b` is `do { a; b }`, unless a module declares `>>`. A function would compute `b` first.
    pub(super) fn is_sequence(self, operator: &Name) -> bool {
        &*operator.text == ">>" && !self.scope.is_bound(&operator.text)
    }

    fn fixity(self, operator: &Name) -> Result<Fixity> {
        if self.is_sequence(operator) {
            return Ok(Fixity { associativity: Associativity::Left, level: 1 });
        }
        pipe(&operator.text).map_or_else(|| self.scope.fixity(&operator.text, operator.span), Ok)
    }

    pub(super) fn associate<T>(
        self,
        operands: Vec<T>,
        operators: &[Name],
        combine: impl Fn(T, &Name, T) -> T,
    ) -> Result<T> {
        let mut operands = operands.into_iter();
        let mut right = operands.next().expect("a chain has operands");
        let mut pending: Vec<(T, &Name, Fixity)> = Vec::new();
        for (operator, next) in operators.iter().zip(operands) {
            let fixity = self.fixity(operator)?;
            while let Some((_, earlier, theirs)) = pending.last() {
                let binds_first = match (theirs.associativity, fixity.associativity) {
                    _ if theirs.level != fixity.level => theirs.level > fixity.level,
                    (Associativity::Left, Associativity::Left) => true,
                    (Associativity::Right, Associativity::Right) => false,
                    _ => {
                        let (first, second) = (&*earlier.text, &*operator.text);
                        return Err(ScopeError::Unassociated { first, second }
                            .at(operator.span)
                            .into());
                    }
                };
                let Some((left, earlier, _)) = pending.pop_if(|_| binds_first) else { break };
                right = combine(left, earlier, right);
            }
            pending.push((std::mem::replace(&mut right, next), operator, fixity));
        }
        Ok(pending
            .into_iter()
            .rfold(right, |right, (left, operator, _)| combine(left, operator, right)))
    }
}
