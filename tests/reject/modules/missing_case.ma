-- A module covers every case.
-- flags: -I tests/library
import Lib.Base
fun first : List Nat -> Nat { first [] = 0; first (x :: _) = x }
-- wrong from here
fun second : List Nat -> Nat { second (_ :: y :: _) = y }
