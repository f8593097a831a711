-- Private constructors are out of reach, however they are named.
import Std
import Std.IO (IO)

let first (action : IO Nat) : Nat = case action { done n -> n; _ -> 0 }
let second (action : IO Nat) : Nat = case action { IO.done n -> n; _ -> 0 }
let third : IO Nat = Std.IO.IO.stop 1
let forged : Map Nat Nat = Map.ordered Nat.compare
