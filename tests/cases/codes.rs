//! The tables of `docs/errors.md` list the codes that the front end declares with `problems!`.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

use crate::files;

const PAGE: &str = "docs/errors.md";

/// A heading, and the folder whose codes go under it.
const SECTIONS: [(&str, &str); 3] = [
    ("Syntax and scopes", "frontend/src/syntax"),
    ("Checking classic files", "frontend/src/classic"),
    ("Modules", "frontend/src/module"),
];

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Problem {
    code: String,
    severity: &'static str,
    message: String,
}

/// Finds each `= error("code", "message"` and `= warning("code", "message"`.
fn declared(folder: &str) -> Vec<Problem> {
    let mut problems = Vec::new();
    for path in files(folder, "rs") {
        let text = fs::read_to_string(path).unwrap();
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let text = code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
        for severity in ["error", "warning"] {
            for rest in text.split(&format!("= {severity}(")).skip(1) {
                let rest = rest.replace("\\\"", "'").replace("\\ ", "");
                let mut literals = rest.split('"').skip(1).step_by(2);
                let (code, message) = (literals.next().unwrap().into(), literals.next().unwrap());
                problems.push(Problem { code, severity, message: without_holes(message) });
            }
        }
    }
    problems.sort();
    problems
}

/// A format string as a cell of a table.
fn without_holes(format: &str) -> String {
    let escaped = format.replace("{{", "⦃").replace("}}", "⦄").replace('|', "\\|");
    let parts: Vec<_> = escaped.split(['{', '}']).step_by(2).collect();
    parts.join("…").replace('⦃', "{").replace('⦄', "}")
}

pub fn are_unique_and_listed() {
    let sections = SECTIONS.map(|(_, folder)| declared(folder));
    assert_eq!(sections.iter().flatten().count(), declared("frontend/src").len(), "add a section");
    // A module's mistake has the code of the same mistake in a classic file.
    for dialect in [&sections[..2], &sections[2..]] {
        let mut seen = BTreeSet::new();
        for Problem { code, .. } in dialect.iter().flatten() {
            let is_word =
                |word: &str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_lowercase());
            assert!(code.split('-').all(is_word), "`{code}` is not in kebab case");
            assert!(seen.insert(code), "`{code}` is declared twice");
        }
    }
    let page = fs::read_to_string(PAGE).unwrap();
    let mut wanted = page.split("\n## ").next().unwrap().to_owned();
    for ((heading, _), problems) in SECTIONS.iter().zip(&sections).filter(|it| !it.1.is_empty()) {
        write!(wanted, "\n## {heading}\n\n| code | level | message |\n|---|---|---|\n").unwrap();
        for Problem { code, severity, message } in problems {
            writeln!(wanted, "| `{code}` | {severity} | {message} |").unwrap();
        }
    }
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return fs::write(PAGE, wanted).unwrap();
    }
    assert!(page == wanted, "{PAGE} is out of date: run this test with INSTA_UPDATE=always");
}
