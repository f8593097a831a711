module Kalah
-- Scores n random positions of the game Kalah by alpha-beta search to depth 8, with signed scores.

data Bool { false; true }
data Nat { zero; succ (n : Nat) }
sized data List (A : Set) { nil; cons (x : A) (xs : List A) }
infixr 5 :: = cons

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
fun equal : Nat -> Nat -> Bool
{ equal zero zero = true
; equal (succ x) (succ y) = equal x y
; equal x y = false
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

infixl 6 + = add
infixl 6 - = sub
infixl 7 * = mul
infixl 7 / = div
infixl 7 % = mod
infix 4 < = less
infix 4 == = equal

let random (r : Nat) : Nat = 16807 * r % 2147483647
let mix (h : Nat) (x : Nat) : Nat = (31 * h + x) % 1000003

fun foldl : {A, B : Set} -> (B -> A -> B) -> B -> List A -> B
{ foldl f b [] = b
; foldl f b (x :: xs) = foldl f (f b x) xs
}

-- negsuc n is -(n + 1)
data Int { pos (n : Nat); negsuc (n : Nat) }

fun negate : Int -> Int
{ negate (pos 0) = pos 0
; negate (pos (succ n)) = negsuc n
; negate (negsuc n) = pos (succ n)
}
fun difference : Nat -> Nat -> Int
{ difference m 0 = pos m
; difference 0 (succ n) = negsuc n
; difference (succ m) (succ n) = difference m n
}
fun below : Int -> Int -> Bool
{ below (pos m) (pos n) = m < n
; below (pos m) (negsuc n) = false
; below (negsuc m) (pos n) = true
; below (negsuc m) (negsuc n) = n < m
}
fun shift : Nat -> Int -> Nat
{ shift k (pos n) = k + n
; shift k (negsuc n) = k - succ n
}

let Pits : Set = List Nat
let sum (ps : Pits) : Nat = foldl add 0 ps
fun get : Pits -> Nat -> Nat
{ get [] _ = 0
; get (p :: _) 0 = p
; get (_ :: ps) (succ i) = get ps i
}
fun clear : Pits -> Nat -> Pits
{ clear [] _ = []
; clear (_ :: ps) 0 = 0 :: ps
; clear (p :: ps) (succ i) = p :: clear ps i
}

-- six pits and a store for the player to move, then for the other
data Board { board (mine : Pits) (myStore : Nat) (theirs : Pits) (theirStore : Nat) }

fun turn : Board -> Board { turn (board a s b t) = board b t a s }

-- Sowing passes 13 places: the mover's pits, the mover's store, and the other pits.
-- This is how many of the seeds from one place fall on another.
let share (from, seeds, place : Nat) : Nat = (seeds + 12 - (place + 12 - from) % 13) / 13

fun sow : Nat -> Nat -> Nat -> Pits -> Pits
{ sow from seeds place [] = []
; sow from seeds place (p :: ps) = p + share from seeds place :: sow from seeds (succ place) ps
}

-- a last seed in an empty pit of the mover's takes the pit opposite
fun capture : Nat -> Board -> Board
{ capture last whole@(board a s b t) =
    if get a last == 1 then board (clear a last) (s + 1 + get b (5 - last)) (clear b (5 - last)) t
    else whole
}

data Move { again (b : Board); pass (b : Board) }

fun play : Board -> Nat -> Nat -> Move
{ play (board a s b t) from seeds =
    let sown : Board =
      board (sow from seeds 0 (clear a from)) (s + share from seeds 6) (sow from seeds 7 b) t in
    let last = (from + seeds) % 13 in
    if last == 6 then again sown else pass (turn (if last < 6 then capture last sown else sown))
}

-- the last pit's move comes first
fun moves : Board -> Nat -> Pits -> List Move -> List Move
{ moves b i [] ms = ms
; moves b i (0 :: ps) ms = moves b (succ i) ps ms
; moves b i (seeds :: ps) ms = moves b (succ i) ps (play b i seeds :: ms)
}

mutual {
  fun search : Nat -> Board -> Int -> Int -> Int
  { search 0 (board a s b t) alpha beta = difference s t
  ; search (succ depth) whole@(board a s b t) alpha beta = case moves whole 0 a []
      { [] -> difference s (t + sum b)
      ; ms -> best depth ms alpha beta
      }
  }
  fun best : Nat -> List Move -> Int -> Int -> Int
  { best depth [] alpha beta = alpha
  ; best depth (m :: ms) alpha beta =
      let score : Int = case m
        { again b -> search depth b alpha beta
        ; pass b -> negate (search depth b (negate beta) (negate alpha))
        } in
      if below score beta then best depth ms (if below alpha score then score else alpha) beta
      else score
  }
}

fun deal : Nat -> Nat -> Pits -> Pits & Nat
{ deal 0 r ps = (ps, r)
; deal (succ k) r ps = deal k (random r) (1 + r % 7 :: ps)
}

fun rounds : Nat -> Nat -> Nat -> Nat
{ rounds 0 r h = h
; rounds (succ n) r h =
    let (a, r1) = deal 6 r [] in
    let (b, r2) = deal 6 r1 [] in
    rounds n r2 (mix h (shift 100 (search 8 (board a 0 b 0) (negsuc 99) (pos 100))))
}

let main (n : Nat) : Nat = rounds n 1 0
