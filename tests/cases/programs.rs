//! Cases that are one MiniAgda file, with what is expected of it in its comments.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::Trial;

use crate::support::{COMPILER, Outcome, run};
use crate::trial;

/// Each is a flag of the compiler, but for the last.
const WAYS: [&str; 5] = ["-O0", "-O1", "--no-erase", "--eval", "stress"];

#[derive(Clone, Default)]
struct Case {
    path: PathBuf,
    flags: Vec<String>,
    skipped: Vec<String>,
    runs: Vec<Run>,
}

#[derive(Clone, Default)]
struct Run {
    arguments: Vec<String>,
    stdin: String,
    stdout: String,
    stderr: Vec<String>,
    status: i32,
}

impl Case {
    fn read(path: PathBuf) -> Case {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let mut case = Case { path, ..Case::default() };
        for (key, value) in
            text.lines().filter_map(|line| line.strip_prefix("-- ")?.split_once(':'))
        {
            let value = value.strip_prefix(' ').unwrap_or(value);
            let words = || shlex::split(value).expect("a quote is not closed");
            match key {
                "flags" => case.flags.extend(words()),
                "skip" => case.skipped.extend(words()),
                "run" => case.runs.push(Run { arguments: words(), ..Run::default() }),
                "in" => case.current_run().stdin += &format!("{value}\n"),
                "out" => case.current_run().stdout += &format!("{value}\n"),
                "err" => case.current_run().stderr.push(value.to_owned()),
                "status" => case.current_run().status = value.parse().unwrap(),
                _ => {}
            }
        }
        case
    }

    fn current_run(&mut self) -> &mut Run {
        if self.runs.is_empty() {
            self.runs.push(Run::default());
        }
        self.runs.last_mut().unwrap()
    }

    fn compiler(&self) -> Command {
        let mut command = Command::new(COMPILER);
        command.args(&self.flags).arg(&self.path);
        command
    }

    fn check(&self) -> Outcome {
        run(self.compiler().arg("--check"), b"")
    }

    fn evaluate(&self) {
        let warnings = self.check().expect_status(0).stderr;
        for expected in &self.runs {
            let mut command = self.compiler();
            command.args(["--eval", "--"]).args(&expected.arguments);
            let mut outcome = run(&mut command, expected.stdin.as_bytes());
            outcome.stderr = outcome.stderr.replacen(&warnings, "", 1);
            expected.compare(outcome);
        }
    }

    /// What `--emit explicit` prints of a module must behave as the module does.
    fn write_out_and_run(&self) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("explicit.ma");
        let explicit = run(self.compiler().args(["--emit", "explicit"]), b"").expect_status(0);
        fs::write(&path, explicit.stdout).unwrap();
        Case { path, ..self.clone() }.compile_and_run("-O1");
    }

    fn compile_and_run(&self, way: &str) {
        let folder = tempfile::tempdir().unwrap();
        let executable = folder.path().join("program");
        let flag = if way == "stress" { "-O1" } else { way };
        run(self.compiler().args([flag, "-o"]).arg(&executable), b"").expect_status(0);
        for expected in &self.runs {
            let mut command = Command::new(&executable);
            if way == "stress" {
                command.env("MINIAGDA_GC_STRESS", "1");
            }
            expected.compare(run(command.args(&expected.arguments), expected.stdin.as_bytes()));
        }
    }
}

impl Run {
    fn compare(&self, outcome: Outcome) {
        let Outcome { stdout, stderr, .. } = outcome.expect_status(self.status);
        assert_eq!(stdout, self.stdout, "with the arguments {:?}", self.arguments);
        assert!(stderr.is_empty() || !self.stderr.is_empty(), "standard error has:\n{stderr}");
        for part in &self.stderr {
            assert!(stderr.contains(part), "standard error lacks {part:?}:\n{stderr}");
        }
    }
}

pub fn accepted(path: PathBuf) -> Trial {
    trial(path.display().to_string(), || drop(Case::read(path).check().expect_status(0)))
}

/// A case whose messages are in a snapshot.
pub fn reported(path: PathBuf, status: i32) -> Trial {
    trial(path.display().to_string(), move || {
        let messages = Case::read(path.clone()).check().expect_status(status).stderr;
        assert!(!messages.is_empty(), "the compiler said nothing");
        let mut settings = insta::Settings::new();
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        settings.set_snapshot_path(root.join(path.parent().unwrap()));
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        let name = path.file_stem().unwrap().to_str().unwrap();
        settings.bind(|| insta::assert_snapshot!(name, messages));
    })
}

/// One test for each way of running the case.
pub fn executed(path: PathBuf) -> Vec<Trial> {
    let case = Case::read(path);
    let text = fs::read(&case.path).unwrap();
    let mut lines = text.split(|byte| *byte == b'\n');
    let is_module = lines.any(|line| line.starts_with(b"import ") || line.starts_with(b"module "));
    let ways = WAYS.into_iter().chain(is_module.then_some("explicit"));
    let ways = ways.filter(|way| !case.skipped.iter().any(|skipped| skipped == way));
    let test = |way| {
        let case = case.clone();
        trial(format!("{} {way}", case.path.display()), move || {
            assert!(!case.runs.is_empty(), "no comment says what the program should print");
            match way {
                "--eval" => case.evaluate(),
                "explicit" => case.write_out_and_run(),
                _ => case.compile_and_run(way),
            }
        })
    };
    ways.map(test).collect()
}
