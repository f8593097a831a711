-- A function that became arithmetic still does not compute an operand that it does not use.
-- run: 0
-- out: (0, 0)

data Nat { zero; succ : Nat -> Nat }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }

fun times : Nat -> Nat -> Nat { times zero n = zero; times (succ m) n = plus n (times m n) }
fun least : Nat -> Nat -> Nat { least zero n = zero; least (succ m) zero = zero; least (succ m) (succ n) = succ (least m n) }
fun ack : Nat -> Nat -> Nat { ack zero n = succ n; ack (succ m) zero = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }
let main (n : Nat) : Nat & Nat = times n (ack 5 (plus 5 n)), least n (ack 6 (plus 5 n))
