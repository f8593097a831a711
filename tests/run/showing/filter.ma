-- A stream by copatterns is read and printed by lines, and ends with its input.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }
record Str -(i : Size) { str (hd : Nat) (tl : [j < i] -> Str j) } fields hd, tl

fun sums : [i : Size] -> Nat -> Str i -> Str i
{ sums i total s .hd = add total (s .hd)
; sums i total s .tl (j < i) = sums j (add total (s .hd)) (s .tl j)
}

let main (s : Str #) : Str # = sums # 0 s

-- run: --lines -
-- in: 1
-- in: 2
-- in: 30
-- out: 1
-- out: 3
-- out: 33
-- run: --depth 2 'str 4 (str 5 ...)'
-- out: str 4 (str 9 ...)
