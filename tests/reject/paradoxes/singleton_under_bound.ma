-- flags: --safe
-- A variable reduces by a singleton type that lies under a false bound.

data Empty {}
data Unit { unit }
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun none : SNat 0 -> Empty { none () }
cofun T : (i, j : Size) -> ++(A : Set) -> Set { T i j A = (u : Unit) & (|j| < |i| -> A) }
cofun k : [i, j : Size] -> Bool -> T i j Bool { k i j b = (unit, b) }
fun tr : [A : Set] -> [x, a, b : A] -> Id A x a -> Id A x b -> Id A a b { tr A x .x b refl q = q }
cofun l1 : [i, j : Size] -> (p : T i j <true : Bool>) -> Id (T i j Bool) p (k i j true) { l1 i j (u, x) = refl }
cofun l2 : [i, j : Size] -> (p : T i j <false : Bool>) -> Id (T i j Bool) p (k i j false) { l2 i j (u, x) = refl }
cofun no : [i, j : Size] -> Id (T i j Bool) (k i j true) (k i j false) -> Empty { no i j () }
cofun bad2 : [i, j : Size] -> T i j Empty -> Empty
{ bad2 i j e = no i j (tr (T i j Bool) e (k i j true) (k i j false) (l1 i j e) (l2 i j e)) }
cofun bad : [i, j : Size] -> (SNat i -> Empty) -> Empty { bad i j n = bad2 i j (unit, n (sz j)) }
let boom : Empty = bad 0 0 none
