//! Shows that verification can fail: each test plants one fault, in what a stage hands on or in the
//! code generator itself, and expects that stage to be blamed.

use std::rc::Rc;

use miniagdac_erase::ir::{Atom, Comparison, Exit, Expr, Operator, Program, Suspension, Var};
use miniagdac_frontend::source::Sources;

use super::{Difference, Options, Report, Stage, Verifier};

const NUMBERS: &str = "
    data Nat : Set { zero : Nat; succ : Nat -> Nat }
    fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }";

const TREES: &str = "
    data Tree : Set { tip : Tree; fork : Tree -> Tree -> Tree }
    fun grow : Tree -> Tree { grow tip = tip; grow (fork l r) = fork (grow l) (fork r r) }";

const STREAMS: &str = "
    data Bit : Set { o : Bit; l : Bit }
    sized codata Bits : Size -> Set { next : [i : Size] -> Bit -> Bits i -> Bits ($ i) }
    cofun ones : [i : Size] -> Bits i { ones ($ i) = next i l (ones i) }
    record Str -(i : Size) { str (hd : Bit) (tl : [j < i] -> Str j) } fields hd, tl
    fun same : [i : Size] -> Bit -> Str i { same i b .hd = b; same i b .tl (j < i) = same j b }";

const NATIVE: Stage = Stage::Native { is_optimized: true, is_stressed: false };

fn verify(source: &str, inspect: &dyn Fn(Stage, &mut Program)) -> Report {
    verify_with("", source, inspect)
}

fn verify_with(library: &str, source: &str, inspect: &dyn Fn(Stage, &mut Program)) -> Report {
    miniagdac_frontend::with_deep_stack(|| {
        let mut sources = Sources::default();
        sources.add_library("library.ma", library.to_owned());
        sources.add("test.ma", source.to_owned());
        let sources = Rc::new(sources);
        let checked = miniagdac_frontend::check(sources.clone(), &Default::default());
        let optimizer = Default::default();
        let safe = miniagdac_frontend::Options { safe: true, ..Default::default() };
        let is_safe = miniagdac_frontend::check(sources, &safe).program.is_some();
        let options = Options {
            prefix: String::new(),
            seed: 0,
            inputs: 20,
            steps: 20_000,
            is_optimized: true,
            optimizer,
            is_safe,
            is_total: false,
        };
        Verifier::new(checked.program.expect("a well-typed program"), &options, inspect)
            .run()
            .unwrap()
    })
}

#[track_caller]
fn caught(source: &str, stage: Stage, plant: impl Fn(&mut Program)) -> Difference {
    let report = verify(source, &|current, program| {
        if current == stage {
            plant(program);
        }
    });
    let difference = report.difference.expect("the fault is caught");
    assert_eq!(difference.stage, stage);
    difference
}

fn in_expressions(change: impl Fn(&mut Expr)) -> impl Fn(&mut Program) {
    move |program| {
        program.functions.iter_mut().for_each(|function| function.body.for_each_expr_mut(&change))
    }
}

#[test]
fn without_a_fault_there_is_no_difference() {
    for source in [NUMBERS, TREES, STREAMS] {
        let report = verify(source, &|_, _| {}).to_string();
        assert!(report.contains("no difference") && report.contains("skipped: 0"), "{report}");
    }
}

#[test]
fn erasure_drops_a_kept_argument() {
    let difference = caught(
        NUMBERS,
        Stage::Erased,
        in_expressions(|expr| {
            if let Expr::Call(_, arguments) = expr
                && let [_, last] = &mut arguments[..]
            {
                *last = Atom::Dummy;
            }
        }),
    );
    assert_eq!(
        [difference.expression, difference.expected, difference.found],
        ["add 0 0", "0", "_"]
    );
}

#[test]
fn erasure_swaps_two_fields() {
    let difference = caught(
        TREES,
        Stage::Erased,
        in_expressions(|expr| {
            if let Expr::Field(_, _, field) = expr {
                *field = 1 - *field;
            }
        }),
    );
    let smallest = ["grow (fork tip (fork tip tip))", "grow (fork (fork tip tip) tip)"];
    assert!(smallest.contains(&&*difference.expression), "not shrunk: {difference}");
}

#[test]
fn erasure_leaves_out_a_delay() {
    let difference = caught(
        STREAMS,
        Stage::Erased,
        in_expressions(|expr| {
            if let Expr::Suspend(Suspension::Thunk, id, arguments) = expr {
                *expr = Expr::Call(*id, arguments.clone());
            }
        }),
    );
    assert_eq!(difference.expression, "ones #");
}

#[test]
fn the_optimiser_picks_a_wrong_closed_form() {
    let difference = caught(
        NUMBERS,
        Stage::Optimized,
        in_expressions(|expr| {
            if let Expr::Arithmetic(operator @ Operator::Add, ..) = expr {
                *operator = Operator::Subtract;
            }
        }),
    );
    assert_eq!(
        [difference.expression, difference.expected, difference.found],
        ["add 0 1", "1", "0"]
    );
}

