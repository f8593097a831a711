-- flags: --safe
-- Structural recursion passes through a function on a type of any level.

data Nat { zero; suc (n : Nat) }
data W (l : Size) (A : Set l) (B : A -> Set l) : Set l { sup (a : A) (f : B a -> W l A B) }
fun fold : [l : Size] -> [A : Set l] -> [B : A -> Set l] -> ((a : A) -> (B a -> Nat) -> Nat) -> W l A B -> Nat
{ fold l A B h (sup a f) = h a (\ b -> fold l A B h (f b)) }
