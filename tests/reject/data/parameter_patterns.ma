-- A parameter pattern keeps the declared variance, and must evidently match.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}

data Negative ++(A : Set) (n : Nat) { negative (f : A -> Empty) : Negative A zero }
data Tied ++(A : Set) ++(B : Set) { tied : Tied X X }
data Blind [b : Bool] { blind : Blind true }
data Row (n : Nat) { cell (rest : Row m) : Row (succ m) }
fun open : (n : Nat) -> Row n -> Nat { open n (cell r) = 0 }
