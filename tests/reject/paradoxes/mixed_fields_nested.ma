-- flags: --safe
-- A copattern and a shorter clause mix the dependent fields of a record inside another.

data Empty {}
data Unit { unit }
data Bool { true; false }
data Box ++(A : Set) { box (un : A) } fields un
fun T : Bool -> Set { T true = Unit; T false = Empty }
record R { r (b : Bool) (p : T b) } fields b, p
cofun f : Box R { f .un .b = false; f .un = r true unit }
let boom : Empty = f .un .p
