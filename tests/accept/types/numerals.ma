-- flags: --safe
-- A numeral is a value of any number-like type that its indices allow.

data Nat { zero; succ : Nat -> Nat }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }
data Fin : Nat -> Set
{ first : [n : Nat] -> Fin (succ n)
; later : [n : Nat] -> Fin n -> Fin (succ n)
}
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

data Tally { mark : Tally -> Tally; blank }
data Below +(i : Size) { bottom; above [j < i] (n : Below j) }
let reversed : Id Tally 2 (mark (mark blank)) = refl
let finite : Fin 3 = 2
let open [n : Nat] : Fin (succ (succ n)) = 1
let unbounded : Count # = 1000000000000000000000
let bounded : Count 3 = 2
let generic [i : Size] : Count $$i = 1
let newer : Below # = 7
fun name : Fin 3 -> Nat { name 0 = 10; name 1 = 20; name 2 = 30 }
fun mixed : Nat -> Nat { mixed 0 = 0; mixed 1 = 1; mixed (succ (succ n)) = n }
let computed : Id Nat (mixed (plus 3 4)) 5 = refl
