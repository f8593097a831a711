-- No universe contains itself, and a small type holds nothing large.

data Nat { zero; succ : Nat -> Nat }

let self : Set = Set
let polymorphic : Set = [A : Set] -> A -> A
let size : Set = Size
let everything : Set 5 = [i : Size] -> Set i
data Box : Set { box : Set -> Box }
let throughSizes : Set = (Set 3 -> Size) -> Nat
