-- Local definitions whose patterns must wait for types that only their uses tell.
import Std

eval let pair = let g = \ (n, e) -> (n, e) in snd (g (0, 1))
-- out: pair = 1

eval let test = let go = \ m -> if m then 1 else 0 in go true
-- out: test = 1

eval let folded = let r = foldl (\ (a, b) x -> (a + x, b + 1)) (0, 0) [1, 2] in fst r
-- out: folded = 3

eval let mapped = let g = \ (n, s) -> s ++ showNat n in map g [(1, "a")]
-- out: mapped = ["a1"]

eval let nested = let g = \ m -> case m { nothing -> 0; just (a, b) -> a + b } in g (just (2, 3))
-- out: nested = 5

fun sumAppend : (xs, ys : List Nat) -> Id (sum (xs ++ ys)) (sum xs + sum ys)
{ sumAppend [] ys = refl
; sumAppend (x :: xs) ys = trans (cong (x +) (sumAppend xs ys)) (sym (addAssoc x (sum xs) (sum ys)))
}

fun maxComm : (m, n : Nat) -> Id (max m n) (max n m)
{ maxComm 0 0 = refl
; maxComm 0 (succ n) = refl
; maxComm (succ m) 0 = refl
; maxComm (succ m) (succ n) = cong succ (maxComm m n)
}
