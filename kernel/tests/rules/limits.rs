//! Large inputs stay within a budget that only a cheap algorithm meets, and endless ones stop.

use miniagdac_kernel::Fault::*;
use miniagdac_kernel::Kernel;

use crate::{accepts, blocks, kernel_with};

fn each(range: std::ops::Range<usize>, part: impl Fn(usize) -> String) -> String {
    range.map(part).collect()
}

fn on_a_deep_stack(work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(work);
    thread.expect("a thread").join().expect("no failure");
}

const POWER: &str = "fun power : Nat -> Nat { zero = Nat 1; (succ n) = add (power n) (power n) }";

#[test]
fn a_long_computation_runs_out_of_steps() {
    on_a_deep_stack(|| {
        refuses!(
            &format!(
                "{POWER} fun p : Id Nat (power (Nat 99)) (add zero (power (Nat 98))) {{ = refl }}"
            ),
            OutOfBudget
        );
    });
}

#[test]
fn a_deep_computation_runs_out_of_stack() {
    let mut blocks =
        blocks(&format!("{POWER} fun p : Id Nat (power (Nat 99999999)) zero {{ = refl }}"));
    let (last, mut kernel) = (blocks.pop().expect("a block"), Kernel::new(u64::MAX));
    blocks.into_iter().for_each(|block| kernel.check(block).expect("an accepted block"));
    assert!(matches!(kernel.check(last).map_err(|error| error.fault), Err(OutOfBudget)));
}

#[test]
fn a_loop_under_a_false_assumption_stops() {
    refuses!(
        "fun cast : [A : Set] -> [B : Set] -> [p : Same A B] -> A -> B { A B same a = a }
         fun half : [p : Same Nat (Nat -> Nat)] -> Nat -> Nat { p n = cast [Nat] [Nat -> Nat] [p] n n }
         fun f : [p : Same Nat (Nat -> Nat)] -> [q : Same (Nat -> Nat) Nat]
           -> Id Nat (half [p] (cast [Nat -> Nat] [Nat] [q] (half [p]))) zero { p q = refl }",
        OutOfBudget
    );
}

#[test]
fn a_refused_block_leaves_no_trace() {
    let mut blocks = blocks("fun f : Empty { = f } fun g : Empty { = f }");
    let refused = blocks.split_off(blocks.len() - 2);
    let mut kernel = kernel_with(blocks);
    let count = kernel.functions().len();
    refused.into_iter().for_each(|block| assert!(kernel.check(block).is_err()));
    assert_eq!(kernel.functions().len(), count);
}

#[test]
fn calls_are_compared_before_they_are_unfolded() {
    accepts(&format!(
        "{POWER} fun big : Nat {{ = power (Nat 99) }} fun p : Id Nat big (power (Nat 99)) {{ = refl }}"
    ));
}

#[test]
fn conversion_keeps_sharing() {
    let chain = |x: &str| {
        let link = |n| format!("fun {x}{} : Tree {{ = node {x}{n} {x}{n} }} ", n + 1);
        format!("fun {x}0 : Tree {{ = leaf }} {}", each(0..60, link))
    };
    let (a, b) = (chain("a"), chain("b"));
    accepts(&format!(
        "data Tree {{ leaf; node (l : Tree) (r : Tree) }} {a} {b}
         fun p : Id Tree a60 b60 {{ = refl }} fun f : Id Tree a60 b60 -> Nat {{ refl = zero }}"
    ));
}

#[test]
fn a_failed_comparison_is_not_repeated() {
    let tower = |x: &str| format!("{}{x}{}", "(twice ".repeat(60), ")".repeat(60));
    let (x, y) = (tower("x"), tower("y"));
    refuses!(
        &format!(
            "fun twice : Nat -> Nat {{ n = add n n }}
             fun p : (x : Nat) -> (y : Nat) -> Id Nat {x} {y} {{ x y = refl }}"
        ),
        Mismatch
    );
}

#[test]
fn long_terms_cost_their_length() {
    on_a_deep_stack(|| {
        let list = format!("{}nil{}", "(cons (Nat 7) ".repeat(10_000), ")".repeat(10_000));
        accepts(&format!("fun xs : List Nat {{ = {list} }}"));
        let cases =
            "case n { zero -> top; (succ n) -> ".repeat(5_000) + "f top n" + &"}".repeat(5_000);
        accepts(&format!("fun f : Nat -> Nat -> Nat {{ top n = {cases} }}"));
        let lets = "let n : Nat = f m (succ n) in ".repeat(5_000);
        accepts(&format!("fun f : Nat -> Nat -> Nat {{ zero n = n; (succ m) n = {lets} n }}"));
    });
}

#[test]
fn a_wide_match_is_not_split_into_all_its_cases() {
    let row = |places: [usize; 2], last: &str| {
        let pattern = |at| if places.contains(&at) { "true " } else { "b " }.to_owned();
        format!("{}{last} = zero; ", each(0..60, pattern))
    };
    let clauses = each(0..30, |at| row([at, at + 30], "b")) + &row([99, 99], "true");
    let function = format!("fun f : {} Nat {{ {clauses}", "Bool -> ".repeat(61));
    accepts(&format!("{function} {} }}", row([99, 99], "false")));
    refuses!(&format!("{function} }}"), MissingCase { .. });
}

#[test]
fn a_numeral_pattern_costs_its_digits() {
    accepts(
        "fun f : Nat -> Bool -> Nat { (Nat 1000000000000) true = zero; n true = n; zero b = zero; (succ n) false = n }",
    );
    refuses!("fun f : Nat -> Nat { (Nat 1000000000000) = zero; zero = zero }", MissingCase { .. });
}

#[test]
fn permuted_arguments_do_not_multiply_the_calls() {
    let registers = |from: usize, to: usize| {
        each(0..12, |at| format!("r{} ", if at == to { from } else { at }))
    };
    let moves = each(0..144, |at| {
        format!("(succ n) {}= run n {}; ", registers(0, 0), registers(at / 12, at % 12))
    });
    accepts(&format!(
        "fun run : {} Nat {{ {moves} n {}= n }}",
        "Nat -> ".repeat(13),
        registers(0, 0)
    ));
}

#[test]
fn a_large_block_is_checked_quickly() {
    let ring = |first: &str| {
        let member = |n| format!(" and fun f{n} : Nat -> Nat {{ n = f{} n }}", (n + 1) % 100);
        format!(
            "fun f0 : Nat -> Nat {{ zero = zero; m@(succ n) = f1 {first} }}{}",
            each(1..100, member)
        )
    };
    accepts(&ring("n"));
    refuses!(&ring("m"), NonTermination { cycle } if cycle.len() == 100);
}
