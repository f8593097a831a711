-- flags: --safe
-- A dot pattern equates functions of different domains, whose type a parameter pattern has unpacked.

data Empty {}
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
data Pack : Set 1 { pack (A : Set) }
data Box (p : Pack) { box (a : A) : Box (pack A) }
data D { c (h : Empty -> D) }
let B : Set = Box (pack (Empty -> D))
let same (x : D) : D = x
fun lem : (h, k : Empty -> D) -> Id D (c h) (c k) -> Id B (box h) (box k) { lem h .h refl = refl }
fun at : (g, k : D -> D) -> Id (D -> D) g k -> Id D (g (c same)) (k (c same)) { at g .g refl = refl }
mutual {
fun f1 : (x : D) -> Id D x (c same) -> Empty { f1 (c h) e = f2 (box h) same (lem h same e) refl }
fun f2 : (b : B) -> (g : D -> D) -> Id B b (box g) -> Id (D -> D) g same -> Empty
{ f2 .(box g) g refl e = f1 (g (c same)) (at g same e) }
}
let boom : Empty = f1 (c same) refl
