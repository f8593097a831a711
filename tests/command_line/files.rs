//! Inputs, outputs, temporary files and the linker.

use std::os::unix::process::ExitStatusExt;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::folder::Folder;
use crate::support::run;
use crate::{NAT, SUCCESSOR, assert_holds};

#[test]
fn the_output_is_named_after_the_last_file_and_success_is_silent() {
    let folder = Folder::with("nat.ma", NAT);
    folder.write("two.ma", "eval let two : Nat = 2");
    let outcome = folder.compile(&["nat.ma", "two.ma"]).expect_status(0);
    assert_eq!(outcome.stdout + &outcome.stderr, "");
    assert_eq!(folder.listing(), ["nat.ma", "two", "two.ma"]);
    assert_eq!(folder.shell("./two").stdout, "two = 2\n");
}

#[test]
fn standard_input_is_a_file_without_a_name() {
    let folder = Folder::with("nat.ma", NAT);
    let compile = |arguments| run(&mut folder.compiler(arguments), b"eval let two : Nat = 2");
    assert_eq!(compile(&["--run", "nat.ma", "-"]).stdout, "two = 2\n");
    assert_holds(&compile(&["nat.ma", "-"]).expect_status(2).stderr, "-o PATH");
    assert_holds(&compile(&["--check", "-"]).expect_status(1).stderr, "<stdin>:1:16");
}

#[test]
fn files_as_editors_save_them() {
    let text = "-- café\ndata Nat {\tzero; succ (n : Nat) }\neval let two\u{A0}: Nat = 2";
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = text.chars().map(|character| character as u8).collect();
    let classic_mac = text.replace('\n', "\r").into_bytes();
    for bytes in [windows.into_bytes(), utf16, latin1, classic_mac] {
        assert_eq!(Folder::with("a.ma", bytes).compile(&["--eval", "a.ma"]).stdout, "two = 2\n");
    }
}

#[test]
fn an_unreadable_file_is_named() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    assert_holds(&folder.compile(&["b.ma"]).expect_status(2).stderr, "cannot read `b.ma`");
    assert_holds(&folder.compile(&["."]).expect_status(2).stderr, "is a directory");
    assert_holds(&folder.compile(&["a"]).expect_status(2).stderr, "did you mean `a.ma`?");
    assert_holds(&folder.compile(&["--run", "a.ma", "5"]).expect_status(2).stderr, "-- 5");
}

#[test]
fn a_rejected_program_leaves_the_output_alone() {
    let folder = Folder::with("bad.ma", "let a : Set = Set");
    folder.compile(&["bad.ma"]).expect_status(1);
    assert_eq!(folder.listing(), ["bad.ma"]);
    folder.write("bad", "precious");
    folder.compile(&["bad.ma"]).expect_status(1);
    assert_eq!(folder.read("bad"), b"precious");
}

#[test]
fn no_source_is_overwritten() {
    let folder = Folder::with("plain", SUCCESSOR);
    folder.write("other.ma", NAT);
    folder.shell("ln -s plain soft && ln plain hard").expect_status(0);
    for flags in ["", "-o ./plain", "-o soft", "-o hard", "-o other.ma", "--emit erased -o plain"] {
        let outcome = folder.shell(&format!("$0 plain {flags}")).expect_status(2);
        assert_holds(&outcome.stderr, "would overwrite");
    }
    folder.shell("$0 - -o plain < plain").expect_status(2);
    assert_eq!(folder.read("plain"), SUCCESSOR.as_bytes());
    assert_eq!(folder.read("other.ma"), NAT.as_bytes());
}

#[test]
fn the_output_replaces_the_old_file_in_one_step() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    folder.shell("echo old > a && ln a twin && $0 a.ma").expect_status(0);
    assert_eq!(folder.read("twin"), b"old\n");
    assert!(folder.is_executable("a"));
}

#[test]
fn a_pipe_is_written_to_and_not_replaced() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    let script = "mkfifo pipe; cat pipe > copy & $0 a.ma -o pipe; wait; test -p pipe && $0 a.ma";
    folder.shell(script).expect_status(0);
    assert_eq!(folder.read("copy"), folder.read("a"));
}

