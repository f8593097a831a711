-- A costly field of a loop's state is not computed while only another one is read.
-- flags: --prelude
record Squares { squares (count : Nat) (big : Nat) } fields count, big
fun square : Nat -> Squares -> Squares
{ square zero s = s; square (succ n) s = square n (record { count = succ (s .count); big = mul (s .big) (s .big) }) }

data Sums { sums (rounds, total : Nat) } fields rounds, total
fun fib : Nat -> Nat { fib 0 = 0; fib 1 = 1; fib (succ (succ n)) = add (fib n) (fib (succ n)) }
fun gather : Sums -> Sums { gather s .rounds = succ (s .rounds); gather s .total = add (s .total) (fib (s .rounds)) }
fun again : Nat -> Sums -> Sums { again zero s = s; again (succ n) s = again n (gather s) }

let main (n : Nat) (wantsAll : Bool) : Nat & Nat =
  let s : Squares = square n (squares 0 3) in
  let t : Sums = again n (sums 0 0) in
  (if Nat wantsAll (s .big) (s .count), if Nat wantsAll (t .total) (t .rounds))

-- run: --memory 64M 100 false
-- out: (100, 100)
-- run: 3 true
-- out: (6561, 2)
