-- Options, pairs and one-field boxes come back in registers, also from two calls in one block.
-- run: 0
-- out: (0, 1, 0, 3)
-- run: 7
-- out: (13, 21, 3, 17)
-- run: 8
-- out: (21, 34, 4, 19)

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Maybe : Set { nothing : Maybe; just : Nat -> Maybe }
data Box : Set { box : Nat -> Box }
fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }

fun fibs : Nat -> Nat & Nat { fibs zero = (0, 1); fibs (succ n) = case fibs n { (a, b) -> (b, add a b) } }

fun half : Nat -> Maybe
{ half zero = just 0
; half (succ zero) = nothing
; half (succ (succ n)) = case half n { nothing -> nothing; (just h) -> just (succ h) }
}

fun count : Nat -> Box { count zero = box 1; count (succ n) = case count n { (box k) -> box (succ k) } }

let main : Nat -> Nat & Nat & Nat & Nat = \ n ->
  case fibs n { (a, b) -> case count n { (box k) -> case count (succ n) { (box l) ->
    (a, b, case half n { nothing -> 3; (just h) -> h }, add k l) } } }
