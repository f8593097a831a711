//! From text to tokens. What is no token becomes one that the grammar never accepts, so the parser
//! reports it in its place and recovers as from any other mistake.

use logos::{Filter, Lexer, Logos};

use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub(super) const NO_OPERATORS: &str =
    "there are no operators on values: call a function, as in `mul a b`";

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
pub(super) enum Kind {
    #[regex("[a-zA-Z]", word)]
    #[regex(r"[^\x00-\x7F]", beyond_ascii)]
    #[token("_", underscore)]
    #[token("--", line_comment)]
    #[token("{-", block_comment)]
    Name,
    QualifiedName,
    #[regex("[0-9]+")]
    Numeral,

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

    #[token("=>")]
    #[token("::")]
    #[token("//")]
    #[token("/*")]
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

/// The tokens of `text`. The last one is `End`, placed just after the one before.
pub(super) fn tokenize(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Kind::lexer(text)
        .spanned()
        .map(|(kind, range)| Token {
            kind: kind.unwrap_or(Kind::Invalid),
            start: range.start as u32,
            end: range.end as u32,
        })
        .collect();
    let end = tokens.last().map_or(0, |token| token.end);
    tokens.push(Token { kind: Kind::End, start: end, end });
    tokens
}

fn continues_name(character: char) -> bool {
    // Combining accents are here because some editors save `é` as `e` and an accent.
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '′' | '\u{300}'..='\u{36F}')
}

fn finish_name(lexer: &mut Lexer<Kind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|character| !continues_name(character)).unwrap_or(rest.len()));
}

/// Reads on from the first letter of a name or keyword.
fn word(lexer: &mut Lexer<Kind>) -> Kind {
    finish_name(lexer);
    if let Some(keyword) = keyword(lexer.slice()) {
        return keyword;
    }
    match lexer.remainder().strip_prefix('.') {
        Some(rest) if rest.starts_with(char::is_alphabetic) => {
            lexer.bump(1);
            finish_name(lexer);
            Kind::QualifiedName
        }
        _ => Kind::Name,
    }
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

fn line_comment(lexer: &mut Lexer<Kind>) -> Filter<Kind> {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
    Filter::Skip
}

fn block_comment(lexer: &mut Lexer<Kind>) -> Filter<Kind> {
    let rest = lexer.remainder();
    let end = rest.find("-}");
    lexer.bump(end.map_or(rest.len(), |at| at + 2));
    if end.is_some() { Filter::Skip } else { Filter::Emit(Kind::Invalid) }
}

/// Explains an `Invalid` token.
pub(super) fn explain_invalid(text: &str, span: Span) -> Diagnostic {
    if text.starts_with("{-") {
        return Diagnostic::error(Span { end: span.start + 2, ..span }, "this comment never ends")
            .help("close it with `-}`");
    }
    if text.starts_with('_') {
        return Diagnostic::error(span, "a name must start with a letter")
            .help("write `_` alone for a variable that is not used");
    }
    let message = match text.chars().next() {
        Some(character) if !character.is_ascii_graphic() => {
            let code = character as u32;
            match character.escape_debug().len() {
                1 => format!("unexpected character `{character}` (U+{code:04X})"),
                _ => format!("unexpected character U+{code:04X}"),
            }
        }
        _ => format!("unexpected `{text}`"),
    };
    Diagnostic { help: what_to_type(text).map(str::to_owned), ..Diagnostic::error(span, message) }
}

fn what_to_type(text: &str) -> Option<&'static str> {
    Some(match text {
        "=>" | "⇒" | "⟶" | "↦" | "➔" | "➜" => "type `->`",
        "::" | "∶" | "：" => "type `:`",
        "‘" | "’" | "´" | "`" => "type a straight `'` for a prime, as in `x'`",
        "'" => "a prime belongs to the name before it, with no space: `x'`",
        "\"" | "“" | "”" => "MiniAgda has no strings; for two primes type `''`",
        "–" | "—" => "type `--` to start a comment, or `-` for a minus sign",
        "−" | "‐" | "‑" => "type `-`",
        "×" => "type `&` for a pair type",
        "≤" => "type `<=`",
        "∞" => "type `#` for the infinite size",
        "↑" => "type `$` for the successor of a size",
        "∀" => "write a binder and an arrow: `[A : Set] -> ...`",
        "\u{37E}" | "；" => "type `;`",
        "//" | "/*" => "a comment starts with `--`, or stands between `{-` and `-}`",
        "/" | "%" | "!" => NO_OPERATORS,
        "\x1B" => "this looks like a terminal's colour code: copy the text without it",
        "\0" => "this does not look like a text file",
        _ => return None,
    })
}
