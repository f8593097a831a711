-- What every file of spellings may use.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
data Order : Set { less : Order; equal : Order; greater : Order }
data Pair : Set { pair : Nat -> Nat -> Pair }

sized data SNat : Size -> Set
{ szero : [i : Size] -> SNat ($ i)
; ssucc : [i : Size] -> SNat i -> SNat ($ i)
}

fun if : [A : Set] -> Bool -> A -> A -> A
{ if A true t e = t
; if A false t e = e
}

fun not : Bool -> Bool { not true = false; not false = true }
fun and : Bool -> Bool -> Bool { and true b = b; and false b = false }
fun or : Bool -> Bool -> Bool { or true b = true; or false b = b }
fun isZero : Nat -> Bool { isZero zero = true; isZero (succ n) = false }
fun pred : Nat -> Nat { pred zero = zero; pred (succ n) = n }
fun first : Pair -> Nat { first (pair a b) = a }
fun second : Pair -> Nat { second (pair a b) = b }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

fun mul : Nat -> Nat -> Nat
{ mul zero y = zero
; mul (succ x) y = add y (mul x y)
}

fun minus : Nat -> Nat -> Nat
{ minus zero y = zero
; minus (succ x) zero = succ x
; minus (succ x) (succ y) = minus x y
}

fun leq : Nat -> Nat -> Bool
{ leq zero y = true
; leq (succ x) zero = false
; leq (succ x) (succ y) = leq x y
}

let lt : Nat -> Nat -> Bool = \ x -> \ y -> leq (succ x) y

fun eq : Nat -> Nat -> Bool
{ eq zero zero = true
; eq zero (succ y) = false
; eq (succ x) zero = false
; eq (succ x) (succ y) = eq x y
}

fun iterate : [A : Set] -> Nat -> (A -> A) -> A -> A
{ iterate A zero f x = x
; iterate A (succ n) f x = f (iterate A n f x)
}

fun repeat : [A : Set] -> Nat -> (A -> A) -> A -> A
{ repeat A zero f x = x
; repeat A (succ n) f x = repeat A n f (f x)
}

fun recurse : [A : Set] -> A -> (Nat -> A -> A) -> Nat -> A
{ recurse A z s zero = z
; recurse A z s (succ n) = s n (recurse A z s n)
}

fun ack : Nat -> Nat -> Nat
{ ack zero n = succ n
; ack (succ m) zero = ack m 1
; ack (succ m) (succ n) = ack m (ack (succ m) n)
}
