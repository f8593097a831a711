open Data.List
data Nat { zero; suc (n : Nat) }
let identity n = n
let typed : Nat -> Nat = \ (n : Nat) -> n
let ascribed : Nat = suc (zero : Nat)
let pred (n : Nat) : Nat = case n { zero -> zero; suc m -> m }
let ended : Nat = zero;
fun check : Nat {}
data Bool = True | False
let yes : Bool = True
