-- flags: --safe
-- A parameter pattern may use a determined argument, though the index that determines it rests on an erased parameter.

data Empty {}
data Unit { unit }
data Is (T : Set 1) : T -> Set 1 { is (X : T) : Is T X }
data Hold [A : Set] (w : Is <A : Set> A) : Set { hold (x : X) : Hold A (is X) }
fun get : [A : Set] -> Hold A (is A) -> A { get A (hold x) = x }
let u : Hold Unit (is Unit) = hold unit
let boom : Empty = get Empty u
