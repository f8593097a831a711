//! The compiler as a Unix tool: its flags, files, messages and limits.

mod effects;
mod files;
mod flags;
mod folder;
mod format;
mod imports;
mod limits;
mod messages;
mod outputs;
mod repl;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod verify;

const NAT: &str = "data Nat { zero; succ (n : Nat) }\n";

/// Prints its argument plus one.
const SUCCESSOR: &str = "data Nat { zero; succ (n : Nat) }\nlet main (n : Nat) : Nat = succ n\n";

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
