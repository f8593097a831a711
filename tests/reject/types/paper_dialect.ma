-- Parameters that are written must be the right ones.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data List ++(A : Set) { nil; cons : A -> List A -> List A }

let wrong : List Nat = nil Bool
fun dotted : List Nat -> Nat { dotted (nil .Bool) = 0 }
fun named : List Nat -> Nat { named (nil A) = 0 }
