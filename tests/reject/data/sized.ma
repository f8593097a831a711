-- A sized type recurs at `i`, builds at `$i`, and varies with its size.

data Nat { zero; succ : Nat -> Nat }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

sized data NoSize : Nat -> Set {}
sized data Backwards : -Size -> Set {}
sized data Unsized : Size -> Set { unsized : Unsized # }
sized data Level : Size -> Set { level : [i : Size] -> Level i }
sized data Skips : Size -> Set { skips : [i : Size] -> Skips $i -> Skips $i }
sized data Shrinks : Size -> Set { shrinks : [i : Size] -> Stream Nat i -> Shrinks $i }
