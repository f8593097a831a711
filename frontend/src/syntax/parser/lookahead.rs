//! Choices that depend on a token any distance ahead. One pass makes them all, since looking ahead
//! from every bracket would take quadratic time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Dialect, Kind, Token};

/// The keys are indices of tokens.
#[derive(Default)]
pub(super) struct Lookahead {
    /// In a classic file, the `(` of each `(...) >`. In a module, the token after the `(` of each
    /// `(... > j)`.
    pub upper_bounds: FxHashSet<usize>,
    /// The start of each statement that has a `<-`.
    pub binds: FxHashSet<usize>,
    /// In a module, for the `(` of what may be a binder, the token after its `)`.
    pub after_binders: FxHashMap<usize, Kind>,
}

impl Lookahead {
    pub fn new(tokens: &[Token], dialect: Dialect) -> Lookahead {
        use Kind::*;
        let is_module = dialect == Dialect::Module;
        let kind = |index: usize| tokens.get(index).map_or(End, |token| token.kind);
        let (mut parens, mut statements) = (Vec::new(), Vec::new());
        let mut found = Lookahead::default();
        for (index, token) in tokens.iter().enumerate() {
            match token.kind {
                OpenParen => parens.push(index),
                CloseParen if is_module => {
                    let Some(open) = parens.pop() else { continue };
                    if kind(index.saturating_sub(2)) == Greater {
                        found.upper_bounds.insert(open + 1);
                    }
                    if matches!(kind(open + 2), Colon | Comma) {
                        found.after_binders.insert(open, kind(index + 1));
                    }
                }
                CloseParen => {
                    found.upper_bounds.extend(parens.pop().filter(|_| kind(index + 1) == Greater));
                }
                OpenBrace => statements.push(index + 1),
                Semicolon => statements.last_mut().into_iter().for_each(|it| *it = index + 1),
                CloseBrace => drop(statements.pop()),
                LeftArrow => found.binds.extend(statements.last()),
                _ => {}
            }
        }
        found
    }
}
