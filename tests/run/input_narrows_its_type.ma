-- flags: --safe
-- Once a constructor has chosen the type in an index, its argument is read at that type.
-- run: 'c n'
-- out: false
-- run: 'c b'
-- err: expected `c` or `n`
-- status: 2

data Bool { true; false }
data Nat { zero; succ (m : Nat) }
data List ++(A : Set) { nil; cons (x : A) (xs : List A) }
data D : Set -> Set { c (x : D (List Nat)) : D (List Nat); n : D (List Nat); b : D (List Bool) }
fun g : D (List Nat) -> Bool { g (c x) = true; g n = false }
fun main : [A : Set] -> D (List A) -> Bool { main .Nat (c x) = g x; main A y = true }
