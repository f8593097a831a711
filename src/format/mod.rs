//! `--format` and `--format-check`. Each file stands alone, so one that fails does not stop the rest.

mod encode;

use std::io::ErrorKind;
use std::path::Path;
use std::process::ExitCode;

use miniagdac_frontend::diagnostic::{Coded, Diagnostic};
use miniagdac_frontend::source::{Sources, Span};

use crate::cli::{Arguments, Mode};
use crate::decode::decode;
use crate::failure::Failure;
use crate::input::{is_stdin, name_of, read_bytes};
use crate::output::{Destination, rewrite};
use crate::report::Reporter;
use crate::scratch::unwritable;

pub fn run(arguments: &Arguments, reporter: Reporter) -> ExitCode {
    let only_checks = arguments.mode() == Mode::FormatCheck;
    let status = |path: &Path| match format_file(path, only_checks, reporter) {
        Ok(is_fine) => u8::from(!is_fine),
        Err(failure) => {
            reporter.failure(&failure);
            failure.status
        }
    };
    ExitCode::from(arguments.files.iter().map(|path| status(path)).max().unwrap_or(0))
}

/// The result is whether the file is now formatted.
fn format_file(path: &Path, only_checks: bool, reporter: Reporter) -> Result<bool, Failure> {
    let name = name_of(path);
    if !only_checks && !is_stdin(path) && path.metadata().is_ok_and(|it| !it.is_file()) {
        return Err(Failure::new(format!("cannot format `{name}` in place: it is not a file"))
            .help("name each file, or use `--format -` for standard input"));
    }
    let bytes = read_bytes(path)?;
    let mut sources = Sources::default();
    let file = sources.add(&name, decode(bytes.clone()));
    let text = &sources.file(file).text;
    let formatted = match miniagdac_frontend::format(text) {
        Ok(formatted) => formatted,
        Err(errors) => {
            reporter.diagnostics(&errors, &sources);
            return Ok(false);
        }
    };
    if only_checks {
        let Some(start) = first_difference(text, &formatted) else { return Ok(true) };
        let diagnostic = Diagnostic {
            help: Some("`--format` rewrites it".to_owned()),
            ..Diagnostic::error(Span { file, start, end: start }, "this file is not formatted")
        };
        reporter.diagnostics(&[Coded::new("not-formatted", diagnostic)], &sources);
        return Ok(false);
    }
    let encoded = encode::like(&bytes, &formatted).ok_or_else(|| {
        Failure::new(format!("cannot format `{name}` and keep its encoding"))
            .help("save it as UTF-8, with one kind of line end")
    })?;
    if is_stdin(path) {
        Destination::Stdout.write(&encoded)?;
    } else if encoded != bytes {
        rewrite(path, &encoded).map_err(|error| match error.kind() {
            ErrorKind::PermissionDenied => unwritable(path, &error)
                .note("the file is replaced in one step, so its folder must be writable too"),
            _ => unwritable(path, &error),
        })?;
    }
    Ok(true)
}

fn first_difference(old: &str, new: &str) -> Option<u32> {
    let shared = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    (old != new).then(|| old.floor_char_boundary(shared) as u32)
}
