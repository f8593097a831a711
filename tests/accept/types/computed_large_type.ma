-- flags: --safe
-- A large type may be computed or refined in a program where nothing relies on ranks.

data Bool { true; false }
data Same [A : Set 2] (a : A) : A -> Set { same : Same A a a }
fun U : Bool -> Set 1 { U true = Bool; U false = Set }
fun pick : (b : Bool) -> U b { pick true = false; pick false = Bool }
fun cast : [A, B : Set 1] -> Same (Set 1) A B -> A -> B { cast A .A same x = x }
