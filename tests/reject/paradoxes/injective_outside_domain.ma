-- flags: --safe
-- A data type is injective in a small type, whose functions hold families outside their domain.

data Empty {}
data Bool { true; false }
let Small : Set = <true : Bool> -> Bool
fun U : Bool -> Set 1 { U true = Bool; U false = Set -> Set }
fun f : (Set -> Set) -> (b : Bool) -> U b { f a true = true; f a false = a }
data Tag *(s : Small) { tag }
data Is [A : Set 1] (a : A) : A -> Set { is : Is A a a }
fun at : [g, h : (b : Bool) -> U b] -> [X : Set] -> Is Set (Tag g) (Tag h) -> h false X -> g false X { at g .g X is y = y }
data R *(X : Set) { r [a : Set -> Set] (e : Is Set (Tag (f a)) X) (n : a X -> Empty) }
let Rs : Set -> Set = \ X -> R X
let no (p : R (Tag (f Rs))) : Empty = case p { (r a e n) -> n (at (f a) (f Rs) (Tag (f Rs)) e p) }
let boom : Empty = no (r Rs is no)
