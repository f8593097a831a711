-- Recursion through `map`, whose hidden type holds the smaller size.
-- flags: -I tests/library
import Lib.Base

sized data Rose (A : Set) { rose (label : A) (children : List (Rose A)) }

fun total : List Nat -> Nat { total [] = 0; total (x :: xs) = x + total xs }
fun relabel : {A, B : Set} -> (A -> B) -> Rose A -> Rose B { relabel f (rose a ts) = rose (f a) (map (relabel f) ts) }
fun weight : Rose Nat -> Nat { weight (rose a ts) = a + total (map weight ts) }

eval let a = weight (relabel (\ n -> n * n) (rose 1 [rose 2 [], rose 3 [rose 4 []]]))

-- out: a = 30
