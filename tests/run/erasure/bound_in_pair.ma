-- A second component under a bound is delayed, since the bound may be false.
-- out: r = 0
-- out: q = 5
-- out: t = (3, 4)
data Nat { zero; succ (n : Nat) }
data Unit { unit }
data N { s [i, j : Size] (x : (u : Unit) & (|j| < |i| -> N)) }
cofun f : [i : Size] -> |i| -> [j : Size] -> Nat -> N { f i j n = s i j (unit, f j j (succ n)) }
fun keep : N -> N -> Nat { keep (s i j p) y = 0 }
eval let r : Nat = keep (f 0 0 0) (f 0 0 1)

let Below (i, j : Size) : Set = [n : Nat] & (|j| < |i| -> Nat)
fun open : [i, j : Size] -> Below i j -> Nat -> Nat { open i j (n, x) m = m }
cofun g : [i : Size] -> |i| -> [j : Size] -> Nat -> Nat { g i j n = open i j (n, g j j (succ n)) n }
eval let q : Nat = g 0 0 5
eval let t : Nat & Nat = (3, 4)
