-- An interpreter for a typed lambda calculus. Only well-typed terms can be written, so it needs no
-- tags on values and has no error cases: a function of the little language is a real function.
--
-- flags: --prelude --safe
-- run: 10
-- out: 1024

data Ty { nat; arrow (from, to : Ty) }

fun Value : Ty -> Set
{ Value nat = Nat
; Value (arrow a b) = Value a -> Value b
}

fun Environment : List Ty -> Set
{ Environment nil = Unit
; Environment (cons a context) = Value a & Environment context
}

data Variable : List Ty -> Ty -> Set
{ here : [c : List Ty] -> [a : Ty] -> Variable (cons a c) a
; there : [c : List Ty] -> [a, b : Ty] -> Variable c a -> Variable (cons b c) a
}

data Term (c : List Ty) : Ty -> Set
{ number : Nat -> Term c nat
; plus : Term c nat -> Term c nat -> Term c nat
; variable : [a : Ty] -> Variable c a -> Term c a
; lambda : [a, b : Ty] -> Term (cons a c) b -> Term c (arrow a b)
; apply : [a, b : Ty] -> Term c (arrow a b) -> Term c a -> Term c b
; loop : [a : Ty] -> Term c nat -> Term c (arrow a a) -> Term c a -> Term c a
}

fun lookup : [c : List Ty] -> [a : Ty] -> Variable c a -> Environment c -> Value a
{ lookup .(cons a c) .a (here c a) (value, values) = value
; lookup .(cons b c) .a (there c a b x) (value, values) = lookup c a x values
}

fun times : [A : Set] -> Nat -> (A -> A) -> A -> A
{ times A zero f x = x
; times A (succ n) f x = times A n f (f x)
}

fun run : [c : List Ty] -> [a : Ty] -> Term c a -> Environment c -> Value a
{ run c .nat (number n) values = n
; run c .nat (plus s t) values = add (run c nat s values) (run c nat t values)
; run c .a (variable a x) values = lookup c a x values
; run c .(arrow a b) (lambda a b body) values = \ value -> run (cons a c) b body (value, values)
; run c .b (apply a b f t) values = run c (arrow a b) f values (run c a t values)
; run c .a (loop a n f t) values =
    times (Value a) (run c nat n values) (run c (arrow a a) f values) (run c a t values)
}

let innermost [c : List Ty] : Term (cons nat c) nat = variable nat (here c nat)

-- \ x -> x + x
let double [c : List Ty] : Term c (arrow nat nat) =
  lambda nat nat (plus (innermost c) (innermost c))

-- \ n -> loop n double 1
let powerOfTwo : Term nil (arrow nat nat) =
  lambda nat nat (loop nat (innermost nil) (double (cons nat nil)) (number 1))

let main (n : Nat) : Nat = run nil (arrow nat nat) powerOfTwo unit n
