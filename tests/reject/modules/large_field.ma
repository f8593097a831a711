-- A small type may not hold a large one, even erased.
-- flags: -I tests/library
import Lib.Base
data Large : Set 1 { large {A : Set} (a : A) }
-- wrong from here
data Small : Set { small {A : Set} (a : A) }
