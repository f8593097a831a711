//! Making trees of half-typed declarations, so that an editor can answer inside them.
//!
//! Where the parser gets stuck, tokens are put in until it can go on, and if none help, the token in
//! its way is dropped (after Burke and Fisher). What is put in has no width, so all spans stay true.
//! A missing expression becomes a hole.

use super::{Dialect, Kind, Lookahead, Parser, Token};
use crate::source::FileId;
use crate::syntax::cst::{Decl, DeclKind, File};

/// What may be missing. Those that end something come first, so that putting in soon ends.
const INSERTIONS: [Kind; 13] = {
    use Kind::*;
    [
        CloseParen,
        CloseBracket,
        CloseBrace,
        In,
        Then,
        Else,
        Equals,
        Hole,
        OpenBrace,
        Arrow,
        Colon,
        Name,
        Semicolon,
    ]
};
const OPERAND_ENDS: [Kind; 13] = {
    use Kind::*;
    [
        Name,
        QualifiedName,
        Numeral,
        Character,
        String,
        Hole,
        Underscore,
        Set,
        Size,
        Hash,
        CloseParen,
        CloseBracket,
        CloseBrace,
    ]
};
const LONGEST_INSERTION: usize = 40;
/// The tokens that all attempts at one file may read together.
const BUDGET: usize = 2_000_000;

/// Replaces each broken declaration of `file` by what it most likely will be.
pub(crate) fn repair(id: FileId, text: &str, file: &mut File) {
    let parser = Parser { text, is_repairing: true, ..Parser::new(id, "", Dialect::of(text)) };
    let mut mender = Mender { parser, budget: BUDGET };
    for decl in std::mem::take(&mut file.decls) {
        let mut repaired = None;
        if matches!(decl.kind, DeclKind::Broken { .. }) {
            let index = |offset| file.tokens.partition_point(|it| it.start < offset);
            repaired =
                mender.declarations(&file.tokens[index(decl.span.start)..index(decl.span.end)]);
        }
        match repaired {
            Some(decls) => file.decls.extend(decls),
            None => file.decls.push(decl),
        }
    }
}

struct Mender<'a> {
    parser: Parser<'a>,
    budget: usize,
}

impl Mender<'_> {
    /// An unfinished declaration may have swallowed the next, so the text is cut by its layout first.
    fn declarations(&mut self, tokens: &[Token]) -> Option<Vec<Decl>> {
        self.parser.tokens = tokens.to_vec();
        let mut starts = Vec::new();
        let (text, mut depth) = (self.parser.text, 0usize);
        let column = |it: &Token| text[..it.start as usize].rsplit('\n').next().map_or(0, str::len);
        let opening = tokens.iter().find(|it| matches!(it.kind, Kind::OpenBrace | Kind::Name));
        let is_block = opening.is_some_and(|it| it.kind == Kind::OpenBrace);
        for (index, token) in tokens.iter().enumerate() {
            self.parser.next = index;
            let is_start = self.parser.at_declaration() && self.parser.starts_line(index);
            if is_start && !(is_block && depth > 0) && column(token) <= column(&tokens[0]) {
                starts.push(index);
            }
            depth = (depth + usize::from(token.kind == Kind::OpenBrace))
                .saturating_sub(usize::from(token.kind == Kind::CloseBrace));
        }
        let ends = starts.iter().skip(1).copied().chain([tokens.len()]);
        let pieces = starts.iter().zip(ends).map(|(&start, end)| tokens[start..end].to_vec());
        let decls: Vec<Decl> = pieces.filter_map(|it| self.declaration(it)).collect();
        (!decls.is_empty()).then_some(decls)
    }

    fn declaration(&mut self, mut tokens: Vec<Token>) -> Option<Decl> {
        let end = tokens.last()?.end;
        tokens.push(Token { kind: Kind::End, start: end, end });
        while self.budget > 0 {
            let stuck = match self.parse(&tokens) {
                Ok(decl) => return Some(decl),
                Err(stuck) => stuck.min(tokens.len() - 1),
            };
            match self.separated(&tokens, stuck).or_else(|| self.bridged(&tokens, stuck)) {
                Some(mended) => tokens = mended,
                None => {
                    // At the end, what cannot be finished is taken back.
                    let is_written = |it: &Token| it.start < it.end;
                    let dropped =
                        tokens[..=stuck].iter().rposition(is_written).filter(|it| *it > 0)?;
                    let last = if dropped == stuck { stuck } else { stuck - 1 };
                    tokens.drain(dropped..=last);
                }
            }
        }
        None
    }

    /// Puts in a `;` that is missing before the line of the token at `stuck`.
    fn separated(&mut self, tokens: &[Token], stuck: usize) -> Option<Vec<Token>> {
        let gap = |index: usize| {
            &self.parser.text[tokens[index - 1].end as usize..tokens[index].start as usize]
        };
        let line = (1..=stuck).rfind(|index| gap(*index).contains('\n'))?;
        let mended = inserted(tokens, line, Kind::Semicolon);
        (self.reach(&mended) > stuck + 1).then_some(mended)
    }

    /// Puts in tokens until the one at `stuck` is accepted.
    fn bridged(&mut self, tokens: &[Token], stuck: usize) -> Option<Vec<Token>> {
        let mut tokens = tokens.to_vec();
        for place in (stuck..stuck + LONGEST_INSERTION).filter(|it| *it > 0) {
            // An expression would take further arguments for ever.
            let is_after_operand = OPERAND_ENDS.contains(&tokens[place - 1].kind);
            let kinds = INSERTIONS
                .into_iter()
                .filter(|it| !(is_after_operand && matches!(it, Kind::Hole | Kind::Name)));
            let reached =
                kinds.map(|kind| inserted(&tokens, place, kind)).map(|it| (self.reach(&it), it));
            let (reach, best) = reached.reduce(|best, it| if it.0 > best.0 { it } else { best })?;
            if reach != place + 1 {
                return (reach > place).then_some(best);
            }
            tokens = best;
        }
        None
    }

    /// The index of the first token that is not accepted.
    fn reach(&mut self, tokens: &[Token]) -> usize {
        self.parse(tokens).map_or_else(|stuck| stuck, |_| usize::MAX)
    }

    fn parse(&mut self, tokens: &[Token]) -> Result<Decl, usize> {
        self.budget =
            self.budget.checked_sub(tokens.len()).ok_or(0usize).inspect_err(|_| self.budget = 0)?;
        let parser = &mut self.parser;
        parser.lookahead = Lookahead::new(tokens, parser.dialect);
        (parser.tokens, parser.next, parser.depth, parser.deepest) = (tokens.to_vec(), 0, 0, 0);
        parser.declaration().ok().filter(|_| parser.at(Kind::End)).ok_or(parser.next)
    }
}

/// The new token stands just after the one before it.
fn inserted(tokens: &[Token], place: usize, kind: Kind) -> Vec<Token> {
    let offset = tokens[place - 1].end;
    [&tokens[..place], &[Token { kind, start: offset, end: offset }], &tokens[place..]].concat()
}
