-- flags: --safe
-- A target may have patterns for its parameters, whose variables are no arguments.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }

data Row ++(A : Set) (n : Nat) { end : Row A zero; cell (x : A) (rest : Row A m) : Row A (succ m) }
data Equal (A : Set) (a, b : A) { same : Equal A x x }
let row : Row Bool 2 = cell true (cell false end)
fun count : (n : Nat) -> Row Bool n -> Nat { count zero end = 0; count (succ n) (cell x r) = succ (count n r) }
fun dotted : [n : Nat] -> Row Bool n -> Nat { dotted .zero end = 0; dotted (.succ n) (cell x r) = succ (dotted n r) }
fun flip : [a, b : Nat] -> Equal Nat a b -> Equal Nat b a { flip a .a same = same }
