-- A constructor pattern on an erased argument tests nothing at run time.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun cast : [P : Nat -> Set] -> [m, n : Nat] -> [Id Nat m n] -> P m -> P n
{ cast P m .m refl x = x
}

data Parity : Bool -> Set { even : Parity true; odd : Parity false }

fun weight : (b : Bool) -> [Parity b] -> Nat
{ weight true even = two
; weight false odd = five
}

eval let a : Nat = cast (\ n -> Nat -> Nat) one one refl succ two
eval let b : Nat = weight false odd

-- out: a = 3
-- out: b = 5
