-- flags: --prelude --safe --budget 1000000
-- A numeral of an indexed type costs its digits, wherever the indices move.
data Fin : Nat -> Set { fz : [n : Nat] -> Fin (succ n); fs : [n : Nat] -> Fin n -> Fin (succ n) }
let last : Fin 1000000000000000000000000000000 = 999999999999999999999999999999
let afterSuccessor : Fin (succ 1000000000000000000000000000000) = 1000000000000000000000000000000
fail let beyond : Fin 1000000000000000000000000000000 = 1000000000000000000000000000000

data Leq : Nat -> Nat -> Set
{ lz : [n : Nat] -> Leq zero n
; ls : [m, n : Nat] -> Leq m n -> Leq (succ m) (succ n)
}
let twoIndices : Leq 1000000000000000000000000000000 2000000000000000000000000000000 = 1000000000000000000000000000000
fail let tooShort : Leq 1000000000000000000000000000000 2000000000000000000000000000000 = 999999999999999999999999999999
fail let wrongWay : Leq 2000000000000000000000000000000 1000000000000000000000000000000 = 2000000000000000000000000000000

data Even : Nat -> Set { ez : Even zero; es : [n : Nat] -> Even n -> Even (succ (succ n)) }
let byTwos : Even 2000000000000000000000000000000 = 1000000000000000000000000000000
fail let odd : Even 2000000000000000000000000000001 = 1000000000000000000000000000000

data Upto (top : Nat) : Nat -> Set
{ there : Upto top top
; onward : [n : Nat] -> Upto top (succ n) -> Upto top n
}
let rising : Upto 1000000000000000000000000000005 5 = 1000000000000000000000000000000
fail let overshoots : Upto 1000000000000000000000000000000 5 = 1000000000000000000000000000000

data Parity : Bool -> Set { pz : Parity true; ps : [b : Bool] -> Parity (not b) -> Parity b }
let alternating : Parity false = 1000000000000000000000000000001
fail let offByOne : Parity false = 1000000000000000000000000000000

data Steps : Bool -> Nat -> Set
{ sz : Steps true zero
; ss : [b : Bool] -> [n : Nat] -> Steps (not b) n -> Steps b (succ n)
}
let bothAtOnce : Steps false 1000000000000000000000000000001 = 1000000000000000000000000000001
fail let wrongParity : Steps true 1000000000000000000000000000001 = 1000000000000000000000000000001

sized data SizedNat : Size -> Set
{ none : [i : Size] -> SizedNat $i
; more : [i : Size] -> SizedNat i -> SizedNat $i
}
let bySize [i : Size] : SizedNat (i + 1000000000000000000000000000000) = 999999999999999999999999999999
fail let tooTall [i : Size] : SizedNat (i + 1000000000000000000000000000000) = 1000000000000000000000000000000
