module Huffman
-- Counts, Huffman-codes and decodes n random blocks of 4000 symbols, and hashes the code lengths and the texts.

data Bool { false; true }
data Nat { zero; succ (n : Nat) }
data Maybe (A : Set) { nothing; just (a : A) }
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

let random (r : Nat) : Nat = 16807 * r % 2147483647
let mix (h : Nat) (x : Nat) : Nat = (31 * h + x) % 1000003

fun foldl : {A, B : Set} -> (B -> A -> B) -> B -> List A -> B
{ foldl f b [] = b
; foldl f b (x :: xs) = foldl f (f b x) xs
}

fun append : {A : Set} -> List A -> List A -> List A
{ append [] ys = ys
; append (x :: xs) ys = x :: append xs ys
}
infixr 5 ++ = append
let length {A : Set} (xs : List A) : Nat = foldl (\ n _ -> succ n) 0 xs

-- a search tree; the keys come in random order, so it is not balanced
data Map (V : Set) { tip; bin (l : Map V) (k : Nat) (v : V) (r : Map V) }

fun alter : {V : Set} -> (Maybe V -> V) -> Nat -> Map V -> Map V
{ alter f x tip = bin tip x (f nothing) tip
; alter f x (bin l k v r) =
    if x < k then bin (alter f x l) k v r
    else if k < x then bin l k v (alter f x r)
    else bin l k (f (just v)) r
}
fun find : {V : Set} -> Nat -> Map V -> Maybe V
{ find x tip = nothing
; find x (bin l k v r) = if x < k then find x l else if k < x then find x r else just v
}
fun foldMap : {V, B : Set} -> (B -> Nat -> V -> B) -> B -> Map V -> B
{ foldMap f b tip = b
; foldMap f b (bin l k v r) = foldMap f (f (foldMap f b l) k v) r
}

fun bump : Maybe Nat -> Nat { bump nothing = 1; bump (just n) = succ n }
let frequencies (text : List Nat) : Map Nat = foldl (\ m x -> alter bump x m) tip text

data Tree { leaf (symbol : Nat); fork (l : Tree) (r : Tree) }
data Weighted { weighted (weight : Nat) (tree : Tree) } fields weight, tree

fun enqueue : Weighted -> List Weighted -> List Weighted
{ enqueue a [] = [a]
; enqueue a (b :: bs) = if weight a < weight b then a :: b :: bs else b :: enqueue a bs
}

-- joins the two lightest trees until one is left; the fuel is their number
fun combine : Nat -> List Weighted -> Tree
{ combine (succ fuel) (weighted v a :: weighted w b :: rest) =
    combine fuel (enqueue (weighted (v + w) (fork a b)) rest)
; combine _ (a :: _) = tree a
; combine _ [] = leaf 0
}
let huffman (counts : Map Nat) : Tree =
  let queue : List Weighted = foldMap (\ q x n -> enqueue (weighted n (leaf x)) q) [] counts in
  combine (length queue) queue

let Bits : Set = List Bool
let reverse {A : Set} (xs : List A) : List A = foldl (\ ys y -> y :: ys) [] xs

fun codes : Tree -> Bits -> Map Bits -> Map Bits
{ codes (leaf x) path table = alter (\ _ -> reverse path) x table
; codes (fork l r) path table = codes r (true :: path) (codes l (false :: path) table)
}

fun encode : Map Bits -> List Nat -> Bits
{ encode table [] = []
; encode table (x :: xs) = case find x table
    { just bits -> bits ++ encode table xs
    ; nothing -> encode table xs
    }
}

fun decode : Tree -> Tree -> Bits -> List Nat
{ decode root (fork l r) (b :: bs) = case (if b then r else l) : Tree
    { leaf x -> x :: decode root root bs
    ; inner -> decode root inner bs
    }
; decode root _ _ = []
}

-- a product of two digits, so that some symbols are far more common than others
let symbol (r : Nat) : Nat = (r % 16) * (r / 16 % 16) * 37 % 256

fun block : Nat -> Nat -> List Nat -> List Nat & Nat
{ block 0 r text = (text, r)
; block (succ k) r text = block k (random r) (symbol r :: text)
}

fun rounds : Nat -> Nat -> Nat -> Nat
{ rounds 0 r h = h
; rounds (succ n) r h =
    let (text, next) = block 4000 r [] in
    let root = huffman (frequencies text) in
    let bits = encode (codes root [] tip) text in
    rounds n next (foldl mix (mix h (length bits)) (decode root root bits))
}

let main (n : Nat) : Nat = rounds n 1 0
