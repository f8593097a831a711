-- Aligns n random DNA strands of 300 bases with mutants by Gotoh's dynamic programme, and hashes the edit scripts.

data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data List ++(A : Set) { nil; cons (x : A) (xs : List A) }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}
fun mul : Nat -> Nat -> Nat
{ mul zero y = zero
; mul (succ x) y = add y (mul x y)
}
fun sub : Nat -> Nat -> Nat
{ sub x zero = x
; sub zero y = zero
; sub (succ x) (succ y) = sub x y
}
fun less : Nat -> Nat -> Bool
{ less x zero = false
; less zero (succ y) = true
; less (succ x) (succ y) = less x y
}

-- division by y + 1: the quotient, and y less the remainder
fun divmod : Nat -> Nat -> Nat -> Nat -> Nat & Nat
{ divmod zero y q u = (q, u)
; divmod (succ x) y q zero = divmod x y (succ q) y
; divmod (succ x) y q (succ u) = divmod x y q u
}
fun div : Nat -> Nat -> Nat
{ div x zero = zero
; div x (succ y) = case divmod x y 0 y { (q, u) -> q }
}
fun mod : Nat -> Nat -> Nat
{ mod x zero = x
; mod x (succ y) = case divmod x y 0 y { (q, u) -> sub y u }
}

let random (r : Nat) : Nat = mod (mul 16807 r) 2147483647
let mix (h : Nat) (x : Nat) : Nat = mod (add (mul 31 h) x) 1000003

data Base { A; C; G; T }
let Strand : Set = List Base

fun base : Nat -> Base
{ base 0 = A
; base 1 = C
; base 2 = G
; base _ = T
}

-- a transition is cheaper than a transversion
fun penalty : Base -> Base -> Nat
{ penalty A A = 0
; penalty C C = 0
; penalty G G = 0
; penalty T T = 0
; penalty A G = 2
; penalty G A = 2
; penalty C T = 2
; penalty T C = 2
; penalty x y = 3
}

-- the costs of a gap's first base, and of each further one
let opening : Nat = 5
let widening : Nat = 1

data Edit { pair; insert; delete }
fun code : Edit -> Nat
{ code pair = 1
; code insert = 2
; code delete = 3
}

-- an alignment of two prefixes, with its last edit first
data Path { path (cost : Nat) (edits : List Edit) } fields cost, edits

let extend (p : Path) (c : Nat) (e : Edit) : Path = path (add (cost p) c) (cons e (edits p))
let cheaper (p : Path) (q : Path) : Path = case less (cost q) (cost p) { true -> q; false -> p }
let unreachable : Path = path 1000000 nil

-- opens a gap after the first path, or widens the one that ends the second
let gap (e : Edit) (closed : Path) (open : Path) : Path =
  case less (add (cost open) widening) (add (cost closed) opening)
    { true -> extend open widening e
    ; false -> extend closed opening e
    }

-- the best path to a cell, and the best that ends in a deletion
data Cell { cell (best : Path) (deleting : Path) }

fun firstRow : Strand -> Path -> Path -> List Cell
{ firstRow nil left inserting = nil
; firstRow (cons y ys) left inserting =
    let p = gap insert left inserting in cons (cell p unreachable) (firstRow ys p p)
}

fun fill : Base -> Strand -> List Cell -> Path -> Path -> Path -> List Cell
{ fill x (cons y ys) (cons (cell up deleting) above) diagonal left inserting =
    let del = gap delete up deleting in
    let ins = gap insert left inserting in
    let here = cheaper (extend diagonal (penalty x y) pair) (cheaper del ins) in
    cons (cell here del) (fill x ys above up here ins)
; fill x ys above diagonal left inserting = nil
}

fun nextRow : Base -> Strand -> List Cell -> List Cell
{ nextRow x ys nil = nil
; nextRow x ys (cons (cell up deleting) above) =
    let p = gap delete up deleting in cons (cell p p) (fill x ys above up p unreachable)
}
fun rows : Strand -> Strand -> List Cell -> List Cell
{ rows nil ys row = row
; rows (cons x xs) ys row = rows xs ys (nextRow x ys row)
}
fun corner : Path -> List Cell -> Path
{ corner p nil = p
; corner p (cons (cell q _) cs) = corner q cs
}

let align (xs : Strand) (ys : Strand) : Path =
  let start : Path = path 0 nil in
  corner start (rows xs ys (cons (cell start unreachable) (firstRow ys start unreachable)))

fun strand : Nat -> Nat -> Strand -> Strand & Nat
{ strand zero r xs = (xs, r)
; strand (succ k) r xs = strand k (random r) (cons (base (mod r 4)) xs)
}

-- drops one base in 16, inserts before one, and replaces one
fun mutate : Nat -> Strand -> Strand
{ mutate r nil = nil
; mutate r (cons x xs) =
    let rest = mutate (random r) xs in
    let other = base (mod (div r 16) 4) in
    case mod r 16
      { 0 -> rest
      ; 1 -> cons other (cons x rest)
      ; 2 -> cons other rest
      ; _ -> cons x rest
      }
}

fun digest : Nat -> List Edit -> Nat
{ digest h nil = h
; digest h (cons e es) = digest (mix h (code e)) es
}

fun rounds : Nat -> Nat -> Nat -> Nat
{ rounds zero r h = h
; rounds (succ n) r h = case strand 300 r nil
    { (xs, next) ->
        let p = align xs (mutate next xs) in rounds n next (digest (mix h (cost p)) (edits p))
    }
}

let main (n : Nat) : Nat = rounds n 1 0
