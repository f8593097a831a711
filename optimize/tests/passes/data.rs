//! The passes that change how data is passed and stored.

use super::{Case, is_construct, is_suspend};
use miniagdac_ir::{Exit, Expr};
use miniagdac_optimize::Pass;

const INTEGERS: &str = "
    data Int { pos (n : Nat); negsuc (n : Nat) }
    fun turn : Nat -> Int -> Int
    { turn k (pos zero) = negsuc k; turn k (pos (succ n)) = pos (mix n k); turn k (negsuc n) = pos (mod n 3) }
    fun size : Int -> Nat { size (pos n) = n; size (negsuc n) = add 1000 n }";

fn widest_object(case: &Case) -> usize {
    let mut widest = 0;
    for function in &case.program.functions {
        function.body.for_each_expr(|expr| {
            if let Expr::Construct(_, fields) = expr {
                widest = widest.max(fields.len());
            }
        });
    }
    widest
}

#[test]
fn a_field_that_only_feeds_itself_is_not_computed() {
    let source = |shown: &str| {
        format!(
            "data Log {{ empty; entry (n : Nat) (power : Nat) (rest : Log) }}
             fun last : Log -> Nat {{ last empty = 1; last (entry n p rest) = p }}
             fun grow : Nat -> Log -> Log {{ grow zero l = l; grow (succ n) l = grow n (entry n (pow 2 (last l)) l) }}
             fun digest : Nat -> Log -> Nat {{ digest h empty = h; digest h (entry n p l) = digest (mix h n) l }}
             let main (n : Nat) : {shown} (grow n empty)"
        )
    };
    let case = Case::new(&source("Nat = digest 0")).gives(3, "5").uses(Pass::DropUseless);
    assert!(case.steps(40) < 2000);
    assert_eq!((widest_object(&case), widest_object(&case.without(Pass::TrimFields))), (2, 3));
    Case::new(&source("Log =")).gives(2, "entry 0 4 (entry 1 2 empty)");
}

#[test]
fn a_small_sum_in_a_loop_is_not_allocated() {
    Case::new(&format!(
        "{INTEGERS}
         fun spin : Nat -> Int -> Int -> Nat
         {{ spin zero a b = add (size a) (size b); spin (succ n) a b = spin n (turn n b) (turn (size b) a) }}
         let main (n : Nat) : Nat = spin n (pos n) (negsuc n)"
    ))
    .gives(1, "93")
    .loses(Pass::UnboxParameters, is_construct);
}

#[test]
fn a_small_sum_is_built_where_it_is_stored_or_shown() {
    Case::new(&format!(
        "{INTEGERS}
         fun trace : Nat -> Int -> List Int {{ trace zero a = nil; trace (succ n) a = cons a (trace n (turn n a)) }}
         let main (n : Nat) : List Int = trace n (pos 0)"
    ))
    .gives(3, "cons (pos 0) (cons (negsuc 2) (cons (pos 2) nil))");
}

#[test]
fn a_pair_in_an_option_is_returned_in_parts() {
    Case::new(
        "fun walk : Nat -> Nat -> Maybe (Nat & Nat)
         { walk zero s = if (Maybe (Nat & Nat)) (leq s 90) (just (s, 1)) nothing
         ; walk (succ n) s = case walk n (mix s 1)
           { nothing -> nothing
           ; (just (a, b)) -> case walk n a { nothing -> nothing; (just (c, d)) -> just (mix c b, add b d) } } }
         let main (n : Nat) : Nat = case walk n 0 { nothing -> 0; (just (a, b)) -> add a b }",
    )
    .gives(1, "6")
    .loses(Pass::UnboxResults, is_construct);
}

#[test]
fn a_value_whose_type_depends_on_another_is_not_taken_apart_early() {
    Case::new(
        "fun T : Bool -> Set { T true = Nat & Nat; T false = Nat }
         data Box { box (b : Bool) (x : T b) }
         fun use : Nat -> (b : Bool) -> T b -> Nat
         { use zero true (x, y) = add x y; use zero false x = x
         ; use (succ n) true (x, y) = mix (use n true (y, mix x n)) 1; use (succ n) false x = mix (use n false x) 2 }
         fun boxes : Nat -> List Box -> List Box
         { boxes zero l = l; boxes (succ n) l = boxes n (cons (box false n) (cons (box true (n, n)) l)) }
         fun all : Nat -> List Box -> Nat { all n nil = 0; all n (cons (box b x) l) = add (use n b x) (all n l) }
         let main (n : Nat) : Nat = all n (boxes n nil)",
    )
    .gives(1, "3");
}

#[test]
fn the_pairs_of_an_association_list_are_stored_in_line() {
    let case = Case::new(
        "fun table : Nat -> List (Nat & Nat) -> List (Nat & Nat)
         { table zero t = t; table (succ n) t = table n (cons (n, mix n n) t) }
         fun find : Nat -> List (Nat & Nat) -> Nat
         { find k nil = 0; find k (cons (j, v) t) = if Nat (leq k j) v (find k t) }
         let main (n : Nat) : Nat = find 2 (table n nil)",
    )
    .gives(5, "8");
    let plain = case.without(Pass::JumpPointers);
    assert_eq!((plain.count(is_construct), widest_object(&plain)), (1, 3), "{}", plain.program);
    assert_eq!(case.without(Pass::TrimFields).count(is_construct), 2);
}

