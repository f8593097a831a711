//! Chains of operators. A line ends before an operator, and first before the loosest ones.

use rustc_hash::FxHashMap;

use super::layout::{Fit, Indent, Layout, STEP, When};
use crate::syntax::cst::{DeclKind, Expr, File, Name};

/// The levels that the file gives its operators.
pub(super) struct Levels<'a>(FxHashMap<&'a str, u8>);

impl<'a> Levels<'a> {
    pub fn of(file: &'a File) -> Levels<'a> {
        let declared = file.decls.iter().filter_map(|decl| match &decl.kind {
            DeclKind::Fixity { operator, level, .. } => Some((&*operator.text, *level)),
            _ => None,
        });
        Levels(declared.collect())
    }

    /// Imports are not read, so the level of another operator is guessed from custom. A wrong guess
    /// only ends a line in a worse place.
    fn level(&self, operator: &Name) -> u8 {
        self.0.get(&*operator.text).copied().unwrap_or(match &*operator.text {
            "^" => 8,
            "*" | "/" | "%" => 7,
            "+" | "-" => 6,
            "::" | "++" => 5,
            "&&" => 3,
            "||" => 2,
            ">>=" | "<|" | "|>" => 1,
            _ => 4,
        })
    }
}

impl Layout<'_> {
    pub(super) fn operators(&mut self, operands: &[Expr], operators: &[Name]) {
        let Some(loosest) = operators.iter().map(|it| self.levels.level(it)).min() else { return };
        let start = self.text.first(operands[0].span);
        let runs: Vec<_> = operators.split(|it| self.levels.level(it) == loosest).collect();
        let (mut since, mut taken) = (start, 0);
        for tighter in runs {
            let part = &operands[taken..=taken + tighter.len()];
            let (first, last) = self.bounds(part[0].span.to(part[tighter.len()].span));
            if taken > 0 {
                let fit = match part {
                    [only] if taken + 1 == operands.len() => self.fit(only, since),
                    _ => Fit { since, head: last, until: last },
                };
                self.break_before(first - 1, When::Unless(fit), Indent::From(start, STEP));
            }
            self.operators(part, tighter);
            (since, taken) = (first, taken + part.len());
        }
    }
}
