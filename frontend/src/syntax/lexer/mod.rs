//! From text to tokens. What is no token becomes one that the grammar never accepts, so the parser
//! reports it in its place and recovers as from any other mistake.

pub(super) mod module;

use logos::{Filter, Lexer, Logos};

use crate::source::{FileId, Span};

/// A file is a module if its first word is `module` or `import`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Classic,
    Module,
}

impl Dialect {
    pub(crate) fn of(text: &str) -> Dialect {
        let Span { start, end, .. } = first_token(FileId::default(), text);
        match &text[start as usize..end as usize] {
            "module" | "import" => Dialect::Module,
            _ => Dialect::Classic,
        }
    }
}

/// It is empty if there is none.
pub(crate) fn first_token(file: FileId, text: &str) -> Span {
    let first = Kind::lexer(text).spanned().find(|(kind, _)| *kind != Ok(Kind::Comment));
    let range = first.map_or(0..0, |(_, range)| range);
    Span { file, start: range.start as u32, end: range.end as u32 }
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
pub(crate) enum Kind {
    #[regex("[a-zA-Z]", word)]
    #[regex(r"[^\x00-\x7F]", beyond_ascii)]
    #[token("_", underscore)]
    #[token("--", line_comment)]
    #[token("{-", block_comment)]
    Name,
    QualifiedName,
    #[regex("[0-9]+")]
    Numeral,
    Comment,

    Case,
    Check,
    Codata,
    Cofun,
    CoSet,
    Data,
    Eval,
    Fail,
    Fields,
    Fun,
    Impredicative,
    In,
    Let,
    Max,
    Mutual,
    Pattern,
    Record,
    Set,
    Size,
    Sized,
    TrustMe,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("<=")]
    LessOrEqual,
    #[token("<|")]
    PipeLeft,
    #[token("|>")]
    PipeRight,
    #[token("|")]
    Bar,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("=")]
    Equals,
    #[token("->")]
    Arrow,
    #[token("\\")]
    Lambda,
    Underscore,
    #[token("#")]
    Hash,
    #[token("$")]
    Dollar,
    #[token("&")]
    Ampersand,
    #[token("++")]
    PlusPlus,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("^")]
    Caret,

    // Only a module has these.
    Do,
    Else,
    If,
    Import,
    Infix,
    InfixLeft,
    InfixRight,
    Module,
    Private,
    Then,
    At,
    LeftArrow,
    /// One that is not a classic token too.
    Operator,
    #[token("?", finish_name)]
    Hole,
    Character,
    String,

    #[token("=>")]
    #[token("::")]
    #[token("//")]
    #[token("/*")]
    Invalid,
    End,
}

impl Kind {
    pub(super) fn is_operator(self) -> bool {
        use Kind::*;
        matches!(self, Operator | Plus | PlusPlus | Minus | Star | Caret)
            || matches!(self, Less | LessOrEqual | Greater | PipeLeft | PipeRight)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

/// The tokens of `text`, and its comments. The last token is `End`, placed just after the one before.
pub(super) fn tokenize(text: &str, dialect: Dialect) -> (Vec<Token>, Vec<Token>) {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    let mut lexer = Kind::lexer(text);
    while let Some(kind) = lexer.next() {
        let mut kind = kind.unwrap_or(Kind::Invalid);
        if dialect == Dialect::Module {
            kind = module::read_on(&mut lexer, kind);
        }
        let token = Token { kind, start: lexer.span().start as u32, end: lexer.span().end as u32 };
        if kind == Kind::Comment { &mut comments } else { &mut tokens }.push(token);
    }
    let end = tokens.last().map_or(0, |token| token.end);
    tokens.push(Token { kind: Kind::End, start: end, end });
    (tokens, comments)
}

pub(crate) fn continues_name(character: char) -> bool {
    // Combining accents are here because some editors save `é` as `e` and an accent.
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '′' | '\u{300}'..='\u{36F}')
}

fn finish_name(lexer: &mut Lexer<Kind>) {
    let rest = lexer.remainder();
    // Most names are ASCII, which needs no decoding.
    let plain = rest.bytes().take_while(|it| it.is_ascii_alphanumeric() || *it == b'_').count();
    let others = rest[plain..].find(|character| !continues_name(character));
    lexer.bump(others.map_or(rest.len(), |length| plain + length));
}

/// Reads on from the first letter of a name or keyword.
fn word(lexer: &mut Lexer<Kind>) -> Kind {
    finish_name(lexer);
    if let Some(keyword) = keyword(lexer.slice()) {
        return keyword;
    }
    if eat_qualified_part(lexer) { Kind::QualifiedName } else { Kind::Name }
}

/// Reads on over a dot and a name, if they follow.
fn eat_qualified_part(lexer: &mut Lexer<Kind>) -> bool {
    let rest = lexer.remainder().strip_prefix('.');
    let is_there = rest.is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    if is_there {
        lexer.bump(1);
        finish_name(lexer);
    }
    is_there
}

fn keyword(word: &str) -> Option<Kind> {
    Some(match word {
        "case" => Kind::Case,
        "check" => Kind::Check,
        "codata" => Kind::Codata,
        "cofun" => Kind::Cofun,
        "CoSet" => Kind::CoSet,
        "data" => Kind::Data,
        "eval" => Kind::Eval,
        "fail" => Kind::Fail,
        "fields" => Kind::Fields,
        "fun" => Kind::Fun,
        "impredicative" => Kind::Impredicative,
        "in" => Kind::In,
        "let" => Kind::Let,
        "max" => Kind::Max,
        "mutual" => Kind::Mutual,
        "pattern" => Kind::Pattern,
        "record" => Kind::Record,
        "Set" => Kind::Set,
        "Size" => Kind::Size,
        "sized" => Kind::Sized,
        "trustme" => Kind::TrustMe,
        "λ" => Kind::Lambda,
        _ => return None,
    })
}

fn beyond_ascii(lexer: &mut Lexer<Kind>) -> Filter<Kind> {
    let text = lexer.slice();
    match text {
        "→" => Filter::Emit(Kind::Arrow),
        // Spaces of no width, which web pages and joined files leave behind.
        "\u{200B}" | "\u{2060}" | "\u{FEFF}" => Filter::Skip,
        _ if text.starts_with(char::is_whitespace) => Filter::Skip,
        _ if text.starts_with(char::is_alphabetic) => Filter::Emit(word(lexer)),
        _ => Filter::Emit(Kind::Invalid),
    }
}

/// Reading `_x` as `_ x` would turn a slip into a puzzling type error.
fn underscore(lexer: &mut Lexer<Kind>) -> Kind {
    finish_name(lexer);
    if lexer.slice() == "_" { Kind::Underscore } else { Kind::Invalid }
}

fn line_comment(lexer: &mut Lexer<Kind>) -> Kind {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
    Kind::Comment
}

fn block_comment(lexer: &mut Lexer<Kind>) -> Kind {
    let rest = lexer.remainder();
    let end = rest.find("-}");
    lexer.bump(end.map_or(rest.len(), |at| at + 2));
    if end.is_some() { Kind::Comment } else { Kind::Invalid }
}
