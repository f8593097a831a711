-- flags: --prelude
let product (a, b : Nat) : Nat = a * b
let difference (a : Nat) : Nat = succ (a - 1)
let half (a : Nat) : Nat = a / 2
let three (a : Nat) : Bool = a == 3
let small (a : Nat) : Bool = a < 3
let numbers : List Nat = [1, 2]
fun empty : List Nat -> Bool { empty [] = true }
let choice (b : Bool) : Nat = if b then 1 else 2
let branches (b : Bool) : Nat = case b of { _ -> 1 }
fun same (n : Nat) : Nat { same n = n }
