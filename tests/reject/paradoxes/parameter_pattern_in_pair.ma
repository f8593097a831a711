-- flags: --safe
-- A variable in a parameter pattern stands for the erased component of a pair.

data Empty {}
data Unit { unit }
data El (h : [Set] & Unit) { el (x : A) : El (A, u) }
let e : El (Unit, unit) = el unit
fun out : El (Empty, unit) -> Empty { out (el x) = x }
let boom : Empty = out e
