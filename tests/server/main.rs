//! Conversations with `miniagdac --lsp`. In a text, `‸` marks the cursor.

mod actions;
mod client;
mod diagnostics;
mod names;
mod questions;
mod random;
mod robustness;

const NATURALS: &str = "data Nat : Set { zero : Nat; succ (n : Nat) : Nat }
fun add : Nat -> Nat -> Nat { add zero n = n; add (succ m) n = succ (add m n) }
";
