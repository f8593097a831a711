-- Some errors leave no term to go on with.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }

trustme let applied (n : Nat) : Nat = n n
trustme let constructor : Bool = zero
