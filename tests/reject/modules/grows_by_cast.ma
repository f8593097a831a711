-- A polymorphic function need not keep sizes: a proof can tell it the type.
-- flags: -I tests/library
import Lib.Base
data Same (A : Set) : Set -> Set { same : Same A A }
fun bump : {A : Set} -> Same Nat A -> A -> A { bump same n = succ n }
-- wrong from here
fun loop : Nat -> Nat { loop zero = 0; loop (succ n) = loop (bump same n) }
