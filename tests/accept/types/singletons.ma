-- flags: --safe
-- A member of `<v : A>` is `v`, and a singleton lies below its type.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }

let exact (n : Nat) : <n : Nat> = n
let known (n : <2 : Nat>) : Id Nat (plus n n) 4 = refl
let forget (n : <2 : Nat>) : Nat = n
let restrict (f : Nat -> Bool) : <2 : Nat> -> Bool = f
let pointwise (f : Nat -> Nat) : (n : Nat) -> <f n : Nat> = f
fun reveal : [n : Nat] -> <succ n : Nat> -> Nat { reveal .n (succ n) = n }
