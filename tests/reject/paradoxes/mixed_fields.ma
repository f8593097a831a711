-- flags: --safe
-- A copattern replaces a field on which the rest of a later clause depends.

data Empty {}
data Unit { unit }
data Bool { true; false }
fun T : Bool -> Set { T true = Unit; T false = Empty }
data R { r (b : Bool) (p : T b) } fields b, p
fun f : R { f .b = false; f = r true unit }
let boom : Empty = f .p
