-- Division by repeated subtraction that rounds up, in three spellings.
-- flags: --prelude
-- skip: --eval -O0 stress --no-erase
-- run: 1000000000039 7
-- out: (142857142863, 142857142863, 125000000005)
fun cd : Nat -> Nat -> Nat -> Nat { cd zero n d = 0; cd (succ f) zero d = 0; cd (succ f) n d = succ (cd f (sub n d) d) }
fun cd2 : Nat -> Nat -> Nat -> Nat { cd2 zero n d = 0; cd2 (succ f) n d = if Nat (equal n 0) 0 (succ (cd2 f (sub n d) d)) }
fun cd3 : Nat -> Nat -> Nat -> Nat -> Nat { cd3 zero n d a = a; cd3 (succ f) zero d a = a; cd3 (succ f) (succ n) d a = cd3 f (sub n d) d (succ a) }
let main (n, d : Nat) : Nat & Nat & Nat = (cd n n d, cd2 n n d, cd3 n n d 0)