#[test]
fn an_unwritable_output_is_named() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    let outcome = folder.compile(&["a.ma", "-o", "missing/a"]).expect_status(2);
    assert_holds(&outcome.stderr, "cannot write `missing/a`");
    assert_holds(&folder.compile(&["a.ma", "-o", "."]).expect_status(2).stderr, "is a folder");
    assert_eq!(folder.listing(), ["a.ma"]);
}

#[test]
fn names_stay_data() {
    let name = "@-Wl,$(touch x); \"q\"";
    let folder = Folder::with(&format!("{name}.ma"), SUCCESSOR);
    folder.compile(&[&format!("{name}.ma")]).expect_status(0);
    assert_eq!(run(folder.command(folder.path(name)).arg("1"), b"").stdout, "2\n");
    assert_eq!(folder.listing().len(), 2);

    let clashing = "fun malloc : Nat -> Nat { malloc zero = 7; malloc (succ n) = write' n }";
    let source = format!("{NAT} let write' (n : Nat) = n {clashing} let main = malloc");
    assert_eq!(Folder::with("a.ma", source).shell("$0 -O0 --run a.ma -- 0").stdout, "7\n");
}

#[test]
fn the_same_source_gives_the_same_bytes() {
    let [first, second] = [(); 2].map(|()| {
        let folder = Folder::with("a.ma", include_str!("../../examples/primes.ma"));
        folder.compile(&["--prelude", "a.ma"]).expect_status(0);
        folder.read("a")
    });
    assert!(first == second);
}

#[test]
fn a_missing_linker_is_named() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    let outcome = run(folder.compiler(&["a.ma"]).env("PATH", "").env_remove("CC"), b"");
    assert_holds(&outcome.expect_status(2).stderr, "the linker `cc` was not found");
    assert_eq!(folder.listing(), ["a.ma"]);
}

#[test]
fn cc_names_the_linker() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    folder.write("failing", "echo 'out of ink' >&2; exit 3");
    let outcome = folder.shell("CC='sh failing' $0 a.ma").expect_status(2);
    assert_holds(&outcome.stderr, "linking with `sh` failed");
    assert_holds(&outcome.stderr, "out of ink");
    assert_holds(&folder.shell("CC=true $0 a.ma").expect_status(2).stderr, "wrote no executable");
    assert_eq!(folder.listing(), ["a.ma", "failing"]);
}

#[test]
fn cc_is_split_as_a_shell_would() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    folder.write("my cc", "echo \"[$1]\" >&2; exit 1");
    let linked_by = |cc| run(folder.compiler(&["a.ma"]).env("CC", cc), b"").expect_status(2).stderr;
    for cc in [r#"sh "my cc" 'two  words'"#, r"sh my\ cc two' '\ words"] {
        assert_holds(&linked_by(cc), "[two  words]");
    }
    assert_holds(&linked_by("sh 'my cc"), "not closed");
}

#[test]
fn cc_may_link_statically() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    folder.write("probe.c", "int main(void) { return 0; }");
    // Some systems come without a static C library.
    if folder.shell("cc -static probe.c").status == Some(0) {
        assert_eq!(
            folder.shell("CC='cc -static' $0 --run a.ma -- 1").expect_status(0).stdout,
            "2\n"
        );
    }
}

#[test]
fn an_interrupt_leaves_no_temporary_files() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    folder.write("slow", "mktemp > /dev/null; touch started; sleep 200");
    let mut compiler = folder.compiler(&["a.ma"]).env("CC", "sh slow").spawn().unwrap();
    while !folder.path("started").exists() {
        assert!(compiler.try_wait().unwrap().is_none(), "the compiler ended before it linked");
        std::thread::sleep(Duration::from_millis(5));
    }
    kill_process(Pid::from_child(&compiler), Signal::TERM).unwrap();
    assert_eq!(compiler.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    assert_eq!(folder.listing(), ["a.ma", "slow", "started"]);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::with("a.ma", "let main = from 0");
    for mode in ["--emit=erased", "--run", "--eval"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.compiler(&["--prelude", mode, "a.ma"]).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{mode}");
    }
}
