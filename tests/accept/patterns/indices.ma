-- flags: --safe
-- Constructors solve dot patterns and hidden binders, and an erased match may be forced.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}

fun transport : [A : Set] -> [P : A -> Set] -> [a, b : A] -> [Id A a b] -> P a -> P b { transport A P a .a refl p = p }
fun injective : [m, n : Nat] -> Id Nat (succ m) (succ n) -> Id Nat m n { injective m .m refl = refl }
fun hidden : {n : Nat} -> Vec Bool n -> Nat { hidden vnil = 0; hidden (vcons n b bs) = succ (hidden n bs) }
fun apart : Id Bool true false -> Empty { apart () }
fun cyclic : [n : Nat] -> Id Nat n (succ n) -> Empty { cyclic n () }
fun wildcards : [n : Nat] -> Vec Bool (succ n) -> Bool { wildcards n (vcons .n b _) = b }
data Typed : Set -> Set 1 { number : Nat -> Typed Nat; truth : Bool -> Typed Bool }
fun value : [A : Set] -> Typed A -> A { value .Nat (number n) = n; value .Bool (truth b) = b }
fun onlyNumbers : Typed Nat -> Nat { onlyNumbers (number n) = n }
