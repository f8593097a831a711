//! Programs with effects, on files and streams that go wrong. `--eval` must act as the executable does.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::assert_holds;
use crate::folder::Folder;

const COPY: &str = r#"import Std
let main : IO Unit = do
{ paths <- arguments
; case paths
  { [from, to] -> do
    { read <- readFile from
    ; written <- either (\ reason -> pure (left reason)) (writeFile to) read
    ; printLine (either (\ reason -> reason) (\ _ -> "copied") written)
    }
  ; _ -> readAll >>= print
  }
}"#;

const ENDLESS: &str = r#"import Std
cofun main : IO Unit { main = do { printLine "y"; main } }"#;

const ECHO: &str = r#"import Std
cofun main : IO Unit
{ main = do { print "> "; line <- readLine; maybe (pure unit) (\ it -> do { printLine it; main }) line } }"#;

/// Each starts the program in a shell.
const WAYS: [&str; 2] = ["./a", "$0 --eval a.ma --"];

const ODD_BYTES: &[u8] =
    b"\xef\xbb\xbfcaf\xe9\0\r\n\xf0\x9f\x98\x80\xed\xa0\x80\xed\xb3\xa9\xf0\x9f";

fn compiled(source: &str) -> Folder {
    let folder = Folder::with("a.ma", source);
    folder.compile(&["a.ma"]).expect_status(0);
    folder
}

#[test]
fn any_bytes_come_out_as_they_went_in() {
    let folder = compiled(COPY);
    folder.write("in", ODD_BYTES);
    for way in WAYS {
        let script =
            format!(r#"n=$(printf '\351'); {way} <in >piped; {way} in "$n"; cp "$n" copy"#);
        assert_eq!(folder.shell(&script).expect_status(0).stdout, "copied\n");
        assert_eq!([folder.read("piped"), folder.read("copy")], [ODD_BYTES; 2], "{way}");
    }
}

#[test]
fn a_long_text_survives_the_collector() {
    let folder = compiled(COPY);
    let text = ODD_BYTES.repeat(40_000);
    folder.write("in", &text);
    folder.shell("./a <in >out && MINIAGDA_GC_STRESS=1 ./a in stressed").expect_status(0);
    assert!(folder.read("out") == text && folder.read("stressed") == text);
    let outcome = folder.shell("MINIAGDA_OPTIONS='--memory 8M' ./a <in");
    assert_holds(&outcome.expect_status(1).stderr, "--memory sets in MINIAGDA_OPTIONS");
}

#[test]
fn a_file_that_fails_gives_the_reason() {
    let folder = compiled(COPY);
    for way in WAYS {
        for (paths, reason) in [
            ("missing out", "No such file or directory\n"),
            (". out", "Is a directory\n"),
            ("a.ma missing/out", "No such file or directory\n"),
            ("a.ma /dev/full", "No space left on device\n"),
        ] {
            assert_eq!(folder.shell(&format!("{way} {paths}")).expect_status(0).stdout, reason);
        }
    }
}

#[test]
fn lost_output_is_an_error_but_a_closed_pipe_is_not() {
    let (copy, endless) = (compiled(COPY), compiled(ENDLESS));
    let complaining = compiled(&ENDLESS.replace("printLine", "printError"));
    for way in WAYS {
        for folder in [&copy, &endless] {
            let outcome = folder.shell(&format!("{way} <a.ma >/dev/full")).expect_status(1);
            assert_holds(&outcome.stderr, "cannot write the output");
        }
        let outcome = endless.shell(&format!("({way}; echo $? >&2) | head -n 2"));
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("y\ny\n", "0\n"));
        let outcome =
            complaining.shell(&format!("({way} 2>&1; echo $? >&2) | head -n 1; {way} 2>/dev/full"));
        assert_eq!((&*outcome.stdout, &*outcome.stderr, outcome.status), ("y\n", "0\n", Some(1)));
        assert_holds(
            &copy.shell(&format!("{way} <.")).expect_status(2).stderr,
            "cannot read standard input",
        );
    }
}

#[test]
fn output_is_flushed_before_a_read_waits() {
    let folder = compiled(ECHO);
    for mut command in [folder.command(folder.path("a")), folder.compiler(&["--eval", "a.ma"])] {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut input, mut output) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        let mut seen = Vec::new();
        for line in ["one\r\n", "two\n"] {
            output.read_until(b' ', &mut seen).unwrap();
            input.write_all(line.as_bytes()).unwrap();
        }
        output.read_until(b' ', &mut seen).unwrap();
        drop(input);
        assert_eq!(seen, b"> one\n> two\n> ");
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_loop_runs_in_constant_memory_and_options_come_from_the_environment() {
    let folder = compiled(ECHO);
    let outcome = folder
        .shell("seq 2000000 | MINIAGDA_OPTIONS='--memory 8M --stats' ./a --stats | tail -n 2");
    assert_eq!(outcome.stdout, "> 2000000\n> ");
    assert_holds(&outcome.stderr, "collections");
    let outcome = folder.shell("MINIAGDA_OPTIONS=--memroy ./a").expect_status(2);
    assert_holds(&outcome.stderr, "in MINIAGDA_OPTIONS: unknown option `--memroy`");
}

#[test]
fn a_stream_that_main_names_is_freed_and_a_sequence_takes_no_stack() {
    let folder = compiled(
        "import Std
        cofun fibs : Stream Nat { fibs = 0 :: 1 :: Stream.zipWith (\\ a b -> (a + b) % 1000) fibs (tail fibs) }
        fun idle : Nat -> IO Unit { idle 0 = pure unit; idle (succ n) = print \"\" >> idle n }
        let main : IO Unit = idle 2000000 >> printLine (showNat (Stream.at 3000010 fibs)) >> exit 0 >> print \"no\"",
    );
    // The remainders repeat after 1,500.
    assert_eq!(folder.shell("MINIAGDA_OPTIONS='--memory 24M' ./a").stdout, "55\n");
}

#[test]
fn verify_compares_commands_and_touches_no_file() {
    let source = r#"import Std
let main : IO Unit = do { text <- readFile "a.ma"; done <- writeFile "a.ma" "lost"; either printError print text; exit 7 }"#;
    let folder = compiled(source);
    let report = folder.compile(&["--verify", "a.ma"]).expect_status(0).stdout;
    assert_holds(
        &report,
        "compared the commands of `main` on 20 made-up inputs, 20 of them with the reference",
    );
    let listing =
        folder.shell("echo x | MINIAGDA_OPTIONS='--rehearse 9' ./a").expect_status(0).stdout;
    assert_eq!(listing, "readFile \"a.ma\"\nwriteFile \"a.ma\" \"lost\"\nprint \"x\\n\"\nexit 7\n");
    assert_eq!(folder.read("a.ma"), source.as_bytes());
}

#[test]
fn nothing_unused_of_std_is_compiled() {
    let folder = Folder::with("a.ma", "import Std let main (n : Nat) : Nat = n * n");
    let listing = folder.compile(&["--emit", "optimized", "a.ma"]).expect_status(0).stdout;
    assert_eq!(listing, "fun main(v0):\n  return v0 * v0\n\nmain = main\n");
}
