-- An erased value is not there at run time.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Unit { unit }
data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}
data Fin : Nat -> Set
{ first : [n : Nat] -> Fin (succ n)
; later : [n : Nat] -> Fin n -> Fin (succ n)
}

let use [n : Nat] : Nat = succ n
let inType [n : Nat] : Set = Vec Bool n
fun test : [Bool] -> Nat { test true = 0; test false = 1 }
let scrutinise [b : Bool] : Nat = case b { true -> 0; false -> 1 }
fun forced : [n : Nat] -> Fin n -> Nat { forced .(succ m) (first m) = m }
let keep (f : [Nat] -> Nat) : Nat -> Nat = f
let drop (f : Nat -> Nat) : [Nat] -> Nat = f
let ofSize (f : [Unit] -> Nat) : [Size] -> Nat = f
