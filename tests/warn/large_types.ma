-- Sound uses of types above `Set` that lie outside the one rule for them.

data Nat { zero; succ (n : Nat) }
data Unit { unit }
data Same [A : Set 1] (a : A) : A -> Set { same : Same A a a }

fun Arity : Nat -> Set 1 { Arity zero = Set; Arity (succ n) = Nat -> Arity n }
let equal : Same Set Nat Nat = same

let Up ++(A : Set) : Set 1 = A
data Raised : Set { raised (A : Set) : Up Raised }

data Big : Set 1 { big (A : Set) }
data Tag : (Big & Unit) -> Set {}
data Is (A : Set) : Set -> Set { is : Is A A }
fun tags : (p, q : Big & Unit) -> Is (Tag p) (Tag q) -> Unit { tags p .p is = unit }
