-- A recursion that counts down inside a constructor is copied for it, and the copy is arithmetic.
-- flags: --prelude
-- skip: --eval -O0 stress --no-erase
-- run: 'negsuc 999999999999' 'pos 3000000000000'
-- out: (pos 2000000000000, negsuc 2999999999999999999999999)
data Int { pos (n : Nat); negsuc (n : Nat) }
fun sucI : Int -> Int { sucI (pos n) = pos (succ n); sucI (negsuc zero) = pos zero; sucI (negsuc (succ n)) = negsuc n }
fun predI : Int -> Int { predI (pos zero) = negsuc zero; predI (pos (succ n)) = pos n; predI (negsuc n) = negsuc (succ n) }
fun plus : Int -> Int -> Int
{ plus (pos zero) b = b
; plus (pos (succ n)) b = sucI (plus (pos n) b)
; plus (negsuc zero) b = predI b
; plus (negsuc (succ n)) b = predI (plus (negsuc n) b)
}
fun negate : Int -> Int { negate (pos zero) = pos 0; negate (pos (succ n)) = negsuc n; negate (negsuc n) = pos (succ n) }
fun times : Int -> Int -> Int
{ times (pos zero) b = pos 0
; times (pos (succ n)) b = plus b (times (pos n) b)
; times (negsuc zero) b = negate b
; times (negsuc (succ n)) b = plus (negate b) (times (negsuc n) b)
}
let main (a, b : Int) : Int & Int = (plus a b, times a b)
