//! Each limit holds within 4 GiB of address space.

use crate::folder::Folder;
use crate::support::Outcome;
use crate::{NAT, assert_holds};

fn capped(source: &str, arguments: &str) -> Outcome {
    Folder::with("a.ma", source).shell(&format!("ulimit -v 4194304 && exec $0 a.ma {arguments}"))
}

/// `before` and `after`, each `depth` times, around `middle`.
fn nest(before: &str, middle: &str, after: &str, depth: usize) -> String {
    format!("{}{middle}{}", before.repeat(depth), after.repeat(depth))
}

#[test]
fn source_may_have_64_mebibytes_and_no_more() {
    let largest = " ".repeat(64 << 20);
    capped(&largest, "--check").expect_status(0);
    assert_holds(&capped(&(largest + " "), "--check").expect_status(1).stderr, "limit of 64 MiB");
    assert_holds(&capped("", "--check /dev/zero").expect_status(1).stderr, "limit of 64 MiB");
}

#[test]
fn a_compiler_short_of_memory_says_so() {
    let folder = Folder::with("a.ma", ";".repeat(60 << 20));
    let within = |kibibytes| folder.shell(&format!("ulimit -v {kibibytes} && exec $0 a.ma"));
    assert_holds(&within(500_000).expect_status(2).stderr, "address space");
    assert_holds(&within(2_300_000).expect_status(2).stderr, "memory allocation");
}

#[test]
fn a_stack_that_the_system_refuses_is_no_bug() {
    let script = "ulimit -v 2300000 && MIMALLOC_RESERVE_OS_MEMORY=1500MiB exec $0 --check a.ma";
    let outcome = Folder::with("a.ma", NAT).shell(script).expect_status(2);
    assert_holds(&outcome.stderr, "memory allocation for the compiler's stack failed");
}

#[test]
fn every_other_ulimit_gives_a_message() {
    let folder = Folder::with("a.ma", crate::SUCCESSOR);
    folder.write("a", "precious");
    for (limit, flags, message) in [
        ("-d 2000000", "", "ulimit -d"),
        ("-d 500000", "--check", "ulimit -d"),
        ("-d 3000", "--check", "ulimit"),
        ("-d 20000", "", "ulimit"),
        ("-f 8", "", "file too large"),
        ("-f 1", "--emit obj -o a", "file too large"),
        ("-f 8", "--verify", "file too large"),
        ("-n 6", "", "too many open files"),
    ] {
        let outcome = folder.shell(&format!("ulimit {limit} && exec $0 a.ma {flags}"));
        assert_holds(&outcome.expect_status(2).stderr, message);
        assert_eq!(folder.listing(), ["a", "a.ma"]);
    }
    assert_eq!(folder.read("a"), b"precious");
}

#[test]
fn fifty_thousand_nested_applications_run() {
    let calls = nest("step (", "n", ")", 50_000);
    let source = format!("{NAT} let step (n : Nat) : Nat = succ n let main (n : Nat) = {calls}");
    for mode in ["--run", "--run -O0", "--eval"] {
        assert_eq!(capped(&source, &format!("{mode} -- 7")).expect_status(0).stdout, "50007\n");
    }
}

#[test]
fn nested_cases_take_steps_in_proportion() {
    let cases: String =
        (0..3000).map(|n| format!("case f x {n} {{ zero -> x; (succ y) -> ")).collect();
    let f = "fun f : Nat -> Nat -> Nat { f zero n = n; f (succ m) n = m }";
    let source = format!("{NAT} {f} let deep (x : Nat) : Nat = {cases} x {}", "}".repeat(3000));
    capped(&source, "--check --budget 5000000").expect_status(0);
}

