-- flags: --safe
-- A family on `Bool` stands for a predicate on all such families, since its domain is erased.

data Empty {}
data Bool { true; false }
data Same [A : Set 1] (a : A) : [B : Set 1] -> B -> Set { same : Same A a A a }
let V : Set 1 = Bool -> Set
data Code *(a : V -> Set) [X : Set 1] *(x : X) { code [v : V] (e : Same V v X x) (p : a v) }
let f (a : V -> Set) [X : Set 1] : X -> Set = \ x -> Code a X x
let move [F : [Set 1] -> Set] (p : F Bool) : F V = p
fun at : [g, h : V -> Set] -> [x : V] -> Same (V -> Set) g (V -> Set) h -> h x -> g x { at g .g x same y = y }
fun open : [a : V -> Set] -> [x : V] -> Code a V x -> a x { open a .v (code v same p) = p }
data R *(x : V) { r [a : V -> Set] (e : Same V (f a Bool) V x) (n : a x -> Empty) }
let Rs : V -> Set = \ x -> R x
let it : V = f Rs Bool
let no (p : R it) : Empty = case p { (r a e n) ->
  n (open a it (at (f a V) (f Rs V) it (move (\ X -> Same (X -> Set) (f a X) (X -> Set) (f Rs X)) e) (code it same p))) }
let boom : Empty = no (r Rs same no)