#[test]
fn the_optimiser_loses_the_sharing_of_a_memo() {
    let difference = caught(
        STREAMS,
        Stage::Optimized,
        in_expressions(|expr| {
            if let Expr::Suspend(Suspension::Memo, id, arguments) = expr {
                *expr = Expr::Closure(*id, arguments.clone());
            }
        }),
    );
    assert_eq!(difference.found, "str o <function>");
}

#[test]
fn the_optimiser_loses_a_variable() {
    let difference = caught(NUMBERS, Stage::Optimized, |program| {
        program.functions[0].body.exit = Exit::Tail(Expr::Atom(Var(u32::MAX).into()));
    });
    assert!(difference.found.contains("is not in scope"), "{difference}");
}

#[test]
fn the_optimiser_breaks_what_no_earlier_stage_can_finish() {
    let source = format!("{NUMBERS} eval let big : Nat = add 99999999999 1");
    let plant = in_expressions(|expr| {
        if matches!(expr, Expr::Atom(atom) if *atom == Atom::number(100_000_000_000)) {
            *expr = Expr::Arithmetic(Operator::Add, Atom::Dummy, Atom::Dummy);
        }
    });
    let difference = caught(&source, Stage::Optimized, plant);
    assert_eq!([difference.expression, difference.expected], ["big", "could not finish"]);
}

#[test]
fn the_code_generator_compares_the_wrong_way() {
    let source = format!("{NUMBERS} fun odd : Nat -> Nat {{ odd 2 = 7; odd n = n }}");
    let difference = caught(&source, NATIVE, |program| {
        for function in &mut program.functions {
            function.body.for_each_block_mut(&mut |block| match &mut block.exit {
                Exit::If(comparison @ Comparison::Equal, _, right, ..)
                    if *right == Atom::number(2) =>
                {
                    *comparison = Comparison::Less
                }
                _ => {}
            });
        }
    });
    assert_eq!([difference.expression, difference.expected, difference.found], ["odd 0", "0", "7"]);
}

#[test]
fn the_code_generator_loads_through_a_wrong_pointer() {
    let difference = caught(TREES, NATIVE, |program| {
        // The optimiser may have copied the type.
        let is_fork: Vec<_> = program.constructors.iter().map(|it| &*it.name == "fork").collect();
        in_expressions(|expr| match expr {
            Expr::Field(object, id, _) if is_fork[id.0 as usize] => *object = Atom::number(0),
            _ => {}
        })(program)
    });
    assert_eq!(difference.expression, "grow (fork tip tip)");
    assert!(difference.found.starts_with("no value"), "{difference}");
}

#[cfg(debug_assertions)]
mod in_the_code_generator {
    use miniagdac_backend::fault::Fault;

    use super::{NATIVE, verify_with};

    /// The operands are two variables, a variable and a literal, and two elements of a list.
    const PRODUCTS: [&str; 4] = [
        "let f (a, b : Nat) : Nat = mul a b",
        "let f (a : Nat) : Nat = mul a 2",
        "let f (a : Nat) : Nat = mod (mul 31 (succ a)) 1000003",
        "fun f : List Nat -> Nat { f (cons a (cons b rest)) = mul a b; f short = 0 }",
    ];

    fn is_caught(fault: Fault) {
        // The fault ends with the thread.
        let search = move || {
            fault.plant();
            for product in PRODUCTS {
                let report = verify_with(include_str!("../prelude.ma"), product, &|_, _| {});
                let difference = report.difference.unwrap_or_else(|| panic!("missed in {product}"));
                assert_eq!(difference.stage, NATIVE, "{difference}");
            }
        };
        std::thread::spawn(search).join().unwrap();
    }

    #[test]
    fn a_product_is_not_tested_for_overflow() {
        is_caught(Fault::UncheckedProduct);
    }

    #[test]
    fn a_big_product_is_computed_as_a_sum() {
        is_caught(Fault::BigProductAsSum);
    }
}

#[test]
fn a_result_depends_on_an_erased_argument() {
    let source = format!("{NUMBERS} trustme let leak [n : Nat] : Nat = n");
    let difference = verify(&source, &|_, _| {}).difference.expect("the leak is caught");
    assert!(matches!(difference.stage, Stage::OtherErasedArguments(_)), "{difference}");
}

#[test]
fn an_endless_run_and_a_missing_clause_are_undecided() {
    let source = format!(
        "{NUMBERS}
        trustme fun spin : Nat -> Nat {{ spin n = spin n }}
        fun none : Nat -> Nat {{}}
        fun far : Nat -> Nat {{ far 1000 = none 0 }}"
    );
    let report = verify(&source, &|_, _| {}).to_string();
    assert!(report.starts_with("compared 1 definition "), "{report}");
    assert!(report.contains("spin: undecided: it used up the budget"), "{report}");
    assert!(report.contains("far: undecided: it reached a missing clause"), "{report}");
}
