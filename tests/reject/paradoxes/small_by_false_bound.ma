-- flags: --safe
-- A bound that fails at the level 0 puts a family of types into a small type.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
let Lift (j : Size) (A : Set j) : Set j = A
cofun Down : (j : Size) -> Set j { Down j = [k < j] -> Lift j (Set k) }
data Le (A : Set) (a : A) : +A -> Set { le : Le A a a }
fun same : [A : Set] -> [a, b : A] -> Le A a b -> Id A a b { same A a .a le = refl }
fun at : [g, h : [k < 1] -> Set] -> Id (Down 0) h g -> g 0 -> h 0 { at g .g refl x = x }
let e : [k < 1] -> Set = \ k -> Empty
let b : [k < 1] -> Set = \ k -> Bool
let boom : Empty = at b e (same (Down 0) e b le) true
