-- Lists and `if` find their constructors in a module that is imported under another name.
-- flags: -I tests/library
import Lib.Base as B

fun count : B.List B.Nat -> B.Nat { count [] = 0; count (x :: xs) = if x <= 1 then count xs + 1 else count xs }
eval let a = count [1, 2, 0]

-- out: a = 2
