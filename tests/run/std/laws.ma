-- The laws of arithmetic cast a vector, even where its length is erased.
import Std

fun onto : {A : Set} {m, n : Nat} -> Vec A m -> Vec A n -> Vec A (m + n)
{ onto vnil ys = ys
; onto @A @_ @n (vcons @m x xs) ys = subst (Vec A) (addSucc m n) (onto xs (x :: ys))
}

let backwards {A : Set} {n : Nat} (xs : Vec A n) : Vec A n = subst (Vec A) (addZero n) (onto xs vnil)

let square (a, b : Nat) : Id ((a + b) * a) (a * a + a * b) = trans (mulComm (a + b) a) (distribLeft a a b)
let computes : Id (showInt (3 - 5 * 2), "ab" ++ "c") ("-7", "abc") = refl

eval let reversed = Vec.toList (backwards (Vec.zipWith (+) (1 :: 2 :: vnil) (Vec.replicate 2 10)))
-- out: reversed = [12, 11]
eval let second = Vec.at (fsucc fzero) (Vec.append ('a' :: vnil) ('b' :: vnil))
-- out: second = 'b'
