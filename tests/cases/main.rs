//! Turns each file under `tests/`, `examples/` and `docs/` into tests. `tests/README.md` has the
//! formats.

mod codes;
mod pages;
mod programs;
mod standard;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::{Arguments, Trial};

fn main() {
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    let mut trials = vec![
        trial("codes", codes::are_unique_and_listed),
        trial("standard", standard::page_is_current),
        trial("formatted", own_programs_are_formatted),
    ];
    trials.extend(files("tests/accept", "ma").into_iter().map(programs::accepted));
    trials.extend(files("tests/warn", "ma").into_iter().map(|path| programs::reported(path, 0)));
    trials.extend(files("tests/reject", "ma").into_iter().map(|path| programs::reported(path, 1)));
    for folder in ["tests/run", "examples"] {
        trials.extend(files(folder, "ma").into_iter().flat_map(programs::executed));
    }
    for page in files("docs", "md").into_iter().chain(["README.md".into()]) {
        trials.extend(pages::trials(&page));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn own_programs_are_formatted() {
    let programs = ["std", "examples", "bench"].into_iter().flat_map(|folder| files(folder, "ma"));
    support::run(Command::new(support::COMPILER).arg("--format-check").args(programs), b"")
        .expect_status(0);
}

/// The files with this ending below `folder`, in order.
fn files(folder: impl AsRef<Path>, ending: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(files(&path, ending));
        } else if path.extension().is_some_and(|extension| extension == ending) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// A test that fails by panicking.
fn trial(name: impl Into<String>, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        test();
        Ok(())
    })
}
