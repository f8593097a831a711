//! Core that uses every rule, for the corrupter. The front end gives it elaborated core too.

use crate::{BUDGET, blocks, corrupter};

const PROGRAM: &str = "
fun cast : [A : Set] -> [B : Set] -> [p : Same A B] -> A -> B { A B same a = a }
fun T : Bool -> Set { true = Nat; false = Nat -> Nat }
fun pick : (b : Bool) -> T b { b = case b { true -> Nat 2; false -> \\n -> let m : Nat = succ n in m } }
fun join : [m : Nat] -> [n : Nat] -> Vec Nat m -> Vec Nat n -> Vec Nat (add m n)
{ m n end ys = ys; m n (more k x xs) ys = more (add k n) x (join [k] [n] xs ys) }
fun apart : Id Bool true false -> Empty { () }
fun divide : <i> -> N <i> -> N <#> -> Nat { i (N 0 <j>) d = zero; i m@(s <j> n) d = succ (divide <j> (minus <j> n d) d) }
cofun count : <i> -> Nat -> Stream <i> Nat { <$j> n = next <j> n (case <j> { $k -> next <k> n (count <k> (succ n)) }) }
fun nth : Nat -> Stream <#> Nat -> Nat { zero (next x xs) = x; (succ n) xs = nth n (tail [Nat] <#> xs) }
fun first : [n : Nat] -> Vec Nat (succ n) -> Nat { n (more m x xs) = x }
fun answer : Nat
{ = add (nth (pick true) (count <#> (pick false (divide <#> (N 5 <#>) (N 1 <#>)))))
        (first [Nat 1] (join [Nat 1] [Nat 1] (more zero (cast [Nat] [Nat] [same] (Nat 1)) end) (more zero zero end))) }
fun isNumber : Nat -> Bool { zero = true; (succ n) = isNumber n }
fun computes : Id Bool (isNumber answer) true { = refl }
";

#[test]
fn corrupted_core_is_refused_or_still_computes() {
    corrupter::assert_refused_or_computes(blocks(PROGRAM), 3000, BUDGET);
}
