//! Everything that the compiler says on standard error, in the format that was asked for.

mod human;
mod json;

use std::borrow::Cow;
use std::io::IsTerminal;
use std::time::Instant;

use annotate_snippets::renderer::{AnsiColor, Style};
use clap::ColorChoice;
use miniagdac_frontend::diagnostic::{Coded, Label, Severity};
use miniagdac_frontend::source::Sources;

use crate::cli::{Arguments, MessageFormat};
use crate::failure::Failure;

/// How many errors are shown, and how many warnings.
const SHOWN_LIMIT: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Error,
    Warning,
    Note,
}

impl Level {
    fn word(self) -> &'static str {
        match self {
            Level::Error => "error",
            Level::Warning => "warning",
            Level::Note => "note",
        }
    }

    fn style(self) -> Style {
        let color = match self {
            Level::Error => AnsiColor::BrightRed,
            Level::Warning => AnsiColor::Yellow,
            Level::Note => AnsiColor::BrightGreen,
        };
        color.on_default().bold()
    }
}

/// What diagnostics and failures have in common.
struct Message<'a> {
    level: Level,
    title: &'a str,
    code: Option<&'a str>,
    /// The primary one comes first.
    labels: Vec<&'a Label>,
    notes: &'a [String],
    help: Option<&'a str>,
}

impl<'a> Message<'a> {
    fn bare(level: Level, title: &'a str) -> Message<'a> {
        Message { level, title, code: None, labels: Vec::new(), notes: &[], help: None }
    }
}

impl<'a> From<&'a Coded> for Message<'a> {
    fn from(Coded { code, diagnostic, .. }: &'a Coded) -> Message<'a> {
        Message {
            level: match diagnostic.severity {
                Severity::Error => Level::Error,
                Severity::Warning => Level::Warning,
            },
            title: &diagnostic.message,
            code: Some(code),
            labels: std::iter::once(&diagnostic.primary).chain(&diagnostic.secondary).collect(),
            notes: &diagnostic.notes,
            help: diagnostic.help.as_deref(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Reporter {
    format: MessageFormat,
    has_color: bool,
    has_timings: bool,
}

impl Reporter {
    pub fn new(arguments: &Arguments) -> Reporter {
        let has_color = match arguments.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                std::io::stderr().is_terminal()
                    && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
            }
        };
        Reporter { format: arguments.message_format, has_color, has_timings: arguments.timings }
    }

    pub fn diagnostics(self, diagnostics: &[Coded], sources: &Sources) {
        let (mut errors, mut warnings) = (0usize, 0usize);
        for diagnostic in diagnostics {
            let count = if diagnostic.is_error() { &mut errors } else { &mut warnings };
            *count += 1;
            if *count <= SHOWN_LIMIT {
                self.say(&diagnostic.into(), sources);
            }
        }
        for (count, kind) in [(errors, "errors"), (warnings, "warnings")] {
            if count > SHOWN_LIMIT {
                let title = format!("only the first {SHOWN_LIMIT} of {count} {kind} are shown");
                self.say(&Message::bare(Level::Note, &title), &Sources::default());
            }
        }
    }

    pub fn failure(self, failure: &Failure) {
        let Failure { message, notes, help, .. } = failure;
        let bare = Message::bare(Level::Error, message);
        self.say(&Message { notes, help: help.as_deref(), ..bare }, &Sources::default());
    }

    /// Lines that the user has asked for.
    pub fn explanation(self, text: &str) {
        for line in text.lines() {
            match self.format {
                MessageFormat::Json => {
                    self.say(&Message::bare(Level::Note, line), &Sources::default())
                }
                _ => write_line(line),
            }
        }
    }

    pub fn compiler_bug(self, description: &str) {
        let version = env!("CARGO_PKG_VERSION");
        let mut failure = Failure::new(format!("internal compiler error in miniagdac {version}"))
            .note(description.replace('\n', " "))
            .help("this is a bug in the compiler: please report it, with the program");
        let backtrace = std::backtrace::Backtrace::capture();
        if backtrace.status() == std::backtrace::BacktraceStatus::Captured {
            failure.notes.extend(backtrace.to_string().lines().take(100).map(str::to_owned));
        }
        self.failure(&failure);
    }

    /// Runs one stage, and says how long it took under `--timings`.
    pub fn time<T>(self, stage: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        if self.has_timings {
            write_line(&match self.format {
                MessageFormat::Json => json::timing(stage, start.elapsed()),
                _ => format!("{stage:>10} {:9.1} ms", start.elapsed().as_secs_f64() * 1000.0),
            });
        }
        result
    }

    fn say(self, message: &Message, sources: &Sources) {
        write_line(&match self.format {
            MessageFormat::Human => human::render(message, sources, self.has_color) + "\n",
            MessageFormat::Short => short(message, sources, self.has_color),
            MessageFormat::Json => json::render(message, sources),
        });
    }
}

fn write_line(text: &str) {
    crate::stdio::write_error(&format!("{text}\n"));
}

/// `error: FILE:LINE:COLUMN: title`
fn short(message: &Message, sources: &Sources, has_color: bool) -> String {
    let style = if has_color { message.level.style() } else { Style::new() };
    let place = message.labels.first().map(|label| format!("{}: ", sources.position(label.span)));
    let rest = format!("{}{}", place.unwrap_or_default(), abridge(message.title));
    format!("{style}{}{style:#}: {}", message.level.word(), rest.replace(char::is_control, " "))
}

/// Cuts the middle out of a text that a huge name or type has blown up.
fn abridge(text: &str) -> Cow<'_, str> {
    const KEPT: usize = 1000;
    if text.len() <= 3 * KEPT {
        return text.into();
    }
    let (head, tail) = (text.floor_char_boundary(KEPT), text.ceil_char_boundary(text.len() - KEPT));
    format!("{} ... {}", &text[..head], &text[tail..]).into()
}
