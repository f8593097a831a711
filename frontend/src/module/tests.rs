//! Elaboration is not trusted: whatever it gets wrong, the kernel refuses.

#[path = "../../../kernel/tests/rules/corrupter.rs"]
mod corrupter;

use std::cell::Cell;

use miniagdac_kernel::Kernel;
use miniagdac_kernel::syntax::Block;

use super::{Elaborator, load};
use crate::source::Sources;
use crate::{Options, Request};

thread_local! {
    /// Makes size inference claim that every size is below every other.
    pub static IS_BOASTING: Cell<bool> = const { Cell::new(false) };
}

const BASE: &str = include_str!("../../../tests/library/Lib/Base.ma");
const BUDGET: u64 = 10_000_000;

/// `Lib.Base`, continued by `text`.
fn elaborate(text: &str) -> Elaborator {
    let mut sources = Sources::default();
    let main = sources.add("test", format!("{BASE}\n{text}"));
    let modules = load::load(&mut sources, main, None).unwrap_or_else(|it| panic!("{it:?}"));
    let mut elaborator =
        Elaborator::new(&Request::new(Options { budget: BUDGET, ..Options::default() }));
    elaborator.module(&modules[0], &[], true);
    elaborator
}

#[test]
fn false_claims_about_sizes_are_refused() {
    macro_rules! cases {
        ($($name:literal)*) => { [$(include_str!(concat!("../../../tests/reject/modules/", $name, ".ma"))),*] };
    }
    let cases = cases!("filters_stream" "grows" "grows_by_cast" "grows_by_let" "own_tail" "reads_ahead" "tail_by_let");
    IS_BOASTING.set(true);
    for case in cases {
        let text = case.replace("import Lib.Base", "");
        let elaborator = crate::with_deep_stack(|| elaborate(&text));
        let looping = elaborator.evaluator.globals.functions.values().next_back().unwrap();
        assert!(looping.accepted.is_none() && !elaborator.errors.is_empty(), "{case}");
    }
    // The boast is heard: the kernel refuses it even where the truth would have done.
    let honest = "fun twice : Nat -> Nat & Nat { twice n = (n + n, n) }
        fun down : Nat -> Nat { down 0 = 0; down (succ n) = case twice n { (_, m) -> down m } }";
    for is_boasting in [true, false] {
        IS_BOASTING.set(is_boasting);
        assert_eq!(
            crate::with_deep_stack(|| elaborate(honest)).errors.len(),
            usize::from(is_boasting)
        );
    }
}

/// The last two declarations hold only if `answer` computes a number.
const PROGRAM: &str = "
fun sort : List Nat -> List Nat
{ sort [] = []
; sort (p :: xs) = sort (filter (\\ x -> x <= p) xs) ++ p :: sort (filter (\\ x -> succ p <= x) xs)
}
cofun fibs : Stream Nat { fibs = 0 :: 1 :: zipWith (+) fibs (tail fibs) }
fun Result : Bool -> Set { Result true = Nat; Result false = Nat & Nat }
fun cast : {A, B : Bool} -> [Id A B] -> Bool -> Bool { cast refl b = b }
let pick (b : Bool) : Result b = if b then 1 else (2, 3)
fun total : List Nat -> Nat { total [] = 0; total (x :: xs) = x + total xs }
let answer : Nat = let (a, b) = pick (cast @true refl false) in total (sort [a, nth 4 fibs, pick true, b])
fun isNumber : Nat -> Bool { isNumber 0 = true; isNumber (succ n) = isNumber n }
let computes : Id (isNumber answer) true = refl
";

#[test]
fn corrupted_core_is_refused_or_still_computes() {
    crate::with_deep_stack(|| {
        let elaborator = elaborate(PROGRAM);
        assert_eq!(elaborator.errors, []);
        let kernel: &Kernel = &elaborator.kernel;
        let types = kernel.data_types().iter().map(|it| Block::Data(vec![it.clone()]));
        let functions = kernel.functions().iter().map(|it| Block::Functions(vec![it.clone()]));
        corrupter::assert_refused_or_computes(types.chain(functions).collect(), 600, BUDGET);
    });
}
