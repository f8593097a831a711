-- Nor does one that drops an element in a local definition.
-- flags: -I tests/library
import Lib.Base
let later (s : Stream Nat) : Stream Nat = let t = s in tail t
-- wrong from here
cofun stuck : Stream Nat { stuck = 0 :: later stuck }
