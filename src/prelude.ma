-- The library that `--prelude` puts before the first file. A program may reuse any of its names.

-- Booleans. A branch that is not taken is not computed.

data Bool { false; true }

fun if : [A : Set] -> Bool -> A -> A -> A
{ if A true yes no = yes
; if A false yes no = no
}

fun not : Bool -> Bool { not true = false; not false = true }
fun and : Bool -> Bool -> Bool { and true b = b; and false b = false }
fun or : Bool -> Bool -> Bool { or true b = true; or false b = b }

-- Numbers, of any size.

data Nat { zero; succ (n : Nat) }

fun pred : Nat -> Nat { pred zero = zero; pred (succ n) = n }

fun add : Nat -> Nat -> Nat
{ add zero n = n
; add (succ m) n = succ (add m n)
}

-- Stops at 0.
fun sub : Nat -> Nat -> Nat
{ sub m zero = m
; sub zero (succ n) = zero
; sub (succ m) (succ n) = sub m n
}

fun mul : Nat -> Nat -> Nat
{ mul zero n = zero
; mul (succ m) n = add n (mul m n)
}

fun pow : Nat -> Nat -> Nat
{ pow base zero = 1
; pow base (succ n) = mul base (pow base n)
}

fun leq : Nat -> Nat -> Bool
{ leq zero n = true
; leq (succ m) zero = false
; leq (succ m) (succ n) = leq m n
}

let less (m, n : Nat) : Bool = leq (succ m) n

fun equal : Nat -> Nat -> Bool
{ equal zero zero = true
; equal (succ m) (succ n) = equal m n
; equal _ _ = false
}

let smaller (m, n : Nat) : Nat = if Nat (leq m n) m n
let larger (m, n : Nat) : Nat = if Nat (leq m n) n m

-- How often `succ d` is completed in `n` steps, when `gap` steps come before the first time.
fun laps : (n, d, gap : Nat) -> Nat
{ laps zero d gap = zero
; laps (succ n) d zero = succ (laps n d d)
; laps (succ n) d (succ gap) = laps n d gap
}

-- Rounds down. Division by 0 gives 0, and leaves the whole number as the remainder.
fun div : Nat -> Nat -> Nat
{ div n zero = zero
; div n (succ d) = laps n d d
}

let mod (n, d : Nat) : Nat = sub n (mul d (div n d))

-- Pairs are built in: `(a, b) : A & B`.

fun fst : [A, B : Set] -> A & B -> A { fst A B (a, b) = a }
fun snd : [A, B : Set] -> A & B -> B { snd A B (a, b) = b }

data Maybe ++(A : Set) { nothing; just (a : A) }

-- Proofs. `refl` proves an equation whose two sides compute to the same value.

data Empty {}
data Unit { unit }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }

-- Lists.

data List ++(A : Set) { nil; cons (x : A) (xs : List A) }

fun length : [A : Set] -> List A -> Nat
{ length A nil = zero
; length A (cons x xs) = succ (length A xs)
}

fun append : [A : Set] -> List A -> List A -> List A
{ append A nil ys = ys
; append A (cons x xs) ys = cons x (append A xs ys)
}

fun map : [A, B : Set] -> (A -> B) -> List A -> List B
{ map A B f nil = nil
; map A B f (cons x xs) = cons (f x) (map A B f xs)
}

fun filter : [A : Set] -> (A -> Bool) -> List A -> List A
{ filter A keep nil = nil
; filter A keep (cons x xs) = case keep x
    { true -> cons x (filter A keep xs)
    ; false -> filter A keep xs
    }
}

fun foldr : [A, B : Set] -> (A -> B -> B) -> B -> List A -> B
{ foldr A B f last nil = last
; foldr A B f last (cons x xs) = f x (foldr A B f last xs)
}

fun foldl : [A, B : Set] -> (B -> A -> B) -> B -> List A -> B
{ foldl A B f sofar nil = sofar
; foldl A B f sofar (cons x xs) = foldl A B f (f sofar x) xs
}

let reverse [A : Set] (xs : List A) : List A = foldl A (List A) (\ ys x -> cons x ys) nil xs
let sum (xs : List Nat) : Nat = foldl Nat Nat add zero xs

-- `count` numbers in a row, starting with `first`.
fun range : (first, count : Nat) -> List Nat
{ range first zero = nil
; range first (succ count) = cons first (range (succ first) count)
}

-- Sized lists. An `SList A i` is shorter than `i`, so a type can promise that a list does not grow.

sized data SList ++(A : Set) : Size -> Set
{ snil : [i : Size] -> SList A $i
; scons : [i : Size] -> A -> SList A i -> SList A $i
}

fun toSized : [A : Set] -> List A -> SList A #
{ toSized A nil = snil #
; toSized A (cons x xs) = scons # x (toSized A xs)
}

fun fromSized : [A : Set] -> [i : Size] -> SList A i -> List A
{ fromSized A i (snil (j < i)) = nil
; fromSized A i (scons (j < i) x xs) = cons x (fromSized A j xs)
}

fun mapSized : [A, B : Set] -> (A -> B) -> [i : Size] -> SList A i -> SList B i
{ mapSized A B f i (snil (j < i)) = snil j
; mapSized A B f i (scons (j < i) x xs) = scons j (f x) (mapSized A B f j xs)
}

fun filterSized : [A : Set] -> (A -> Bool) -> [i : Size] -> SList A i -> SList A i
{ filterSized A keep i (snil (j < i)) = snil j
; filterSized A keep i (scons (j < i) x xs) = case keep x
    { true -> scons j x (filterSized A keep j xs)
    ; false -> filterSized A keep j xs
    }
}

-- Streams. A `Stream A i` has at least `i` elements, and a `Stream A #` never ends.

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

cofun repeat : [A : Set] -> A -> [i : Size] -> Stream A i
{ repeat A x ($ i) = next i x (repeat A x i)
}

cofun iterate : [A : Set] -> (A -> A) -> A -> [i : Size] -> Stream A i
{ iterate A f x ($ i) = next i x (iterate A f (f x) i)
}

let from (first : Nat) : Stream Nat # = iterate Nat (\ n -> succ n) first #

cofun mapStream : [A, B : Set] -> (A -> B) -> [i : Size] -> Stream A i -> Stream B i
{ mapStream A B f ($ i) (next .i x xs) = next i (f x) (mapStream A B f i xs)
}

cofun zipStreams : [A, B, C : Set] -> (A -> B -> C) ->
                   [i : Size] -> Stream A i -> Stream B i -> Stream C i
{ zipStreams A B C f ($ i) (next .i x xs) (next .i y ys) =
    next i (f x y) (zipStreams A B C f i xs ys)
}

-- The result of `foldl` after each element.
cofun scan : [A, B : Set] -> (B -> A -> B) -> B -> [i : Size] -> Stream A i -> Stream B i
{ scan A B f sofar ($ i) (next .i x xs) = let y : B = f sofar x in next i y (scan A B f y i xs)
}

fun take : [A : Set] -> Nat -> Stream A # -> List A
{ take A zero xs = nil
; take A (succ n) xs = cons (xs .head) (take A n (xs .tail))
}

fun drop : [A : Set] -> Nat -> Stream A # -> Stream A #
{ drop A zero xs = xs
; drop A (succ n) xs = drop A n (xs .tail)
}

let nth [A : Set] (n : Nat) (xs : Stream A #) : A = drop A n xs .head
