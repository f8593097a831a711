-- `trustme` turns failed checks into warnings.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}

trustme data Bad { bad : (Bad -> Empty) -> Bad }
trustme fun spin : Nat -> Nat { spin n = spin n }
trustme let cast (b : Bool) : Nat = b
