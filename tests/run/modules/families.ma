-- Hidden arguments that unification finds under binders, in families and in dependent pairs.
-- flags: -I tests/library
import Lib.Base

data Unit { unit }
data Vec (A : Set) : Nat -> Set { nil : Vec A 0; cons : {n : Nat} -> A -> Vec A n -> Vec A (succ n) }
infixr 5 :: = Vec.cons
data Fin : Nat -> Set { first : {n : Nat} -> Fin (succ n); later : {n : Nat} -> Fin n -> Fin (succ n) }

fun lookup : {A : Set} {n : Nat} -> Vec A n -> Fin n -> A
{ lookup (x :: _) first = x; lookup (_ :: xs) (later k) = lookup xs k }

fun vmap : {A, B : Set} {n : Nat} -> (A -> B) -> Vec A n -> Vec B n
{ vmap f [] = []; vmap f (x :: xs) = f x :: vmap f xs }

fun tabulate : {A : Set} -> (n : Nat) -> (Fin n -> A) -> Vec A n
{ tabulate 0 f = []; tabulate (succ n) f = f first :: tabulate n (\ k -> f (later k)) }

fun toNat : {n : Nat} -> Fin n -> Nat { toNat first = 0; toNat (later k) = succ (toNat k) }
fun never : {A : Set} -> Fin 0 -> A { never () }

fun fromList : {A : Set} -> List A -> (n : Nat) & Vec A n
{ fromList [] = (0, []); fromList (x :: xs) = let (n, v) = fromList xs in (succ n, x :: v) }

fun keep : {A : Set} {n : Nat} -> (A -> Bool) -> Vec A n -> [m : Nat] & Vec A m
{ keep p [] = (_, [])
; keep p (x :: xs) = case keep p xs { (_, ys) -> if p x then (_, x :: ys) else (_, ys) }
}

fun subst : {A : Set} -> [P : A -> Set] -> {a, b : A} -> [Id a b] -> P a -> P b { subst P refl x = x }
fun transport : {A : Set} {P : A -> Set} {a, b : A} -> Id a b -> P a -> P b { transport refl x = x }
fun cong : {A, B : Set} -> (f : A -> B) -> {a, b : A} -> Id a b -> Id (f a) (f b) { cong f refl = refl }
fun addZero : (n : Nat) -> Id (n + 0) n { addZero 0 = refl; addZero (succ n) = cong succ (addZero n) }
let trim {A : Set} (n : Nat) (v : Vec A (n + 0)) : Vec A n = subst (Vec A) (addZero n) v
let moved {A : Set} {m, n : Nat} (p : Id m n) (v : Vec A m) : Vec A n = transport p v

fun induction : {P : Nat -> Set} -> P 0 -> ((n : Nat) -> P n -> P (succ n)) -> (n : Nat) -> P n
{ induction z s 0 = z; induction z s (succ n) = s n (induction z s n) }
let addZero' : (n : Nat) -> Id (n + 0) n = induction @(\ n -> Id (n + 0) n) refl (\ n h -> cong succ h)

data Dec (P : Set) { yes (p : P); no (refute : P -> Empty) }
fun pred : Nat -> Nat { pred 0 = 0; pred (succ n) = n }
fun decide : (m, n : Nat) -> Dec (Id m n)
{ decide 0 0 = yes refl
; decide 0 (succ n) = no (\ p -> case p { () })
; decide (succ m) 0 = no (\ p -> case p { () })
; decide (succ m) (succ n) = case decide m n { yes p -> yes (cong succ p); no k -> no (\ p -> k (cong pred p)) }
}

data Ty { nat; bool; arrow (a : Ty) (b : Ty) }
fun El : Ty -> Set { El nat = Nat; El bool = Bool; El (arrow a b) = El a -> El b }
data Term : Ty -> Set
{ lit (n : Nat) : Term nat
; test {a : Ty} (c : Term bool) (t, e : Term a) : Term a
; isZero : Term (arrow nat bool)
; app {a, b : Ty} (f : Term (arrow a b)) (x : Term a) : Term b
}
fun run : {a : Ty} -> Term a -> El a
{ run (lit n) = n; run (test c t e) = if run c then run t else run e; run isZero = \ n -> n <= 0; run (app f x) = run f (run x) }

data Monad (M : Set -> Set) : Set 1
{ monad (return : {A : Set} -> A -> M A) (bind : {A, B : Set} -> M A -> (A -> M B) -> M B) } fields return, bind
let maybeMonad : Monad Maybe = monad just (\ m k -> case m { nothing -> nothing; just a -> k a })
fun sequence : {M : Set -> Set} {A : Set} -> Monad M -> List (M A) -> M (List A)
{ sequence m [] = return m []
; sequence m (x :: xs) = bind m x (\ a -> bind m (sequence m xs) (\ as -> return m (a :: as)))
}

eval let a = lookup (vmap succ (tabulate 3 toNat)) (later first)
eval let b = fromList [true, false]
eval let c = keep (\ n -> n <= 2) (tabulate 5 toNat)
eval let d = run (test (app isZero (lit 0)) (lit 4) (lit 5))
eval let e = sequence maybeMonad [just 1, just 2]
eval let f = case decide 3 3 { yes _ -> true; no _ -> false }

-- out: a = 2
-- out: b = (2, cons true (cons false nil))
-- out: c = cons 0 (cons 1 (cons 2 nil))
-- out: d = 4
-- out: e = just (cons 1 (cons 2 nil))
-- out: f = true
