-- A constructor in a parameter pattern may be given its own parameters, as in the paper.

data Bool { true; false }
data Box (A : Set) { box (x : A) }
data Holds (A : Set) (b : Box A) { holds : Holds A (box A x) }
let it : Holds Bool (box true) = holds
data Is (T : Set) : T -> Set { is (x : T) : Is T x }
fail data Wrong (b : Bool) (w : Is <b : Bool> b) { wrong : Wrong b (is b x) }
