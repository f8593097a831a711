-- A solution may not hold its own unknown.
-- flags: -I tests/library
import Lib.Base
let same {A : Set} (a, b : A) : A = a
let with {A : Set} (f : A -> A) : Bool = true
-- wrong from here
let cyclic = with (\ x -> same x [x])
