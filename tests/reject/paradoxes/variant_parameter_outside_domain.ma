-- flags: --safe
-- A repeated parameter of a small type varies, since its members hold types outside their domain.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
fun U : Bool -> Set 1 { U true = Bool; U false = Set }
let Small : Set = <true : Bool> -> Bool
fun f : +Set -> (b : Bool) -> U b { f A true = true; f A false = A }
data Le (a : Small) +(b : Small) { le : Le a a }
fun at : (g, h : (b : Bool) -> U b) -> Le h g -> g false -> h false { at g .g le x = x }
let boom : Empty = at (f Bool) (f Empty) le true
