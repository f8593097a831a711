-- Lists that loops build front to back survive collections between building a cell and filling it.
-- run: 0
-- out: (0, 0)
-- run: 60
-- out: (1830, 1830)

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

fun down : Nat -> List Nat { down zero = nil; down (succ n) = cons n (down n) }
fun rows : Nat -> List (List Nat) { rows zero = nil; rows (succ n) = cons (down (succ n)) (rows n) }

fun append : List Nat -> List Nat -> List Nat
{ append nil ys = ys; append (cons x xs) ys = cons x (append xs ys) }

fun concat : List (List Nat) -> List Nat { concat nil = nil; concat (cons xs rest) = append xs (concat rest) }
fun length : List Nat -> Nat { length nil = 0; length (cons x xs) = succ (length xs) }

let main : Nat -> Nat & Nat = \ n ->
  let table : List (List Nat) = rows n in (length (concat table), length (append (concat table) nil))
