data Nat { zero; suc (n : Nat) }
data Old (+ A : Set) { old (a : A) }
data New ++(A : Set) -(B : Set) [i : Size] { ; new (f : B -> A) ;; }

let telescope : [A : Set] (x, y : A) -> A = \ A x _ -> x
let erased : [Nat] -> .Nat -> Nat = \ _ _ -> zero
let group : Set = (m, n : Nat) & Nat
let bounded : Set = [i : Size] [j <= i] -> Nat
let unnamed (_ : Nat) (_ : Nat) : Nat = zero
let single : <zero : Nat> = zero
let lets : Nat = let [A : Set] = Nat in let [B] = A in let f (n : Nat) : Nat = n in f zero
fun hidden : {A : Set} -> Nat {}
fun bounds : [i : Size] -> [j < i] -> [k < i] -> Nat { bounds i (j < i) (i > k) = zero }
