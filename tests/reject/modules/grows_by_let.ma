-- Nor does one that grows it in a local definition.
-- flags: -I tests/library
import Lib.Base
let bump (n : Nat) : Nat = let m = succ (succ n) in m
-- wrong from here
fun loop : Nat -> Nat { loop zero = 0; loop (succ n) = loop (bump n) }
