//! After a syntax error: where the next declaration starts, and which names the skipped text would
//! have declared. Both are guesses, which can cost a later message but never change the verdict.

use super::declaration::modifier_of;
use super::{Kind, Parsed, Parser};
use crate::diagnostic::Coded;
use crate::syntax::cst::{Decl, DeclKind, Name};

impl Parser<'_> {
    /// Parses what starts with the token at `first`, or reports it and makes it a broken declaration.
    pub(super) fn recovering<T>(
        &mut self,
        first: usize,
        errors: &mut Vec<Coded>,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Result<T, Box<Decl>> {
        parse(self).map_err(|error| {
            errors.push(*error);
            Box::new(self.recover(first))
        })
    }

    /// Skips the rest of the declaration that starts with the token at `first`.
    fn recover(&mut self, first: usize) -> Decl {
        self.next = self.next.max(first + 1);
        let closing = self.block_opening(first).map(|opening| self.closing_brace(opening));
        if let Some(Some(closing)) = closing {
            self.next = self.next.max(closing + 1);
        }
        let indent = self.indent(first);
        while !self.at(Kind::End) && !self.at_restart(indent, closing == Some(None)) {
            self.next += 1;
        }
        let is_forgotten = matches!(self.kind_of(first), Kind::Fail | Kind::Check);
        let names = if is_forgotten { Vec::new() } else { self.declared_names(first) };
        Decl { kind: DeclKind::Broken { names }, span: self.since(self.span_of(first)) }
    }

    /// The `{` of a `mutual` block or of a modifier's block.
    fn block_opening(&self, first: usize) -> Option<usize> {
        let is_prefix =
            |kind| matches!(kind, Kind::Mutual | Kind::Private) || modifier_of(kind).is_some();
        let after = (first..self.next).find(|&index| !is_prefix(self.kind_of(index)))?;
        (after > first && self.kind_of(after) == Kind::OpenBrace).then_some(after)
    }

    pub(super) fn closing_brace(&self, opening: usize) -> Option<usize> {
        let mut open = 0;
        for index in opening..self.tokens.len() {
            match self.kind_of(index) {
                Kind::OpenBrace => open += 1,
                Kind::CloseBrace if open == 1 => return Some(index),
                Kind::CloseBrace => open -= 1,
                _ => {}
            }
        }
        None
    }

    /// The bytes before a token on its line, back to the token before it at most.
    fn indent(&self, index: usize) -> usize {
        let from = index.checked_sub(1).map_or(0, |previous| self.tokens[previous].end);
        let gap = &self.text[from as usize..self.tokens[index].start as usize];
        gap.len() - gap.rfind('\n').map_or(0, |newline| newline + 1)
    }

    /// A keyword in the middle of a line is more likely a misused name, and an indented `let` is
    /// more likely a local one.
    fn at_restart(&self, indent: usize, is_in_open_block: bool) -> bool {
        let may_be_inner = is_in_open_block || self.at(Kind::Let);
        self.at_declaration()
            && self.starts_line(self.next)
            && !(may_be_inner && self.indent(self.next) > indent)
    }

    fn declared_names(&mut self, first: usize) -> Vec<Name> {
        let mut names = Vec::new();
        let mut keyword = Kind::End;
        let mut open_brackets = 0usize;
        for index in first..self.next {
            let before = index.checked_sub(1).map_or(Kind::End, |index| self.kind_of(index));
            match self.kind_of(index) {
                kind @ (Kind::Data | Kind::Codata | Kind::Record | Kind::Fields) => keyword = kind,
                Kind::Fun | Kind::Cofun | Kind::Let | Kind::Pattern => keyword = Kind::Fun,
                Kind::OpenParen | Kind::OpenBracket => open_brackets += 1,
                Kind::CloseParen | Kind::CloseBracket => {
                    open_brackets = open_brackets.saturating_sub(1);
                }
                Kind::Name => {
                    let starts_item =
                        matches!(before, Kind::OpenBrace | Kind::Semicolon | Kind::Bar)
                            || open_brackets == 0 && self.starts_line(index);
                    let is_declared = match (keyword, before) {
                        (Kind::Fields, _) | (_, Kind::Data | Kind::Codata | Kind::Record) => true,
                        (_, Kind::Fun | Kind::Cofun | Kind::Pattern) => true,
                        (_, Kind::Let) => index <= first + 3,
                        (Kind::Fun, _) => false,
                        // No keyword yet: one was left out or misspelt.
                        (Kind::End, _) => starts_item || index <= first + 1,
                        _ => starts_item || before == Kind::Equals,
                    };
                    if is_declared {
                        names.push(self.name_of(index));
                    }
                }
                _ => {}
            }
        }
        names
    }
}
