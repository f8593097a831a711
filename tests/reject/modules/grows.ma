-- A function that lengthens its argument keeps no size.
-- flags: -I tests/library
import Lib.Base
fun twice : List Nat -> List Nat { twice [] = []; twice (x :: xs) = x :: x :: twice xs }
-- wrong from here
fun loop : List Nat -> Nat { loop [] = 0; loop (x :: xs) = loop (twice xs) }
