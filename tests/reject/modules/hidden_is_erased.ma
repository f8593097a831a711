-- A hidden argument does not exist at run time.
-- flags: -I tests/library
import Lib.Base
data Vec : Nat -> Set { end : Vec 0; more : {n : Nat} -> Vec n -> Vec (succ n) }
-- wrong from here
let length {n : Nat} (v : Vec n) : Nat = n
