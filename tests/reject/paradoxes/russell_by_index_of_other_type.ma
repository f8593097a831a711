-- flags: --safe
-- An index gives a large argument back, at a type that an erased index hides.

data Empty {}
data Bool { true; false }
let V : Set 1 = Bool -> Set
data Not : [T : Set 1] -> *T -> [S : Set 1] -> *S -> Set { not (a : V -> Set) (x : V) (n : a x -> Empty) : Not (V -> Set) a V x }
let Rs [X : Set 1] : X -> Set = \ x -> Not X x X x
let move [F : [Set 1] -> Set] (p : F Bool) : F V = p
let back [F : [Set 1] -> Set] (p : F V) : F Bool = p
fun open : [a : V -> Set] -> [x : V] -> Not (V -> Set) a V x -> a x -> Empty { open .a .x (not a x n) = n }
let no (p : Rs V (Rs Bool)) : Empty = open (Rs V) (Rs Bool) (move (\ X -> Not (X -> Set) (Rs X) V (Rs Bool)) p) p
let boom : Empty = no (back (\ X -> Not (X -> Set) (Rs X) V (Rs Bool)) (not (Rs V) (Rs Bool) no))
