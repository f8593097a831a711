-- Sizes are kept through pairs, and through a composition.
-- flags: -I tests/library
import Lib.Base

fun partition : {A : Set} -> (A -> Bool) -> List A -> List A & List A
{ partition test [] = ([], [])
; partition test (x :: xs) =
    let (yes, no) = partition test xs in if test x then (x :: yes, no) else (yes, x :: no)
}

fun sort : List Nat -> List Nat
{ sort [] = []
; sort (p :: xs) = let (low, high) = partition (\ x -> x <= p) xs in sort low ++ p :: sort high
}

let lowered (limit : Nat) (xs : List Nat) : List Nat = map (\ x -> x - 1) (filter (\ x -> x <= limit) xs)

fun peel : List Nat -> List Nat
{ peel list = case list { [] -> []; x :: xs -> x :: peel (lowered x xs) } }

eval let a = sort [3, 1, 2]
eval let b = peel [5, 9, 4, 2]

-- out: a = cons 1 (cons 2 (cons 3 nil))
-- out: b = cons 5 (cons 3 (cons 0 nil))
