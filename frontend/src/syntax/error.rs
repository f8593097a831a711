//! What can be wrong with the text of a file, before any name is looked up.

use super::cst::Name;
use crate::diagnostic::problems;

pub(super) const NO_OPERATORS: &str =
    "there are no operators on values: call a function, as in `mul a b`";
pub(super) const NO_LISTS: &str =
    "a list is written with its constructors, as in `cons 1 (cons 2 nil)`";

problems! {
    pub(super) enum SyntaxError<'a> {
        Expected { wanted: &'a str, found: String } =
            error("unexpected-token", "expected {wanted}, found {found}")
            .label(format!("expected {wanted}"));
        NoToken { text: &'a str } = error("unexpected-character", "unexpected {}", describe(text))
            .maybe_help(what_to_type(text));
        OpenComment = error("unclosed-comment", "this comment never ends")
            .help("close it with `-}`");
        OpenLiteral { quote: char } = error("unclosed-literal", "this literal does not end on its line")
            .help(format!("close it with `{quote}`, and write a line end as `\\n`"));
        BadEscape = error("invalid-escape", "this is not a valid escape")
            .note(r#"the escapes are \n \r \t \0 \\ \' \" \x7f and \u{10ffff}"#);
        NotOneCharacter = error("invalid-character", "a character literal holds exactly one character")
            .help("a string stands between double quotes");
        LeadingUnderscore = error("invalid-name", "a name must start with a letter")
            .help("write `_` alone for a variable that is not used");
        TooDeep = error("too-deep", "nesting is deeper than the limit of 100,000")
            .note("each binder, argument, operator and pair of parentheses adds a level")
            .help("give parts of it names of their own with `let`");
        MisplacedBinder = error("misplaced-binder", "a binder cannot stand here")
            .label("this opens a binder, which must start a function or pair type")
            .help("put `->` before it, or parentheses around the whole type");
        LoneMax = error("lone-max", "`max` must be applied to at least two sizes")
            .note("`max` is a keyword, so no definition can have this name");
        MeasuredLet = error("measured-let", "a `let` cannot have a measure")
            .note("a measure shows that recursion ends, and a `let` is not recursive");
        LetGroup = error("let-group", "a `let` defines one name at one type")
            .help("write `let x : A = ...` or `let [x : A] = ...`");
        BoundedParameter = error("bounded-parameter", "a parameter of a data type cannot have a bound")
            .help("give it the type `Size`");
        RecordConstructors = error("record-constructors", "a record has exactly one constructor")
            .help("write its fields as arguments: `{ pair (first : A) (second : B) }`");
        ClauseHead { function: &'a Name, written: &'a str } =
            error("clause-head", "a clause of `{}` cannot start with `{written}`", function.text)
            .label(format!("expected `{}`", function.text))
            .also(function.span, "the function is named here");
        LateHeading { keyword: &'a str } = error("misplaced-import", "`{keyword}` cannot stand here")
            .note("a module starts with its header, then its imports, then its declarations");
        Level = error("operator-level", "the level of an operator is from 0 to 9");
        UnfinishedDo = error("unfinished-do", "a `do` block must end with an expression");
    }
}

fn describe(text: &str) -> String {
    match text.chars().next() {
        Some(character) if !character.is_ascii_graphic() => {
            let code = character as u32;
            match character.escape_debug().len() {
                1 => format!("character `{character}` (U+{code:04X})"),
                _ => format!("character U+{code:04X}"),
            }
        }
        _ => format!("`{text}`"),
    }
}

fn what_to_type(text: &str) -> Option<&'static str> {
    Some(match text {
        "=>" | "⇒" | "⟶" | "↦" | "➔" | "➜" => "type `->`",
        "::" | "∶" | "：" => "type `:`",
        "‘" | "’" | "´" | "`" => "type a straight `'` for a prime, as in `x'`",
        "'" => "a prime belongs to the name before it, with no space: `x'`",
        "\"" | "“" | "”" => {
            "for strings, start the file with `import Std`; for two primes, type `''`"
        }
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
