//! `--repl`, on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::folder::Folder;
use crate::support::run;
use crate::{NAT, assert_holds};

/// The answers, and the messages in the short format.
fn session_in(folder: &Folder, flags: &[&str], script: &str) -> (String, String) {
    let mut command = folder.compiler(&["--repl", "--message-format=short"]);
    let outcome = run(command.args(flags), script.as_bytes()).expect_status(0);
    (outcome.stdout, outcome.stderr)
}

fn session(flags: &[&str], script: &str) -> (String, String) {
    session_in(&Folder::with("unused", ""), flags, script)
}

#[track_caller]
fn assert_answers(flags: &[&str], script: &str, answers: &str) {
    assert_eq!(session(flags, script), (answers.to_owned(), String::new()));
}

/// A session that is fed one entry at a time.
struct Conversation {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Conversation {
    fn start(folder: &Folder, flags: &[&str]) -> Conversation {
        let mut command = folder.compiler(&["--repl"]);
        command.args(flags).stderr(Stdio::null());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Conversation { answers: BufReader::new(child.stdout.take().unwrap()), child }
    }

    fn say(&mut self, entries: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{entries}").unwrap();
    }

    fn ask(&mut self, entries: &str) -> String {
        self.say(entries);
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        line.trim_end().to_owned()
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

#[test]
fn expressions_run_with_machine_arithmetic() {
    let script = "import Std\nlet double (n : Nat) : Nat = n + n\ndouble (10 ^ 20)\n:type double\n";
    assert_answers(&[], script, "200000000000000000000\ndouble : Nat -> Nat\n");
    assert_answers(
        &["--prelude"],
        "pow 10 20\n:t pow 2\n",
        "100000000000000000000\npow 2 : Nat -> Nat\n",
    );
}

#[test]
fn a_bare_session_imports_the_library_only_if_it_needs_it() {
    assert_answers(&[], "6 * 7\n", "42\n");
    assert_answers(&[], &format!("{NAT}succ zero"), "1\n");
}

#[test]
fn values_of_any_type_are_shown() {
    let script = "2 - 5 : Int\n[] : List Nat\n\"a\", 'b'\nnot\nlet x = 1 in x\neval let y = 2\ny\n";
    assert_answers(&[], script, "-3\n[]\n(\"a\", 'b')\n<function>\n1\ny = 2\n2\n");
    assert_holds(&session(&[], "reverse\n").0, "reverse : {A : Set} -> List A -> List A");
}

#[test]
fn a_later_declaration_hides_an_earlier_one() {
    let script = "let x : Nat = 1\nlet y : Nat = x\nlet x : Nat = succ x\nx\ny\n\
        data T { a; b }\ndata T { c; a }\nlet t : T = a\nt\ncheck let x : T = c\nx\n";
    assert_answers(&["--prelude"], script, "2\n1\na\n2\n");
    assert_answers(&[], &format!("{NAT}{script}a\n"), "2\n1\na\n2\na\n");
    let operator = "fun f : Nat -> Nat -> Nat { f a b = a }\ninfixl 6 % = f\n1 % 2\n";
    let again = operator.replace("= a", "= b").replace("infixl 6", "infixr 2");
    assert_answers(&[], &format!("{NAT}{operator}{again}"), "1\n2\n");
    assert_holds(&session(&[], "data T { a; a }\n").1, "twice");
}

#[test]
fn entries_may_take_several_lines() {
    let script = "fun f : Nat -> Nat\n{ f 0 = 1\n-- a comment\n\n; f (succ n) =\n    2 * f n\n}\n\
        let x = f\n  10\nx\nlet y = 1 in\ny + y\n\
        mutual {\nfun a : Nat -> Nat { a 0 = 0; a (succ n) = b n }\n\nfun b : Nat -> Nat { b n = 7 }\n}\n\
        {- a\ncomment -}\na 1";
    assert_answers(&[], script, "1024\n2\n7\n");
    assert_answers(&[], &script.replace('\n', "\r\n"), "1024\n2\n7\n");
}

#[test]
fn a_mistake_loses_nothing_and_swallows_nothing() {
    let mistakes = [
        "nonsense",
        "let x = nonsense",
        "let x : Bool = 2",
        "let y =",
        "(1 +",
        "fun f : Nat {",
        "fun f : Nat -> Nat\n{ f = )\n; f = 1\n}",
        "fun loop : Nat -> Nat { loop n = loop n }",
        "\"open",
        "x = 2",
        "import Missing",
        ":load missing.ma",
        ":type let x = 1",
        ":frobnicate",
        "?",
    ];
    let script: String = mistakes.iter().map(|mistake| format!("{mistake}\nx\n")).collect();
    let (answers, messages) = session(&[], &format!("import Std\nlet x = 1\n{script}"));
    assert_eq!(answers, "1\n".repeat(mistakes.len()), "{messages}");
    assert_eq!(messages.lines().count(), mistakes.len(), "{messages}");
}

#[test]
fn positions_are_those_of_what_was_typed() {
    for flags in [&[][..], &["--prelude"]] {
        let script = "let one : Nat = 1\nsucc oen\n:type  oen\nlet two : Nat =\n  oen\none : Nta\n";
        let messages = session(flags, script).1;
        let places: Vec<_> = messages.lines().filter_map(|it| it.split(' ').nth(1)).collect();
        assert_eq!(places, ["<input>:1:6:", "<input>:1:8:", "<input>:2:3:", "<input>:1:7:"]);
    }
}

#[test]
fn a_loaded_module_shows_its_private_names_and_its_imports() {
    let folder = Folder::with("a b.ma", "import Lib\nprivate let two = succ one\neval let e = two");
    folder.write("Lib.ma", format!("module Lib {NAT} let one : Nat = 1"));
    folder.write("Other.ma", "module Other import Lib let three : Nat = 3");
    let script = ":load a b.ma\ntwo, one\nimport Other as O\nO.three\n:quit\n1";
    assert_eq!(session_in(&folder, &[], script), ("(2, 1)\n3\n".into(), String::new()));
}

#[test]
fn a_classic_program_keeps_its_warnings_and_its_failures() {
    let folder =
        Folder::with("a.ma", format!("{NAT}fun pred : Nat -> Nat {{ pred (succ n) = n }}"));
    let (answers, messages) = session_in(&folder, &["a.ma"], "pred 0\npattern two = 2\npred two\n");
    assert_eq!(answers, "1\n");
    assert_eq!(messages.matches("warning: a.ma:2:").count(), 1, "{messages}");
    assert_eq!(messages.matches("error: ").count(), 1, "{messages}");
    folder.compile(&["--repl", "missing.ma"]).expect_status(2);
}

#[test]
fn reloading_keeps_what_it_can() {
    let file = |value: &str| format!("module A {NAT} let x : Nat = {value}");
    let folder = Folder::with("a.ma", file("1"));
    let mut repl = Conversation::start(&folder, &["a.ma"]);
    assert_eq!(repl.ask("let y = succ x\nlet x : Nat = 9\nx, y"), "(9, 2)");
    folder.write("a.ma", file("oops"));
    assert_eq!(repl.ask(":reload\nx, y"), "(9, 2)");
    folder.write("a.ma", file("5"));
    assert_eq!(repl.ask(":load slip.ma\n:r\nx, y"), "(5, 6)");
    folder.write("a.ma", file("5").replace("let x", "let z"));
    assert_eq!(repl.ask(":r\ny\nz"), "5");
    folder.write("a.ma", file("7"));
    assert_eq!(repl.ask(":r\ny"), "8");
}

#[test]
fn an_interrupt_stops_only_what_is_running() {
    let folder = Folder::with("unused", "");
    let mut repl = Conversation::start(&folder, &["--prelude", "--budget=1000000000000"]);
    repl.say("trustme fun spin : Nat -> Nat { spin zero = zero; spin (succ n) = spin (succ (succ n)) }\nlet x : Nat = 7");
    for endless in ["spin 1", "let p : Id Nat (spin 1) 0 = refl"] {
        assert_eq!(repl.ask(&format!(":t x\n{endless}")), "x : Nat");
        let Conversation { child, answers } = &mut repl;
        std::thread::scope(|scope| {
            let answer = scope.spawn(|| answers.read_line(&mut String::new()).unwrap());
            // An interrupt may come too early, or stop the question after it.
            while !answer.is_finished() {
                kill_process(Pid::from_child(child), Signal::INT).unwrap();
                writeln!(child.stdin.as_ref().unwrap(), ":t x").unwrap();
                std::thread::sleep(Duration::from_millis(500));
            }
        });
        repl.say("x");
        let mut answers = (&mut repl.answers).lines().map(Result::unwrap);
        assert_eq!(answers.find(|line| line != "x : Nat").as_deref(), Some("7"));
    }
}

#[test]
fn effects_are_performed_and_read_only_the_lines_that_they_ask_for() {
    let script = "let main : IO Unit = printLine \"hello\"\nmain\n1\neval let two = 2\n\
        do { a <- readLine; b <- readLine; forEach [b, a] \\ it -> case it { just s -> printLine s; _ -> exit 1 } }\n\
        first\nsecond\nexit 3 : IO Unit\n3\ndo { rest <- readAll; print rest }\n4 + 4\n";
    let (answers, messages) = session(&[], script);
    assert_eq!(answers, "hello\n1\ntwo = 2\nsecond\nfirst\n3\n4 + 4\n");
    assert_eq!(messages, "Ended with status 3.\n");
    assert_holds(&session(&[], "readLine").1, "`Command (Maybe String)` is not shown");
}

#[test]
fn loading_may_change_the_dialect() {
    let folder = Folder::with("classic.ma", format!("{NAT}let two : Nat = 2"));
    folder.write("M.ma", "module M");
    let script = "import Std\nlet s = \"a\"\n:load classic.ma\ntwo\n:load M.ma\ns\n";
    let (answers, messages) = session_in(&folder, &[], script);
    assert_eq!(answers, "2\n\"a\"\n");
    assert_eq!(messages.matches("Set aside").count(), 2, "{messages}");
}

#[test]
fn a_classic_numeral_or_constructor_needs_no_type() {
    let script = "3\nsucc zero\ntrue\ncons true nil\n:t cons 1 nil\nscons # 1 (snil #)\n\
        data T { a; b }\ndata T { a }\na\n:t a\n";
    let answers = "3\n1\ntrue\ncons true nil\ncons 1 nil : List Nat\nscons 1 snil\na\na : T\n";
    assert_answers(&["--prelude"], script, answers);
}

#[test]
fn arguments_are_for_effects_and_options_are_for_values() {
    let script = "Stream.repeat 1\ndo { words <- arguments; forEach words printLine }\n";
    assert_answers(&["--", "a", "--depth", "1"], script, "next 1 ...\na\n--depth\n1\n");
}
