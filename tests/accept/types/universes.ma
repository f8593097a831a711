-- flags: --safe
-- Levels are sizes, universes are cumulative, and quantifying over sizes raises no level.

data Nat { zero; succ : Nat -> Nat }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

let small : Set 1 = Set
let lifted : Set 2 = Nat
let identity [i : Size] [A : Set i] (a : A) : A = a
let type : Set = identity 1 Set Nat
let sizes : Set = [i : Size] -> Count i
let functions [i, j : Size] (A : Set 0) : Set 0 = A -> A
let arrow (i, j : Size) (A : Set i) (B : Set j) : Set (max i j) = A -> B
data Box : Set 1 { box : Set -> Box }
data Hidden : Set { hide : [A : Set] -> A -> Hidden }
