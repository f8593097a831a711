-- flags: --safe
-- A record without fields counts as coinductive, at a type where its target does not match.

data Empty {}
data Unit { unit }
data Box (A : Set) { box (un : A) } fields un
data Same (A : Set) : Set -> Set { refl : Same A A }
fun cast : [A, B : Set] -> Same A B -> A -> B { cast A .A refl x = x }
cofun wrong : [i : Size] -> Same (Box (Unit -> Unit)) (Box (Unit -> Empty)) { wrong ($ i) = wrong i }
let boom : Empty = cast (Box (Unit -> Unit)) (Box (Unit -> Empty)) (wrong #) (box (\ u -> u)) .un unit
