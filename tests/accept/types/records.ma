-- flags: --safe
-- Records are built by constructors, `record` and copatterns, and a field's type may depend on earlier ones.

data Nat { zero; succ : Nat -> Nat }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }
data Fin : Nat -> Set
{ first : [n : Nat] -> Fin (succ n)
; later : [n : Nat] -> Fin n -> Fin (succ n)
}

record Some (A : Set) (P : A -> Set) { some (witness : A) (proof : P witness) } fields witness, proof
record Point { point (x : Nat) (y : Nat) } fields x, y
let built : Some Nat (\ n -> Id Nat n 2) = some 2 refl
let dependent (s : Some Nat (\ n -> Fin n)) : Fin (s .witness) = proof s
let written : Point = record { y = 2; x = 1 }
fun diagonal : Nat -> Point { diagonal n .x = n; diagonal n .y = n }
let projects : Id Nat (plus (written .y) (diagonal 3 .x)) 5 = refl
let unapplied : Point -> Nat = x
