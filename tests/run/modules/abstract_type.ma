-- What is inferred here has no name outside its module.
-- flags: -I tests/library
import Lib.Base
import Lib.Counter

fun twice : Counter -> Nat { twice c = read c + read c }
let three = start +> 3
eval let a = map twice [three, three +> 1]

-- out: a = cons 6 (cons 8 nil)
