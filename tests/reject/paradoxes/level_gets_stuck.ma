-- flags: --safe
-- The level of an abbreviation is 1 by eta, but is stuck at a member of `Empty`.

data Empty {}
data Bool { true; false }
data Box { box (b : Bool) }
fun level : Box -> Size { level (box b) = 1 }
let Kind (r : Box) : Set (level r) = Set
let smuggled (e : Empty) : Set (level e) & Bool = (Kind e, true)
