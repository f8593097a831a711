-- flags: --safe
-- The type of a parameter names an erased one, so it determines nothing under its constructor.

data Empty {}
data Bool { true; false }
data Holds : Bool -> Set { yes : Holds true }
fun no : Holds false -> Empty { no () }
data Is (T : Set) : T -> Set { is (x : T) : Is T x }
data Hold [b : Bool] (w : Is <b : Bool> b) { hold (x : Holds c) : Hold b (is c) }
fun get : Hold false (is false) -> Empty { get (hold x) = no x }
let full : Hold true (is true) = hold yes
let boom : Empty = get full
