module Lib.Counter
-- An abstract type: importers cannot name what it stands for.
import Lib.Base

private sized data Marks { none; mark (rest : Marks) }
let Counter : Set = Marks
let start : Counter = none
private fun plus : Counter -> Nat -> Counter { plus c 0 = c; plus c (succ n) = mark (plus c n) }
infixl 6 +> = plus
fun read : Counter -> Nat { read none = 0; read (mark c) = succ (read c) }
