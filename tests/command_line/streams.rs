//! Standard input and output that fail, or are slow. `--eval` must act as the executable does.

use std::io::{BufRead, BufReader, Read, Write, pipe};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::io::ioctl_fionbio;
use wait_timeout::ChildExt;

use crate::assert_holds;
use crate::folder::Folder;
use crate::support::run;

const LENGTH: &str = "let main (xs : List Nat) : Nat = length Nat xs";
const ECHO: &str = "let main (xs : Stream Nat #) : Stream Nat # = xs";
const MODES: [&str; 2] = ["--eval", "--run"];

/// Time for a process to find its pipe not ready. If it is slower, the test only shows less.
const PAUSE: Duration = Duration::from_millis(500);

fn output_with_late_input(mut command: Command, pieces: [&str; 2]) -> String {
    let (reader, mut writer) = pipe().unwrap();
    ioctl_fionbio(&reader, true).unwrap();
    let child = command.stdin(reader).stdout(Stdio::piped()).spawn().unwrap();
    for piece in pieces {
        sleep(PAUSE);
        writer.write_all(piece.as_bytes()).unwrap();
    }
    drop(writer);
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn a_read_error_is_not_the_end_of_input() {
    for (source, mode) in [LENGTH, ECHO].into_iter().flat_map(|it| MODES.map(|mode| (it, mode))) {
        let folder = Folder::with("a.ma", source);
        for input in ["<.", "0>/dev/null", "<&-"] {
            let outcome = folder.shell(&format!("$0 --prelude {mode} a.ma -- - {input}"));
            assert_eq!(outcome.stdout, "", "{mode} {input}");
            assert_holds(&outcome.expect_status(2).stderr, "cannot read standard input");
        }
    }
    let outcome = Folder::with("a.ma", "").shell("$0 --check - <&-");
    assert_holds(&outcome.expect_status(2).stderr, "cannot read `<stdin>`");
}

#[test]
fn a_bad_line_anywhere_in_a_list_is_reported() {
    let folder = Folder::with("a.ma", "let main (xs : List Nat) : Nat = 7");
    for mode in MODES {
        let outcome = run(&mut folder.compiler(&["--prelude", mode, "a.ma", "--", "-"]), b"1\nx\n");
        assert_holds(&outcome.expect_status(2).stderr, "standard input:2:1");
    }
}

#[test]
fn a_non_blocking_input_is_waited_for() {
    let folder = Folder::with("a.ma", LENGTH);
    for mode in MODES {
        let command = folder.compiler(&["--prelude", mode, "a.ma", "--", "-"]);
        assert_eq!(output_with_late_input(command, ["5\n6\n", "7\n"]), "3\n");
    }
    let command = folder.compiler(&["--prelude", "--eval", "-"]);
    assert_eq!(output_with_late_input(command, ["eval let n : Nat = 1", "2"]), "n = 12\n");
}

#[test]
fn a_non_blocking_output_is_waited_for() {
    let postulates = (0..100).map(|n| format!("fun {}{n} : Set {{}}\n", "p".repeat(900)));
    let source = String::from_iter(postulates) + "let main = take Nat 9000 (repeat Nat 1000 #)";
    let folder = Folder::with("a.ma", source);
    for words in ["--eval", "--emit core", "--emit core -o /dev/stdout", "--check"] {
        let words = Vec::from_iter(["--prelude", "a.ma"].into_iter().chain(words.split(' ')));
        let expected = folder.compile(&words).expect_status(0);
        let (mut reader, writer) = pipe().unwrap();
        ioctl_fionbio(&writer, true).unwrap();
        let errors = writer.try_clone().unwrap();
        let mut child = folder.compiler(&words).stdout(writer).stderr(errors).spawn().unwrap();
        sleep(PAUSE);
        let mut all = String::new();
        reader.read_to_string(&mut all).unwrap();
        assert!(all.len() > 1 << 16, "{words:?} does not fill a pipe");
        assert!(child.wait().unwrap().success() && all == expected.stderr + &expected.stdout);
    }
}

#[test]
fn no_line_is_held_back_for_one_that_never_comes() {
    let spin = "trustme fun spin : Nat -> Nat { spin n = case n { zero -> spin 1; _ -> spin 0 } }";
    let stream = "let main : Stream Nat # = next # 1 (next # 2 (from (spin 0)))";
    let list = "fun main : List Nat { main = cons 1 (cons 2 (cons (spin 0) nil)) }";
    for main in [stream, list] {
        let folder = Folder::with("a.ma", format!("{spin}\n{main}"));
        let mut command = folder.compiler(&["--prelude", "--eval", "a.ma", "--", "--lines"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines().map_while(Result::ok);
        let (sender, receiver) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(Vec::from_iter(lines.take(2))));
        let first = receiver.recv_timeout(Duration::from_secs(60));
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(first.unwrap(), ["1", "2"]);

        let mut child =
            command.stdout(std::fs::File::create("/dev/full").unwrap()).spawn().unwrap();
        let status = child.wait_timeout(Duration::from_secs(60)).unwrap();
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(status.and_then(|status| status.code()), Some(1));
    }
}

#[test]
fn output_that_cannot_be_written_is_status_1() {
    let folder = Folder::with("a.ma", "let main = from 0");
    folder.compile(&["--prelude", "a.ma"]).expect_status(0);
    for program in ["./a", "$0 --prelude --eval a.ma --"] {
        for rest in [">/dev/full", "--lines >/dev/full", ">&-", "--lines >large"] {
            let outcome = folder.shell(&format!("ulimit -f 8; {program} {rest}"));
            assert_holds(&outcome.expect_status(1).stderr, "cannot write the output");
        }
    }
}

#[test]
fn a_full_standard_error_changes_no_status() {
    let folder = Folder::with("a.ma", "fun main : Nat -> Nat { main zero = 7 }");
    for mode in MODES {
        let run = |words| folder.shell(&format!("$0 --timings --prelude {mode} a.ma -- {words}"));
        assert_eq!(run("--stats 0 2>/dev/full").expect_status(0).stdout, "7\n");
        run("--stats 1 2>/dev/full").expect_status(1);
        run("--nonsense 2>/dev/full").expect_status(2);
    }
}

#[test]
fn output_that_is_cut_short_ends_as_the_executable_ends_it() {
    let missing = "fun f : Nat -> Nat { f zero = 7 } eval let a : Nat = f 0 eval let b : Nat = f 1";
    for (source, words) in [(missing, ""), (ECHO, "-")] {
        let folder = Folder::with("a.ma", source);
        let [evaluated, compiled] =
            MODES.map(|mode| folder.shell(&format!("seq 2 | $0 --prelude {mode} a.ma -- {words}")));
        assert!(evaluated.stdout.ends_with('\n'), "{evaluated:?}");
        assert_eq!((evaluated.status, evaluated.stdout), (compiled.status, compiled.stdout));
    }
}
