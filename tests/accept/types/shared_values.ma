-- flags: --prelude --safe --budget 2000000
-- Each tree has 2^60 leaves, and is compared in time for its 60 different parts.
data Tree { leaf (n : Nat); node (l, r : Tree); fan (l, r : Nat -> Tree) }

let double (t : Tree) : Tree = node t t
fun times : Nat -> (Tree -> Tree) -> Tree -> Tree
{ times zero f t = t
; times (succ n) f t = f (times n f t)
}
fun full : Nat -> Tree
{ full zero = leaf 0
; full (succ n) = node (full n) (full n)
}
fun fullByLet : Nat -> Tree
{ fullByLet zero = leaf (add 0 0)
; fullByLet (succ n) = let half = fullByLet n in node half half
}
let iterated : Id Tree (times 60 double (leaf 0)) (fullByLet 60) = refl
let recomputed : Id Tree (full 60) (fullByLet 60) = refl

-- The parts are functions, so each is compared at a new variable.
fun fans : Nat -> Nat -> Tree
{ fans zero x = leaf x
; fans (succ n) x = fan (fans n) (fans n)
}
fun sameFans : Nat -> Nat -> Tree
{ sameFans zero x = leaf x
; sameFans (succ n) x = fan (sameFans n) (sameFans n)
}
let functions : Id Tree (fans 60 0) (sameFans 60 1) = refl

-- The same for subtyping.
fun Cube : Nat -> Set -> Set
{ Cube zero A = A
; Cube (succ n) A = Cube n A & Cube n A
}
let widen [i : Size] (c : Cube 60 (SList Nat i)) : Cube 60 (SList Nat #) = c

-- And for what a pattern learns.
fun learn : (n : Nat) -> Id Tree (times 60 double (leaf n)) (fullByLet 60) -> Id Nat n 0
{ learn .0 refl = refl
}

-- What is known of one pair says nothing of its neighbour.
fail let differ : Id Tree (node (full 60) (full 60)) (node (fullByLet 60) (fullByLet 59)) = refl
