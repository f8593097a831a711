-- Pattern variables are rigid, and a dot pattern must be solved and right.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data List ++(A : Set) { nil; cons : A -> List A -> List A }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}

fun rigid : (m, n : Nat) -> Id Nat m n -> Nat { rigid m n refl = m }
fun unsolved : Nat -> Nat -> Nat { unsolved m .m = m }
fun wrong : (n : Nat) -> Id Nat 1 n -> Nat { wrong .2 refl = 0 }
fun impossible : Vec Bool 1 -> Nat { impossible vnil = 0 }
fun hidden : {n : Nat} -> Bool -> Bool { hidden b = b }
fun arity : List Nat -> Nat { arity (cons x) = x }
