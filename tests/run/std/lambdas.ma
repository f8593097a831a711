-- Sections, annotations, and lambdas with types or with an absurd pattern.
import Std

fun sort : List Nat -> List Nat
{ sort [] = []; sort (p :: xs) = sort (filter (< p) xs) ++ p :: sort (filter (p <=) xs) }

let differ : Id 1 2 -> Empty = \ ()
let never : Nat -> Vec.Fin 0 -> Nat = \ _ ()
let identity : {A : Set} -> A -> A = \ {A : Set} (x : A) -> x
let square = \ (x : Int) -> x * x

eval let sorted = sort [3, 1, 2]
eval let halves = map (/ 2) [8, 9]
eval let shares = map (72 /) [8, 9]
eval let below = filter (< sum [1, 2] + 1) (range 1 9)
eval let nested = map (++ map (+ 2 * 3) [1]) [[0]]
eval let negative = (- 1)
eval let less = map (10 -) [3]
eval let integer = (3 - 5 : Int)
eval let none = (nothing : Maybe Char)
eval let size = length (nil : List Nat) + length ([1] : List Int)
eval let both = zipWith (\ (a, b : Int) -> a - b) [1] [4]
eval let squared = square (identity 3)

-- out: sorted = [1, 2, 3]
-- out: halves = [4, 4]
-- out: shares = [9, 8]
-- out: below = [1, 2, 3]
-- out: nested = [[0, 7]]
-- out: negative = -1
-- out: less = [7]
-- out: integer = -2
-- out: none = nothing
-- out: size = 1
-- out: both = [-3]
-- out: squared = 9
