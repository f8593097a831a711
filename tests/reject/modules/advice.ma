-- A failed termination says what to write.
-- flags: -I tests/library
import Lib.Base
fun ones : Stream Nat { ones = 1 :: ones }
cofun endless : List Nat { endless = 1 :: endless }
data Plain { z; s (n : Plain) }
fun before : Plain -> Plain { before z = z; before (s n) = n }
fun down : Plain -> Plain { down z = z; down (s n) = down (before n) }
fun same : (l : List Nat) -> Id l l { same [] = refl; same (x :: l) = case same (map succ l) { _ -> refl } }
let none = nil @Nat
