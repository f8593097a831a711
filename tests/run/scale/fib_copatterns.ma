-- Fields defined by copatterns are computed once.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

record Str -(i : Size) { str (hd : Nat) (tl : [j < i] -> Str j) } fields hd, tl

fun adds : [i : Size] -> Str i -> Str i -> Str i
{ adds i s t .hd = add (s .hd) (t .hd)
; adds i s t .tl (j < i) = adds j (s .tl j) (t .tl j)
}

fun fibs : [i : Size] -> Str i
{ fibs i .hd = zero
; fibs i .tl (j < i) .hd = one
; fibs i .tl (j < i) .tl (k < j) = adds k (fibs k) (fibs j .tl k)
}

fun index : Nat -> Str # -> Nat
{ index zero s = s .hd
; index (succ n) s = index n (s .tl #)
}

let main : Nat -> Nat = \ n -> index n (fibs #)

-- skip: --eval -O0 --no-erase
-- run: 6
-- out: 8
-- run: 200
-- out: 280571172992510140037611932413038677189525
