-- A rewrite holds only in its own branch, and `case` refines no index.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

fun Choice : Bool -> Set { Choice true = Nat; Choice false = Bool }
let other (b : Bool) (c : Choice b) : Nat = case b { true -> c; false -> c }
let after (b : Bool) (c : Choice b) : Nat & Nat = (case b { true -> c; false -> 0 }), c
let index (n : Nat) (p : Id Nat n 0) : Nat = case p { refl -> 0 }
