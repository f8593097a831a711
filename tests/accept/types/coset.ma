-- `CoSet` shrinks with its size, and `CoSet #` lies in `Set`.

data Nat { zero; succ : Nat -> Nat }

cofun Tower : (i : Size) -> CoSet i { Tower ($ i) = Nat -> Nat }
let small [i : Size] : CoSet # = Nat
let whole : Set = Nat -> Tower #
let weaker (i : Size) : CoSet i = Tower $i
