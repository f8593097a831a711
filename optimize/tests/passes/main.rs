//! Each pass, from MiniAgda source: that it fires, what it leaves, and that results stay the same.

mod case;
mod data;
mod integers;
mod work;

use case::Case;
use miniagdac_ir::{Atom, Exit, Expr, Operator, Statement};
use miniagdac_optimize::Pass;

fn is_apply(expr: &Expr) -> bool {
    matches!(expr, Expr::Apply(..))
}

fn is_call(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(..))
}

fn is_construct(expr: &Expr) -> bool {
    matches!(expr, Expr::Construct(..))
}

fn is_suspend(expr: &Expr) -> bool {
    matches!(expr, Expr::Suspend(..))
}

#[test]
fn every_pass_has_a_name_that_reads_back() {
    for &pass in Pass::ALL {
        assert_eq!(pass.name().parse(), Ok(pass));
    }
    assert!("inlining".parse::<Pass>().unwrap_err().contains("inline, "));
}

#[test]
fn a_conditional_function_leaves_no_trace() {
    Case::new(
        "fun count : List Nat -> Nat
         { count nil = 0
         ; count (cons x xs) = if Nat (and (leq 3 x) (not (leq 9 x))) (mix (count xs) 1) (count xs) }
         let main : Nat -> Nat = \\ n -> count (down n)",
    )
    .gives(5, "4")
    .loses(Pass::Simplify, is_suspend);
}

#[test]
fn a_matched_constructor_is_not_rebuilt() {
    let case = Case::new(
        "fun trim : List Nat -> List Nat
         { trim nil = nil; trim (cons zero xs) = trim xs; trim (cons x xs) = cons x xs }
         fun up : Nat -> List Nat -> List Nat { up zero xs = xs; up (succ n) xs = up n (cons n xs) }
         let main : Nat -> List Nat = \\ n -> trim (up n nil)",
    )
    .gives(3, "cons 1 (cons 2 nil)");
    assert_eq!(case.count(is_construct), 1, "{}", case.program);
}

#[test]
fn an_earlier_comparison_decides_a_later_one() {
    let case = Case::new(
        "let main : Nat -> Nat = \\ n -> if Nat (leq 10 n) (if Nat (leq 5 n) 1 2) (if Nat (leq n 9) 3 4)",
    )
    .gives(9, "3")
    .gives(10, "1");
    assert_eq!(case.count_exits(|exit| matches!(exit, Exit::If(..))), 1, "{}", case.program);
}

#[test]
fn constants_are_folded() {
    Case::new("let big : Nat = pow 3 9  let main : Nat -> Nat = \\ n -> add n big")
        .gives(2, "19685")
        .uses(Pass::Fold)
        .loses(Pass::Simplify, is_call);
}

#[test]
fn folding_gives_up_on_long_work_and_on_failure() {
    Case::new(
        "fun tower : Nat -> Nat { tower zero = 1; tower (succ n) = pow 2 (tower n) }
         fun first : List Nat -> Nat { first (cons x xs) = x }
         fun main : Nat -> Nat { main zero = tower 9; main (succ zero) = first nil; main n = n }",
    )
    .gives(2, "2");
}

#[test]
fn a_test_of_a_test_becomes_jumps() {
    let case = Case::new(
        "fun small : List Nat -> Bool
         { small nil = true; small (cons x xs) = if Bool (leq x 5) (small xs) false }
         fun main : Nat -> Nat
         { main n = case small (down n)
           { true -> mix (mix (mix (mix (mix n n) n) n) n) n; false -> mix (mix (mix (mix n 1) 2) 3) 4 } }",
    )
    .gives(1, "61")
    .uses(Pass::ThreadJumps);
    assert_eq!(case.count_exits(|exit| matches!(exit, Exit::Switch(..))), 0, "{}", case.program);
}

#[test]
fn higher_order_functions_are_specialised() {
    Case::new(
        "fun both : (Nat -> Nat -> Nat) -> Nat -> Nat
         { both f zero = 0; both f (succ n) = f (both f n) (both f n) }
         let main : Nat -> Nat = \\ n -> both (\\ a b -> mix (add a n) b) n",
    )
    .gives(5, "65")
    .loses(Pass::Specialize, is_apply);
}

