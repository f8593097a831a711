-- flags: --safe
-- An equation in a small type says that a size is `#`, and counts as continuous.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
fun U : Bool -> Set 1 { U true = Bool; U false = Set }
let Small : Set = <true : Bool> -> Bool
fun f : Size -> (b : Bool) -> U b { f i true = true; f i false = Lt i # }
fun at : [g, h : (b : Bool) -> U b] -> Id Small g h -> g false -> h false { at g .g refl x = x }
let no [j < #] (e : Id Small (f j) (f #)) : Empty = irr # (at (f j) (f #) e (lt j eq))
let boom : Empty = no # refl
