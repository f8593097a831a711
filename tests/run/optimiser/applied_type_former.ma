-- A field holds a function or a type former, so what it gives need not be a pair.
data Bool : Set { true : Bool; false : Bool }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data I : Nat -> Set {}
data P : Set { p : Nat -> Nat -> P }
fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }
fun R : Bool -> Set 1 { R true = Set; R false = P }
data Is : Bool -> Set { yes : Is true; no : Is false }
data L (X : Set 1) : Set 1 { nil : L X; cons : X -> L X -> L X }
data Fs : Bool -> Set 1 { end : [b : Bool] -> Fs b; fs : [b : Bool] -> Is b -> (Nat -> R b) -> Fs b -> Fs b }
fun mk : (b : Bool) -> Nat -> Fs b
{ mk b zero = end b; mk true (succ k) = fs true yes I (mk true k); mk false (succ k) = fs false no (\ n -> p n k) (mk false k) }
fun run : [b : Bool] -> Fs b -> L (R b) -> L (R b)
{ run b (end .b) l = l
; run .true (fs .true yes f r) l = run true r (cons (f zero) l)
; run .false (fs .false no f r) l = run false r (cons (p zero zero) (cons (f zero) l)) }
fun sum : (b : Bool) -> L (R b) -> Nat
{ sum b nil = zero; sum true (cons x r) = succ (sum true r); sum false (cons (p a c) r) = add (add a c) (sum false r) }
let main (b : Bool) (n : Nat) : Nat = sum b (run b (mk b n) nil)

-- run: true 3
-- out: 3
