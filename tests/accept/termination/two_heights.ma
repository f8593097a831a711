-- flags: --prelude --safe
-- A block may descend by a dot pattern or in a hidden type, or else through functions and erased arguments.

data Chain { link [A : Set] (a : A) (isChain : Nat) (rest : Chain); end }
fun links : Chain -> Nat { links end = 0; links (link A a n rest) = succ (links rest) }

data Tree { leaf; node (below : Nat -> Tree) (next : Tree) }
data Ghost { ghost [h : Nat -> Ghost] }
fun never : [Ghost] -> Empty { never (ghost h) = never (h 0) }

mutual {
  fun first : (s, t : Tree) -> Id Tree s t -> Nat { first .t t refl = second t }
  fun second : Tree -> Nat { second leaf = 0; second (node f t) = first t t refl }
}
