-- The error names the part of the type that is at fault.

data Nat { zero; succ : Nat -> Nat }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

let abstract [F : Size -> Set] (f : [j < #] -> F j) : F # = f #
let endless (s : Stream (Count #) #) : [j < #] & Stream (Count j) # = (#, s)
let function (f : Nat -> Count #) : [j < #] & (Nat -> Count j) = (#, f)
