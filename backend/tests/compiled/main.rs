//! Compiles, links and runs programs that are written directly in the IR.

mod calls;
mod constructors;
mod memory;
mod notation;
mod numbers;
mod objects;
mod pipes;

use std::path::PathBuf;
use std::process::{Command, Output};

use miniagdac_backend::{LINKER_ARGUMENTS, Options, RUNTIME_OBJECT, emit_object};
use miniagdac_ir::Program;
use miniagdac_ir::interpret::Interpreter;
use tempfile::TempDir;

/// What most of the programs start with.
const COMMON: &str = "
    data nil cons/2;
    data pair/2;
    codata next/2;
    fun down n { if n == 0 { return nil } { let m = n -- 1 let r = down(m) return cons(n r) } }
    fun sum xs { switch xs {
        nil { return 0 }
        cons { let x = field xs cons 0 let r = field xs cons 1 let s = sum(r) return s + x } } }
    fun from n { let m = n + 1 let rest = thunk from(m) return next(n rest) }
    fun nth n s {
        let c = force s
        if n == 0 { return field c next 0 } { let m = n -- 1 let r = field c next 1 return nth(m r) } }
";

fn program(text: &str) -> Program {
    notation::parse(&format!("{COMMON} {text}"))
}

struct Executable {
    path: PathBuf,
    _folder: TempDir,
}

impl Executable {
    fn new(program: &Program) -> Executable {
        let folder = tempfile::tempdir().unwrap();
        let object = emit_object(program, &Options::default()).unwrap();
        std::fs::write(folder.path().join("program.o"), object).unwrap();
        std::fs::write(folder.path().join("runtime.o"), RUNTIME_OBJECT).unwrap();
        let mut linker = Command::new("cc");
        linker.args(["-o", "program", "program.o", "runtime.o"]).args(LINKER_ARGUMENTS);
        let linked = linker.current_dir(&folder).output().unwrap();
        assert!(linked.status.success() && linked.stderr.is_empty(), "{linked:?}");
        Executable { path: folder.path().join("program"), _folder: folder }
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.path);
        command.args(arguments.split_whitespace()).env_remove("MINIAGDA_GC_STRESS");
        command
    }

    fn run(&self, arguments: &str) -> String {
        success(self.command(arguments).output().unwrap())
    }

    fn run_stressed(&self, arguments: &str) -> String {
        success(self.command(arguments).env("MINIAGDA_GC_STRESS", "1").output().unwrap())
    }

    /// Gives the message of a run that must end with status 1.
    fn failure(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    }
}

/// The number after a label in the report of `--stats`.
fn statistic(executable: &Executable, arguments: &str, label: &str) -> u64 {
    let output = executable.command(arguments).arg("--stats").output().unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    let line = report.lines().find_map(|line| line.strip_prefix(label)).expect(&report);
    line.split_whitespace().next().unwrap().parse().unwrap()
}

fn success(output: Output) -> String {
    assert!(output.status.success(), "{}: {}", output.status, output.stderr.escape_ascii());
    String::from_utf8(output.stdout).unwrap()
}

/// Checks that the evals print what the interpreter says, also under stress, and gives that.
fn agree(text: &str) -> String {
    let program = program(text);
    let mut interpreter = Interpreter::new(&program, u64::MAX);
    let mut expected = String::new();
    for (name, id) in &program.evals {
        let value = interpreter.call(*id, vec![]).unwrap();
        expected += &format!("{name} = {}\n", interpreter.show(value, 10).unwrap());
    }
    let executable = Executable::new(&program);
    for printed in [executable.run(""), executable.run_stressed("")] {
        printed.lines().zip(expected.lines()).for_each(|(got, wanted)| assert_eq!(got, wanted));
        assert_eq!(printed.len(), expected.len());
    }
    expected
}

/// The texts for the numbers below `count`, with spaces between.
fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(" ")
}
