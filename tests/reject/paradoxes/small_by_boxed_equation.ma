-- flags: --safe
-- A false equation refines a boxed type, which a parameter pattern takes out of its box.

data Empty {}
data Bool { true; false }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun none : SNat 0 -> Empty { none () }
data Big (l : Size) : Set $l { big (X : Set l) }
data El (l : Size) (p : Big l) : Set l { el (x : X) : El l (big X) }
data IsSet : [l : Size] -> Big l -> Set { isSet : IsSet 1 (big Set) }
let S (l : Size) (p : Big l) : Set l = IsSet l p -> El l p
fun cast : [l : Size] -> [p : Big l] -> [q : <p : Big l>] -> Set -> S l p { cast l .q q A isSet = el A }
let Small : Set = S 0 (big Bool)
data Is [l : Size] [A : Set l] (a : A) : A -> Set { is : Is l A a a }
data D : +Size -> Small -> Set { d [j : Size] : D j (cast 0 (big Bool) (big Bool) (SNat j)) }
fun get : [i : Size] -> [g : Small] -> D i g -> Is 0 Small (cast 0 (big Bool) (big Bool) (SNat i)) g { get .j .(cast 0 (big Bool) (big Bool) (SNat j)) (d j) = is }
fun un : El 1 (big Set) -> Set { un (el A) = A }
fun at : [g, h : S 1 (big Set)] -> Is 1 (S 1 (big Set)) g h -> un (g isSet) -> un (h isSet) { at g .g is x = x }
let move [F : [l : Size] -> [Big l] -> Set] (p : F 0 (big Bool)) : F 1 (big Set) = p
let boom : Empty = none (at (cast 1 (big Set) (big Set) (SNat 1)) (cast 1 (big Set) (big Set) (SNat 0))
  (move (\ l p -> Is l (S l p) (cast l p p (SNat 1)) (cast l p p (SNat 0))) (get 1 (cast 0 (big Bool) (big Bool) (SNat 0)) (d 0))) (sz 0))