#[test]
fn specialisation_goes_through_mutual_recursion() {
    Case::new(
        "sized data Rose : Size -> Set { rose : [i : Size] -> Nat -> List (Rose i) -> Rose ($ i) }
         fun fold : (Nat -> Nat -> Nat) -> [i : Size] -> Rose i -> Nat
         { fold f i (rose (i > j) a rs) = foldl (Rose j) Nat (\\ h r -> f h (fold f j r)) a rs }
         fun kids : Nat -> List (Rose #)
         { kids zero = nil; kids (succ n) = cons (rose # n (kids n)) (kids n) }
         let main : Nat -> Nat = \\ n -> fold mix # (rose # n (kids n))",
    )
    .gives(4, "73")
    .loses(Pass::Specialize, is_apply);
}

#[test]
fn an_interpreter_is_unrolled_over_a_constant_program() {
    let case = Case::new(
        "data E : Set { input : E; lit : Nat -> E; plus : E -> E -> E; blend : E -> E -> E }
         fun run : E -> Nat -> Nat
         { run input n = n; run (lit k) n = k
         ; run (plus a b) n = add (run a n) (run b n); run (blend a b) n = mix (run a n) (run b n) }
         let code : E = plus (blend (blend input input) (lit 3)) input
         let main : Nat -> Nat = run code",
    )
    .gives(7, "94")
    .loses(Pass::Specialize, is_construct);
    assert!(!case.is_recursive(), "{}", case.program);
}

#[test]
fn a_loop_takes_the_parts_of_a_pair() {
    let case = Case::new(
        "fun go : Nat -> Pair Nat Nat -> Nat
         { go zero (pair a b) = a; go (succ n) (pair a b) = go n (pair b (mix a b)) }
         let main : Nat -> Nat = \\ n -> go n (pair 1 2)",
    )
    .gives(20, "98")
    .without_any(&[Pass::Specialize, Pass::UnboxParameters])
    .uses(Pass::UnboxJoins);
    assert_eq!(case.count(is_construct), 0, "{}", case.program);
}

#[test]
fn a_record_that_a_recursion_passes_on_is_unboxed() {
    let case = Case::new(
        "fun go : Nat -> Pair Nat Nat -> Nat
         { go zero (pair a b) = a; go (succ n) (pair a b) = mix (go n (pair b (mix a b))) a }
         let main : Nat -> Nat = \\ n -> go n (pair 1 2)",
    )
    .gives(20, "59");
    let passes = [Pass::Specialize, Pass::UnboxParameters];
    assert_eq!(passes.map(|pass| case.without(pass).count(is_construct)), [0, 0]);
    assert_ne!(case.without_any(&passes).count(is_construct), 0);
}

#[test]
fn growing_continuations_make_few_copies() {
    let case = Case::new(
        "fun go : List Nat -> (Nat -> Nat) -> Nat
         { go nil k = k 0; go (cons x xs) k = go xs (\\ r -> k (mix r x)) }
         let main : Nat -> Nat = \\ n -> go (down n) (\\ r -> r)",
    )
    .gives(20, "36");
    assert!(case.size() < 100, "{}", case.program);
}

#[test]
fn a_pipeline_of_streams_becomes_a_loop() {
    Case::new(
        "let main : Nat -> Nat = \\ n ->
           digest n 0 (smap (mul 2) # (zip add # (iterate succ 0 #) (iterate (\\ x -> mix x 1) n #)))",
    )
    .gives(20, "13")
    .loses(Pass::FuseStreams, is_suspend)
    .loses(Pass::RunEarly, is_suspend);
}

#[test]
fn a_stream_shared_inside_a_pipeline_is_fused_and_computed_once() {
    let case = Case::new(
        "let main : Nat -> Nat = \\ n ->
           let s : Stream Nat # = iterate (\\ x -> mix x 1) n # in digest n 0 (zip add # s (s .tail))",
    )
    .gives(20, "75")
    .loses(Pass::FuseStreams, is_suspend);
    assert!(case.steps(1000) < case.without(Pass::FuseStreams).steps(1000));
}

#[test]
fn a_stream_with_two_consumers_keeps_its_sharing() {
    let source = |second: &str| {
        format!(
            "let slow : Nat -> Nat = \\ x -> foldl Nat Nat (\\ a b -> mix x 1) 0 (down (add x 200))
             let main : Nat -> Nat = \\ n ->
               let s : Stream Nat # = iterate slow n # in digest {second} (digest n 0 s) s"
        )
    };
    let (once, twice) = (Case::new(&source("1")), Case::new(&source("n")));
    assert!(twice.steps(20) < once.steps(20) * 5 / 4);
    twice.gives(20, "68");
}

#[test]
fn streams_by_copatterns_are_fused() {
    Case::new("let main : Nat -> Nat = \\ n -> digestStr n 0 (adds # (from # 0) (from # n))")
        .gives(20, "94")
        .loses(Pass::FuseStreams, is_suspend);
}

#[test]
fn a_stream_that_refers_to_itself_stays_linear() {
    let case = Case::new(
        "cofun fibs : [i : Size] -> Stream Nat i
         { fibs ($ i) = next i 0 (zip (\\ a b -> mod (add a b) 101) i (next i 1 (fibs i)) (fibs i)) }
         let main : Nat -> Nat = \\ n -> digest n 0 (fibs #)",
    )
    .gives(200, "0");
    assert!(case.steps(2000) < 11 * case.steps(200));
}

#[test]
fn a_growing_stream_makes_few_copies() {
    let case = Case::new(
        "cofun strike : Nat -> Nat -> [i : Size] -> Stream Nat i -> Stream Nat i
         { strike p zero ($ i) (next .i x xs) = next i 0 (strike p p i xs)
         ; strike p (succ k) ($ i) (next .i x xs) = next i x (strike p k i xs) }
         cofun sieve : [i : Size] -> Stream Nat i -> Stream Nat i
         { sieve ($ i) (next .i zero xs) = next i 0 (sieve i xs)
         ; sieve ($ i) (next .i (succ p) xs) = next i (succ p) (sieve i (strike p p i xs)) }
         let main : Nat -> Nat = \\ n -> digest n 0 (sieve # (iterate succ 2 #))",
    )
    .gives(20, "42");
    assert!(case.size() < 600, "{}", case.size());
}

#[test]
fn a_constant_stream_that_is_read_once_is_fused() {
    Case::new(
        "let naturals : Stream Nat # = iterate succ 0 #
         let main : Nat -> Nat = \\ n -> digest n 0 naturals",
    )
    .gives(20, "36")
    .loses(Pass::DemoteConstants, is_suspend);
}

#[test]
fn a_constant_that_a_loop_reads_is_computed_once() {
    let case = Case::new(
        "let slow : Nat = foldl Nat Nat mix 0 (down 5000)
         let main : Nat -> Nat = \\ n -> foldl Nat Nat (\\ h x -> mix h slow) 0 (down n)",
    );
    assert!(case.steps(100) < 2 * case.steps(1));
}

#[test]
fn a_pipeline_of_lists_becomes_a_loop() {
    Case::new(
        "let main : Nat -> Nat = \\ n ->
           foldl Nat Nat mix 0 (map Nat Nat (\\ x -> mul x x) (filter Nat (\\ x -> leq x 9) (down n)))",
    )
    .gives(20, "48")
    .loses(Pass::FuseData, is_construct);
}

#[test]
fn a_tree_that_is_only_folded_is_not_built() {
    Case::new(
        "data Tree : Set { leaf : Tree; node : Tree -> Nat -> Tree -> Tree }
         fun grow : Nat -> Nat -> Tree
         { grow zero v = leaf; grow (succ d) v = node (grow d (mul 2 v)) v (grow d (succ (mul 2 v))) }
         fun walk : Tree -> Nat { walk leaf = 0; walk (node l v r) = mix (walk l) (add v (walk r)) }
         let main : Nat -> Nat = \\ n -> walk (grow n 1)",
    )
    .gives(5, "9")
    .loses(Pass::FuseData, is_construct);
}

#[test]
fn a_call_takes_the_application_of_its_result() {
    Case::new("fun stage : [A : Set] -> (Nat -> A -> A) -> A -> Nat -> A
         { stage A f a zero = a; stage A f a (succ n) = f n (stage A f a n) }
         let main : Nat -> Nat = \\ n -> stage (Nat -> Nat) (\\ x rest h -> rest (mix h x)) (\\ h -> h) n 1")
        .gives(20, "79")
        .loses(Pass::RaiseArity, is_apply);
}

#[test]
fn work_before_a_function_that_is_applied_often_is_done_once() {
    let case = Case::new(
        "fun make : [A : Set] -> (Nat -> A) -> Nat -> Nat -> A
         { make A f h zero = f h; make A f h (succ n) = make A f (mix h n) n }
         let main : Nat -> Nat = \\ n ->
           let g : Nat -> Nat = make (Nat -> Nat) add 0 n in foldl Nat Nat (\\ h x -> mix h (g x)) 0 (down n)",
    );
    assert!(case.steps(1000) < 11 * case.steps(100));
}

#[test]
fn unused_and_constant_parameters_go() {
    let case = Case::new(
        "fun go : Nat -> Nat -> Nat -> Nat -> Nat
         { go zero steps k h = h; go (succ n) steps k h = go n (mod (mul 7 steps) 13) k (mix (mul k h) n) }
         let main : Nat -> Nat = \\ n -> go n n 1 0",
    )
    .gives(20, "96")
    .loses(Pass::DropUseless, |expr| {
        matches!(expr, Expr::Arithmetic(Operator::Multiply, _, factor) if *factor != Atom::number(3))
    });
    assert!(!case.is_recursive());
}

#[test]
fn pairs_and_options_are_returned_as_several_values() {
    Case::new(
        "fun go : Nat -> Pair Nat Nat
         { go zero = pair 1 2; go (succ n) = case go n { (pair a b) -> pair b (mix a b) } }
         fun safe : Nat -> Maybe Nat
         { safe zero = just 0
         ; safe (succ n) = case safe n
           { nothing -> nothing; (just a) -> if (Maybe Nat) (leq a 20) (just (succ a)) nothing } }
         let main : Nat -> Nat = \\ n ->
           case safe n { nothing -> 0; (just k) -> case go k { (pair a b) -> a } }",
    )
    .gives(20, "98")
    .gives(22, "0")
    .loses(Pass::UnboxResults, is_construct);
}

#[test]
fn tail_recursion_becomes_a_loop() {
    let case =
        Case::new("let main : Nat -> Nat = \\ n -> foldl Nat Nat mix 0 (down n)").gives(20, "96");
    assert!(!case.is_recursive() && case.without(Pass::Loops).is_recursive());
}

#[test]
fn recursion_under_a_sum_or_a_product_becomes_a_loop() {
    let case = Case::new(
        "fun fact : Nat -> Nat { fact zero = 1; fact (succ n) = mul (succ n) (fact n) }
         fun mixes : Nat -> Nat { mixes zero = 7; mixes (succ n) = add (mix n n) (succ (mixes n)) }
         let main : Nat -> Nat = \\ n -> add (fact n) (mixes n)",
    )
    .gives(5, "172");
    assert!(!case.is_recursive() && case.without(Pass::Accumulate).is_recursive());
}

#[test]
fn recursion_under_constructors_becomes_a_loop() {
    let case = Case::new(
        "fun twice : Nat -> List Nat
         { twice zero = nil
         ; twice (succ n) = if (List Nat) (leq (mod n 2) 0) (twice n) (cons n (cons 0 (twice n))) }
         let main : Nat -> List Nat = twice",
    )
    .gives(0, "nil")
    .gives(5, "cons 3 (cons 0 (cons 1 (cons 0 nil)))");
    assert_ne!(case.count_statements(|statement| matches!(statement, Statement::Fill { .. })), 0);
    assert!(!case.is_recursive() && case.without(Pass::Fill).is_recursive());
}

#[test]
fn a_cheap_field_is_computed_early_and_still_shown_as_a_value() {
    Case::new("let main : Nat -> Str # = \\ n -> adds # (from # n) (from # 1)")
        .gives(2, "str 3 (str 5 (str 7 ...))");
}

#[test]
fn code_grows_no_faster_than_the_source() {
    let size = |levels: usize| {
        let mut source = String::from("let f0 : Nat -> Nat = \\ n -> mix n n\n");
        for level in 1..=levels {
            source += &format!("let f{level} : Nat -> Nat = \\ n -> f{0} (f{0} n)\n", level - 1);
        }
        Case::new(&format!("{source} let main : Nat -> Nat = f{levels}")).size()
    };
    assert!(size(200) < 20 * 200);
}

#[test]
fn a_base_case_costs_no_call() {
    let case = Case::new(
        "fun fib : Nat -> Nat
         { fib zero = 0; fib (succ zero) = 1; fib (succ (succ n)) = mix (fib (succ n)) (fib n) }
         let main : Nat -> Nat = fib",
    )
    .gives(5, "8")
    .uses(Pass::Peel);
    let tests = |case: &Case| case.count_exits(|exit| matches!(exit, Exit::If(..)));
    assert_eq!((tests(&case.without(Pass::Peel)), tests(&case)), (2, 4), "{}", case.program);
}

#[test]
fn a_guard_goes_once_the_operand_that_it_spared_is_cheap() {
    let case = Case::new("let big : Nat = pow 3 3  let main : Nat -> Nat = \\ n -> mul n big")
        .gives(0, "0")
        .gives(2, "54");
    assert_eq!(case.count_exits(|exit| matches!(exit, Exit::If(..))), 0, "{}", case.program);
}

#[test]
fn a_guard_stays_where_a_type_depends_on_it() {
    Case::new(
        "fun T : Nat -> Set { T zero = Bool; T (succ n) = Nat }
         fun make : (n : Nat) -> T n { make zero = true; make (succ n) = n }
         fun scale : (n : Nat) -> T n -> Nat { scale zero b = 0; scale (succ n) y = mul (succ n) y }
         fun spin : Nat -> (n : Nat) -> T n -> Nat
         { spin zero n y = scale n y; spin (succ k) n y = mix (spin k n y) (scale n y) }
         let main : Nat -> Nat = \\ n -> spin (add n 5) n (make n)",
    )
    .gives(0, "0");
}

#[test]
fn monadic_code_loses_its_closures() {
    let case = Case::new(
        "let State : Set = Nat -> Pair Nat Nat
         let bind : State -> (Nat -> State) -> State = \\ m f s -> case m s { (pair a t) -> f a t }
         fun count : Nat -> State
         { count zero = \\ s -> pair s (succ s)
         ; count (succ n) = bind (count n) (\\ a -> bind (count n) (\\ b s -> pair (mix a b) s)) }
         let main : Nat -> Nat = \\ n -> case count n 0 { (pair a s) -> a }",
    )
    .gives(2, "12")
    .loses(Pass::RaiseArity, is_apply);
    assert!(case.size() < 100, "{}", case.program);
}

#[test]
fn one_branch_of_a_split_join_point_teaches_the_other_nothing() {
    Case::new(
        "fun spin : List Nat -> Nat { spin nil = 1; spin (cons x xs) = mix (spin xs) x }
         fun start : Nat -> Nat { start zero = 5; start (succ n) = spin (down n) }
         fun main : Nat -> List Nat
         { main n = case start n
           { zero -> cons (spin (down (succ n))) (cons n (down n))
           ; (succ k) -> cons k (cons (spin (down k)) nil) } }",
    )
    .gives(0, "cons 4 (cons 99 nil)")
    .gives(2, "cons 2 (cons 10 nil)")
    .uses(Pass::ThreadJumps);
}

#[test]
fn a_result_that_is_no_number_is_not_added_to_the_total() {
    Case::new(
        "fun T : Nat -> Set { T zero = Bool; T (succ n) = Nat }
         fun main : (n : Nat) -> T n
         { main zero = true; main (succ zero) = 1; main (succ (succ n)) = add (mix n n) (main (succ n)) }",
    )
    .gives(0, "true")
    .gives(4, "13")
    .uses(Pass::Accumulate);
}
