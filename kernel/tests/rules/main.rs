//! The kernel, handed core directly: what each rule accepts, and the nearest thing that it refuses.

/// `refuses!(text, fault)`: every block of the text is accepted but the last, which has this fault.
macro_rules! refuses {
    ($text:expr, $fault:pat $(if $guard:expr)?) => {
        let error = crate::refusal($text);
        assert!(matches!(&error.fault, $fault $(if $guard)?), "{error:?}");
    };
}

mod corrupter;
mod corruption;
mod data;
mod limits;
mod matching;
mod notation;
mod sizes;
mod termination;
mod types;

use miniagdac_kernel::syntax::Block;
use miniagdac_kernel::{Error, Kernel};

const BUDGET: u64 = 5_000_000;

const PRELUDE: &str = "
data Empty {}
data Unit { unit }
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data Id (A : Set) (a : A) : (b : A) -> Set { refl : a }
data Same (A : Set) : (B : Set) -> Set { same : A }
data Pair ++(A : Set) ++(B : Set) { pair (a : A) (b : B) }
data List ++(A : Set) { nil; cons (x : A) (xs : List A) }
data Vec ++(A : Set) : (n : Nat) -> Set { end : zero; more [n : Nat] (x : A) (xs : Vec A n) : (succ n) }
sized N { z; s (n : N <i>) }
codata Stream ++(A : Set) { next (x : A) (xs : Stream <i> A) }
fun add : Nat -> Nat -> Nat { zero n = n; (succ m) n = succ (add m n) }
fun minus : <i> -> N <i> -> N <#> -> N <i> { i (s <j> m) (s <k> n) = minus <j> m n; i m n = m }
fun tail : [A : Set] -> <i> -> Stream <$i> A -> Stream <i> A { A i (next x xs) = xs }
cofun repeat : [A : Set] -> A -> <i> -> Stream <i> A { A a <$j> = next <j> a (repeat [A] a <j>) }
";

fn blocks(text: &str) -> Vec<Block> {
    let mut reader = notation::Reader::default();
    let mut blocks = reader.blocks(PRELUDE);
    blocks.extend(reader.blocks(text));
    blocks
}

fn kernel_with(blocks: Vec<Block>) -> Kernel {
    let mut kernel = Kernel::new(BUDGET);
    blocks.into_iter().for_each(|block| kernel.check(block).expect("an accepted block"));
    kernel
}

fn accepts(text: &str) -> Kernel {
    kernel_with(blocks(text))
}

fn refusal(text: &str) -> Error {
    let mut blocks = blocks(text);
    let last = blocks.pop().expect("a block");
    kernel_with(blocks).check(last).expect_err("the last block is wrong")
}
