-- An erased argument is never run, even where `--no-erase` keeps it.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
-- `ack 5 5` never finishes.
fun ack : Nat -> Nat -> Nat
{ ack zero n = succ n; ack (succ m) zero = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }

data Tagged : Set { tagged : [Nat] -> Nat -> Tagged }

fun retag : [Nat] -> Tagged -> Tagged { retag k (tagged l n) = tagged (succ (ack k l)) (succ n) }

let main (n : Nat) : Tagged = let slow : Nat = ack 5 5 in retag (succ slow) (tagged slow n)

-- run: 1
-- out: tagged 2
