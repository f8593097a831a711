-- The hidden indices of what `main` reads are whatever fits.
module Entry
sized data Nat { zero; succ (n : Nat) }
data Vec (A : Set) : Nat -> Set { end : Vec A 0; more : {n : Nat} -> A -> Vec A n -> Vec A (succ n) }
data Fin : Nat -> Set { fz : {n : Nat} -> Fin (succ n); fs : {n : Nat} -> Fin n -> Fin (succ n) }
fun len : {n : Nat} -> Vec Nat n -> Nat { len end = 0; len (more _ v) = succ (len v) }
let main {n : Nat} (v : Vec Nat n) (w : [m : Nat] & Vec Nat m) (k : Fin 3) (u : Vec Nat 2) : Nat = len v

-- run: 'more 1 (more 5 end)' end 2 'more 1 (more 2 end)'
-- out: 2
