-- Work that no result needs is not done: ack 5 5 would never finish.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun if : [A : Set] -> Bool -> A -> A -> A
{ if A true t e = t
; if A false t e = e
}

fun ack : Nat -> Nat -> Nat
{ ack zero n = succ n
; ack (succ m) zero = ack m (succ zero)
; ack (succ m) (succ n) = ack m (ack (succ m) n)
}

let huge : Nat = ack five five

fun orElse : Bool -> Nat -> Nat
{ orElse b n = let slow : Nat = ack five n in case b { true -> n; false -> slow }
}

let main : Bool -> Nat = \ b -> if Nat b (orElse b five) (ack five five)

-- run: true
-- out: 5
