-- flags: --safe
-- A small type holds each predicate on itself, outside the domain of its functions.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
let Small : Set = <true : Bool> -> Bool
fun U : Bool -> Set 1 { U true = Bool; U false = Small -> Set }
fun f : (Small -> Set) -> (b : Bool) -> U b { f a true = true; f a false = a }
fun at : [g, h : (b : Bool) -> U b] -> [x : Small] -> Id Small g h -> h false x -> g false x { at g .g x refl y = y }
data R *(x : Small) { r [a : Small -> Set] (e : Id Small (f a) x) (n : a x -> Empty) }
let Rs : Small -> Set = \ x -> R x
let no (p : R (f Rs)) : Empty = case p { (r a e n) -> n (at (f a) (f Rs) (f Rs) e p) }
let boom : Empty = no (r Rs refl no)
