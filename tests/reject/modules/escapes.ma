-- A solution may not mention a variable that is bound later.
-- flags: -I tests/library
import Lib.Base
let constant {n : Nat} (p : (m : Nat) -> Id n m) : Bool = true
-- wrong from here
let wrong = constant (\ m -> refl)