#[test]
fn the_state_of_a_loop_holds_no_memos() {
    for state in [
        "data State { state (x, y : Nat) } fields x, y
         fun step : Nat -> State -> State { step n s .x = mix (s .x) n; step n s .y = add (s .y) (s .x) }
         let first : State = state 1 0",
        "data State { state (y : Nat) } fields y
         fun step : Nat -> State -> State { step n s .y = add (s .y) (pow 2 n) }
         let first : State = state 2",
    ] {
        let case = Case::new(&format!(
            "{state}
             fun run : Nat -> State -> State {{ run zero s = s; run (succ n) s = run n (step n s) }}
             let main (n : Nat) : Nat = run n first .y"
        ));
        case.gives(2, "5").loses(Pass::EagerFields, is_suspend);
    }
}

#[test]
fn a_costly_field_that_is_no_state_stays_delayed() {
    let case = Case::new(
        "data Two { two (x, y : Nat) } fields x, y
         fun make : Nat -> List Two { make zero = nil; make (succ n) = cons (record { x = n; y = pow 9 (pow 9 n) }) (make n) }
         fun last : List Two -> Nat { last nil = 0; last (cons t nil) = t .y; last (cons t l) = add (t .x) (last l) }
         let main (n : Nat) : Nat = last (make n)",
    )
    .gives(20, "199");
    assert!(case.steps(20) < 2000);
}

#[test]
fn cases_that_the_indices_rule_out_go_only_from_a_total_program() {
    let source = "
        data Vec : Nat -> Set { vnil : Vec zero; vcons : [n : Nat] -> Nat -> Vec n -> Vec (succ n) }
        fun count : Nat -> (n : Nat) -> Vec n { count k zero = vnil; count k (succ n) = vcons n (add k n) (count k n) }
        fun dot : [n : Nat] -> Vec n -> Vec n -> Nat
        { dot .zero vnil vnil = 0; dot .(succ n) (vcons n x xs) (vcons .n y ys) = mix (dot n xs ys) (mul x y) }
        let main (n : Nat) : Nat = let v = count 0 n in dot n v (count (dot n v v) n)";
    let failures = |case: &Case| case.count_exits(|exit| matches!(exit, Exit::Fail(_)));
    let case = Case::new(source).gives(3, "42");
    assert_eq!(failures(&case), 0, "{}", case.program);
    assert_ne!(failures(&case.without(Pass::DropUnreachable)), 0);
    assert_ne!(failures(&Case::new(&format!("fun postulate : Nat {{}} {source}"))), 0);
}

const TABLE: &str = "
    fun find : Nat -> List (Pair Nat Nat) -> Nat
    { find k nil = 0; find k (cons (pair j v) rest) = case leq j k { true -> v; false -> find k rest } }
    fun table : Nat -> Nat -> List (Pair Nat Nat) -> List (Pair Nat Nat)
    { table zero k t = t; table (succ n) k t = table n (succ k) (cons (pair k (mix (find 1 t) k)) t) }
    fun probe : Nat -> List (Pair Nat Nat) -> Nat { probe zero t = 0; probe (succ k) t = mix (probe k t) (find k t) }
";

#[test]
fn a_search_through_cells_of_three_fields_looks_two_ahead() {
    Case::new(&format!("{TABLE} let main (n : Nat) : Nat = probe (succ n) (table n 1 nil)"))
        .gives(0, "0")
        .gives(1, "1")
        .gives(4, "97")
        .uses(Pass::JumpPointers);
}

#[test]
fn a_list_that_is_shown_or_filled_in_gets_no_jump_pointers() {
    let source = "
        data Table { end; entry (key, value : Nat) (rest : Table) }
        fun find : Nat -> Table -> Nat
        { find k end = 0; find k (entry j v rest) = case leq j k { true -> v; false -> find k rest } }
        fun push : Nat -> Table -> Table { push zero t = t; push (succ n) t = push n (entry n (succ (find 9 t)) t) }
        fun build : Nat -> Table { build zero = end; build (succ n) = entry n (mix n n) (build n) }";
    let mains = [
        ("Table = push n end", "entry 0 2 (entry 1 1 end)"),
        ("Nat = let t : Table = build n in find (find 0 t) (push (find 1 t) t)", "8"),
    ];
    for (main, expected) in mains {
        let case = Case::new(&format!("{source} let main (n : Nat) : {main}")).gives(2, expected);
        assert_eq!(case.report.rewrites(Pass::JumpPointers), 0, "{}", case.program);
    }
}

#[test]
fn lists_that_never_meet_get_types_of_their_own() {
    let case = Case::new(
        "fun last : List Nat -> Nat { last nil = 0; last (cons x nil) = x; last (cons x xs) = mix (last xs) x }
         fun rows : Nat -> List (List Nat) { rows zero = nil; rows (succ n) = cons (down n) (rows n) }
         fun all : List (List Nat) -> Nat { all nil = 0; all (cons r rs) = mix (all rs) (last r) }
         let main (n : Nat) : Nat = let m : List (List Nat) = rows n in mix (all m) (all (cons (down 1) m))",
    )
    .gives(3, "6");
    let built = |case: &Case| {
        let mut built = std::collections::BTreeSet::new();
        for function in &case.program.functions {
            function.body.for_each_expr(|expr| {
                if let Expr::Construct(id, _) = expr {
                    built.insert(*id);
                }
            });
        }
        built.len()
    };
    assert_eq!([&case.without(Pass::TrimFields), &case].map(built), [1, 2], "{}", case.program);
}
