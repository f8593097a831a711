//! Mutates the project's own programs, and demands that the compiler neither panics nor hangs.
//!
//! ```text
//! FUZZ_SECONDS=1200 FUZZ_SEED=7 cargo test --test fuzz -- --nocapture
//! ```
//!
//! `FUZZ_SAMPLES` may name one more folder of programs.
//! Each mutant is saved in `target/tmp` before it is tried, so that a crash leaves it behind.

#[path = "support/pieces.rs"]
mod pieces;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, panic, thread};

use fastrand::Rng;
use miniagdac_frontend::source::Sources;
use miniagdac_frontend::{Options, check, with_deep_stack};

use crate::pieces::{KEYWORDS, atoms, split};

/// How many mutants are tried when no time is given.
const QUICK: usize = 1000;
const PATIENCE: Duration = Duration::from_secs(120);
const PRELUDE: &str = include_str!("../src/prelude.ma");
const MODULE_LIBRARY: &str = include_str!("library/Lib/Base.ma");

const STRAY_TOKENS: &str = "( ) [ ] { } < > <= <| |> | ; : , . = -> \\ _ # $ & ++ + - * ^ {- () \
    0 1 99999999999999999999 Set CoSet Size max main @ ? :: <- >>= if do private λ → é ’ \u{0} \u{301}";

#[test]
fn mutants_are_accepted_or_rejected() {
    let setting = |name| env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
    let seed = setting("FUZZ_SEED").unwrap_or(0);
    let deadline = setting("FUZZ_SECONDS").map(|time| Instant::now() + Duration::from_secs(time));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("mutant-{seed}.ma"));
    let (progress, watched) = mpsc::channel();
    let fuzzer = thread::spawn({
        let path = path.clone();
        move || with_deep_stack(|| fuzz(seed, deadline, &path, || progress.send(()).unwrap()))
    });
    while let Ok(()) = watched.recv_timeout(PATIENCE).inspect_err(|error| {
        assert!(*error != RecvTimeoutError::Timeout, "the compiler hangs on {}", path.display());
    }) {}
    let finds = fuzzer.join().unwrap();
    assert!(finds.is_empty(), "the compiler panics on {finds:#?}");
}

fn fuzz(seed: u64, deadline: Option<Instant>, path: &Path, on_progress: impl Fn()) -> Vec<PathBuf> {
    let mut samples = Vec::new();
    let more = env::var("FUZZ_SAMPLES").ok();
    for folder in ["tests", "examples", "src", "bench"].into_iter().chain(more.as_deref()) {
        collect(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut samples);
    }
    let mut rng = Rng::with_seed(seed);
    let (mut tried, mut accepted, mut finds) = (0, 0, Vec::new());
    while finds.len() < 50 && deadline.map_or(tried < QUICK, |end| Instant::now() < end) {
        let sample = rng.choice(&mut samples).unwrap();
        let mutant = mutate(if rng.bool() { &sample.text } else { &sample.survivor }, &mut rng);
        fs::write(path, &mutant).unwrap();
        tried += 1;
        match panic::catch_unwind(|| compile(mutant.clone(), sample.has_prelude)) {
            Ok(true) => {
                accepted += 1;
                sample.survivor = mutant;
            }
            Ok(false) if tried % 50 != 0 || is_reported(path, sample.has_prelude) => {}
            _ => {
                finds.push(path.with_extension(format!("{tried}.ma")));
                fs::rename(path, &finds[finds.len() - 1]).unwrap();
                println!("saved as {}", finds[finds.len() - 1].display());
            }
        }
        on_progress();
    }
    println!("{tried} mutants, {accepted} of them accepted");
    assert!(0 < accepted && accepted < tried, "the mutants do not reach both verdicts");
    finds
}

struct Sample {
    text: String,
    /// The last mutant that was accepted. Mutating it again drifts further than single edits do.
    survivor: String,
    has_prelude: bool,
}

