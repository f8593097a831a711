-- A successor pattern gives its record without running the body, which here would never end.

data Unit : Set { unit : Unit }
data Box (A : Set) : Set { box : (content : A) -> Box A }

cofun plain : [i : Size] -> Unit { plain ($ i) = plain i }
cofun boxed : [i : Size] -> Box (Unit -> Unit) { boxed ($ i) = boxed i }

fun open : Box (Unit -> Unit) -> Unit { open (box f) = f unit }

eval let a : Unit = plain #
eval let b : Unit = open (boxed #)

-- out: a = unit
-- out: b = unit
