-- A function without clauses is a value like any other until it is applied.
-- out: a = 1

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}
data List ++(A : Set) { nil; cons : A -> List A -> List A }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }

fun abort : Empty -> Nat {}
fun choose : Bool -> Empty -> Nat { choose true = abort }
data Holder { holder : (Empty -> Nat) -> (Empty -> Nat) -> Nat -> Holder }
fun label : List Holder -> Nat { label nil = 0; label (cons (holder f g n) rest) = plus n (label rest) }
eval let a : Nat = label (cons (holder abort (choose false) 1) nil)
