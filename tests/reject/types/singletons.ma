-- A singleton is dropped only on the smaller side.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }

let other : <2 : Nat> = 3
let narrow (n : Nat) : <2 : Nat> = n
let widen (f : <2 : Nat> -> Bool) : Nat -> Bool = f
let nested (g : (Nat -> Bool) -> Bool) : (<2 : Nat> -> Bool) -> Bool = g
