-- flags: --safe
-- A small type takes a kind, which an equation then gives back as a member of `Set`.

data Bool { true; false }
data Phantom [l : Size] (A : Set l) : Set { phantom }
data Same (A : Set) : Set -> Set { same : Same A A }
fun out : {A : Set} -> Same (Phantom 1 Set) (Phantom 0 A) -> A { out same = Bool }
