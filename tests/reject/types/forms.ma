-- Each form needs a type of its own kind, and some need a type to be given.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data List ++(A : Set) { nil; cons : A -> List A -> List A }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }

let function : Nat = \ x -> x
let pair : Nat = (0, 1)
let constructor : Nat = true
let count : List Nat = cons 1
let applied (n : Nat) : Nat = n n
let numeral : Bool = 1
let hole : Nat = _
let size : Nat = $0
let inferred = \ x -> x
let notType : plus 1 1 = 2
fun patterns : Nat -> Nat { patterns m n = m }
let qualified : Nat = Bool.true
