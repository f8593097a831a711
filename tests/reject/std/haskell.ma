-- Haskell's notation gets its counterpart.
import Std

let larger (x : Nat) : Nat = x `max` 2
let idle : IO Unit = pure ()
let local (x : Nat) : Nat = y where y = 2
