data Nat { zero; suc (n : Nat) }
fun pred : Nat -> Nat
{ pred zero = zero
; pred (suc n) = n

let one : Nat = suc (suc zero
let two : Nat = let n : Nat = zero
fun three : Nat {