#[test]
fn nesting_up_to_the_limit_is_checked() {
    let source = format!("{NAT} let deep : Nat = {}", nest("succ (", "zero", ")", 100_000));
    capped(&source, "--check").expect_status(0);
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    let deep = |before, middle, after| nest(before, middle, after, 100_002);
    let value = |before, middle, after| format!("let a = {}", deep(before, middle, after));
    let pattern = |before, after| format!("fun f : Set {{ f ({}) = f }}", deep(before, "_", after));
    for source in [
        value("(", "zero", ")"),
        value("succ (", "zero", ")"),
        value("succ <| ", "zero", ""),
        value("zero |> ", "succ", ""),
        value("", "succ", " zero"),
        value("$", "0", ""),
        value("0 + ", "0", ""),
        value("2 * ", "0", ""),
        value("zero, ", "zero", ""),
        value("Nat -> ", "Nat", ""),
        value("Nat & ", "Nat", ""),
        value("(_ : Nat) ", "-> Nat", ""),
        value("(_ : ", "Nat", ") -> Nat"),
        value("\\ _ -> ", "zero", ""),
        value("let _ = zero in ", "zero", ""),
        value("case zero { _ -> ", "zero", "}"),
        value("<", "zero", " : Nat>"),
        pattern("succ (", ")"),
        pattern("succ _ <| ", ""),
        pattern("_, ", ""),
        pattern("$", ""),
        deep("check ", "data A {}", ""),
        deep("mutual {", "data A {}", "}"),
        format!("pattern p n = {}\nlet a = p (p zero)", nest("succ (", "n", ")", 60_000)),
    ] {
        let outcome = capped(&format!("{NAT}{source}"), "--check --message-format=short");
        let messages = outcome.expect_status(1).stderr;
        assert_holds(&messages, "deeper than the limit of 100,000");
        assert_eq!(messages.lines().count(), 1, "{}", &source[..40]);
    }
}

#[test]
fn synonyms_cannot_double_for_ever() {
    let doubling = (0..60).map(|n| format!("pattern p{} = p{n}, p{n}\n", n + 1));
    let patterns = format!("{NAT} pattern p0 = zero\n{}", String::from_iter(doubling));
    let copying = format!("{NAT} pattern p n = n, .n\nlet a = {}", nest("p (", "zero", ")", 60));
    for source in [patterns, copying] {
        assert_holds(&capped(&source, "--check").expect_status(1).stderr, "limit of 1,000,000");
    }
}

#[test]
fn huge_numerals_and_sizes_cost_their_digits() {
    let nines = "9".repeat(20_000);
    let source = format!("{NAT} let size : Size = {nines} eval let n : Nat = succ {nines}");
    for mode in ["--run", "--eval"] {
        let printed = capped(&source, mode).expect_status(0).stdout;
        assert!(printed == format!("n = 1{}\n", "0".repeat(20_000)), "{mode}");
    }
}

#[test]
fn a_loop_under_trustme_ends_at_the_budget() {
    let source = "trustme fun Loop : Set -> Set { Loop A = Loop A }\nlet a : Loop Bool = true";
    let outcome = capped(source, "--prelude --check --budget 100000").expect_status(1);
    assert_holds(&outcome.stderr, "--budget");
}

#[test]
fn the_budget_can_be_raised() {
    let source = "let a : Id Nat (length Nat (range 0 5000)) 5000 = refl";
    capped(source, "--prelude --check --budget 2000").expect_status(1);
    capped(source, "--prelude --check --budget 2000000").expect_status(0);
}

#[test]
fn a_value_nested_a_million_deep_prints() {
    let source = "let main (n : Nat) : List Unit = map Nat Unit (\\ _ -> unit) (range 0 n)";
    let printed = capped(source, "--prelude --run -- 1000000").expect_status(0).stdout;
    assert!(printed == nest("cons unit (", "cons unit nil", ")", 999_999) + "\n");
}

#[test]
fn running_out_of_memory_is_a_message() {
    let heap = "let main (n : Nat) : List Nat = reverse Nat (range 0 n)";
    let stack = "fun main : Nat -> Bool { main zero = true; main (succ n) = not (main n) }";
    for source in [heap, stack] {
        let outcome = capped(source, "--prelude -O0 --run -- --memory 32M 100000000000");
        assert_holds(&outcome.expect_status(1).stderr, "--memory");
    }
}
