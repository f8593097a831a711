-- flags: --safe
-- An index of a small type keeps the size that another index raises.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
fun U : Bool -> Set 1 { U true = Bool; U false = Set }
let Small : Set = <true : Bool> -> Bool
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun none : SNat 0 -> Empty { none () }
fun f : Size -> (b : Bool) -> U b { f i true = true; f i false = SNat i }
data D : +Size -> Small -> Set { d [j : Size] : D j (f j) }
fun at : (g, h : (b : Bool) -> U b) -> Id Small g h -> g false -> h false { at g .g refl x = x }
fun get : [i : Size] -> [g : Small] -> D i g -> Id Small (f i) g { get .j .(f j) (d j) = refl }
let boom : Empty = none (at (f 1) (f 0) (get 1 (f 0) (d 0)) (sz 0))
