-- flags: --safe
-- A function type of a variable level keeps a size at the level 0, and hands it to its argument.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
let K (l : Size) (R : Set l) : Set l = (Size -> R) -> R
let pass [R : Set 1] (i : Size) : K 1 R = \ k -> k i
data Is [A : Set 1] (a : A) : A -> Set { is : Is A a a }
fun toIs : [a, b : K 0 Bool] -> Id (K 0 Bool) a b -> Is (K 0 Bool) a b { toIs a .a refl = is }
let move [F : [Set 1] -> Set] (p : F Bool) : F Set = p
fun at : [g, h : K 1 Set] -> Is (K 1 Set) g h -> g (\ i -> Lt i #) -> h (\ i -> Lt i #) { at g .g is x = x }
let no [j < #] (e : Id (K 0 Bool) (pass Bool j) (pass Bool #)) : Empty =
  irr # (at (pass Set j) (pass Set #) (move (\ R -> Is (K 1 R) (pass R j) (pass R #)) (toIs (pass Bool j) (pass Bool #) e)) (lt j eq))
let boom : Empty = no # refl
