-- Sizes and types that take more than one look to find.
-- flags: -I tests/library
import Lib.Base

-- The size is that of the last argument, though an earlier one is as likely.
fun without : List Nat -> List Nat -> List Nat { without ys [] = []; without ys (x :: xs) = x :: without ys xs }
fun length : List Nat -> Nat { length [] = 0; length (_ :: xs) = succ (length xs) }
fun copies : Nat -> Nat -> List Nat { copies x 0 = []; copies x (succ n) = x :: copies x n }
mutual {
  fun pass : List Nat -> List Nat -> List Nat { pass ys xs = keep ys xs }
  fun keep : List Nat -> List Nat -> List Nat { keep ys [] = []; keep ys (x :: xs) = x :: pass ys xs }
}
let small = filter (\ n -> n <= 3)
fun steps : List Nat -> Nat
{ steps [] = 0; steps (x :: xs) = succ (steps (copies x (length (without [] (pass [] (small xs)))))) }

data Vec (A : Set) : Nat -> Set { end : Vec A 0; more : {n : Nat} -> A -> Vec A n -> Vec A (succ n) }
eval let a : Vec Nat _ = more 1 (more 2 end)
eval let b : _ = steps [1, 9, 2, 3]

-- Operators that are also a size pattern, or also imported.
data Ranked { above (high, low : Nat) }
infix 4 > = above
fun gap : Ranked -> Nat { gap (a > succ b) = a - b; gap (a > b) = a }
fun first : Nat -> Nat -> Nat { first a _ = a }
infixl 6 + = first
eval let c : Nat = gap (7 > 3) + 100

-- A type that is computed in place, beside an argument that gets a size.
fun pick : (b : Bool) -> (if b then Nat else Bool) -> List Nat -> if b then Bool else Nat
{ pick true n _ = n <= 1; pick false _ xs = length xs }
eval let d : Nat = pick false true [4, 4]

-- out: a = more 1 (more 2 end)
-- out: b = 3
-- out: c = 5
-- out: d = 2
