-- Checksums the first n labels of an infinite binary tree, level by level; stresses a stream that feeds on itself, half of which stays alive.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

fun add : Nat -> Nat -> Nat
{ add x zero = x
; add x (succ y) = succ (add x y)
}

fun mul : Nat -> Nat -> Nat
{ mul x zero = zero
; mul x (succ y) = add x (mul x y)
}

-- counts n steps up from r, and starts again from zero when there is no room left
fun wrap : Nat -> Nat -> Nat -> Nat -> Nat
{ wrap zero top r room = r
; wrap (succ n) top r zero = wrap n top zero top
; wrap (succ n) top r (succ room) = wrap n top (succ r) room
}

let reduce : Nat -> Nat = \ n -> wrap n 1000002 zero 1000002

sized codata Stream : Size -> Set { next : [i : Size] -> Nat -> Stream i -> Stream ($i) }

cofun children : [i : Size] -> Stream i -> Stream i
{ children ($ i) (next .i x xs) =
    next i (reduce (succ (mul x 7))) (next i (reduce (add (mul x 11) 5)) (children i xs))
}

cofun labels : [i : Size] -> Stream i { labels ($ i) = next i 1 (children i (labels i)) }

fun checksum : Nat -> Nat -> Stream # -> Nat
{ checksum zero h s = h
; checksum (succ n) h (next .# x xs) = checksum n (reduce (add (mul h 31) x)) xs
}

let main : Nat -> Nat = \ n -> checksum n zero (labels #)
