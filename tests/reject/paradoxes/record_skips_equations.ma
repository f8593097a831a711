-- flags: --safe
-- Unification drops equations it cannot use, and record {} takes its "Done" as proof that the target matches.

data Empty {}
data Same (A : Set) : Set -> Set { refl : Same A A }
data Box (A : Set) { box (un : A) } fields un
fun cast : [A, B : Set] -> Same A B -> A -> B { cast A .A refl x = x }
data Unit { unit }
let boom : Empty = cast (Box (Unit -> Unit)) (Box (Unit -> Empty)) record {} (box (\ u -> u)) .un unit
