-- A numeral must fit the indices, and cannot conjure up an erased proof.

data Nat { zero; succ : Nat -> Nat }
data Empty {}
data Fin : Nat -> Set
{ first : [n : Nat] -> Fin (succ n)
; later : [n : Nat] -> Fin n -> Fin (succ n)
}
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

let finite : Fin 3 = 3
let bounded : Count 3 = 3
let rigid [i : Size] : Count i = 0
data Never { start : [Empty] -> Never; then : Never -> Never }
let conjured : Never = 0
