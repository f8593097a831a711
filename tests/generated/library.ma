-- What every generated program may use. The generator reads the signature of each `fun` and `cofun`
-- whose type binds nothing but leading types and sizes.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
data Empty : Set {}
data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }
data Tree ++(A : Set) : Set { tip : Tree A; leaf : A -> Tree A; fork : Tree A -> [Bool] -> Tree A -> Tree A }
data Two ++(A : Set) : Set { both : (left : A) -> (right : A) -> Two A } fields left, right
data Duo ++(A : Set) : Set { duo : (one : A) -> (other : Nat) -> Duo A } fields one, other
data Vec ++(A : Set) : Nat -> Set { vnil : Vec A zero; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n) }
sized data SNat : Size -> Set { szero : [i : Size] -> SNat ($ i); ssucc : [i : Size] -> SNat i -> SNat ($ i) }
codata CoList ++(A : Set) : Set { stop : CoList A; more : A -> CoList A -> CoList A }
record Str ++(A : Set) -(i : Size) { str (hd : A) (tl : [j < i] -> Str A j) } fields hd, tl

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A ($ i)
} fields head, tail

let Later (A : Set) : Set = [j < #] -> A

fun absurd : [A : Set] -> [p : Empty] -> A
{ absurd A () }

fun add : Nat -> Nat -> Nat
{ add zero y = y; add (succ x) y = succ (add x y) }

fun mul : Nat -> Nat -> Nat
{ mul zero y = zero; mul (succ x) y = add y (mul x y) }

fun minus : Nat -> Nat -> Nat
{ minus x zero = x; minus zero y = zero; minus (succ x) (succ y) = minus x y }

fun half : Nat -> Nat
{ half (succ (succ n)) = succ (half n); half n = zero }

fun leq : Nat -> Nat -> Bool
{ leq zero y = true; leq (succ x) zero = false; leq (succ x) (succ y) = leq x y }

fun and : Bool -> Bool -> Bool
{ and true b = b; and false b = false }

fun if : [A : Set] -> Bool -> A -> A -> A
{ if A true t e = t; if A false t e = e }

fun pick : [A : Set] -> Nat -> Nat -> A -> A -> A
{ pick A zero y t e = t; pick A (succ x) zero t e = e; pick A (succ x) (succ y) t e = pick A x y t e }

fun call : [A : Set] -> ([Bool] -> A) -> A
{ call A k = k true }

fun await : [A : Set] -> Later A -> A
{ await A k = k # }

fun ignore : [A : Set] -> ([Empty] -> A) -> A -> A
{ ignore A k x = x }

fun apply : [A, B : Set] -> (A -> B) -> A -> B
{ apply A B f x = f x }

fun compose : [A, B, C : Set] -> (B -> C) -> (A -> B) -> A -> C
{ compose A B C f g = \ x -> f (g x) }

fun times : [A : Set] -> Nat -> (A -> A) -> A -> A
{ times A zero f x = x; times A (succ n) f x = times A n f (f x) }

fun map : [A, B : Set] -> (A -> B) -> List A -> List B
{ map A B f nil = nil; map A B f (cons x xs) = cons (f x) (map A B f xs) }

fun fold : [A, B : Set] -> (A -> B -> B) -> B -> List A -> B
{ fold A B f z nil = z; fold A B f z (cons x xs) = f x (fold A B f z xs) }

fun down : Nat -> List Nat
{ down zero = nil; down (succ n) = cons n (down n) }

fun count : [i : Size] -> SNat i -> Nat
{ count i (szero (i > j)) = zero; count i (ssucc (i > j) n) = succ (count j n) }

fun getLeft : [A : Set] -> Two A -> A
{ getLeft A t = t .left }

fun getRight : [A : Set] -> Two A -> A
{ getRight A t = t .right }

fun getOne : [A : Set] -> Duo A -> A
{ getOne A d = d .one }

fun fill : [A : Set] -> (A -> A) -> A -> (n : Nat) -> Vec A n
{ fill A f x zero = vnil; fill A f x (succ n) = vcons n x (fill A f (f x) n) }

cofun repeat : [A : Set] -> [i : Size] -> A -> Stream A i
{ repeat A ($ i) x = next i x (repeat A i x) }

cofun iterate : [A : Set] -> [i : Size] -> (A -> A) -> A -> Stream A i
{ iterate A ($ i) f x = next i x (iterate A i f (f x)) }

cofun smap : [A, B : Set] -> [i : Size] -> (A -> B) -> Stream A i -> Stream B i
{ smap A B ($ i) f (next .i x xs) = next i (f x) (smap A B i f xs) }

cofun zip : [A : Set] -> [i : Size] -> (A -> A -> A) -> Stream A i -> Stream A i -> Stream A i
{ zip A ($ i) f s t = next i (f (s .head) (t .head)) (zip A i f (s .tail) (t .tail)) }

fun take : [A : Set] -> Nat -> Stream A # -> List A
{ take A zero s = nil; take A (succ n) (next .# x xs) = cons x (take A n xs) }

fun nth : [A : Set] -> Nat -> Stream A # -> A
{ nth A zero s = s .head; nth A (succ n) s = nth A n (s .tail) }

fun constant : [A : Set] -> [i : Size] -> A -> Str A i
{ constant A i x .hd = x; constant A i x .tl (j < i) = constant A j x }

fun blend : [A : Set] -> [i : Size] -> (A -> A -> A) -> Str A i -> Str A i -> Str A i
{ blend A i f s t .hd = f (s .hd) (t .hd); blend A i f s t .tl (j < i) = blend A j f (s .tl j) (t .tl j) }

fun index : [A : Set] -> Nat -> Str A # -> A
{ index A zero s = s .hd; index A (succ n) s = index A n (s .tl #) }

fun prefix : [A : Set] -> Nat -> CoList A -> List A
{ prefix A (succ n) (more x xs) = cons x (prefix A n xs); prefix A n s = nil }

fun dot : [n : Nat] -> Vec Nat n -> Vec Nat n -> Nat
{ dot .zero vnil vnil = zero; dot .(succ n) (vcons n x xs) (vcons .n y ys) = add (mul x y) (dot n xs ys) }

fun inner : Nat -> (Nat -> Nat) -> Nat
{ inner n f = dot n (fill Nat f 1 n) (fill Nat f 2 n) }

data Le : Nat -> Nat -> Set { lz : [n : Nat] -> Le zero n; ls : [m, n : Nat] -> Le m n -> Le (succ m) (succ n) }
data Dec (A : Set) { yes (proof : A); no (refutation : A -> Empty) }

fun lower : [m, n : Nat] -> Le (succ m) (succ n) -> Le m n
{ lower m n (ls .m .n p) = p }

fun refute : [m : Nat] -> Le (succ m) zero -> Empty
{ refute m () }

fun decide : (m, n : Nat) -> Dec (Le m n)
{ decide zero n = yes (lz n)
; decide (succ m) zero = no (refute m)
; decide (succ m) (succ n) = case decide m n { (yes p) -> yes (ls m n p); (no r) -> no (\ p -> r (lower m n p)) }
}

fun gap : [m : Nat] -> (n : Nat) -> Le m n -> Nat
{ gap .zero n (lz .n) = n; gap .(succ m) (succ n) (ls m .n p) = gap m n p }

fun laps : Nat -> Nat -> Nat -> Nat -> Nat
{ laps k m zero j = k; laps k m (succ n) zero = laps (succ k) m n m; laps k m (succ n) (succ j) = laps k m n j }

fun div : Nat -> Nat -> Nat
{ div n zero = zero; div n (succ m) = laps zero m n m }
