-- flags: --safe
-- An erased index hides the type at which a data type holds each predicate on itself.

data Empty {}
data H : [Set 1] -> Set 1 { hide (X : Set 1) (x : X) : H X }
data Same [A : Set 1] (a : A) : [B : Set 1] -> B -> Set { same : Same A a A a }
let K : Set 1 = H Set
fun Holds : K -> (K -> Set) -> Set { Holds (hide X x) a = Same (K -> Set) a X x }
fun at : [a, b : K -> Set] -> [x : K] -> Same (K -> Set) a (K -> Set) b -> b x -> a x { at a .a x same y = y }
data R *(x : K) { r [a : K -> Set] (e : Holds x a) (n : a x -> Empty) }
let Rs : K -> Set = \ x -> R x
let it : K = hide (K -> Set) Rs
let no (p : R it) : Empty = case p { (r a e n) -> n (at a Rs it e p) }
let boom : Empty = no (r Rs same no)
