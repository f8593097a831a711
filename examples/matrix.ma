-- Matrices whose dimensions are in their types. Multiplying two that do not fit is a type error, no
-- clause is needed for vectors of different lengths, and the lengths are gone at run time.
--
-- flags: --prelude --safe
-- out: product = cell (cell 17 end) (cell (cell 39 end) end)

data Vector ++(A : Set) : Nat -> Set
{ end : Vector A zero
; cell : [n : Nat] -> A -> Vector A n -> Vector A (succ n)
}

let Matrix (rows, columns : Nat) : Set = Vector (Vector Nat columns) rows

fun each : [A, B : Set] -> [n : Nat] -> (A -> B) -> Vector A n -> Vector B n
{ each A B .zero f end = end
; each A B .(succ n) f (cell n x xs) = cell n (f x) (each A B n f xs)
}

fun dot : [n : Nat] -> Vector Nat n -> Vector Nat n -> Nat
{ dot .zero end end = 0
; dot .(succ n) (cell n x xs) (cell .n y ys) = add (mul x y) (dot n xs ys)
}

-- The second factor is given by its columns.
let multiply [l, m, n : Nat] (left : Matrix l m) (right : Matrix n m) : Matrix l n =
  each (Vector Nat m) (Vector Nat n) l (\ row -> each (Vector Nat m) Nat n (dot m row) right) left

let two [A : Set] (x, y : A) : Vector A 2 = cell 1 x (cell 0 y end)

let square : Matrix 2 2 = two (Vector Nat 2) (two Nat 1 2) (two Nat 3 4)
let column : Matrix 1 2 = cell 0 (two Nat 5 6) end

eval let product : Matrix 2 1 = multiply 2 2 1 square column

-- `fail` demands a type error: rows of length 2 cannot meet columns of length 1.
fail let misfit : Matrix 2 2 = multiply 2 2 2 square product
