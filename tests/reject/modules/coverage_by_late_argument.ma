-- `f c3` is a value before it is given the argument that would refute it.
module Coverage
data Empty {}
data Nat { zero; succ (n : Nat) }
data C { c1; c2; c3 }
data Box (A : Set) { box (x : A) }
fun T : C -> Set { T c1 = [n : Nat] -> Nat; T c2 = Nat -> Nat; T c3 = Empty -> Nat }
fun f : (c : C) -> T c { f c1 n = 1; f c2 n = n }
eval let r : Box (T c3) = box (f c3)
