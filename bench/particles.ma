-- Moves a hundred particles in a box for n steps and checksums where they end; stresses nested records, projections and branches on numbers.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
data List ++(A : Set) : Set
{ nil : List A
; cons : A -> List A -> List A
}

fun if : [A : Set] -> Bool -> A -> A -> A { if A true t e = t; if A false t e = e }

fun plus : Nat -> Nat -> Nat
{ plus zero y = y
; plus (succ x) y = plus x (succ y)
}

fun times : Nat -> Nat -> Nat
{ times x zero = zero
; times x (succ y) = plus (times x y) x
}

fun pred : Nat -> Nat { pred zero = zero; pred (succ n) = n }

fun minus : Nat -> Nat -> Nat
{ minus x zero = x
; minus x (succ y) = pred (minus x y)
}

fun less : Nat -> Nat -> Bool
{ less x zero = false
; less zero (succ y) = true
; less (succ x) (succ y) = less x y
}

fun remainder : Nat -> Nat -> Nat
{ remainder zero m = zero
; remainder (succ n) m = let r : Nat = succ (remainder n m) in if Nat (less r m) r zero
}

record Axis : Set { axis (place : Nat) (speed : Nat) (rising : Bool) } fields place, speed, rising
record Particle : Set { particle (across : Axis) (up : Axis) (bounces : Nat) }
  fields across, up, bounces

let wall : Nat = 10000

let hits : Axis -> Bool =
  \ a -> if Bool (rising a) (less wall (plus (place a) (speed a))) (less (place a) (speed a))

let advance : Axis -> Axis = \ a ->
  if Axis (rising a)
    (if Axis (hits a) (axis (minus (times wall 2) (plus (place a) (speed a))) (speed a) false)
      (axis (plus (place a) (speed a)) (speed a) true))
    (if Axis (hits a) (axis (minus (speed a) (place a)) (speed a) true)
      (axis (minus (place a) (speed a)) (speed a) false))

let count : Axis -> Nat -> Nat = \ a -> \ n -> if Nat (hits a) (succ n) n

let move : Particle -> Particle = \ p ->
  particle (advance (across p)) (advance (up p)) (count (across p) (count (up p) (bounces p)))

fun map : [A : Set] -> (A -> A) -> List A -> List A
{ map A f nil = nil
; map A f (cons x xs) = cons (f x) (map A f xs)
}

fun scatter : Nat -> List Particle
{ scatter zero = nil
; scatter (succ k) =
    cons (particle (axis (times k 97) (succ k) true) (axis (times k 31) (minus 250 k) false) zero)
      (scatter k)
}

fun simulate : Nat -> List Particle -> List Particle
{ simulate zero ps = ps
; simulate (succ n) ps = simulate n (map Particle move ps)
}

fun checksum : Nat -> List Particle -> Nat
{ checksum h nil = h
; checksum h (cons p ps) =
    let state : Nat = plus (plus (place (across p)) (place (up p))) (bounces p) in
    checksum (remainder (plus (times h 31) state) 1000003) ps
}

let main : Nat -> Nat = \ n -> checksum zero (simulate n (scatter 100))
