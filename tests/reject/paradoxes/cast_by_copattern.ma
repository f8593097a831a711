-- flags: --safe
-- A copattern takes dropped equations for a proof that the target matches.

data Empty {}
data Unit { unit }
data Bool { true; false }
data Box (A : Set) { box (un : A) } fields un
data Same (A : Set) : Set -> Set { refl (tag : Bool) : Same A A } fields tag
fun cast : [A, B : Set] -> Same A B -> A -> B { cast A .A (refl t) x = x }
fun wrong : Same (Box (Unit -> Unit)) (Box (Unit -> Empty)) { wrong .tag = true }
let boom : Empty = cast (Box (Unit -> Unit)) (Box (Unit -> Empty)) wrong (box (\ u -> u)) .un unit
