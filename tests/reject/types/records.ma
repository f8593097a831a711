-- A projection needs a type that shows its constructor.

data Nat { zero; succ : Nat -> Nat }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

record Point { point (x : Nat) (y : Nat) } fields x, y
data Shape { circle (radius : Nat); dot } fields radius
let absent (n : Nat) : Nat = n .x
let overlapping (s : Shape) : Nat = s .radius
let rigid [i : Size] (s : Stream Nat i) : Nat = s .head
let twice : Point = record { x = 1; x = 2; y = 3 }
let notRecord : Nat = record { x = 1 }
data Stored : Set 1 { stored (size : Size) }
