//! Programs as parts of a pipeline.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Stdio};

use miniagdac_ir::{ConstructorId, Input, InputId};

use crate::{Executable, program, success};

const NIL: ConstructorId = ConstructorId(0);
const CONS: ConstructorId = ConstructorId(1);
const NEXT: ConstructorId = ConstructorId(3);

/// The parameter of `main` is a sequence of numbers, with these constructors.
fn reading(cell: ConstructorId, empty: Option<ConstructorId>, text: &str) -> Executable {
    let mut program = program(text);
    let main = program.main.as_mut().unwrap();
    let cell = (cell, vec![InputId(0), InputId(1)]);
    main.inputs.push(Input::Data(empty.map(|id| (id, vec![])).into_iter().chain([cell]).collect()));
    main.parameters[0].input = InputId(1);
    Executable::new(&program)
}

fn spawn(executable: &Executable, arguments: &str) -> (Child, Lines<BufReader<ChildStdout>>) {
    let mut command = executable.command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    (child, lines)
}

const DOUBLE: &str = "fun main s { return thunk double(s) }
    fun double s {
        let c = force s let x = field c next 0 let r = field c next 1
        let y = x * 2 let rest = thunk double(r) return next(y rest) }";

#[test]
fn a_filter_answers_each_line_before_it_reads_the_next() {
    let executable = reading(NEXT, None, DOUBLE);
    let (mut child, mut lines) = spawn(&executable, "--lines -");
    for number in [1, 20, u128::from(u64::MAX)] {
        writeln!(child.stdin.as_ref().unwrap(), "{number}").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), (2 * number).to_string());
    }
    drop(child.stdin.take());
    assert!(lines.next().is_none() && child.wait().unwrap().success());
}

#[test]
fn a_filter_runs_in_constant_memory() {
    let executable = reading(NEXT, None, DOUBLE);
    let (mut child, lines) = spawn(&executable, "--memory 4M --lines -");
    let mut input = child.stdin.take().unwrap();
    std::thread::spawn(move || input.write_all("21\n".repeat(500_000).as_bytes()));
    assert_eq!(lines.filter(|line| line.as_ref().unwrap() == "42").count(), 500_000);
    assert!(child.wait().unwrap().success());
}

#[test]
fn an_element_appears_although_the_next_never_does() {
    let executable = Executable::new(&program(
        "fun spin n { return spin(n) }
         fun main n { let rest = thunk spin(n) return next(n rest) }",
    ));
    let (mut child, mut lines) = spawn(&executable, "--lines 7");
    assert_eq!(lines.next().unwrap().unwrap(), "7");
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let executable = Executable::new(&program("fun main n { return from(n) }"));
    let (child, lines) = spawn(&executable, "--lines 5");
    assert_eq!(lines.take(2).map(Result::unwrap).collect::<Vec<_>>(), ["5", "6"]);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let executable = Executable::new(&program("fun main n { return n }"));
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = executable.command("5").stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.starts_with(b"error: cannot write the output: "));
}

#[test]
fn a_list_of_a_million_is_read_and_shown() {
    let executable = reading(CONS, Some(NIL), "fun main xs { return xs }");
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all("3\r\n".repeat(1_000_000).as_bytes()).unwrap();
    let shown = success(executable.command("-").stdin(file.reopen().unwrap()).output().unwrap());
    let (opening, closing) = ("cons 3 (".repeat(999_999), ")".repeat(999_999));
    assert!(shown == format!("{opening}cons 3 nil{closing}\n"));
}

#[test]
fn a_value_nested_a_million_deep_to_the_left_is_shown() {
    let executable = Executable::new(&program(
        "fun nest n x { if n == 0 { return x } { let m = n -- 1 let y = pair(x nil) return nest(m y) } }
         fun main n { return nest(n 0) }",
    ));
    let expected = |depth| format!("{}0{}\n", "(".repeat(depth), ", nil)".repeat(depth));
    assert!(executable.run("1000000") == expected(1_000_000));
    assert_eq!(executable.run_stressed("100"), expected(100));
}
