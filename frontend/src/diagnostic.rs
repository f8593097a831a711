//! Errors and warnings as data. Each phase declares its own with `problems!`, and the driver
//! renders them.

use std::ops::{Deref, DerefMut};

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A remark on a piece of source. The message may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// One line that says what is wrong.
    pub message: String,
    /// Where it is wrong.
    pub primary: Label,
    /// Other places that explain it.
    pub secondary: Vec<Label>,
    pub notes: Vec<String>,
    /// What to try instead.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            primary: Label { span, message: String::new() },
            secondary: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// A diagnostic with the name of its kind, such as `type-mismatch`. The wording of a diagnostic may
/// change between releases, but its code does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coded {
    pub code: &'static str,
    pub diagnostic: Diagnostic,
    /// A misspelt name, and what an editor may offer in its place.
    pub(crate) spelling: Option<Box<(Span, String)>>,
}

impl Coded {
    pub fn new(code: &'static str, diagnostic: Diagnostic) -> Coded {
        Coded { code, diagnostic, spelling: None }
    }

    /// Says what is wrong at the primary span.
    pub(crate) fn label(mut self, message: impl Into<String>) -> Coded {
        self.primary.message = message.into();
        self
    }

    pub(crate) fn also(mut self, span: Span, message: impl Into<String>) -> Coded {
        self.secondary.push(Label { span, message: message.into() });
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Coded {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Coded {
        self.maybe_help(Some(help))
    }

    pub(crate) fn maybe_help(mut self, help: Option<impl Into<String>>) -> Coded {
        self.diagnostic.help = help.map(Into::into);
        self
    }

    /// Suggests another name for the one at the primary span.
    pub(crate) fn suggest(mut self, name: Option<String>) -> Coded {
        let Some(name) = name else { return self };
        self.diagnostic.help = Some(format!("did you mean `{name}`?"));
        self.spelling = Some(Box::new((self.primary.span, name)));
        self
    }

    /// For wording that depends on the facts, inside `problems!`.
    pub(crate) fn with(self, word: impl FnOnce(Coded) -> Coded) -> Coded {
        word(self)
    }
}

impl Deref for Coded {
    type Target = Diagnostic;

    fn deref(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

impl DerefMut for Coded {
    fn deref_mut(&mut self) -> &mut Diagnostic {
        &mut self.diagnostic
    }
}

/// Joins the lines into which a long term was broken.
pub(crate) fn one_line(text: &str) -> String {
    text.lines().map(str::trim_start).collect::<Vec<_>>().join(" ")
}

/// Declares the errors and warnings of one phase: an enum of facts, and for each variant its
/// severity, code and wording. The message is formatted as by `format!`, with the fields in scope,
/// and any methods of [`Coded`] may follow. `problem.at(span)` then makes the diagnostic.
///
/// ```text
/// problems! {
///     pub enum ScopeError<'a> {
///         Twice { name: &'a str, first: Span } = error("defined-twice", "`{name}` is defined twice")
///             .also(first, "first defined here");
///     }
/// }
/// ```
macro_rules! problems {
    ($(#[$about:meta])* $visibility:vis enum $name:ident $(<$life:lifetime>)? {$(
        $(#[$meta:meta])* $variant:ident $({ $($field:ident: $type:ty),* $(,)? })?
            = $severity:ident($code:literal, $($message:tt)+) $(.$method:ident($($argument:tt)*))*;
    )*}) => {
        $(#[$about])*
        $visibility enum $name $(<$life>)? {
            $($(#[$meta])* $variant $({ $($field: $type),* })?,)*
        }

        impl $(<$life>)? $name $(<$life>)? {
            #[cold]
            $visibility fn at(self, span: $crate::source::Span) -> $crate::diagnostic::Coded {
                match self {$(
                    $name::$variant $({ $($field),* })? => {
                        let message = $crate::diagnostic::one_line(&format!($($message)+));
                        let diagnostic = $crate::diagnostic::Diagnostic::$severity(span, message);
                        $crate::diagnostic::Coded::new($code, diagnostic)
                            $(.$method($($argument)*))*
                    }
                )*}
            }
        }
    };
}
pub(crate) use problems;

/// `1 argument`, `2 arguments`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
