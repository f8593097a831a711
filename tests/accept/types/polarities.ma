-- flags: --safe
-- Variables occur where their polarity allows, and subtyping follows the polarities.

data Nat { zero; succ : Nat -> Nat }
data Empty {}
data List ++(A : Set) { nil; cons : A -> List A -> List A }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

let Not -(A : Set) : Set = A -> Empty
let NotNot +(A : Set) : Set = Not (Not A)
let Constant [A : Set] : Set = Nat
let Twice ++(A : Set) : Set = let ++B = A in B & B
let weaken (F : ++Set -> Set) : +Set -> Set = F
let forget (F : +Set -> Set) : Set -> Set = F
let grow [i : Size] (xs : List (Count i)) : List (Count #) = xs
let shrink [i : Size] (f : Not (Count #)) : Not (Count i) = f
let abstract [F : +Set -> Set] [i : Size] (x : F (Count i)) : F (Count $i) = x
