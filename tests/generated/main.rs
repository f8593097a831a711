//! Random well-typed programs, each taken through `--verify`: the reference evaluator, the IR before
//! and after optimisation, and executables at `-O0` and `-O1`, with and without collector stress.
//!
//! ```text
//! PROGRAMS=20000 FIRST_SEED=0 JOBS=2 cargo test --release --test generated -- --nocapture
//! ```
//!
//! A program is determined by its seed. Most share a file with others, since linking costs more
//! than all else. Some stand alone, since the optimiser looks at the whole program. The optimiser
//! leaves alone the types that are shown, so where a program keeps its types behind an entry point,
//! mostly just that is compared.

mod definitions;
mod expressions;
mod integers;
mod loops;
mod modules;
mod representations;
#[path = "../support/mod.rs"]
mod support;
mod types;
mod unannotated;

use std::collections::HashSet;
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;

/// The numbers of programs in successive files.
const BATCHES: [u64; 4] = [97, 1, 1, 1];

/// Every so many files are compiled with `--no-erase`. It is odd, to meet files of both sizes.
const NO_ERASE_PERIOD: usize = 5;

/// In every so many files, the helpers of entry points are compared too.
const HELPERS_PERIOD: usize = 3;

const PROGRESS_PERIOD: usize = 40;

#[derive(Debug, Default)]
struct Totals {
    definitions: u64,
    inputs: u64,
    undecided: u64,
}

#[test]
fn generated_programs_agree_at_every_stage() {
    let (first, count) = (setting("FIRST_SEED", 0), setting("PROGRAMS", 300));
    let mut next = first;
    let files = BATCHES.into_iter().cycle().map(move |size| {
        next += size;
        next - size..next.min(first + count)
    });
    let files = Mutex::new(files.take_while(|seeds| !seeds.is_empty()).enumerate());
    let (totals, failures) = (Mutex::new(Totals::default()), Mutex::new(Vec::new()));
    let work = || {
        while let Some((number, seeds)) = { files.lock().unwrap().next() } {
            let flags: &[&str] = if number % NO_ERASE_PERIOD == 2 { &["--no-erase"] } else { &[] };
            if number % PROGRESS_PERIOD == 0 {
                println!("at seed {}: {:?}", seeds.start, totals.lock().unwrap());
            }
            let seeds: Vec<u64> = seeds.collect();
            let hides_helpers = seeds.len() > 1 && number % HELPERS_PERIOD != 1;
            let (hidden, open): (Vec<u64>, Vec<u64>) =
                seeds.iter().partition(|&&seed| hides_helpers && definitions::has_entry(seed));
            let only_entries = [flags, &["--only=entry"]].concat();
            for (seeds, flags) in
                [(open, flags), (hidden, &only_entries)].into_iter().filter(|it| !it.0.is_empty())
            {
                match verify(&seeds, flags) {
                    Ok(report) => totals.lock().unwrap().add(&report),
                    Err(whole) => {
                        let alone = seeds.iter().find_map(|&seed| verify(&[seed], flags).err());
                        println!("{}", failures.lock().unwrap().push_mut(alone.unwrap_or(whole)));
                    }
                }
            }
        }
    };
    std::thread::scope(|scope| (0..setting("JOBS", 1)).for_each(|_| _ = scope.spawn(work)));
    let (totals, failures) = (totals.into_inner().unwrap(), failures.into_inner().unwrap());
    println!("{count} programs from seed {first}: {totals:?}");
    assert!(failures.is_empty(), "{} files failed; the first:\n{}", failures.len(), failures[0]);
    assert!(totals.definitions >= 2 * count, "too few definitions were compared");
    assert!(totals.undecided * 10 < totals.inputs, "too many inputs were undecided");
}

/// Only the interpreter sees this fault: machine code drops the wrong sum unread.
#[test]
fn code_that_is_kept_for_an_erased_argument_never_runs() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/run/erasure/successor_of_proof.ma");
    let mut command = Command::new(support::COMPILER);
    let outcome = support::run(command.args(["--verify", "--no-erase", path]), b"");
    assert!(outcome.stdout.starts_with("compared 3 definitions"), "{outcome:?}");
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a natural number"))
}

/// Puts before some programs the types of the library, and those of its functions that they need.
fn with_library(mut text: String) -> String {
    let words = |text: &str| -> Vec<String> {
        text.split(|it: char| !it.is_alphanumeric() && it != '_').map(String::from).collect()
    };
    let mut used: HashSet<String> = words(&text).into_iter().collect();
    for paragraph in expressions::LIBRARY.rsplit("\n\n") {
        let own = words(paragraph);
        let mut names = own.windows(2).filter(|pair| pair[0].ends_with("fun")).map(|pair| &pair[1]);
        if paragraph.contains("data ")
            || names.clone().count() == 0
            || names.any(|name| used.contains(name))
        {
            used.extend(own);
            text = format!("{paragraph}\n\n{text}");
        }
    }
    text
}

/// Gives the report, or else the command that failed and what it said. Then the file is kept.
fn verify(seeds: &[u64], flags: &[&str]) -> Result<String, String> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!(
        "generated-{}-{}.ma",
        seeds[0],
        seeds.len()
    ));
    let programs: String =
        seeds.iter().map(|&seed| definitions::program(seed, seeds.len() == 1)).collect();
    let is_safe = !programs.contains("Set 1");
    std::fs::write(&path, with_library(programs)).unwrap();
    let mut command = Command::new(support::COMPILER);
    command.args(["--verify", "--inputs=4", "--steps=5000", "--message-format=short"]);
    command.args(is_safe.then_some("--safe"));
    command.arg(format!("--seed={}", seeds[0])).args(flags).arg(&path);
    let outcome = support::run(&mut command, b"");
    // No clause is missing, so reaching a missing one is a fault too.
    if outcome.status == Some(0)
        && !outcome.stdout.contains("missing clause")
        && !outcome.stdout.contains("stuck")
    {
        std::fs::remove_file(&path).unwrap();
        return Ok(outcome.stdout);
    }
    let errors: Vec<&str> =
        outcome.stderr.lines().filter(|line| !line.starts_with("warning")).take(5).collect();
    Err(format!("{command:?}\n{}{}", outcome.stdout, errors.join("\n")))
}

impl Totals {
    fn add(&mut self, report: &str) {
        let number_after = |label: &str| -> u64 {
            let (_, rest) = report.split_once(label).expect("a report has each count");
            rest.split(' ').next().and_then(|word| word.parse().ok()).expect("a count")
        };
        self.definitions += number_after("compared ");
        self.inputs += number_after(" on ");
        self.undecided += number_after("\nundecided: ");
    }
}
