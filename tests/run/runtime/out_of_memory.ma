-- Running out of memory is an error like any other.
-- skip: --eval stress
-- run: --memory 8M 3
-- out: cons 2 (cons 1 (cons 0 nil))
-- run: --memory 8M 100000000
-- err: the limit, which --memory sets, is 8192 KiB
-- status: 1

data Nat { zero; succ (n : Nat) }
data List ++(A : Set) { nil; cons (head : A) (tail : List A) }

fun down : Nat -> List Nat
{ down  zero    = nil
; down (succ n) = cons n (down n)
}

let main : Nat -> List Nat = down
