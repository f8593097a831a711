-- Maps, zips and sums vectors of length n, a thousand times. Each cell has its length, which is erased.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}
fun half : Nat -> Nat
{ half (succ (succ n)) = succ (half n)
; half n = zero
}

fun down : (n : Nat) -> Vec Nat n
{ down zero = vnil
; down (succ n) = vcons n n (down n)
}

fun map : [A, B : Set] -> [n : Nat] -> (A -> B) -> Vec A n -> Vec B n
{ map A B .zero f vnil = vnil
; map A B .(succ n) f (vcons n x xs) = vcons n (f x) (map A B n f xs)
}

fun zip : [A : Set] -> [n : Nat] -> (A -> A -> A) -> Vec A n -> Vec A n -> Vec A n
{ zip A .zero f vnil vnil = vnil
; zip A .(succ n) f (vcons n x xs) (vcons .n y ys) = vcons n (f x y) (zip A n f xs ys)
}

fun sum : [n : Nat] -> Vec Nat n -> Nat
{ sum .zero vnil = zero
; sum .(succ n) (vcons n x xs) = add x (sum n xs)
}

fun smooth : [n : Nat] -> Nat -> Vec Nat n -> Vec Nat n -> Vec Nat n
{ smooth n zero goal xs = xs
; smooth n (succ rounds) goal xs = smooth n rounds goal (map Nat Nat n half (zip Nat n add goal xs))
}

let main (n : Nat) : Nat = sum n (smooth n 1000 (down n) (map Nat Nat n (add 9) (down n)))