fn collect(folder: &Path, samples: &mut Vec<Sample>) {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        if path.is_dir() {
            collect(&path, samples);
        } else if path.extension().is_some_and(|ending| ending == "ma") {
            let whole = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
            let code = whole.lines().filter(|line| !line.starts_with("--"));
            let text: String = code.flat_map(|line| [line, "\n"]).collect();
            // A module is mutated together with the library that it imports.
            let text = text.replacen("import Lib.Base\n", MODULE_LIBRARY, 1);
            let has_prelude = whole.contains("--prelude");
            samples.push(Sample { survivor: text.clone(), text, has_prelude });
        }
    }
}

/// Whether the mutant is accepted. If so it goes through all stages but linking.
fn compile(mutant: String, has_prelude: bool) -> bool {
    let mut sources = Sources::default();
    if has_prelude {
        sources.add_library("prelude", PRELUDE.to_owned());
    }
    sources.add("mutant", mutant);
    let sources = Rc::new(sources);
    let checked = check(sources.clone(), &Options { safe: false, budget: 200_000 });
    for diagnostic in &checked.diagnostics {
        // Taking the text of a span panics unless the span lies on characters of its file.
        for label in diagnostic.secondary.iter().chain([&diagnostic.primary]) {
            sources.text(label.span);
        }
    }
    assert_eq!(checked.program.is_none(), checked.diagnostics.iter().any(|it| it.is_error()));
    let Some(program) = checked.program else { return false };
    let mut program = miniagdac_erase::erase(&program, &Default::default());
    miniagdac_erase::optimize(&mut program, &Default::default());
    true
}

/// Whether the real compiler gets through rendering the errors.
fn is_reported(path: &Path, has_prelude: bool) -> bool {
    let mut command = Command::new(env!("CARGO_BIN_EXE_miniagdac"));
    command.args(["--check", "--budget=200000"]).args(has_prelude.then_some("--prelude"));
    command.arg(path).output().unwrap().status.code() == Some(1)
}

/// Most edits keep the text well formed, since the checker is larger than the parser.
fn mutate(text: &str, rng: &mut Rng) -> String {
    let mut pieces: Vec<String> = split(text).into_iter().map(str::to_owned).collect();
    let strays: Vec<_> = STRAY_TOKENS.split(' ').chain(KEYWORDS.split(' ')).collect();
    for _ in 0..rng.choice([1, 1, 1, 2, 3]).unwrap() {
        let atoms = atoms(&pieces, rng.u8(..8) == 0);
        let Some(index) = rng.choice(0..atoms.len()) else { break };
        let target = atoms[index].clone();
        let nearby = index.saturating_sub(25)..atoms.len().min(index + 10);
        let near = pieces[atoms[rng.usize(nearby)].clone()].concat();
        let far = pieces[atoms[rng.usize(..atoms.len())].clone()].concat();
        let own = pieces[target.clone()].concat();
        let stray = *rng.choice(&strays).unwrap();
        let replacement = match rng.u8(..20) {
            0..=3 | 14.. => near,
            4 => far,
            5 => String::new(),
            6 => format!("{own} {near}"),
            7 => format!("({near} {own})"),
            8 => format!("({own}, {near})"),
            9 => format!("{}{own}", rng.choice(["$", "."]).unwrap()),
            10 => rng.choice(["_", "#", "0", "2", "()", "(Set)", "Size"]).unwrap().to_owned(),
            11 => format!("(case {near} {{ _ -> {own} }})"),
            12 => stray.to_owned(),
            _ => format!("{stray} {own}"),
        };
        pieces.splice(target, split(&format!(" {replacement} ")).into_iter().map(str::to_owned));
    }
    let mutant = pieces.concat();
    // Trust takes ill-typed terms further into the checker.
    if rng.u8(..8) == 0 && !mutant.starts_with("module") {
        format!("trustme {{\n{mutant}\n}}")
    } else {
        mutant
    }
}
