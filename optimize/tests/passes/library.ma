-- What every case of the optimiser's tests may use.

data Bool : Set { true : Bool; false : Bool }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }
data Maybe ++(A : Set) : Set { nothing : Maybe A; just : A -> Maybe A }
data Pair ++(A : Set) ++(B : Set) : Set { pair : A -> B -> Pair A B }

fun if : [A : Set] -> Bool -> A -> A -> A { if A true t e = t; if A false t e = e }
fun not : Bool -> Bool { not true = false; not false = true }
fun and : Bool -> Bool -> Bool { and true b = b; and false b = false }

fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }
fun mul : Nat -> Nat -> Nat { mul zero y = zero; mul (succ x) y = add y (mul x y) }
fun pow : Nat -> Nat -> Nat { pow b zero = 1; pow b (succ e) = mul b (pow b e) }

fun leq : Nat -> Nat -> Bool
{ leq zero y = true
; leq (succ x) zero = false
; leq (succ x) (succ y) = leq x y
}

fun modAux : Nat -> Nat -> Nat -> Nat -> Nat
{ modAux k m zero j = k
; modAux k m (succ n) zero = modAux zero m n m
; modAux k m (succ n) (succ j) = modAux (succ k) m n j
}

fun mod : Nat -> Nat -> Nat { mod n zero = n; mod n (succ m) = modAux zero m n m }

-- A step that has no closed form, and depends on the order.
let mix : Nat -> Nat -> Nat = \ h x -> mod (add (mul 3 h) x) 101

fun down : Nat -> List Nat { down zero = nil; down (succ n) = cons n (down n) }

fun map : [A, B : Set] -> (A -> B) -> List A -> List B
{ map A B f nil = nil
; map A B f (cons x xs) = cons (f x) (map A B f xs)
}

fun filter : [A : Set] -> (A -> Bool) -> List A -> List A
{ filter A p nil = nil
; filter A p (cons x xs) = if (List A) (p x) (cons x (filter A p xs)) (filter A p xs)
}

fun foldl : [A, B : Set] -> (B -> A -> B) -> B -> List A -> B
{ foldl A B f b nil = b
; foldl A B f b (cons x xs) = foldl A B f (f b x) xs
}

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A ($ i)
} fields head, tail

cofun iterate : (Nat -> Nat) -> Nat -> [i : Size] -> Stream Nat i
{ iterate f x ($ i) = next i x (iterate f (f x) i)
}

cofun smap : (Nat -> Nat) -> [i : Size] -> Stream Nat i -> Stream Nat i
{ smap f ($ i) (next .i x xs) = next i (f x) (smap f i xs)
}

cofun zip : (Nat -> Nat -> Nat) -> [i : Size] -> Stream Nat i -> Stream Nat i -> Stream Nat i
{ zip f ($ i) (next .i x xs) (next .i y ys) = next i (f x y) (zip f i xs ys)
}

fun digest : Nat -> Nat -> Stream Nat # -> Nat
{ digest zero h s = h
; digest (succ n) h (next .# x xs) = digest n (mix h x) xs
}

record Str -(i : Size) { str (hd : Nat) (tl : [j < i] -> Str j) } fields hd, tl

fun from : [i : Size] -> Nat -> Str i
{ from i n .hd = n
; from i n .tl (j < i) = from j (succ n)
}

fun adds : [i : Size] -> Str i -> Str i -> Str i
{ adds i s t .hd = add (s .hd) (t .hd)
; adds i s t .tl (j < i) = adds j (s .tl j) (t .tl j)
}

fun digestStr : Nat -> Nat -> Str # -> Nat
{ digestStr zero h s = h
; digestStr (succ n) h s = digestStr n (mix h (s .hd)) (s .tl #)
}
