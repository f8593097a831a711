-- Nothing determines the type of the elements.
-- flags: -I tests/library
import Lib.Base
fun isEmpty : {A : Set} -> List A -> Bool { isEmpty [] = true; isEmpty _ = false }
let fine = isEmpty @Nat []
-- wrong from here
let vague = isEmpty []
