-- Hidden types and indices, given and left out.
-- flags: -I tests/library
import Lib.Base

data Vec (A : Set) : Nat -> Set { end : Vec A 0; more : {n : Nat} -> A -> Vec A n -> Vec A (succ n) }

fun join : {A : Set} {m, n : Nat} -> Vec A m -> Vec A n -> Vec A (m + n)
{ join end ys = ys; join (more x xs) ys = more x (join xs ys) }

fun zip : {A, B : Set} {n : Nat} -> Vec A n -> Vec B n -> Vec (A & B) n
{ zip end end = end; zip (more a as) (more b bs) = more (a, b) (zip as bs) }

fun copies : {A : Set} -> (n : Nat) -> A -> Vec A n { copies zero x = end; copies (succ n) x = more x (copies n x) }

let id {A : Set} (x : A) : A = x
let compose {A, B, C : Set} (g : B -> C) (f : A -> B) (x : A) : C = g (f x)
let both (f : {A : Set} -> A -> A) : Nat & Bool = (f 1, f true)

eval let a : Vec (Nat & Bool) 2 = zip (join (more 1 end) (more 2 end)) (copies _ true)
eval let b = both (compose id id)
eval let c = id @Nat 3
eval let d = both (\ @A x -> id @A x)

-- out: a = more (1, true) (more (2, true) end)
-- out: b = (1, true)
-- out: c = 3
-- out: d = (1, true)
