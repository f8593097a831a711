--: onRight a b = a * b
fun onRight : Nat -> Nat -> Nat
{ onRight x zero = zero
; onRight x (succ y) = add (onRight x y) x
}

--: accumulating a b c = c + a * b
fun accumulating : Nat -> Nat -> Nat -> Nat
{ accumulating zero y sum = sum
; accumulating (succ x) y sum = accumulating x y (add y sum)
}

--: swapping a b = a * b
fun swapping : Nat -> Nat -> Nat
{ swapping zero y = zero
; swapping (succ x) y = add y (swapping y x)
}

--: onBoth a b = a * b
fun onBoth : Nat -> Nat -> Nat
{ onBoth zero y = zero
; onBoth (succ x) zero = zero
; onBoth (succ x) (succ y) = succ (add (add x y) (onBoth x y))
}

--: withCounter a b c = c + a * b
fun withCounter : Nat -> Nat -> Nat -> Nat
{ withCounter x y (succ k) = succ (withCounter x y k)
; withCounter zero y zero = zero
; withCounter (succ x) y zero = withCounter x y y
}

let counted : Nat -> Nat -> Nat = \ x -> \ y -> withCounter x y zero

mutual {
  --: rows a b = a * b
  fun rows : Nat -> Nat -> Nat
  { rows zero y = zero
  ; rows (succ x) y = row x y y
  }
  --: row a b c = c + a * b
  fun row : Nat -> Nat -> Nat -> Nat
  { row x y zero = rows x y
  ; row x y (succ k) = succ (row x y k)
  }
}

--: square a = a * a
fun square : Nat -> Nat
{ square zero = zero
; square (succ n) = succ (add (add n n) (square n))
}

--: triangle a = (a + 1) * a / 2
fun triangle : Nat -> Nat
{ triangle zero = zero
; triangle (succ n) = add (succ n) (triangle n)
}

--: tetrahedron a = ((a + 3) * a + 2) * a / 6
fun tetrahedron : Nat -> Nat
{ tetrahedron zero = zero
; tetrahedron (succ n) = add (triangle (succ n)) (tetrahedron n)
}

--: squares a b = (b * 6 + (a * 2 * a + 1) * a - a * 3 * a) / 6
fun squares : Nat -> Nat -> Nat
{ squares zero sum = sum
; squares (succ n) sum = squares n (add sum (mul n n))
}

--: cubes a = ((a * a + 1) * a * a - a * 2 * a * a) / 4
fun cubes : Nat -> Nat
{ cubes zero = zero
; cubes (succ n) = add (cubes n) (mul n (mul n n))
}

--: range a b = ((a * 2 + b) * b - b) / 2
fun range : Nat -> Nat -> Nat
{ range from zero = zero
; range from (succ count) = add from (range (succ from) count)
}

--: twoCalls a = a * a
fun twoCalls : Nat -> Nat
{ twoCalls zero = zero
; twoCalls (succ zero) = 1
; twoCalls (succ (succ n)) = minus (add 2 (mul 2 (twoCalls (succ n)))) (twoCalls n)
}

--: ofOpaque a b = if a == 0 then 0 else a * ack 2 b
fun ofOpaque : Nat -> Nat -> Nat
{ ofOpaque zero y = zero
; ofOpaque (succ x) y = add (ack 2 y) (ofOpaque x y)
}

--: lateFactor a b c = if a == 0 then 0 else b + a * c - c
fun lateFactor : Nat -> Nat -> Nat -> Nat
{ lateFactor zero y z = zero
; lateFactor (succ x) y z = add y (lateFactor x z z)
}
