-- Insertion sort of n numbers, into a list in which each cell proves that it is in order.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
data Is : Bool -> Bool -> Set { yes : Is true true; no : Is false false }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

fun leq : Nat -> Nat -> Bool
{ leq zero y = true
; leq (succ x) zero = false
; leq (succ x) (succ y) = leq x y
}

fun total : (x, y : Nat) -> Is (leq x y) false -> Is (leq y x) true
{ total zero y ()
; total (succ x) zero p = yes
; total (succ x) (succ y) p = total x y p
}

data Order *(x, y : Nat) : Set
{ below : [Is (leq x y) true] -> Order x y
; above : [Is (leq y x) true] -> Order x y
}

fun decide : [x, y : Nat] -> (b : Bool) -> [Is b true -> Is (leq x y) true] ->
    [Is b false -> Is (leq x y) false] -> Order x y
{ decide x y true isTrue isFalse = below (isTrue yes)
; decide x y false isTrue isFalse = above (total x y (isFalse no))
}

let compare (x, y : Nat) : Order x y = decide x y (leq x y) (\ p -> p) (\ p -> p)

-- The lists in which no element is less than `low`.
data Sorted *(low : Nat) : Set
{ nil : Sorted low
; cons : (x : Nat) -> [Is (leq low x) true] -> Sorted x -> Sorted low
}

fun insert : [low : Nat] -> (x : Nat) -> [Is (leq low x) true] -> Sorted low -> Sorted low
{ insert low x p nil = cons x p nil
; insert low x p (cons y q ys) = case compare x y
    { (below r) -> cons x p (cons y r ys)
    ; (above r) -> cons y q (insert y x r ys)
    }
}

-- Inserts rising numbers, so that each goes to the end of the list.
fun sort : Nat -> Nat -> Sorted zero -> Sorted zero
{ sort zero base sorted = sorted
; sort (succ n) base sorted = sort n (add 2 base) (insert zero (add n base) yes sorted)
}

fun sum : [low : Nat] -> Sorted low -> Nat
{ sum low nil = zero
; sum low (cons x p xs) = add x (sum x xs)
}

let main (n : Nat) : Nat = sum zero (sort n zero nil)
