-- Each use breaks the promise of its binder.

data Nat { zero; succ : Nat -> Nat }
data Empty {}

let Negative +(A : Set) : Set = A -> Empty
let Double ++(A : Set) : Set = (A -> Empty) -> Empty
let Passed ^(A : Set) (F : Set -> Set) : Set = F A
let strengthen (F : Set -> Set) : +Set -> Set = F
let Only +(A : Set) : Set 1 = <A : Set>
let Laundered ++(A : Set) : Set = (\ B -> B -> Empty) A
fun predecessor : ^Nat -> Nat { predecessor (succ n) = n }
