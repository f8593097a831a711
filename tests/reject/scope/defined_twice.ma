data Nat { zero; suc (n : Nat) }
let zero : Set = Nat
let one : Nat = suc zero
fun one : Nat {}
data Coin { heads; heads }
pattern Nat = zero
