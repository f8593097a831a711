-- flags: --safe
-- Codata holds each predicate on itself, in a box of a hidden large type.

data Empty {}
data Box (X : Set 1) : Set 1 { box (un : X) } fields un
codata H : Set 1 { hide [X : Set 1] (x : Box X) }
data Same [A : Set 1] (a : A) : [B : Set 1] -> B -> Set { same : Same A a A a }
fun Holds : H -> (H -> Set) -> Set { Holds (hide X x) a = Same (H -> Set) a X (x .un) }
fun at : [a, b : H -> Set] -> [x : H] -> Same (H -> Set) a (H -> Set) b -> b x -> a x { at a .a x same y = y }
data R *(x : H) { r [a : H -> Set] (e : Holds x a) (n : a x -> Empty) }
let Rs : H -> Set = \ x -> R x
let it : H = hide (H -> Set) (box Rs)
let no (p : R it) : Empty = case p { (r a e n) -> n (at a Rs it e p) }
let boom : Empty = no (r Rs same no)
