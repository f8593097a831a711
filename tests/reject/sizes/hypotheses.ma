-- A hypothesis needs room below its bound, and may close no cycle.

data Nat { zero; succ : Nat -> Nat }

let room [i : Size] : [j < i] -> Nat = \ j -> 0
fun cycle : [i : Size] -> [j < i] -> |i| <= |j| -> Nat { cycle i j = 0 }
fun pinned : [i : Size] -> [j <= i] -> |i| <= |j| -> Nat { pinned i j = 0 }
