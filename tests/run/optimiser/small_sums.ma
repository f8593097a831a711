-- Arithmetic is recognised through types whose constructors hold at most one number.
-- flags: --prelude
-- skip: --eval -O0 stress --no-erase
-- run: 'negsuc 100000000003' 'pos 1000000000039' 1000000000000 'just 1000000000007'
-- out: (pos 900000000035, negsuc 100000000003999999999999, just 7)
-- run: 'pos 5' 'negsuc 1000000000039' 1000000000000 'just 7'
-- out: (negsuc 1000000000034, pos 5000000000000, nothing)
data Int { pos (n : Nat); negsuc (n : Nat) }
fun sucI : Int -> Int { sucI (pos n) = pos (succ n); sucI (negsuc zero) = pos zero; sucI (negsuc (succ n)) = negsuc n }
fun predI : Int -> Int { predI (pos zero) = negsuc zero; predI (pos (succ n)) = pos n; predI (negsuc n) = negsuc (succ n) }
fun addPos : Int -> Nat -> Int { addPos z zero = z; addPos z (succ n) = sucI (addPos z n) }
fun addNeg : Int -> Nat -> Int { addNeg z zero = z; addNeg z (succ n) = addNeg (predI z) n }
fun plus : Int -> Int -> Int { plus z (pos n) = addPos z n; plus z (negsuc n) = addNeg z (succ n) }
fun scale : Nat -> Int -> Int { scale zero z = pos 0; scale (succ n) z = plus z (scale n z) }
fun countDown : Nat -> Maybe Nat -> Maybe Nat { countDown zero m = m; countDown (succ n) m = case countDown n m { (just (succ k)) -> just k; _ -> nothing } }
let main (z, y : Int) (n : Nat) (m : Maybe Nat) : Int & Int & Maybe Nat =
  (plus z y, scale n z, countDown n m)
