//! Modes and options.

use crate::folder::Folder;
use crate::{NAT, SUCCESSOR, assert_holds};

#[test]
fn run_passes_on_arguments_and_status_and_leaves_nothing() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    for mode in ["--run", "--eval"] {
        assert_eq!(folder.compile(&[mode, "a.ma", "--", "41"]).expect_status(0).stdout, "42\n");
        folder.compile(&[mode, "a.ma", "--", "nonsense"]).expect_status(2);
    }
    assert_eq!(folder.listing(), ["a.ma"]);
}

#[test]
fn wrong_usage_exits_2() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    for usage in [
        "",
        "--check",
        "--check --run a.ma",
        "--run -o a a.ma",
        "-O7 a.ma",
        "a.ma -- 5",
        "--check - -",
        "--emit nothing a.ma",
        "--emit core",
        "--emit runtime a.ma",
        "--emit runtime --target aarch64-unknown-linux-gnu",
        "--disable-pass nothing a.ma",
        "--target aarch64-unknown-linux-gnu a.ma",
        "--emit obj --target nothing a.ma",
        "--emit obj --target riscv64gc-unknown-linux-gnu a.ma",
    ] {
        assert!(!folder.shell(&format!("$0 {usage}")).expect_status(2).stderr.is_empty());
    }
    assert_eq!(folder.listing(), ["a.ma"]);
}

#[test]
fn help_version_and_completions() {
    let folder = Folder::with("a.ma", "");
    assert_holds(&folder.compile(&["--help"]).expect_status(0).stdout, "--no-erase");
    let version = folder.compile(&["--version"]).expect_status(0).stdout;
    assert_eq!(version, format!("miniagdac {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert_holds(&folder.compile(&["--completions", shell]).expect_status(0).stdout, "prelude");
    }
}

#[test]
fn zsh_completes_flags_after_a_file() {
    let script = Folder::with("a.ma", "").compile(&["--completions", "zsh"]).stdout;
    assert!(script.contains("'*:files") && !script.contains("'*::"), "{script}");
}

#[test]
fn every_other_target_is_refused_by_name() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    for target in [
        "x86_64-pc-windows-elf",
        "x86_64-pc-windows-gnu-elf",
        "aarch64-pc-windows-msvc-elf",
        "aarch64-apple-darwin-elf",
        "x86_64-apple-darwin",
        "x86_64-ibm-zos-elf",
        "x86_64-unknown-linux-gnux32",
        "aarch64_be-unknown-linux-gnu",
    ] {
        for stage in ["obj", "clif"] {
            let outcome = folder.compile(&["--emit", stage, "--target", target, "a.ma"]);
            assert_holds(
                &outcome.expect_status(2).stderr,
                &format!("unsupported target `{target}`"),
            );
        }
    }
}

#[test]
fn text_stages_go_to_standard_output() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    for stage in ["core", "erased", "optimized", "clif"] {
        assert_holds(&folder.compile(&["--emit", stage, "a.ma"]).expect_status(0).stdout, "main");
    }
    assert_eq!(folder.listing(), ["a.ma"]);
}

#[test]
fn object_files_are_for_the_target() {
    let folder = Folder::with("a.ma", SUCCESSOR);
    for (target, machine) in [("x86_64-unknown-linux-gnu", 62), ("aarch64-unknown-linux-gnu", 183)]
    {
        folder.compile(&["--emit", "obj", "--target", target, "a.ma"]).expect_status(0);
        let object = folder.read("a.o");
        assert_eq!((&object[..4], object[18]), (&b"\x7FELF"[..], machine));
        assert!(!folder.is_executable("a.o"));
    }
}

#[test]
fn a_pass_can_be_switched_off() {
    let source =
        format!("{NAT} let twice (n : Nat) : Nat & Nat = n, n let main (n : Nat) = twice n");
    let folder = Folder::with("a.ma", source);
    let optimized = |flags| folder.shell(&format!("$0 --emit optimized a.ma {flags}")).stdout;
    assert!(!optimized("").contains("twice"));
    assert_holds(&optimized("--disable-pass inline"), "twice");
}

#[test]
fn arithmetic_is_explained() {
    let folder = Folder::with("a.ma", include_str!("../../examples/factorial.ma"));
    let outcome = folder.compile(&["--explain-arithmetic", "a.ma"]).expect_status(0);
    for function in ["plus a b = a + b", "times a b = a * b"] {
        assert_holds(&outcome.stderr, function);
    }
}

#[test]
fn timings_name_each_stage() {
    let outcome = Folder::with("a.ma", SUCCESSOR).compile(&["--timings", "a.ma"]).expect_status(0);
    let stages = outcome.stderr.lines().filter_map(|line| line.split_whitespace().next());
    assert_eq!(Vec::from_iter(stages), ["read", "check", "erase", "optimize", "generate", "link"]);
}

#[test]
fn safe_makes_a_postulate_an_error() {
    let folder = Folder::with("a.ma", "fun Axiom : Set {}");
    assert!(folder.compile(&["--check", "a.ma"]).expect_status(0).stderr.starts_with("warning"));
    let outcome = folder.compile(&["--check", "--safe", "a.ma"]).expect_status(1);
    assert!(outcome.stderr.starts_with("error"));
}

#[test]
fn an_idle_program_compiles_with_a_warning() {
    for source in [NAT, ""] {
        let folder = Folder::with("a.ma", source);
        assert_eq!(folder.compile(&["--check", "a.ma"]).expect_status(0).stderr, "");
        let outcome = folder.compile(&["a.ma"]).expect_status(0);
        assert_holds(&outcome.stderr, "warning: this program does nothing");
        assert_holds(&outcome.stderr, "a.ma:1:1");
        assert_eq!(folder.shell("./a").expect_status(0).stdout, "");
    }
}
