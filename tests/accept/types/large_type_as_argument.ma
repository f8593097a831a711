-- flags: --prelude --safe
-- A type above `Set` may be abbreviated, and given to a declaration that could be written in ML.

data Seq [l : Size] (A : Set l) : Set l { end; more (first : A) (rest : Seq l A) }
fun size : [l : Size] -> [A : Set l] -> Seq l A -> Nat { size l A end = 0; size l A (more a s) = succ (size l A s) }
fun each : [l : Size] -> [A, B : Set l] -> (A -> B) -> Seq l A -> Seq l B
{ each l A B f end = end; each l A B f (more a s) = more (f a) (each l A B f s) }

let Family : Set -> Set 1 = \ A -> A -> Set
fun Constant : Nat -> Set 1 { Constant n = Set }
let types : Seq 1 (Constant 0) = each 1 (Family Bool) Set (\ F -> F true) (more (\ b -> Nat) end)
let two : Id Nat (size 1 Set (more Bool types)) 2 = refl
