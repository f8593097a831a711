-- A field by copattern or `record` runs when it is used, and not when a pattern names it.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
-- `ack 5 5` never finishes.
fun ack : Nat -> Nat -> Nat
{ ack zero n = succ n; ack (succ m) zero = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }

data Duo : Set { duo (quick : Nat) (slow : Nat) } fields quick, slow

fun make : Nat -> Duo { make n .quick = succ n; make n .slow = ack 5 5 }

fun read : Bool -> Nat -> Duo -> Nat
{ read true 9 (duo q s) = s
; read b n (duo q s) = case b { true -> q; false -> s }
}

let main (b : Bool) : Nat & Nat & Nat & Duo =
  ( read b 0 (make 1), read b 0 (record { quick = 3; slow = ack 5 5 }), read false 0 (duo 0 4)
  , duo 5 6 )

-- run: true
-- out: (2, 3, 4, duo 5 6)
