-- flags: --safe
-- A computed type stays large, and its functions hold each predicate on them outside their domain.

data Empty {}
data Bool { true; false }
data Same [A : Set 1] (a : A) : A -> Set { same : Same A a a }
let V : Set 1 = <true : Bool> -> Set
fun U : Bool -> Set 1 { U true = Set; U false = V -> Set }
fun f : (V -> Set) -> (b : Bool) -> U b { f a true = Bool; f a false = a }
fun at : [g, h : (b : Bool) -> U b] -> [x : V] -> Same V g h -> h false x -> g false x { at g .g x same y = y }
data R *(x : V) { r [a : V -> Set] (e : Same V (f a) x) (n : a x -> Empty) }
let Rs : V -> Set = \ x -> R x
let no (p : R (f Rs)) : Empty = case p { (r a e n) -> n (at (f a) (f Rs) (f Rs) e p) }
let boom : Empty = no (r Rs same no)
