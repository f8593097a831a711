-- flags: --safe
-- A false equation puts a type into a small function, and an erased argument makes the equation true.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Same [A : Set 2] (a : A) : A -> Set { same : Same A a a }
let S (X : Set 1) : Set 1 = Same (Set 1) Set X -> X
fun cast : [X : Set 1] -> +Set -> S X { cast .Set A same = A }
let Small : Set = Same (Set 1) Set Bool -> Bool
data Le (a : Small) : +Small -> Set { le : Le a a }
data Is [A : Set 1] (a : A) : A -> Set { is : Is A a a }
fun toIs : [a, b : Small] -> Le a b -> Is Small a b { toIs a .a le = is }
let G [X : Set 1] : Set = Is (S X) (cast X Empty) (cast X Bool)
let move (F : [Set 1] -> Set) (p : F Bool) : F Set = p
fun at : [g, h : S Set] -> Is (S Set) h g -> g same -> h same { at g .g is x = x }
let boom : Empty = at (cast Set Bool) (cast Set Empty) (move G (toIs (cast Bool Empty) (cast Bool Bool) le)) true
