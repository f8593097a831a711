-- A module that is reached by two routes is one module. An own name wins over an imported one.
-- flags: -I tests/library
import Lib.Base
import Lib.Queue as Q

let map (n : Nat) : Nat = n + 1
eval let a = Lib.Base.map map (Q.toList (Q.push 2 (Q.push 1 Q.empty)))

-- out: a = cons 2 (cons 3 nil)
