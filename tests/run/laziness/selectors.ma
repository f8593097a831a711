-- Unused arguments stay uncomputed through chains of known functions, local ones included.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
fun if : [A : Set] -> Bool -> A -> A -> A { if A true t e = t; if A false t e = e }
-- `ack 5 5` never finishes.
fun ack : Nat -> Nat -> Nat
{ ack zero n = succ n; ack (succ m) zero = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }

let orElse (b : Bool) (slow : Nat) : Nat = if Nat b 1 (succ slow)
let shorthand : Bool -> Nat -> Nat -> Nat = if Nat
let local (b : Bool) : Nat =
  let choose : Bool -> Nat -> Nat = \ c x -> case c { true -> 3; false -> x } in choose b (ack 5 5)
let inner (b : Bool) : Nat = let slow : Nat = ack 5 5 in succ (case b { true -> 3; false -> slow })
let scrutinised (b : Bool) (five : Nat) : Nat =
  let slow : Nat = case ack five five { zero -> 0; (succ n) -> n } in if Nat b 5 slow
let partly (b : Bool) : Nat -> Nat = let slow : Nat = ack 5 5 in \ n -> if Nat b n slow

fun first : Nat -> Nat -> Nat { first zero slow = 7; first (succ n) slow = first n slow }

let main (b : Bool) : Nat & Nat & Nat & Nat & Nat & Nat & Nat =
  ( orElse b (ack 5 5), shorthand b 2 (ack 5 5), local b, inner b, scrutinised b 5, partly b 6
  , first 9 (ack 5 5) )

-- run: true
-- out: (1, 2, 3, 4, 5, 6, 7)
