-- flags: --prelude --safe
-- A family on a large type may hide a small type, take large arguments from its indices, and close at `#`.

data Mapped (F : Set -> Set) (B : Set) { mapped [A : Set] (x : F A) (f : A -> B) }
data Same (A : Set 1) : A -> A -> Set { same (a : A) : Same A a a }
data Types : Set 1 { none; more (A : Set) (rest : Types) }
data Tuple : Types -> Set
{ empty : Tuple none
; both (A : Set) (rest : Types) (a : A) (others : Tuple rest) : Tuple (more A rest)
}
sized data Tree (A : Set) (B : A -> Set) : Size -> Set
{ node [i : Size] (a : A) (below : B a -> Tree A B i) : Tree A B $i }
