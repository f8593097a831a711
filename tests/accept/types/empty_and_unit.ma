-- An empty type lies below every type, and every type below a unit type.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}
data Unit { unit }
data List ++(A : Set) { nil; cons : A -> List A -> List A }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }

let abort [A : Set] (x : Empty) : A = x
let discard (xs : List Bool) : List Unit = xs
fun ignore : Unit -> Nat { ignore unit = 0 }
let ignored : Id Nat (ignore (plus 2 2)) 0 = refl
