-- flags: --safe
-- A record variable unifies with its constructor.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data P { pr (fst, snd : Nat) } fields fst, snd
data T : P -> Set { t (a, b : Nat) : T (pr a b) }
fun w : (p : P) -> T p -> Nat { w p (t .(fst p) .(snd p)) = 0 }
