-- Sorts ten pseudo-random lists of length n through a pairing heap; stresses nested polymorphic data, folds and a comparison passed as a function.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Order : Set
{ less : Order
; equal : Order
; greater : Order
}
data List ++(A : Set) : Set
{ nil : List A
; cons : A -> List A -> List A
}

fun recurse : [A : Set] -> A -> (A -> A) -> Nat -> A
{ recurse A z s zero = z
; recurse A z s (succ n) = recurse A (s z) s n
}

let add : Nat -> Nat -> Nat = \ x -> recurse Nat x (\ n -> succ n)
let mul : Nat -> Nat -> Nat = \ x -> recurse Nat zero (add x)

fun compare : Nat -> Nat -> Order
{ compare zero zero = equal
; compare zero (succ y) = less
; compare (succ x) zero = greater
; compare (succ x) (succ y) = compare x y
}

fun mod : Nat -> Nat -> Nat
{ mod zero m = zero
; mod (succ n) m = case compare (succ (mod n m)) m { equal -> zero; other -> succ (mod n m) }
}

fun fold : [A, B : Set] -> (B -> A -> B) -> B -> List A -> B
{ fold A B f b nil = b
; fold A B f b (cons x xs) = fold A B f (f b x) xs
}

data Heap ++(A : Set) : Set
{ empty : Heap A
; node : A -> List (Heap A) -> Heap A
}

fun meld : [A : Set] -> (A -> A -> Order) -> Heap A -> Heap A -> Heap A
{ meld A by empty h = h
; meld A by h empty = h
; meld A by (node x xs) (node y ys) = case by x y
    { greater -> node y (cons (node x xs) ys)
    ; other -> node x (cons (node y ys) xs)
    }
}

fun pairUp : [A : Set] -> (A -> A -> Order) -> List (Heap A) -> Heap A
{ pairUp A by nil = empty
; pairUp A by (cons h nil) = h
; pairUp A by (cons g (cons h hs)) = meld A by (meld A by g h) (pairUp A by hs)
}

-- folds over the n least elements, in order
fun drain : [A, B : Set] -> (A -> A -> Order) -> (B -> A -> B) -> Nat -> B -> Heap A -> B
{ drain A B by f (succ n) b (node x hs) = drain A B by f n (f b x) (pairUp A by hs)
; drain A B by f n b h = b
}

fun randoms : Nat -> Nat -> List Nat
{ randoms zero seed = nil
; randoms (succ n) seed = cons seed (randoms n (mod (mul seed 48271) 2147483647))
}

let heapOf : List Nat -> Heap Nat =
  fold Nat (Heap Nat) (\ h -> \ x -> meld Nat compare (node x nil) h) empty

let mix : Nat -> Nat -> Nat = \ h -> \ x -> mod (add (mul h 31) x) 1000003

fun rounds : Nat -> Nat -> Nat -> Nat
{ rounds n zero h = h
; rounds n (succ k) h = rounds n k (drain Nat Nat compare mix n h (heapOf (randoms n (succ k))))
}

let main : Nat -> Nat = \ n -> rounds n 10 zero
