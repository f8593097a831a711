-- A list is read whole, and its elements may be any values.
-- run: --lines -
-- in: (1, cons 2 nil)
-- in: (3, nil)
-- out: (3, nil)
-- out: (1, cons 2 nil)
-- run: -
-- out: nil
-- run: 'cons (1, nil) (cons (2, cons 3 nil) nil)'
-- out: cons (2, cons 3 nil) (cons (1, nil) nil)
-- run: 'cons 1 nil'
-- err: column 6: expected a pair
-- status: 2

data Nat { zero; succ (n : Nat) }
data List ++(A : Set) { nil; cons (head : A) (tail : List A) }

fun reverse : [A : Set] -> List A -> List A -> List A
{ reverse A done  nil        = done
; reverse A done (cons x xs) = reverse A (cons x done) xs
}

let main : List (Nat & List Nat) -> List (Nat & List Nat) = reverse (Nat & List Nat) nil
