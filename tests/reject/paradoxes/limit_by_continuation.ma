-- flags: --safe
-- A function that returns a term hands a type to its argument, so an equation of such says that a size is `#`.

data Empty {}
data Bool { true; false }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
data Big : Set 1 { big (X : Set) } fields X
let K (R : Set 1) : Set 1 = (Big -> R) -> R
let pass [R : Set 1] (i : Size) : K R = \ k -> k (big (Lt i #))
data Is [A : Set 1] (a : A) : A -> Set { is : Is A a a }
data Small (a : K Bool) : K Bool -> Set { small : Small a a }
fun toIs : [a, b : K Bool] -> Small a b -> Is (K Bool) a b { toIs a .a small = is }
let move [F : [Set 1] -> Set] (p : F Bool) : F Set = p
fun at : [g, h : K Set] -> Is (K Set) g h -> g (\ b -> b .X) -> h (\ b -> b .X) { at g .g is x = x }
let no [j < #] (e : Small (pass Bool j) (pass Bool #)) : Empty =
  irr # (at (pass Set j) (pass Set #) (move (\ R -> Is (K R) (pass R j) (pass R #)) (toIs (pass Bool j) (pass Bool #) e)) (lt j eq))
let boom : Empty = no # small
