-- flags: --safe
-- A variable in a parameter pattern becomes parametric even if it stands for an erased argument.

data Empty {}
data Unit { unit }
data H { hide [A : Set] }
data El (h : H) { el (x : A) : El (hide A) }
let e : El (hide Unit) = el unit
fun out : El (hide Empty) -> Empty { out (el x) = x }
let boom : Empty = out e
