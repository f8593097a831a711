-- flags: --safe
-- A size is split, though an equation in a small type says that it is `#`.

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
fun f : Size -> (b : Bool) -> U b { f i true = true; f i false = Lt i # }
fun at : [g, h : (b : Bool) -> U b] -> Id Small g h -> g false -> h false { at g .g refl x = x }
fun no : [i : Size] -> SNat i -> Id Small (f i) (f #) -> Empty
{ no .($k) (sz k) e = irr # (at (f $k) (f #) e (lt $k eq)); no .($k) (ss k n) e = irr # (at (f $k) (f #) e (lt $k eq)) }
let boom : Empty = no # (sz #) refl
