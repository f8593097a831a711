module Datalog
-- Runs a points-to analysis of n random programs on a semi-naive Datalog engine that keeps its facts in a trie.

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

-- A fact is a predicate followed by its arguments. A trie holds facts, with siblings in a search tree.
let Fact : Set = List Nat
data Trie { tip; bin (l : Trie) (k : Nat) (below : Trie) (r : Trie) }

fun child : Nat -> Trie -> Maybe Trie
{ child x tip = nothing
; child x (bin l k t r) = if x < k then child x l else if k < x then child x r else just t
}
fun member : Fact -> Trie -> Bool
{ member [] t = true
; member (x :: xs) t = case child x t { just u -> member xs u; nothing -> false }
}
fun insert : Fact -> Trie -> Trie
{ insert [] t = t
; insert (x :: xs) tip = bin tip x (insert xs tip) tip
; insert fact@(x :: xs) (bin l k t r) =
    if x < k then bin (insert fact l) k t r
    else if k < x then bin l k t (insert fact r)
    else bin l k (insert xs t) r
}
fun children : {B : Set} -> (Nat -> Trie -> B -> B) -> Trie -> B -> B
{ children f tip b = b
; children f (bin l k t r) b = children f r (f k t (children f l b))
}

data Term { con (c : Nat); var (v : Nat) }
let Atom : Set = List Term
data Env { empty; bind (v : Nat) (c : Nat) (rest : Env) }

fun lookup : Nat -> Env -> Maybe Nat
{ lookup v empty = nothing
; lookup v (bind w c env) = if v == w then just c else lookup v env
}
fun ground : Env -> Atom -> Fact
{ ground env [] = []
; ground env (con c :: ts) = c :: ground env ts
; ground env (var v :: ts) = case lookup v env
    { just c -> c :: ground env ts
    ; nothing -> ground env ts
    }
}

-- folds over the extensions of an environment under which an atom is in a trie
fun match : {B : Set} -> (Env -> B -> B) -> Atom -> Trie -> Env -> B -> B
{ match f [] t env b = f env b
; match f (con c :: ts) t env b = case child c t { just u -> match f ts u env b; nothing -> b }
; match f (var v :: ts) t env b = case lookup v env
    { just c -> case child c t { just u -> match f ts u env b; nothing -> b }
    ; nothing -> children (\ c u -> match f ts u (bind v c env)) t b
    }
}
fun join : {B : Set} -> (Env -> B -> B) -> List Atom -> Trie -> Env -> B -> B
{ join f [] t env b = f env b
; join f (a :: as) t env b = match (join f as t) a t env b
}

-- a rule fires when a new fact matches its trigger
data Rule { rule (head : Atom) (trigger : Atom) (others : List Atom) }
data State { state (known : Trie) (fresh : Trie) } fields known, fresh

let learn (fact : Fact) (s : State) : State =
  if member fact (known s) then s else state (insert fact (known s)) (insert fact (fresh s))

fun fire : State -> State -> Rule -> State
{ fire (state old new) s (rule head trigger others) =
    match (join (\ env -> learn (ground env head)) others old) trigger new empty s
}

-- the fuel exceeds the number of possible facts
fun saturate : Nat -> List Rule -> State -> Trie
{ saturate (succ fuel) rules s@(state old (bin _ _ _ _)) =
    saturate fuel rules (foldl (fire s) (state old tip) rules)
; saturate _ rules s = known s
}

let atom (p, a, b : Nat) : Atom = [con p, var a, var b]
let points = atom 0
let copy = atom 1
let load = atom 2
let store = atom 3
let pointedBy = atom 4

-- Andersen's analysis; `copy a b` says that a flows to b
let andersen : List Rule =
  [rule (points 1 2) (points 0 2) [copy 0 1],
   rule (points 1 2) (copy 0 1) [points 0 2],
   rule (copy 2 1) (points 0 2) [load 0 1],
   rule (copy 1 2) (points 0 2) [store 0 1],
   rule (pointedBy 1 0) (points 0 1) []]

fun facts : Nat -> Nat -> State -> State & Nat
{ facts 0 r s = (s, r)
; facts (succ k) r s =
    let a = random r in
    let b = random a in
    facts k b (learn [k % 4, a % 100, b % 100] s)
}

fun digest : Trie -> Nat -> Nat
{ digest tip h = h
; digest (bin l k t r) h = digest r (digest t (mix (digest l h) k))
}

fun rounds : Nat -> Nat -> Nat -> Nat
{ rounds 0 r h = h
; rounds (succ n) r h =
    let (s, next) = facts 240 r (state tip tip) in
    rounds n next (digest (saturate 50001 andersen s) h)
}

let main (n : Nat) : Nat = rounds n 1 0
