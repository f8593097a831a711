-- A list that is made twice is not kept from its first use to its second.
-- flags: --prelude
-- skip: --eval stress -O0 --no-erase
fun grow : Nat -> Nat -> List Nat -> List Nat { grow zero k l = l; grow (succ n) k l = grow n k (cons (mod (mul n n) k) l) }
let main (n : Nat) : Nat = add (sum (grow n 7 nil)) (add (sum (grow n 9 nil)) (length Nat (grow n 7 nil)))

-- run: --memory 64M 1000000
-- out: 5666662
