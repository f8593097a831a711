-- A loop that squares is entered with its invariants in the frame, where a call has left them.
-- flags: --prelude
fun fib : Nat -> Nat { fib 0 = 0; fib 1 = 1; fib (succ (succ n)) = add (fib n) (fib (succ n)) }
fun orbit : Nat -> Nat -> Nat -> Nat -> Nat
{ orbit zero a m s = s; orbit (succ n) a m s = orbit n a m (mod (add (mul s s) a) m) }
fun norms : Nat -> Nat -> Nat -> Nat -> Nat
{ norms zero k x sum = sum; norms (succ n) k x sum = norms n k (succ x) (add (add sum k) (mul x x)) }
let main (n, a, m, s : Nat) : Nat & Nat = (orbit (fib n) a m s, norms (fib (succ n)) m a 0)

-- run: 5 1 1000 2
-- out: (901, 8204)
