-- flags: --safe
-- A numeral takes dropped equations for a proof that the target matches.

data Empty {}
data Unit { unit }
data Box (A : Set) { box (un : A) } fields un
data Same (A : Set) : Set -> Set { z : Same A A; s [B : Set] (p : Same A B) : Same A B }
fun cast : [A, B : Set] -> Same A B -> A -> B { cast A .A z x = x; cast A .B (s B p) x = cast A B p x }
let boom : Empty = cast (Box (Unit -> Unit)) (Box (Unit -> Empty)) 0 (box (\ u -> u)) .un unit
