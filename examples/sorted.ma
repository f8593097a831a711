-- Insertion sort, into a type that holds only sorted lists. The proofs stand in brackets, so they
-- are erased: `--emit erased` shows a plain insertion sort.
--
-- flags: --prelude --safe
-- run: 'cons 3 (cons 1 (cons 2 nil))'
-- out: then 1 (then 2 (then 3 end))

data Holds : Bool -> Set { indeed : Holds true }

let AtMost (m, n : Nat) : Set = Holds (leq m n)

-- Ascending numbers, none below `low`. The `*` lets the constructors compute with the parameter.
data Sorted *(low : Nat) { end; then (x : Nat) [proof : AtMost low x] (rest : Sorted x) }

data Order *(m, n : Nat) { before [proof : AtMost m n]; after [proof : AtMost n m] }

fun compare : (m, n : Nat) -> Order m n
{ compare zero n = before indeed
; compare (succ m) zero = after indeed
; compare (succ m) (succ n) = case compare m n
    { (before proof) -> before proof
    ; (after proof) -> after proof
    }
}

fun insert : [low : Nat] -> (x : Nat) -> [AtMost low x] -> Sorted low -> Sorted low
{ insert low x lowX end = then x lowX end
; insert low x lowX (then y lowY rest) = case compare x y
    { (before xY) -> then x lowX (then y xY rest)
    ; (after yX) -> then y lowY (insert y x yX rest)
    }
}

fun main : List Nat -> Sorted 0
{ main nil = end
; main (cons x xs) = insert 0 x indeed (main xs)
}
