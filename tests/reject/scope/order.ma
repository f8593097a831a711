data Nat { zero; suc (n : Nat) }
let early : Nat = late
let late : Nat = zero
let loop : Nat = suc loop
mutual {
  fun F : Set { F = Nat }
  fun f : F { f = zero }
}
