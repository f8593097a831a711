-- Proofs whose equations are found by unification.
-- flags: -I tests/library
import Lib.Base

fun sym : {A : Set} {a, b : A} -> Id a b -> Id b a { sym refl = refl }
fun trans : {A : Set} {a, b, c : A} -> Id a b -> Id b c -> Id a c { trans refl q = q }
fun cong : {A, B : Set} -> (f : A -> B) -> {a, b : A} -> Id a b -> Id (f a) (f b) { cong f refl = refl }

fun addZero : (n : Nat) -> Id (n + 0) n { addZero zero = refl; addZero (succ n) = cong succ (addZero n) }

fun addSucc : (m, n : Nat) -> Id (m + succ n) (succ (m + n))
{ addSucc zero n = refl; addSucc (succ m) n = cong succ (addSucc m n) }

fun commute : (m, n : Nat) -> Id (m + n) (n + m)
{ commute zero n = sym (addZero n)
; commute (succ m) n = trans (cong succ (commute m n)) (sym (addSucc n m))
}

eval let a = commute 2 3

-- out: a = refl
