-- flags: --safe
-- A sort is stuck at a member of `Empty`, so its kind passes for an ordinary value.

data Empty {}
data Bool { true; false }
data Box { box (b : Bool) }
fun Sort : Box -> Set 2 { Sort (box b) = Set 1 }
let Kind (r : Box) : Sort r = Set
let smuggled (e : Empty) : Sort e & Bool = (Kind e, true)
