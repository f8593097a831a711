-- A module may define again what Std has. Its own meaning wins where types do not decide.
import Std

data List (A : Set) { nil; cons (x : A) (xs : List A) }
data Bool { false; true }

fun length : {A : Set} -> List A -> Nat { length [] = 0; length (cons _ xs) = 1 + length xs }

fun orElse : {A, B : Set} -> Maybe A -> (A -> Maybe B) -> Maybe B { orElse _ _ = nothing }
infixl 1 >>= = orElse

data Point { point (x, y : Int) }
fun plus : Point -> Point -> Point { plus (point a b) (point c d) = point (a + c) (b + d) }
infixl 6 + = plus

eval let own = ([1, 2], true, List.cons 'a' [], length [1 + 2], case [4] { cons x _ -> x; nil -> 0 })
-- out: own = (cons 1 (cons 2 nil), true, cons 'a' nil, 1, 4)
eval let standard = (List.length "abc", reverse [1, 2], if 1 < 2 then "yes" else "no")
-- out: standard = (3, [2, 1], "yes")
eval let operators = (point 1 2 + point (-3) 4, do { x <- just 1; just (x + 1) })
-- out: operators = (point (-2) 6, nothing)
